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
from slovoform.compat import former_archives
from slovoform.compiler.compiled import EVIDENCE, FORMATION
from slovoform.conventions import Conventions
from slovoform.errors import ArchiveError
from slovoform.io import far
from slovoform.io.files import StrPath
from slovoform.labels import FIRST_SYMBOL, LabelTable

FORMAT = 3
"""The format of the archives that are written, and the newest that can be read."""

# The keys of members. docs/archive.md says what each holds.
ANALYZE = "analyze"
GENERATE = "generate"
LABELS = "labels"
METADATA = "metadata"
IMAGE = "image"
CHECKSUM = "checksum"
"""Only a lean archive has this member. It is the first, and so lies in the file's first page."""
COMPRESSED = "compressed/"
"""Starts the key of each member that a lean archive keeps compressed."""

_METADATA_FIELDS = {"name": str, "features": dict, "sources": list, "stages": list}
"""The fields that the metadata must have, with their types."""
_SIGNS_OF_DAMAGE = (ValueError, LookupError, TypeError, struct.error, zlib.error, RecursionError)
"""What the readers of bytes and of JSON raise on input that does not fit."""


def stored_key(key: str) -> str:
    """Spell a key as a file has it. `farextract` makes a file of each, so none may hold a slash."""
    return key.replace("/", ".")


class Archive:
    """A compiled grammar. `slovoform.load` opens one, and keeps it as `Morphology.archive`.

    Attributes:
        data: The bytes of the file.
        members: The bytes of each member, by its key as the file spells it.
        needs_former_facts: Whether its grammar is too old to state all its own facts.
        guard: The checksum's own bytes, which change if a mapped file is overwritten.
        checksum: Their text, as it was when the archive was opened.
    """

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
            # Spelling every key alike also finds those that an older release wrote with slashes.
            self._by_stored_key = {stored_key(key): value for key, value in self.members.items()}
            self.metadata = self._read_metadata(verify)
            self.needs_former_facts = former_archives.needs_former_facts(self.metadata)
            self.conventions = self._read_conventions()
            self.labels = self._read_labels()
            self.image = self._read_image()
            self.guard = self._read_guard()
            self.checksum = str(self.guard, "ascii")

    @property
    def is_lean(self) -> bool:
        """Whether it holds the transducer as an image only."""
        return CHECKSUM in self.members

    @property
    def is_overwritten(self) -> bool:
        """Whether its file is mapped into memory, and has changed since it was opened."""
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
        """Tell whether there is a member with this key, compressed or not."""
        return self._member(key) is not None or self._member(COMPRESSED + key) is not None

    def carried(self, key: str) -> bytes:
        """Read the plain bytes in a member. If there is no such member, there are none."""
        if not self.has(key):
            return b""
        member = memoryview(self.transducer(key))
        return bytes(far.carried(member))

    def transducer(self, key: str) -> bytes:
        """Read a member as OpenFst wants it. `analyze` and `generate` may be made from the image.

        Raises:
            ArchiveError: The member is missing or damaged, or the file was overwritten.
        """
        if self.is_overwritten:
            raise self.damaged("")
        with self._reading():
            plain = self._member(key)
            if plain is not None:
                return bytes(plain)
            compressed = self._member(COMPRESSED + key)
            if compressed is not None:
                return zlib.decompress(far.carried(compressed))
            if key not in (ANALYZE, GENERATE):
                raise KeyError(key)
            from slovoform.archive.unpacking import unpacked  # It needs numpy.

            transducer = unpacked(self.image, inverted=key == ANALYZE)
            return far.serialised(transducer, far.INPUT_SORTED)

    def damaged(self, cause: str) -> ArchiveError:
        """Make the error for contents that do not fit, for the caller to raise.

        Args:
            cause: What is wrong, or "" if that is not known.
        """
        is_open = hasattr(self, "checksum")  # The constructor sets it last.
        if is_open and self.is_overwritten:
            return ArchiveError(f"{self.path} was overwritten while it was open. Load it again")
        cause = cause or "its contents cannot be read"
        return ArchiveError(f"{self.path} is damaged or cut short: {cause}. Compile it again")

    def _member(self, key: str) -> memoryview | None:
        return self._by_stored_key.get(stored_key(key))

    @contextlib.contextmanager
    def _reading(self) -> Iterator[None]:
        """Turn the errors that damaged contents cause within the block into an ArchiveError."""
        try:
            yield
        except _SIGNS_OF_DAMAGE as error:
            # The package's own checks raise a bare ValueError, whose text is fit to show.
            cause = str(error) if type(error) is ValueError else ""
            raise self.damaged(cause) from None

    def _read_metadata(self, verify: bool) -> dict[str, Any]:
        """Read and check the metadata, and with `verify` check the checksum too."""
        if METADATA not in self.members or far.SEAL not in self.members:
            raise ArchiveError(f"{self.path} is a FAR, but not one that slovoform compile wrote")
        metadata = json.loads(far.text_of(self.members[METADATA]))
        version = metadata.get("format") if isinstance(metadata, dict) else None
        # The format is checked first, since a newer one may have another kind of checksum.
        if isinstance(version, int) and version > FORMAT:
            raise ArchiveError(
                f"{self.path} is in archive format {version}, and this slovoform reads up to "
                f"format {FORMAT}. Upgrade slovoform, or compile the grammar again"
            )
        if verify and not far.is_intact(self.data, self.members):
            raise ValueError("its checksum does not match")
        if version not in range(1, FORMAT + 1) or not _has_all_fields(metadata):
            raise ValueError("its metadata is incomplete")
        return dict(metadata)

    def _read_conventions(self) -> Conventions:
        """Read the conventions, with any that an older grammar does not state."""
        conventions = Conventions(**self.metadata["conventions"])
        if not self.needs_former_facts:
            return conventions
        from slovoform.compat.former_facts.conventions import added_to

        return added_to(conventions)

    def _read_labels(self) -> LabelTable:
        """Read the symbols. A letter's label is its code point, and needs no table."""
        named = far.symbols_of(self.members[LABELS])
        return LabelTable.from_names([name for label, name in named if label >= FIRST_SYMBOL])

    def _read_image(self) -> Image:
        """Find the lookup image, or pack one for an archive that is too old to have it."""
        if IMAGE in self.members:
            return Image(far.carried(self.members[IMAGE]))
        from slovoform.archive.packing import packed

        transducer = former_archives.transducer_to_pack(self.members)
        return Image(memoryview(packed(transducer, self.labels)))

    def _read_guard(self) -> memoryview:
        """Find the checksum's bytes. A lean archive may be mapped, so its own are not copied."""
        if self.is_lean:
            return far.carried(self.members[CHECKSUM])
        return memoryview(far.text_of(self.members[far.SEAL]).encode())


def _has_all_fields(metadata: dict[str, Any]) -> bool:
    return all(isinstance(metadata.get(name), kind) for name, kind in _METADATA_FIELDS.items())


def _contents(path: StrPath) -> memoryview:
    """Read a whole file if it starts as a FAR does, and else only that start, as it may be huge."""
    try:
        with Path(path).open("rb") as stream:
            data = stream.read(len(far.STTABLE_HEADER))
            if data == far.STTABLE_HEADER:
                data += stream.read()
    except OSError as error:
        raise ArchiveError(f"cannot open {path}: {error.strerror}") from None
    return memoryview(data)
