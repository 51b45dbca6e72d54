"""Read a lookup image: a transducer packed for walking in place, in either direction.

docs/archive.md explains the layout, and native/image.h repeats it. Reading raises ValueError,
IndexError or struct.error on bytes that do not fit.
"""

import math
import struct
from typing import NamedTuple

HEADER = struct.Struct("<4sIIIIIIIBBBx")
MAGIC = b"SFIM"
NO_STATE = 0xFFFFFFFF
"""The start state of an empty transducer."""
PADDING = 320
"""The zeros at the end, which let the walker in C read past the last state."""

# The bytes of an entry in each table.
LETTER_SIZE = 4
PAIR_SIZE = 8
WEIGHT_SIZE = 4

MAX_TARGET_BITS = 31
MAX_RECORD_BITS = 63
COPYING_PAIR = 0
"""The pair that has, on both sides, the letter that the arc's key names."""

# The flags of a state. Each of the last four adds an optional field to its head, in this order.
RECORD_WIDTH = 7
HAS_ARC_LOOKAHEAD = 8
HAS_ANALYSIS_LOOKAHEAD = 16
HAS_GENERATION_LOOKAHEAD = 32
IS_FINAL = 64
HAS_LONG_COUNT = 128

FIXED_HEAD_SIZE = 2
"""The bytes of a state's flags and of its count of arcs."""
FIELD_SIZE = 4
"""The bytes of an optional field, and of an arc's lookahead."""
_LOOKAHEAD_FIELDS = HAS_ANALYSIS_LOOKAHEAD | HAS_GENERATION_LOOKAHEAD
_OPTIONAL_FIELDS = _LOOKAHEAD_FIELDS | IS_FINAL | HAS_LONG_COUNT

# An arc's key tells when analysis may take it.
EPSILON_KEY = 0
"""At any time, since the arc reads no letter."""
LETTER_KEYS = 253
"""The keys from 1 up to this one: on a letter that has the key."""
GATE_KEY = 254
"""Never. The arc leads from the start state into a fallback tier."""
TAG_KEY = 255
"""At the end of the word."""


class Header(NamedTuple):
    """The first bytes of an image."""

    magic: bytes
    start: int
    """The offset of the start state among the states, or NO_STATE."""
    letter_count: int
    pair_count: int
    weight_count: int
    states_size: int
    """The size of all states, in bytes."""
    state_count: int
    arc_count: int
    target_bits: int
    """The low bits of an arc's record. The weight's number follows, and then the pair's."""
    weight_bits: int
    pair_bits: int


class Arc(NamedTuple):
    """An arc, with the lemma's side above and the written word's below."""

    upper: int
    lower: int
    weight: float
    target: int
    """The offset of the next state."""


class ImageState(NamedTuple):
    """A state of an image, decoded."""

    final: float
    """Its final weight, or infinity."""
    arcs: list[Arc]


def head_size(flags: int) -> int:
    """Work out the bytes of a state before its keys."""
    return FIXED_HEAD_SIZE + FIELD_SIZE * (flags & _OPTIONAL_FIELDS).bit_count()


def record_width(flags: int) -> int:
    """Work out the bytes of each record: 0, or 2 to 8. Leaving out 1 makes three bits enough."""
    code = flags & RECORD_WIDTH
    return code + 1 if code else 0


class Image:
    """The parts of an image, as views of its bytes."""

    def __init__(self, data: memoryview) -> None:
        header = Header(*HEADER.unpack_from(data))
        pairs_at = HEADER.size + LETTER_SIZE * header.letter_count
        weights_at = pairs_at + PAIR_SIZE * header.pair_count
        states_at = weights_at + WEIGHT_SIZE * header.weight_count
        if header.magic != MAGIC or states_at + header.states_size + PADDING != len(data):
            raise ValueError("its lookup image has the wrong size")
        self.data = data
        self.header = header
        self.letters = data[HEADER.size : pairs_at].cast("I")
        self.pairs = data[pairs_at:weights_at].cast("I")
        """The upper and the lower label of each pair in turn."""
        self.weights = data[weights_at:states_at].cast("f")
        self.states = data[states_at:-PADDING]

    def state(self, offset: int) -> ImageState:
        """Decode the state at this offset."""
        flags = self.states[offset]
        arc_count = self.states[offset + 1]
        keys_at = offset + head_size(flags)
        final = math.inf
        if flags & IS_FINAL:
            final_at = offset + head_size(flags & _LOOKAHEAD_FIELDS)
            (final,) = struct.unpack_from("<f", self.states, final_at)
        if flags & HAS_LONG_COUNT:
            (arc_count,) = struct.unpack_from("<I", self.states, keys_at - FIELD_SIZE)
        return ImageState(final, self._arcs(keys_at, arc_count, record_width(flags)))

    def _arcs(self, keys_at: int, count: int, width: int) -> list[Arc]:
        """Decode the arcs whose keys start at this offset, and whose records have this width."""
        states = self.states
        record_at = keys_at + count
        end = record_at + count * width
        if end > len(states):
            raise ValueError("a state runs past the end")
        target_values = 1 << self.header.target_bits
        weight_values = 1 << self.header.weight_bits
        arcs = []
        for key in states[keys_at:record_at]:
            if width:
                record = int.from_bytes(states[record_at : record_at + width], "little")
                record_at += width
            else:
                # A record of no bytes copies a letter, and leads to the state that follows.
                record = end
            payload, target = divmod(record, target_values)
            pair, weight = divmod(payload, weight_values)
            if pair == COPYING_PAIR:
                upper = lower = self.letters[key - 1]
            else:
                upper, lower = self.pairs[2 * pair : 2 * pair + 2]
            arcs.append(Arc(upper, lower, self.weights[weight], target))
        return arcs
