"""Read a CSV file, and copy it with columns added and every other byte as it was.

`tables` cannot serve here. It reads a table for its values, and drops what a faithful copy needs:
the encoding, quotes, padding, line ends, comments and cells of several lines.
"""

import collections
import contextlib
import csv
import io
import itertools
import re
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from slovoform.errors import InputError
from slovoform.io import decoding

_DELIMITERS = "\t;,|"
_SPARE_DELIMITERS = ";\t|"
"""For a list of one column whose text holds the usual delimiter."""
_DELIMITER_DECLARATION = re.compile(r'"?sep=(.)"?\s*', re.IGNORECASE)
"""Excel's first line, such as `sep=;`."""
_CODECS = ("utf-8", "cp1251", "mac-cyrillic", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be")
"""The encodings that `decoding` detects, with each byte order apart."""
_BYTE_ORDER_MARK = "\ufeff"
_FORMULA_STARTS = ("=", "+", "-", "@")
_SAMPLED_ROWS = 200
"""The delimiter is chosen from this many first rows, so a long file is not parsed for each one."""


class _CsvRecord(NamedTuple):
    """A row of the file, which may take several lines."""

    cells: list[str]
    text: str
    """As it stands in the file, with its line end."""


class _FileEncoding(NamedTuple):
    """How a file's text was turned into bytes."""

    codec: str
    byte_order_mark: str


class CsvList:
    """A CSV file that can be written back with more columns.

    Args:
        name: What error messages call the file.
        delimiter: The one to use if the file shows none.

    Attributes:
        rows: The cells of each record, empty records too.
    """

    def __init__(
        self, data: bytes, name: str, encoding: str | None = None, delimiter: str = ","
    ) -> None:
        text = "".join(decoding.read_blocks(io.BytesIO(data), name, encoding, verbatim=True))
        self._encoding = _encoding_of(data, text, encoding, name)
        lines = list(io.StringIO(text, newline=""))
        declaration = _DELIMITER_DECLARATION.fullmatch(lines[0]) if lines else None
        self._delimiter = declaration[1] if declaration else _likeliest_delimiter(lines, delimiter)
        self._records = list(_records(lines, self._delimiter, name))
        self.rows = [record.cells for record in self._records]
        if declaration:
            self.rows[0] = []

    def can_hold(self, text: str) -> bool:
        """Tell whether the file's encoding has all these letters."""
        codec = self._encoding.codec
        return text.encode(codec, "replace").decode(codec) == text

    def with_columns(self, columns: Sequence[Mapping[int, str]], like: int) -> bytes:
        """Return the file with new last columns.

        Args:
            columns: For each, the new cell of each row that gets one. Rows count from 0.
            like: The column whose quoting the new cells copy. Columns count from 0.
        """
        width = max(map(len, self.rows), default=0)
        texts = [record.text for record in self._records]
        for index in set().union(*columns):
            row = self.rows[index]
            body = texts[index].rstrip("\r\n")
            line_end = texts[index][len(body) :]
            is_quoted = like < len(row) and _quoted(row[like]) in body
            padding = self._delimiter * (width - len(row) + 1)
            cells = [self._written(column.get(index, ""), is_quoted) for column in columns]
            texts[index] = body + padding + self._delimiter.join(cells) + line_end
        text = self._encoding.byte_order_mark + "".join(texts)
        return text.encode(self._encoding.codec, "replace")

    def _written(self, cell: str, is_quoted: bool) -> str:
        """Write a new cell, in quotes if they are asked for or needed."""
        if cell.startswith(_FORMULA_STARTS):
            cell = f"'{cell}"  # Otherwise a spreadsheet would run it.
        if is_quoted or any(sign in cell for sign in f'"\r\n{self._delimiter}'):
            return _quoted(cell)
        return cell


def _quoted(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'


def _records(lines: list[str], delimiter: str, name: str) -> Iterator[_CsvRecord]:
    """Group the lines into records, and split each into cells."""
    start = 0
    while start < len(lines):
        rest = (lines[number] for number in range(start, len(lines)))
        reader = csv.reader(rest, delimiter=delimiter, skipinitialspace=True, strict=True)
        try:
            cells = next(reader)
        except csv.Error as error:
            if reader.line_num > 1 or "end of data" in str(error):
                raise InputError(f"{name}:{start + 1}: a quotation mark is not closed") from None
            # Quotation marks within one line's text, as in `"Acme" and sons`, are plain text.
            cells = lines[start].rstrip("\r\n").split(delimiter)
        end = start + reader.line_num
        yield _CsvRecord(cells, "".join(lines[start:end]))
        start = end


def _likeliest_delimiter(lines: list[str], usual: str) -> str:
    """Find the delimiter that splits the most rows into the same number of cells.

    If none splits half of the rows, the list has one column and its commas are only text. Then the
    result is a delimiter that the text does not hold.
    """
    best = max(_DELIMITERS, key=lambda delimiter: _rows_split_alike(lines, delimiter))
    if _rows_split_alike(lines, best):
        return best
    unquoted_text = "".join(line for line in lines if not line.startswith('"'))
    for delimiter in (usual, *_SPARE_DELIMITERS):
        if delimiter not in unquoted_text:
            return delimiter
    return usual


def _rows_split_alike(lines: list[str], delimiter: str) -> int:
    """Count the sampled rows of the commonest width, or 0 if most rows are not split at all."""
    rows_by_width = collections.Counter[int]()
    with contextlib.suppress(csv.Error):
        rows = itertools.islice(csv.reader(lines, delimiter=delimiter), _SAMPLED_ROWS)
        rows_by_width.update(len(row) for row in rows if row)
    unsplit_rows = rows_by_width.pop(1, 0)
    if unsplit_rows > rows_by_width.total():
        return 0
    return max(rows_by_width.values(), default=0)


def _encoding_of(data: bytes, text: str, named: str | None, name: str) -> _FileEncoding:
    """Find the encoding that turns the text back into exactly the file's bytes."""
    codecs = (named, *_CODECS) if named else _CODECS
    for codec in codecs:
        for mark in ("", _BYTE_ORDER_MARK):
            with contextlib.suppress(UnicodeError, LookupError):
                if (mark + text).encode(codec) == data:
                    return _FileEncoding(codec, mark)
    raise InputError(f"{name} cannot be written back in its own encoding. Save it as UTF-8")
