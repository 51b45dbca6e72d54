"""The one reader and writer of tables: TSV, CSV or a workbook's sheet.

A table is read against the columns that its user declares, and every mistake is reported with its
file, its line and its cause:

    ORDERS = Columns(required=["order"], optional=["cost"])

    def order_in(row: Row) -> Order:
        return Order(row.words("order"), row.weight("cost"))

    orders = parse_rows(read_table("orders.tsv", ORDERS), order_in)
"""

import contextlib
import csv
import itertools
import math
import os
import re
import warnings
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from typing import NamedTuple, TypeVar

from slovoform.errors import GrammarError, Mistake, Place, Problem, suggest
from slovoform.features import Features
from slovoform.io import files
from slovoform.io.files import StrPath

Parsed = TypeVar("Parsed")

_DELIMITERS = "\t;,"
_NOTE = "note"
"""A column for the reader's eye, which any table may have."""
_LIKE_A_FORMULA = re.compile("'*[-=+@#]")
"""A spreadsheet would run such a cell, so it is written with an apostrophe before it."""
_BAR_BETWEEN_FEATURES = re.compile(r"\|(?=[\w\[\]]+=)")
_HIGHEST_WEIGHT = 1e6
_LATEST_HEADER = 3
"""A list's header, or a table's faulty one, is looked for among this many first lines."""


class Columns(NamedTuple):
    """The columns that a table must have, and those that it may have. Their order is free."""

    required: Sequence[str]
    optional: Sequence[str] = ()
    some_of: Sequence[str] = ()
    """It must have at least one of these, if any are named."""

    def known(self) -> list[str]:
        """List all the columns."""
        return [*self.required, *self.some_of, *self.optional]

    def lacking_in(self, header: Sequence[str]) -> list[str]:
        """List the columns that a header would need to be this table's."""
        lacking = [column for column in self.required if column not in header]
        if set(self.some_of).isdisjoint(header):
            lacking += self.some_of[:1]
        return lacking


class Row(NamedTuple):
    """A row of a table. Every declared column has a cell, which may be empty.

    The methods read one cell each, and raise a GrammarError that names the row's place.
    """

    place: Place
    cells: dict[str, str]

    def mistake(self, message: str, suggestion: str) -> GrammarError:
        """An error at this row, for the caller to raise."""
        return GrammarError([Problem(self.place, message, suggestion)])

    def words(self, column: str) -> list[str]:
        """The items of a cell that are separated by spaces."""
        return self.cells[column].split()

    def choice(self, column: str, choices: Collection[str]) -> str:
        """A cell that must be one of `choices`. It may be empty only if "" is among them."""
        cell = self.cells[column]
        if cell not in choices:
            raise self.mistake(f"unknown {column} {cell!r}", suggest(cell, filter(None, choices)))
        return cell

    def whole_number(self, column: str) -> int:
        """A cell that holds a whole number from 0 up."""
        cell = self.cells[column]
        if cell.isdecimal():
            with contextlib.suppress(ValueError):  # Python refuses thousands of digits.
                return int(cell)
        raise self.mistake(f"{cell!r} is not a whole number", f"Write digits under {column!r}.")

    def weight(self, column: str) -> float:
        """A cell that holds a number from 0 up. An empty one is 0."""
        return self._read(read_weight, self.cells[column] or "0")

    def features(self, column: str) -> Features:
        """A cell such as `Case=Nom|Acc Number=Sing`."""
        return self._read(read_bundle, self.cells[column])

    def _read(self, read: Callable[[str], Parsed], cell: str) -> Parsed:
        try:
            return read(cell)
        except Mistake as mistake:
            raise self.mistake(mistake.message, mistake.suggestion) from None


def read_table(path: StrPath, columns: Columns) -> list[Row]:
    """Read a file that has a header row. Lines above the header and `#` lines are skipped."""
    return table_in(files.read_lines(path), os.fspath(path), columns)


def table_in(lines: Iterable[str], name: str, columns: Columns) -> list[Row]:
    """Read a table from the lines of a file of this name."""
    filled = _filled_lines(lines, name)
    known = [*columns.known(), _NOTE]
    for index, (place, line) in enumerate(filled):
        for delimiter in _DELIMITERS:
            header = [cell.lower() for cell in _cells(line, delimiter)]
            if not columns.lacking_in(header):
                problems = _problems_in_header(header, place, known)
                rows = _rows(filled[index + 1 :], delimiter, header, known, problems)
                if problems:
                    raise GrammarError(problems)
                return rows
    raise GrammarError(_why_no_header(filled, name, columns))


def parse_rows(
    rows: Iterable[Row], parse: Callable[[Row], Parsed], problems: list[Problem] | None = None
) -> list[Parsed]:
    """Parse every row, and gather the mistakes of all of them.

    Args:
        parse: Makes a value of one row. It may raise a Mistake or a GrammarError.
        problems: Where to add the mistakes. Without it, they are raised as one GrammarError.
    """
    values = []
    found: list[Problem] = []
    for row in rows:
        try:
            values.append(parse(row))
        except Mistake as mistake:
            found.append(mistake.at(row.place))
        except GrammarError as error:
            found += error.problems
    if problems is not None:
        problems += found
    elif found:
        raise GrammarError(found)
    return values


def read_bundle(text: str) -> Features:
    """Read features that are separated by spaces or, as in CoNLL-U, by bars."""
    if text == "_":
        return Features()
    bundle = {}
    for item in _BAR_BETWEEN_FEATURES.sub(" ", text).split():
        name, _, value = item.partition("=")
        if not name or not value or name in bundle:
            raise Mistake(f"cannot read {item!r}", "Give each feature once, as Name=Value.")
        bundle[name] = value
    return Features(bundle)


