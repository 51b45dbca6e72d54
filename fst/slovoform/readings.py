"""What lookup returns."""

from typing import Any, NamedTuple

from slovoform.features import Features

MARKED_COST = 50.0
"""Added in generation, which puts a marked form behind every standard one."""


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


class Step(NamedTuple):
    word: str
    base: str
    model: str
    meaning: str
    category: str
    type: str
    style: Features


class Derivative(NamedTuple):
    """A lemma, and a known word that it comes from. Model and meaning are the last step's."""

    word: str
    pos: str
    base: str
    model: str
    meaning: str
    weight: float
    attested: bool
    """Whether the lexicon has `word` itself."""
    steps: tuple[Step, ...]
    """From the base to the word."""
