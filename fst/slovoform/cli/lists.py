"""Add a column of inflected forms to a CSV or xlsx list, and one of the doubts about them."""

import sys
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import click

from slovoform.cli import input_text, list_layout, options, output
from slovoform.cli.list_layout import TextTest, joined
from slovoform.cli.list_rows import NotAnItem, RowInflector
from slovoform.cli.people import People
from slovoform.errors import InputError
from slovoform.io import files
from slovoform.io.csv_lists import CsvList
from slovoform.io.word_lists import has_letters
from slovoform.morphology import Morphology

if TYPE_CHECKING:
    from slovoform.io.workbooks import Sheet

QUOTED_CHARACTERS = 60
"""A message quotes this much of an item that failed: enough for a full name."""

_WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xls")
_CSV_SUFFIXES = (".csv", ".tsv")
_UNREADABLE_SUFFIXES = (".ods", ".numbers", ".xlsb")
"""These count as lists too, so that they get advice and are not taken for words."""

list_options = options.together(
    click.option(
        "-c",
        "--column",
        "columns",
        multiple=True,
        metavar="TITLE|NUMBER",
        help="A list's column to inflect. Several are joined in the order given.",
    ),
    click.option(
        "--gender-column",
        metavar="TITLE|NUMBER",
        help="A list's column that states each person's gender, such as m or f.",
    ),
    click.option("--title", help="The title of the new column."),
    click.option("--sheet", help="A workbook's sheet; by default the one that it opens at."),
    click.option("--header/--no-header", default=None, help="Whether a list has a row of titles."),
)
doubt_option = click.option(
    "--doubt-column/--no-doubt-column",
    default=None,
    help="Whether a last column says what to check. By default a list gets one if it needs one.",
)


class ListOptions(NamedTuple):
    """The values of `list_options`."""

    columns: Sequence[str] = ()
    title: str | None = None
    sheet: str | None = None
    header: bool | None = None
    gender_column: str | None = None


class ListTask(NamedTuple):
    """What a command wants done to each row."""

    morphology: Morphology
    people: People
    wanted: Mapping[str, str]
    expects_names: bool
    doubt_column: bool | None
    """Whether to add the column of notes. With None, it is added if some row is to be checked."""


@dataclass
class _NewCells:
    """What the rows of a list get, by their indexes, and how many came to each end."""

    forms: dict[int, str] = field(default_factory=dict)
    """A row that failed or has no item has an empty one."""
    notes: dict[int, str] = field(default_factory=dict)
    inflected_count: int = 0
    doubted_count: int = 0
    """Of the rows that were inflected."""
    left_alone_count: int = 0
    failure_count: int = 0


def is_list(path: str) -> bool:
    """Tell by its suffix whether a path names a list."""
    return path.lower().endswith(_WORKBOOK_SUFFIXES + _CSV_SUFFIXES + _UNREADABLE_SUFFIXES)


def add_column(
    source: str, target: str | None, encoding: str | None, chosen: ListOptions, task: ListTask
) -> None:
    """Copy a list with the best form of each row's item in a new column, and notes in the next.

    A row that fails is reported, and gets an empty cell.

    Args:
        target: The copy. With none, it goes to standard output.
    """
    table = _open(source, target, encoding, chosen.sheet)
    name = input_text.name_of(source)
    rows = [list(map(list_layout.tidied, row)) for row in table.rows]
    is_item = task.people.is_name if task.expects_names else None
    layout = list_layout.find(
        rows, chosen.columns, chosen.header, is_item, name, chosen.gender_column
    )
    cells = _RowFiller(rows, layout, task, table.can_hold, name).filled()

    if layout.header_row is not None:
        label = " ".join(task.wanted.values())
        title = chosen.title or f"{joined(rows[layout.header_row], layout.columns)} ({label})"
        if not table.can_hold(title):
            raise InputError(f"{name} cannot hold the title {title!r}; give another --title")
        cells.forms[layout.header_row] = title
        cells.notes[layout.header_row] = f"{title}: doubt"

    needs_checking = bool(cells.doubted_count or cells.left_alone_count)
    has_notes = needs_checking if task.doubt_column is None else task.doubt_column
    columns = [cells.forms, cells.notes] if has_notes else [cells.forms]
    data = table.with_columns(columns, like=layout.columns[0])
    with output.byte_stream(target) as stream:
        stream.write(data)
    if target or cells.failure_count or needs_checking:
        click.echo(
            f"Rows inflected: {cells.inflected_count}. Left empty: {cells.failure_count}. "
            f"Left alone: {cells.left_alone_count}. In doubt: {cells.doubted_count}.",
            err=True,
        )


class _RowFiller:
    """Inflects the item of each row below the header, and reports the rows that need a look."""

    def __init__(
        self,
        rows: list_layout.Rows,
        layout: list_layout.ListLayout,
        task: ListTask,
        can_hold: TextTest,
        name: str,
    ) -> None:
        self._first_row = 0 if layout.header_row is None else layout.header_row + 1
        self._rows = rows[self._first_row :]
        self._layout = layout
        self._task = task
        self._can_hold = can_hold
        self._name = name
        self._inflector = RowInflector(
            task.morphology, task.people, task.wanted, layout, self._rows, task.expects_names
        )
        self._cells = _NewCells()

    def filled(self) -> _NewCells:
        """Go through the rows once."""
        cells = self._cells
        for index, row in enumerate(self._rows, self._first_row):
            if not any(row):
                continue
            cells.forms[index] = ""
            item = joined(row, self._layout.columns)
            try:
                if item:
                    self._inflect(index, row)
            except NotAnItem as reason:
                # A number or a dash has no form, so its cell stays empty.
                cells.forms[index] = item if has_letters(item) else ""
                cells.notes[index] = str(reason)
                cells.left_alone_count += 1
                self._report(index, f"{reason}, and is left alone")
            except InputError as error:
                cells.notes[index] = str(error)
                cells.failure_count += 1
                self._report(index, str(error))
        return cells

    def _inflect(self, index: int, row: list[str]) -> None:
        """Fill a row's new cells, or raise an InputError that says why it gets none."""
        gender_column = self._layout.gender_column
        stated = "" if gender_column is None else list_layout.cell_at(row, gender_column)
        gender = self._task.people.gender_in(stated)
        text, doubts = self._inflector.form_of(row, gender)
        if not self._can_hold(text):
            raise InputError(f"the file's encoding cannot hold {text!r}")

        is_unreadable = bool(stated) and gender is None
        if is_unreadable:
            doubts = [f"the gender {stated[:QUOTED_CHARACTERS]!r} cannot be read", *doubts]
        self._cells.forms[index] = text
        self._cells.inflected_count += 1
        if doubts:
            note = "; ".join(doubts)
            self._cells.notes[index] = note
            self._cells.doubted_count += 1
            if is_unreadable or self._task.doubt_column is False:
                self._report(index, note)

    def _report(self, index: int, reason: str) -> None:
        item = joined(self._rows[index - self._first_row], self._layout.columns)
        quoted = repr(item[:QUOTED_CHARACTERS])
        click.echo(f"{self._name}: row {index + 1}: {quoted}: {reason}", err=True)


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
