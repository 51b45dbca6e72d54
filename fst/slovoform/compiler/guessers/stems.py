"""Guess stems for lemmas that no lexicon has, by the same shapes that read the dictionary.

For a dictionary's lemma, `lexicon.shape_matching` tries the shapes in order. Here that choice is
compiled into a transducer: each shape accepts the lemmas that fit it and no earlier shape.
"""

import dataclasses
import functools
from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

from slovoform.compiler import automata
from slovoform.compiler.automata import Fst
from slovoform.compiler.pynini_import import pynini
from slovoform.compiler.rules import morphotactics
from slovoform.compiler.rules.chain_alphabet import Alphabet
from slovoform.compiler.rules.patterns import PatternCompiler
from slovoform.features import Features, agrees, expand
from slovoform.grammar import model
from slovoform.grammar.model import Grammar, Morpheme, Shape
from slovoform.grammar.patterns import Pattern
from slovoform.labels import EPSILON

_LETTERS_PER_BLOCK = 9
"""Smaller blocks need more arcs at each state, and larger ones are shared by fewer states."""


class GuessedStems(NamedTuple):
    """Transducers from lemmas to the stems that are guessed for them."""

    both_ways: Fst
    for_analysis: Fst
    """Those of the lines that end in `for analysis`."""


def guessed_stems(
    grammar: Grammar, kind: str, alphabet: Alphabet, only: Collection[str] | None = None
) -> GuessedStems:
    """Build the transducers from each lemma that a `guess` line admits to its stems.

    Args:
        kind: The name of the stem class.
        only: If given, they are built for these lemmas alone, which is much quicker.
    """
    inference = grammar.inference.get(kind, model.Inference())
    postfixes = [Morpheme(""), *inference.postfixes]
    shapes = [shape for shape in inference.shapes if _needs_only_the_lemma(shape)]
    compiler = PatternCompiler(grammar, alphabet)
    roots = automata.any_of(automata.codes(grammar.alphabet))
    if only is not None:
        shapes = _shapes_with_endings_of(only, shapes, postfixes)
        roots = automata.compose(_beginnings_of(only), roots)
    shape_compiler = _ShapeCompiler(shapes, kind, alphabet, compiler, roots)

    both_ways: list[Fst] = []
    for_analysis: list[Fst] = []
    for guess in inference.guesses:
        guessed = for_analysis if guess.is_for_analysis else both_ways
        admitted = compiler.acceptor(guess.pattern)
        if guess.exception is not None:
            admitted = automata.difference(admitted, compiler.acceptor(guess.exception))
        for postfix in postfixes:
            lemmas = admitted + automata.strings([postfix.form])
            if only is not None:
                lemmas = automata.compose(automata.strings(sorted(only)), lemmas)
            lemmas = automata.minimal(lemmas) + automata.path(weight=guess.weight + postfix.weight)
            for facts in expand({**postfix.features, **guess.facts}):
                stems = shape_compiler.stems_given(Features(facts), postfix.form)
                guessed.append(automata.compose(lemmas, stems))
    return GuessedStems(
        both_ways=automata.minimal(automata.union(both_ways)),
        for_analysis=automata.minimal(automata.union(for_analysis)),
    )


def without_lemmas(guesses: Fst, chains: Fst, letters: Sequence[int]) -> Fst:
    """Remove the guesses at the lemmas that are on the upper side of `chains`."""
    known = automata.minimal(automata.unweighted(chains).project("input"))
    if not known.num_states():
        return guesses
    unknown = _complement(known, letters)
    sorted_guesses = guesses.copy().arcsort("ilabel")
    product = pynini.compose(unknown, sorted_guesses, compose_filter="alt_sequence")
    # `automata.minimal` would remove the epsilon arcs that keep the complement small.
    mapper = pynini.EncodeMapper(product.arc_type(), encode_labels=True, encode_weights=True)
    return product.encode(mapper).minimize(allow_nondet=True).decode(mapper)


def _needs_only_the_lemma(shape: Shape) -> bool:
    """Tell whether a shape can apply to an unknown lemma, which has no other forms or entries."""
    if shape.twin:
        return False
    return shape.listed_root or not shape.form_endings


def _shapes_with_endings_of(
    lemmas: Collection[str], shapes: Sequence[Shape], postfixes: Sequence[Morpheme]
) -> list[Shape]:
    """Select the shapes whose ending any of these lemmas has, with or without a postfix."""
    bare_lemmas = {lemma.removesuffix(postfix.form) for lemma in lemmas for postfix in postfixes}
    tails = {lemma[cut:] for lemma in bare_lemmas for cut in range(len(lemma) + 1)}
    return [shape for shape in shapes if shape.ending in tails]


def _beginnings_of(lemmas: Collection[str]) -> Fst:
    """Make an acceptor of every string that any of these lemmas starts with."""
    beginnings = automata.strings(sorted(lemmas))
    for state in beginnings.states():
        beginnings.set_final(state)
    return beginnings


