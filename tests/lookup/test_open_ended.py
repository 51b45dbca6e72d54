"""Features that are spread along a path, flag diacritics, and cycles."""

import itertools
import random

import pytest

import slovoform
from lookup.transducers import LETTERS, SPREAD_SYMBOLS, archive_of, random_transducer
from slovoform.compiler import automata
from slovoform.labels import EPSILON, Kind, LabelTable
from support import python_fallback_of

WORDS = ["".join(word) for n in range(1, 4) for word in itertools.product(LETTERS, repeat=n)]


def label_of(text, table):
    """Find the label of `0` for nothing, a letter, a flag diacritic or features."""
    if text == "0":
        return EPSILON
    if text in LETTERS:
        return ord(text)
    return table.label(Kind.FLAG if "." in text else Kind.FEATURE, text)


@pytest.fixture(params=["C", "Python"])
def machine(request, tmp_path):
    """Load a transducer of arcs written as `source target upper lower`. State 1 is final."""

    def load(*lines):
        table = LabelTable()
        fst = automata.started()
        fst.add_states(20)
        for source, target, upper, lower in map(str.split, lines):
            pair = label_of(upper, table), label_of(lower, table)
            automata.add_arc(fst, int(source), pair, int(target))
        automata.add_arc(fst, 1, (table.label(Kind.TAG, ""), 0), 20)
        fst.set_final(20)
        morphology = slovoform.load(archive_of(fst.connect(), table, tmp_path / "x.far"))
        return morphology if request.param == "C" else python_fallback_of(morphology)

    return load


def tags(readings):
    return [f"{reading.text} {reading.pos} {reading.features}".strip() for reading in readings]


def test_features_are_joined_and_filtered(machine):
    m = machine("0 2 Case=x b", "0 2 Case=y c", "2 3 a a", "3 1 pos=N 0", "3 1 pos=V 0")
    assert tags(m.analyze("ba")) == ["ba N Case=x", "ba V Case=x"]
    assert tags(m.analyze("ba", pos="V")) == ["ba V Case=x"]
    assert tags(m.generate("a", "Case=y", pos="N")) == ["ca N Case=y"]
    assert m.analyze_to_tsv(["ca"], limit=1).split()[3:5] == [b"N", b"Case=y"]
    assert m.lemmatize_many(["ba", "ca"], "Case=x") == ["a", "ca"]


def test_a_later_value_replaces_an_earlier_one(machine):
    m = machine("0 2 a a", "2 1 pos=N|Case=x 0", "1 3 0 b", "3 4 _|pos=V 0", "4 1 Case=y c")
    assert tags(m.analyze("abc")) == ["abc V Case=y"]
    assert m.generate("a", pos="V")[0].text == "abc"


def test_a_further_word_has_numbered_features(machine):
    m = machine("0 2 a a", "2 3 pos=N 0", "3 4 + b", "4 1 pos=V|Case=x 0")
    assert tags(m.analyze("ab")) == tags(m.generate("a", pos="N")) == ["ab N Case[2]=x|pos[2]=V"]


def test_equal_features_in_other_pieces_give_one_reading(machine):
    m = machine("0 1 pos=N|Case=x a", "0 2 pos=N a", "2 1 Case=x 0")
    assert tags(m.analyze("a")) == ["a N Case=x"]


@pytest.mark.parametrize(
    ("flags", "passes"),
    [
        *[(flags, True) for flags in ["P.f.v R.f.v", "P.f.v R.f", "C.f D.f", "P.f.v D.f.w"]],
        *[(flags, True) for flags in ["U.f.v U.f.v", "N.f.w U.f.v", "N.f.v D.f.v", "P.g.v D.f"]],
        *[(flags, False) for flags in ["P.f.v R.f.w", "C.f R.f", "P.f.v D.f", "P.f.v D.f.v"]],
        *[(flags, False) for flags in ["U.f.v U.f.w", "N.f.v U.f.v", "N.f.w R.f.v", "P.g.v R.f"]],
    ],
)
def test_flag_diacritics(machine, flags, passes):
    first, second = flags.split()
    m = machine(f"0 2 {first} 0", "2 3 a a", f"3 4 {second} 0", "4 1 pos=N 0")
    expected = ["a N"] if passes else []
    assert tags(m.analyze("a")) == tags(m.generate("a")) == expected


def test_an_endless_paradigm_is_cut_short(machine):
    m = machine("0 1 a a", "1 1 Case=x b", "1 1 Case=y c", "1 1 pos=N 0")
    assert tags(m.analyze("abbc", pos="N")) == ["abbc N Case=y"]
    forms = m.paradigm("a")
    assert 1000 <= len(forms) < 5000
    assert len(forms[0].text) < len(forms[-1].text)


@pytest.mark.parametrize("seed", range(40))
def test_the_python_fallback_agrees(seed, tmp_path):
    rng = random.Random(seed)
    fst, table = random_transducer(rng, more_symbols=SPREAD_SYMBOLS)
    native = slovoform.load(archive_of(fst, table, tmp_path / "x.far"))
    fallback = python_fallback_of(native)
    for hints in ({}, {"pos": "V"}, {"features": "Case=x", "guess": "always"}):
        assert native.analyze_many(WORDS, **hints) == fallback.analyze_many(WORDS, **hints)
        for word in WORDS:
            assert native.generate(word, **hints) == fallback.generate(word, **hints)
    for word in WORDS:
        verbs = [form for form in native.generate(word, guess=False) if form.pos == "V"]
        assert native.generate(word, pos="V", guess=False) == verbs
