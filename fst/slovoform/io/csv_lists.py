"""Read a CSV file, and copy it with a column added and every other byte as it was."""

import collections
import contextlib
import csv
import io
import itertools
import re
from collections.abc import Iterator, Mapping

from slovoform.errors import InputError
from slovoform.io import decoding

_DELIMITERS = "\t;,|"
_DECLARED = re.compile(r'"?sep=(.)"?\s*', re.IGNORECASE)
_CODECS = ("utf-8", "cp1251", "mac-cyrillic", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be")
_FORMULA_STARTS = tuple("=+-@")
_SAMPLED_ROWS = 200


class CsvList:
    """`rows` holds the cells of each record, empty ones too."""

    def __init__(
        self, data: bytes, name: str, encoding: str | None = None, delimiter: str = ","
    ) -> None:
        """`delimiter` serves where the file shows none."""
        text = "".join(decoding.read_blocks(io.BytesIO(data), name, encoding, verbatim=True))
        self._mark, self._codec = _encoding_of(data, text, encoding, name)
        lines = list(io.StringIO(text, newline=""))
        declared = _DECLARED.fullmatch(lines[0]) if lines else None
        self._delimiter = declared[1] if declared else _likeliest(lines, delimiter)
        self.rows: list[list[str]] = []
        self._records: list[str] = []
        for cells, record in _records(lines, self._delimiter, name):
            self.rows.append([] if declared and not self.rows else cells)
            self._records.append(record)

    def can_hold(self, text: str) -> bool:
        """Whether the file's encoding has all these letters."""
        return text.encode(self._codec, "replace").decode(self._codec) == text

    def with_column(self, cells: Mapping[int, str], like: int) -> bytes:
        """The file with a last column, quoted as the column `like` is. Both count from 0."""
        width = max(map(len, self.rows), default=0)
        records = list(self._records)
        for index, text in cells.items():
            row, body = self.rows[index], records[index].rstrip("\r\n")
            if text.startswith(_FORMULA_STARTS):
                text = f"'{text}"  # Or a spreadsheet would run it.
            was_quoted = like < len(row) and _quoted(row[like]) in body
            if was_quoted or any(sign in text for sign in f'"\r\n{self._delimiter}'):
                text = _quoted(text)
            padding = self._delimiter * (width - len(row) + 1)
            records[index] = body + padding + text + records[index][len(body) :]
        return (self._mark + "".join(records)).encode(self._codec, "replace")


def _quoted(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'


def _records(lines: list[str], delimiter: str, name: str) -> Iterator[tuple[list[str], str]]:
    """The cells and the text of each record, which may take several lines."""
    start = 0
    while start < len(lines):
        rest = (lines[number] for number in range(start, len(lines)))
        reader = csv.reader(rest, delimiter=delimiter, skipinitialspace=True, strict=True)
        try:
            cells, count = next(reader), reader.line_num
        except csv.Error as error:
            # A stray quotation mark, as in `"Рога" і копита`, must not swallow the next rows.
            if reader.line_num > 1 or "end of data" in str(error):
                raise InputError(f"{name}:{start + 1}: a quotation mark is not closed") from None
            cells, count = lines[start].rstrip("\r\n").split(delimiter), 1
        yield cells, "".join(lines[start : start + count])
        start += count


def _likeliest(lines: list[str], usual: str) -> str:
    """The delimiter that parts the most rows into the same number of cells.

    If none parts half of the rows, the list has one column, and its commas are only text.
    """
    scores = {}
    for delimiter in _DELIMITERS:
        widths = collections.Counter[int]()
        with contextlib.suppress(csv.Error):
            rows = itertools.islice(csv.reader(lines, delimiter=delimiter), _SAMPLED_ROWS)
            widths.update(len(row) for row in rows if row)
        if widths.pop(1, 0) <= widths.total() and widths:
            scores[delimiter] = max(widths.values())
    if scores:
        return max(scores, key=scores.__getitem__)
    unquoted = "".join(line for line in lines if not line.startswith('"'))
    return next((sign for sign in (usual, *";\t|") if sign not in unquoted), usual)


def _encoding_of(data: bytes, text: str, named: str | None, name: str) -> tuple[str, str]:
    """The byte-order mark, if any, and the codec that give the file's bytes back."""
    for codec in filter(None, (named, *_CODECS)):
        for mark in ("", "\ufeff"):
            with contextlib.suppress(UnicodeError, LookupError):
                if (mark + text).encode(codec) == data:
                    return mark, codec
    raise InputError(f"{name} cannot be written back in its own encoding. Save it as UTF-8")
