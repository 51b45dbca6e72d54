"""What lookup returns."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from slovoform.features import Features


class Segment(NamedTuple):
    """A morpheme as it is written in the word, and its class."""

    text: str
    kind: str

    def __str__(self) -> str:
        return self.text


class Reading(NamedTuple):
    """One path of the transducer: a written form with its lemma and features."""

    text: str
    lemma: str
    pos: str
    features: Features
    base: str | None
    """The word that it is formed from."""
    weight: float
    """Lower is likelier."""
    source: str
    """`lexicon`, `rule`, `derived` or `guess`."""
    cuts: tuple[tuple[int, str], ...]
    """Where each morpheme ends in `text`, and its class."""

    @property
    def morphemes(self) -> tuple[Segment, ...]:
        """Empty unless rules built the word. A morpheme that lost all its letters is left out."""
        cuts = self.cuts and (*self.cuts, (len(self.text), "ending"))
        starts = [0, *(end for end, _ in cuts)]
        return tuple(
            Segment(self.text[start:end], kind)
            for start, (end, kind) in zip(starts, cuts, strict=False)
            if start < end
        )

    def as_json(self) -> dict[str, Any]:
        fields = self._asdict()
        del fields["cuts"]
        return fields | {"morphemes": [morpheme._asdict() for morpheme in self.morphemes]}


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
