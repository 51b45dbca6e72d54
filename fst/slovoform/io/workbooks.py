"""Read the rows of an xlsx workbook, and copy one with columns added.

openpyxl reads. It does not write, since saving with it drops what it does not model: shapes, parts
of charts, and the stored results of formulas. `sheet_xml` edits the one sheet's XML instead.
"""

import contextlib
import datetime
import io
import warnings
import zipfile
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from openpyxl.reader.excel import ExcelReader

from slovoform.errors import Error, InputError, LimitError, suggest
from slovoform.io import decoding, files, sheet_xml

MAX_UNPACKED = 500_000_000
"""The most bytes that a workbook may unpack to, since it is held in memory."""


def read_rows(path: files.StrPath, sheet: str | None = None) -> list[list[str]]:
    """Read the cells of a sheet as text; by default, of the sheet that the workbook opens at.

    Row 1 is first, and empty rows are kept. A formula gives its stored result, or else itself.
    """
    return Sheet(path, sheet).rows


class _SheetContent(NamedTuple):
    """What one reading of a sheet gives."""

    part_name: str
    """The name of the sheet's XML file within the workbook."""
    rows: list[list[str]]


class Sheet:
    """One sheet of a workbook, which can be written back with more columns.

    Attributes:
        rows: The cells of each row, as `read_rows` describes them.

    Raises:
        InputError: The file is no sound workbook, or has no sheet of this name.
        LimitError: It unpacks to more than MAX_UNPACKED.
    """

    def __init__(self, path: files.StrPath, name: str | None = None) -> None:
        self._path = path
        self._name = name
        self._data = files.read_bytes(path)
        if self._data.startswith(decoding.OLD_OFFICE_SIGNATURE):
            raise InputError(
                f"{path} is an old .xls file or has a password. Save it as plain .xlsx"
            )
        with self._reporting_damage():
            self._check_size()
            content = self._read(formula_results=False)
            self._part_name = content.part_name
            self.rows = self._with_formula_results(content.rows)

    def can_hold(self, text: str) -> bool:
        """Tell whether a cell can hold this text. XML has no place for control characters."""
        return all(character >= " " or character in "\t\n" for character in text)

    def with_columns(self, columns: Sequence[Mapping[int, str]], like: int) -> bytes:
        """Return the workbook with text in the sheet's first free columns.

        Args:
            columns: For each, the new cell of each row that gets one. Rows count from 0.
            like: The column whose style the new cells copy. Columns count from 0.
        """
        numbered = [{index + 1: text for index, text in cells.items()} for cells in columns]
        used_columns = max(map(len, self.rows), default=0)
        result = io.BytesIO()
        with (
            self._reporting_damage(),
            zipfile.ZipFile(io.BytesIO(self._data)) as source,
            zipfile.ZipFile(result, "w") as copy,
        ):
            for part in source.infolist():
                data = source.read(part)
                if part.filename == self._part_name:
                    data = sheet_xml.with_columns(data, numbered, like + 1, used_columns)
                copy.writestr(part, data)
        return result.getvalue()

    def _check_size(self) -> None:
        with zipfile.ZipFile(io.BytesIO(self._data)) as package:
            unpacked_size = sum(part.file_size for part in package.infolist())
        if unpacked_size > MAX_UNPACKED:
            raise LimitError(f"{self._path} unpacks past the limit of {MAX_UNPACKED:,} bytes")

    def _with_formula_results(self, rows: list[list[str]]) -> list[list[str]]:
        """Replace each formula by its stored result, if it has one. That takes a second reading."""
        if not any(cell.startswith("=") for row in rows for cell in row):
            return rows
        merged = []
        for results, cells in zip(self._read(formula_results=True).rows, rows, strict=True):
            merged.append([result or cell for result, cell in zip(results, cells, strict=True)])
        return merged

    def _read(self, formula_results: bool) -> _SheetContent:
        """Read the sheet, with either its formulas or their stored results."""
        reader = ExcelReader(io.BytesIO(self._data), read_only=True, data_only=formula_results)
        reader.read()
        sheets = {sheet.title: sheet for sheet in reader.wb.worksheets}
        if self._name and self._name not in sheets:
            hint = suggest(self._name, sheets)
            raise InputError(f"{self._path} has no sheet {self._name!r}. {hint}")
        title = self._name or getattr(reader.wb.active, "title", "")
        # A workbook may open at a chart, and then its first sheet of cells is taken.
        sheet = sheets.get(title, reader.wb.worksheets[0])
        sheet.reset_dimensions()  # Some programs state them wrongly.
        rows = [list(map(_cell_text, row)) for row in sheet.iter_rows(values_only=True)]
        width = max(map(_filled_width, rows), default=0)
        part_names = {entry.name: link.target for entry, link in reader.parser.find_sheets()}
        return _SheetContent(part_names[sheet.title], [row[:width] for row in rows])

    @contextlib.contextmanager
    def _reporting_damage(self) -> Iterator[None]:
        """Turn whatever a damaged workbook raises into an InputError."""
        try:
            # openpyxl warns of what saving would lose, and we never save with it.
            with warnings.catch_warnings(action="ignore"):
                yield
        except (Error, MemoryError):
            raise
        except Exception as error:  # A damaged file makes openpyxl raise errors of any class.
            name = Path(self._path).name
            raise InputError(f"{name} is not a sound xlsx workbook: {error}") from None


def _filled_width(row: list[str]) -> int:
    """Count a row's cells up to its last filled one."""
    return max((number for number, cell in enumerate(row, 1) if cell), default=0)


def _cell_text(value: object) -> str:
    """Write a cell's value as its user sees it: a date with no midnight, and 2 for 2.0."""
    if value is None:
        return ""
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return str(value.date())
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return str(getattr(value, "text", value))  # An array formula is an object with its `text`.
