"""The expected forms are model-labelled."""

import csv
import subprocess
import sys

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

import slovoform
from slovoform.features import Features
from slovoform.phrases.names import layout
from slovoform.phrases.tokens import words_between
from support import ROOT, texts

UK = """\
Тарас Шевченко; Case=Gen|Number=Sing; Тараса Шевченка
Михайло Грушевський; Case=Gen; Михайла Грушевського
Олена Петрівна; Case=Voc; Олено Петрівно
пан Андрій; Case=Voc; пане Андрію
Богдан Хмельницький; Case=Acc; Богдана Хмельницького
Гаврилишин Володимир; Case=Ins; Гаврилишиним Володимиром
Саблін; Case=Ins|Gender=Masc; Сабліним
Чарльз Дарвін; Case=Ins; Чарльзом Дарвіном
Кожухар; Case=Gen|Gender=Masc|NameType=Sur; Кожухаря
Ніколь; Case=Dat|Gender=Fem|NameType=Giv; Ніколі
Марко Вовчок; Case=Gen; Марка Вовчка
Олександр Дюма; Case=Dat; Олександру Дюма
Ольга Мала; Case=Gen; Ольги Малої
Марія Сова; Case=Gen; Марії Сови
Шевченко Т.Г.; Case=Gen; Шевченка Т.Г.
ШЕВЧЕНКО Тарас; Case=Ins; ШЕВЧЕНКОМ Тарасом
тарас шевченко; Case=Gen; тараса шевченка
Тара́с Шевче́нко; Case=Gen; Тара́са Шевче́нка
Григорій Квітка-Основ’яненко; Case=Dat; Григорію Квітці-Основ’яненку
старший лейтенант Олена Коваль; Case=Gen; старшого лейтенанта Олени Коваль
пані директор Ірина Біла; Case=Dat; пані директор Ірині Білій
Майор Олена Іванівна; Case=Gen; Майор Олени Іванівни
Майор Іван Петренко; Case=Gen; Майора Івана Петренка
Людвіг ван Бетховен; Case=Gen; Людвіга ван Бетховена
Жан-Поль Сартр; Case=Gen; Жан-Поля Сартра
Алієв Ільхам Гейдар огли; Case=Gen; Алієва Ільхама Гейдар огли
Кім Чен Ин; Case=Gen; Кім Чен Ина
Кім Віталій; Case=Gen; Кіма Віталія
дитя Марія; Case=Gen; дитяти Марії
Петро I; Case=Gen; Петра I"""
RU = """\
Антон Павлович Чехов; Case=Gen; Антона Павловича Чехова
Анна Ахматова; Case=Gen; Анны Ахматовой
Осадчая; Case=Gen|Gender=Fem; Осадчей
Асадчий; Case=Gen; Асадчего
Швец Пётр Петрович; Case=Ins; Швецом Петром Петровичем
Семенова Анна; Case=Gen; Семеновой Анны
Семёнова Анна; Case=Gen; Семёновой Анны
Лев Толстой; Case=Ins; Львом Толстым
Иван Заяц; Case=Dat; Ивану Зайцу
г-н Иванов; Case=Dat; г-ну Иванову
госпожа Меркель; Case=Dat; госпоже Меркель
Бонч-Бруевич Владимир; Case=Gen; Бонч-Бруевича Владимира
товарищ Саша Иванов; Case=Voc; товарищ Саша Иванов"""

with (ROOT / "tests" / "cases" / "names.tsv").open(encoding="utf-8") as lines:
    CASES = list(csv.DictReader(lines, delimiter="\t"))


def names_of(morphology):
    return morphology._services.phrases.specialists.names


@pytest.mark.parametrize("language", ["uk", "ru"])
def test_the_examples_of_the_rules_pass(cli, language):
    result = cli("test", ROOT / "grammars" / language / "names")
    assert result.exit_code == 0 and " 0 failed" in result.output


