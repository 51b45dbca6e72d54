"""Add a column of inflected forms to a CSV or xlsx list."""

import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import click

from slovoform.cli import input_text, list_layout, options, output
from slovoform.cli.list_layout import TextTest
from slovoform.errors import InputError
from slovoform.io import files
from slovoform.io.csv_lists import CsvList
from slovoform.readings import Reading

if TYPE_CHECKING:
    from slovoform.io.workbooks import Sheet

QUOTED_CHARACTERS = 60
"""A message quotes this much of an item that failed: enough for a full name."""

_WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xls")
_CSV_SUFFIXES = (".csv", ".tsv")
_UNREADABLE_SUFFIXES = (".ods", ".numbers", ".xlsb")
"""These count as lists too, so that they get advice and are not taken for words."""

Inflect = Callable[[str], list[Reading]]
"""Gives the wanted forms of an item, best first."""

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
    """The values of `list_options`."""

    columns: Sequence[str] = ()
    title: str | None = None
    sheet: str | None = None
    header: bool | None = None


class _NewColumn(NamedTuple):
    """The inflected forms of a list."""

    cells: dict[int, str]
    """By the index of their row. A row that failed or has no item has an empty one."""
    failure_count: int


def is_list(path: str) -> bool:
    """Tell by its suffix whether a path names a list."""
    return path.lower().endswith(_WORKBOOK_SUFFIXES + _CSV_SUFFIXES + _UNREADABLE_SUFFIXES)


def add_column(
    source: str,
    target: str | None,
    encoding: str | None,
    chosen: ListOptions,
    inflect: Inflect,
    label: str,
    is_item: TextTest | None = None,
) -> None:
    """Copy a list with the best form of each row's item in a new column.

    A row that fails is reported, and gets an empty cell.

    Args:
        target: The copy. With none, it goes to standard output.
        label: What the new column's title adds to the old one's, such as "Gen".
        is_item: Tells an item from other text, which finds the column and a missing header.
    """
    table = _open(source, target, encoding, chosen.sheet)
    name = input_text.name_of(source)
    rows = [list(map(list_layout.tidied, row)) for row in table.rows]
    layout = list_layout.find(rows, chosen.columns, chosen.header, is_item, name)
    cells, failure_count = _new_column(rows, layout, inflect, table.can_hold, name)
    inflected_count = len(list(filter(None, cells.values())))
    if layout.header_row is not None:
        title = chosen.title or f"{_joined(rows[layout.header_row], layout.columns)} ({label})"
        if not table.can_hold(title):
            raise InputError(f"{name} cannot hold the title {title!r}; give another --title")
        cells[layout.header_row] = title
    data = table.with_column(cells, like=layout.columns[0])
    with output.byte_stream(target) as stream:
        stream.write(data)
    if target or failure_count:
        click.echo(f"Rows inflected: {inflected_count}. Left empty: {failure_count}.", err=True)


def _new_column(
    rows: list_layout.Rows,
    layout: list_layout.ListLayout,
    inflect: Inflect,
    can_hold: TextTest,
    name: str,
) -> _NewColumn:
    """Inflect the item of each row below the header, and report those that fail."""
    first_row = 0 if layout.header_row is None else layout.header_row + 1
    cells = {}
    failure_count = 0
    for index, row in enumerate(rows[first_row:], first_row):
        if not any(row):
            continue
        item = _joined(row, layout.columns)
        try:
            cells[index] = _best_form(item, inflect, can_hold) if item else ""
        except InputError as error:
            click.echo(f"{name}: row {index + 1}: {item[:QUOTED_CHARACTERS]!r}: {error}", err=True)
            cells[index] = ""
            failure_count += 1
    return _NewColumn(cells, failure_count)


def _joined(row: list[str], columns: list[int]) -> str:
    """Join a row's filled cells in these columns."""
    cells = [list_layout.cell_at(row, column) for column in columns]
    return " ".join(filter(None, cells))


def _best_form(item: str, inflect: Inflect, can_hold: TextTest) -> str:
    """Return an item's best form, or raise an InputError that says why the list gets none."""
    if item.startswith("="):
        raise InputError("it starts with =, and is no word or has no stored result")
    forms = inflect(item)
    if not forms:
        raise InputError("it has no such form")
    best = forms[0].text
    if not can_hold(best):
        raise InputError(f"the file's encoding cannot hold {best!r}")
    return best


def _open(
    source: str, target: str | None, encoding: str | None, sheet: str | None
) -> "Sheet | CsvList":
    """Read a list, and check that the copy is to be of the same kind."""
    suffix = Path(source).suffix.lower()
    if suffix in _UNREADABLE_SUFFIXES:
        raise InputError(f"{source} cannot be read. Save it as .xlsx or .csv")
    if suffix in _WORKBOOK_SUFFIXES:
        from slovoform.io.workbooks import Sheet

        table = Sheet(source, sheet)
        if not target or Path(target).suffix.lower() != suffix:
            raise click.UsageError(f"a workbook is copied to a workbook: add -o FILE{suffix}")
        return table
    if sheet or (target and target.lower().endswith(_WORKBOOK_SUFFIXES)):
        raise click.UsageError("a CSV list is copied as CSV, and has no sheets")
    usual_delimiter = "\t" if suffix == ".tsv" else ","
    return CsvList(_read_bytes(source), input_text.name_of(source), encoding, usual_delimiter)


def _read_bytes(source: str) -> bytes:
    """Read a whole file, or all of standard input."""
    if source != input_text.STANDARD_INPUT:
        return files.read_bytes(source)
    if not input_text.is_piped():
        raise click.UsageError("give a list with -i, or pipe it in")
    return sys.stdin.buffer.read()
