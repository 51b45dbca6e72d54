"""Transducers between a grammar's own letters and text: capitals, typed variants and UTF-8."""

from collections.abc import Iterable, Mapping, Sequence

from slovoform.compiler import automata
from slovoform.compiler.automata import Fst, Pair
from slovoform.compiler.pynini_import import pynini
from slovoform.conventions import SHORT_PART, Conventions
from slovoform.labels import EPSILON
from slovoform.lookup.walker.tables import CASE_COSTS, Casing


class Orthography:
    """`passing` are further labels that go through every transducer unchanged."""

    def __init__(
        self, conventions: Conventions, passing: Sequence[int] = (), loose_weight: float = 0.0
    ) -> None:
        self._loose_weight = loose_weight
        self._conventions, self._passing = conventions, automata.kept(passing)
        self._capitals = conventions.capital_letters()
        self.characters = {*conventions.alphabet, *self._capitals.values(), *conventions.folds}

    def written(self, casing: Casing) -> Fst:
        """From own letters to the spelling that a dictionary prints."""
        letters, joiner = self._conventions.alphabet, self._conventions.joiner
        if casing != Casing.TITLE:
            raised = self._raised if casing == Casing.UPPER else _same
            return automata.looping([*raised(letters), *self._passing])
        inner = letters.replace(joiner, "") if joiner else letters
        plain, capital = _either(_same(inner)), _either(self._raised(inner))
        name = capital + plain.star
        if joiner:
            # As in lookup, each joined part has a capital, save a short one in the middle.
            middle = plain ** (0, SHORT_PART) | capital + plain**SHORT_PART + plain.star
            join = automata.strings([joiner])
            name += ((join + middle).star + join + name.ques).ques
        return automata.with_loops(automata.minimal(name), [label for label, _ in self._passing])

    def typed(self, casing: Casing) -> Fst:
        """From what people type to own letters. Past the first, only a name may have capitals."""
        conventions = self._conventions
        small = [(letter, letter) for letter in conventions.alphabet]
        small += [pair for pair in conventions.folds.items() if pair[1] and not pair[0].isupper()]
        small += conventions.alternates.items()
        large = [
            (self._capitals[typed], meant) for typed, meant in small if typed in self._capitals
        ]
        costs = [CASE_COSTS[4 * typed + casing] * bool(conventions.capitals) for typed in range(3)]
        first = _either(_coded(small)) + automata.path(weight=costs[Casing.LOWER])
        first |= _either(_coded(large)) + automata.path(weight=min(costs[1 : 2 + (casing > 1)]))
        rest = _coded(small if casing == Casing.LOWER else small + large)
        before = automata.looping(self._passing)
        typed = (before + first + automata.looping([*rest, *self._passing])).rmepsilon()
        return self._weighed(typed)

    def _weighed(self, typed: Fst) -> Fst:
        loose = set(_coded(self._conventions.alternates.items()))
        for state in typed.states() if self._loose_weight else ():
            arcs = typed.mutable_arcs(state)
            for arc in arcs:
                if (arc.ilabel, arc.olabel) in loose:
                    weight = float(arc.weight) + self._loose_weight
                    arcs.set_value(pynini.Arc(arc.ilabel, arc.olabel, weight, arc.nextstate))
        return typed

    def _raised(self, letters: str) -> list[Pair]:
        return _coded((letter, self._capitals.get(letter, letter)) for letter in letters)


def _same(letters: str) -> list[Pair]:
    return automata.kept(automata.codes(letters))


def _coded(pairs: Iterable[tuple[str, str]]) -> list[Pair]:
    return [(ord(upper), ord(lower)) for upper, lower in pairs]


def _either(pairs: Iterable[Pair]) -> Fst:
    return automata.minimal(automata.trie(([pair], 0.0) for pair in pairs))


def to_bytes(fst: Fst, characters: Iterable[str]) -> Fst:
    """The same transducer, with the bytes of UTF-8 as labels in place of these characters."""
    encoder = spelling({ord(character): character.encode() for character in sorted(characters)})
    return through(through(fst, encoder).invert(), encoder).invert()


def spelling(texts: Mapping[int, bytes | str]) -> Fst:
    """Turns each label into its text. Those that end alike share their states."""
    fst, tails = automata.path(), {tuple[int, ...](): 0}

    def state_for(tail: tuple[int, ...]) -> int:
        if tail not in tails:
            onward = state_for(tail[1:])
            tails[tail] = fst.add_state()
            automata.add_arc(fst, tails[tail], (EPSILON, tail[0]), onward)
        return tails[tail]

    for label, text in texts.items():
        first, *rest = (automata.codes(text) if isinstance(text, str) else text) or [EPSILON]
        automata.add_arc(fst, 0, (label, first), state_for(tuple(rest)))
    return fst


def through(fst: Fst, mapper: Fst) -> Fst:
    """Map the output. The mapper finishes a text before `fst` moves on, so no state is doubled."""
    return pynini.compose(fst, mapper.copy().arcsort("ilabel"), compose_filter="alt_sequence")
