"""Read the rows of an xlsx workbook, and copy one with a column added.

openpyxl reads. It does not write, since saving with it drops what it does not model: shapes, parts
of charts, and the stored results of formulas. The one sheet's XML is edited instead.
"""

import contextlib
import datetime
import io
import warnings
import zipfile
from collections.abc import Iterator, Mapping
from pathlib import Path
from xml.dom import minidom

from openpyxl.reader.excel import ExcelReader
from openpyxl.utils.cell import coordinate_to_tuple, get_column_letter, range_boundaries

from slovoform.errors import Error, InputError, LimitError, suggest
from slovoform.io import files

MAX_UNPACKED = 500_000_000
"""In bytes."""
_MOST_COLUMNS = 16_384
_WIDEST = 60
_OLD_OR_LOCKED = b"\xd0\xcf\x11\xe0"


def read_rows(path: files.StrPath, sheet: str | None = None) -> list[list[str]]:
    """The cells of a sheet as text; by default, of the sheet that the workbook opens at.

    Row 1 is first, and empty rows are kept. A formula gives its stored result, or else itself.
    """
    return Sheet(path, sheet).rows


class Sheet:
    """One sheet of a workbook. A file that is no workbook raises InputError."""

    def __init__(self, path: files.StrPath, name: str | None = None) -> None:
        self._path, self._data, self._name = path, files.read_bytes(path), name
        if self._data.startswith(_OLD_OR_LOCKED):
            raise InputError(
                f"{path} is an old .xls file or has a password. Save it as plain .xlsx"
            )
        with self._explaining():
            with zipfile.ZipFile(io.BytesIO(self._data)) as package:
                if sum(part.file_size for part in package.infolist()) > MAX_UNPACKED:
                    raise LimitError(f"{path} unpacks past the limit of {MAX_UNPACKED:,} bytes")
            self._part, self.rows = self._read(results=False)
            if any(cell.startswith("=") for row in self.rows for cell in row):
                self.rows = [
                    [result or cell for result, cell in zip(*pair, strict=True)]
                    for pair in zip(self._read(results=True)[1], self.rows, strict=True)
                ]

    def can_hold(self, text: str) -> bool:
        """XML has no place for control characters."""
        return all(letter >= " " or letter in "\t\n" for letter in text)

    def with_column(self, cells: Mapping[int, str], like: int) -> bytes:
        """The workbook with text in its first free column, in the style of the column `like`.

        Rows and columns count from 0.
        """
        result = io.BytesIO()
        with (
            self._explaining(),
            zipfile.ZipFile(io.BytesIO(self._data)) as source,
            zipfile.ZipFile(result, "w") as copy,
        ):
            for part in source.infolist():
                data = source.read(part)
                if part.filename == self._part:
                    document = minidom.parseString(data)
                    _add_column(document, cells, like + 1, max(map(len, self.rows), default=0))
                    data = document.toxml("UTF-8", standalone=True)
                copy.writestr(part, data)
        return result.getvalue()

    def _read(self, results: bool) -> tuple[str, list[list[str]]]:
        """The sheet's place in the package, and its rows."""
        reader = ExcelReader(io.BytesIO(self._data), read_only=True, data_only=results)
        reader.read()
        sheets = {sheet.title: sheet for sheet in reader.wb.worksheets}
        if self._name and self._name not in sheets:
            hint = suggest(self._name, sheets)
            raise InputError(f"{self._path} has no sheet {self._name!r}. {hint}")
        active = getattr(reader.wb.active, "title", None)
        sheet = sheets.get(self._name or active or "", reader.wb.worksheets[0])
        sheet.reset_dimensions()  # Some programs state them wrongly.
        rows = [[_text(value) for value in row] for row in sheet.iter_rows(values_only=True)]
        width = max((n for row in rows for n, cell in enumerate(row, 1) if cell), default=0)
        parts = {entry.name: link.target for entry, link in reader.parser.find_sheets()}
        return parts[sheet.title], [row[:width] for row in rows]

    @contextlib.contextmanager
    def _explaining(self) -> Iterator[None]:
        try:
            with warnings.catch_warnings(action="ignore"):  # They tell of what saving would lose.
                yield
        except (Error, MemoryError):
            raise
        except Exception as error:  # A damaged file makes openpyxl raise errors of any class.
            name = Path(self._path).name
            raise InputError(f"{name} is not a sound xlsx workbook: {error}") from None


