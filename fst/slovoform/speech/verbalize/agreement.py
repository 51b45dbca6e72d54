"""Find the ways to say a number that the form of the noun after it allows.

`phrases.agreement` interprets the grammar's rules. This module turns its answers into cells, and
caches them.
"""

import functools
from collections.abc import Sequence
from typing import NamedTuple

from slovoform.conventions import Conventions
from slovoform.features import POS, Features
from slovoform.phrases.agreement import AgreementRules, RuleList
from slovoform.phrases.concord import ANIMACY, CASE, GENDER, INANIMATE, NUMBER
from slovoform.phrases.numerals.words import CARDINAL, NUMERAL_TYPE
from slovoform.readings import Reading

_CACHE_SIZE = 1 << 14


class NumeralCell(NamedTuple):
    """One way to say a number. An empty value is the default."""

    kind: str
    case: str
    gender: str = ""
    number: str = ""
    animacy: str = ""

    @property
    def features(self) -> Features:
        return _features(self)


@functools.cache
def _features(cell: NumeralCell) -> Features:
    names = (NUMERAL_TYPE, CASE, GENDER, NUMBER, ANIMACY)
    return Features({name: value for name, value in zip(names, cell, strict=True) if value})


class Agreement:
    """Runs a grammar's agreement backwards. `cases` are those that a number may be said in."""

    def __init__(self, conventions: Conventions, cases: Sequence[str]) -> None:
        self.rules = AgreementRules(conventions)
        self._cases = cases
        self._first_seen: dict[RuleList, str] = {}
        self.representative = functools.lru_cache(_CACHE_SIZE)(self._representative)
        self._cells = functools.lru_cache(_CACHE_SIZE)(self._find_cells)

    def cardinals(self, digits: str, noun: Reading) -> list[NumeralCell]:
        """List the cells of the number in which this reading may follow it."""
        return self._cells(self.rules.rules_behind(digits, noun), noun.pos, noun.features)

    def _representative(self, digits: str) -> str:
        """Give one number for all those that govern alike, so that callers can cache by it."""
        return self._first_seen.setdefault(self.rules.for_number(digits), digits)

    def _find_cells(self, rules: RuleList, pos: str, noun: Features) -> list[NumeralCell]:
        """Make a cell for each case of the phrase in which the rules give the noun's form."""
        cells = []
        for case in self._cases:
            phrase = {POS: pos, CASE: case}
            if not self.rules.allows(rules, noun, phrase):
                continue
            # The number need not show animacy if it governs the same form of an inanimate noun:
            # п'ять котів, but двох котів.
            is_governed = noun.get(CASE) != case
            if is_governed and self.rules.allows(rules, noun, phrase | {ANIMACY: INANIMATE}):
                animacy = ""
            else:
                animacy = noun.get(ANIMACY, "")
            cells.append(NumeralCell(CARDINAL, case, noun.get(GENDER, ""), animacy=animacy))
        return cells
