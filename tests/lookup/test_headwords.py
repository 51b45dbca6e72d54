"""Generation keeps what was not asked to change. The expected values are model-labelled."""

import pytest

import slovoform
from support import NOUN_ROWS, NOUNS, table, texts

FIRST_FORMS = {
    ("uk", "Case=Gen"): "новий:нового сирота:сироти Зеленський:Зеленського Мельник:Мельника "
    "Тимошенко:Тимошенка Ковальська:Ковальської Бздовська:Бздовської діти:дітей вуха:вух дві:двох "
    "ця:цієї моя:моєї одна:однієї вчена:вченої плечі:плечей гроші:грошей Діти:Дітей",
    ("uk", "Case=Ins"): "руки:руками друзі:друзями імена:іменами прочитана:прочитаною цей:цим",
    ("uk", "Case=Acc"): "Шевченко:Шевченка Петренко:Петренка Іванова:Іванову сало:сало",
    ("uk", "Case=Gen|Gender=Fem"): "Тимошенко:Тимошенко новий:нової",
    ("uk", "Number=Plur"): "кіт:коти новий:нові нова:нові",
    ("uk", "Number=Sing"): "люди:людина",
    ("ru", "Case=Gen"): "дети:детей обе:обеих оба:обоих эта:этой вся:всей уши:ушей цветы:цветов "
    "сыновья:сыновей прочитанная:прочитанной она:её они:их чай:чая сахар:сахара",
    (
        "ru",
        "Case=Dat",
    ): "Трубецкой:Трубецкому Толстая:Толстой Ивановы:Ивановым он:ему она:ей они:им",
    ("ru", "Case=Ins"): "Донской:Донским новая:новой он:им она:ей",
    ("ru", "Case=Loc"): "сад:саде мост:мосте рот:рте Крым:Крыме аэропорт:аэропорте он:нём",
    ("ru", "Case=Par"): "чай:чаю",
    ("ru", "Variant=Prepositional"): "сад:саду снег:снегу угол:углу",
    ("ru", "Gender=Fem"): "красивый:красивая Иванов:Иванова",
}
CASES = [(*key, *pair.split(":")) for key, pairs in FIRST_FORMS.items() for pair in pairs.split()]


@pytest.mark.parametrize(("language", "features", "lemma", "expected"), CASES)
def test_the_first_form(language, features, lemma, expected, request):
    forms = request.getfixturevalue(language).generate(lemma, features)
    assert forms[0].text == expected
    assert [form.weight for form in forms] == sorted(form.weight for form in forms)


def test_the_other_forms_still_follow(uk):
    assert texts(uk.generate("кіт", "Case=Gen", pos="NOUN"))[:2] == ["кота", "котів"]


def test_a_plural_is_found_and_not_guessed(uk):
    forms = uk.generate("очі", "Case=Gen")
    assert {(form.lemma, form.source) for form in forms} == {("око", "lexicon")}
    assert uk.generate("очі", "Case=Gen", guess=False) == forms
    assert "guess" in {form.source for form in uk.generate("очі", "Case=Gen", guess="always")}


def test_a_noun_with_no_singular_borrows_none(ru):
    assert ru.generate("часы", "Number=Sing") == []


def test_an_oblique_form_is_no_headword(uk):
    assert uk.generate("котами", "Case=Gen", guess=False) == []


def test_inflect_keeps_the_prepositional_form(ru):
    assert set(texts(ru.inflect("него", "Case=Dat"))) == {"нему"}
    assert ru.inflect("его", "Case=Dat")[0].text == "ему"


def test_a_phrase_has_both_locatives(ru):
    forms = ru.generate("густой лес", "Case=Loc|Number=Sing")
    assert texts(forms) == ["густом лесе", "густом лесу"]


def test_any_grammar_may_declare_its_headword(write_grammar):
    def genitives(statement):
        folder = write_grammar(NOUNS + statement, words=table(*NOUN_ROWS))
        return texts(slovoform.load(folder).generate("cats", "Case=Gen", guess=False))

    assert genitives("") == []
    assert genitives("headword [Case=Nom] usually [Number=Sing]\n") == ["cats", "catz"]
    assert genitives("headword [Case=Nom]\n") == ["cats", "catz"]
    with pytest.raises(slovoform.GrammarError, match="Numbr"):
        genitives("headword [Case=Nom] usually [Numbr=Sing]\n")
