"""New nouns take their animacy and endings from those they resemble. It is all model-labelled."""

import pytest

from slovoform.compiler.guessers.by_analogy import analogies
from slovoform.compiler.lexicon.stem_classes import StemClasses
from slovoform.features import Features
from slovoform.grammar.paradigms import Analogy
from slovoform.lexicon.paradigms import Form, Lexicon

ACCUSATIVE_PLURAL = "Case=Acc|Number=Plur"


def lexicon_of(lemmas_by_ending):
    """Make a class of nouns for each ending of the plural."""
    lexicon = Lexicon()
    for ending, lemmas in lemmas_by_ending.items():
        for lemma in lemmas.split():
            singular = Form(lemma, "pos=NOUN|Number=Sing")
            lexicon.add(lemma, [singular, Form(lemma + ending, "pos=NOUN|Number=Plur")])
    return lexicon


def test_compounds_of_one_root_count_for_less_than_different_roots():
    compounds = "polymer copolymer biopolymer prepolymer geopolymer"
    lexicon = lexicon_of({"a": compounds, "s": "farmer gamer drummer"})
    found = analogies(lexicon, Analogy(["NOUN"]))
    weights = {item.number: item.weight for item in found if item.end == "mer"}
    assert weights[1] < weights[0]


def test_words_with_missing_cells_speak_for_the_class_that_completes_them():
    lexicon = lexicon_of({"a": "club snob verb", "s": "crab bomb"})
    for lemma in ["garb", "bulb"]:
        lexicon.add(lemma, [Form(lemma, "pos=NOUN|Number=Sing")])

    def weights(completed):
        every_cell = [Features({"pos": "NOUN"})]
        found = analogies(lexicon, Analogy(["NOUN"], completed=completed), every_cell)
        return {item.number: item.weight for item in found if item.end == "b"}

    alone = weights([])
    pooled = weights([Features({"pos": "NOUN"})])
    assert pooled[0] < alone[0]
    assert pooled[1] < alone[1]
    assert pooled[2] == alone[2]


def test_a_long_end_speaks_for_the_twins_that_its_last_letters_allow():
    lexicon = lexicon_of({"a": "bank sandbank song birdsong", "s": "link trunk"})

    def classes_at(end, variant_cells):
        found = analogies(lexicon, Analogy(["NOUN"]), variant_cells)
        return {item.number for item in found if item.end == end}

    plural = [Features({"Number": "Plur"})]
    assert classes_at("bank", []) == {0}
    assert classes_at("bank", plural) == {0, 1}
    assert classes_at("song", plural) == {0}


def test_a_class_is_fitted_to_the_last_letter_of_a_stem():
    lexicon = lexicon_of({"s": "cat hat rat", "es": "box fox tax quiz"})
    with_s, with_es = lexicon.classes
    nearest = StemClasses(lexicon).nearest
    assert nearest(with_s, "x") == with_es
    assert nearest(with_s, "t") == with_s
    assert nearest(with_s, "z") == with_s  # One word may be an exception.
    assert nearest(with_s, "q") == with_s


@pytest.mark.parametrize(
    "lemma", ["аб'юзер", "скамер", "чмобік", "дропер", "ресерчер", "квадробер", "овнер"]
)
def test_a_new_ukrainian_person_is_animate(uk, lemma):
    assert uk.generate(lemma, ACCUSATIVE_PLURAL)[0].text == lemma + "ів"


@pytest.mark.parametrize("lemma", ["ейчар", "ухилянт", "інфлюенсер", "стартапер"])
def test_a_slang_word_has_its_usual_accusative_first(uk, lemma):
    assert uk.generate(lemma, ACCUSATIVE_PLURAL)[0].text == lemma + "ів"


@pytest.mark.parametrize("lemma", ["павербанк", "дашборд", "воркшоп"])
def test_a_new_ukrainian_thing_is_inanimate(uk, lemma):
    assert uk.generate(lemma, ACCUSATIVE_PLURAL)[0].text == lemma + "и"


@pytest.mark.parametrize("lemma", ["тиктокер", "газлайтер", "квадробер", "вейпер"])
def test_a_new_russian_person_is_animate(ru, lemma):
    assert ru.generate(lemma, ACCUSATIVE_PLURAL)[0].text == lemma + "ов"


@pytest.mark.parametrize("lemma", ["булінг", "вайб", "хайп", "кринж", "газлайтинг", "рофл"])
def test_a_new_notion_has_its_genitive_in_u(uk, lemma):
    assert uk.generate(lemma, "Case=Gen")[0].text == lemma + "у"


@pytest.mark.parametrize("lemma", ["шахед", "старлінк", "айкос", "вайб", "хаймарс", "павербанк"])
def test_where_letters_cannot_tell_both_genitives_are_near(uk, lemma):
    forms = uk.generate(lemma, "Case=Gen|Number=Sing")
    near = {form.text for form in forms if form.weight < forms[0].weight + 1}
    assert near == {lemma + "а", lemma + "у"}


@pytest.mark.parametrize("lemma", ["краш", "пуш"])
def test_a_bare_stem_takes_the_endings_of_its_last_letter(uk, lemma):
    assert uk.generate(lemma, "Case=Ins")[0].text == lemma + "ем"


def test_a_new_noun_is_not_taken_for_a_derivative_with_no_paradigm(ru):
    assert ru.generate("эйчар", "Case=Ins")[0].text == "эйчаром"


@pytest.mark.parametrize(
    "lemma", ["старлінк", "павербанк", "мобік", "чмобік", "мавік", "діплінк", "соларпанк"]
)
def test_a_genitive_in_ka_goes_to_its_masculine_lemma(uk, lemma):
    assert uk.lemmatize(lemma + "а") == lemma


@pytest.mark.parametrize("lemma", ["скамерка", "вейперка", "токеноміка", "веганка", "бучанка"])
def test_a_new_feminine_in_ka_is_its_own_lemma(uk, lemma):
    assert uk.lemmatize(lemma) == lemma


@pytest.mark.parametrize("lemma", ["старлінк", "чмобік", "мобік", "мавік"])
def test_a_new_device_or_person_has_its_genitive_in_a(uk, lemma):
    assert uk.generate(lemma, "Case=Gen")[0].text == lemma + "а"


@pytest.mark.parametrize("name", ["Линдсэй", "Метревели", "Шакья"])
def test_an_unknown_russian_name_is_taken_for_a_nominative(ru, name):
    assert ru.lemmatize(name) == name


@pytest.mark.parametrize(
    ("lemma", "accusative"),
    [("метр", "метр"), ("дух", "дух"), ("фактор", "фактор"), ("редактор", "редактора")],
)
def test_the_corpus_tells_a_being_from_a_thing(uk, lemma, accusative):
    assert uk.generate(lemma, "Case=Acc|Number=Sing")[0].text == accusative


@pytest.mark.parametrize("lemma", ["бензин", "абонемент", "алгоритм", "мільйон"])
def test_a_common_form_in_u_does_not_become_the_locative(uk, lemma):
    assert uk.generate(lemma, "Case=Loc|Number=Sing")[0].text == lemma + "і"


def test_nearly_tied_spellings_keep_the_order_of_the_dictionary(uk):
    first, second = uk.generate("лікар", "Case=Dat|Number=Sing")
    assert (first.text, second.text) == ("лікареві", "лікарю")
    assert first.weight < second.weight
