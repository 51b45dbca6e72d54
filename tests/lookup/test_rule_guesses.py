"""A new verb gets the participles that the rules build. The answers are model-labelled."""

import csv
from pathlib import Path

import pytest

from support import texts

PASSIVE = "Voice=Pass|Gender=Masc|Case=Nom"
CASES = Path(__file__).parents[1] / "cases" / "new-participles.tsv"
with CASES.open(encoding="utf-8") as file:
    ROWS = list(csv.DictReader(file, delimiter="\t"))


@pytest.mark.parametrize("row", ROWS, ids=lambda row: f"{row['kind']} {row['verb']}")
def test_the_first_form(uk, row):
    forms = uk.generate(row["verb"], row["features"])
    assert (forms[0].text if forms else "_") in row["expected"].split("/")


@pytest.mark.parametrize("features", [PASSIVE, "Person=0"])
@pytest.mark.parametrize("verb", ["зарепостити", "захейтити", "затрьохсотити", "заскамити"])
def test_both_grammars_give_the_same_forms(uk, participles, verb, features):
    assert set(texts(uk.generate(verb, features))) == set(
        texts(participles.generate(verb, features))
    )


def test_a_derived_verb_keeps_its_own_forms_first(uk):
    first = uk.generate("залайкати", "Gender=Fem")[0]
    assert (first.text, first.source) == ("залайкала", "derived")


@pytest.mark.parametrize("verb", ["залайкати", "захейтити", "зашерити"])
def test_a_derived_perfective_has_no_present_participle(uk, verb):
    assert uk.generate(verb, "VerbForm=Part|Tense=Pres") == []


def test_the_participles_of_a_derived_verb_are_guesses(uk):
    assert uk.generate("залайкати", PASSIVE)[0].source == "guess"
    assert uk.generate("залайкати", PASSIVE, guess=False) == []
