"""Where a grammar's imported stress is kept, and the frame of that file.

It lies in the user's data folder under the grammar's name, so it outlives recompiling and the
cache's eviction. `compile` and `wheel` copy it into their archives.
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
MEMBER, OWN_WORDS = "stress", "stress-words"
"""Keys in an archive: of a copy of the file, and of the `stress` cells of the grammar's words."""
_MAGIC = b"slovoform stress "


def path_for(grammar_name: str) -> Path:
    if moved := os.environ.get("SLOVOFORM_CACHE"):
        folder = Path(moved).expanduser().absolute()
    else:
        import platformdirs

        folder = platformdirs.user_data_path("slovoform")
    return folder / "stress" / (re.sub(r"[^\w.-]", "_", grammar_name) + ".stress")


def is_imported(grammar_name: str) -> bool:
    return os.path.isfile(path_for(grammar_name))  # noqa: PTH113 - this one never raises


def exists_for(archive: Archive) -> bool:
    return archive.has(MEMBER) or archive.has(OWN_WORDS) or is_imported(archive.metadata["name"])


class StressFile:
    """A line with the format, a line of JSON, and sections that zlib has compressed."""

    def __init__(self, data: bytes, origin: str) -> None:
        self.data, self._origin = data, origin
        try:
            first, header, self._body = data.split(b"\n", 2)
            version = int(first.removeprefix(_MAGIC))
            self.header: dict[str, Any] = json.loads(header) if version == FORMAT else {}
            is_whole = version > FORMAT or self.header["checksum"] == zlib.crc32(self._body)
        except (ValueError, LookupError, TypeError):
            is_whole = False
        if not is_whole or (self.header and not self.header.keys() >= {"sections", "sources"}):
            raise self.damaged()
        if version > FORMAT:
            raise ArchiveError(
                f"{origin} holds stress in format {version}, and this slovoform reads up to "
                f"format {FORMAT}. Upgrade slovoform, or run slovoform import stress again"
            )

    def section(self, name: str) -> bytes:
        try:
            start, end = self.header["sections"][name]
            return zlib.decompress(self._body[start:end])
        except (ValueError, LookupError, TypeError, zlib.error):
            raise self.damaged() from None

    def damaged(self) -> ArchiveError:
        return ArchiveError(f"the stress in {self._origin} is damaged. Run slovoform import stress")


def imported(grammar_name: str) -> StressFile | None:
    path = path_for(grammar_name)
    return StressFile(files.read_bytes(path), str(path)) if is_imported(grammar_name) else None


def of_archive(archive: Archive) -> StressFile | None:
    """What the user has imported comes before what the archive carries."""
    if found := imported(archive.metadata["name"]):
        return found
    return StressFile(archive.carried(MEMBER), str(archive.path)) if archive.has(MEMBER) else None


def carried_by(archive: Archive) -> Archive:
    """The archive with the imported stress in it, and its credit in place of any earlier one."""
    if not (found := imported(archive.metadata["name"])):
        return archive
    from slovoform.archive.writer import lean_copy

    lean = Archive(archive.path, verify=False, data=memoryview(lean_copy(archive)))
    earlier = StressFile(lean.carried(MEMBER), "").header["sources"] if lean.has(MEMBER) else []
    sources = [source for source in lean.metadata["sources"] if source not in earlier]
    metadata = {**lean.metadata, "sources": sources + found.header["sources"]}
    members: dict[str, bytes | memoryview] = {
        key: member
        for key, member in lean.members.items()
        if key not in (far.SEAL, COMPRESSED + MEMBER)
    }
    members[stored_key(COMPRESSED + MEMBER)] = far.carrying(
        zlib.compress(far.carrying(found.data), 0)
    )
    members[METADATA] = far.spelling(json.dumps(metadata, ensure_ascii=False))
    far.write(stream := io.BytesIO(), members, sealed=True)
    return Archive(archive.path, data=memoryview(stream.getvalue()))


def framed(header: Mapping[str, Any], sections: Mapping[str, bytes]) -> bytes:
    body, spans = b"", {}
    for name, data in sections.items():
        start, body = len(body), body + zlib.compress(data)
        spans[name] = start, len(body)
    fields = {**header, "sections": spans, "checksum": zlib.crc32(body)}
    return b"%s%d\n%s\n%s" % (_MAGIC, FORMAT, json.dumps(fields).encode(), body)
