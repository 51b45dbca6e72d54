"""Read the companions that an archive carries: tables, small grammars and the context model.

They hold the facts that lie beyond single words, such as how names decline. Each is read when it
is first needed, so plain lookup pays nothing for them. `grammar.companions` lists their roles.
"""

import io
import unicodedata

from slovoform.archive.reader import Archive
from slovoform.compat import former_companions, former_facts
from slovoform.errors import Place
from slovoform.io import decoding
from slovoform.io.tables import Columns, Row, table_in

FILE_NAMES = "companions"
"""The field of the metadata that has the name of each role's file."""


def member_key(role: str) -> str:
    """The key of a companion in an archive."""
    return f"companions/{role}"


def has(archive: Archive, role: str) -> bool:
    """Tell whether the archive carries a companion of this role."""
    key = _key_in(archive, role)
    return key is not None and archive.has(key)


def data(archive: Archive, role: str) -> bytes:
    """The bytes of a companion, or none if the archive lacks it."""
    key = _key_in(archive, role)
    return archive.carried(key) if key else b""


def grammar(archive: Archive, role: str) -> Archive:
    """Open a companion that is a grammar, and that `has` found."""
    return Archive(archive.path, verify=False, data=memoryview(data(archive, role)))


def rows(archive: Archive, role: str, columns: Columns) -> list[Row]:
    """Read a companion that is a table. If the archive lacks it, there are no rows.

    Raises:
        GrammarError: The table does not have these columns.
    """
    found = []
    if content := data(archive, role):
        name = place(archive, role).file
        text = "".join(decoding.read_blocks(io.BytesIO(content), name))
        found = table_in(unicodedata.normalize("NFC", text).split("\n"), name, columns)
    if archive.needs_former_facts and not is_declared(archive, role):
        found += former_facts.rows(role, columns)
    return found


def place(archive: Archive, role: str) -> Place:
    """A companion's file, for a mistake that lies in none of its lines."""
    if is_declared(archive, role):
        return Place(archive.metadata[FILE_NAMES][role])
    return Place(former_companions.FILE_NAMES.get(role, role))


def is_declared(archive: Archive, role: str) -> bool:
    """Tell whether a `companion` line of the grammar named a file for this role."""
    return role in archive.metadata.get(FILE_NAMES, ())


def _key_in(archive: Archive, role: str) -> str | None:
    if is_declared(archive, role):
        return member_key(role)
    return former_companions.member_key(role)
