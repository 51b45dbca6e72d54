"""Pack any transducer into a lookup image, in C if that was built and else in Python."""

import array
import itertools
import math
import struct
from collections import Counter
from typing import NamedTuple

from slovoform.archive import image
from slovoform.errors import LimitError
from slovoform.io import far, imports
from slovoform.labels import EPSILON, FIRST_SYMBOL, Kind, LabelTable

_ANY_LETTER = b"\xff" * image.FIELD_SIZE
"""Lookahead that lets everything through."""
_KEYS_OF_KINDS = {Kind.TAG: image.TAG_KEY, Kind.SOURCE: image.GATE_KEY}
_MAX_SHORT_COUNT = 255
_MIN_RECORD_WIDTH = 2
_MAX_HEAD_SIZE = image.head_size(0xFF)
_MAX_ARC_SIZE = 1 + image.record_width(0xFF)


def packed(fst: far.ConstFst, labels: LabelTable) -> bytes:
    """Make the image of a transducer that has lemmas and symbols above, and written words below.

    Raises:
        ValueError: The transducer is damaged.
        LimitError: It is too large.
    """
    native = imports.extension("slovoform.archive._packer")
    try:
        if native is None:
            return packed_in_python(fst, labels)
        initials = array.array("I", [ord(text[0]) if text else EPSILON for text in labels.texts])
        data: bytes = native.pack(fst.start, fst.states, fst.arcs, bytes(labels.kinds), initials)
        return data
    except OverflowError:
        raise LimitError("the transducer is too large for a lookup image of 2 GB") from None
    except (IndexError, struct.error):
        raise ValueError("an arc leads out of its transducer") from None


def packed_in_python(fst: far.ConstFst, labels: LabelTable) -> bytes:
    """Make an image where there is no C compiler.

    It gives the same results, but is larger and slower to walk: its states keep their order, all
    its records have one width, and its lookahead lets every letter through.
    """
    return _PythonPacker(fst, labels).pack()


class _SourceState(NamedTuple):
    """A record of `far.STATE`."""

    final: float
    first_arc: int
    arc_count: int
    input_epsilons: int
    output_epsilons: int


