"""Transducers from digits to words in one cell. Each word is taken from the verbalizer."""

import functools
from collections import defaultdict
from collections.abc import Callable, Iterable

from slovoform.compiler import automata
from slovoform.compiler.automata import Fst
from slovoform.phrases.numerals.words import CARDINAL, GROUP
from slovoform.speech.verbalize.agreement import NumeralCell
from slovoform.speech.verbalize.wording import Wording

ROUND = str(GROUP)
"""Stands for the numbers that end in a scale."""
STOP = 0.2
"""What a line costs if it ends with no stop."""
MOST_PLACES, LAST_ORDINAL = 2, 2999


def rewriting(pairs: Iterable[tuple[str, str]]) -> Fst:
    """Each path reads before it writes, so that one which does not fit ends early."""
    paths = (
        (automata.deleted(written.encode()) + automata.inserted(said.encode()), 0.0)
        for written, said in pairs
    )
    return automata.minimal(automata.trie(paths))


def shortened(pairs: Iterable[tuple[str, str]]) -> Fst:
    """At a small cost an abbreviation leaves its stop, which may end the sentence too."""
    pairs = list(pairs)
    stopless = [(written[:-1], said) for written, said in pairs if written.endswith(".")]
    return rewriting(pairs) | rewriting(stopless) + automata.path(weight=STOP / 2)


def writing(said: str, written: str = "") -> Fst:
    return automata.path(automata.deleted(written.encode()) + automata.inserted(said.encode()))


def keeping(texts: Iterable[str] | dict[str, float]) -> Fst:
    costs = texts if isinstance(texts, dict) else dict.fromkeys(texts, 0.0)
    paths = ((automata.kept(text.encode()), cost) for text, cost in costs.items())
    return automata.minimal(automata.trie(paths))


def _triple(say: Callable[[int], str], is_first: bool) -> Fst:
    """Reads 1 to 999 at the start of a number, or 001 to 999 after a scale."""

    def starts(values: range) -> Fst:
        return rewriting((str(n)[0], say(n + 1).split()[0]) for n in values)

    def whole(values: Iterable[int]) -> Fst:
        return rewriting((str(n), say(n)) for n in values)

    space, zero = writing(" "), writing("", "0")
    ones = whole(range(1, 10))
    tens = whole([*range(10, 20), *range(20, 100, 10)]) | starts(range(20, 100, 10)) + space + ones
    below = tens | zero + ones
    hundreds = whole(range(100, GROUP, 100)) | starts(range(100, GROUP, 100)) + space + below
    found = hundreds | tens | ones if is_first else space + (hundreds | zero + below)
    return automata.minimal(found)


class NumberReaders:
    def __init__(self, wording: Wording) -> None:
        self._wording = wording
        self.classes: dict[str, list[int]] = defaultdict(list)
        """The last three digits that take each form of a noun, by a number that stands for them."""
        first: dict[str, str] = {}
        for count in range(1, GROUP):
            kind = wording.agreement.representative(str(GROUP + count))
            self.classes[first.setdefault(kind, str(GROUP + count))].append(count)
        self.low = functools.cache(self._low)
        self.high = functools.cache(self._high)
        self.ordinal = functools.cache(self._ordinal)
        self._triples = functools.cache(self._triple_of)
        self._digits = functools.cache(self._digits_of)

    def _triple_of(self, cell: NumeralCell, is_first: bool, scale: int) -> Fst:
        def say(count: int) -> str:
            text = self._wording.number(str(count * scale), cell)
            return text.rpartition(" ")[0] if scale > 1 else text

        return _triple(say, is_first)

    def _digits_of(self, kind: str) -> Fst:
        return keeping([text for n in self.classes[kind] for text in {str(n), f"{n:03}"}])

    def _low(self, cell: NumeralCell, kind: str, is_first: bool, scale: int = 1) -> Fst:
        return automata.compose(self._digits(kind), self._triples(cell, is_first, scale))

    def _high(self, case: str, scales: int = 3) -> Fst:
        """All but the last three digits."""
        cell, gap = NumeralCell(CARDINAL, case), rewriting([("", ""), (" ", ""), ("\u00a0", "")])

        def group(scale: int, is_first: bool) -> Fst:
            counts = [
                self._low(cell, kind, is_first, scale)
                + writing(" " + self._wording.number(str(numbers[0] * scale), cell).split()[-1])
                for kind, numbers in self.classes.items()
            ]
            return automata.union(counts + [writing("", "000")] * (not is_first)) + gap

        found = group(GROUP**scales, True)
        for power in range(scales - 1, 0, -1):
            found = found + group(GROUP**power, False) | group(GROUP**power, True)
        return automata.minimal(found)

    def _ordinal(self, cell: NumeralCell) -> Fst:
        def say(number: int) -> str:
            return self._wording.number(str(number), cell)

        thousands = range(GROUP, LAST_ORDINAL, GROUP)
        starts = rewriting((str(n // GROUP), say(n + 1).rpartition(" ")[0]) for n in thousands)
        whole = rewriting((str(n), say(n)) for n in thousands)
        return automata.minimal(_triple(say, True) | starts + _triple(say, False) | whole)

    def decimal(self, case: str) -> Fst:
        def words(number: str) -> list[str]:
            return self._wording.number(number, NumeralCell(CARDINAL, case)).split()

        def say(count: int) -> str:
            return " ".join(words(f"{count}.1")[:-3])

        counts = _triple(say, True)
        wholes = [writing(" ".join(words("0.1")[:-2]), "0")] + [
            automata.compose(self._digits(kind), counts) + writing(" " + words(f"{kind}.1")[-3])
            for kind in self.classes
        ]
        parts = rewriting(
            (f"{n:0{places}}", " " + self._wording.numerals.fraction(n, 10**places, case))
            for places in range(1, MOST_PLACES + 1)
            for n in range(10**places)
        )
        return automata.minimal(automata.union(wholes) + rewriting([(",", ""), (".", "")]) + parts)
