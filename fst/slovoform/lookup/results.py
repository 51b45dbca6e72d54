"""Readings as rows of TSV."""

import math
from collections.abc import Sequence

from slovoform.readings import Reading, Segment

__all__ = ["COLUMNS", "Reading", "Segment", "tsv_rows"]  # Released pickles name the classes here.

COLUMNS = ("input", "form", "lemma", "pos", "features", "morphemes", "base", "weight", "source")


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
