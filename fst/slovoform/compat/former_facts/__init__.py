"""The facts of Ukrainian and Russian that the engine held before format 3 of the notation.

Older grammars and archives do not state them, and so are given them when they are opened. Each
table in this folder is named for a companion, and holds the rows that an older one lacks.
"""

from pathlib import Path

from slovoform.io.tables import Columns, Row, read_table

FIRST_FORMAT_WITHOUT = 3
"""A grammar in this format of the notation, or a later one, states all its own facts."""


def rows(role: str, columns: Columns) -> list[Row]:
    """The rows to add to an older grammar's table."""
    path = Path(__file__).with_name(f"{role}.tsv")
    return read_table(path, columns) if path.is_file() else []
