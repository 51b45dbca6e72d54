"""Read the companion `candidates`: which further readings a token with a capital may have.

A row names a kind of token, and the tags that such a token may have. This one says that an unknown
name may be a woman's, and then has the same form in every case:

    token    if    gives                                      weight
    unknown        pos=PROPN Number=Sing Gender=Fem Case=*    3
"""

import enum
import functools
import itertools
from collections.abc import Mapping
from typing import NamedTuple

from slovoform.archive import companions
from slovoform.archive.reader import Archive
from slovoform.compat.former_facts import candidates as former_candidates
from slovoform.conventions import Conventions
from slovoform.errors import Mistake, suggest
from slovoform.features import MAX_CHOICES, POS, Features, choices
from slovoform.io.tables import Columns, Row, parse_rows
from slovoform.readings import Reading

_ROLE = "candidates"
_COLUMNS = Columns(required=["token", "gives"], optional=["if", "weight"])
_EVERY_VALUE = "*"
"""Stands for the values that the grammar's `cells` give a feature."""
_ABSENT = "_"
"""In a condition, this is the value of a feature that a reading does not have."""

_Values = dict[str, list[str]]
"""Some features, `pos` among them, each with the values that it may have."""


class TokenKind(enum.StrEnum):
    """The kinds of token that a row can be for."""

    INITIAL = "initial"
    """A lone capital with a full stop."""
    ACRONYM = "acronym"
    """An abbreviation in capitals, with no ending."""
    UNKNOWN = "unknown"
    """A capitalised word whose best reading is a guess."""
    UNKNOWN_VOWEL_FINAL = "unknown-vowel-final"
    """The same, if it ends in a vowel."""
    LEMMA = "lemma"
    """A capitalised word that is the lemma of its best reading."""
    INDECLINABLE = "indeclinable"
    """The same, if that lemma has this form in every case."""


_MADE_FROM_NOTHING = (TokenKind.INITIAL, TokenKind.UNKNOWN, TokenKind.UNKNOWN_VOWEL_FINAL)
"""The new readings of these have no reading to take a part of speech from."""


class CandidateTag(NamedTuple):
    """One combination of the values that a row gives."""

    pos: str | None
    features: dict[str, str]


class CandidateRule(NamedTuple):
    """A row of the table."""

    kind: TokenKind
    condition: _Values
    tags: list[CandidateTag]
    weight: float

    def fits(self, reading: Reading) -> bool:
        """Tell whether a reading meets the row's condition."""
        for name, values in self.condition.items():
            value = reading.pos if name == POS else reading.features.get(name, _ABSENT)
            if value not in values:
                return False
        return True

    def applied_to(self, *readings: Reading) -> list[Reading]:
        """Copy the readings for each of the row's tags, with that tag laid over their own."""
        return [
            reading._replace(
                pos=tag.pos or reading.pos,
                features=Features(reading.features | tag.features),
                weight=reading.weight + self.weight,
            )
            for tag in self.tags
            for reading in readings
        ]


def read_rules(archive: Archive) -> list[CandidateRule]:
    """Read an archive's rules, in their order.

    Raises:
        GrammarError: The table has mistakes.
    """
    rows = companions.rows(archive, _ROLE, _COLUMNS)
    if companions.is_declared(archive, _ROLE):
        return parse_rows(rows, functools.partial(_checked_rule, archive))
    return _former_rules(rows, archive.conventions)


def cell_values(conventions: Conventions, feature: str) -> list[str]:
    """Return the values of a feature that all the grids with a choice of them have.

    That leaves out a case that only some words have, such as a vocative.
    """
    cells = [grid["cells"].get(feature, "") for grid in conventions.grids]
    offered = [cell.split("|") for cell in cells if "|" in cell]
    if not offered:
        return []
    return [value for value in offered[0] if all(value in values for values in offered)]


def _former_rules(rows: list[Row], conventions: Conventions) -> list[CandidateRule]:
    """Make the rules that an older grammar is given. They may name features that it lacks.

    `compat` has the rows and their conditions, but lies below this layer and cannot make a rule.
    """
    genders = cell_values(conventions, "Gender")
    rules = []
    for row in rows:
        rule = _rule(conventions, row)
        if former_candidates.applies(rule.kind, conventions):
            tags = [tag for tag in rule.tags if former_candidates.is_offered(tag.features, genders)]
            rules.append(rule._replace(tags=tags))
    return rules


def _rule(conventions: Conventions, row: Row) -> CandidateRule:
    """Make a rule of a row."""
    given = _values_in(row, "gives", conventions)
    tags = []
    for combination in itertools.product(*given.values()):
        features = dict(zip(given, combination, strict=True))
        pos = features.pop(POS, None)
        tags.append(CandidateTag(pos, features))
    kind = TokenKind(row.cells["token"])
    return CandidateRule(kind, _values_in(row, "if", conventions), tags, row.weight("weight"))


def _values_in(row: Row, column: str, conventions: Conventions) -> _Values:
    """Read a cell such as `Gender=Masc|Fem Case=*`."""
    return {
        name: cell_values(conventions, name) if text == _EVERY_VALUE else text.split("|")
        for name, text in row.features(column).items()
    }


def _checked_rule(archive: Archive, row: Row) -> CandidateRule:
    """Make a rule of a row, or raise its first mistake."""
    conventions = archive.conventions
    inventory = archive.metadata["features"]
    kind = TokenKind(row.choice("token", [kind.value for kind in TokenKind]))
    condition = _values_in(row, "if", conventions)
    given = _values_in(row, "gives", conventions)
    _check_values(condition, inventory, may_be_absent=True)
    _check_values(given, inventory, may_be_absent=False)
    if not given:
        raise Mistake("the row gives nothing", "Write features under 'gives', as Gender=Fem.")
    if choices({name: "|".join(values) for name, values in given.items()}) > MAX_CHOICES:
        raise Mistake(f"the values combine in more than {MAX_CHOICES:,} ways", "Give fewer.")
    if kind in _MADE_FROM_NOTHING and POS not in given:
        raise Mistake(f"a row for {kind} needs a part of speech", "Add pos=PROPN to 'gives'.")
    if kind is TokenKind.INITIAL and condition:
        raise Mistake("an initial has no reading for 'if' to test", "Empty that cell.")
    _check_kind_can_occur(kind, conventions)
    return _rule(conventions, row)


def _check_values(
    features: _Values, inventory: Mapping[str, list[str]], *, may_be_absent: bool
) -> None:
    """Raise a Mistake at a feature or a value that the grammar does not have."""
    for name, values in features.items():
        if name not in inventory:
            raise Mistake(f"the grammar has no feature {name}", suggest(name, inventory))
        if not values:
            message = (
                f"{name}=* stands for no value, since the grammar's cells have no choice of it"
            )
            raise Mistake(message, "List the values, separated by |.")
        for value in values:
            if value not in inventory[name] and not (may_be_absent and value == _ABSENT):
                raise Mistake(f"{name} has no value {value}", suggest(value, inventory[name]))


def _check_kind_can_occur(kind: TokenKind, conventions: Conventions) -> None:
    """Raise a Mistake if the grammar lacks the line by which such a token is recognised."""
    if not conventions.capitals:
        raise Mistake("the grammar writes no word with a capital", "Add a `capitals` line to it.")
    if kind is TokenKind.ACRONYM and not conventions.acronym:
        raise Mistake("the grammar has no acronyms", "Add an `acronyms` line to it.")
    if kind is TokenKind.UNKNOWN_VOWEL_FINAL and not conventions.vowels:
        raise Mistake("the grammar names no vowels", "Add `with vowels` to its `acronyms` line.")
