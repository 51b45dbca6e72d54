"""Open a compiled grammar in place, with its pages shared among processes."""

import functools
import json
import mmap
import struct
from pathlib import Path
from typing import Any

from slovoform.archive import far
from slovoform.archive.labels import FIRST_SYMBOL, LabelTable, Symbol
from slovoform.conventions import Conventions
from slovoform.errors import ArchiveError
from slovoform.files import StrPath

FORMAT = 1
ANALYZE, GENERATE, LABELS, METADATA = "analyze", "generate", "labels", "metadata"
LOOKAHEAD, FORMATION, EVIDENCE = "lookahead", "formation", "evidence"
LISTED_CHAINS, GUESSED_CHAINS, STAGE = "morphotactics", "morphotactics/guess", "stage/"
_METADATA_FIELDS = {"name": str, "features": dict, "sources": list, "stages": list}


class Archive:
    def __init__(self, path: StrPath, *, verify: bool = True) -> None:
        """Without `verify` the checksum is taken on trust. Lookup stays safe all the same."""
        self.path = Path(path).absolute()
        try:
            with self.path.open("rb") as stream:
                if stream.read(len(far.STTABLE_HEADER)) != far.STTABLE_HEADER:
                    raise ArchiveError(f"{path} is not a FAR archive; slovoform compile makes one")
                self._data = memoryview(mmap.mmap(stream.fileno(), 0, access=mmap.ACCESS_READ))
        except OSError as error:
            raise ArchiveError(f"cannot open {path}: {error.strerror}") from None
        try:
            self.members = far.read(self._data)
            self.metadata = self._read_metadata(verify)
            self.conventions = Conventions(**self.metadata["conventions"])
            self.labels = self._read_labels()
            self.analyzer = far.const_fst(self.members[ANALYZE])
            self.generator = far.const_fst(self.members[GENERATE])
            self.lookahead = far.carried(self.members[LOOKAHEAD])
        except (ValueError, KeyError, TypeError, struct.error, RecursionError) as error:
            raise self.damaged(str(error) if type(error) is ValueError else "") from None

    @property
    def size(self) -> int:
        return len(self._data)

    @property
    def checksum(self) -> str:
        return far.text_of(self.members[far.SEAL])

    @functools.cached_property
    def formation(self) -> dict[str, Any]:
        """The models of word formation and their weights. Plain lookup does not need them."""
        if FORMATION not in self.members:
            return {}
        return dict(json.loads(bytes(far.carried(self.members[FORMATION]))))

    def damaged(self, cause: str) -> ArchiveError:
        cause = cause or "its contents cannot be read"
        return ArchiveError(f"{self.path} is damaged or cut short: {cause}. Compile it again")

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
        if verify and not far.is_intact(self._data, self.members):
            raise ValueError("its checksum does not match")
        if version != FORMAT or not all(
            isinstance(metadata.get(name), kind) for name, kind in _METADATA_FIELDS.items()
        ):
            raise ValueError("its metadata is incomplete")
        return dict(metadata)

    def _read_labels(self) -> LabelTable:
        found = far.symbols_of(self.members[LABELS])
        symbols = [Symbol.from_name(name) for label, name in found if label >= FIRST_SYMBOL]
        return LabelTable(symbols)
