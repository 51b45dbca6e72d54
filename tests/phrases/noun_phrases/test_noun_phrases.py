"""Phrases in `generate`, `inflect` and `agree`. Model-labelled."""

import pytest

from support import texts

DECLINED = {
    ("uk", "Case=Dat"): {
        "Міністерство освіти і науки": "Міністерству освіти і науки",
        "права і свободи людини": "правам і свободам людини",
        "перша та друга частини": "першій та другій частинам",
        "компанія «Нова пошта»": "компанії «Нова пошта»",
        "2-га окрема бригада": "2-й окремій бригаді",
        "школа № 5": "школі № 5",
        "двадцять перше століття": "двадцять першому століттю",
        "ці три великі будинки": "цим трьом великим будинкам",
        "ВЕРХОВНА РАДА": "ВЕРХОВНІЙ РАДІ",
        "Івано-Франківська область": "Івано-Франківській області",
        "Рава-Руська": "Раві-Руській",
        "голова ради Олена Петренко": "голові ради Олені Петренко",
        "вулиця Тараса Шевченка": "вулиці Тараса Шевченка",
        "Біла  Церква": "Білій  Церкві",
    },
    ("ru", "Case=Ins"): {
        "исполняющий обязанности директора": "исполняющим обязанности директора",
        "закон, принятый думой": "законом, принятым думой",
        "закон, который принят": "законом, который принят",
        "город Москва": "городом Москвой",
        "озеро Байкал": "озером Байкал",
        "10-летний план": "10-летним планом",
        "ученый секретарь": "ученым секретарём",
        "5 новых книг": "5 новыми книгами",
        "Камень-на-Оби": "Камнем-на-Оби",
        "Каменск-Уральский": "Каменском-Уральским",
    },
}


@pytest.mark.parametrize(
    ("language", "features", "phrase", "expected"),
    [(*key, *pair) for key, pairs in DECLINED.items() for pair in pairs.items()],
)
def test_there_and_back(request, language, features, phrase, expected):
    morphology = request.getfixturevalue(language)
    assert morphology.generate(phrase, features)[0].text == expected
    assert phrase in texts(morphology.inflect(expected, "Case=Nom"))


@pytest.mark.parametrize(
    ("language", "phrase", "features", "expected"),
    [
        ("uk", "двоє студентів", "Case=Dat", "двом студентам"),
        ("uk", "кілька книжок", "Case=Ins", "кількома книжками"),
        ("uk", "директор Олена Коваль", "Case=Gen", "директора Олени Коваль"),
        ("ru", "два рабочих дня", "Case=Dat", "двум рабочим дням"),
        ("ru", "крепкий чай", "Case=Par", "крепкого чаю"),
    ],
)
def test_the_facts_in_the_grammars_table(request, language, phrase, features, expected):
    assert request.getfixturevalue(language).generate(phrase, features)[0].text == expected


@pytest.mark.parametrize("apostrophe", "'’ʼ`‘´′")
def test_any_apostrophe_stays_inside_its_word(uk, apostrophe):
    phrase = f"м{apostrophe}ясна крамниця"
    assert uk.generate(phrase, "Case=Gen")[0].text == f"м{apostrophe}ясної крамниці"


@pytest.mark.parametrize("phrase", ["він читає", "у місті", "новий велика", "дуже швидко", "«а б»"])
def test_what_is_no_noun_phrase_gives_nothing(uk, phrase):
    assert uk.generate(phrase, "Case=Gen") == uk.inflect(phrase, "Case=Gen") == []


def test_number_changes_only_where_all_can_follow(uk):
    assert uk.inflect("новій школі", "Number=Plur|Case=Nom")[0].text == "нові школи"
    assert uk.generate("закон, який ухвалено", "Number=Plur") == []
    assert texts(uk.generate("Збройні сили", "Case=Ins")) == ["Збройними силами"]


def test_a_town_named_after_a_bird_is_a_thing(ru):
    assert ru.generate("Гусь-Хрустальный", "Case=Acc")[0].text == "Гусь-Хрустальный"


def test_an_analytic_form_is_no_phrase(uk):
    assert "будемо писати" in texts(uk.inflect("буду писати", "Number=Plur"))


def test_a_numeral_of_several_words_is_analysed(uk):
    reading = uk.analyze("двадцяти п'яти")[0]
    assert (reading.lemma, reading.pos, reading.features["Case"]) == (
        "двадцять п'ять",
        "NUM",
        "Gen",
    )


@pytest.mark.parametrize(
    ("language", "phrase", "number", "features", "expected"),
    [
        ("ru", "новая книга", 3, None, "новые книги"),
        ("ru", "рабочих дня", 5, "Case=Dat", "рабочим дням"),
        ("ru", "календарные сутки", 21, None, "календарные сутки"),
        ("ru", "полный год", 5, None, "полных лет"),
        ("ru", "детьми", 1, None, "ребёнок"),
        ("uk", "робочий день", "1,5", None, "робочого дня"),
        ("uk", "неповнолітня дитина", 2, None, "неповнолітні дитини"),
        ("uk", "новий учень", 2, "Case=Acc", "нових учнів"),
        ("uk", "кілограмами", 2.5, None, "кілограма"),
        ("uk", "ножиці", 31, None, "ножиці"),
    ],
)
def test_agreement(request, language, phrase, number, features, expected):
    assert request.getfixturevalue(language).agree(phrase, number, features)[0].text == expected


@pytest.mark.parametrize("before", ["", "голова ради "])
def test_a_given_name_that_is_also_a_town(uk, before):
    text = uk.generate(f"{before}Володимир Володимирович", "Case=Acc")[0].text
    assert text.endswith("Володимира Володимировича")


def test_a_new_adjective_at_the_start_is_no_surname(ru):
    assert ru.generate("Зюзюлинская школа", "Case=Gen")[0].text == "Зюзюлинской школы"


def test_no_result_leaves_a_name_behind(uk):
    found = texts(uk.inflect("голова ради Олена Петренко", "Case=Dat"))
    assert found == ["голові ради Олені Петренко"]


@pytest.mark.parametrize("text", ["-сюр-Сен", "-7-лес", "-на-Дону"])
def test_a_hyphen_at_the_start_makes_no_place(ru, text):
    assert all(form.text.startswith("-") for form in ru.inflect(text, "Case=Dat"))
