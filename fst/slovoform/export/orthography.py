"""Transducers between a grammar's own letters and text: capitals, typed variants and UTF-8."""

from collections.abc import Iterable, Mapping, Sequence

from slovoform.compiler import automata
from slovoform.compiler.automata import Fst, Pair
from slovoform.compiler.pynini_import import pynini
from slovoform.conventions import SHORT_PART, Conventions
from slovoform.labels import EPSILON
from slovoform.lookup.walker.tables import CASE_COSTS, Casing


class Orthography:
    """Builds the transducers that a grammar's conventions imply. Labels are code points.

    Args:
        passing: Further labels, such as tags, that go through every transducer unchanged.
        loose_weight: The weight of each typed letter that is read as its alternate.
    """

    def __init__(
        self, conventions: Conventions, passing: Sequence[int] = (), loose_weight: float = 0.0
    ) -> None:
        self._conventions = conventions
        self._passing = list(passing)
        self._loose_weight = loose_weight
        self._capitals = conventions.capital_letters()
        self.characters = {*conventions.alphabet, *self._capitals.values(), *conventions.folds}
        """All the characters that a word may be typed with."""

    def written(self, casing: Casing) -> Fst:
        """Map the grammar's own letters to the spelling that a dictionary prints."""
        if casing == Casing.TITLE:
            return automata.with_loops(automata.minimal(self._title_case()), self._passing)
        letters = self._conventions.alphabet
        pairs = self._to_capitals(letters) if casing == Casing.UPPER else _unchanged(letters)
        return automata.looping([*pairs, *automata.kept(self._passing)])

    def typed(self, casing: Casing) -> Fst:
        """Map what people type to the grammar's own letters, for words that have this casing.

        The first letter may be in either case, at lookup's weight for that case. The others may
        be capitals only if the dictionary writes the word with a capital.
        """
        small = self._small_variants()
        capitals = [
            (self._capitals[typed], meant) for typed, meant in small if typed in self._capitals
        ]
        small_weight = self._case_weight(Casing.LOWER, casing)
        capital_weight = self._case_weight(Casing.TITLE, casing)
        if casing in (Casing.UPPER, Casing.TYPED):
            # A first capital may also be the start of a word that is typed all in capitals.
            capital_weight = min(capital_weight, self._case_weight(Casing.UPPER, casing))
        first = _one_pair_of(_coded(small)) + automata.path(weight=small_weight)
        first |= _one_pair_of(_coded(capitals)) + automata.path(weight=capital_weight)

        others = _coded(small if casing == Casing.LOWER else small + capitals)
        passing = automata.kept(self._passing)
        word = automata.looping(passing) + first + automata.looping([*others, *passing])
        word.rmepsilon()
        if self._loose_weight:
            self._weigh_alternates(word)
        return word

    def _title_case(self) -> Fst:
        """Give a name its capitals. As in lookup, a short part in the middle gets none."""
        joiner = self._conventions.joiner
        letters = self._conventions.alphabet.replace(joiner, "")
        small = _one_pair_of(_unchanged(letters))
        capital = _one_pair_of(self._to_capitals(letters))
        part = capital + small.star
        if not joiner:
            return part
        short_part = small ** (0, SHORT_PART)
        long_part = capital + small**SHORT_PART + small.star
        join = automata.strings([joiner])
        middle_parts = (join + (short_part | long_part)).star
        return part + (middle_parts + join + part.ques).ques

    def _small_variants(self) -> list[tuple[str, str]]:
        """Each character that may be typed in a lower-case word, with the letter that it means."""
        conventions = self._conventions
        variants = [(letter, letter) for letter in conventions.alphabet]
        for typed, meant in conventions.folds.items():
            if meant and not typed.isupper():
                variants.append((typed, meant))
        variants += conventions.alternates.items()
        return variants

    def _case_weight(self, typed: Casing, written: Casing) -> float:
        """Lookup's weight for a word typed in one casing, which the dictionary has in another."""
        if not self._conventions.capitals:
            return 0.0
        return CASE_COSTS[typed * len(Casing) + written]

    def _weigh_alternates(self, fst: Fst) -> None:
        """Add the loose weight to each arc that reads a letter as its alternate."""
        alternates = set(_coded(self._conventions.alternates.items()))
        for state in fst.states():
            arcs = fst.mutable_arcs(state)
            for arc in arcs:
                if (arc.ilabel, arc.olabel) in alternates:
                    weight = float(arc.weight) + self._loose_weight
                    arcs.set_value(pynini.Arc(arc.ilabel, arc.olabel, weight, arc.nextstate))

    def _to_capitals(self, letters: str) -> list[Pair]:
        """Pair each letter with its capital, or with itself if it has none."""
        return _coded((letter, self._capitals.get(letter, letter)) for letter in letters)


def _unchanged(letters: str) -> list[Pair]:
    """Pair each letter with itself."""
    return automata.kept(automata.codes(letters))


def _coded(pairs: Iterable[tuple[str, str]]) -> list[Pair]:
    """Turn pairs of characters into pairs of labels."""
    return [(ord(upper), ord(lower)) for upper, lower in pairs]


def _one_pair_of(pairs: Iterable[Pair]) -> Fst:
    """Make a transducer that takes any one of these pairs."""
    return automata.minimal(automata.trie(([pair], 0.0) for pair in pairs))


def to_bytes(fst: Fst, characters: Iterable[str]) -> Fst:
    """Replace these characters by their bytes in UTF-8, on both sides of a transducer."""
    encoder = spelling({ord(character): character.encode() for character in sorted(characters)})
    with_encoded_output = through(fst, encoder)
    return through(with_encoded_output.invert(), encoder).invert()


def spelling(texts: Mapping[int, bytes | str]) -> Fst:
    """Make a transducer that replaces each label by its text. Equal endings share their states."""
    fst = automata.path()
    start = fst.start()
    states: dict[tuple[int, ...], int] = {(): start}

    def state_before(ending: tuple[int, ...]) -> int:
        """Give the state that writes an ending and then returns to the start."""
        if ending not in states:
            target = state_before(ending[1:])
            states[ending] = fst.add_state()
            automata.add_arc(fst, states[ending], (EPSILON, ending[0]), target)
        return states[ending]

    for label, text in texts.items():
        codes = automata.codes(text) if isinstance(text, str) else list(text)
        first, *rest = codes or [EPSILON]
        automata.add_arc(fst, start, (label, first), state_before(tuple(rest)))
    return fst


def through(fst: Fst, mapper: Fst) -> Fst:
    """Pass a transducer's output through a mapper that `spelling` made.

    With this filter the mapper finishes a text before `fst` moves on, so no state is doubled.
    """
    return pynini.compose(fst, mapper.copy().arcsort("ilabel"), compose_filter="alt_sequence")
