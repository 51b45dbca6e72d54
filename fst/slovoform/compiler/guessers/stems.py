"""Stems for lemmas that no lexicon has, by the same shapes that read the dictionary."""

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

_BLOCK = 9


def guessed_stems(
    grammar: Grammar, kind: str, alphabet: Alphabet, only: Collection[str] | None = None
) -> Fst:
    """From each lemma that a `guess` admits, or from those of them in `only`, to its stems."""
    inference = grammar.inference.get(kind, model.Inference())
    postfixes = [Morpheme(""), *inference.postfixes]
    # An unknown lemma has no other forms or entries, and only a listed root can do without them.
    shapes = [
        shape
        for shape in inference.shapes
        if not shape.twin and (shape.listed_root or not shape.form_endings)
    ]
    compiler = PatternCompiler(grammar, alphabet)
    written = automata.any_of(automata.codes(grammar.alphabet))
    if only is not None:
        bare = {lemma.removesuffix(postfix.form) for lemma in only for postfix in postfixes}
        tails = {lemma[cut:] for lemma in bare for cut in range(len(lemma) + 1)}
        shapes = [shape for shape in shapes if shape.ending in tails]
        beginnings = automata.strings(sorted(only))
        for state in beginnings.states():
            beginnings.set_final(state)
        written = automata.compose(beginnings, written)
    contexts = _Contexts(compiler, written)

    @functools.cache
    def stems_given(facts: Features, postfix: str) -> Fst:
        fitting = [shape for shape in shapes if agrees(shape.facts, facts)]
        tails: dict[_Context, list[Morpheme]] = defaultdict(list)
        for index, shape in enumerate(fitting):
            tails[_context_of(shape, fitting[:index])] += [
                dataclasses.replace(
                    outcome, features={**outcome.features, **facts}, lemma=shape.ending + postfix
                )
                for outcome in shape.outcomes
            ]
        return automata.minimal(
            automata.union(
                contexts.acceptor(context)
                + automata.trie(morphotactics.stem_paths(kind, outcomes, alphabet))
                for context, outcomes in tails.items()
            )
        )

    guessed = []
    for guess in inference.guesses:
        for postfix in postfixes:
            lemmas = compiler.acceptor(guess.pattern) + automata.strings([postfix.form])
            if only is not None:
                lemmas = automata.compose(automata.strings(sorted(only)), lemmas)
            lemmas = automata.minimal(lemmas) + automata.path(weight=guess.weight + postfix.weight)
            for facts in expand({**postfix.features, **guess.facts}):
                guessed.append(automata.compose(lemmas, stems_given(Features(facts), postfix.form)))
    return automata.minimal(automata.union(guessed))


class _Context(NamedTuple):
    """What may stand before a shape's ending, in lemmas that no earlier shape takes."""

    left: Pattern
    longer: frozenset[tuple[Pattern, str]]
    """The context of each earlier shape whose ending is as long or longer, and the excess."""
    shorter: frozenset[tuple[Pattern, str]]
    """The same for those with a shorter ending, and what that falls short by."""


def _context_of(shape: Shape, earlier: Iterable[Shape]) -> _Context:
    longer, shorter = set(), set()
    for other in earlier:
        if other.ending.endswith(shape.ending):
            longer.add((other.left, other.ending.removesuffix(shape.ending)))
        elif shape.ending.endswith(other.ending):
            shorter.add((other.left, shape.ending.removesuffix(other.ending)))
    return _Context(shape.left, frozenset(longer), frozenset(shorter))


class _Contexts:
    """Compiles each context once, for all the shapes, facts and postfixes that share it."""

    def __init__(self, compiler: PatternCompiler, written: Fst) -> None:
        self._left = functools.cache(
            lambda left: automata.compose(written, compiler.ending_in(left))
        )
        self.acceptor = functools.cache(self._compile)

    def _compile(self, context: _Context) -> Fst:
        excesses: dict[Pattern, list[str]] = defaultdict(list)
        for left, excess in context.longer:
            excesses[left].append(excess)
        taken = [self._left(left) + automata.strings(texts) for left, texts in excesses.items()]
        for left, lack in context.shorter:
            dropped = automata.path(automata.deleted(automata.codes(lack)))
            before = automata.compose(self._left(left), self._left(context.left) + dropped)
            taken.append(before.project("output"))
        free = self._left(context.left)
        # One at a time, since their union would be slow to determinise.
        for rival in taken:
            free = automata.minimal(automata.difference(free, rival))
        return free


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
