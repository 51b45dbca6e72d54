"""Read a table that an archive carries as the bytes of its file."""

import csv
import io
from collections.abc import Callable, Sequence
from typing import TypeVar

from slovoform.errors import GrammarError, Mistake, Place, Problem
from slovoform.io import decoding

Parsed = TypeVar("Parsed")


def parsed_rows(
    data: bytes, name: str, columns: Sequence[str], parse: Callable[[dict[str, str]], Parsed]
) -> list[Parsed]:
    """Parse each row under the header. A GrammarError holds every Mistake that `parse` raised."""
    text = "".join(decoding.read_blocks(io.BytesIO(data), name))
    lines = [
        (Place(name, number), line)
        for number, line in enumerate(text.splitlines(), 1)
        if line.strip("\t;, ") and not line.lstrip('" ').startswith("#")
    ]
    if not lines:
        return []
    (header_place, header_line), *rows = lines
    delimiter = max("\t;,", key=header_line.count)
    header = [cell.lower() for cell in _cells(header_line, delimiter)]
    if missing := [column for column in columns if column not in header]:
        hint = f"Start the table with a row that names its columns: {', '.join(columns)}."
        raise GrammarError([Problem(header_place, f"there is no column {missing[0]!r}", hint)])
    parsed, problems = [], []
    for place, line in rows:
        cells = _cells(line, delimiter)
        try:
            if any(cells[len(header) :]):
                message = f"the row has {len(cells)} cells under {len(header)} columns"
                raise Mistake(message, "Remove the extra ones.")
            parsed.append(parse(dict.fromkeys(header, "") | dict(zip(header, cells, strict=False))))
        except Mistake as mistake:
            problems.append(mistake.at(place))
    if problems:
        raise GrammarError(problems)
    return parsed


def _cells(line: str, delimiter: str) -> list[str]:
    cells = next(csv.reader([line], delimiter=delimiter)) if '"' in line else line.split(delimiter)
    return [cell.strip() for cell in cells]