class _PythonPacker:
    """Numbers the labels and weights of one transducer, and then writes its image."""

    def __init__(self, fst: far.ConstFst, labels: LabelTable) -> None:
        self._fst = fst
        # Each field of `far.ARC` is read as a column. That makes no object for each arc.
        numbers = fst.arcs.cast("I")
        self._uppers = numbers[0::4]
        self._lowers = numbers[1::4]
        self._weights = fst.arcs.cast("f")[2::4]
        self._targets = numbers[3::4]

        self._letters = [letter for letter, _ in Counter(self._lowers).most_common() if letter]
        pairs = dict.fromkeys(zip(self._uppers, self._lowers, strict=True))
        weights = dict.fromkeys([0.0, *self._weights])
        if max(self._letters, default=0) >= FIRST_SYMBOL or any(map(math.isnan, weights)):
            raise ValueError("an arc has an impossible label or weight")
        # No arc gets the copying pair here, but its number stays reserved.
        self._pair_numbers = dict(zip(pairs, itertools.count(image.COPYING_PAIR + 1)))
        self._weight_numbers = dict(zip(weights, itertools.count()))
        self._pair_keys = self._keys_of_pairs(labels)

        self._pair_bits = len(pairs).bit_length()
        self._weight_bits = (len(weights) - 1).bit_length()
        max_size = _MAX_HEAD_SIZE * fst.state_count + _MAX_ARC_SIZE * fst.arc_count
        self._target_bits = max_size.bit_length()
        record_bits = self._target_bits + self._weight_bits + self._pair_bits
        if self._target_bits > image.MAX_TARGET_BITS or record_bits > image.MAX_RECORD_BITS:
            raise OverflowError
        self._record_width = max(math.ceil(record_bits / 8), _MIN_RECORD_WIDTH)

    def _keys_of_pairs(self, labels: LabelTable) -> dict[tuple[int, int], int]:
        """Choose the key for each pair of an upper and a lower label."""
        ranks = dict(zip(self._letters, itertools.count()))
        keys = {}
        for upper, lower in self._pair_numbers:
            key = image.EPSILON_KEY
            if upper >= FIRST_SYMBOL:
                key = _KEYS_OF_KINDS.get(labels[upper].kind, image.EPSILON_KEY)
            if lower != EPSILON:
                key = 1 + ranks[lower] % image.LETTER_KEYS
            keys[upper, lower] = key
        return keys

    def pack(self) -> bytes:
        """Write the whole image."""
        states = list(map(_SourceState._make, far.STATE.iter_unpack(self._fst.states)))
        if sum(state.arc_count for state in states) > self._fst.arc_count:
            raise ValueError("its states share arcs")
        heads = list(map(self._head, states))

        offsets = []
        size = 0
        for head, state in zip(heads, states, strict=True):
            offsets.append(size)
            size += len(head) + state.arc_count * (1 + self._record_width)

        body = bytearray()
        for head, state in zip(heads, states, strict=True):
            body += head
            body += self._keys_and_records(state, offsets)
        start = offsets[self._fst.start] if self._fst.start >= 0 else image.NO_STATE
        return b"".join([self._header(start, size), self._tables(), body, bytes(image.PADDING)])

    def _head(self, state: _SourceState) -> bytes:
        """Write a state's flags, its count of arcs, and its optional fields."""
        width_code = self._record_width - 1
        flags = width_code | image.HAS_ANALYSIS_LOOKAHEAD | image.HAS_GENERATION_LOOKAHEAD
        fields = _ANY_LETTER + _ANY_LETTER
        if state.final < math.inf:
            flags |= image.IS_FINAL
            fields += struct.pack("<f", state.final)
        if state.arc_count > _MAX_SHORT_COUNT:
            flags |= image.HAS_LONG_COUNT
            fields += struct.pack("<I", state.arc_count)
        return bytes([flags, state.arc_count & _MAX_SHORT_COUNT]) + fields

    def _keys_and_records(self, state: _SourceState, offsets: list[int]) -> bytes:
        """Write a state's arcs by key. Within a key the best is last, as a walk tries it first."""
        arcs = []
        for number in range(state.first_arc, state.first_arc + state.arc_count):
            pair = (self._uppers[number], self._lowers[number])
            weight = self._weights[number]
            payload = (self._pair_numbers[pair] << self._weight_bits) | self._weight_numbers[weight]
            record = (payload << self._target_bits) | offsets[self._targets[number]]
            arcs.append((self._pair_keys[pair], -weight, record))
        arcs.sort()
        keys = bytes([key for key, _, _ in arcs])
        records = [record.to_bytes(self._record_width, "little") for _, _, record in arcs]
        return keys + b"".join(records)

    def _header(self, start: int, states_size: int) -> bytes:
        """Write the header."""
        header = image.Header(
            magic=image.MAGIC,
            start=start,
            letter_count=len(self._letters),
            pair_count=len(self._pair_numbers) + 1,
            weight_count=len(self._weight_numbers),
            states_size=states_size,
            state_count=self._fst.state_count,
            arc_count=self._fst.arc_count,
            target_bits=self._target_bits,
            weight_bits=self._weight_bits,
            pair_bits=self._pair_bits,
        )
        return image.HEADER.pack(*header)

    def _tables(self) -> bytes:
        """Write the tables of letters, pairs and weights."""
        letters = array.array("I", self._letters)
        copying_pair = bytes(image.PAIR_SIZE)
        pairs = array.array("I", itertools.chain.from_iterable(self._pair_numbers))
        weights = array.array("f", self._weight_numbers)
        return b"".join([letters, copying_pair, pairs, weights])
