"""Turn words and their readings into rows of numbers."""

from collections.abc import Sequence
from typing import NamedTuple

from slovoform.readings import Reading
from slovoform.text.tagger.context_design import (
    NEIGHBOUR_OFFSETS,
    READING_ATTRIBUTES,
    TOKEN_ATTRIBUTES,
)
from slovoform.text.tagger.decoder_tables import MAX_READINGS, MAX_VIEWS, DecoderTables
from slovoform.text.tagger.fallback.hashing import MASK_32, hash_text, mix
from slovoform.text.tagger.tag_encoding import EncodedTag

FIRST_REAL_ROW = 1
"""The number of a sentence's first row. The blank row has 0."""

# The bits of a word's shape.
_HAS_CAPITAL = 1  # After its first character.
_HAS_SMALL_LETTER = 2
_HAS_DIGIT = 4
_HAS_OTHER = 8
_STARTS_WITH_CAPITAL = 16
_OPENS_SENTENCE = 32

_AFFIX_LENGTH = 3
"""The longest prefix or suffix that is an attribute."""

# A weight becomes an attribute by the bucket that it falls in. All higher ones share a bucket.
_OFFSET_BUCKET_WIDTH = 1
_OFFSET_BUCKET_COUNT = 12
_RARITY_BUCKET_WIDTH = 2
_RARITY_BUCKET_COUNT = 20


class ReadingRow(NamedTuple):
    """One reading of one token, as numbers."""

    attributes: Sequence[int]
    agreeing: int
    sets_landmarks: int
    clears_landmarks: int
    state: int
    """What it adds to the state by which hypotheses are recombined."""
    token: int
    number: int
    """Its number among all the rows of the sentence."""


BLANK = ReadingRow(
    attributes=[0] * (len(TOKEN_ATTRIBUTES) + len(READING_ATTRIBUTES) + MAX_VIEWS),
    agreeing=0,
    sets_landmarks=0,
    clears_landmarks=0,
    state=0,
    token=-1,
    number=0,
)
"""The row at every position that has no reading."""


class TokenRows(NamedTuple):
    """The rows that a token offers, and those that it sees whatever has been chosen."""

    readings: list[ReadingRow]
    surroundings: list[ReadingRow]
    """The rows of its neighbours, and then those of the landmarks ahead."""


def read_lattice(
    tables: DecoderTables, words: Sequence[str], lattice: Sequence[Sequence[Reading]]
) -> list[TokenRows]:
    """Return the rows of each token of a sentence."""
    rows_by_token = []
    next_number = FIRST_REAL_ROW
    for token, (word, readings) in enumerate(zip(words, lattice, strict=True)):
        rows = _read_token(tables, word, readings[:MAX_READINGS], token, next_number)
        rows_by_token.append(rows)
        next_number += len(rows)
    first_rows = [rows[0] for rows in rows_by_token]
    ahead = _landmarks_ahead(tables, first_rows)
    return [
        TokenRows(rows, _neighbours(first_rows, token) + ahead[token])
        for token, rows in enumerate(rows_by_token)
    ]


def landmarks_after(
    landmarks: Sequence[ReadingRow], row: ReadingRow, sets: int, clears: int
) -> list[ReadingRow]:
    """Return the landmarks once a row is passed, which sets and clears those with these bits."""
    updated = list(landmarks)
    for bit in range(len(updated)):
        if (sets >> bit) & 1:
            updated[bit] = row
        elif (clears >> bit) & 1:
            updated[bit] = BLANK
    return updated


def _neighbours(first_rows: Sequence[ReadingRow], token: int) -> list[ReadingRow]:
    """Return the row at each fixed offset from a token."""
    indexes = [token + offset for offset in NEIGHBOUR_OFFSETS.values()]
    return [first_rows[index] if 0 <= index < len(first_rows) else BLANK for index in indexes]


def _landmarks_ahead(
    tables: DecoderTables, first_rows: Sequence[ReadingRow]
) -> list[list[ReadingRow]]:
    """Find the landmarks ahead of each token, from right to left."""
    by_token = []
    landmarks = [BLANK] * tables.ahead_count
    for row in reversed(first_rows):
        by_token.append(landmarks)
        # The bits of the landmarks ahead follow those of the landmarks behind.
        sets = row.sets_landmarks >> tables.behind_count
        clears = row.clears_landmarks >> tables.behind_count
        landmarks = landmarks_after(landmarks, row, sets, clears)
    by_token.reverse()
    return by_token


def _read_token(
    tables: DecoderTables, word: str, readings: Sequence[Reading], token: int, first_number: int
) -> list[ReadingRow]:
    """Return the rows of one token, numbered from `first_number`."""
    tags = [tables.encode_tag(reading.pos, reading.features) for reading in readings]
    shared = _token_attributes(word, token, tags)
    rows = []
    for number, (reading, tag) in enumerate(zip(readings, tags, strict=True), first_number):
        own = _reading_attributes(reading, readings[0].weight)
        row = ReadingRow(
            attributes=[*shared, *own, *tag.views],
            agreeing=tag.agreeing,
            sets_landmarks=tag.sets_landmarks,
            clears_landmarks=tag.clears_landmarks,
            state=mix(tag.views[0], tag.agreeing),
            token=token,
            number=number,
        )
        rows.append(row)
    return rows


def _token_attributes(word: str, token: int, tags: Sequence[EncodedTag]) -> list[int]:
    """Return the values of TOKEN_ATTRIBUTES."""
    shape = _word_shape(word)
    if token == 0:
        shape |= _OPENS_SENTENCE
    if shape & (_HAS_CAPITAL | _STARTS_WITH_CAPITAL):
        word = word.lower()
    return [
        hash_text(word),
        hash_text(word[-1:]),
        hash_text(word[-2:]),
        hash_text(word[-_AFFIX_LENGTH:]),
        hash_text(word[:_AFFIX_LENGTH]),
        shape,
        _hash_value_set(tags, view=0),
        _hash_value_set(tags, view=1),
    ]


def _reading_attributes(reading: Reading, first_weight: float) -> list[int]:
    """Return the values of READING_ATTRIBUTES."""
    return [
        hash_text(reading.lemma),
        hash_text(reading.lemma[-_AFFIX_LENGTH:]),
        _bucket_of(reading.weight - first_weight, _OFFSET_BUCKET_WIDTH, _OFFSET_BUCKET_COUNT),
        _bucket_of(reading.weight, _RARITY_BUCKET_WIDTH, _RARITY_BUCKET_COUNT),
        hash_text(reading.source[:1]),  # The first letter tells the sources apart.
    ]


def _hash_value_set(tags: Sequence[EncodedTag], view: int) -> int:
    """Hash the set of values that the tags have in a view, by summing each of them once."""
    return sum({tag.views[view] for tag in tags}) & MASK_32


def _word_shape(word: str) -> int:
    """Return the bits for the kinds of character that a word has."""
    if not word:
        return 0
    shape = _shape_bit(word[0])
    if shape == _HAS_CAPITAL:
        shape = _STARTS_WITH_CAPITAL
    for character in word[1:]:
        shape |= _shape_bit(character)
    return shape


def _shape_bit(character: str) -> int:
    """Return the bit of a shape that a character sets."""
    if character.islower():
        return _HAS_SMALL_LETTER
    if character.isupper():
        return _HAS_CAPITAL
    return _HAS_DIGIT if character.isdecimal() else _HAS_OTHER


def _bucket_of(value: float, width: int, count: int) -> int:
    """Return the bucket of a value: 0 unless it is positive, and `count + 1` past the last one."""
    if value > 0:
        return 1 + int(min(value / width, count))
    return 0
