"""Adapt a transducer that the user built with pynini, so that it can run among the rules.

The user's machine has bytes or code points on both sides, and knows nothing of heads. The result
has a chain on both sides. If the machine has arcs for `+`, it sees a `+` after each morpheme.
Otherwise it sees the letters of the whole word, with no boundaries.
"""

from slovoform.compiler import automata
from slovoform.compiler.automata import Fst, Pair
from slovoform.compiler.pynini_import import pynini
from slovoform.compiler.rules.chain_alphabet import Alphabet
from slovoform.errors import GrammarError, Problem
from slovoform.grammar.model import FstStage
from slovoform.labels import EPSILON

_BOUNDARY = ord("+")
_HIGHEST_BYTE = 255


def over_chains(stage: FstStage, alphabet: Alphabet) -> Fst:
    """Return the user's transducer as one from chains to chains.

    Raises:
        GrammarError: It is no `pynini.Fst` with standard arcs, or it changes a boundary.
    """
    if not isinstance(stage.fst, pynini.Fst) or stage.fst.arc_type() != "standard":
        message = f"{stage.name} is not a pynini.Fst with standard arcs"
        raise GrammarError([Problem(stage.place, message, "Convert it with pynini.arcmap.")])
    fst = stage.fst.copy().set_input_symbols(None).set_output_symbols(None)
    pairs = _pairs_in(fst)
    if _reads_bytes(stage, pairs):
        fst = _over_code_points(fst, alphabet)

    boundary_pairs = {pair for pair in pairs if _BOUNDARY in pair}
    if not boundary_pairs:
        return _skipping_heads(fst, alphabet)
    if boundary_pairs != {(_BOUNDARY, _BOUNDARY)}:
        message = f"{stage.name} inserts, deletes or moves a +"
        raise GrammarError([Problem(stage.place, message, "Map each + to itself on one arc.")])
    return _with_heads_as_boundaries(automata.minimal(fst), alphabet)


def _pairs_in(fst: Fst) -> set[Pair]:
    """Return the pairs of labels on a transducer's arcs."""
    return {(arc.ilabel, arc.olabel) for state in fst.states() for arc in fst.arcs(state)}


def _reads_bytes(stage: FstStage, pairs: set[Pair]) -> bool:
    """Tell whether the labels are UTF-8 bytes. Unless the user says, they are if they all fit."""
    if stage.token_type:
        return stage.token_type == "byte"
    return all(max(pair) <= _HIGHEST_BYTE for pair in pairs)


def _over_code_points(fst: Fst, alphabet: Alphabet) -> Fst:
    """Wrap a transducer of bytes in a UTF-8 encoder and decoder."""
    paths = []
    for letter in [*alphabet.letters, _BOUNDARY]:
        pairs = automata.deleted([letter]) + automata.inserted(chr(letter).encode())
        paths.append((pairs, 0.0))
    encoder = automata.trie(paths).star
    return automata.compose(automata.compose(encoder, fst), pynini.invert(encoder))


def _skipping_heads(fst: Fst, alphabet: Alphabet) -> Fst:
    """Let heads pass anywhere in a transducer that knows no boundaries.

    A head leads to a copy of its state that must read before it writes. With plain loops, a head
    could slip inside a replacement, and one word would have several segmentations.
    """
    letters = automata.any_of(alphabet.letters)
    fst = automata.minimal(automata.compose(automata.compose(letters, fst), letters))
    state_count = fst.num_states()
    result = fst.copy()
    result.add_states(state_count)
    for state in fst.states():
        after_head = state_count + state
        result.set_final(after_head, fst.final(state))
        for pair in automata.kept(alphabet.heads):
            automata.add_arc(result, state, pair, after_head)
            automata.add_arc(result, after_head, pair, after_head)
        for arc in fst.arcs(state):
            if arc.ilabel != EPSILON:
                result.add_arc(after_head, arc)
    return result


def _with_heads_as_boundaries(fst: Fst, alphabet: Alphabet) -> Fst:
    """Turn each arc that reads a `+` into arcs that copy a head, and erase each written `+`."""
    result = automata.relabelled(fst, upper={}, lower={_BOUNDARY: EPSILON})
    for state in fst.states():
        for arc in fst.arcs(state):
            if arc.ilabel == _BOUNDARY:
                for pair in automata.kept(alphabet.heads):
                    automata.add_arc(result, state, pair, arc.nextstate, arc.weight)
    # This removes the arcs that still read a +, and those for letters that the grammar lacks.
    any_chain = automata.any_of(alphabet.labels)
    return automata.compose(automata.compose(any_chain, result), any_chain)
