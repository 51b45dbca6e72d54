"""An image holds the transducer that went in, whichever packer made it."""

import random

import pynini
import pytest

import slovoform
from lookup.transducers import LETTERS, random_archive, random_transducer
from slovoform.archive import packing
from slovoform.archive.image import Image
from slovoform.archive.unpacking import unpacked
from slovoform.archive.writer import write_archive
from slovoform.compiler import automata
from slovoform.compiler.compiled import CompiledGrammar
from slovoform.io import far
from slovoform.labels import Kind, LabelTable
from support import python_fallback_of

PACKERS = [packing.packed, packing.packed_in_python]


def arcs_by_depth(fst):
    """List the arcs near the start, in a way that the order of states and arcs cannot change."""
    level = [fst.start()]
    found = []
    for _ in range(4):
        arcs = [arc for state in level for arc in fst.arcs(state)]
        found.append(
            sorted((a.ilabel, a.olabel, float(a.weight), str(fst.final(a.nextstate))) for a in arcs)
        )
        level = [arc.nextstate for arc in arcs]
    return found


@pytest.mark.parametrize("pack", PACKERS)
@pytest.mark.parametrize("seed", range(20))
def test_unpacking_gives_the_transducer_back(pack, seed):
    fst, table = random_transducer(random.Random(seed), cyclic=seed % 2)
    image = Image(memoryview(pack(automata.as_const(fst), table)))
    for inverted, expected in (False, fst), (True, pynini.invert(fst)):
        back = automata.deserialised(far.serialised(unpacked(image, inverted=inverted)))
        assert back.num_states() == fst.num_states()
        assert arcs_by_depth(back) == arcs_by_depth(expected)


@pytest.mark.parametrize("seed", range(10))
def test_the_walker_in_c_reads_an_image_that_python_packed(seed, tmp_path, monkeypatch):
    quick = slovoform.load(random_archive(random.Random(seed), tmp_path / "quick.far"))
    with monkeypatch.context() as patch:
        patch.setenv("SLOVOFORM_PURE_PYTHON", "1")
        random_archive(random.Random(seed), tmp_path / "plain.far")
    plain = slovoform.load(tmp_path / "plain.far")
    for word in [a + b + c for a in LETTERS for b in ["", *LETTERS] for c in ["", *LETTERS]]:
        assert plain.analyze(word, guess="always") == quick.analyze(word, guess="always")
        assert plain.generate(word, guess="always") == quick.generate(word, guess="always")


@pytest.mark.parametrize("pure", ["", "1"])
def test_more_letters_than_keys_and_more_arcs_than_a_byte_counts(pure, toy_far, monkeypatch):
    metadata = slovoform.load(toy_far).archive.metadata
    table = LabelTable()
    letters = [chr(0x4E00 + number) for number in range(700)]
    metadata["conventions"]["alphabet"] = "".join(letters)
    words = {
        a + b: rank / 8 for rank, (a, b) in enumerate(zip(letters, letters[::-1], strict=True))
    }
    tag = table.label(Kind.TAG, "pos=NOUN"), 0
    fst = automata.trie(([*automata.kept(map(ord, w)), tag], cost) for w, cost in words.items())
    with monkeypatch.context() as patch:
        patch.setenv("SLOVOFORM_PURE_PYTHON", pure)
        write_archive(toy_far, CompiledGrammar(automata.as_const(fst), table, metadata, {}))
    for morphology in slovoform.load(toy_far), python_fallback_of(slovoform.load(toy_far)):
        for call in morphology.analyze, morphology.generate:
            assert [[(r.text, r.weight) for r in call(w)] for w in words] == [
                [i] for i in words.items()
            ]
            assert not any(call(a + a) for a in letters)


def test_the_whole_of_ukrainian_fits_in_40_megabytes(uk):
    assert uk.archive.size < 40_000_000
