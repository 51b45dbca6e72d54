"""Walk a transducer in place, depth first, and read results off its paths."""

import math
from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence

from slovoform.archive import far
from slovoform.archive.labels import EPSILON, FIRST_SYMBOL, Kind
from slovoform.archive.reader import Archive
from slovoform.errors import LimitError
from slovoform.features import Features
from slovoform.lookup.results import Reading

MAX_STEPS = 1_000_000
MAX_PATH = 4096

Tag = tuple[str, Features]
_Move = tuple[int, int]
"""An arc's number, and how much of the input is read after it."""
_Path = list[int]


class _Member:
    """The arrays of a const transducer, as numbers."""

    def __init__(self, fst: far.ConstFst, upper_is_input: bool) -> None:
        self.start = fst.start
        states, arcs = fst.states.cast("I"), fst.arcs.cast("I")
        self.finals, self.firsts, self.counts = (
            fst.states.cast("f")[::5],
            states[1::5],
            states[2::5],
        )
        self.inputs, self.targets, self.weights = arcs[::4], arcs[3::4], fst.arcs.cast("f")[2::4]
        self.uppers, self.lowers = (arcs[::4], arcs[1::4])[:: 1 if upper_is_input else -1]

    def arcs(self, state: int, low: int, high: int) -> range:
        """The arcs of a state whose input label is from `low` up to `high`."""
        first = self.firsts[state]
        end = first + self.counts[state]
        first = bisect_left(self.inputs, low, first, end)
        return range(first, bisect_left(self.inputs, high, first, end))


class Walker:
    def __init__(self, archive: Archive, tags: dict[int, Tag]) -> None:
        self._analyzer = _Member(archive.analyzer, upper_is_input=False)
        self._generator = _Member(archive.generator, upper_is_input=True)
        self._symbols = archive.labels.symbols
        self._gates = archive.labels.of_kind(Kind.SOURCE)
        self._tags = tags

    def analyze(self, word: str, allowed: bytes | None, guess: int) -> list[Reading]:
        member, codes = self._analyzer, [ord(letter) for letter in word]

        def moves(state: int, read: int, _: _Path) -> Iterator[_Move]:
            for arc in member.arcs(state, EPSILON, EPSILON + 1):
                yield arc, read
            if read < len(codes) and codes[read]:
                for arc in member.arcs(state, codes[read], codes[read] + 1):
                    yield arc, read + 1

        return self._lookup(member, [moves], len(word), allowed, guess)

    def generate(self, lemma: str, allowed: bytes | None, guess: int) -> list[Reading]:
        member, symbols = self._generator, self._symbols

        def moves(state: int, read: int, _: _Path) -> Iterator[_Move]:
            for arc in member.arcs(state, EPSILON, EPSILON + 1):
                yield arc, read
            if read < len(lemma) and (code := ord(lemma[read])):
                for arc in member.arcs(state, code, code + 1):
                    yield arc, read + 1
            for arc in member.arcs(state, FIRST_SYMBOL, 1 << 32):
                kind, text = symbols[member.inputs[arc] - FIRST_SYMBOL]
                if kind not in (Kind.OWN, Kind.TAIL):
                    yield arc, read
                elif lemma.startswith(text, read):
                    yield arc, read + len(text)

        return self._lookup(member, [moves], len(lemma), allowed, guess)

    def _lookup(
        self,
        member: _Member,
        ways: Sequence[Callable[[int, int, _Path], Iterator[_Move]]],
        length: int,
        allowed: bytes | None,
        guess: int,
    ) -> list[Reading]:
        best: dict[tuple[str, str, int], Reading] = {}
        known = False
        for gate, source in [(EPSILON, ""), *self._gates.items()]:
            if gate and (not guess or (known and guess == 1)):
                break
            for moves in ways:
                for path, weight in self._paths(member, moves, length, gate):
                    known = True
                    tag, reading = self._read(member, path, weight, source)
                    key = reading.lemma, reading.text, tag
                    wanted = allowed is None or allowed[tag - FIRST_SYMBOL]
                    if wanted and (key not in best or reading.weight < best[key].weight):
                        best[key] = reading
        return [best[key] for key in sorted(best, key=lambda k: (best[k].weight, k[0], k[2], k[1]))]

    def _paths(
        self,
        member: _Member,
        moves: Callable[[int, int, _Path], Iterator[_Move]],
        length: int,
        gate: int,
    ) -> Iterator[tuple[_Path, float]]:
        path: _Path = []
        stack = [(member.start, 0, 0.0, moves(member.start, 0, path))]
        visiting = {(member.start, 0)}
        for _ in range(MAX_STEPS):
            if not stack:
                return
            state, read, weight, choices = stack[-1]
            for arc, after in choices:
                upper, target = member.uppers[arc], member.targets[arc]
                wanted = upper == gate if gate and not path else upper not in self._gates
                if wanted and (target, after) not in visiting:
                    break
            else:
                visiting.remove((state, read))
                stack.pop()
                del path[-1:]
                continue
            weight += member.weights[arc]
            path.append(arc)
            visiting.add((target, after))
            stack.append((target, after, weight, moves(target, after, path)))
            if after == length and member.finals[target] < math.inf:
                yield path, weight + member.finals[target]
        raise LimitError("the word has too many readings")

    def _read(
        self, member: _Member, path: _Path, weight: float, source: str
    ) -> tuple[int, Reading]:
        text = lemma = base = ""
        tag, has_base, cuts = 0, False, []
        for arc in path:
            upper, lower = member.uppers[arc], member.lowers[arc]
            text += chr(lower) if lower else ""
            if upper < FIRST_SYMBOL:
                lemma += chr(upper) if upper else ""
                base += chr(upper) if upper else ""
                continue
            kind, piece = self._symbols[upper - FIRST_SYMBOL]
            if kind == Kind.TAG:
                tag = upper
            elif kind == Kind.MORPHEME:
                cuts.append((len(text), piece))
            elif kind == Kind.BASE:
                base, has_base = base + piece, True
        pos, features = self._tags[tag]
        source = source or ("rule" if cuts else "lexicon")
        return tag, Reading(
            text,
            lemma,
            pos,
            features,
            base if has_base else None,
            round(weight, 4),
            source,
            tuple(cuts),
        )
