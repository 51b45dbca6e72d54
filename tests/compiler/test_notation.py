"""Each construct of the notation does what the manual says."""

import pytest

import slovoform
from slovoform.compiler import examples
from slovoform.grammar import read
from support import TOY, texts


@pytest.mark.parametrize(
    ("lines", "lemma", "forms"),
    [
        ("", "fox", ["fox", "foxes"]),
        ("", "mud", ["mud"]),
        ("rule x: c -> k, t -> d", "cat", ["kad", "kads"]),
        ("rule x: Sibilant -> 0 / _ +", "fox", ["fo", "foe"]),
        ("rule x: t -> d / _ $", "cat", ["cad", "cats"]),
        ("rule x: 0 -> un / ^ _", "mud", ["unmud"]),
        ("rule x: a -> e / _ Letter* + ending[Number=Plur]", "cat", ["cat", "cets"]),
        ("rule x: s -> z / stem[count=yes] + _", "cat", ["cat", "catz"]),
        ("rule x: Letter -> z in ending", "cat", ["cat", "catz"]),
        ("rule x: a -> e if ending[s]", "cat", ["cat", "cets"]),
        ("rule x: a -> e unless ending[s]", "cat", ["cet", "cats"]),
        ("rule x: a -> e\nrule y: e -> i", "cat", ["cit", "cits"]),
        ("rule y: e -> i\nrule x: a -> e", "cat", ["cet", "cets"]),
        ("rule x: u -> o optional weight 1", "mud", ["mud", "mod"]),
        ("symbols Q\nrule x: s -> Q", "cat", ["cat"]),
        ("avoid x ending[Number=Sing] weight 1", "cat", ["cats", "cat"]),
        ("require x stem[count=yes] has ending[s]", "cat", ["cats"]),
        ("forbid x stem with no ending[0]", "cat", ["cat"]),
        ("forbid x stem unless ending[s] unless stem[count!=yes]", "cat", ["cats"]),
    ],
)
def test_forms_in_both_directions(write_grammar, lines, lemma, forms):
    toy = slovoform.load(write_grammar(TOY + lines))
    assert texts(toy.paradigm(lemma)) == forms
    for form in toy.paradigm(lemma):
        assert form in toy.analyze(form.text)


def test_weights_add_up(write_grammar):
    text = TOY.replace("s [Number=Plur]", "s [Number=Plur] weight 0.1")
    toy = slovoform.load(write_grammar(text + "rule x: a -> e weight 2\navoid y stem weight 0.25"))
    assert [form.weight for form in toy.paradigm("cat")] == [2.25, 2.35]


def test_traits_stay_out_of_results(write_grammar):
    (reading,) = slovoform.load(write_grammar(TOY)).analyze("foxes")
    assert (reading.pos, reading.features, reading.base) == ("NOUN", {"Number": "Plur"}, None)
    assert reading.morphemes == (("fox", "stem"), ("es", "ending"))


def test_a_table_gives_stems_and_their_lemmas(write_grammar):
    table = "lemma\tform\tfeatures\tweight\nelf\telv\tpos=NOUN|count=yes\t3\n\tdog\tpos=NOUN\n"
    toy = slovoform.load(write_grammar(TOY + 'lexicon stem from "more.tsv"', more=table))
    assert [(form.text, form.weight) for form in toy.generate("elf", "Number=Plur")] == [
        ("elvs", 3)
    ]
    assert toy.analyze("dogs")[0].lemma == "dog"


def test_a_grammar_with_no_words_is_a_mistake(write_grammar):
    with pytest.raises(slovoform.GrammarError, match="has no words"):
        slovoform.load(write_grammar(TOY + "forbid all stem"))


def test_a_rule_that_would_explode_is_refused(write_grammar):
    folder = write_grammar(TOY + "rule x: t -> d / a" + " Letter" * 30 + " _")
    with pytest.raises(slovoform.GrammarError, match=r"grammar.slovo:\d+: x: .* past the limit"):
        slovoform.load(folder)


def test_failing_examples_are_reported(write_grammar, cli):
    lines = [
        "fox+s => fox+es",
        "cat+s => cat+es",
        "fox+s unchanged",
        "fox gives foxs",
        "fox never foxes",
        "fox gives only foxes",
        "mud [Number=Plur] gives nothing",
    ]
    result = cli("test", write_grammar(TOY + "".join(f"    {line}\n" for line in lines)))
    assert result.exit_code == 1
    assert (
        "grammar.slovo:17: epenthesis should turn cat+s into cat+es, but gives cat+s"
        in result.stdout
    )
    assert result.stdout.endswith("2 examples passed, 5 failed\n")


def test_a_stage_that_no_example_needs_is_found(write_grammar):
    grammar = read(write_grammar(TOY + "    fox gives foxes\n"))
    assert examples.unneeded_stages(grammar) == ["mass"]
