"""Write readings as rows of TSV, and join the features that are spread along a path."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from slovoform.features import NO_POS, POS, Features, joined
from slovoform.readings import Reading, Segment

__all__ = ["COLUMNS", "Reading", "Segment", "tsv_rows"]  # Released pickles name the classes here.

COLUMNS = ("input", "form", "lemma", "pos", "features", "morphemes", "base", "weight", "source")

_EMPTY = "_"
_CELLS_OF_NO_READING = "\t".join([_EMPTY] * (len(COLUMNS) - 2) + ["none"])
"""All cells of a row but the input."""
_ROUNDING_NUDGE = 1e-6
"""Far less than a tick. It makes halves round away from zero, as they do in native/tsv.c."""
_MAX_JOINED_TAGS = 1 << 16
"""A grammar may have no end of them, so no more than this many are kept."""


class JoinedTag(NamedTuple):
    """What the features and the tag of a path come to. native/walker.h repeats the fields."""

    pos: str
    features: Features
    cells: bytes
    """Both as cells of TSV."""


class SpreadTags(dict[bytes, JoinedTag]):
    """Joins the features of a path with its tag, and keeps the answers.

    A key has the symbols of the features and then that of the tag, as 32-bit numbers.
    """

    def __init__(self, texts: Sequence[str]) -> None:
        self._texts = texts

    def __missing__(self, symbols: bytes) -> JoinedTag:
        *pieces, tag = [self._texts[symbol] for symbol in memoryview(symbols).cast("I")]
        features = joined(pieces, tag)
        # Features are read-only, but nothing else has these yet.
        pos = dict.pop(features, POS, NO_POS)
        joined_tag = JoinedTag(pos, features, tsv_cells(pos, features))
        if len(self) >= _MAX_JOINED_TAGS:
            self.clear()
        self[symbols] = joined_tag
        return joined_tag


def tsv_cells(pos: str, features: Features) -> bytes:
    """Write the cells for a part of speech and its features, each with its tab."""
    return f"{pos}\t{str(features) or _EMPTY}\t".encode()


def tsv_rows(word: str, readings: Sequence[Reading]) -> bytes:
    """Write a row under COLUMNS for each reading, or one that says there is none."""
    if readings:
        rows = "".join([_tsv_row(word, reading) for reading in readings])
    else:
        rows = word + f"\t{_CELLS_OF_NO_READING}\n"
    return rows.encode(errors="replace")


def _tsv_row(word: str, reading: Reading) -> str:
    """Write the row of one reading."""
    text, lemma, pos, features, base, weight, source, cuts = reading
    morphemes = "-".join(map(str, reading.morphemes)) if cuts else ""
    weight += math.copysign(_ROUNDING_NUDGE, weight)
    return (
        f"{word}\t{text or _EMPTY}\t{lemma or _EMPTY}\t{pos}\t{str(features) or _EMPTY}\t"
        f"{morphemes or _EMPTY}\t{base or _EMPTY}\t{weight:.2f}\t{source}\n"
    )
