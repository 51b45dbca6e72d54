"""A trie has just the paths that went in, in C and in the Python fallback alike."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from slovoform.compiler import automata, grafting
from slovoform.io import far
from slovoform.network.python_states import PythonStates
from slovoform.network.trie_builder import FINAL, Network

WEIGHTS = st.sampled_from([0.0, -0.0, 0.25, 1.0, -2.0, 7.5])
ENTRIES = st.lists(st.tuples(st.text("abя-", max_size=5), st.integers(0, 2), WEIGHTS), max_size=20)


def trie_of(network, entries):
    """Add a trie, and return a state that starts it. In these keys a hyphen deletes x."""
    lowest, root = network.trie(
        (key.replace("-", network.deleted("x")), (label, 0, weight, FINAL))
        for key, label, weight in entries
    )
    return network.add_state(
        [(a, b, weight + lowest, to) for a, b, weight, to in network.states[root]]
    )


def paths_of(network, start):
    """List the paths from a state, as pynini finds them."""
    return sorted(automata.paths(automata.deserialised(far.serialised(network.const_fst(start)))))


@given(ENTRIES)
def test_a_trie_has_just_its_paths(entries):
    network = Network()
    start = trie_of(network, entries)
    assert paths_of(network, start) == sorted(
        (
            weight,
            tuple(filter(None, [*map(ord, key.replace("-", "x")), label])),
            tuple(map(ord, key.replace("-", ""))),
        )
        for key, label, weight in entries
    )
    assert network.has_path(start) == bool(entries)


@given(st.lists(ENTRIES, max_size=4))
def test_c_and_python_build_the_same_states(tries):
    native = Network()
    native.states = pytest.importorskip("slovoform.network._states").States()
    fallback = Network()
    fallback.states = PythonStates()
    for entries in tries:
        start = trie_of(native, entries)
        assert start == trie_of(fallback, entries)
        one = native.const_fst(start)
        other = fallback.const_fst(start)
        assert one.states == other.states
        assert list(far.ARC.iter_unpack(one.arcs)) == list(far.ARC.iter_unpack(other.arcs))
    assert list(native.states) == list(fallback.states)


def test_equal_tails_are_shared():
    network = Network()
    start = trie_of(network, [("aяя", 1, 3.0), ("bяя", 1, 0.5)])
    assert network.const_fst(start).state_count == 5


def test_an_error_among_the_paths_is_passed_on():
    with pytest.raises(ZeroDivisionError):
        Network().trie(("a", (0, 0, 1 / n, FINAL)) for n in (1, 0))


@given(ENTRIES, st.dictionaries(st.text("abя", min_size=1, max_size=4), WEIGHTS))
def test_a_graft_has_the_paths_of_both(entries, words):
    network = Network()
    start = trie_of(network, entries)
    part = automata.trie((automata.kept(map(ord, word)), weight) for word, weight in words.items())
    expected = sorted([*paths_of(network, start), *automata.paths(part)])
    assert paths_of(network, grafting.graft(network, start, part)) == expected
