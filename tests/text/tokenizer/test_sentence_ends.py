"""Where sentences end. In the examples, ¶ stands between two of them."""

import pytest

import slovoform
from support import NOUN_ROWS, NOUNS, TOY, table

UK = [
    "Він живе на вул. Шевченка, біля школи ім. Лесі Українки.",
    "Доповідав проф. Білий (див. Додаток 2).",
    "Проф. Коваль мешкає в м. Суми.",
    "Гаага (нід. Den Haag, рос. Гаага) лежить над морем.",
    "«Ти прийдеш?» — спитав він. ¶ — Так! — відповіла вона.",
    "Це коштує 5 млн грн. ¶ Потім ціна зросте.",
    "Глибина сягає 5 м. ¶ Вода тут холодна.",
    "Проведіть пряму до точки А. ¶ Знайдіть кут.",
    "Дано точки А і В. ¶ Відрізок короткий.",
    "Площа 40 кв. м. ¶ Ремонт новий.",
    "У 1990 р. м. Суми зросло.",
    "Бракує вітаміну С. ¶ Лікар радить цитрини.",
    "Це написав О. Гончар, а не В. В. Мороз.",
    "У 1991 р. Верховна Рада ухвалила акт.",
    "Він помер 1861 р. ¶ Шевченка поховали в Каневі.",
    "Були яблука, груші і т. д. ¶ Усе з'їли.",
    "Це видно на рис. 5 і в табл. 2. ¶ Вони варили рис. ¶ Потім їли.",
    "1. Перший пункт. ¶ 2. Другий пункт.",
    "Він прийшов (нарешті! Ми чекали) увечері.",
    "Ми читали «Що робити?» Франка.",
]
RU = [
    "Он жил в г. Москве на ул. Ленина, д. 5.",
    "Прямая выходит из точки А. ¶ Найдите угол.",
    "Это было в 1990 г. ¶ Потом всё изменилось.",
    "Завод им. Кирова дали им. ¶ Можно начинать.",
    "«Кто там?» — спросил А. С. Пушкин.",
    "Гаага (нидерл. Den Haag) стоит 5 тыс. руб. ¶ Дорого!",
]


def marked(morphology, text):
    """Split a text without its ¶ signs, and put one at each end that was found."""
    sentences = slovoform.annotate(morphology, text.replace("¶ ", ""))
    return " ¶ ".join(sentence.comments[0].removeprefix("# text = ") for sentence in sentences)


@pytest.mark.parametrize("text", UK)
def test_ukrainian(uk, text):
    assert marked(uk, text) == text


@pytest.mark.parametrize("text", RU)
def test_russian(ru, text):
    assert marked(ru, text) == text


def test_the_lists_come_from_the_grammar(write_grammar):
    assert marked(slovoform.load(write_grammar(TOY)), "Ask dr. Fox.") == "Ask dr. ¶ Fox."
    folder = write_grammar(TOY)
    (folder / "sentence-ends.tsv").write_text("Role;Words\r\nleads;dr.\r\n", encoding="utf-16")
    assert marked(slovoform.load(folder), "Ask dr. Fox.") == "Ask dr. Fox."


@pytest.mark.parametrize(
    ("format_line", "roman", "expected"),
    [
        ("format 3", "", "See fig. ¶ Х here."),
        ("format 3", "roman\tХ", "See fig. Х here."),
        ("format 2", "", "See fig. Х here."),
    ],
)
def test_letters_that_pass_for_roman_digits(tmp_path, format_line, roman, expected):
    companion = 'companion sentence-ends from "sentence-ends.tsv"' if "3" in format_line else ""
    (tmp_path / "grammar.slovo").write_text(f"{format_line}\n{TOY}\n{companion}\n", "utf-8")
    (tmp_path / "sentence-ends.tsv").write_text(f"role\twords\nnumber\tfig\n{roman}\n", "utf-8")
    assert marked(slovoform.load(tmp_path), expected) == expected


@pytest.mark.parametrize("text", ["Ask about A. Cat now.", "Ask about Ж. ¶ Cat now."])
def test_a_letter_of_the_alphabet_is_an_initial_in_any_script(write_grammar, text):
    ends = table("role  words", "leads  dr")
    folder = write_grammar(NOUNS, words=table(*NOUN_ROWS), **{"sentence-ends": ends})
    assert marked(slovoform.load(folder), text) == text


def test_a_mistake_in_the_lists_stops_the_compile(write_grammar):
    folder = write_grammar(TOY, **{"sentence-ends": table("role  words", "lead  dr")})
    with pytest.raises(slovoform.GrammarError, match=r"ends.tsv:2: .*Did you mean leads"):
        slovoform.load(folder)


@pytest.mark.parametrize("text", ["Мати прийде будь-коли", "він купив диван-ліжко"])
def test_a_text_that_ends_in_a_hyphenated_word_is_not_one_word(uk, text):
    assert uk.lemmatize(text) == text
    assert {reading.pos for reading in uk.analyze(text)} == {"X"}
