"""Read the cells of a grammar's tables. Lookup reads users' lexicons with this, and no parser."""

from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import TypeVar

from slovoform.errors import GrammarError, InputError, Mistake, Place, Problem
from slovoform.io.tables import Columns, Row, read_table

T = TypeVar("T")


def rows(
    path: Path,
    required: Sequence[str],
    optional: Sequence[str],
    named_at: Place,
    problems: list[Problem],
) -> list[Row]:
    """Read a table, adding what is wrong with the file to `problems`."""
    try:
        return read_table(path, Columns(required, optional))
    except GrammarError as error:
        problems += error.problems
    except InputError as error:
        problems.append(Problem(named_at, str(error), "Check the file and its name."))
    return []


def converted(
    table: Iterable[Row],
    convert: Callable[[dict[str, str], Place], T],
    problems: list[Problem],
) -> list[T]:
    found = []
    for row in table:
        try:
            found.append(convert(row.cells, row.place))
        except Mistake as mistake:
            problems.append(mistake.at(row.place))
    return found
