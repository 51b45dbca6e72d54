"""Rival spellings of one cell are weighed for each lemma apart. The labels are model-labelled."""

import math

import pytest

import slovoform
from slovoform.conventions import Conventions
from slovoform.features import Features
from slovoform.grammar.paradigms import Variants
from slovoform.lexicon.paradigms import Form, Lexicon
from slovoform.lexicon.weights.estimation import estimate

GRAMMAR = """
format 3
alphabet abcdefghijklmnopqrstuvwxyz
feature pos = NOUN
feature Number = Sing | Plur
type nominal = NOUN by Number
paradigms from "words.tsv"
"""
HOMONYMS = """lemma\tform\tfeatures\thomonym
index\tindex\tpos=NOUN Number=Sing\tbook
index\tindexes\tpos=NOUN Number=Plur\tbook
index\tindex\tpos=NOUN Number=Sing\tnumber
index\tindices\tpos=NOUN Number=Plur\tnumber
"""


def plurals(write_grammar, statement, rows=""):
    counts = "form\tlemma\tfeatures\tcount\n" + rows
    grammar = write_grammar(GRAMMAR + statement, words=HOMONYMS, counts=counts)
    return slovoform.load(grammar).generate("index", "Number=Plur")


@pytest.mark.parametrize("usual", ["indexes", "indices"])
def test_the_counted_spelling_is_first_and_the_other_stays_within_reach(write_grammar, usual):
    statement = 'variants of [Number=Plur] counted in "counts.tsv"'
    first, second = plurals(write_grammar, statement, f"{usual}\tindex\tNumber=Plur\t900\n")
    assert first.text == usual
    assert second.weight - first.weight == pytest.approx(3, abs=0.2)


@pytest.mark.parametrize(
    "statement",
    [
        "variants of [Number=Plur]",
        'variants of [Number=Sing] counted in "counts.tsv"',
        'variants of [Number=Plur] counted in "counts.tsv"',
    ],
)
def test_with_no_count_that_fits_the_spellings_stay_even(write_grammar, statement):
    rows = "indices\tindex\tNumber=Sing\t9\ncats\tcat\tNumber=Plur\t9\n"
    first, second = plurals(write_grammar, statement, rows)
    assert first.weight == second.weight


def test_an_undeclared_feature_is_a_mistake(write_grammar):
    with pytest.raises(slovoform.GrammarError, match="Case"):
        plurals(write_grammar, "variants of [Case=Gen]")


def test_frequencies_rank_the_spellings_of_each_word_of_a_class():
    lexicon = Lexicon()
    for lemma in ["dream", "lean"]:
        pasts = [Form(lemma + ending, "Tense=Past") for ending in ["ed", "t"]]
        lexicon.add(lemma, [Form(lemma, "Tense=Pres"), *pasts])
    frequencies = {"dreamed": 1e-5, "dreamt": 4e-5, "leaned": 4e-5, "leant": 1e-5}
    variants = [Variants(Features({"Tense": "Past"}))]
    weights = estimate(lexicon, frequencies, [], Conventions(), variants=variants)
    leads_of_ed = [own[2] - own[1] for own in weights.corrections.values()]
    assert leads_of_ed == pytest.approx([-math.log(4), math.log(4)], abs=0.2)


@pytest.mark.parametrize(
    ("lemma", "genitive"),
    [
        ("папір", "паперу"),
        ("апарат", "апарату"),
        ("акт", "акта"),
        ("термін", "терміну"),
        ("лист", "листа"),
        ("орган", "органу"),
        ("стіл", "столу"),
        ("вітер", "вітру"),
        ("двір", "двору"),
        ("міст", "мосту"),
        ("телефон", "телефону"),
        ("чавун", "чавуну"),
    ],
)
def test_the_usual_ukrainian_genitive_is_first(uk, lemma, genitive):
    assert uk.generate(lemma, "Case=Gen")[0].text == genitive


@pytest.mark.parametrize("lemma", ["інструмент", "камінь", "корпус"])
def test_a_divided_usage_gives_near_rivals(uk, lemma):
    first, second = uk.generate(lemma, "Case=Gen")[:2]
    assert first.text != second.text
    assert second.weight - first.weight < 1
