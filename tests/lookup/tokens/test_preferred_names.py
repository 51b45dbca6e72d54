"""Surnames that are spelt like plurals of given names. The expected values are model-labelled."""

import pytest

import slovoform
from support import python_fallback_of, texts

RU = "Маратов Русланов Абаев Демьянов Сергеев Мухаммедов Робертов Галин Петров-Маратов"
UK = "Тарасів Іванів Степанів Сергіїв Маратов"
SURNAMES = [("ru", word) for word in RU.split()] + [("uk", word) for word in UK.split()]


@pytest.mark.parametrize(("language", "word"), SURNAMES)
def test_the_surname_comes_first_in_every_call(request, language, word):
    morphology = request.getfixturevalue(language)
    readings = morphology.analyze(word)
    assert readings[0].features["NameType"] == "Sur"
    assert morphology.analyze_many([word]) == [readings]
    assert morphology.lemmatize(word) == word
    assert morphology.lemmatize_many([word]) == [word]
    assert python_fallback_of(morphology).analyze(word) == readings


@pytest.mark.parametrize(
    ("word", "hints", "lemma"),
    [
        ("МАРАТОВ", {}, "Маратов"),
        ("ДЕМЬЯНОВ", {}, "Демьянов"),
        ("маратов", {}, "Марат"),
        ("Маратам", {}, "Марат"),
        ("Игорей", {}, "Игорь"),
        ("Маратов", {"features": "Number=Plur"}, "Марат"),
        ("Маратов", {"guess": False}, "Марат"),
        ("Демьянов", {"guess": False}, "Демьянов"),
        ("Мара́тов", {}, "Маратов"),
    ],
)
def test_spelling_and_hints_decide(ru, word, hints, lemma):
    assert ru.lemmatize(word, **hints) == lemma


def test_such_a_surname_inflects(ru):
    assert texts(ru.inflect("Маратов", "Case=Dat")) == ["Маратову", "Маратам"]
    assert ru.generate("Маратов", "Case=Ins")[0].text == "Маратовым"
    assert ru.generate("Маратов", "Case=Ins", guess=False) == []


@pytest.mark.parametrize(
    ("language", "sentence", "lemma"),
    [
        ("ru", "Вчера Маратов подписал договор .", "Маратов"),
        ("ru", "Подписано Маратовым .", "Маратов"),
        ("ru", "Принято Ринатовым вчера .", "Ринатов"),
        ("uk", "Учора Тарасів підписав договір .", "Тарасів"),
        ("uk", "Підписано Маратовим .", "Маратов"),
        ("uk", "Це Шевченкова поезія .", "шевченків"),
    ],
)
def test_in_a_sentence(request, language, sentence, lemma):
    assert request.getfixturevalue(language).tag(sentence.split())[1].lemma == lemma


GRAMMAR = """
format 3
alphabet abcdefghijklmnopqrstuvwxyz
feature pos = NOUN | PROPN
feature Number = Sing | Plur
capitals title [pos=PROPN]
paradigms from "words.tsv"
"""
WORDS = """\
lemma\tform\tfeatures\tweight
bank\tbanks\tpos=NOUN Number=Plur\t1
banks\tbanks\tpos=PROPN Number=Sing\t9
"""


@pytest.mark.parametrize(
    ("rest", "lemma"),
    [("weight 9", "Banks"), ("weight 1", "bank"), ('in "ms" weight 9', "bank")],
)
def test_the_weight_and_the_endings_limit_a_preference(write_grammar, rest, lemma):
    path = write_grammar(f"{GRAMMAR}prefer [pos=PROPN] to [Number=Plur] {rest}\n", words=WORDS)
    morphology = slovoform.load(path)
    assert morphology.lemmatize_many(["Banks", "banks"]) == [lemma, "bank"]
