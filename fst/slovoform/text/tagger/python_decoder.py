"""The decoder in Python, for machines with no C compiler. It chooses what native/ chooses."""

import array
import functools
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from slovoform.readings import Reading
from slovoform.text.tagger.context_design import CHOSEN, NEIGHBOURS
from slovoform.text.tagger.decoder_tables import MOST_READINGS, NO_PLACE, Clue, Tables

_WORD = 0xFFFFFFFF
_FARTHEST = 6
_CAPITAL, _SMALL, _DIGIT, _OTHER, _FIRST_IS_CAPITAL, _OPENS_SENTENCE = 1, 2, 4, 8, 16, 32


class _Row(NamedTuple):
    columns: Sequence[int]
    agreeing: int
    is_at: int
    ends_at: int
    state: int
    token: int
    number: int


class _Path(NamedTuple):
    score: int
    state: int
    rows: Sequence[_Row]
    """The last two chosen, and the landmarks behind."""
    choice: int
    before: "_Path | None"


_BLANK = _Row([0] * 64, 0, 0, 0, 0, -1, 0)


def _mixed(seed: int, *values: int) -> int:
    for value in values:
        seed = (seed ^ value) * 0x9E3779B1 & _WORD
        seed ^= seed >> 15
    return seed


def _hash(text: str) -> int:
    return functools.reduce(lambda total, letter: (total * 65599 + ord(letter)) & _WORD, text, 1)


def _shape(word: str, is_first: bool) -> int:
    kinds = [
        _SMALL if c.islower() else _CAPITAL if c.isupper() else _DIGIT if c.isdecimal() else _OTHER
        for c in word
    ]
    if kinds[:1] == [_CAPITAL]:
        kinds[0] = _FIRST_IS_CAPITAL
    return sum(set(kinds)) + is_first * _OPENS_SENTENCE


def _step(value: float, size: int, most: int) -> int:
    return 1 + int(min(value / size, most)) if value > 0 else 0


@functools.lru_cache(1 << 12)
def _agreement(first: int, second: int) -> int:
    pairs = zip(first.to_bytes(4, "little"), second.to_bytes(4, "little"), strict=True)
    marks = [0x40 | 0x80 * (a != b) if a and b else 0 for a, b in pairs]
    return _mixed(3, int.from_bytes(marks, "little"))


