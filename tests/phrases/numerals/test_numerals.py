"""Numbers in words. The expected forms are model-labelled."""

import random
from decimal import Decimal

import pytest
from num2words import num2words

import slovoform
from slovoform.features import Features, parse

CASES = ("Nom", "Gen", "Dat", "Acc", "Ins", "Loc")
UK = [
    (21, "Case=Ins|Gender=Fem", "двадцятьма однією"),
    (0, "Case=Gen|Gender=Fem", "нуля"),
    (-5, "Case=Dat", "мінус п'яти"),
    (2, "Case=Acc|Animacy=Anim", "двох"),
    (22, "Case=Acc|Animacy=Anim", "двадцять два"),
    (21, "Case=Acc|Animacy=Anim", "двадцять одного"),
    (21_000, "Case=Acc|Animacy=Anim", "двадцять одну тисячу"),
    (2_005_000, "Case=Ins", "двома мільйонами п'ятьма тисячами"),
    (10**6, "Case=Loc", "одному мільйоні"),
    (3, "Case=Voc", "три"),
    (3, "NumType=Ord|Case=Loc", "третьому"),
    (2000, "NumType=Ord", "двохтисячний"),
    (1000, "NumType=Ord", "тисячний"),
    (40 * 10**6, "NumType=Ord|Gender=Fem", "сорокамільйонна"),
    (2_121_000, "NumType=Ord", "два мільйони стодвадцятиоднотисячний"),
    (10**15, "NumType=Ord", "квадрильйонний"),
    (1991, "NumType=Ord|Case=Gen", "тисяча дев'ятсот дев'яносто першого"),
    (90, "NumType=Ord|Case=Loc|Number=Plur", "дев'яностих"),
    (6, "NumType=Sets", "шестеро"),
    (6, "NumType=Sets|Case=Gen", "шістьох"),
    (4, "NumType=Sets|Case=Acc", "четверо"),
    (4, "NumType=Sets|Case=Acc|Animacy=Anim", "чотирьох"),
    (2.5, "", "дві цілих п'ять десятих"),
    ("-0,01", "Case=Acc", "мінус нуль цілих одну соту"),
    (Decimal("1.50"), "Case=Dat", "одній цілій п'ятдесяти сотим"),
    (1e-05, "", "нуль цілих одна стотисячна"),
]
RU = [
    (123, "Case=Gen", "ста двадцати трёх"),
    (2888, "Case=Ins", "двумя тысячами восемьюстами восемьюдесятью восемью"),
    (3_000_000, "Case=Acc|Animacy=Anim", "три миллиона"),
    (3000, "NumType=Ord|Case=Dat", "трёхтысячному"),
    (90_000, "NumType=Ord", "девяностотысячный"),
    (5, "NumType=Sets|Case=Ins", "пятерыми"),
    (0, "", "ноль"),
    (3.14, "Case=Ins", "тремя целыми четырнадцатью сотыми"),
]


def numerals_of(morphology):
    return morphology._services.phrases.specialists.numerals


def sample(count):
    """List small numbers, random long ones, and random ones that end in a scale."""
    chance = random.Random(0)
    long = [chance.randrange(10 ** chance.randint(3, 15)) for _ in range(count)]
    round_ones = [number % 999 * 1000 ** (number % 5) for number in long]
    return [*range(32), *long, *round_ones, 1000, 1001, 10**15]


@pytest.mark.parametrize(
    ("name", "number", "features", "text"),
    [("uk", *row) for row in UK] + [("ru", *row) for row in RU],
)
def test_spelling(request, name, number, features, text):
    assert request.getfixturevalue(name).spell_number(number, features)[0].text == text


@pytest.mark.parametrize("name", ["uk", "ru"])
def test_the_nominative_is_that_of_num2words(request, name):
    spell = request.getfixturevalue(name).spell_number
    for number in [*range(1100), *sample(300)]:
        assert spell(number)[0].text == num2words(number, lang=name)


