"""Write archives: full ones, which OpenFst's tools can use, and lean ones, which are for lookup."""

import io
import json
import zlib
from collections.abc import Callable, Mapping

from slovoform.archive import reader
from slovoform.archive.image import Image
from slovoform.archive.packing import packed
from slovoform.archive.reader import Archive
from slovoform.compiler.compiled import CompiledGrammar
from slovoform.io import far, files
from slovoform.labels import EPSILON

_READ_AT_ONCE = (reader.IMAGE, reader.LABELS, reader.METADATA)
_LEFT_OUT = (reader.ANALYZE, reader.GENERATE, "lookahead", far.SEAL)
"""Of a lean archive. Only format 1 has a lookahead of its own."""


def write_archive(
    output: files.StrPath,
    grammar: CompiledGrammar,
    *,
    lean: bool = False,
    check: Callable[[Archive], None] | None = None,
) -> None:
    """Write an archive atomically. If `check` raises an error for it, no file is replaced."""
    transducer, labels, metadata, other_members = grammar
    image = packed(transducer, labels)
    letters = metadata["conventions"]["alphabet"] + metadata["symbols"]
    numbers = [EPSILON, *sorted(set(map(ord, letters))), *dict(labels)]
    text = json.dumps({**metadata, "format": reader.FORMAT}, ensure_ascii=False)
    members: dict[str, bytes | memoryview] = {
        **{reader.stored_key(key): member for key, member in other_members.items()},
        reader.IMAGE: far.carrying(image),
        reader.LABELS: far.naming({label: labels.name(label) for label in numbers}),
        reader.METADATA: far.spelling(text),
    }
    if lean:
        checksum = 0
        for key in sorted(members):
            checksum = zlib.crc32(members[key], checksum)
        members = _lean(members, f"{checksum:08x}")
    else:
        from slovoform.archive.unpacking import unpacked

        for key in (reader.ANALYZE, reader.GENERATE):
            fst = unpacked(Image(memoryview(image)), inverted=key == reader.ANALYZE)
            members[key] = far.serialised(fst, far.INPUT_SORTED)
    with files.replacing(output) as stream:
        far.write(stream, members, sealed=True)
        if check:
            stream.flush()
            check(Archive(stream.name, verify=False))


def lean_copy(archive: Archive) -> bytes:
    """The bytes of a lean archive that gives the same results, and has the same checksum."""
    if archive.is_lean:
        return bytes(archive.data)
    members: dict[str, bytes | memoryview] = {**archive.members}
    members[reader.IMAGE] = far.carrying(bytes(archive.image.data))
    members[reader.METADATA] = far.spelling(
        json.dumps({**archive.metadata, "format": reader.FORMAT}, ensure_ascii=False)
    )
    stream = io.BytesIO()
    far.write(stream, _lean(members, archive.checksum), sealed=True)
    return stream.getvalue()


def _lean(
    members: Mapping[str, bytes | memoryview], checksum: str
) -> dict[str, bytes | memoryview]:
    lean: dict[str, bytes | memoryview] = {reader.CHECKSUM: far.carrying(checksum.encode())}
    for key, member in members.items():
        if key in _READ_AT_ONCE:
            lean[key] = member
        elif key not in _LEFT_OUT:
            lean[reader.stored_key(reader.COMPRESSED + key)] = far.carrying(zlib.compress(member))
    return lean