def read_weight(text: str) -> float:
    """Read a number from 0 up. A spreadsheet may have written its point as a comma."""
    try:
        weight = float(text.replace(",", "."))
    except ValueError:
        weight = math.nan
    if not 0 <= weight <= _HIGHEST_WEIGHT:
        raise Mistake(f"{text!r} is not a weight", "Write a number from 0 up, such as 2.5.")
    return weight


def read_rows(
    path: StrPath, encoding: str | None = None, delimiters: str = _DELIMITERS
) -> Iterator[tuple[Place, list[str]]]:
    """Read a table that has no header. Its delimiter is the first that the most lines hold."""
    lines = _filled_lines(files.read_lines(path, encoding), os.fspath(path))
    delimiter = max(delimiters, key=lambda delimiter: sum(delimiter in line for _, line in lines))
    return ((place, _cells(line, delimiter)) for place, line in lines)


def read_word_list(path: StrPath, header: str) -> list[tuple[Place, str]]:
    """Read a file with one word in each line. One that has more columns gives nothing.

    Numbering and counts are no columns.
    """
    from slovoform.io import word_lists

    words = []
    for place, cells in read_rows(path):
        filled = [word_lists.unframed(cell) for cell in cells if cell]
        if len(filled) > 1:
            filled = [cell for cell in filled if not cell.rstrip(".)").isdecimal()]
        if len(filled) > 1:
            return []
        words += [(place, word) for word in filled]
    for index, (_, word) in enumerate(words[:_LATEST_HEADER]):
        if word.lower() == header:
            return words[index + 1 :]
    return words


def table_lines(rows: Iterable[Sequence[str]]) -> Iterator[str]:
    """Write rows as TSV in which no cell reads as a formula. The reader undoes that guard."""
    for row in rows:
        cells = (f"'{cell}" if _LIKE_A_FORMULA.match(cell) else cell for cell in row)
        yield "\t".join(map(files.quoted, cells)) + "\n"


def write_table(path: StrPath, columns: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    """Write a TSV file with a header row, atomically."""
    lines = table_lines(itertools.chain([columns], rows))
    with files.replacing(path) as stream:
        stream.writelines(line.encode() for line in lines)


def _filled_lines(lines: Iterable[str], name: str) -> list[tuple[Place, str]]:
    """The lines that are neither empty nor comments, each with its place."""
    return [
        (Place(name, number), line)
        for number, line in enumerate(lines, 1)
        if line.strip("\t;, ") and not line.lstrip('" ').startswith("#")
    ]


def _cells(line: str, delimiter: str) -> list[str]:
    """Split a line into cells, without their quotes, outer spaces and guards."""
    cells = line.split(delimiter)
    if '"' in line:
        with contextlib.suppress(csv.Error):
            cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    cells = [cell.strip() for cell in cells]
    return [cell[1:] if cell[:1] == "'" and _LIKE_A_FORMULA.match(cell) else cell for cell in cells]


def _why_no_header(lines: list[tuple[Place, str]], name: str, columns: Columns) -> list[Problem]:
    """Say which columns the header lacks, or if no first line names any, that it is missing."""
    known = set(columns.known())
    for place, line in lines[:_LATEST_HEADER]:
        for delimiter in _DELIMITERS:
            header = [cell.lower() for cell in _cells(line, delimiter)]
            if known.isdisjoint(header):
                continue
            unknown = [cell for cell in header if cell and cell not in known]
            lacking = columns.lacking_in(header)
            return [_lacking_column(place, column, unknown) for column in lacking]
    needed = ", ".join(columns.lacking_in([]))
    hint = f"Start the table with a row that names its columns: {needed}."
    return [Problem(Place(name, 1), "the table has no header", hint)]


def _lacking_column(place: Place, column: str, unknown: list[str]) -> Problem:
    """Report a required column, or the heading among the unknown ones that misspells it."""
    for heading in unknown:
        if hint := _misspelling_hint(heading, [column]):
            return Problem(place, f"unknown column {heading!r}", hint)
    return Problem(place, f"the header lacks the column {column!r}", "Add it, even if it is empty.")


def _misspelling_hint(heading: str, columns: list[str]) -> str:
    """Suggest the column that a heading seems to misspell, or give nothing."""
    return suggest(heading, columns, otherwise=" ").strip()


def _problems_in_header(header: list[str], place: Place, known: list[str]) -> list[Problem]:
    """A column that looks like a misspelt one is a mistake. Any other unknown one is a warning."""
    problems = []
    for column in filter(None, header):
        if column in known:
            if header.count(column) > 1:
                problems.append(Problem(place, f"two columns are {column!r}", "Remove one."))
        elif hint := _misspelling_hint(column, known):
            problems.append(Problem(place, f"unknown column {column!r}", hint))
        else:
            message = f"the column {column!r} is passed over. Known ones: {', '.join(known)}"
            warnings.warn(f"{place}: {message}", stacklevel=1)
    return problems


def _rows(
    lines: Iterable[tuple[Place, str]],
    delimiter: str,
    header: list[str],
    known: list[str],
    problems: list[Problem],
) -> list[Row]:
    """Name the cells of each line by the header. A line with too many adds to `problems`."""
    empty_cells = dict.fromkeys(known, "")
    rows = []
    for place, line in lines:
        cells = _cells(line, delimiter)
        if any(cells[len(header) :]):
            message = f"the row has {len(cells)} cells under {len(header)} columns"
            problems.append(Problem(place, message, "Remove the extra ones."))
        if any(cells):
            rows.append(Row(place, empty_cells | dict(zip(header, cells, strict=False))))
    return rows
