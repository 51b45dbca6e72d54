"""Sums and other amounts in words. The expected forms are model-labelled."""

from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import slovoform
from slovoform.archive import companions
from slovoform.io.tables import Columns
from slovoform.phrases.numerals import units
from support import texts

CASES = ("Nom", "Gen", "Dat", "Acc", "Ins", "Loc")
COLUMNS = Columns(["written", "spoken", "use", "cents"])
UK = [
    (
        "1234.56",
        "грн",
        "Gen",
        "однієї тисячі двохсот тридцяти чотирьох гривень п'ятдесяти шести копійок",
    ),
    ("5.05", "KZT", "Nom", "п'ять тенге п'ять тиїнів"),
    ("2.02", "узбецький сум", "Nom", "два узбецькі суми два тиїни"),
    (2, "люд.-год", "Nom", "дві людино-години"),
    ("1 001,01", "грн.", "Acc", "одну тисячу одну гривню одну копійку"),
    ("22,22", "₴", "Nom", "двадцять дві гривні двадцять дві копійки"),
    ("41.02", "UAH", "Ins", "сорока однією гривнею двома копійками"),
    (1.5, "гривня", "Nom", "одна гривня п'ятдесят копійок"),
    (11.11, "гривень", "Dat", "одинадцяти гривням одинадцяти копійкам"),
    (0, "ГРН", "Nom", "нуль гривень"),
    (0, "грн", "Ins", "нулем гривень"),
    ("0,07", "uah", "Nom", "нуль гривень сім копійок"),
    ("-0.5", "грн", "Nom", "мінус нуль гривень п'ятдесят копійок"),
    (-3, "грн", "Gen", "мінус трьох гривень"),
    (2000, "грн", "Ins", "двома тисячами гривень"),
    (5_000_000, "грн", "Dat", "п'яти мільйонам гривень"),
    ("1000000,10", "грн", "Loc", "одному мільйоні гривень десяти копійках"),
    (2, "грн", "Voc", "дві гривні"),
    ("21.21", "$", "Acc", "двадцять один долар двадцять один цент"),
    (3, "доларів США", "Ins", "трьома доларами США"),
    ("2.02", "дол. США", "Nom", "два долари США два центи"),
    ("5.30", "євро", "Ins", "п'ятьма євро тридцятьма центами"),
    ("1.01", "руб.", "Acc", "один рубль одну копійку"),
    ("1.01", "PLN", "Acc", "один злотий один гріш"),
    ("2.05", "£", "Nom", "два фунти стерлінгів п'ять пенсів"),
    (2, "CHF", "Acc", "два швейцарські франки"),
    ("7.40", "сінгапурський долар", "Nom", "сім сінгапурських доларів сорок центів"),
    ("1,5", "тис. грн", "Nom", "одна тисяча п'ятсот гривень"),
    (2, "мільйони доларів", "Gen", "двох мільйонів доларів"),
    ("2,5", "кг", "Nom", "дві цілих п'ять десятих кілограма"),
    ("2.00", "т", "Acc", "дві тонни"),
    (21, "м2", "Acc", "двадцять один квадратний метр"),
    (1, "квадратний метр", "Loc", "одному квадратному метрі"),
    (2, "працівник", "Acc", "двох працівників"),
    (2, "новий працівник", "Acc", "двох нових працівників"),
    (31, "вікно", "Nom", "тридцять одне вікно"),
    (14, "календарний день", "Gen", "чотирнадцяти календарних днів"),
    (1, "окуляри", "Nom", "одні окуляри"),
    (2, "ножиці", "Nom", "двоє ножиць"),
    (2, "с", "Nom", "дві секунди"),
    (2, "с.", "Nom", "дві сторінки"),
    (1, "рік", "Loc", "одному році"),
    (1, "франк", "Acc", "один франк"),
    (2, "ДОЛАРІВ США", "Nom", "два долари США"),
    (21, "акція", "Acc", "двадцять одну акцію"),
    ("0,75", "га", "Gen", "нуля цілих сімдесяти п'яти сотих гектара"),
    ("-21000.01", "грн", "Acc", "мінус двадцять одну тисячу гривень одну копійку"),
    (52, "коп.", "Nom", "п'ятдесят дві копійки"),
]
RU = [
    ("21.02", "тенге", "Nom", "двадцать один тенге два тиына"),
    (5, "тыс. тенге", "Ins", "пятью тысячами тенге"),
    ("1.01", "GEL", "Acc", "один лари один тетри"),
    ("2.02", "армянский драм", "Nom", "два армянских драма две лумы"),
    (2, "болгарский лев", "Nom", "два болгарских лева"),
    (1, "киргизский сом", "Acc", "один киргизский сом"),
    (5, "AZN", "Nom", "пять манатов"),
    ("5.05", "₪", "Nom", "пять шекелей пять агор"),
    (2, "МВт·ч", "Ins", "двумя мегаватт-часами"),
    (2, "Гкал", "Nom", "две гигакалории"),
    (5, "ВВП", "Dat", "пяти ВВП"),
    ("1234.56", "руб.", "Nom", "одна тысяча двести тридцать четыре рубля пятьдесят шесть копеек"),
    ("541,01", "₽", "Ins", "пятьюстами сорока одним рублём одной копейкой"),
    ("21.21", "грн", "Acc", "двадцать одну гривну двадцать одну копейку"),
    ("2.02", "гривня", "Nom", "две гривны две копейки"),
    (1.5, "рублей", "Gen", "одного рубля пятидесяти копеек"),
    (0, "RUB", "Nom", "ноль рублей"),
    (-12, "р.", "Dat", "минус двенадцати рублям"),
    (3000, "руб", "Dat", "трём тысячам рублей"),
    (2_000_000, "USD", "Ins", "двумя миллионами долларов"),
    (2_000_002, "$", "Loc", "двух миллионах двух долларах"),
    (5, "руб.", "Par", "пяти рублей"),
    ("1.01", "€", "Nom", "один евро один цент"),
    (21, "евро", "Acc", "двадцать один евро"),
    ("3.03", "долл. США", "Nom", "три доллара США три цента"),
    ("2.50", "BYN", "Nom", "два белорусских рубля пятьдесят копеек"),
    (2, "CHF", "Acc", "два швейцарских франка"),
    ("2,25", "млн руб.", "Nom", "два миллиона двести пятьдесят тысяч рублей"),
    (2, "у.е.", "Gen", "двух условных единиц"),
    ("0,5", "л", "Nom", "ноль целых пять десятых литра"),
    (3, "кв. м", "Acc", "три квадратных метра"),
    (5, "кг", "Nom", "пять килограммов"),
    (1, "евроцент", "Acc", "один евроцент"),
    (1, "рабочий", "Acc", "одного рабочего"),
    (1_001_000, "$", "Acc", "один миллион одну тысячу долларов"),
    ("4.04", "российских рублей", "Nom", "четыре российских рубля четыре копейки"),
    (5, "год", "Gen", "пяти лет"),
    (4, "сотрудник", "Acc", "четырёх сотрудников"),
    (1, "сутки", "Nom", "одни сутки"),
    (3, "сут.", "Acc", "трое суток"),
    (3, "сутки", "Ins", "тремя сутками"),
    (10, "рабочих дней", "Gen", "десяти рабочих дней"),
]


