"""Readings as rows of TSV, and the tags of paths whose features are spread along them."""

import math
from collections.abc import Sequence

from slovoform.features import POS, Features, joined
from slovoform.readings import Reading, Segment

__all__ = ["COLUMNS", "Reading", "Segment", "tsv_rows"]  # Released pickles name the classes here.

COLUMNS = ("input", "form", "lemma", "pos", "features", "morphemes", "base", "weight", "source")
_MOST_TAGS = 1 << 16


class SpreadTags(dict[bytes, tuple[str, Features, bytes]]):
    """For the symbols of a path's features and then of its tag, as 32-bit numbers: the part of
    speech, the features, and both as cells of TSV.
    """

    def __init__(self, texts: Sequence[str]) -> None:
        self._texts = texts

    def __missing__(self, symbols: bytes) -> tuple[str, Features, bytes]:
        *pieces, tag = [self._texts[symbol] for symbol in memoryview(symbols).cast("I")]
        features = joined(pieces, tag)
        pos = dict.pop(features, POS, "X")
        if len(self) >= _MOST_TAGS:
            self.clear()
        found = self[symbols] = pos, features, tsv_cells(pos, features)
        return found


def tsv_cells(pos: str, features: Features) -> bytes:
    return f"{pos}\t{str(features) or '_'}\t".encode()


def tsv_rows(word: str, readings: Sequence[Reading]) -> bytes:
    """A row under COLUMNS for each reading, or one that says there is none."""
    rows = [
        f"{word}\t{text or '_'}\t{lemma or '_'}\t{pos}\t{str(features) or '_'}\t"
        f"{(cuts and '-'.join(map(str, reading.morphemes))) or '_'}\t{base or '_'}\t"
        # Halves round away from zero, as they do in native/objects.c.
        f"{weight + math.copysign(1e-6, weight):.2f}\t{source}\n"
        for reading in readings
        for text, lemma, pos, features, base, weight, source, cuts in [reading]
    ]
    return "".join(rows or [word, "\t_" * 7, "\tnone\n"]).encode(errors="replace")
