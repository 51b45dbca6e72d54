"""A context model, and its file: a line that names the format, a line of JSON, and the weights."""

import json
import re
import zlib
from typing import Any, NamedTuple

from slovoform.errors import InputError
from slovoform.features import Features
from slovoform.text.tagger.context_design import Landmark, ModelDesign
from slovoform.text.tagger.decoder_tables import tables_for

FORMAT = 1
_FIRST_LINE = re.compile(rb"slovoform context model (\d{1,9})\n")
_MAX_WEIGHTS = 1 << 26
"""Unpacking stops here, so that a damaged file cannot fill the memory."""
_STORED_NAMES = {"templates": "clues"}
"""The fields of a design that the file calls by another name."""
_SIGNS_OF_DAMAGE = (ValueError, LookupError, TypeError, AttributeError, zlib.error, RecursionError)
"""What reading may raise, since damaged JSON can put a value of any type in any place."""


class ContextModel(NamedTuple):
    """A design, the weights that were fitted for it, and the credits of their data."""

    design: ModelDesign
    weights: bytes
    """Signed bytes, which are found by hashing. Their number is a power of two."""
    sources: list[dict[str, str]]
    """The `name` and `licence` of each corpus that it was fitted on."""

    def to_bytes(self) -> bytes:
        """Return the contents of the model's file."""
        header = json.dumps({"sources": self.sources, "design": _design_to_json(self.design)})
        text = f"slovoform context model {FORMAT}\n{header}\n"
        # Hashing leaves no repeated strings to search for, only runs of zeros.
        compressor = zlib.compressobj(zlib.Z_BEST_COMPRESSION, strategy=zlib.Z_RLE)
        return text.encode() + compressor.compress(self.weights) + compressor.flush()

    @classmethod
    def from_bytes(cls, data: bytes, name: object) -> "ContextModel":
        """Read the contents of a model's file.

        Args:
            name: What an error calls the model.

        Raises:
            InputError: The data is not a model, is in a newer format, or is damaged.
        """
        header, _, compressed = _after_first_line(data, name).partition(b"\n")
        try:
            fields = json.loads(header)
            return cls(
                design=_design_from_json(fields["design"]),
                weights=_decompress_weights(compressed),
                sources=[_source_from_json(source) for source in fields["sources"]],
            )
        except _SIGNS_OF_DAMAGE:
            raise InputError(f"{name} is damaged or cut short. Train the model again") from None


def _after_first_line(data: bytes, name: object) -> bytes:
    """Check the line that names the format, and return the rest."""
    first_line = _FIRST_LINE.match(data)
    if not first_line:
        raise InputError(f"{name} is not a context model; slovoform train makes one")
    stored_format = int(first_line[1])
    if stored_format > FORMAT:
        raise InputError(
            f"{name} is in model format {stored_format}, and this slovoform reads up to "
            f"format {FORMAT}. Upgrade slovoform, or train the model again"
        )
    return data[first_line.end() :]


def _design_to_json(design: ModelDesign) -> dict[str, Any]:
    """Return the fields of a design under the names that the file gives them."""
    return {_STORED_NAMES.get(field, field): value for field, value in design._asdict().items()}


def _design_from_json(stored: dict[str, Any]) -> ModelDesign:
    """Rebuild a design, and try it out so that damage shows now and not while tagging."""
    fields = dict(stored)
    for field, stored_name in _STORED_NAMES.items():
        fields[field] = fields.pop(stored_name)
    for side in ("behind", "ahead"):
        fields[side] = {name: Landmark(*parts) for name, parts in fields[side].items()}
    design = ModelDesign(**fields)
    tables_for(design).encode_tag("X", Features())
    return design


def _source_from_json(stored: dict[str, Any]) -> dict[str, str]:
    return {"name": str(stored["name"]), "licence": str(stored["licence"])}


def _decompress_weights(compressed: bytes) -> bytes:
    """Unpack the weights. Raises ValueError unless they are whole."""
    decompressor = zlib.decompressobj()
    weights = decompressor.decompress(compressed, _MAX_WEIGHTS)
    is_power_of_two = len(weights).bit_count() == 1
    if not decompressor.eof or not is_power_of_two:
        raise ValueError("the weights are not whole")
    return weights
