"""Acronyms stay whole and in capitals, and take endings. The expected values are model-labelled."""

import pytest

import slovoform
from support import NOUN_ROWS, NOUNS, python_fallback_of, table, texts

LEMMAS = {
    "uk": "ОВА ТРО НМТ МСЕК СЗЧ ДТЕК ВАКС АТО ЄДРПОУ НКРЕКП МСХ БпЛА ТрО ХІХ СБУшник екс-ФОП "
    "ФОПів:ФОП КАБами:КАБ ЦНАПі:ЦНАП РЕБом:РЕБ ДОЗу:ДОЗ ФОП-ів:ФОП БТР’и:БТР HIMARSи:HIMARS "
    "ТЦК-то:ТЦК TЦK:ТЦК ЗРКАМИ:ЗРК "
    "КОТАМИ:кіт ОСА:оса ЩУК:щука КІНО:кіно ЛЬВІВ:Львів ХМ:хм ОБ’ЄМ:об'єм ВОНа:вона МОсква:Москва",
    "ru": "СВО ОГЭ ЦУМ СНИЛС ЕГРЮЛ ОКАТО ТАСС ДНР СПбГУ РАНХиГС "
    "МИДа:МИД МИД-ом:МИД ЗАГСе:ЗАГС ФАБов:ФАБ СНИЛСа:СНИЛС КАМАЗа:КАМАЗ ГОСТОМ:ГОСТ "
    "ДОМА:дом ЁЖ:ёж ЩИ:щи ГОЛ:гол МЕТРО:метро МОСКВЫ:Москва ОНа:она КОГО-ТО:кто-то",
}


def pairs(language):
    """List each word with its lemma. They are written `word:lemma`, or just once if alike."""
    found = []
    for item in LEMMAS[language].split():
        word, _, lemma = item.partition(":")
        found.append((word, lemma or word))
    return found


@pytest.mark.parametrize("language", LEMMAS)
def test_lemmas(language, request):
    morphology = request.getfixturevalue(language)
    assert [(word, morphology.lemmatize(word)) for word, _ in pairs(language)] == pairs(language)


@pytest.mark.parametrize("language", LEMMAS)
def test_batches_and_the_python_fallback_agree_with_single_calls(language, request):
    native = request.getfixturevalue(language)
    words = ["так", "а\0б", *(word for word, _ in pairs(language)), "", "Так"]
    readings = [native.analyze(word) for word in words]
    for morphology in native, python_fallback_of(native):
        assert morphology.analyze_many(iter(words)) == readings
        assert morphology.lemmatize_many(words) == [native.lemmatize(word) for word in words]
        rows = morphology.analyze_to_tsv(words, limit=1).decode().splitlines()
        assert [row.split("\t")[0] for row in rows] == words


@pytest.mark.parametrize(
    ("language", "lemma", "features", "expected"),
    [
        ("uk", "БТР", "Number=Plur", "БТРи"),
        ("uk", "БТР", "Number=Sing", "БТР"),
        ("uk", "ФОП", "Case=Gen", "ФОПа"),
        ("uk", "КАБ", "Case=Ins", "КАБом"),
        ("uk", "КАБи", "Case=Gen", "КАБів"),
        ("uk", "ТЦК", "Case=Gen", "ТЦК"),
        ("uk", "ОВА", "Case=Dat|Gender=Fem", "ОВА"),
        ("uk", "КНДР", "Case=Ins", "КНДР"),
        ("uk", "районний ТЦК", "Case=Gen", "районного ТЦК"),
        ("uk", "ДІЯ", "Case=Gen", "ДІЇ"),
        ("ru", "МИД", "Case=Ins", "МИДом"),
        ("ru", "ЦУМ", "Case=Loc", "ЦУМе"),
        ("ru", "ВОЗ", "Case=Gen", "ВОЗ"),
        ("ru", "БПЛА", "Case=Gen|Number=Plur", "БПЛА"),
    ],
)
def test_generation(language, lemma, features, expected, request):
    assert request.getfixturevalue(language).generate(lemma, features)[0].text == expected


def test_one_that_ends_in_a_vowel_has_no_other_form(ru):
    assert set(texts(ru.paradigm("ОСАГО"))) == {"ОСАГО"}


def test_an_ending_tells_the_cell(uk):
    best = uk.analyze("КАБами")[0]
    assert (best.text, best.features["Case"], best.features["Abbr"]) == ("КАБами", "Ins", "Yes")
    assert uk.inflect("КАБами", "Number=Sing")[0].text == "КАБом"
    assert [uk.agree("БТР", number)[0].text for number in (1, 2, 5)] == ["БТР", "БТРи", "БТРів"]


def test_hints(uk):
    assert uk.analyze("ТЦК", guess=False) == uk.generate("ТЦК", guess=False) == []
    assert uk.lemmatize("ТЦК", "Gender=Masc|Case=Gen", pos="NOUN") == "ТЦК"
    assert uk.lemmatize("АТО", pos="PART") == "ато"


def test_a_roman_numeral_in_look_alikes(uk):
    assert uk.analyze("ХХІ")[0].features == {"NumType": "Ord"}
    assert uk.analyze("МСХ")[0].features["Abbr"] == "Yes"


def test_any_grammar_may_declare_acronyms(write_grammar):
    def load(statements):
        text = NOUNS + "feature Abbr = Yes\n" + statements
        return slovoform.load(write_grammar(text, words=table(*NOUN_ROWS)))

    own = load('acronyms [pos=NOUN Abbr=Yes] with vowels "aeiou"\nacronyms like cat\n')
    assert own.lemmatize_many(["DVDs", "DVD", "CATS"]) == ["DVD", "DVD", "cat"]
    with pytest.raises(slovoform.GrammarError, match="part of speech"):
        load('acronyms [Abbr=Yes] with vowels "aeiou"\n')
