"""The model of the statement `evidence`, which settles the traits of a dictionary's words.

It is a decision list. Each line is a verdict, which gives traits to a stem that meets its
conditions:

    "the dictionary lists its passive"  if has passive  gives [transitive=yes]
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from slovoform.errors import NOWHERE, Place
from slovoform.grammar.patterns import Pattern
from slovoform.io.tables import Columns, Row

COUNT_COLUMNS = Columns(required=["lemma", "uses", "count"])
"""The columns of the table that `counted in` names."""


class Relation(NamedTuple):
    """Leads from a lemma to other words, by changing its ending or its prefix."""

    endings: Sequence[tuple[str, str]] = ()
    """Pairs of the lemma's ending and the ending that replaces it."""
    prefix: Pattern | None = None
    adds: bool = False
    """Whether the prefix is put on. If not, it is taken off."""
    tags: frozenset[str] | None = None
    """The tags of the dictionary headwords that it leads to. With None, it leads to lemmas."""
    place: Place = NOWHERE


class Facts(NamedTuple):
    """Holds if the stem has these features, from the dictionary, its shape or earlier verdicts."""

    features: Mapping[str, str]


class Related(NamedTuple):
    """Holds if the lemma has this named form, or this relation leads to a word with `features`."""

    name: str
    features: Mapping[str, str]


class Spelt(NamedTuple):
    """Holds if the whole lemma, without its postfix, matches the pattern."""

    pattern: Pattern


class Among(NamedTuple):
    """Holds if the lemma is one of these, which `counted in` has picked from a table."""

    lemmas: frozenset[str]


class Not(NamedTuple):
    """Holds if the condition inside does not."""

    clue: Facts | Related | Spelt | Among
    """The condition that is negated."""


Clue = Facts | Related | Spelt | Among | Not
"""One condition of a verdict: a test of a stem, such as `has passive`."""


class Verdict(NamedTuple):
    """Gives traits to a stem that meets its conditions, unless an earlier verdict gave them."""

    reason: str
    """What `explain` says of a trait that this verdict gave."""
    clues: Sequence[Clue]
    """The conditions that follow `if`. All must hold, so with none it fits every stem."""
    gives: Mapping[str, str]
    place: Place = NOWHERE


@dataclass
class Evidence:
    """The relations and verdicts of one stem class. Several relations may share a name."""

    relations: dict[str, list[Relation]] = field(default_factory=dict)
    verdicts: list[Verdict] = field(default_factory=list)


class LemmaCount(NamedTuple):
    """How often a corpus uses a lemma, and in what share of those uses something was counted."""

    lemma: str
    uses: int
    share: float


def count_in(row: Row) -> LemmaCount:
    """Read a row of a table that has the COUNT_COLUMNS."""
    uses = row.whole_number("uses")
    count = row.whole_number("count")
    if uses == 0:
        raise row.mistake("the lemma has no uses", "Give the uses from 1 up.")
    return LemmaCount(row.cells["lemma"], uses, count / uses)