@pytest.mark.parametrize("name", ["uk", "ru"])
@pytest.mark.parametrize("case", CASES)
def test_every_form_reads_back(request, name, case):
    morphology = request.getfixturevalue(name)
    asked = [(n, kind) for n in sample(10) for kind in ("Card", "Ord")]
    asked += [(n, "Sets") for n in range(2, 11)]
    asked += [(n, "Card") for n in ("-7", "0.5", "1002.22", "-3.0001")]
    for number, kind in asked:
        forms = morphology.spell_number(number, f"Case={case}|NumType={kind}|Gender=Fem")
        assert forms
        for form in forms:
            found = numerals_of(morphology).read(form.text.split())
            assert {digits for digits, _ in found} == {str(number)}
            assert (form.lemma, form.features) in [(r.lemma, r.features) for _, r in found]


@pytest.mark.parametrize(
    "text",
    [
        *("", "кіт", "мінус", "цілих", "два три", "п'ять двадцять", "двадцяти п'ять"),
        *("два тисячі", "перший другий", "тисяча мільйон", "двадцять двоє", "дві цілих"),
        *("одна ціла сто десятих", "одна ціла дві третіх", "багатотисячний", "нуль нуль"),
    ],
)
def test_other_words_are_no_numeral(uk, text):
    assert numerals_of(uk).read(text.split()) == []


def test_words_are_read_as_people_type_them(uk, ru):
    digits, reading = numerals_of(uk).read(["Двадцяти", "П’ЯТИ"])[0]
    assert (digits, reading.lemma, reading.features["Case"]) == ("25", "двадцять п'ять", "Gen")
    assert numerals_of(ru).read(["ста", "трех"])[0][0] == "103"
    assert numerals_of(ru).read(["четырехсоттрехтысячный"])[0][0] == "403000"


@pytest.mark.parametrize(
    ("text", "wanted", "case", "forms"),
    [
        ("двадцять п'ять", "Case=Gen", "Nom", ["двадцяти п'яти", "двадцятьох п'ятьох"]),
        ("двадцять один", "Case=Nom|Gender=Fem", "Nom", ["двадцять одна"]),
        ("сорока однієї", "Case=Acc", None, ["сорок одну"]),
        ("сорока однієї", "Case=Acc", "Nom", []),
        ("четверо", "Case=Gen", "Nom", ["чотирьох"]),
        ("тисяча сто", "Case=Ins", "Nom", ["тисячею ста"]),
        ("сто перша", "Case=Dat", "Nom", ["сто першій"]),
        ("тритисячний", "Case=Gen", "Nom", ["тритисячного", "трьохтисячного"]),
        ("сто два", "Tense=Past", "Nom", []),
    ],
)
def test_forms_keep_kind_and_gender(uk, text, wanted, case, forms):
    found = numerals_of(uk).forms(text.split(), Features(parse(wanted)), case)
    assert [form.text for form in found] == forms


@pytest.mark.parametrize(
    ("digits", "cell", "ending"),
    [("5", "Case=Nom", "й"), ("5", "Case=Gen", "го"), ("2000", "Case=Nom|Gender=Fem", "на")],
)
def test_the_ending_of_an_ordinal_in_digits(uk, digits, cell, ending):
    assert numerals_of(uk).ordinal_ending(digits, Features(parse(cell))) == ending


def test_numerals_that_do_not_exist(uk):
    assert uk.spell_number(2.5, "NumType=Ord") == uk.spell_number(101, "NumType=Sets") == []


@pytest.mark.parametrize("number", ["два", "", None, True, float("nan"), Decimal("inf"), "1.2.3"])
def test_what_is_no_number_is_refused(uk, number):
    with pytest.raises(slovoform.InputError, match="not a number in digits"):
        uk.spell_number(number)


@pytest.mark.parametrize("number", [10**18, 1e300, "9" * 5000, 1e-30], ids=range(4))
def test_a_number_too_long_to_name(uk, number):
    with pytest.raises(slovoform.LimitError, match="18 digits"):
        uk.spell_number(number)


def test_a_grammar_with_no_numerals(toy_far):
    with pytest.raises(slovoform.InputError, match="no table of numerals"):
        slovoform.load(toy_far).spell_number(1)