@pytest.mark.parametrize(
    ("name", "amount", "unit", "case", "text"),
    [("uk", *row) for row in UK] + [("ru", *row) for row in RU],
)
def test_the_best_way_to_write_an_amount(request, name, amount, unit, case, text):
    morphology = request.getfixturevalue(name)
    assert morphology.spell_amount(amount, unit, f"Case={case}")[0].text == text


@pytest.mark.parametrize(
    ("amount", "case", "text"),
    [
        (100, "Nom", "сто гривень 00 копійок"),
        ("2.01", "Acc", "дві гривні 01 копійку"),
        (1.5, "Ins", "однією гривнею 50 копійками"),
        ("-0,22", "Nom", "мінус нуль гривень 22 копійки"),
    ],
)
def test_cents_in_digits(uk, amount, case, text):
    assert uk.spell_amount(amount, "грн", {"Case": case}, cents="digits")[0].text == text


def test_variants_follow_the_best_way(uk):
    assert texts(uk.spell_amount(7, "грн")) == ["сім гривень", "сім гривень нуль копійок"]
    assert texts(uk.spell_amount("-0.02", "грн"))[1:] == ["мінус дві копійки"]
    assert texts(uk.spell_amount("5.06", "грн", "Case=Gen")) == [
        "п'яти гривень шести копійок",
        "п'ятьох гривень шістьох копійок",
    ]


def test_a_result_has_its_case_its_nominative_and_its_rank(uk):
    forms = uk.spell_amount(1000, "т", "Case=Dat")
    assert [(form.lemma, form.weight) for form in forms] == [
        ("одна тисяча тонн", 0),
        ("тисяча тонн", 1),
    ]
    assert (forms[0].pos, forms[0].features, forms[0].source) == ("NOUN", {"Case": "Dat"}, "rule")


def test_a_unit_that_was_guessed_at_is_marked(ru):
    best = ru.spell_amount(5, "тиын")[0]
    assert (best.text, best.source) == ("пять тиынов", "guess")


def test_a_count_that_the_language_cannot_say_has_no_result(ru):
    assert ru.spell_amount(22, "сутки") == []


@pytest.mark.parametrize(
    "amount",
    [
        "1\N{NO-BREAK SPACE}234,5",
        " +1234.500 ",
        1234.5,
        Decimal("1234.5000"),
        Decimal("12345E-1"),
        np.float64(1234.5),
        np.float32(1234.5),
        np.longdouble(1234.5),
    ],
    ids=repr,
)
def test_every_kind_of_number_gives_the_same(uk, amount):
    assert uk.spell_amount(amount, "грн") == uk.spell_amount("1234.50", "грн")