class PythonDecoder:
    def __init__(self, tables: Tables, weights: memoryview) -> None:
        self._tables, self._weights = tables, weights.cast("b")
        self._fixed, self._moving = list[tuple[Clue, int]](), list[tuple[Clue, int]]()
        for number, clue in sorted(enumerate(tables.clues), key=lambda n: n[1].partner != NO_PLACE):
            terms = tables.contexts[clue.context]
            places = [clue.partner, *(max(place, -2 - column) for place, column in terms)]
            group = self._moving if max(places) >= tables.first_chosen else self._fixed
            group.append((clue, _mixed(4, number)))
        self._start = _Path(0, 0, [_BLANK] * (len(CHOSEN) + len(tables.behind)), 0, None)

    def choose(
        self, words: Sequence[str], lattice: Sequence[Sequence[Reading]], bonuses: bytes = b"", /
    ) -> bytes:
        paths, extra = [self._start], memoryview(bonuses).cast("h")
        for rows, places in self._tokens(words, lattice):
            keys, own = list(map(self._keys, rows)), [0] * len(rows)
            if len(rows) > 1:
                own = self._scores(self._fixed, places, rows, keys)
                for choice, row in enumerate(rows if extra else ()):
                    own[choice] += extra[row.number - 1]
            moves: list[_Path] = []
            for path in paths:
                scores = self._scores(self._moving, [*places, *path.rows], rows, keys)
                for choice, row in enumerate(rows):
                    score = path.score + own[choice] + scores[choice]
                    if not moves or score >= moves[0].score - self._tables.threshold:
                        self._add(moves, self._extended(path, row, choice, score))
            paths = [m for m in moves if m.score >= moves[0].score - self._tables.threshold]
        choices, path = bytearray(), paths[0]
        while path.before:
            choices.append(path.choice)
            path = path.before
        return bytes(reversed(choices))

    def clues(
        self, words: Sequence[str], lattice: Sequence[Sequence[Reading]], paths: bytes, /
    ) -> bytes:
        indexes, tokens = array.array("I"), list(self._tokens(words, lattice))
        for start in range(0, len(paths), len(words)):
            path = self._start
            for (rows, places), choice in zip(tokens, paths[start:], strict=False):
                row, clues = rows[choice], [*self._fixed, *self._moving]
                indexes.extend(
                    *self._indexes(clues, [*places, *path.rows], [row], [self._keys(row)])
                )
                path = self._extended(path, row, choice, 0)
        return indexes.tobytes()

    def _tokens(
        self, words: Sequence[str], lattice: Sequence[Sequence[Reading]]
    ) -> Iterator[tuple[list[_Row], list[_Row]]]:
        """Each token's rows, and those at the places that are the same on every path."""
        tokens, number = list[list[_Row]](), 1
        for word, readings in zip(words, lattice, strict=True):
            tokens.append(self._rows(word, readings[:MOST_READINGS], len(tokens), number))
            number += len(tokens[-1])
        ahead = [[_BLANK] * self._tables.ahead]
        for rows in reversed(tokens[1:]):
            ahead.append(_landmarks(ahead[-1], rows[0], rows[0].is_at, len(self._tables.behind)))
        for token, rows in enumerate(tokens):
            near = [token + offset for offset in NEIGHBOURS.values()]
            neighbours = [tokens[at][0] if 0 <= at < len(tokens) else _BLANK for at in near]
            yield rows, neighbours + ahead[-1 - token]

    def _rows(self, word: str, readings: Sequence[Reading], token: int, first: int) -> list[_Row]:
        tags = [self._tables.row_of(reading.pos, reading.features) for reading in readings]
        small = word.lower() if any(map(str.isupper, word)) else word
        shared = [
            *map(_hash, [small, small[-1:], small[-2:], small[-3:], small[:3]]),
            _shape(word, not token),
            *(sum({tag[view] for tag in tags}) & _WORD for view in (0, 1)),
        ]
        rows: list[_Row] = []
        for reading, (*views, agreeing, is_at, ends_at) in zip(readings, tags, strict=True):
            columns = [
                *shared,
                *map(_hash, [reading.lemma, reading.lemma[-3:]]),
                _step(reading.weight - readings[0].weight, 1, 12),
                _step(reading.weight, 2, 20),
                _hash(reading.source[:1]),
                *views,
            ]
            state = _mixed(views[0], agreeing)
            rows.append(_Row(columns, agreeing, is_at, ends_at, state, token, first + len(rows)))
        return rows

    def _keys(self, row: _Row) -> list[int]:
        return [_mixed(2, *[row.columns[column] for column in key]) for key in self._tables.keys]

    def _indexes(
        self,
        clues: Sequence[tuple[Clue, int]],
        places: Sequence[_Row],
        rows: Sequence[_Row],
        keys: Sequence[Sequence[int]],
    ) -> Iterator[list[int]]:
        def value(place: int, column: int) -> int:
            row = places[place]
            if column >= 0:
                return row.columns[column]
            if column < -1:
                other = places[-2 - column]
                order = (row is _BLANK) + 2 * (other is _BLANK) + 4 * (row.token < other.token)
                return _agreement(row.agreeing, other.agreeing) + order & _WORD
            return 0 if row is _BLANK else min(abs(row.token - rows[0].token), _FARTHEST)

        contexts = {
            number: _mixed(1, *[value(*term) for term in self._tables.contexts[number]])
            for number in {clue.context for clue, _ in clues}
        }
        mask = len(self._weights) - 1
        for row, own in zip(rows, keys, strict=True):
            yield [
                contexts[context]
                + own[key]
                + number
                + (partner != NO_PLACE and _agreement(row.agreeing, places[partner].agreeing))
                & mask
                for (context, key, partner), number in clues
            ]

    def _scores(
        self,
        clues: Sequence[tuple[Clue, int]],
        places: Sequence[_Row],
        rows: Sequence[_Row],
        keys: Sequence[Sequence[int]],
    ) -> list[int]:
        weight = self._weights.__getitem__
        return [sum(map(weight, own)) for own in self._indexes(clues, places, rows, keys)]

    def _extended(self, path: _Path, row: _Row, choice: int, score: int) -> _Path:
        behind, is_at = path.rows[len(CHOSEN) :], row.is_at
        for bit, other in enumerate(self._tables.behind):
            if other != NO_PLACE and behind[other] is not _BLANK:
                is_at &= ~(1 << bit)
        behind = _landmarks(behind, row, is_at, 0)
        state = _mixed(row.number, path.rows[0].state)
        for landmark in behind:
            state = (state * 31 + landmark.state) & _WORD
        return _Path(score, state, [row, path.rows[0], *behind], choice, path)

    def _add(self, moves: list[_Path], move: _Path) -> None:
        """Of paths with one state only the best is kept. Of equal ones the earlier comes first."""
        rival = next((at for at, other in enumerate(moves) if other.state == move.state), None)
        if rival is not None:
            if moves[rival].score >= move.score:
                return
            del moves[rival]
        moves.insert(sum(other.score >= move.score for other in moves), move)
        del moves[self._tables.beam :]


def _landmarks(before: Sequence[_Row], row: _Row, is_at: int, first_bit: int) -> list[_Row]:
    return [
        row if is_at >> bit & 1 else _BLANK if row.ends_at >> bit & 1 else earlier
        for bit, earlier in enumerate(before, first_bit)
    ]
