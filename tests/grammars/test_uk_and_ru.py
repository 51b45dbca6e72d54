"""The whole languages. The expected values are model-labelled."""

import random
import unicodedata

import pytest

from oracles import dictionary_forms
from support import cases, sampled_lemmas, texts


@pytest.fixture
def grammars(uk, ru):
    return {"uk": uk, "ru": ru}


def first_result(morphology, call, word, argument):
    if call == "lemmatize":
        return morphology.lemmatize(word)
    if call == "base":
        return morphology.analyze(word)[0].base
    if call == "pos":
        return morphology.analyze(word)[0].pos
    return getattr(morphology, call)(word, *argument.split())[0].text


@pytest.mark.parametrize("row", cases("everyday.tsv") + cases("kinds.tsv"), ids=lambda r: r["word"])
def test_cases(grammars, row):
    found = first_result(grammars[row["grammar"]], row["call"], row["word"], row["argument"] or "")
    assert found == row["first result"]


@pytest.mark.parametrize("language", ["uk", "ru"])
def test_the_grammars_own_examples(language, cli):
    result = cli("test", language)
    assert result.exit_code == 0, result.stdout


@pytest.mark.parametrize("language", ["uk", "ru"])
def test_nothing_is_lost_in_a_sample(grammars, language):
    sample = random.Random(1).sample(dictionary_forms.entries(language), 2000)
    fates = [
        fate for entry in sample for fate in dictionary_forms.fates(grammars[language], *entry)
    ]
    assert len(fates) > 20_000
    assert [text for text, fate in fates if fate == "lost"] == []


@pytest.mark.parametrize("language", ["uk", "ru"])
def test_marked_forms_come_after_all_standard_ones(grammars, language):
    morphology, mixed = grammars[language], 0
    for lemma in sampled_lemmas(language):
        marks = [
            morphology.archive.conventions.is_marked(f.features) for f in morphology.paradigm(lemma)
        ]
        assert marks == sorted(marks), lemma
        mixed += len(set(marks)) == 2
    assert mixed > 20


def test_a_participle_found_both_ways_appears_once(uk):
    (reading,) = uk.analyze("розфарбованої")
    assert (reading.lemma, reading.pos, reading.base) == ("розфарбований", "ADJ", "розфарбувати")
    assert [morpheme.text for morpheme in reading.morphemes] == ["розфарб", "ова", "н", "ої"]
    forms = uk.generate("розфарбувати", "VerbForm=Part|Voice=Pass|Gender=Fem|Case=Gen")
    assert forms[0] == reading
    assert texts(forms) == ["розфарбованої", "нерозфарбованої"]


def test_uk_has_every_participle_of_the_rule_grammar(uk, participles):
    verbs = [lemma for lemma in sampled_lemmas("uk", 1000) if lemma.endswith(("ти", "тися"))]
    assert len(verbs) > 50
    for verb in verbs:
        expected = set(texts(participles.paradigm(verb, guess=False)))
        forms = uk.paradigm(verb)
        assert expected <= set(texts(forms)), verb
        for form in forms[::7]:
            assert form[:4] in [reading[:4] for reading in uk.analyze(form.text)]


def test_an_unknown_participle_is_guessed_with_its_verb(uk):
    reading = uk.analyze("зафоловленого")[0]
    assert (reading.lemma, reading.base, reading.source) == ("зафоловлений", "зафоловити", "guess")
    assert uk.generate("зафоловити", "Voice=Pass|Gender=Fem|Case=Nom")[0].text == "зафоловлена"


def test_hints_narrow_the_readings(uk):
    assert {r.pos for r in uk.analyze("мати")} >= {"NOUN", "VERB"}
    assert {r.pos for r in uk.analyze("мати", pos="VERB")} == {"VERB"}
    assert uk.lemmatize_many(["мала"], pos="ADJ") == ["малий"]
    assert uk.lemmatize("мала", "Tense=Past") == "мати"
    assert uk.analyze("кешбекозаврами", guess=False) == []
    assert {r.source for r in uk.analyze("коти", guess="always")} >= {"lexicon", "guess"}


@pytest.mark.parametrize(
    "typed",
    [
        "КРАЇНОЮ",
        "краї\u0301ною",
        "кра\u00adїною",
        "кpaїною",
        " країною\n",
        unicodedata.normalize("NFD", "країною"),
        "крáїною",
        "краïною",
    ],
)
def test_words_as_people_type_them(uk, typed):
    assert uk.analyze(typed)[0][:4] == uk.analyze("країною")[0][:4]
