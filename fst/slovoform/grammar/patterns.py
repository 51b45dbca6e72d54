"""Patterns over letters and morphemes, and conditions on whole words.

A pattern is the tree of a rule's target or context, such as `(s|x) +`. A condition is what a
constraint or a rule's `if` asks of a word, such as `stem[count=no] with ending[s]`.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from enum import Enum

_MOST_SPELLINGS = 5_000
"""The strings of a series multiply, so `spellings` gives up past this many."""

LetterClasses = Mapping[str, Sequence[str]]
"""The members of each letter class, by its name."""


@dataclass(frozen=True)
class Word:
    """A bare word: a letter class or a morpheme class if one has that name, else letters."""

    text: str


@dataclass(frozen=True)
class Literal:
    """Matches exactly these letters. It is written in double quotes."""

    text: str


class Mark(Enum):
    """Matches a morpheme boundary, or an edge of the word."""

    BOUNDARY = "+"
    START = "^"
    END = "$"


@dataclass(frozen=True)
class FeatureTest:
    """Asks that a feature have one of the values or, if `negated`, none of them."""

    name: str
    values: tuple[str, ...]
    negated: bool = False

    def holds(self, features: Mapping[str, str]) -> bool:
        """Tell whether a morpheme with these features passes the test."""
        has_value = features.get(self.name) in self.values
        return not has_value if self.negated else has_value


@dataclass(frozen=True)
class Selector:
    """Picks the morphemes of the class `kind` that pass every test: `ending[Case=Gen]`."""

    kind: str
    tests: tuple[FeatureTest, ...] = ()
    forms: tuple[str, ...] = ()
    """If any is given, the morpheme must have one of these forms."""


@dataclass(frozen=True)
class Series:
    """Matches its items one after another. With none, it matches the empty string."""

    items: tuple["Pattern", ...] = ()


@dataclass(frozen=True)
class Choice:
    """Matches any one of its items."""

    items: tuple["Pattern", ...]


@dataclass(frozen=True)
class Repeat:
    """Matches zero or one of `item`; with `many`, zero or more."""

    item: "Pattern"
    many: bool


Pattern = Word | Literal | Mark | Selector | Series | Choice | Repeat
ANYWHERE = Series()
"""The empty pattern. As a context it asks for nothing."""


@dataclass(frozen=True)
class Neighbour:
    """Asks that a morpheme stand directly after, or else before, one that a selector picks."""

    selectors: tuple[Selector, ...]
    after: bool
    negated: bool = False
    """Whether it must not stand there."""


@dataclass(frozen=True)
class Presence:
    """Asks that the word hold a morpheme that one of the selectors picks."""

    selectors: tuple[Selector, ...]
    negated: bool = False
    """Whether it must hold none."""
    neighbour: Neighbour | None = None


Condition = tuple[Presence, ...]
"""A word meets a condition when it meets all its parts."""


def selectors_of(conditions: Sequence[Condition]) -> list[Selector]:
    """List the selectors of the conditions, with those of their neighbours last."""
    own: list[Selector] = []
    of_neighbours: list[Selector] = []
    for condition in conditions:
        for presence in condition:
            own += presence.selectors
            if presence.neighbour:
                of_neighbours += presence.neighbour.selectors
    return own + of_neighbours


def leaves(pattern: Pattern) -> Iterator[Word | Literal | Mark | Selector]:
    """Yield the parts of a pattern that hold no further patterns, from left to right."""
    if isinstance(pattern, Series | Choice):
        for item in pattern.items:
            yield from leaves(item)
    elif isinstance(pattern, Repeat):
        yield from leaves(pattern.item)
    else:
        yield pattern


def bare_words(*patterns: Pattern) -> list[str]:
    """List the text of each `Word` in the patterns, as often as it occurs."""
    return [leaf.text for leaf in leaves(Series(patterns)) if isinstance(leaf, Word)]


def as_regex(pattern: Pattern, letter_classes: LetterClasses) -> str:
    """Translate a pattern over letters alone into a regular expression for `re`."""
    match pattern:
        case Word(name) if name in letter_classes:
            return _regex_of_choice([re.escape(member) for member in letter_classes[name]])
        case Word(text) | Literal(text):
            return re.escape(text)
        case Series(items):
            return "".join(as_regex(item, letter_classes) for item in items)
        case Choice(items):
            return _regex_of_choice([as_regex(item, letter_classes) for item in items])
        case Repeat(item, many):
            quantifier = "*" if many else "?"
            return f"(?:{as_regex(item, letter_classes)}){quantifier}"
        case _:  # The checks let no other mark, and no selector, into such a pattern.
            return "^"


def _regex_of_choice(alternatives: Sequence[str]) -> str:
    return f"(?:{'|'.join(alternatives)})"


def spellings(pattern: Pattern, letter_classes: LetterClasses) -> set[str] | None:
    """List every string that a pattern over letters matches, or give None if they are too many."""
    match pattern:
        case Word(name) if name in letter_classes:
            return set(letter_classes[name])
        case Word(text) | Literal(text):
            return {text}
        case Repeat(item, many=False):
            return _spellings_of_choice([item, ANYWHERE], letter_classes)
        case Choice(items):
            return _spellings_of_choice(items, letter_classes)
        case Series(items):
            return _spellings_of_series(items, letter_classes)
        case _:
            return None


def _spellings_of_choice(
    items: Sequence[Pattern], letter_classes: LetterClasses
) -> set[str] | None:
    """Unite the spellings of the items."""
    found: set[str] = set()
    for item in items:
        own = spellings(item, letter_classes)
        if own is None:
            return None
        found |= own
    return found


def _spellings_of_series(
    items: Sequence[Pattern], letter_classes: LetterClasses
) -> set[str] | None:
    """Join one spelling of each item, in every way."""
    starts = {""}
    for item in items:
        ends = spellings(item, letter_classes)
        if ends is None or len(starts) * len(ends) > _MOST_SPELLINGS:
            return None
        starts = {start + end for start in starts for end in ends}
    return starts
