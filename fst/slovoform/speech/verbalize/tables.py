"""The four tables that say how a language is read aloud. docs/speech.md describes them."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

import regex

from slovoform.archive import companions
from slovoform.archive.reader import Archive
from slovoform.errors import GrammarError, Problem, suggest
from slovoform.io.tables import Columns, Row, read_table

TOKENS = "spoken-tokens"
USES = ("unit", "scale", "ordinal", "title", "name", "label", "noun", "fixed", "sum")
"""Rows of the use `sum` are for `spell_amount`, and are not looked for in a text."""
COLUMNS = ("cases", "amount", "year", "date", "time")
"""What may follow a governing word. `cases` is for a number with a noun that is written out."""
ANY_WORD = "*"
_ROLES = ("", "number", "year", "roman", "date", "time")
_PART = regex.compile(r"(?<!\(\?P?)<[a-z'-]+>")

Government = dict[str, list[str]]
"""For each of COLUMNS, the cases that may follow, likeliest first."""


class TokenShape(NamedTuple):
    """One rule of a token's grammar."""

    kind: str
    pattern: "regex.Pattern[str]"
    role: str
    """What it is to its sentence. With none, it is read alike everywhere."""
    template: str
    weight: float


class Abbreviation(NamedTuple):
    written: str
    spoken: str
    use: str
    cents: str
    """The hundredth part of a currency."""


class SpokenTables:
    def __init__(self, archive: Archive, own_abbreviations: str | None = None) -> None:
        columns = Columns(["written", "spoken"], ["use", "cents"])
        rows = companions.rows(archive, "spoken-abbreviations", columns)
        if own_abbreviations is not None:
            rows = [*rows, *read_table(own_abbreviations, columns)]
        self.abbreviations: dict[str, dict[str, Abbreviation]] = {use: {} for use in USES}
        for row in rows:
            self._add_abbreviation(row)
        self.words: dict[str, list[str]] = defaultdict(list)
        self.said: dict[str, dict[str, str]] = defaultdict(dict)
        for _, cells in companions.rows(
            archive, "spoken-words", Columns(["role", "words"], ["written"])
        ):
            self.words[cells["role"]] += cells["words"].split()
            self.said[cells["role"]] |= dict.fromkeys(cells["written"].split(), cells["words"])
        self.government: dict[str, Government] = {
            word.replace("_", " "): {column: cells[column].split() for column in COLUMNS}
            for _, cells in companions.rows(
                archive, "spoken-government", Columns(["words", *COLUMNS])
            )
            for word in cells["words"].split()
        }
        self.cases = list(
            dict.fromkeys(case for row in self.government.values() for case in row["cases"])
        )
        self.shapes = self._read_shapes(archive)

    def find(self, use: str, written: str | None) -> Abbreviation | None:
        """A stop after it need not be listed, nor a capital at its start."""
        if not written:
            return None
        known, key = self.abbreviations[use], "".join(written.split())
        return known.get(key) or known.get(key.removesuffix(".")) or known.get(key.lower())

    def spellings(self, *uses: str) -> list[str]:
        return [item.written for use in uses for item in self.abbreviations[use].values()]

    def _add_abbreviation(self, row: Row) -> None:
        cells, use = row.cells, row.cells["use"] or "unit"
        if use not in USES:
            raise _mistake(row, f"unknown use {use!r}", suggest(use, USES))
        spellings = [text.strip() for text in cells["written"].split("|")]
        if not all(spellings) or not cells["spoken"]:
            raise _mistake(row, "a cell is empty", "Fill in both `written` and `spoken`.")
        if regex.search(r"\d", cells["spoken"] + cells["cents"]):
            raise _mistake(row, "the spoken form has a digit", "Write it in words.")
        for written in spellings:
            item = Abbreviation(written, cells["spoken"], use, cells["cents"])
            self.abbreviations[use]["".join(written.split())] = item

    def _read_shapes(self, archive: Archive) -> list[TokenShape]:
        # A stop that the table does not list is the abbreviation's if the sentence goes on.
        stop = r"(?:(?<=\p{L})\.(?=,|\p{Zs}\p{Ll}))?"
        parts = {f"<{use}s>": any_of(self.spellings(use)) + stop for use in ("unit", "scale")}
        optional = ["as", "spoken", "weight", "example", "said"]
        shapes = []
        for row in companions.rows(archive, TOKENS, Columns(["kind", "written"], optional)):
            cells = row.cells
            if cells["as"] not in _ROLES:
                raise _mistake(row, f"unknown role {cells['as']!r}", suggest(cells["as"], _ROLES))
            try:
                source = _PART.sub(lambda name: f"(?:{parts[name[0]]})", cells["written"])
                if _PART.fullmatch(cells["kind"]):
                    parts[cells["kind"]] = source
                    continue
                pattern, weight = regex.compile(source), float(cells["weight"] or 0)
            except KeyError as error:
                raise _mistake(row, f"unknown part {error}", "Define it above this row.") from None
            except (regex.error, ValueError) as error:
                raise _mistake(row, "the pattern or weight cannot be read", str(error)) from None
            shapes.append(TokenShape(cells["kind"], pattern, cells["as"], cells["spoken"], weight))
        return sorted(shapes, key=lambda shape: shape.weight)


def any_of(spellings: Iterable[str]) -> str:
    """A pattern for whole abbreviations, the longest first. Spaces in them are optional."""
    choices = [
        regex.escape(text, literal_spaces=True).replace(" ", r"\p{Zs}?")
        + (r"(?![\p{L}\p{M}\d]|['’ʼ‐‑-]\p{L})" if text[-1].isalnum() else "")
        for text in sorted(set(spellings), key=lambda text: (-len(text), text))
    ]
    return f"(?:{'|'.join(choices) or '(?!)'})"


def _mistake(row: Row, message: str, hint: str) -> GrammarError:
    return GrammarError([Problem(row.place, message, hint)])
