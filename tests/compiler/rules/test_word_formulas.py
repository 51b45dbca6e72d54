"""Groups, repetition, stems, irregular forms and features that travel with their morphemes."""

import itertools
import unicodedata
import warnings

import pytest

import slovoform
from slovoform.compiler.rules import spread_tags
from slovoform.errors import GrammarWarning
from slovoform.grammar import read
from slovoform.labels import Kind
from support import ROOT, TOY, python_fallback_of, texts

START = "format 2\nalphabet abcdefghijklmnopqrstuvwxyz\n"


@pytest.fixture
def load(write_grammar):
    return lambda text, **tables: slovoform.load(write_grammar(text, **tables))


def forms(morphology, lemma, features=None):
    return sorted(texts(morphology.generate(lemma, features)))


@pytest.mark.parametrize(
    ("name", "lemma", "words"),
    [
        ("insert-at-end", "cat", ["cate"]),
        ("insert-by-empty-morpheme", "cat", ["cates"]),
        ("start-after-empty-prefix", "an", ["kian", "xn", "xn"]),
        ("combining-mark", "joven", ["jóvenes"]),
    ],
)
def test_rules_at_edges_and_with_marks(name, lemma, words):
    morphology = slovoform.load(ROOT / "tests/cases/grammars" / name)
    assert forms(morphology, lemma) == words
    for word, spelling in itertools.product(words, ["NFC", "NFD"]):
        assert morphology.lemmatize(unicodedata.normalize(spelling, word)) == lemma


def test_an_obligatory_prefix_is_not_the_stem():
    morphology = slovoform.load(ROOT / "tests/cases/grammars/obligatory-prefix")
    assert morphology.lemmatize("alimwona") == "ona"


def test_an_unclear_stem_is_asked_for(load):
    text = START + "word = person verb\nclass person\n    ni\nclass verb\n    ona\n    soma\n"
    with pytest.raises(slovoform.GrammarError, match="lemma from verb"):
        load(text)
    assert load(text + "lemma from verb").lemmatize("nisoma") == "soma"


@pytest.mark.parametrize(("version", "words"), [(1, ["cad", "cads"]), (2, ["cads", "cat"])])
def test_a_boundary_at_the_end_of_the_word(load, version, words):
    assert forms(load(f"format {version}\n{TOY}rule r: t -> d / _ +"), "cat") == words


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("rule r: t -> d / _ +", "at the end of the word too"),
        ("rule r: t -> d / _ Sibilant+", "not a repetition"),
        ("alphabet sh", "separate letters"),
        ("symbols X\nrule r: t -> X / _ + s", r"the symbol X is left in caX\+s"),
    ],
)
def test_a_likely_slip_in_format_1_is_a_warning(write_grammar, tmp_path, line, message):
    with pytest.warns(GrammarWarning, match=message):
        slovoform.compile(write_grammar(TOY + line), tmp_path / "x.far")
    assert slovoform.load(tmp_path / "x.far").lemmatize("foxes") == "fox"


def test_a_comment_after_a_context_is_no_slip(write_grammar):
    with warnings.catch_warnings(action="error"):
        model = read(write_grammar(TOY + "rule r: t -> d / a _  # in loans"))
    assert model.rules[-1].text == "rule r: t -> d / a _"


def test_in_format_2_a_plus_as_repetition_is_an_error(load):
    with pytest.raises(slovoform.GrammarError, match=r"Sibilant Sibilant\*"):
        load(f"format 2\n{TOY}rule r: t -> d / _ Sibilant+")


def test_a_lost_word_is_explained(write_grammar, cli):
    folder = write_grammar(f"format 1\n{TOY}symbols X\nrule r: t -> X / _ + s\n    cat gives cats")
    assert "caX+s: no rule rewrites the abstract symbol X" in cli("test", folder).stdout
    assert "abstract symbol X" in cli("explain", "-g", folder, "cat", "Number=Plur").stdout


