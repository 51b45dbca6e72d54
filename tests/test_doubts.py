"""`doubt` flags open answers and passes sure ones. The examples are model-labelled."""

import pytest

import slovoform
from slovoform import Features, Reading, doubt


def reading(text, lemma, weight=0.0, pos="NOUN", base=None, source="derived", **features):
    features = Features({"Case": "Dat", "Number": "Sing"} | features)
    return Reading(text, lemma, pos, features, base, weight, source, ())


@pytest.mark.parametrize(
    ("language", "call", "arguments", "reason"),
    [
        ("uk", "decline_name", ["Бойко О. В.", "Case=Dat"], "gender is open"),
        ("uk", "decline_name", ["Саша Бойко", "Case=Gen"], "gender is open"),
        ("uk", "inflect", ["Коваль О. П.", "Case=Ins"], "gender is open"),
        ("ru", "inflect", ["Александра Смирнова", "Case=Nom"], "gender is open"),
        ("ru", "decline_name", ["Шмидт А. А.", "Case=Dat"], "gender is open"),
        ("uk", "decline_name", ["Брумгільд Кракозябр", "Case=Dat|Gender=Masc"], "guessed"),
        ("uk", "generate", ["хрумзик", "Case=Gen"], "guessed"),
        ("uk", "analyze", ["хрумзик"], "guessed"),
        ("uk", "agree", ["новий хрумзик", 5], "guessed"),
        ("uk", "decline_name", ["John Smith", "Case=Dat"], "no result"),
    ],
)
def test_open_answers(request, language, call, arguments, reason):
    assert reason in doubt(getattr(request.getfixturevalue(language), call)(*arguments))


@pytest.mark.parametrize(
    ("language", "call", "arguments"),
    [
        ("uk", "decline_name", ["Тарас Шевченко", "Case=Dat"]),
        ("uk", "decline_name", ["Тарас Шевченко", "Case=Loc"]),
        ("uk", "decline_name", ["Тарас Шевченко"]),
        ("uk", "decline_name", ["Бойко О. В.", "Case=Nom"]),
        ("uk", "decline_name", ["Бойко О. В.", "Case=Dat|Gender=Masc"]),
        ("ru", "decline_name", ["Черных А. А.", "Case=Dat"]),
        ("ru", "decline_name", ["Иванова А. А.", "Case=Dat"]),
        ("uk", "inflect", ["головний бухгалтер", "Case=Dat"]),
        ("uk", "generate", ["головний бухгалтер", "Case=Loc"]),
        ("uk", "generate", ["кіт"]),
        ("uk", "generate", ["писати"]),
        ("uk", "analyze", ["книги"]),
        ("uk", "agree", ["робочий день", 5]),
        ("uk", "spell_number", [25, "Case=Gen"]),
        ("uk", "spell_number", [21, "NumType=Ord"]),
        ("uk", "spell_amount", ["1234.56", "грн", "Case=Gen"]),
    ],
)
def test_sure_answers(request, language, call, arguments):
    assert doubt(getattr(request.getfixturevalue(language), call)(*arguments)) is None


def test_a_rival_must_be_near_and_spelt_differently():
    first = reading("книзі", "книга")
    plural = reading("книгам", "книга", 0.5, Number="Plur")
    assert doubt([first, plural]) == "the number is open: it may be книгам"
    assert doubt([first, plural._replace(weight=3.0)]) is None
    assert doubt([first, plural._replace(text="Книзі")]) is None


def test_a_reading_that_gives_the_first_text_too_is_no_rival():
    results = [reading("ключу", "ключ"), reading("ключу", "ключ", Animacy="Anim")]
    assert doubt([*results, reading("ключеві", "ключ", Animacy="Anim")]) is None


def test_forms_that_change_other_words_are_not_parallel():
    first = reading("місту Суми", "місто Суми", base="місто")
    assert doubt([first, first._replace(text="містові Суми")]) is None
    assert "місту Сумам" in doubt([first, first._replace(text="місту Сумам")])


def test_a_rival_lemma_of_an_analysis():
    results = [reading("стали", "стать"), reading("стали", "сталь", 0.5)]
    assert "a form of сталь" in doubt(iter(results))


@pytest.mark.parametrize(
    ("text", "lemma", "pos", "reason"),
    [
        ("вступу в НАТО, Союзу", "вступ в НАТО, Союз", "NOUN", "after a comma"),
        ("закону про ігри і призам", "закон про ігри і призи", "NOUN", "far from the head"),
        ("рідній «Пісню»", "рідна «Пісню»", "ADJ", "no noun"),
        ("голові, секретарю і касиру", "голова, секретар і касир", "NOUN", None),
        ("голові відділу кадрів Івану", "голова відділу кадрів Іван", "NOUN", None),
        ("голові ради школи — вчителю", "голова ради школи — вчитель", "NOUN", None),
    ],
)
def test_shapes_of_phrases(text, lemma, pos, reason):
    found = doubt([reading(text, lemma, pos=pos)])
    assert reason in found if reason else found is None


@pytest.mark.parametrize("results", [None, "Бойку", ["Бойку"], reading("Бойку", "Бойко"), 5])
def test_what_is_no_list_of_readings(results):
    with pytest.raises(slovoform.InputError):
        doubt(results)
