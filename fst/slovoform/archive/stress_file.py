"""Find, read and write the file that holds a grammar's imported stress.

It lies in the user's data folder under the grammar's name, so it outlives recompiling and the
cache's eviction. `compile` and `wheel` copy it into their archives. docs/stress.md has its format.
"""

import io
import json
import os
import re
import zlib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from slovoform.archive.reader import COMPRESSED, METADATA, Archive, stored_key
from slovoform.errors import ArchiveError
from slovoform.io import far, files

FORMAT = 1
MEMBER = "stress"
"""The key in an archive of its copy of the file."""
OWN_WORDS = "stress-words"
"""The key in an archive of the `stress` cells of the grammar's own words."""

_MAGIC = b"slovoform stress "
_REQUIRED_FIELDS = frozenset(["checksum", "sections", "sources"])
_UNSAFE_IN_A_FILE_NAME = r"[^\w.-]"


class StressFile:
    """A line with the format, a line of JSON, and sections that zlib has compressed.

    Attributes:
        data: The whole file.
        header: The line of JSON.
    """

    def __init__(self, data: bytes, origin: str) -> None:
        """Check the file, which errors will call `origin`.

        Raises:
            ArchiveError: It is damaged, or in a newer format.
        """
        self.data = data
        self._origin = origin
        try:
            first_line, header_line, self._body = data.split(b"\n", 2)
            self._check_format(int(first_line.removeprefix(_MAGIC)))
            self.header: dict[str, Any] = json.loads(header_line)
        except ValueError:
            raise self._damaged() from None
        if not isinstance(self.header, dict) or not self.header.keys() >= _REQUIRED_FIELDS:
            raise self._damaged()
        if self.header["checksum"] != zlib.crc32(self._body):
            raise self._damaged()

    def section(self, name: str) -> bytes:
        """Unpack one section. Raises ArchiveError if it is missing or damaged."""
        try:
            start, end = self.header["sections"][name]
            return zlib.decompress(self._body[start:end])
        except (ValueError, LookupError, TypeError, zlib.error):
            raise self._damaged() from None

    def _check_format(self, version: int) -> None:
        if version > FORMAT:
            raise ArchiveError(
                f"{self._origin} holds stress in format {version}, and this slovoform reads up to "
                f"format {FORMAT}. Upgrade slovoform, or run slovoform import stress again"
            )
        if version < FORMAT:
            raise self._damaged()

    def _damaged(self) -> ArchiveError:
        return ArchiveError(f"the stress in {self._origin} is damaged. Run slovoform import stress")


def framed(header: Mapping[str, Any], sections: Mapping[str, bytes]) -> bytes:
    """Make the bytes of a file. The places of the sections and a checksum join the header."""
    body = b""
    spans = {}
    for name, data in sections.items():
        start = len(body)
        body += zlib.compress(data)
        spans[name] = [start, len(body)]
    fields = {**header, "sections": spans, "checksum": zlib.crc32(body)}
    return b"%s%d\n%s\n%s" % (_MAGIC, FORMAT, json.dumps(fields).encode(), body)


def path_for(grammar_name: str) -> Path:
    """Give the path at which an import for this grammar is kept."""
    if moved := os.environ.get("SLOVOFORM_CACHE"):
        folder = Path(moved).expanduser().absolute()
    else:
        import platformdirs

        folder = platformdirs.user_data_path("slovoform")
    name = re.sub(_UNSAFE_IN_A_FILE_NAME, "_", grammar_name)
    return folder / "stress" / f"{name}.stress"


def is_imported(grammar_name: str) -> bool:
    """Tell whether stress has been imported for this grammar on this machine."""
    return os.path.isfile(path_for(grammar_name))  # noqa: PTH113 - this one never raises


def exists_for(archive: Archive) -> bool:
    """Tell whether a grammar has any stress: in its archive, or imported."""
    return archive.has(MEMBER) or archive.has(OWN_WORDS) or is_imported(archive.metadata["name"])


def imported(grammar_name: str) -> StressFile | None:
    """Read what has been imported for this grammar on this machine, if anything has."""
    if not is_imported(grammar_name):
        return None
    path = path_for(grammar_name)
    return StressFile(files.read_bytes(path), str(path))


def of_archive(archive: Archive) -> StressFile | None:
    """Read a grammar's stress. What the user has imported comes before the archive's copy."""
    return imported(archive.metadata["name"]) or _copy_in(archive)


def carried_by(archive: Archive) -> Archive:
    """Give an archive a copy of the imported stress, in place of any that it has.

    Returns:
        A lean archive in memory, or the same one if nothing is imported.
    """
    stress = imported(archive.metadata["name"])
    if not stress:
        return archive
    from slovoform.archive.writer import lean_copy

    lean = Archive(archive.path, verify=False, data=memoryview(lean_copy(archive)))
    members: dict[str, bytes | memoryview] = dict(lean.members)
    members.pop(far.SEAL, None)
    members.pop(COMPRESSED + MEMBER, None)
    # The sections are compressed already, so level 0 only wraps them as a lean member must be.
    wrapped = zlib.compress(far.carrying(stress.data), level=0)
    members[stored_key(COMPRESSED + MEMBER)] = far.carrying(wrapped)
    metadata = {**lean.metadata, "sources": _sources_with(stress, lean)}
    members[METADATA] = far.spelling(json.dumps(metadata, ensure_ascii=False))

    stream = io.BytesIO()
    far.write(stream, members, sealed=True)
    return Archive(archive.path, data=memoryview(stream.getvalue()))


def _copy_in(archive: Archive) -> StressFile | None:
    if not archive.has(MEMBER):
        return None
    return StressFile(archive.carried(MEMBER), str(archive.path))


def _sources_with(stress: StressFile, archive: Archive) -> list[dict[str, str]]:
    """List an archive's sources, with the credit for this stress in place of an earlier copy's."""
    earlier = _copy_in(archive)
    replaced = earlier.header["sources"] if earlier else []
    kept = [source for source in archive.metadata["sources"] if source not in replaced]
    return [*kept, *stress.header["sources"]]
