"""What was not asked for never comes before the plain form. The answers are model-labelled."""

import pytest

from support import texts

PASSIVE = "Voice=Pass|Gender=Masc|Case=Nom"


@pytest.mark.parametrize("call", ["generate", "inflect"])
@pytest.mark.parametrize(
    ("grammar", "word", "features", "expected"),
    [
        ("uk", "бачити", PASSIVE, "бачений"),
        ("uk", "бачити", "Voice=Pass", "бачений"),
        ("uk", "забанити", PASSIVE, "забанений"),  # The plain form is slang, and so is marked.
        ("uk", "нарізати", PASSIVE, "нарізаний"),  # It is listed in one of the verb's two aspects.
        ("uk", "абсолютувати", PASSIVE, "абсолютований"),
        ("uk", "явити", PASSIVE, "явлений"),  # The dictionary has these two in the wrong voice.
        ("uk", "обгоріти", "Voice=Act|Gender=Masc|Case=Nom", "обгорілий"),
        ("uk", "читати", "Tense=Past", "читав"),
        ("uk", "адаптувати", "Gender=Fem", "адаптувала"),
        ("uk", "сказати", "Person=2|Number=Sing", "скажеш"),
        ("ru", "постоять", "Person=2|Number=Sing", "постоишь"),
        ("ru", "прирасти", "Tense=Past", "прирос"),
    ],
)
def test_the_plain_form_is_first(request, call, grammar, word, features, expected):
    morphology = request.getfixturevalue(grammar)
    assert getattr(morphology, call)(word, features)[0].text == expected


@pytest.mark.parametrize("verb", ["бачити", "забанити", "залайкати", "заскамити"])
def test_every_negated_form_follows_every_plain_one(uk, verb):
    forms = uk.generate(verb, "VerbForm=Part")
    negated = ["Polarity" in form.features for form in forms]
    weights = [form.weight for form in forms]
    assert any(negated)
    assert negated == sorted(negated)
    assert weights == sorted(weights)


@pytest.mark.parametrize("verb", ["бачити", "забанити"])
def test_a_paradigm_starts_with_a_plain_form(uk, verb):
    assert "Polarity" not in uk.paradigm(verb, pos="ADJ")[0].features


def test_a_negation_is_given_when_it_is_asked_for_or_typed(uk):
    assert uk.generate("бачити", PASSIVE + "|Polarity=Neg")[0].text == "небачений"
    assert uk.generate("небачений", "Case=Gen")[0].text == "небаченого"
    assert texts(uk.inflect("небаченій", "Case=Nom")) == texts(uk.inflect("небачена", "Case=Nom"))
    assert uk.inflect("небаченій", "Case=Nom")[0].text == "небачена"


def test_a_negation_alone_is_no_answer(ru):
    assert "неоправданнее" not in texts(ru.generate("оправданный", "Degree=Cmp"))
