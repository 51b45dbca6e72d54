"""`explain` names the rules that build a form, or the constraint that blocks it."""

import shutil
import subprocess

import pytest

import slovoform


def test_a_derivation_names_each_rule_that_applied(participles):
    first = slovoform.explain(participles, "терплячий")[0]
    assert [(step.name, step.chain) for step in first.steps if not step.weight] == [
        ("IV.7", "терпл+ач+ий"),
        ("IV.16a", "терпль+ач+ий"),
        ("V.2a", "терпль+яч+ий"),
        ("V.2b", "терпл+яч+ий"),
    ]
    assert (first.lemma, first.traits["conjugation"]) == ("терпіти", "II")


@pytest.mark.parametrize("word", ["розфарбованої", "стиснено", "нечитаючими", "зафоловлена"])
def test_it_agrees_with_lookup(participles, word):
    derivation, reading = slovoform.explain(participles, word)[0], participles.analyze(word)[0]
    assert (derivation.word, derivation.lemma) == (word, reading.lemma)
    assert derivation.weight == reading.weight
    assert derivation.guessed == (reading.source == "guess")


@pytest.mark.parametrize(
    ("word", "features", "constraint"),
    [
        ("зробити", "Tense=Pres", "II.4"),
        ("побудувати", "Voice=Act|Tense=Pres|Case=Gen", "II.4"),
        ("зроблячий", None, "II.4"),
        ("кохаючо", None, "II.10"),
        ("ненаписано", None, "separate-ne"),
    ],
)
def test_it_names_what_blocks_a_form(participles, word, features, constraint):
    first = slovoform.explain(participles, word, features)[0]
    assert [step.name for step in first.blocked_by] == [constraint]


def test_it_says_when_the_blocked_lemma_is_a_guess(participles):
    guessed, listed = (slovoform.explain(participles, w)[0] for w in ("бзікаючо", "кохаючо"))
    assert f"{guessed.lemma} is a guess" in guessed.blocked_by[0].text
    assert "guess" not in listed.blocked_by[0].text


def test_a_word_of_the_greatest_length(participles):
    word = "яй" * 496 + "туваний"
    first = slovoform.explain(participles, word)[0]
    assert (first.word, first.guessed) == (word, True)


@pytest.mark.skipif(not shutil.which("dot"), reason="needs Graphviz")
@pytest.mark.parametrize(
    ("option", "label"), [(["--rule", "IV.7"], "ε:л"), (["--word", "несеної"], "Case=Gen")]
)
def test_graphviz_reads_the_drawings(cli, option, label):
    dot = cli("info", "uk-participles-paper", *option).stdout
    assert label in subprocess.check_output(["dot", "-Tsvg"], input=dot, text=True)