@pytest.mark.parametrize(
    ("language", "row"),
    [("uk", row) for row in UK.splitlines()] + [("ru", row) for row in RU.splitlines()],
)
def test_first_form(request, language, row):
    name, features, form = row.split("; ")
    assert request.getfixturevalue(language).decline_name(name, features)[0].text == form


@pytest.mark.parametrize("row", CASES, ids=lambda row: f"{row['kind']}: {row['name']}")
def test_names_that_are_spelt_like_other_words(request, row):
    call = getattr(request.getfixturevalue(row["grammar"]), row["call"])
    assert call(row["name"], {"Case": row["case"]})[0].text == row["expected"]


def test_a_mans_given_name_before_a_womans_leaves_the_gender_open(uk):
    forms = uk.decline_name("Богдан Оксана", "Case=Gen")
    assert texts(forms) == ["Богдан Оксани", "Богдана Оксани"]


@pytest.mark.parametrize(
    ("name", "features", "form"),
    [
        ("Александра Иванова", "Case=Nom", "Александр Иванов"),
        ("Александра Иванова", "Case=Nom|Gender=Fem", "Александра Иванова"),
        ("Александра Иванова", "Case=Dat", "Александре Ивановой"),
        ("Юлия Иванова", "Case=Nom", "Юлия Иванова"),
        ("Иванова А. А.", "Case=Nom", "Иванова А. А."),
        ("Иванова А. А.", "Case=Nom|Gender=Masc", "Иванов А. А."),
        ("Иванову А. А.", "Case=Nom", "Иванов А. А."),
        ("Дмитрия Кузнецова", "Case=Dat", "Дмитрию Кузнецову"),
        ("Ивана Зайца", "Case=Nom", "Иван Заяц"),
        ("Джо Байденом", "Case=Nom", "Джо Байден"),
        ("Анне Толстой", "Case=Nom", "Анна Толстая"),
        ("Лапиной Ольге", "Case=Nom", "Лапина Ольга"),
    ],
)
def test_a_form_that_several_names_share(ru, name, features, form):
    assert ru.inflect(name, features)[0].text == form


@pytest.mark.parametrize(
    "name",
    [
        "Александра Смирнова",
        "Валентина Распутина",
        "Евгения Петрова",
        "Кира Стармера",
        "Илона Маска",
    ],
)
@pytest.mark.parametrize("case", ["Nom", "Dat"])
def test_a_name_that_may_be_a_mans_or_a_womans_gives_both_with_close_weights(ru, name, case):
    first, second = ru.inflect(name, {"Case": case})[:2]
    assert {first.features["Gender"], second.features["Gender"]} == {"Masc", "Fem"}
    assert second.weight - first.weight < 1.5


@pytest.mark.parametrize(
    ("language", "names", "phrases"),
    [
        (
            "uk",
            "Червона Оксана, Білого Івана, Біла Клінтона, Рута Коваль",
            "Червона Рута, Червоної Рути, Ясна Поляна, Чорний Ворон, Сан Марино, Санта Барбара",
        ),
        (
            "ru",
            "Толстой Лев, Горький Максим, Иван Грозный",
            "Старая Русса, Великие Луки, Нижний Тагил, Нижнего Тагила, Санта Моника",
        ),
    ],
)
def test_places_and_titles_are_no_people(request, language, names, phrases):
    is_name = names_of(request.getfixturevalue(language)).is_name
    both = f"{names}, {phrases}".split(", ")
    assert [text for text in both if is_name(text, None)] == names.split(", ")


@given(st.text("Іва wн.,()«»“”„\"'’ʼ-‑–1²_\u0301", max_size=12))
@example("www.Іван")
def test_words_are_found_as_the_tokenizer_finds_them(text):
    assert layout._units(text) == words_between(text, layout._SEPARATORS)


