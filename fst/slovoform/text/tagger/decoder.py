"""The interface of a decoder, and the choice between the one in C and its Python fallback."""

from collections.abc import Callable, Sequence
from typing import Protocol

from slovoform.io import imports
from slovoform.readings import Reading
from slovoform.text.tagger.context_design import ModelDesign
from slovoform.text.tagger.decoder_tables import DecoderTables, tables_for

Lattice = Sequence[Sequence[Reading]]
"""The readings of each token, best first. Every token has at least one."""


class Decoder(Protocol):
    """Searches a lattice for the path that a model scores highest.

    A path has a byte for each token: the index of its reading. Only the first MAX_READINGS readings
    of a token take part.
    """

    def choose(self, words: Sequence[str], lattice: Lattice, bonuses: bytes = b"", /) -> bytes:
        """Return the best path that the beam search finds.

        Args:
            bonuses: Empty, or a signed 16-bit number to add to each reading's score.
        """

    def weight_indexes(self, words: Sequence[str], lattice: Lattice, paths: bytes, /) -> bytes:
        """Return the indexes of the weights that score some paths, for training.

        Args:
            paths: One or more paths, end to end.

        Returns:
            An unsigned 32-bit number for each path, token and feature template.
        """


_DecoderClass = Callable[[DecoderTables, memoryview], Decoder]


def decoder_for(design: ModelDesign, weights: memoryview) -> Decoder:
    """Make a decoder for a model.

    Args:
        weights: Signed bytes, whose number is a power of two. They are not copied, so training can
            change them between calls.
    """
    decoder_class = _native_class() or _fallback_class()
    return decoder_class(tables_for(design), weights)


def _native_class() -> _DecoderClass | None:
    """Return the decoder in C, unless it was not built or is turned off."""
    module = imports.extension("slovoform.text.tagger._decoder")
    if module is None:
        return None
    native_class: _DecoderClass = module.NativeDecoder
    return native_class


def _fallback_class() -> _DecoderClass:
    """Return the decoder in Python, which is imported only where it is needed."""
    from slovoform.text.tagger.fallback.beam import PythonDecoder

    return PythonDecoder
