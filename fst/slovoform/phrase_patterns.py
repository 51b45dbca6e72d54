"""The patterns of noun phrases, as a grammar states them and an archive's metadata keeps them.

The line `phrase group = agreeing(attribute)* head(noun) weight 1` is one pattern of two items.
docs/phrases.md describes the notation.
"""

from typing import TypedDict

# The phrases that the parser starts from.
WHOLE = "whole"
"""A text that `generate` or `inflect` is given."""
COUNTABLE = "countable"
"""A text that `agree` is given."""
PLACE_NAME = "place-name"
"""A text that is asked for with `NameType=Geo`."""

AGREEING = ("Case", "Number", "Gender", "Animacy")
"""The features that a `concord` line may name."""

# The roles that need no `concord` line.
HEAD = "head"
COUNTING = "counting"
"""A number that governs the head after it."""
COUNTED = "counted"
"""A word whose form a number decides, whether or not that is the head's form."""
BUILT_IN_ROLES = (HEAD, COUNTING, COUNTED)

# The kinds of word that need no `phrase` line.
WORD = "word"
NOUN = "noun"
MODIFIER = "modifier"
NAME = "name"
TOPONYM = "toponym"
COUNT = "count"
QUOTATION = "quotation"
JOINER = "joiner"
BUILT_IN_WORDS = (WORD, NOUN, MODIFIER, NAME, TOPONYM, COUNT, QUOTATION, JOINER)

# What a test may ask of a word, beside its features.
TYPED = "typed"
SMALL = "small"
CAPITAL = "capital"
SOURCE = "source"
CHOSEN = "chosen"
"""Whether the context model took the word for this lemma and part of speech."""
BUILT_IN_FEATURES = {
    TYPED: (SMALL, CAPITAL),
    SOURCE: ("lexicon", "rule", "derived", "guess"),
    CHOSEN: ("yes",),
}


class PhraseTest(TypedDict):
    """Asks that a feature have one of the values or, if `negated`, none of them."""

    name: str
    values: list[str]
    """Among these, `_` stands for no value."""
    negated: bool


class PhraseItem(TypedDict, total=False):
    """One place in a pattern. It has a `name`, a `text` or `choices`, and any of the other keys."""

    name: str
    """A phrase, or one of BUILT_IN_WORDS."""
    text: str
    """A glob pattern for a token as it is typed."""
    choices: list["PhrasePattern"]
    """What stands in brackets."""
    tests: list[PhraseTest]
    lemmas: list[str]
    """If given, the word or the phrase's head has one of these lemmas, in lower case."""
    role: str
    """One of BUILT_IN_ROLES, or the name of a concord. An item with no role stays as it is."""
    optional: bool
    repeated: bool


class PhrasePattern(TypedDict, total=False):
    """A series of items. Only `items` is always there."""

    items: list[PhraseItem]
    weight: float
    keeps: list[str]
    """The features in which a phrase of this shape cannot change."""
    prefers: dict[str, str]
    """The forms of the head that have these features come first."""
    doubted: bool
    """Whether a result that rests on this pattern is a guess."""
