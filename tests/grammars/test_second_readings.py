import pytest


def genders(morphology, word):
    return {r.features.get("Gender") for r in morphology.analyze(word) if r.pos != "VERB"}


@pytest.mark.parametrize(
    ("word", "gender"),
    [
        *[(word, "Masc") for word in ("джинсами", "дебатах", "никого")],
        *[(word, "Fem") for word in ("ножницами", "каникулах", "Афинах")],
        *[(word, "Neut") for word in ("чернилами", "перилах", "чаевых")],
    ],
)
def test_russian_words_with_no_contrast_of_gender_have_one(ru, word, gender):
    assert gender in genders(ru, word)
    assert len(genders(ru, word) - {None}) == 1


def test_two_has_every_gender_in_its_oblique_cases(uk, ru):
    assert genders(ru, "двумя") == {"Masc", "Fem", "Neut"}
    assert genders(uk, "двом") >= {"Masc", "Fem", "Neut"}
    assert genders(ru, "две") == genders(uk, "дві") == {"Fem"}


@pytest.mark.parametrize(
    ("language", "word", "first", "later"),
    [
        ("ru", "км", "км NOUN", "километр NOUN"),
        ("ru", "ул.", "ул NOUN", "улица NOUN"),
        ("ru", "одного", "один NUM", "один DET"),
        ("ru", "другом", "другой ADJ", "друг PRON"),
        ("ru", "дежурному", "дежурный ADJ", "дежурный NOUN"),
        ("ru", "освежающего", "освежать VERB", "освежающий ADJ"),
        ("uk", "ні", "ні PART", "ні CCONJ"),
        ("uk", "найголовнішого", "найголовніший ADJ", "найголовніше NOUN"),
    ],
)
def test_second_uses_stay_behind_the_usual_reading(request, language, word, first, later):
    found = [f"{r.lemma} {r.pos}" for r in request.getfixturevalue(language).analyze(word)]
    assert found[0] == first
    assert later in found


def test_abbreviations_do_not_displace_full_words(ru):
    assert ru.generate("километр", "Case=Gen|Number=Plur")[0].text == "километров"
    assert ru.generate("год", "Case=Dat|Number=Sing")[0].text == "году"


def test_lemmas_that_the_dictionary_has_otherwise(uk, ru):
    assert list(map(ru.lemmatize, ["должна", "Михайловичем"])) == ["должен", "Михайлович"]
    assert "найменше" in {reading.lemma for reading in uk.analyze("найменш")}


def test_a_compound_may_have_the_gender_of_its_first_part(uk):
    assert "Fem" in genders(uk, "бібліотеки-музею")
    assert "Masc" not in genders(uk, "інтернет-крамниці")


@pytest.mark.parametrize(("word", "lemma"), [("выборах", "выборы"), ("выборов", "выборы")])
def test_a_plural_word_is_told_from_the_plural_of_another(ru, word, lemma):
    assert ru.lemmatize(word) == lemma


def test_an_abbreviation_stays_one_when_it_is_inflected(ru):
    assert [ru.inflect(word, "Case=Dat")[0].text for word in ("кг", "др")] == ["кг", "др"]
