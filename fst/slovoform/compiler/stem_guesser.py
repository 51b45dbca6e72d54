"""Stems for lemmas that no lexicon has, by the same shapes that read the dictionary."""

import dataclasses
import functools
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence

from slovoform.compiler import automata, morphotactics
from slovoform.compiler.automata import Fst
from slovoform.compiler.chain_alphabet import Alphabet
from slovoform.compiler.patterns import PatternCompiler
from slovoform.compiler.pynini_import import pynini
from slovoform.features import Features, agrees, expand
from slovoform.grammar import model
from slovoform.grammar.model import Grammar, Morpheme, Shape
from slovoform.grammar.patterns import Pattern
from slovoform.labels import EPSILON

_BLOCK = 9


def guessed_stems(grammar: Grammar, kind: str, alphabet: Alphabet) -> Fst:
    inference = grammar.inference.get(kind, model.Inference())
    compiler = PatternCompiler(grammar, alphabet)
    written = automata.any_of(automata.codes(grammar.alphabet))
    # An unknown lemma has no other forms or entries, and only a listed root can do without them.
    shapes = [
        shape
        for shape in inference.shapes
        if not shape.twin and (shape.listed_root or not shape.form_endings)
    ]

    @functools.cache
    def context(left: Pattern) -> Fst:
        return automata.compose(written, compiler.ending_in(left))

    @functools.cache
    def stems_given(facts: Features, postfix: str) -> Fst:
        fitting = [shape for shape in shapes if agrees(shape.facts, facts)]
        parts = []
        for index, shape in enumerate(fitting):
            kept = _left_for(shape, fitting[:index], context)
            outcomes = [
                dataclasses.replace(
                    outcome, features={**outcome.features, **facts}, lemma=shape.ending + postfix
                )
                for outcome in shape.outcomes
            ]
            parts.append(kept + automata.trie(morphotactics.stem_paths(kind, outcomes, alphabet)))
        return automata.minimal(automata.union(parts))

    guessed = []
    for guess in inference.guesses:
        for postfix in [Morpheme(""), *inference.postfixes]:
            lemmas = automata.minimal(
                compiler.acceptor(guess.pattern) + automata.strings([postfix.form])
            )
            lemmas += automata.path(weight=guess.weight + postfix.weight)
            for facts in expand({**postfix.features, **guess.facts}):
                guessed.append(automata.compose(lemmas, stems_given(Features(facts), postfix.form)))
    return automata.minimal(automata.union(guessed))


def _left_for(shape: Shape, earlier: Iterable[Shape], context: Callable[[Pattern], Fst]) -> Fst:
    """What may stand before the shape's ending, in lemmas that no earlier shape takes."""
    rivals: dict[Pattern, list[str]] = defaultdict(list)
    for other in earlier:
        if other.ending.endswith(shape.ending) or shape.ending.endswith(other.ending):
            rivals[other.left].append(other.ending)
    taken = [context(left) + automata.strings(endings) for left, endings in rivals.items()]
    if not taken:
        return context(shape.left)
    lemmas = context(shape.left) + automata.strings([shape.ending])
    free = automata.difference(lemmas, automata.union(taken))
    ending = automata.path(automata.deleted(automata.codes(shape.ending)))
    return automata.minimal(automata.compose(free, context(shape.left) + ending).project("output"))


def without_lemmas(guesses: Fst, chains: Fst, letters: Sequence[int]) -> Fst:
    """The guesses at lemmas that are not on the upper side of `chains`."""
    known = automata.minimal(automata.unweighted(chains).project("input"))
    if not known.num_states():
        return guesses
    product = pynini.compose(
        _complement(known, letters), guesses.copy().arcsort("ilabel"), compose_filter="alt_sequence"
    )
    mapper = pynini.EncodeMapper(product.arc_type(), encode_labels=True, encode_weights=True)
    return product.encode(mapper).minimize(allow_nondet=True).decode(mapper)


def _complement(known: Fst, letters: Sequence[int]) -> Fst:
    """Leaves `known` through epsilon arcs to small blocks of letters, which states can share.

    With an arc for each missing letter at each state, the guesser would be five times the size.
    """
    others = known.copy()
    unknown = others.add_state()
    others.set_final(unknown)
    for pair in automata.kept(letters):
        automata.add_arc(others, unknown, pair, unknown)
    blocks = [letters[start : start + _BLOCK] for start in range(0, len(letters), _BLOCK)]

    @functools.cache
    def exit_by(missing: tuple[int, ...]) -> int:
        state: int = others.add_state()
        for pair in automata.kept(missing):
            automata.add_arc(others, state, pair, unknown)
        return state

    for state in known.states():
        present = {arc.ilabel for arc in known.arcs(state)}
        for block in blocks:
            if missing := tuple(letter for letter in block if letter not in present):
                automata.add_arc(others, state, (EPSILON, EPSILON), exit_by(missing))
        others.set_final(state, 0.0 if known.final(state) == automata.NEVER else automata.NEVER)
    return others
