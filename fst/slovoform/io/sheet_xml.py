"""Add columns of text to the XML of a workbook's sheet, and leave the rest as it is.

Here rows and columns count from 1, as they do in the format. The elements that matter are:

    <worksheet>
      <dimension ref="A1:B9"/>                       the range that is in use
      <cols><col min="1" max="2" width="9"/></cols>  the widths of ranges of columns
      <sheetData><row r="1"><c r="A1" s="3"/></row></sheetData>    r is a place, and s a style
      <mergeCells><mergeCell ref="A1:B1"/></mergeCells>
    </worksheet>
"""

from collections.abc import Mapping, Sequence
from xml.dom import minidom

from openpyxl.utils.cell import coordinate_to_tuple, get_column_letter, range_boundaries

from slovoform.errors import LimitError

_MOST_COLUMNS = 16_384
"""The format's own limit."""
# The new column is as wide as its longest text and a margin, but never fills a screen.
_MARGIN_CHARACTERS = 4
_WIDEST_CHARACTERS = 60


def with_columns(
    xml: bytes, columns: Sequence[Mapping[int, str]], like: int, used_columns: int
) -> bytes:
    """Return a sheet's XML with text in its first free columns.

    Args:
        columns: For each, the new cell of each row that gets one.
        like: The column whose style the new cells copy.
        used_columns: The last column that holds a value.

    Raises:
        LimitError: The sheet has too few free columns.
    """
    document = minidom.parseString(xml)
    (sheet,) = _children(document, "worksheet")
    first_column = _first_free_column(sheet, used_columns)
    if first_column + len(columns) - 1 > _MOST_COLUMNS:
        raise LimitError("the sheet has no free column")
    for column, texts in enumerate(columns, first_column):
        _add_column(sheet, column, texts, like)
    return document.toxml("UTF-8", standalone=True)


def _add_column(sheet: minidom.Element, column: int, texts: Mapping[int, str], like: int) -> None:
    """Fill one free column, and make it wide enough."""
    (sheet_data,) = _children(sheet, "sheetData")
    row_number = 0
    for row in _children(sheet_data, "row"):
        # A row that states no number follows the one before it.
        row_number = int(row.getAttribute("r") or row_number + 1)
        if text := texts.get(row_number):
            _add_cell(row, row_number, column, text, like)
    for dimension in _children(sheet, "dimension"):
        last_column = max(column, _last_column_of(dimension))
        dimension.setAttribute("ref", f"A1:{get_column_letter(last_column)}{row_number}")
    longest_text = max(map(len, texts.values()), default=0)
    _set_width(sheet, column, min(_WIDEST_CHARACTERS, longest_text + _MARGIN_CHARACTERS))


def _first_free_column(sheet: minidom.Element, used_columns: int) -> int:
    """Find the column after all values and all merged cells."""
    last_column = used_columns
    for merged in _grandchildren(sheet, "mergeCells", "mergeCell"):
        last_column = max(last_column, _last_column_of(merged))
    return last_column + 1


def _last_column_of(element: minidom.Element) -> int:
    """Find the last column of an element's range, or 0 if that is a range of whole rows."""
    _, _, last_column, _ = range_boundaries(element.getAttribute("ref"))
    return last_column or 0


def _add_cell(row: minidom.Element, row_number: int, column: int, text: str, like: int) -> None:
    """Put text into a row, in the style of its cell in the column `like`."""
    cells = _cells_by_column(row)
    new_cell = _text_cell(row, f"{get_column_letter(column)}{row_number}", text)
    if like in cells and cells[like].hasAttribute("s"):
        new_cell.setAttribute("s", cells[like].getAttribute("s"))
    later_cells = (cell for number, cell in cells.items() if number >= column)
    row.insertBefore(new_cell, next(later_cells, None))
    if column in cells:  # It is empty, and was there only for its style.
        row.removeChild(cells[column])
    if row.hasAttribute("spans"):  # This optional hint of the row's extent is now wrong.
        row.removeAttribute("spans")


def _cells_by_column(row: minidom.Element) -> dict[int, minidom.Element]:
    """Number a row's cells. One that states no place follows the one before it."""
    cells = {}
    column = 0
    for cell in _children(row, "c"):
        if cell.hasAttribute("r"):
            _, column = coordinate_to_tuple(cell.getAttribute("r"))
        else:
            column += 1
        cells[column] = cell
    return cells


def _text_cell(row: minidom.Element, place: str, text: str) -> minidom.Element:
    """Make a cell with an inline string, which is never a formula, whatever it starts with."""
    content = minidom.Text()
    content.data = text
    text_element = _new_element(row, "t")
    text_element.appendChild(content)
    inline_string = _new_element(row, "is")
    inline_string.appendChild(text_element)
    cell = _new_element(row, "c", r=place, t="inlineStr")
    cell.appendChild(inline_string)
    return cell


def _set_width(sheet: minidom.Element, column: int, width: int) -> None:
    """Give a column a width, unless the sheet has set one for it already."""
    ranges = _grandchildren(sheet, "cols", "col")
    later_ranges = [each for each in ranges if int(each.getAttribute("max")) >= column]
    if any(int(each.getAttribute("min")) <= column for each in later_ranges):
        return
    (sheet_data,) = _children(sheet, "sheetData")
    if not _children(sheet, "cols"):
        sheet.insertBefore(_new_element(sheet_data, "cols"), sheet_data)
    new_range = _new_element(sheet_data, "col", min=column, max=column, width=width, customWidth=1)
    widths = _children(sheet, "cols")[0]
    widths.insertBefore(new_range, later_ranges[0] if later_ranges else None)


def _children(parent: minidom.Document | minidom.Element, name: str) -> list[minidom.Element]:
    """Find the child elements of this name, whatever their namespace's prefix."""
    elements = (node for node in parent.childNodes if isinstance(node, minidom.Element))
    return [element for element in elements if element.tagName.split(":")[-1] == name]


def _grandchildren(parent: minidom.Element, group_name: str, name: str) -> list[minidom.Element]:
    """Find the elements of this name in all the groups of that name."""
    return [child for group in _children(parent, group_name) for child in _children(group, name)]


def _new_element(beside: minidom.Element, name: str, **attributes: object) -> minidom.Element:
    """Make an element in the namespace of another."""
    assert beside.ownerDocument
    tag = f"{beside.prefix}:{name}" if beside.prefix else name
    element = beside.ownerDocument.createElementNS(beside.namespaceURI, tag)
    for key, value in attributes.items():
        element.setAttribute(key, str(value))
    return element
