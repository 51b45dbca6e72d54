"""Run the grammar's rules of agreement backwards: from a noun's form to its number's cells."""

import functools
from collections.abc import Iterator, Sequence
from fnmatch import fnmatchcase
from typing import NamedTuple

from slovoform.conventions import AgreementRow, Conventions
from slovoform.features import POS, Features, agrees
from slovoform.phrases.numerals.words import CARDINAL
from slovoform.readings import Reading

_REMEMBERED = 1 << 14


class Cell(NamedTuple):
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
def _features(cell: Cell) -> Features:
    names = ("NumType", "Case", "Gender", "Number", "Animacy")
    return Features({name: value for name, value in zip(names, cell, strict=True) if value})


class Agreement:
    def __init__(self, conventions: Conventions, cases: Sequence[str]) -> None:
        self._conventions, self._cases = conventions, cases
        self._first_seen: dict[tuple[bool, ...], str] = {}
        self.representative = functools.lru_cache(_REMEMBERED)(self._representative)
        self._rows = functools.cache(self._rows_for)
        self._cells = functools.lru_cache(_REMEMBERED)(self._cardinals)

    def cardinals(self, digits: str, noun: Reading) -> list[Cell]:
        """The cells of the number in which this reading may follow it."""
        digits, lemma = self.representative(digits), noun.lemma.lower()
        special = tuple(
            _matches(lemma, row["lemmas"]) and _matches(noun.text, row["forms"])
            for row in self._rows(digits)
            if row["lemmas"]
        )
        return self._cells(digits, noun.pos, noun.features, special)

    def _representative(self, digits: str) -> str:
        """One number stands for all that the rules treat alike, so that little is worked out."""
        rows = tuple(_matches(digits, row["numbers"]) for row in self._conventions.agreement)
        return self._first_seen.setdefault(rows, digits)

    def _rows_for(self, digits: str) -> list[AgreementRow]:
        return [row for row in self._conventions.agreement if _matches(digits, row["numbers"])]

    def _cardinals(
        self, digits: str, pos: str, own: Features, special: tuple[bool, ...]
    ) -> list[Cell]:
        def fits(case: str, **changed: str) -> bool:
            setting = {**self._conventions.agreement_defaults, **own, POS: pos, **changed}
            return any(
                all(own.get(name, value) == value for name, value in target.items())
                for target in self._targets(digits, setting | {"Case": case}, iter(special))
            )

        cells = []
        for case in filter(fits, self._cases):
            # "Five" need not show that its noun is animate. "One" and "two" must.
            shows = own.get("Case") == case or not fits(case, Animacy="Inan")
            animacy = own.get("Animacy", "") if shows else ""
            cells.append(Cell(CARDINAL, case, own.get("Gender", ""), "", animacy))
        return cells

    def _targets(
        self, digits: str, setting: dict[str, str], special: Iterator[bool]
    ) -> Iterator[dict[str, str]]:
        for row in self._rows(digits):
            if (not row["lemmas"] or next(special)) and agrees(row["when"], setting):
                yield {"Case": setting["Case"], **row["gives"]}
                if not row["lemmas"]:
                    return


def _matches(text: str, patterns: Sequence[str]) -> bool:
    return not patterns or _any_pattern(text, tuple(patterns))


@functools.lru_cache(_REMEMBERED)
def _any_pattern(text: str, patterns: tuple[str, ...]) -> bool:
    return any(fnmatchcase(text, pattern) for pattern in patterns)
