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
        """The word's morphemes, if rules built it. One that lost all its letters is left out."""
        if not self.cuts:
            return ()
        last_cut = len(self.text), "ending"
        segments = []
        start = 0
        for end, kind in (*self.cuts, last_cut):
            if start < end:
                segments.append(Segment(self.text[start:end], kind))
            start = end
        return tuple(segments)

    def as_json(self) -> dict[str, Any]:
        """Make a mapping that `json` can write. It has `morphemes` in the place of `cuts`."""
        fields = self._asdict()
        del fields["cuts"]
        return fields | {"morphemes": [morpheme._asdict() for morpheme in self.morphemes]}


class Step(NamedTuple):
    """One step of word formation. All but `word` and `base` describe the model that takes it."""

    word: str
    base: str
    model: str
    """The model's name."""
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