def test_a_long_list_of_mistakes_is_cut(load):
    with pytest.raises(slovoform.GrammarError, match="and 80 more") as caught:
        load(TOY + "".join(f"forbid c{n} stme\n" for n in range(100)))
    assert (len(caught.value.problems), str(caught.value).count("\n")) == (100, 20)


def test_a_digraph_is_one_letter(load):
    text = START + "alphabet cs\nword = stem\nclass stem\n    kulcs\n    kos\n"
    morphology = load(text + "rule r: s -> z\nrule last: Letter -> Letter a Letter / _ $")
    assert forms(morphology, "kulcs") + forms(morphology, "kos") == ["kulcsacs", "kozaz"]


def test_a_part_cannot_hold_itself(load):
    with pytest.raises(slovoform.GrammarError, match="contains itself"):
        load(TOY + "part more = ending more?\nword = stem more")


ENGLISH = TOY.replace("word = stem ending", "word = modifier(stem)* stem ending clitic(is)?") + (
    "class is has pos\n    z for be [pos=NOUN]\n"
)


def test_an_irregular_form_comes_into_compounds_and_before_clitics(load):
    table = "lemma\tform\tfeatures\nfox\tfoxen\tNumber=Plur\n"
    morphology = load(ENGLISH + 'rule r: n -> m\nirregular from "odd.tsv"', odd=table)
    assert forms(morphology, "catfox") == ["catfox", "catfoxen"]
    assert forms(morphology, "foxcat") == ["foxcat", "foxcats"]
    assert forms(morphology, "fox+be") == ["foxenz", "foxz"]
    assert not morphology.analyze("foxes")
    assert slovoform.explain(morphology, "catfoxen")[0].steps[0].name == "irregular"


@pytest.mark.parametrize(
    ("line", "message"),
    [("mice for mouse [Number=Plur]", "no stem has"), ("kine for cat [Tense=Past]", "no regular")],
)
def test_an_irregular_form_must_replace_something(load, line, message):
    with pytest.raises(slovoform.GrammarError, match=message):
        load(f"{TOY}feature Tense = Past\nirregular\n    {line}")


def test_a_proclitic_is_the_first_word(load):
    morphology = load(ENGLISH + "word = clitic(is) stem ending")
    (reading,) = morphology.analyze("zcats")
    assert (reading.lemma, str(reading.features)) == ("be+cat", "Number[2]=Plur|pos[2]=NOUN")


def test_a_lemma_of_two_classes(load):
    text = START + "word = prefix? stem\nlemma from prefix stem\nclass prefix\n    auf\n"
    assert load(text + "class stem\n    mach for machen").lemmatize("aufmach") == "aufmachen"


def test_unknown_stems_are_guessed_in_a_compound(load):
    guess = "shapes stem\n    0 -> 0 gives []\nguess stem like Letter* g gives [pos=NOUN] weight 9"
    reading = load(ENGLISH + guess).analyze("catdogs")[0]
    assert (reading.lemma, reading.source) == ("catdog", "guess")


def test_a_guess_leaves_out_its_exception(load):
    guess = "guess stem like Letter* g unless like f Letter* gives [pos=NOUN] weight 9"
    english = load(ENGLISH + "shapes stem\n    0 -> 0 gives []\n" + guess)
    assert english.generate("dog")
    assert not english.generate("fog")


FOR_ANALYSIS = """shapes stem
    0 -> 0 gives []
guess stem like d Letter* g gives [pos=NOUN] weight 9
guess stem like Letter* g gives [pos=NOUN] weight 12 for analysis
"""


@pytest.mark.parametrize("walker", [lambda native: native, python_fallback_of], ids=["C", "Python"])
def test_a_guess_for_analysis_is_read_but_never_generated(load, walker):
    english = walker(load(ENGLISH + FOR_ANALYSIS))
    reading = english.analyze("fogs")[0]
    assert (reading.lemma, reading.source) == ("fog", "guess")
    assert english.analyze("fogs", guess=False) == []
    assert english.generate("fog") == english.generate("fog", guess="always") == []


