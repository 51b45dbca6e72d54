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


@pytest.mark.parametrize(
    "row", [row for row in ROWS if row["kind"] == "new active"], ids=lambda row: row["verb"]
)
def test_both_grammars_give_the_same_actives(uk, participles, row):
    request = (row["verb"], row["features"])
    assert set(texts(uk.generate(*request))) == set(texts(participles.generate(*request)))


@pytest.mark.parametrize(("verb", "form"), [("зберігти", "збережено"), ("одлити", "одлито")])
def test_an_irregular_root_has_no_regular_rival(uk, participles, verb, form):
    for grammar in (uk, participles):
        assert set(texts(grammar.generate(verb, "Person=0"))) == {form}


@pytest.mark.parametrize(
    ("form", "verb"),
    [
        ("заскамлено", "заскамити"),
        ("відрефакторено", "відрефакторити"),
        ("задеплоєно", "задеплоїти"),
    ],
)
def test_a_new_impersonal_form_is_a_verb_before_it_is_an_adverb(uk, form, verb):
    assert uk.lemmatize(form) == verb


@pytest.mark.parametrize(
    ("form", "verb"),
    [
        ("спавнуючий", "спавнувати"),
        ("залайкаючого", "залайкати"),
        ("вибанююча", "вибанювати"),
        ("розфоловлюючі", "розфоловлювати"),
        ("сквошуючими", "сквошувати"),
        ("фіксячий", "фіксити"),
    ],
)
def test_a_present_active_that_is_not_generated_is_still_analysed(uk, participles, form, verb):
    for grammar in (uk, participles):
        assert verb in [reading.base for reading in grammar.analyze(form, "Tense=Pres")]
        assert grammar.generate(verb, "VerbForm=Part|Tense=Pres") == []


def test_a_listed_perfective_is_not_the_base_of_a_present_active(participles):
    assert "прочитати" not in [reading.base for reading in participles.analyze("прочитаючий")]


@pytest.mark.parametrize(
    ("form", "verb"),
    [("розгонюючий", "розгонювати"), ("одушевляючий", "одушевляти"), ("задеплоєно", "задеплоїти")],
)
def test_a_guessed_verb_is_spelt_as_verbs_are(participles, form, verb):
    assert participles.lemmatize(form) == verb


def test_a_soft_stem_has_no_soft_sign_in_its_base(uk):
    assert uk.analyze("розбанюючою", "Tense=Pres")[0].base == "розбанювати"
