"""Read a table that an archive carries as the bytes of its file."""

import io
from collections.abc import Callable, Sequence
from typing import TypeVar

from slovoform.errors import GrammarError, Mistake
from slovoform.io import decoding, files

Parsed = TypeVar("Parsed")


def parsed_rows(
    data: bytes, name: str, columns: Sequence[str], parse: Callable[[dict[str, str]], Parsed]
) -> list[Parsed]:
    """Parse each row under the header. A GrammarError holds every Mistake that `parse` raised."""
    if not data:
        return []
    text = "".join(decoding.read_blocks(io.BytesIO(data), name))
    parsed, problems = [], []
    for place, cells in files.table_in(text.splitlines(), name, columns):
        try:
            parsed.append(parse(cells))
        except Mistake as mistake:
            problems.append(mistake.at(place))
    if problems:
        raise GrammarError(problems)
    return parsed
