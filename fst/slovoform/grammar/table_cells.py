"""Read the cells of a grammar's tables. Lookup reads users' lexicons with this, and no parser."""

import math
import re
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import TypeVar

from slovoform.errors import GrammarError, InputError, Mistake, Place, Problem
from slovoform.features import Features
from slovoform.io import files

T = TypeVar("T")
_BAR_BETWEEN_FEATURES = re.compile(r"\|(?=[\w\[\]]+=)")


def rows(
    path: Path,
    required: Sequence[str],
    optional: Sequence[str],
    named_at: Place,
    problems: list[Problem],
) -> list[files.Row]:
    """Read a table, adding what is wrong with the file to `problems`."""
    try:
        return files.read_table(path, required, optional)
    except GrammarError as error:
        problems += error.problems
    except InputError as error:
        problems.append(Problem(named_at, str(error), "Check the file and its name."))
    return []


def converted(
    table: Iterable[files.Row],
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


def read_bundle(cell: str) -> Features:
    """Features are parted by spaces or, as in CoNLL-U, by bars."""
    bundle = {}
    for item in _BAR_BETWEEN_FEATURES.sub(" ", cell).split() if cell != "_" else ():
        name, _, value = item.partition("=")
        if not name or not value or name in bundle:
            raise Mistake(f"cannot read {item!r}", "Give each feature once, as Name=Value.")
        bundle[name] = value
    return Features(bundle)


def read_weight(text: str) -> float:
    """A spreadsheet may have written the point as a comma."""
    try:
        weight = float(text.replace(",", "."))
    except ValueError:
        weight = math.nan
    if not 0 <= weight <= 1e6:
        raise Mistake(f"{text!r} is not a weight", "Write a number from 0 up, such as 2.5.")
    return weight
