"""Write archives: full ones, which OpenFst's tools can use, and lean ones, which are for lookup."""

import io
import json
import zlib
from collections.abc import Mapping
from typing import Any, Protocol

from slovoform.archive import reader
from slovoform.archive.image import Image
from slovoform.archive.packing import packed
from slovoform.archive.reader import Archive
from slovoform.compat import former_archives
from slovoform.compiler.compiled import CompiledGrammar
from slovoform.io import far, files
from slovoform.labels import EPSILON, LabelTable

_Members = dict[str, bytes | memoryview]

_READ_AT_ONCE = (reader.IMAGE, reader.LABELS, reader.METADATA)
"""The members that every `load` reads, and that a lean archive therefore does not compress."""
_LEFT_OUT = (reader.ANALYZE, reader.GENERATE, far.SEAL, *former_archives.UNUSED_MEMBERS)
"""The members that a lean archive does not take from a full one. It gets a seal of its own."""


class ArchiveCheck(Protocol):
    """Tries a new archive out. Only higher layers can read its companions, so they pass this in."""

    def __call__(self, archive: Archive, /) -> None:
        """Raise an error if the archive must not take the place of the output file."""


def write_archive(
    output: files.StrPath,
    grammar: CompiledGrammar,
    *,
    lean: bool = False,
    check: ArchiveCheck | None = None,
) -> None:
    """Write an archive atomically. If `check` raises an error for it, no file is replaced."""
    transducer, labels, metadata, other_members = grammar
    image = packed(transducer, labels)
    members: _Members = {reader.stored_key(key): member for key, member in other_members.items()}
    members[reader.IMAGE] = far.carrying(image)
    members[reader.LABELS] = _labels_member(labels, metadata)
    members[reader.METADATA] = _metadata_member(metadata)
    if lean:
        members = _lean_members(members, _checksum_of(members))
    else:
        members |= _transducer_members(Image(memoryview(image)))
    with files.replacing(output) as stream:
        far.write(stream, members, sealed=True)
        if check:
            stream.flush()
            check(Archive(stream.name, verify=False))


def lean_copy(archive: Archive) -> bytes:
    """Make the bytes of a lean archive that gives the same results, and has the same checksum."""
    if archive.is_lean:
        return bytes(archive.data)
    members: _Members = {**archive.members}
    # The copy is in the present format, whatever that of the original.
    members[reader.IMAGE] = far.carrying(bytes(archive.image.data))
    members[reader.METADATA] = _metadata_member(archive.metadata)
    stream = io.BytesIO()
    far.write(stream, _lean_members(members, archive.checksum), sealed=True)
    return stream.getvalue()


def _labels_member(labels: LabelTable, metadata: Mapping[str, Any]) -> bytes:
    """Make the symbol table that names every label: epsilon, the letters and the symbols."""
    letters = metadata["conventions"]["alphabet"] + metadata["symbols"]
    letter_labels = sorted(set(map(ord, letters)))
    symbol_labels = [label for label, _ in labels]
    names = {label: labels.name(label) for label in [EPSILON, *letter_labels, *symbol_labels]}
    return far.naming(names)


def _metadata_member(metadata: Mapping[str, Any]) -> bytes:
    return far.spelling(json.dumps({**metadata, "format": reader.FORMAT}, ensure_ascii=False))


def _transducer_members(image: Image) -> _Members:
    """Unpack the image into the two transducers that other tools read."""
    from slovoform.archive.unpacking import unpacked  # It needs numpy.

    return {
        reader.ANALYZE: far.serialised(unpacked(image, inverted=True), far.INPUT_SORTED),
        reader.GENERATE: far.serialised(unpacked(image), far.INPUT_SORTED),
    }


def _checksum_of(members: _Members) -> str:
    checksum = 0
    for key in sorted(members):
        checksum = zlib.crc32(members[key], checksum)
    return f"{checksum:08x}"


def _lean_members(members: _Members, checksum: str) -> _Members:
    """Keep what lookup reads at once as it is, and compress whatever else is still needed."""
    lean: _Members = {reader.CHECKSUM: far.carrying(checksum.encode())}
    for key, member in members.items():
        if key in _READ_AT_ONCE:
            lean[key] = member
        elif key not in _LEFT_OUT:
            lean[reader.stored_key(reader.COMPRESSED + key)] = far.carrying(zlib.compress(member))
    return lean
