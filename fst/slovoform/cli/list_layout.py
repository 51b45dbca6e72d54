"""Find the header of a user's list, and the columns that hold the items to inflect."""

import itertools
import unicodedata
from collections.abc import Callable, Sequence
from typing import NamedTuple

from slovoform.errors import InputError, suggest
from slovoform.io.word_lists import has_letters

Rows = list[list[str]]
TextTest = Callable[[str], bool]

_SAMPLED_ROWS = 50
"""The layout is judged by this many first rows, since testing a cell may take a lookup."""


class ListLayout(NamedTuple):
    """Where a list's items are. Rows and columns count from 0."""

    header_row: int | None
    """The row of titles, if there is one. The items stand below it."""
    columns: list[int]
    """The columns whose cells, joined by spaces, make a row's item."""
    gender_column: int | None = None


def find(
    rows: Rows,
    asked_columns: Sequence[str],
    has_header: bool | None,
    is_item: TextTest | None,
    name: str,
    asked_gender_column: str | None = None,
) -> ListLayout:
    """Find the layout of a list whose cells are `tidied`.

    Args:
        asked_columns: Titles, or numbers from 1. With none, the one column of items is found.
        has_header: None means that the list has one, unless an item stands in its place.
        is_item: Tells an item from other text, where that can be done, as for names.
        name: What error messages call the list.
        asked_gender_column: The title or number of the column that states each person's gender.

    Raises:
        InputError: The list is empty, lacks a column, or has no one column of items.
    """
    if not any(map(any, rows)):
        raise InputError(f"{name} is empty")
    asked_gender_columns = [asked_gender_column] if asked_gender_column else []
    first_row = _row_with_titles(rows, [*asked_columns, *asked_gender_columns])
    if first_row is None:
        # If only the gender's title is wrong, the others still show where to look for a hint.
        first_row = _row_with_titles(rows, asked_columns)
    if first_row is None:
        first_row = _first_table_row(rows, may_have_header=has_header is not False)
    else:
        has_header = True

    padding = [""] * (max(map(len, rows)) - len(rows[first_row]))
    titles = rows[first_row] + padding
    columns = _indexes(asked_columns, titles, name)
    gender_column = next(iter(_indexes(asked_gender_columns, titles, name)), None)
    if not columns:
        columns = [_only_item_column(rows[first_row:], is_item, name, gender_column)]
    if gender_column in columns:
        raise InputError(f"column {asked_gender_column!r} of {name} is the one to inflect")

    if has_header is None:
        starts_with_item = is_item is not None and is_item(joined(rows[first_row], columns))
        has_header = not starts_with_item
    return ListLayout(first_row if has_header else None, columns, gender_column)


def cell_at(row: list[str], column: int) -> str:
    """Return a row's cell, which is empty if the row is too short."""
    return row[column] if column < len(row) else ""


def joined(row: list[str], columns: Sequence[int]) -> str:
    """Join a row's filled cells in these columns."""
    cells = [cell_at(row, column) for column in columns]
    return " ".join(filter(None, cells))


def sample_of(rows: Rows) -> Rows:
    """Take the first rows that are not empty."""
    return list(itertools.islice(filter(any, rows), _SAMPLED_ROWS))


def tidied(cell: str) -> str:
    """Return a cell with composed letters, and single spaces between its words."""
    return " ".join(unicodedata.normalize("NFC", cell).split())


def _row_with_titles(rows: Rows, asked_columns: Sequence[str]) -> int | None:
    """Find the first row that has all the titles that were asked for, if any were."""
    titles = {_title_key(column) for column in asked_columns if not column.isdecimal()}
    if titles:
        for index, row in enumerate(rows):
            if titles.issubset(map(_title_key, row)):
                return index
    return None


def _first_table_row(rows: Rows, may_have_header: bool) -> int:
    """Find where the table starts. A heading above it fills at most half as many cells."""
    filled_counts = [len(list(filter(None, row))) for row in rows]
    fullest = max(filled_counts[:_SAMPLED_ROWS])
    first = next(index for index, count in enumerate(filled_counts) if count > fullest / 2)
    filled_rows_above = [index for index in range(first) if filled_counts[index]]
    has_number = any(map(str.isdecimal, rows[first]))
    if may_have_header and filled_rows_above and has_number:
        # A row with a number is no header, so the one above is, though it lacks some titles.
        return filled_rows_above[-1]
    return first


def _indexes(asked_columns: Sequence[str], header: list[str], name: str) -> list[int]:
    titles = [_title_key(cell) for cell in header]
    return [_index(asked, titles, name) for asked in asked_columns]


def _index(asked: str, titles: list[str], name: str) -> int:
    """Find the column that a user named by its number or its title."""
    if asked.isdecimal():
        if not 1 <= int(asked) <= len(titles):
            raise InputError(f"{name} has no column {asked}: they are 1 to {len(titles)}")
        return int(asked) - 1
    title = _title_key(asked)
    if titles.count(title) > 1:
        raise InputError(f"{name} has two columns {asked!r}; give the number of one")
    if title not in titles:
        hint = suggest(title, list(filter(None, titles)))
        raise InputError(f"{name} has no column {asked!r}. {hint}")
    return titles.index(title)


def _only_item_column(
    rows: Rows, is_item: TextTest | None, name: str, gender_column: int | None
) -> int:
    """Find the one column of items, or else the one column of words."""
    sample = sample_of(rows)
    if len(sample) > 1:
        sample = sample[1:]  # The first row may hold titles.
    width = max(map(len, sample))
    candidates = [column for column in range(width) if column != gender_column]
    tests = [is_item, has_letters] if is_item else [has_letters]
    for test in tests:
        fitting = [column for column in candidates if _mostly_passes(sample, column, test)]
        if len(fitting) == 1:
            return fitting[0]
    choices = ", ".join(f"{number} ({cell})" for number, cell in enumerate(rows[0], 1) if cell)
    hint = "Repeat it for a name that is spread over several"
    raise InputError(f"say with --column which column of {name} to inflect: {choices}. {hint}")


def _mostly_passes(rows: Rows, column: int, test: TextTest) -> bool:
    """Tell whether a column has filled cells, and at least half of them pass a test."""
    cells = [cell_at(row, column) for row in rows]
    filled = [cell for cell in cells if cell]
    passing = [cell for cell in filled if test(cell)]
    return bool(filled) and len(passing) >= len(filled) / 2


def _title_key(title: str) -> str:
    """Fold a title, so that it matches in any letter case and with any apostrophe."""
    return tidied(title).casefold().replace("’", "'").replace("ʼ", "'")
