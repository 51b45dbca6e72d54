"""Read an archive: its lookup image, labels and metadata, and the transducers kept beside them."""

import contextlib
import functools
import json
import struct
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from slovoform.archive.image import Image
from slovoform.compat import former_facts
from slovoform.compat.former_facts import conventions as former_conventions
from slovoform.compiler.compiled import EVIDENCE, FORMATION
from slovoform.conventions import Conventions
from slovoform.errors import ArchiveError
from slovoform.io import far
from slovoform.io.files import StrPath
from slovoform.labels import FIRST_SYMBOL, LabelTable

FORMAT = 3
ANALYZE, GENERATE, LABELS, METADATA = "analyze", "generate", "labels", "metadata"
IMAGE = "image"
CHECKSUM, COMPRESSED = "checksum", "compressed/"
"""Members of a lean archive. The checksum is its first, and so lies in the file's first page."""
_METADATA_FIELDS = {"name": str, "features": dict, "sources": list, "stages": list}


def stored_key(key: str) -> str:
    """A key as the file has it. `farextract` makes a file of each, so none may hold a slash."""
    return key.replace("/", ".")


class Archive:
    """A compiled grammar. `slovoform.load` opens one, and keeps it as `Morphology.archive`."""

    def __init__(
        self, path: StrPath, *, verify: bool = True, data: memoryview | None = None
    ) -> None:
        """Read the file at `path` into memory, unless `data` stands for it.

        Without `verify` the checksum is taken on trust. Lookup stays safe all the same.
        Raises ArchiveError if the file is missing, damaged, foreign or in a newer format.
        """
        self.path = Path(path).absolute()
        self.data = _contents(path) if data is None else data
        self.size = len(self.data)
        if self.data[: len(far.STTABLE_HEADER)] != far.STTABLE_HEADER:
            raise ArchiveError(f"{path} is not a FAR archive; slovoform compile makes one")
        with self._reading():
            self.members = far.read(self.data)
            self.metadata = self._read_metadata(verify)
            self.conventions = Conventions(**self.metadata["conventions"])
            notation = self.metadata.get("notation", 1)
            self.needs_former_facts: bool = notation < former_facts.FIRST_FORMAT_WITHOUT
            if self.needs_former_facts:
                self.conventions = former_conventions.added_to(self.conventions)
            self.labels = self._read_labels()
            self.image = self._read_image()
            self.guard = (
                far.carried(self.members[CHECKSUM])
                if self.is_lean
                else memoryview(far.text_of(self.members[far.SEAL]).encode())
            )
            """The checksum's own bytes, which change if a mapped file is overwritten."""
            self.checksum = str(self.guard, "ascii")

    @property
    def is_lean(self) -> bool:
        """Whether it holds the transducer as an image only."""
        return CHECKSUM in self.members

    @property
    def is_overwritten(self) -> bool:
        return self.guard != self.checksum.encode()

    @functools.cached_property
    def formation(self) -> dict[str, Any]:
        """The models of word formation and their weights. Plain lookup does not need them."""
        with self._reading():
            return dict(json.loads(self.carried(FORMATION) or "{}"))

    @functools.cached_property
    def evidence(self) -> dict[str, dict[str, list[str]]]:
        """For a trait such as `transitive=no`, and each reason for it, the lemmas that have it."""
        with self._reading():
            data = self.carried(EVIDENCE)
            return dict(json.loads(zlib.decompress(data))) if data else {}

    def has(self, key: str) -> bool:
        return self._member(key) is not None or self._member(COMPRESSED + key) is not None

    def _member(self, key: str) -> memoryview | None:
        """Older archives keep the slashes in their keys."""
        return self.members.get(key, self.members.get(stored_key(key)))

    def carried(self, key: str) -> bytes:
        """The plain bytes in a member, or none if there is no such member."""
        return bytes(far.carried(memoryview(self.transducer(key)))) if self.has(key) else b""

    def transducer(self, key: str) -> bytes:
        """A member as OpenFst reads it. `analyze` and `generate` may be made from the image."""
        if self.is_overwritten:
            raise self.damaged("")
        with self._reading():
            if (plain := self._member(key)) is not None:
                return bytes(plain)
            if (compressed := self._member(COMPRESSED + key)) is not None:
                return zlib.decompress(far.carried(compressed))
            if key not in (ANALYZE, GENERATE):
                raise KeyError(key)
            from slovoform.archive.unpacking import unpacked

            return far.serialised(unpacked(self.image, inverted=key == ANALYZE), far.INPUT_SORTED)

    def damaged(self, cause: str) -> ArchiveError:
        if hasattr(self, "checksum") and self.is_overwritten:
            return ArchiveError(f"{self.path} was overwritten while it was open. Load it again")
        cause = cause or "its contents cannot be read"
        return ArchiveError(f"{self.path} is damaged or cut short: {cause}. Compile it again")

    @contextlib.contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            yield
        except (
            ValueError,
            LookupError,
            TypeError,
            struct.error,
            zlib.error,
            RecursionError,
        ) as error:
            raise self.damaged(str(error) if type(error) is ValueError else "") from None

    def _read_metadata(self, verify: bool) -> dict[str, Any]:
        if METADATA not in self.members or far.SEAL not in self.members:
            raise ArchiveError(f"{self.path} is a FAR, but not one that slovoform compile wrote")
        metadata = json.loads(far.text_of(self.members[METADATA]))
        version = metadata.get("format") if isinstance(metadata, dict) else None
        if isinstance(version, int) and version > FORMAT:
            raise ArchiveError(
                f"{self.path} is in archive format {version}, and this slovoform reads up to "
                f"format {FORMAT}. Upgrade slovoform, or compile the grammar again"
            )
        if verify and not far.is_intact(self.data, self.members):
            raise ValueError("its checksum does not match")
        if version not in range(1, FORMAT + 1) or not all(
            isinstance(metadata.get(name), kind) for name, kind in _METADATA_FIELDS.items()
        ):
            raise ValueError("its metadata is incomplete")
        return dict(metadata)

    def _read_labels(self) -> LabelTable:
        found = far.symbols_of(self.members[LABELS])
        return LabelTable.from_names([name for label, name in found if label >= FIRST_SYMBOL])

    def _read_image(self) -> Image:
        if IMAGE in self.members:
            return Image(far.carried(self.members[IMAGE]))
        from slovoform.archive.packing import packed

        # Format 1 has no image.
        return Image(memoryview(packed(far.const_fst(self.members[GENERATE]), self.labels)))


def _contents(path: StrPath) -> memoryview:
    try:
        with Path(path).open("rb") as stream:
            head = stream.read(len(far.STTABLE_HEADER))
            return memoryview(head + stream.read() if head == far.STTABLE_HEADER else head)
    except OSError as error:
        raise ArchiveError(f"cannot open {path}: {error.strerror}") from None