def test_an_ordinary_name_is_declined_without_the_tokenizer(uk):
    code = """
import sys, slovoform
slovoform.load("uk").decline_name("проф. Квітка-Основ’яненко Г. Ф.", "Case=Gen")
assert "slovoform.text.tokenizer.tokens" not in sys.modules
"""
    subprocess.run([sys.executable, "-c", code], check=True)


def test_capitals_alone_do_not_make_a_name(ru):
    names = ["Олаф Шольц", "Томас Манн", "Владимира Лапина"]
    phrases = ["Слава Героям", "Картина Репина", "Скалистых гор", "Долина Смерти", "ООО Ромашка"]
    assert [text for text in names + phrases if names_of(ru).is_name(text, None)] == names


def test_both_genders_come_only_where_it_stays_open(uk):
    def found(name, more=""):
        return {(r.text, r.features["Gender"]) for r in uk.decline_name(name, "Case=Gen" + more)}

    assert found("Саша Бойко") == {("Саші Бойка", "Masc"), ("Саші Бойко", "Fem")}
    assert found("Саша Бойко", "|Gender=Fem") == {("Саші Бойко", "Fem")}
    assert found("Ольга Бойко") == {("Ольги Бойко", "Fem")}


def test_no_case_gives_every_case(uk):
    forms = uk.decline_name("Леся Українка")
    assert len({form.features["Case"] for form in forms}) == 7
    assert {form.lemma for form in forms} == {"Леся Українка"}


def test_the_short_cut_changes_nothing(uk):
    name = "Гнатюк Тарас Ілліч"
    in_full = [form for form in uk.decline_name(name) if form.features["Case"] == "Dat"]
    assert uk.decline_name(name, "Case=Dat") == in_full
    assert "Гнатюкові Тарасові Іллічу" in texts(in_full)


@pytest.mark.parametrize("text", ["", " ", "123", "Іван Smith", "Т. Г.", "Іван-", "'", "Ян " * 9])
def test_what_is_no_name_has_no_forms(uk, text):
    assert uk.decline_name(text, "Case=Gen") == []


def test_there_is_no_plural(uk):
    assert uk.decline_name("Тарас Шевченко", "Case=Gen|Number=Plur") == []


def test_errors(uk, paper):
    with pytest.raises(slovoform.Error, match="no rules for the names"):
        paper.decline_name("Тарас")
    with pytest.raises(slovoform.Error, match="must be a string"):
        uk.decline_name(None, "Case=Gen")
    with pytest.raises(slovoform.Error, match="past the limit"):
        uk.decline_name("Тарас" * 9999, "Case=Gen")
    with pytest.raises(slovoform.Error, match="Did you mean Gen"):
        uk.decline_name("Тарас", "Case=Genitive")


@pytest.mark.parametrize(
    ("form", "name"),
    [
        ("Тараса Шевченка", "Тарас Шевченко"),
        ("пана Андрія", "пан Андрій"),
        ("Олені Сабліній", "Олена Сабліна"),
        ("Володимира Нечуя-Левицького", "Володимир Нечуй-Левицький"),
    ],
)
def test_a_name_in_any_case(uk, form, name):
    assert names_of(uk).decline(form, Features(Case="Nom"), None)[0].text == name
    assert names_of(uk).is_name(form, None)


def test_a_common_noun_stays_in_the_nominative_as_a_womans_surname(uk):
    assert names_of(uk).is_name("Олені Стіл", "Dat")
    assert not names_of(uk).is_name("Олені Столом", "Dat")


def test_names_are_told_from_phrases(uk):
    names = ["Тарас Шевченко", "Т. Г. Саблін", "пан Синиця", "проф. Заєць", "Володимир Бздуренко"]
    phrases = ["Біла Церква", "Кабінет Міністрів", "президент України", "вул. Шевченка", "Тарас"]
    phrases += ["Південна Кароліна", "старший лейтенант", "вітамін С", "Кривий Ріг"]
    assert [text for text in names + phrases if names_of(uk).is_name(text, None)] == names
