"""Every way of asking about a word gives the same readings, with stress and own words or not."""

import functools
import os
import shutil
import tempfile
import unicodedata
from pathlib import Path
from unittest import mock

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import slovoform
from support import ROOT, table

STRESS = ROOT / "tests/formats/c6fcf6c/tiny.stress"
"""It has the stress of рука, брат and брати, among a few others."""
OWN_WORDS = table("lemma  like", "донат  завод", "брат  солдат", "ЖЕК  блок")
OWN_STRESS = table("lemma  like  stress", "донат  завод  2", "замок  замок  за́мок")
MARKED = ["брати́", "бра́ти", "руки́", "ру́ки", "Руки́", "РУКИ́", "рукú", "за́мку", "замку́", "дона́ти"]
WORDS = [
    *MARKED,
    *("брати", "руки", "мати", "Києві", "котами", "донатами", "зюзюрками", "здоро́в’я"),
    *("ЗСУ", "ЖЕКом", "МЗС-ом", "ХІХ", "XIX", "5-го", "2024", "iPhone", "кoт", "?!", "", " "),
    *("школи-інтернату", "будь-який", "буду писати", "двадцяти п'яти", "вул.", "ру\u00adки"),
]
HINTS = [
    {},
    {"pos": "NOUN"},
    {"pos": "VERB"},
    {"features": "Number=Plur"},
    {"guess": False},
    {"guess": "always"},
]


@functools.cache
def loaded(archive, is_imported, own_words, engine):
    """`uk` with a little stress imported or none, and with a table of own words or none."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "stress").mkdir()
        if is_imported:
            shutil.copy(STRESS, folder / "stress/uk.stress")
        (folder / "own.tsv").write_text(own_words, encoding="utf-8")
        lexicon = [folder / "own.tsv"] if own_words else []
        pure = "1" if engine == "Python" else ""
        with mock.patch.dict(os.environ, SLOVOFORM_CACHE=name, SLOVOFORM_PURE_PYTHON=pure):
            morphology = slovoform.load(archive, lexicon=lexicon)
            morphology.analyze("руки́")  # The stress is read now, while its file is there.
    return morphology


@st.composite
def typed_words(draw):
    """A word, perhaps in other capitals, with a stress mark anywhere, or decomposed."""
    word = draw(st.sampled_from(WORDS) | st.text("абвикрутіЗСУ-'5", max_size=6))
    if draw(st.booleans()):
        place = draw(st.integers(0, len(word)))
        word = f"{word[:place]}\u0301{word[place:]}"
    decomposed = functools.partial(unicodedata.normalize, "NFD")
    return draw(st.sampled_from([str, str, str.upper, str.capitalize, decomposed]))(word)


def lemmas_in(rows):
    return [line.split("\t")[2] for line in rows.decode().splitlines()]


@pytest.mark.parametrize("engine", ["C", "Python"])
@pytest.mark.parametrize("own_words", ["", OWN_WORDS, OWN_STRESS], ids=["", "own", "own-stress"])
@pytest.mark.parametrize("is_imported", [False, True], ids=["", "imported"])
@settings(max_examples=60)
@given(words=st.lists(typed_words(), max_size=6), hints=st.sampled_from(HINTS))
def test_all_calls_agree(uk, is_imported, own_words, engine, words, hints):
    morphology = loaded(uk.archive.path, is_imported, own_words, engine)
    readings = [morphology.analyze(word, **hints) for word in words]
    lemmas = [own[0].lemma if own else word for word, own in zip(words, readings, strict=True)]

    assert morphology.analyze_many(iter(words), **hints) == readings
    assert [morphology.lemmatize(word, **hints) for word in words] == lemmas
    assert morphology.lemmatize_many(iter(words), **hints) == lemmas
    for word, own in zip(words, readings, strict=True):
        # A limit takes the call off the quick path that `analyze` has for no hints.
        assert morphology.analyze(word, **hints, limit=10_000) == own
        if own:
            rows = morphology.analyze_to_tsv([word], **hints)
            assert lemmas_in(rows) == [reading.lemma for reading in own]
        if own and not hints and word.islower():
            assert morphology.tagger.lattice([word]) == [own]


@pytest.mark.parametrize("engine", ["C", "Python"])
def test_a_mark_narrows_every_call(uk, engine):
    morphology = loaded(uk.archive.path, True, "", engine)
    assert morphology.lemmatize("брати́") == "брат"
    assert morphology.lemmatize_many(["брати́", "бра́ти"]) == ["брат", "брати"]
    assert [len(readings) for readings in morphology.analyze_many(["руки́", "руки"])] == [1, 4]
    assert morphology.inflect("руки́", "Case=Dat")[0].text == "руці"
    assert morphology.inflect("ру́ки", "Case=Dat")[0].text == "рукам"
    assert {form.lemma for form in morphology.generate("брати́", "Number=Plur")} == {"брат"}
    assert "брат" not in {form.lemma for form in morphology.generate("бра́ти", "Number=Plur")}


def test_a_mark_narrows_nothing_where_no_stress_is_known(uk):
    morphology = loaded(uk.archive.path, False, "", "C")
    assert morphology.analyze("руки́") == morphology.analyze("руки")


def test_no_method_is_rebound_on_an_instance(uk):
    morphology = loaded(uk.archive.path, True, OWN_STRESS, "C")
    assert vars(morphology).keys().isdisjoint(dir(slovoform.Morphology))