class _RootCondition(NamedTuple):
    """What the letters before a shape's ending must be, for no earlier shape to take the lemma."""

    left: Pattern
    """The shape's own left context."""
    longer_rivals: frozenset[tuple[Pattern, str]]
    """The left context of each earlier shape whose ending is as long or longer, and the excess."""
    shorter_rivals: frozenset[tuple[Pattern, str]]
    """The left context of each earlier shape with a shorter ending, and the letters it lacks."""


def _root_condition(shape: Shape, earlier_shapes: Iterable[Shape]) -> _RootCondition:
    """Describe a shape's roots. Only a shape whose ending overlaps its own can be a rival."""
    longer = set()
    shorter = set()
    for rival in earlier_shapes:
        if rival.ending.endswith(shape.ending):
            longer.add((rival.left, rival.ending.removesuffix(shape.ending)))
        elif shape.ending.endswith(rival.ending):
            shorter.add((rival.left, shape.ending.removesuffix(rival.ending)))
    return _RootCondition(shape.left, frozenset(longer), frozenset(shorter))


class _ShapeCompiler:
    """Compiles shapes. Each condition is compiled once, for all the facts and postfixes."""

    def __init__(
        self,
        shapes: Sequence[Shape],
        kind: str,
        alphabet: Alphabet,
        compiler: PatternCompiler,
        roots: Fst,
    ) -> None:
        """Prepare to compile. `roots` accepts all the strings that may stand before an ending."""
        self._shapes = shapes
        self._kind = kind
        self._alphabet = alphabet
        self._compiler = compiler
        self._roots = roots
        self.stems_given = functools.cache(self._compile_stems)
        self._roots_meeting = functools.cache(self._compile_condition)
        self._roots_ending_in = functools.cache(self._compile_left_context)

    def _compile_stems(self, facts: Features, postfix: str) -> Fst:
        """Build a transducer from any lemma with these facts and this postfix to its stems."""
        shapes = [shape for shape in self._shapes if agrees(shape.facts, facts)]
        outcomes_by_condition: dict[_RootCondition, list[Morpheme]] = defaultdict(list)
        for index, shape in enumerate(shapes):
            outcomes = outcomes_by_condition[_root_condition(shape, shapes[:index])]
            for outcome in shape.outcomes:
                # The root is copied, so an outcome's lemma is only what follows the root.
                features = {**outcome.features, **facts}
                lemma_end = shape.ending + postfix
                outcomes.append(dataclasses.replace(outcome, features=features, lemma=lemma_end))

        parts = []
        for condition, outcomes in outcomes_by_condition.items():
            roots = self._roots_meeting(condition)
            ends = automata.trie(morphotactics.stem_paths(self._kind, outcomes, self._alphabet))
            parts.append(roots + ends)
        return automata.minimal(automata.union(parts))

    def _compile_condition(self, condition: _RootCondition) -> Fst:
        """Build an acceptor of the roots that fit a shape and none of its rivals."""
        excesses_by_left: dict[Pattern, list[str]] = defaultdict(list)
        for left, excess in condition.longer_rivals:
            excesses_by_left[left].append(excess)
        taken_roots = [
            self._roots_ending_in(left) + automata.strings(excesses)
            for left, excesses in excesses_by_left.items()
        ]
        for left, lacking in condition.shorter_rivals:
            # The rival's root is this shape's root and then the letters that its ending lacks.
            rival_roots = self._roots_ending_in(left)
            drop_lacking = automata.path(automata.deleted(automata.codes(lacking)))
            to_own_root = self._roots_ending_in(condition.left) + drop_lacking
            taken_roots.append(automata.compose(rival_roots, to_own_root).project("output"))

        free_roots = self._roots_ending_in(condition.left)
        # One at a time, since their union would be slow to determinise.
        for taken in taken_roots:
            free_roots = automata.minimal(automata.difference(free_roots, taken))
        return free_roots

    def _compile_left_context(self, left: Pattern) -> Fst:
        return automata.compose(self._roots, self._compiler.ending_in(left))


def _complement(known: Fst, letters: Sequence[int]) -> Fst:
    """Build an acceptor of the strings that a deterministic acceptor rejects.

    A string leaves `known` by a letter that its state has no arc for. With an arc for each such
    letter at each state, the guesser would be five times the size. So a state has an epsilon arc
    for each block of the alphabet instead, to a shared state with the block's missing letters.
    """
    complement = known.copy()
    sink = complement.add_state()
    complement.set_final(sink)
    for pair in automata.kept(letters):
        automata.add_arc(complement, sink, pair, sink)

    @functools.cache
    def exit_state(missing_letters: tuple[int, ...]) -> int:
        state: int = complement.add_state()
        for pair in automata.kept(missing_letters):
            automata.add_arc(complement, state, pair, sink)
        return state

    block_starts = range(0, len(letters), _LETTERS_PER_BLOCK)
    blocks = [letters[start : start + _LETTERS_PER_BLOCK] for start in block_starts]
    for state in known.states():
        present = {arc.ilabel for arc in known.arcs(state)}
        for block in blocks:
            missing = tuple(letter for letter in block if letter not in present)
            if missing:
                automata.add_arc(complement, state, (EPSILON, EPSILON), exit_state(missing))
        is_rejected = known.final(state) == automata.NEVER
        complement.set_final(state, 0.0 if is_rejected else automata.NEVER)
    return complement