def _text(value: object) -> str:
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        value = value.date()
    elif isinstance(value, float) and value.is_integer():
        value = int(value)
    return "" if value is None else str(getattr(value, "text", value))


def _add_column(document: minidom.Document, texts: Mapping[int, str], like: int, used: int) -> None:
    """Here columns count from 1, as the format's do."""
    (sheet,) = _all(document, "worksheet")
    ranges = [each for group in _all(sheet, "mergeCells") for each in _all(group, "mergeCell")]
    merged = (range_boundaries(each.getAttribute("ref"))[2] or 0 for each in ranges)
    column, number = max([used, *merged]) + 1, 0
    if column > _MOST_COLUMNS:
        raise LimitError("the sheet has no free column")
    for row in _all(_all(sheet, "sheetData")[0], "row"):
        number = int(row.getAttribute("r") or number + 1)
        if text := texts.get(number - 1):
            _add_cell(row, number, column, text, like)
    for dimension in _all(sheet, "dimension"):
        right = max(column, range_boundaries(dimension.getAttribute("ref"))[2] or 0)
        dimension.setAttribute("ref", f"A1:{get_column_letter(right)}{number}")
    _widen(sheet, column, min(_WIDEST, max(map(len, texts.values()), default=0) + 4))


def _add_cell(row: minidom.Element, number: int, column: int, text: str, like: int) -> None:
    """An inline string is text whatever it starts with, never a formula."""
    cells, at = {}, 0
    for cell in _all(row, "c"):
        at = coordinate_to_tuple(cell.getAttribute("r"))[1] if cell.hasAttribute("r") else at + 1
        cells[at] = cell
    new = _element(row, "c", r=f"{get_column_letter(column)}{number}", t="inlineStr")
    if like in cells and cells[like].hasAttribute("s"):
        new.setAttribute("s", cells[like].getAttribute("s"))
    content = minidom.Text()
    content.data = text
    new.appendChild(_element(row, "is")).appendChild(_element(row, "t")).appendChild(content)
    row.insertBefore(new, next((cell for at, cell in cells.items() if at >= column), None))
    if column in cells:  # It is empty, and was there only for its style.
        row.removeChild(cells[column])
    if row.hasAttribute("spans"):
        row.removeAttribute("spans")


def _widen(sheet: minidom.Element, column: int, width: int) -> None:
    """A width that the sheet has set already stays."""
    spans = [span for group in _all(sheet, "cols") for span in _all(group, "col")]
    (data,) = _all(sheet, "sheetData")
    later = [span for span in spans if int(span.getAttribute("max")) >= column]
    if any(int(span.getAttribute("min")) <= column for span in later):
        return
    if not _all(sheet, "cols"):
        sheet.insertBefore(_element(data, "cols"), data)
    new = _element(data, "col", min=column, max=column, width=width, customWidth=1)
    _all(sheet, "cols")[0].insertBefore(new, later[0] if later else None)


def _all(parent: minidom.Document | minidom.Element, name: str) -> list[minidom.Element]:
    """The children of this name, whatever their namespace's prefix."""
    elements = (node for node in parent.childNodes if isinstance(node, minidom.Element))
    return [node for node in elements if node.tagName.rpartition(":")[2] == name]


def _element(beside: minidom.Element, name: str, **attributes: object) -> minidom.Element:
    """A new element in the namespace of another."""
    assert beside.ownerDocument
    tag = f"{beside.prefix}:{name}" if beside.prefix else name
    element = beside.ownerDocument.createElementNS(beside.namespaceURI, tag)
    for key, value in attributes.items():
        element.setAttribute(key, str(value))
    return element
