"""Find the files of bundled grammars by the names that they had before format 3."""

import functools
import posixpath
from pathlib import Path

from slovoform.io.tables import Columns, read_table

_COLUMNS = Columns(required=["former", "present"])


def present_name(name: str) -> str | None:
    """Where a file such as `uk/typing.slovo` lies now, or None if it is no file that has moved."""
    if "/" not in name:
        return None
    return _moved_files().get(posixpath.normpath(name))


@functools.cache
def _moved_files() -> dict[str, str]:
    rows = read_table(Path(__file__).with_suffix(".tsv"), _COLUMNS)
    return {row.cells["former"]: row.cells["present"] for row in rows}