@pytest.mark.parametrize(
    ("number", "plain"),
    [
        (np.int64(21), 21),
        (np.int8(-128), -128),
        (np.uint64(5), 5),
        (np.float64(2.5), 2.5),
        (np.float64(-21), -21),
        (np.float32(0.1), 0.1),
        (np.float32(1e-5), 1e-5),
        (np.float16(2), 2),
    ],
    ids=repr,
)
def test_numpys_numbers_are_read_as_pythons(uk, number, plain):
    assert uk.spell_number(number) == uk.spell_number(plain)
    assert uk.agree("день", number) == uk.agree("день", plain)
    assert uk.spell_amount(number, "кг") == uk.spell_amount(plain, "кг")


@given(cents=st.integers(-(10**14), 10**14))
def test_a_float_with_two_places_is_written_as_its_digits_are(uk, cents):
    exact = Decimal(cents).scaleb(-2)
    assert uk.spell_amount(float(exact), "грн") == uk.spell_amount(exact, "грн") != []


@pytest.mark.parametrize(
    ("amount", "unit", "message"),
    [
        ("1234.567", "грн", "fraction of the smallest coin"),
        (Decimal("0.005"), "грн", "fraction of the smallest coin"),
        (2.675, "грн", "fraction of the smallest coin"),
        ("1.234567", "тис. грн", "fraction of the smallest coin"),
        (0.1 + 0.2, "грн", "is not exact"),
        (0.1 + 0.2, "кг", "is not exact"),
        (1e15 + 0.01, "грн", "is not exact"),
        (np.float32(1234567.89), "грн", "too coarse"),
        ("1,500", "грн", "between thousands"),
        ("12 34", "грн", "groups of three"),
        ("1,234.56", "грн", "not a number"),
        ("", "грн", "not a number"),
        (None, "грн", "not a number"),
        (True, "грн", "not a number"),
        (np.True_, "грн", "not a number"),
        (np.float32("nan"), "грн", "not a number"),
        (float("inf"), "грн", "not a number"),
        (Fraction(1, 3), "грн", "not a number"),
        (10**18, "грн", "past the limit"),
        (10**15, "млн грн", "past the limit"),
        (5, None, "must be a string"),
        (5, "", "nor a noun"),
        (5, "XYZ", "nor a noun"),
        (5, "читати", "nor a noun"),
        (5, "грн 20 коп.", "nor a noun"),
    ],
    ids=repr,
)
def test_what_cannot_be_written_exactly_is_refused(uk, amount, unit, message):
    with pytest.raises(slovoform.InputError, match=message):
        uk.spell_amount(amount, unit)


def test_other_arguments_are_checked(uk, participles):
    with pytest.raises(slovoform.FeatureError, match="leave out Gender"):
        uk.spell_amount(1, "грн", "Gender=Masc")
    with pytest.raises(slovoform.InputError, match="'words' or 'digits'"):
        uk.spell_amount(1, "грн", cents=True)
    with pytest.raises(slovoform.InputError, match="no table of numerals"):
        participles.spell_amount(1, "грн")


def test_an_archive_with_no_units_says_so(ru, monkeypatch):
    older = slovoform.load(ru.archive.path)
    roles = dict(older.archive.metadata["companions"])
    del roles["spoken-abbreviations"]
    monkeypatch.setitem(older.archive.metadata, "companions", roles)
    with pytest.raises(slovoform.InputError, match="no table of units"):
        older.spell_amount(1, "рубль")


@pytest.mark.parametrize("name", ["uk", "ru"])
def test_every_listed_unit_is_written_in_every_case(request, name):
    morphology = request.getfixturevalue(name)
    for _, cells in companions.rows(morphology.archive, units.COMPANION, COLUMNS):
        if cells["use"] not in ("unit", "sum"):
            continue
        for written in cells["written"].split("|"):
            for case in CASES:
                for amount in (1, 2, 5, "2.01"):
                    assert morphology.spell_amount(amount, written, {"Case": case}), written


@pytest.mark.parametrize(
    ("arguments", "stdin", "expected"),
    [
        (["21,50", "грн", "Gen"], None, ["двадцяти однієї гривні п'ятдесяти копійок"]),
        ([1, -2, "дол.", "США"], None, ["один долар США", "мінус два долари США"]),
        ([2, "м2"], None, ["два квадратні метри"]),
        (
            ["2 000грн", "-$2", "EUR 5"],
            None,
            ["дві тисячі гривень", "мінус два долари", "п'ять євро"],
        ),
        (["-g", "ru", "--cents", "digits", 1.5, "руб."], None, ["один рубль 50 копеек"]),
        (["--unit", "грн"], "2\n2 $\n2.555\n", ["дві гривні", "два долари", "_"]),
    ],
)
def test_the_command_writes_sums(cli, arguments, stdin, expected):
    result = cli("number", "-n", 1, *arguments, stdin=stdin)
    assert [line.split("\t")[1] for line in result.stdout.splitlines()] == expected
