"""The part of a grammar's model that settles the traits of a dictionary's words from evidence."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from slovoform.errors import NOWHERE, Mistake, Place, Problem
from slovoform.grammar import table_cells
from slovoform.grammar.patterns import Pattern


class Relation(NamedTuple):
    """Leads from a lemma to other words, by changing its ending or its prefix."""

    endings: Sequence[tuple[str, str]] = ()
    prefix: Pattern | None = None
    adds: bool = False
    """Whether the prefix is put on. If not, it is taken off."""
    tags: frozenset[str] | None = None
    """Of the dictionary's headwords that it leads to. With None, it leads to other lemmas."""
    place: Place = NOWHERE


class Facts(NamedTuple):
    """The stem has these features, from the dictionary, its shape or earlier evidence."""

    features: Mapping[str, str]


class Related(NamedTuple):
    """The lemma has this named form, or this relation leads to a word with these features."""

    name: str
    features: Mapping[str, str]


class Spelt(NamedTuple):
    """The whole lemma, less its postfix, matches the pattern."""

    pattern: Pattern


class Among(NamedTuple):
    lemmas: frozenset[str]


class Not(NamedTuple):
    clue: Facts | Related | Spelt | Among


Clue = Facts | Related | Spelt | Among | Not


class Verdict(NamedTuple):
    """If all its clues hold, gives a stem those of these traits that no earlier verdict gave."""

    reason: str
    clues: Sequence[Clue]
    gives: Mapping[str, str]
    place: Place = NOWHERE


@dataclass
class Evidence:
    relations: dict[str, list[Relation]] = field(default_factory=dict)
    verdicts: list[Verdict] = field(default_factory=list)


def read_shares(
    path: Path, named_at: Place, problems: list[Problem]
) -> list[tuple[str, int, float]]:
    """Each lemma of a table of counts, with its uses and the share of them that was counted."""

    def share(row: dict[str, str], _: Place) -> tuple[str, int, float]:
        if not (row["uses"].isdecimal() and row["count"].isdecimal() and int(row["uses"])):
            raise Mistake("the counts are not whole numbers", "Give the uses from 1 up.")
        return row["lemma"], int(row["uses"]), int(row["count"]) / int(row["uses"])

    table = table_cells.rows(path, ["lemma", "uses", "count"], [], named_at, problems)
    return table_cells.converted(table, share, problems)
