"""Places of one word: listed, unlisted, and named as such by `NameType=Geo`. Model-labelled."""

import pytest

import slovoform
from support import cases, table, texts

PLACE = "NameType=Geo"

GENITIVES_OF_RENAMED_TOWNS = """
    Багачеве:Багачевого Бахмут:Бахмута Берестин:Берестина Благовіщенське:Благовіщенського
    Боково-Хрустальне:Боково-Хрустального Бунге:Бунге Вараш:Вараша Вознесенівка:Вознесенівки
    Володимир:Володимира Голубівка:Голубівки Дніпро:Дніпра Довжанськ:Довжанська
    Заводське:Заводського Залізне:Залізного Звягель:Звягеля Златопіль:Златополя Кадіївка:Кадіївки
    Кальміуське:Кальміуського Кам'янське:Кам'янського Кипуче:Кипучого Кропивницький:Кропивницького
    Лиман:Лимана Мирноград:Мирнограда Олешки:Олешок Отаманівка:Отаманівки Переяслав:Переяслава
    Петрово-Красносілля:Петрово-Красносілля Південне:Південного Подільськ:Подільська
    Південноукраїнськ:Південноукраїнська Покров:Покрова Покровськ:Покровська Самар:Самара
    Сіверськодонецьк:Сіверськодонецька Сновськ:Сновська Сокологірськ:Сокологірська
    Сорокине:Сорокиного Торецьк:Торецька Хрестівка:Хрестівки Хрустальний:Хрустального
    Хутір-Михайлівський:Хутора-Михайлівського Чистякове:Чистякового Чорноморськ:Чорноморська
    Шахтарське:Шахтарського Шептицький:Шептицького
"""


@pytest.mark.parametrize("row", cases("places.tsv"), ids=lambda row: row["word"])
def test_the_first_result(request, row):
    morphology = request.getfixturevalue(row["grammar"])
    if row["call"] == "lemmatize":
        assert morphology.lemmatize(row["word"]) == row["expected"]
    else:
        forms = getattr(morphology, row["call"])(row["word"], row["features"])
        assert forms[0].text == row["expected"]


@pytest.mark.parametrize("pair", GENITIVES_OF_RENAMED_TOWNS.split())
def test_a_renamed_town_is_listed(uk, pair):
    town, genitive = pair.split(":")
    reading = uk.analyze(town, PLACE)[0]
    assert (reading.lemma, reading.source) == (town, "lexicon")
    assert reading.features["Animacy"] == "Inan"
    assert uk.generate(town, f"Case=Gen|{PLACE}")[0].text == genitive
    assert uk.generate(town, f"Case=Acc|{PLACE}")[0].features["Animacy"] == "Inan"


@pytest.mark.parametrize("word", ["Львові", "України", "Броварах", "Рівного", "Ірану", "Арктиці"])
def test_a_listed_place_has_the_feature(uk, word):
    assert uk.analyze(word, PLACE, guess=False)


@pytest.mark.parametrize("word", ["Газпром", "Укрпошта", "Нацбанк", "НАТО", "Оксана", "Ножиці"])
def test_other_words_lack_it(uk, word):
    assert not any(reading.source == "lexicon" for reading in uk.analyze(word, PLACE))


def test_only_a_proper_noun_is_a_place(uk):
    assert {reading.pos for reading in uk.analyze("коростень", PLACE)} == {"PROPN"}


@pytest.mark.parametrize("name", ["Бучанка", "Ковалі", "Затишне", "Остапів", "Ново-Бучанка"])
def test_an_unlisted_place_is_an_inanimate_name_of_one_number(uk, name):
    forms = uk.generate(name, PLACE)
    assert {(form.pos, form.features["Animacy"]) for form in forms} == {("PROPN", "Inan")}
    assert len({form.features["Number"] for form in forms}) == 1
    assert len({form.features["Case"] for form in forms}) == 7
    assert [form.weight for form in forms] == sorted(form.weight for form in forms)


def test_a_form_keeps_its_case_if_none_is_asked_for(ru):
    assert set(texts(ru.inflect("Маратовом", PLACE))) == {"Маратовом"}


def test_without_guesses_only_listed_words_give_forms(ru):
    assert ru.generate("Гончары", f"Case=Acc|{PLACE}", guess=False)[0].text == "Гончары"
    assert ru.generate("Кузяевка", f"Case=Gen|{PLACE}", guess=False) == []
    assert ru.generate("Шушары", "Case=Gen", guess=False) == []


@pytest.mark.parametrize("text", ["", "123", "London", "-"])
def test_what_is_no_word_is_no_place(uk, text):
    assert uk.generate(text, f"Case=Gen|{PLACE}") == []
    assert uk.inflect(text, f"Case=Gen|{PLACE}") == []


@pytest.mark.parametrize(("line", "is_guessed"), [("", False), ("keep [Kind=Rare]", True)])
def test_a_kept_class_is_an_analogy_though_outnumbered(write_grammar, line, is_guessed):
    grammar = f"""
    alphabet abcdefghijklmnopqrstuvwxyz
    feature pos = NOUN
    feature Kind = Rare
    feature Number = Sing | Plur
    type nominal = NOUN by Number
    paradigms from "words.tsv"
    analogy for NOUN
        {line}
    """
    rows = []
    for stem in [first + second + "b" for first in "cdfghjklmnpq" for second in "acdefghijklm"]:
        rows += [f"{stem}  {stem}  pos=NOUN Number=Sing", f"{stem}  {stem}s  pos=NOUN Number=Plur"]
    for stem in ["rob", "rub"]:
        rows.append(f"{stem}  {stem}  pos=NOUN Kind=Rare Number=Sing")
        rows.append(f"{stem}  {stem}i  pos=NOUN Kind=Rare Number=Plur")
    folder = write_grammar(grammar, words=table("lemma  form  features", *rows))
    forms = slovoform.load(folder).generate("zyb", "Kind=Rare|Number=Plur")
    assert texts(forms) == (["zybi"] if is_guessed else [])


@pytest.mark.parametrize("word", ["Тільки", "Полтави", "Затвердити"])
def test_a_listed_word_is_not_taken_for_a_plural_place(uk, word):
    forms = uk.generate(word, "Case=Gen")
    assert not forms or forms[0].features.get("NameType") != "Geo" or forms[0].text == word
