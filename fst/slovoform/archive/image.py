"""The lookup image: a transducer packed for walking in place, in either direction.

docs/archive.md explains the layout, and native/image.h repeats it. Reading raises ValueError,
IndexError or struct.error on bytes that do not fit.
"""

import struct
from typing import NamedTuple

HEADER = struct.Struct("<4sIIIIIIIBBBx")
MAGIC, NO_STATE, PADDING = b"SFIM", 0xFFFFFFFF, 320

RECORD_WIDTH, HAS_ARC_LOOKAHEAD, HAS_ANALYSIS_LOOKAHEAD, HAS_GENERATION_LOOKAHEAD = 7, 8, 16, 32
IS_FINAL, HAS_LONG_COUNT = 64, 128
SILENT_KEY, LETTER_KEYS, GATE_KEY, TAG_KEY = 0, 253, 254, 255


class Header(NamedTuple):
    magic: bytes
    start: int
    letter_count: int
    pair_count: int
    weight_count: int
    states_size: int
    state_count: int
    arc_count: int
    target_bits: int
    weight_bits: int
    pair_bits: int


class Arc(NamedTuple):
    upper: int
    lower: int
    weight: float
    target: int
    """The offset of the next state."""


def head_size(flags: int) -> int:
    """The size of a state up to its keys: two bytes, and four for each flag."""
    return 2 + 4 * (flags >> 4).bit_count()


def record_width(flags: int) -> int:
    """No record has just one byte, which leaves three bits enough for the width."""
    return (flags & RECORD_WIDTH) + bool(flags & RECORD_WIDTH)


class Image:
    def __init__(self, data: memoryview) -> None:
        self.data, self.header = data, Header(*HEADER.unpack_from(data))
        header = self.header
        self._tables = 4 * header.letter_count, 8 * header.pair_count, 4 * header.weight_count
        start = HEADER.size + sum(self._tables)
        if header.magic != MAGIC or start + header.states_size + PADDING != len(data):
            raise ValueError("its lookup image has the wrong size")
        self.states = data[start:-PADDING]
        letters_end = HEADER.size + self._tables[0]
        self.letters = data[HEADER.size : letters_end].cast("I")
        self.pairs = data[letters_end : start - self._tables[2]].cast("I")
        """The upper and the lower label of each pair in turn."""
        self.weights = data[start - self._tables[2] : start].cast("f")

    def state(self, offset: int) -> tuple[float, list[Arc]]:
        """The final weight and the arcs of the state at this offset."""
        header, states = self.header, self.states
        flags, count = states[offset], states[offset + 1]
        keys_at, width, final = offset + head_size(flags), record_width(flags), float("inf")
        if flags & IS_FINAL:
            (final,) = struct.unpack_from("<f", states, offset + head_size(flags & IS_FINAL - 1))
        if flags & HAS_LONG_COUNT:
            (count,) = struct.unpack_from("<I", states, keys_at - 4)
        at, end = keys_at + count, keys_at + count * (1 + width)
        if end > len(states):
            raise ValueError("a state runs past the end")
        arcs = []
        for key in states[keys_at:at]:
            record = int.from_bytes(states[at : (at := at + width)], "little") if width else end
            labels, target = divmod(record, 1 << header.target_bits)
            pair, weight = divmod(labels, 1 << header.weight_bits)
            upper, lower = (
                self.pairs[2 * pair : 2 * pair + 2] if pair else [self.letters[key - 1]] * 2
            )
            arcs.append(Arc(upper, lower, self.weights[weight], target))
        return final, arcs
