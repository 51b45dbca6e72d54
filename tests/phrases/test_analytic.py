import pytest

import slovoform
from support import TOY, texts


@pytest.mark.parametrize(
    ("language", "lemma", "features", "phrase"),
    [
        ("uk", "писати", "Tense=Fut|Person=1|Number=Sing", "буду писати"),
        ("uk", "сміятися", "Tense=Fut|Person=2|Number=Plur", "будете сміятися"),
        ("uk", "зюзюкати", "Tense=Fut|Person=3|Number=Plur", "будуть зюзюкати"),
        ("uk", "писати", "Mood=Cnd|Gender=Fem", "писала б"),
        ("uk", "написати", "Mood=Cnd|Gender=Masc", "написав би"),
        ("ru", "читать", "Tense=Fut|Person=3|Number=Sing", "будет читать"),
        ("ru", "смеяться", "Tense=Fut|Person=1|Number=Plur|Voice=Mid", "будем смеяться"),
        ("ru", "быть", "Mood=Cnd|Number=Plur", "были бы"),
    ],
)
def test_both_directions(request, language, lemma, features, phrase):
    morphology = request.getfixturevalue(language)
    assert morphology.generate(lemma, f"{features}|Analyt=Yes")[0].text == phrase
    assert phrase in texts(morphology.generate(lemma, features))
    assert phrase in texts(morphology.paradigm(lemma))
    assert morphology.analyze(phrase, features)[0].lemma == lemma


def test_a_simple_form_comes_first(uk):
    forms = texts(uk.generate("писати", "Tense=Fut|Person=1|Number=Sing"))
    assert forms[:2] == ["писатиму", "буду писати"]


def test_only_fitting_words_have_a_scheme(uk):
    assert uk.generate("написати", "Tense=Fut|Analyt=Yes") == []
    assert uk.generate("бути", "Tense=Fut|Analyt=Yes") == []
    assert uk.analyze("буду написати", "Tense=Fut") == []
    assert "писав б" not in texts(uk.paradigm("писати"))


def test_other_orders_spaces_and_capitals(uk):
    assert uk.lemmatize_many(["писати буду", "Буду  писати", "б писала"]) == ["писати"] * 3
    assert uk.generate("Писати", "Analyt=Yes|Person=1|Number=Sing")[0].text == "Буду писати"
    assert uk.inflect("буду писати", "Number=Plur")[0].text == "будемо писати"


def test_commands_take_an_argument_whole(cli, uk):
    assert cli("analyze", "буду писати").stdout.split("\t")[:3] == ["буду писати"] * 2 + ["писати"]
    assert cli("analyze", "--lines", stdin="писала б\n").stdout.split("\t")[2] == "писати"


def test_a_scheme_needs_one_main_word(write_grammar):
    with pytest.raises(slovoform.GrammarError, match="one main word"):
        slovoform.load(write_grammar(TOY + "analytic many gives []\n    lots + of"))
