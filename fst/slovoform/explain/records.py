"""The results of `explain`."""

from typing import Any, NamedTuple

from slovoform.features import Features
from slovoform.readings import Segment

SYMBOL_LEFT = "symbols"
"""The name under which a form is blocked if an abstract symbol is left in it."""


class StageEffect(NamedTuple):
    """A constraint or rule that changed a chain, added a weight to it, or blocked it."""

    name: str
    text: str
    """The statement as the grammar has it."""
    chain: str
    """The morphemes after this stage, as in `fox+es`."""
    weight: float = 0.0


class Derivation(NamedTuple):
    """The way from a lemma's morphemes through the rules to one form."""

    lemma: str
    features: Features
    morphemes: tuple[Segment, ...]
    """The morphemes as the lexicon gives them, before any rule."""
    traits: Features
    """The morphemes' features that only constraints and rules see."""
    steps: tuple[StageEffect, ...]
    word: str
    weight: float
    guessed: bool
    """Whether the lemma is a guess, and not in the lexicon."""
    blocked_by: tuple[StageEffect, ...] = ()
    """What keeps the form from being a word. It is empty for a real word."""

    def as_json(self) -> dict[str, Any]:
        """Return the fields as dicts and lists that `json` can write."""
        fields = self._asdict()
        fields["morphemes"] = [morpheme._asdict() for morpheme in self.morphemes]
        fields["steps"] = [step._asdict() for step in self.steps]
        fields["blocked_by"] = [block._asdict() for block in self.blocked_by]
        return fields
