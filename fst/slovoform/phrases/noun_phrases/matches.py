"""What the parser finds: the words of a phrase, and the matches that it builds of them."""

import enum
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from slovoform.features import Features
from slovoform.readings import Reading

Concord = frozenset[tuple[str, str]]
"""Features as pairs of a name and a value. The parser hashes them often, which a set does fast."""


class Kind(enum.Enum):
    """What decides the forms of a word."""

    PLAIN = enum.auto()
    """The morphology."""
    FIXED = enum.auto()
    """Nothing: a mark, a quotation, digits or an abbreviation looks the same in every case."""
    NAME = enum.auto()
    """The rules for the names of people."""
    TOPONYM = enum.auto()
    """The rules for the names of places."""
    NUMERAL = enum.auto()
    """The rules for numbers in words."""
    NUMBER_WITH_NOUN = enum.auto()
    """It is a number with the noun that it governs, so the table of agreement does."""


@dataclass(eq=False, slots=True)
class PhraseWord:
    """One reading of what acts as a single word in a phrase. A name may be several words long."""

    span: range
    """The indexes of its pieces."""
    kind: Kind
    reading: Reading
    cost: float
    tag: dict[str, str]
    """All that a test may ask: its features, and those that are built into the notation."""
    neighbours: Sequence[Reading] = ()
    """The likeliest readings of the words around it, which may show its sense."""
    paradigm: Sequence[Reading] = ()
    """If it is a toponym, its forms."""
    digits: str = ""
    """If it is a count, the number as which it governs."""
    count: "PhraseWord | None" = None
    noun: "Match | None" = None
    """These two are the parts of a word of the kind NUMBER_WITH_NOUN."""


class Follower(NamedTuple):
    """A part of a phrase that changes with the head, and the role that says how."""

    role: str
    match: "Match"


class Match(NamedTuple):
    """One way to match a pattern, or its start. It names only the words that may change."""

    # `extended` relies on these three fields being the first.
    end: int
    """The index of the first piece after it."""
    cost: float = 0.0
    is_doubted: bool = False
    """Whether it rests on a pattern that the grammar doubts."""
    head: PhraseWord | None = None
    concord: Concord = frozenset()
    """The values that the head and its followers share, as far as any of them shows one."""
    followers: tuple[Follower, ...] = ()
    changing: frozenset[tuple[int, str]] = frozenset()
    """Where each word that may change starts, and for a name its gender. Two matches with one head
    give different texts only if they differ in this."""
    kept: frozenset[str] = frozenset()
    """The features that cannot change."""
    preferred: Features = Features()
    """The features of the head's forms that come first."""
    waiting_count: PhraseWord | None = None
    """A number that waits for the head that it governs."""

    @property
    def known_head(self) -> PhraseWord:
        """The head of a match that is known to have one."""
        assert self.head is not None
        return self.head

    @property
    def features(self) -> dict[str, str]:
        """Its concord as a mapping."""
        return dict(self.concord)

    def extended(self, end: int, cost: float, is_doubted: bool) -> "Match":
        """Add words that stay as they are."""
        own = end, self.cost + cost, self.is_doubted or is_doubted
        # This is the parser's commonest step, and `_replace` would take three times as long.
        return tuple.__new__(Match, own + self[len(own) :])

    def with_follower(self, follower: Follower, concord: Concord) -> "Match":
        """Add a part that changes with the head. `concord` is what they share then."""
        part = follower.match
        return Match(
            end=part.end,
            cost=self.cost + part.cost,
            is_doubted=self.is_doubted or part.is_doubted,
            head=self.head,
            concord=concord,
            followers=(*self.followers, follower),
            changing=self.changing | part.changing,
            kept=self.kept | part.kept,
            preferred=self.preferred,
        )

    def with_head(self, part: "Match", concord: Concord) -> "Match":
        """Add the part whose head is that of the whole. Its followers join those before it."""
        return Match(
            end=part.end,
            cost=self.cost + part.cost,
            is_doubted=self.is_doubted or part.is_doubted,
            head=part.head,
            concord=concord,
            followers=self.followers + part.followers,
            changing=self.changing | part.changing,
            kept=self.kept | part.kept,
            preferred=part.preferred,
        )

    def words(self) -> Iterator[PhraseWord]:
        """Go through the words that may change."""
        if self.known_head.noun:
            yield from self.known_head.noun.words()
        else:
            yield self.known_head
        for follower in self.followers:
            yield from follower.match.words()
