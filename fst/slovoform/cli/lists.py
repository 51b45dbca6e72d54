"""Add a column of inflected forms to a CSV or xlsx list."""

import sys
import unicodedata
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import click

from slovoform.cli import options
from slovoform.errors import InputError, suggest
from slovoform.io import files
from slovoform.io.csv_lists import CsvList
from slovoform.readings import Reading

if TYPE_CHECKING:
    from slovoform.io.workbooks import Sheet

_WORKBOOKS = (".xlsx", ".xlsm", ".xls")
_UNREAD = (".ods", ".numbers", ".xlsb")
_TEXTS = (".csv", ".tsv")
_SAMPLED_ROWS = 50

Rows = list[list[str]]
Test = Callable[[str], bool]

list_options = options.together(
    click.option(
        "-c",
        "--column",
        "columns",
        multiple=True,
        metavar="TITLE|NUMBER",
        help="A list's column to inflect. Several are joined in the order given.",
    ),
    click.option("--title", help="The title of the new column."),
    click.option("--sheet", help="A workbook's sheet; by default the one that it opens at."),
    click.option("--header/--no-header", default=None, help="Whether a list has a row of titles."),
)


class ListOptions(NamedTuple):
    columns: Sequence[str] = ()
    title: str | None = None
    sheet: str | None = None
    header: bool | None = None


def is_list(path: str) -> bool:
    return path.lower().endswith(_WORKBOOKS + _TEXTS + _UNREAD)


def add_column(
    source: str,
    target: str | None,
    encoding: str | None,
    chosen: ListOptions,
    inflect: Callable[[str], list[Reading]],
    label: str,
    is_item: Test | None = None,
) -> None:
    """Copy a list with the best form for each row in a new column, whose title has `label`.

    `is_item`, where items can be told from other text, finds the column and a missing header.
    """
    table = _open(source, target, encoding, chosen.sheet)
    name = "standard input" if source == "-" else source
    rows = [[_tidy(cell) for cell in row] for row in table.rows]
    header, columns = _locate(rows, chosen, is_item, name)
    cells, failed, done = {}, 0, 0
    for index, row in enumerate(rows):
        text = " ".join(filter(None, (_cell(row, column) for column in columns)))
        if index == header:
            cells[index] = chosen.title or f"{text} ({label})"
        elif index > header and any(row):
            cells[index] = ""
            try:
                if text:
                    cells[index] = _best(text, inflect, table.can_hold)
                    done += 1
            except InputError as error:
                click.echo(f"{name}: row {index + 1}: {text[:60]!r}: {error}", err=True)
                failed += 1
    if header in cells and not table.can_hold(cells[header]):
        raise InputError(f"{name} cannot hold the title {cells[header]!r}; give another --title")
    data = table.with_column(cells, columns[0])
    if target:
        with files.replacing(target) as stream:
            stream.write(data)
    else:
        sys.stdout.buffer.write(data)
    if target or failed:
        click.echo(f"Rows inflected: {done}. Left empty: {failed}.", err=True)


def _best(text: str, inflect: Callable[[str], list[Reading]], can_hold: Test) -> str:
    if text.startswith("="):
        raise InputError("it starts with =, and is no word or has no stored result")
    if not (forms := inflect(text)):
        raise InputError("it has no such form")
    if not can_hold(forms[0].text):
        raise InputError(f"the file's encoding cannot hold {forms[0].text!r}")
    return forms[0].text


def _open(
    source: str, target: str | None, encoding: str | None, sheet: str | None
) -> "Sheet | CsvList":
    suffix = Path(source).suffix.lower()
    if suffix in _UNREAD:
        raise InputError(f"{source} cannot be read. Save it as .xlsx or .csv")
    if suffix in _WORKBOOKS:
        from slovoform.io.workbooks import Sheet

        workbook = Sheet(source, sheet)
        if not target or Path(target).suffix.lower() != suffix:
            raise click.UsageError(f"a workbook is copied to a workbook: add -o FILE{suffix}")
        return workbook
    if sheet or (target and target.lower().endswith(_WORKBOOKS)):
        raise click.UsageError("a CSV list is copied as CSV, and has no sheets")
    if source != "-":
        return CsvList(files.read_bytes(source), source, encoding, ",\t"[suffix == ".tsv"])
    if sys.stdin is None or sys.stdin.isatty():
        raise click.UsageError("give a list with -i, or pipe it in")
    return CsvList(sys.stdin.buffer.read(), "standard input", encoding)


def _locate(
    rows: Rows, chosen: ListOptions, is_item: Test | None, name: str
) -> tuple[int, list[int]]:
    """The index of the header, or of the row before the first item, and the columns to read."""
    filled = [sum(map(bool, row)) for row in rows]
    if not any(filled):
        raise InputError(f"{name} is empty")
    # A heading above the table fills fewer cells than its rows do.
    widest = max(filled[:_SAMPLED_ROWS])
    first = next(index for index, count in enumerate(filled) if count > widest / 2)
    if chosen.header is not False and any(filled[:first]) and any(map(str.isdecimal, rows[first])):
        # A row with a number is no header, so the one above is, though it lacks some titles.
        first = max(index for index in range(first) if filled[index])
    if titles := [_key(column) for column in chosen.columns if not column.isdecimal()]:
        for index, row in enumerate(rows):
            if set(titles) <= set(keys := [_key(cell) for cell in row]):
                return index, [_column(column, keys, name) for column in chosen.columns]
    keys = [_key(cell) for cell in rows[first]]
    keys += [""] * (max(map(len, rows)) - len(keys))
    columns = [_column(column, keys, name) for column in chosen.columns]
    columns = columns or [_only_column(rows[first:], is_item, name)]
    has_header = chosen.header
    if has_header is None:
        has_header = not (is_item and is_item(_cell(rows[first], columns[0])))
    return (first if has_header else -1), columns


def _column(asked: str, titles: list[str], name: str) -> int:
    if asked.isdecimal():
        if not 1 <= int(asked) <= len(titles):
            raise InputError(f"{name} has no column {asked}: they are 1 to {len(titles)}")
        return int(asked) - 1
    if titles.count(_key(asked)) > 1:
        raise InputError(f"{name} has two columns {asked!r}; give the number of one")
    if _key(asked) not in titles:
        hint = suggest(_key(asked), list(filter(None, titles)))
        raise InputError(f"{name} has no column {asked!r}. {hint}")
    return titles.index(_key(asked))


def _only_column(rows: Rows, is_item: Test | None, name: str) -> int:
    """The one column of items, or else the one column of words."""
    sample = [row for row in rows if any(row)][:_SAMPLED_ROWS]
    sample = sample[1:] or sample
    for test in filter(None, (is_item, _has_letters)):
        fitting = [
            column
            for column in range(max(map(len, sample)))
            if (cells := [cell for row in sample if (cell := _cell(row, column))])
            and 2 * sum(map(test, cells)) >= len(cells)
        ]
        if len(fitting) == 1:
            return fitting[0]
    listed = ", ".join(f"{number} ({cell})" for number, cell in enumerate(rows[0], 1) if cell)
    raise InputError(f"say with --column which column of {name} to inflect: {listed}")


def _has_letters(text: str) -> bool:
    return any(map(str.isalpha, text))


def _cell(row: list[str], column: int) -> str:
    return row[column] if column < len(row) else ""


def _tidy(cell: str) -> str:
    return " ".join(unicodedata.normalize("NFC", cell).split())


def _key(title: str) -> str:
    """A title matches in any letter case, and with any apostrophe."""
    return _tidy(title).casefold().replace("’", "'").replace("ʼ", "'")
