"""What a decoder does, and the choice between the one in C and its twin in Python."""

import importlib
import os
from collections.abc import Sequence
from typing import Protocol

from slovoform.readings import Reading
from slovoform.text.tagger.context_design import Design
from slovoform.text.tagger.decoder_tables import tables_for

Lattice = Sequence[Sequence[Reading]]
"""For each token its readings, best first. None is empty."""


class Decoder(Protocol):
    """A path has a byte for each token: the place of its reading among the first MOST_READINGS."""

    def choose(self, words: Sequence[str], lattice: Lattice, bonuses: bytes = b"", /) -> bytes:
        """The best path. `bonuses` may add a signed 16-bit number to each reading's score."""

    def clues(self, words: Sequence[str], lattice: Lattice, paths: bytes, /) -> bytes:
        """For each path, token and clue, the place of its weight as a 32-bit number."""


def decoder_for(design: Design, weights: memoryview) -> Decoder:
    """The weights are signed bytes, a power of two of them. The decoder sees them change."""
    tables = tables_for(design)
    if not os.environ.get("SLOVOFORM_PURE_PYTHON"):
        try:
            native = importlib.import_module("slovoform.text.tagger._decoder").NativeDecoder
        except ImportError:
            pass
        else:
            decoder: Decoder = native(tables, weights)
            return decoder
    from slovoform.text.tagger.python_decoder import PythonDecoder

    return PythonDecoder(tables, weights)
