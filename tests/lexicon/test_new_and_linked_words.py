"""New words, and words that the dictionaries list in pieces. The values are model-labelled."""

import pytest

import slovoform
from support import table


def pairs(grammar, text):
    """Turn "a:b c:d" into the parameters (grammar, a, b) and (grammar, c, d)."""
    return [(grammar, *pair.split(":")) for pair in text.split()]


@pytest.fixture
def morphology(request, grammar):
    """The loaded grammar that the test's parameter names."""
    return request.getfixturevalue(grammar)


def first(morphology, lemma, features):
    """Generate the best form with these features."""
    return morphology.generate(lemma, features)[0]


@pytest.mark.parametrize(
    ("grammar", "verb", "form"),
    pairs("uk", "флексити:флекшу конектити:конекчу бустити:бущу аб'юзити:аб'южу нерфити:нерфлю")
    + pairs("ru", "коммитить:коммичу зафрендить:зафренжу флексить:флекшу абьюзить:абьюжу"),
)
def test_a_new_verb_alternates_its_consonant(morphology, verb, form):
    assert first(morphology, verb, "Person=1|Number=Sing").text == form


@pytest.mark.parametrize(
    ("grammar", "verb", "form"),
    pairs("uk", "чатити:чачу хостити:хощу зумити:зумлю парсити:паршу рейдити:рейджу")
    + pairs("ru", "донатить:доначу репостить:репощу релизить:релижу кодить:кожу"),
)
def test_a_new_verb_from_a_known_noun_alternates_its_consonant(morphology, verb, form):
    assert first(morphology, verb, "Person=1|Number=Sing").text == form


@pytest.mark.parametrize(
    ("grammar", "word", "lemma"),
    pairs("uk", "старлінки:старлінк фреймворків:фреймворк хаймарси:хаймарс скуфізації:скуфізація")
    + pairs("ru", "пауэрбанки:пауэрбанк фреймворками:фреймворк скиллы:скилл сторисы:сторис"),
)
def test_a_new_noun_gets_its_lemma(morphology, word, lemma):
    assert morphology.lemmatize(word) == lemma


@pytest.mark.parametrize(
    ("grammar", "word", "lemma"), pairs("uk", "фідбеки:фідбек лонгрідами:лонгрід тіктоки:тікток")
)
def test_a_plural_that_is_not_listed_is_only_guessed(morphology, word, lemma):
    best = morphology.analyze(word)[0]
    assert (best.lemma, best.source) == (lemma, "guess")
    assert not morphology.generate(lemma, "Number=Plur")


@pytest.mark.parametrize(
    ("grammar", "word", "form"),
    pairs("uk", "хороший:кращий маленький:менший ранній:раніший низький:нижчий теплий:тепліший")
    + pairs("uk", "довго:довше дуже:дужче мужньо:мужніше рішуче:рішучіше")
    + pairs("ru", "высокий:выше высоко:выше много:больше рано:раньше часто:чаще редко:реже"),
)
def test_a_comparative_keeps_the_part_of_speech(morphology, word, form):
    best = first(morphology, word, "Degree=Cmp")
    assert (best.text, best.pos) == (form, "ADJ" if word.endswith("й") else "ADV")


@pytest.mark.parametrize(
    ("word", "base"),
    [
        ("невыполненных", "выполнить"),
        ("нерешенный", "решить"),
        ("некурящая", "курить"),
        ("немытый", "мыть"),
        ("необходимый", None),
    ],
)
def test_a_negated_participle_has_its_verb_as_base(ru, word, base):
    assert ru.analyze(word)[0].base == base


@pytest.mark.parametrize(
    ("grammar", "lemma", "form"),
    pairs("uk", "вихідець:вихідця протопоп:протопопа поклон:поклону Великодень:Великодня")
    + pairs("uk", "Дебальцево:Дебальцевого ярмарка:ярмарки"),
)
def test_a_lone_nominative_gets_the_other_cases(morphology, lemma, form):
    assert first(morphology, lemma, "Case=Gen|Number=Sing").text == form


@pytest.mark.parametrize(
    ("grammar", "word", "lemma"),
    pairs("uk", "кочучи:котити народу:народ Києва:Київ")
    + pairs("ru", "денег:деньги катакомбах:катакомбы гастролями:гастроли"),
)
def test_a_form_goes_to_the_usual_lemma(morphology, word, lemma):
    assert morphology.lemmatize(word) == lemma


def test_a_capital_does_not_make_a_mass_noun_a_name(uk):
    common = ["Тиша", "Перловка", "Гіпотензія", "Попіл"]
    names = ["Умань", "Говерла", "Непал"]
    assert {uk.analyze(word)[0].pos for word in common} == {"NOUN"}
    assert {uk.analyze(word)[0].pos for word in names} == {"PROPN"}


@pytest.mark.parametrize(
    ("line", "lemma"),
    [
        ("", "zoba"),
        ("favour [Gender=Masc] weight 1", "zob"),
        ("doubt [Gender=Fem] weight 1", "zob"),
        ('favour [Gender=Masc] in "k ob" weight 1', "zob"),
        ('favour [Gender=Masc] in "k" weight 1', "zoba"),
        ("favour forms [Gender=Masc] weight 1", "zob"),
        ('doubt forms [Gender=Fem Number=Plur] in "bi" weight 1', "zob"),
        ("doubt forms [Gender=Fem Number=Sing] weight 1", "zoba"),
        ('favour forms [Gender=Masc] in "ob" weight 1', "zoba"),
    ],
)
def test_a_bias_tips_a_guess(write_grammar, line, lemma):
    grammar = f"""
    alphabet abcdefghijklmnopqrstuvwxyz
    feature pos = NOUN
    feature Gender = Masc | Fem
    feature Number = Sing | Plur
    type nominal = NOUN by Number
    paradigms from "words.tsv"
    analogy for NOUN
        {line}
    """
    rows = []
    for word in ["rob", "lob", "soba", "toba", "doba"]:
        gender = "Fem" if word.endswith("a") else "Masc"
        plural = word.removesuffix("a") + "i"
        rows.append(f"{word}  {word}  pos=NOUN Gender={gender} Number=Sing")
        rows.append(f"{word}  {plural}  pos=NOUN Gender={gender} Number=Plur")
    folder = write_grammar(grammar, words=table("lemma  form  features", *rows))
    assert slovoform.load(folder).lemmatize("zobi") == lemma
