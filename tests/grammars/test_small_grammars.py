"""ru-adjectives, ru-verb-suffixes and tr-nouns."""

import functools
import random

import pytest

import slovoform
from oracles import ru_adjectives, ru_verbs
from support import texts

load = functools.cache(slovoform.load)


@pytest.mark.parametrize("name", ["ru-adjectives", "ru-verb-suffixes", "tr-nouns"])
def test_own_examples(cli, name):
    result = cli("test", name)
    assert result.exit_code == 0, result.stdout


def test_adjectives_of_the_dictionary():
    sample = random.Random(0).sample(list(ru_adjectives.adjectives()), 500)
    assert [
        lemma
        for lemma, forms in sample
        if ru_adjectives.missed(load("ru-adjectives"), lemma, forms)
    ] == []


def test_explain_names_both_classes_of_an_adjective():
    traits = slovoform.explain(load("ru-adjectives"), "свежего")[0].traits
    assert (traits["stem_class"], traits["ending_class"]) == ("4", "5")


@pytest.mark.parametrize(("wrong", "name"), [("новий", "20"), ("редкый", "22"), ("свежого", "23")])
def test_a_wrong_adjective_is_blocked_by_its_stems_equation(wrong, name):
    assert load("ru-adjectives").analyze(wrong, guess=False) == []
    assert [s.name for s in slovoform.explain(load("ru-adjectives"), wrong)[0].blocked_by] == [name]


def test_real_verbs_in_both_directions(ru):
    grammar, verbs = load("ru-verb-suffixes"), list(ru_verbs.verbs())
    assert len({verb.infinitive for verb in verbs}) >= 100
    for infinitive, stem, suffix, features in verbs:
        plurals = ru.generate(infinitive, "Person=3|Number=Plur|VerbForm=Fin", guess=False)
        vowels = {form.text[-2] for form in plurals if form.source == "lexicon"}
        assert vowels & set("ую" if features["Conjugation"] == "1" else "ая"), infinitive
        assert infinitive in texts(grammar.generate(stem, features | {"Suffix": suffix}))
        assert stem in [reading.lemma for reading in grammar.analyze(infinitive, features)]


def test_partial_features_give_all_solutions():
    forms = load("ru-verb-suffixes").generate("б", "Infinitive=ть|Conjugation=1|Stressed=Yes")
    assert {"быть", "бить"} <= set(texts(forms[:2])) < set(texts(forms))


def test_five_features_are_needed_but_not_enough():
    assert all(map(ru_verbs.parted_only_by, ru_verbs.FEATURES))
    clash = ru_verbs.clashes(ru_verbs.FEATURES)["ть", "2", "Yes", "Yes", "р"]
    assert clash == {"е": ["смотреть", "гореть"], "и": ["курить", "варить"]}


@pytest.mark.parametrize(
    ("lemma", "features", "form"),
    [
        ("Türk kahvesi", "Case=Dat", "Türk kahvesine"),
        ("Türk kahvesi", "Number=Plur|Case=Nom", "Türk kahveleri"),
        ("ay ışığı", "Person[psor]=1|Number[psor]=Sing|Case=Nom", "ay ışığım"),
        ("Abu Dabili", "Case=Dat", "Abu Dabiliye"),
        ("çalar saat", "Case=Abl", "çalar saatten"),
        ("gri kedi", "Case=Dat", "gri kediye"),
        ("IŞIK", "Case=Acc", "IŞIĞI"),
        ("İNCİ", "Case=Gen", "İNCİNİN"),
        ("vakit", "Case=Acc", "vakti"),
        ("zımbırtık", "Case=Dat", "zımbırtığa"),
        ("öğretmen", "Tense=Pres|Person[subj]=1|Number[subj]=Plur|Case=Nom", "öğretmeniz"),
        ("baba", "Evident=Nfh|Person[subj]=2|Number[subj]=Sing|Case=Nom", "babaymışsın"),
    ],
)
def test_turkish_in_both_directions(lemma, features, form):
    tr = load("tr-nouns")
    assert tr.generate(lemma, features)[0].text == form
    assert tr.fold(lemma) in [tr.fold(reading.lemma) for reading in tr.analyze(form, features)]


def test_the_likeliest_turkish_stem():
    assert load("tr-nouns").lemmatize_many(["evlerimizden", "kitabı"]) == ["ev", "kitap"]


def test_only_a_compound_has_an_owner_less_possessive():
    nominatives = load("tr-nouns").generate("ev", "Case=Nom|Number=Sing")
    assert [form.text for form in nominatives if len(form.features) == 2] == ["ev"]


def test_a_equivalence(cli):
    result = cli("classes", "-g", "tr-nouns", "kitap", "at", "saat", "renk", "masa")
    classes = [line.split("\t")[-1] for line in result.stdout.splitlines()[1:]]
    assert classes == ["kitap, at", "saat, renk", "masa"]
