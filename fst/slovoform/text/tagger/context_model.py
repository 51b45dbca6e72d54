"""The file of a context model: a line that names the format, a line of JSON, and the weights."""

import json
import re
import zlib
from typing import NamedTuple

from slovoform.errors import InputError
from slovoform.features import Features
from slovoform.text.tagger.context_design import Design, Landmark
from slovoform.text.tagger.decoder_tables import tables_for

FORMAT = 1
_FIRST_LINE = re.compile(rb"slovoform context model (\d{1,9})\n")
_MOST_WEIGHTS = 1 << 26


class ContextModel(NamedTuple):
    design: Design
    weights: bytes
    """Signed, and found by hashing. Their number is a power of two."""
    sources: list[dict[str, str]]
    """The `name` and `licence` of what it was fitted on."""

    def to_bytes(self) -> bytes:
        header = json.dumps({"sources": self.sources, "design": self.design._asdict()})
        text = f"slovoform context model {FORMAT}\n{header}\n"
        packer = zlib.compressobj(9, strategy=zlib.Z_RLE)
        return text.encode() + packer.compress(self.weights) + packer.flush()

    @classmethod
    def from_bytes(cls, data: bytes, name: object) -> "ContextModel":
        """Raises InputError, which speaks of `name`, if the data is no sound model."""
        if not (first_line := _FIRST_LINE.match(data)):
            raise InputError(f"{name} is not a context model; slovoform train makes one")
        if int(first_line[1]) > FORMAT:
            raise InputError(
                f"{name} is in model format {int(first_line[1])}, and this slovoform reads up to "
                f"format {FORMAT}. Upgrade slovoform, or train the model again"
            )
        try:
            header, _, packed = data[first_line.end() :].partition(b"\n")
            fields, unpacker = json.loads(header), zlib.decompressobj()
            design, weights = Design(**fields["design"]), unpacker.decompress(packed, _MOST_WEIGHTS)
            design = design._replace(
                behind={key: Landmark(*tests) for key, tests in design.behind.items()},
                ahead={key: Landmark(*tests) for key, tests in design.ahead.items()},
            )
            tables_for(design).row_of("X", Features())
            sources = [
                {"name": str(s["name"]), "licence": str(s["licence"])} for s in fields["sources"]
            ]
            if unpacker.eof and len(weights).bit_count() == 1:
                return cls(design, weights, sources)
        except (ValueError, LookupError, TypeError, AttributeError, zlib.error, RecursionError):
            pass
        raise InputError(f"{name} is damaged or cut short. Train the model again")