def test_a_word_that_both_kinds_of_guess_give_is_read_once_and_generated(load):
    english = load(ENGLISH + FOR_ANALYSIS)
    both_ways = load(ENGLISH + FOR_ANALYSIS.rpartition("guess")[0])
    assert english.analyze("dogs") == both_ways.analyze("dogs")
    assert english.generate("dog") == both_ways.generate("dog") != []


def test_a_guess_for_analysis_is_exported_in_the_analyser_alone(load):
    english = load(ENGLISH + FOR_ANALYSIS)
    analyser = english.fst("analyze", guess=True)
    words = english.fst("generate", guess=True).invert()
    assert ("fogs" @ analyser).num_states()
    assert ("dogs" @ words).num_states()
    assert not ("fogs" @ words).num_states()


def slots(count, before):
    text = START + "class stem\n    x\n    yx\n"
    for n in range(count):
        text += f"feature F{n} = a | b | c\nclass s{n} has F{n}\n"
        text += "".join(f"    {value} [F{n}={value}]\n" for value in "abc")
    order = [f"s{n}" for n in range(count)]
    return text + f"word = {' '.join([*order[:before], 'stem', *order[before:]])}\n"


def test_thirty_slots_add(load):
    morphology = load(slots(30, 15))
    (reading,) = morphology.analyze(word := "abc" * 5 + "yx" + "cab" * 5)
    assert (reading.lemma, len(reading.features), reading.features["F29"]) == ("yx", 30, "b")
    assert forms(morphology, "yx", reading.features) == [word]
    assert morphology.archive.image.header.state_count < 300
    with pytest.raises(slovoform.LimitError):
        morphology.paradigm("x")


def test_spread_features_give_what_single_tags_give(write_grammar, tmp_path, monkeypatch):
    folder = write_grammar(slots(4, 3) + "capitals title [F0=b]\nmarked [F3=a]\n")
    slovoform.compile(folder, tmp_path / "spread.far")
    monkeypatch.setattr(spread_tags, "MOST_BEFORE_STEM", 100)
    slovoform.compile(folder, tmp_path / "single.far")
    spread, single = (slovoform.load(tmp_path / f"{name}.far") for name in ("spread", "single"))
    assert [Kind.FEATURE in each.archive.labels.kinds for each in (spread, single)] == [True, False]
    assert spread.paradigm("x") == single.paradigm("x")


def test_agreement_across_the_stem_does_not_copy_it(load):
    agreement = [
        f"require r{n}{value} s{n}[{value}] has s{n + 3}[{value}]\n"
        for n, value in itertools.product(range(3), "abc")
    ]
    native = load(slots(6, 3) + "".join(agreement))
    expected = [f"{half}x{half}" for half in map("".join, itertools.product("abc", repeat=3))]
    assert Kind.FLAG in native.archive.labels.kinds
    for morphology in (native, python_fallback_of(native)):
        assert forms(morphology, "x") == expected
        assert morphology.analyze("abcxabc")
        assert not morphology.analyze("abcxabb")
    assert slovoform.explain(native, "abcxabb")[0].blocked_by[0].name == "r2c"


@pytest.mark.parametrize(
    ("rewrite", "word"),
    [
        ("C1 V C2 -> C1 V C2 C1 V C2 / ^ _", "taktakko"),
        ("0 -> C V / C V _ $", "takkoko"),
        ("C1 C1 -> C1", "tako"),
        ("V1 -> V2 / _ C* V2", "tokko"),
        ("C V -> V C", "atkok"),
    ],
)
def test_copied_letters(load, rewrite, word):
    text = START + "letters C = t k\nletters V = a o\nword = stem\nclass stem\n    takko\n"
    assert forms(load(f"{text}rule r: {rewrite}"), "takko") == [word]
