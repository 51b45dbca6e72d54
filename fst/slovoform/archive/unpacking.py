"""Turn a lookup image back into a const transducer, for exports and drawings.

An image has millions of arcs, so they are decoded all at once, in numpy arrays that have an item
for each arc.
"""

from typing import NamedTuple

import numpy as np

from slovoform.archive import image
from slovoform.archive.image import Image
from slovoform.io import far
from slovoform.labels import EPSILON

# The same records as `far.STATE` and `far.ARC`.
_STATE = np.dtype(
    [
        ("final", "<f4"),
        ("first_arc", "<u4"),
        ("arc_count", "<u4"),
        ("input_epsilons", "<u4"),
        ("output_epsilons", "<u4"),
    ]
)
_ARC = np.dtype([("input", "<i4"), ("output", "<i4"), ("weight", "<f4"), ("target", "<i4")])

_HEAD_SIZES = [image.head_size(flags) for flags in range(256)]
"""By a state's flags."""
_RECORD_WIDTHS = [image.record_width(flags) for flags in range(256)]
"""By a state's flags."""
_MAX_RECORD_WIDTH = max(_RECORD_WIDTHS)
_RECORD_MASKS = [
    (1 << min(8 * width, image.MAX_RECORD_BITS)) - 1 for width in range(_MAX_RECORD_WIDTH + 1)
]
"""By a record's width."""


class _StateColumns(NamedTuple):
    """The states of an image, in its order. Each array has an item for each."""

    offsets: np.ndarray
    arc_counts: np.ndarray
    first_arcs: np.ndarray
    finals: np.ndarray


def unpacked(source: Image, *, inverted: bool = False) -> far.ConstFst:
    """Make the transducer, with its arcs sorted by input.

    Its input is the upper side, or if `inverted` the lower one.
    """
    states = _scan_states(source)
    owners = np.repeat(np.arange(len(states.offsets)), states.arc_counts)
    keys, records = _read_arcs(source, states, owners)
    arcs = _decode_arcs(source, keys, records, states.offsets, inverted)
    state_records = _state_records(states, owners, arcs)
    # One number holds the state and the input label, so one sort orders the arcs of every state.
    arcs = arcs[np.argsort((owners << 32) | arcs["input"], kind="stable")]

    start = -1
    if source.header.start != image.NO_STATE:
        start = int(np.searchsorted(states.offsets, source.header.start))
    return far.ConstFst(start, memoryview(state_records.tobytes()), memoryview(arcs.tobytes()))


def _scan_states(source: Image) -> _StateColumns:
    """Go through the states one by one, since each starts where the one before it ends."""
    data = bytes(source.states)
    offsets = []
    arc_counts = []
    finals = []
    offset = 0
    while offset < len(data):
        flags = data[offset]
        arc_count = data[offset + 1]
        final = np.inf
        # Few states have either, so it costs little to decode them in full.
        if flags & (image.IS_FINAL | image.HAS_LONG_COUNT):
            final, arcs = source.state(offset)
            arc_count = len(arcs)
        offsets.append(offset)
        arc_counts.append(arc_count)
        finals.append(final)

        keys_at = offset + _HEAD_SIZES[flags]
        offset = keys_at + arc_count * (1 + _RECORD_WIDTHS[flags])
        if flags & image.HAS_ARC_LOOKAHEAD:
            epsilon_arcs = data.count(image.EPSILON_KEY, keys_at, keys_at + arc_count)
            offset += image.FIELD_SIZE * epsilon_arcs

    counts = np.array(arc_counts, np.int64)
    return _StateColumns(
        offsets=np.array(offsets, np.int64),
        arc_counts=counts,
        first_arcs=np.cumsum(counts) - counts,
        finals=np.array(finals, np.float32),
    )


def _read_arcs(
    source: Image, states: _StateColumns, owners: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Read the key and the record of each arc. `owners` has the state that each one leaves."""
    data = np.frombuffer(source.data, np.uint8)[-len(source.states) - image.PADDING :]
    flags = data[states.offsets].astype(np.int64)
    places = np.arange(len(owners)) - states.first_arcs[owners]
    widths = np.array(_RECORD_WIDTHS)[flags][owners]
    first_keys_at = (states.offsets + np.array(_HEAD_SIZES)[flags])[owners]
    records_at = first_keys_at + states.arc_counts[owners] + places * widths

    # A view that has, for each offset, the 64-bit number that starts there.
    numbers = np.ndarray(len(data) - _MAX_RECORD_WIDTH + 1, "<i8", data, strides=(1,))
    stored = numbers[records_at] & np.array(_RECORD_MASKS)[widths]
    # A record of no bytes leads to the state that follows, which starts where it would lie.
    records = np.where(widths > 0, stored, records_at)
    return data[first_keys_at + places], records


def _decode_arcs(
    source: Image, keys: np.ndarray, records: np.ndarray, offsets: np.ndarray, inverted: bool
) -> np.ndarray:
    """Make OpenFst's record of each arc. `offsets` has the offset of each state."""
    header = source.header
    target_offsets = records & ((1 << header.target_bits) - 1)
    payloads = records >> header.target_bits
    weight_numbers = payloads & ((1 << header.weight_bits) - 1)
    pair_numbers = payloads >> header.weight_bits

    labels = np.array(source.pairs, np.int32).reshape(-1, 2)[pair_numbers]
    copying = np.flatnonzero(pair_numbers == image.COPYING_PAIR)
    copied_letters = np.array(source.letters, np.int32)[keys[copying] - 1]
    labels[copying] = copied_letters[:, np.newaxis]
    uppers, lowers = labels.T

    arcs = np.empty(len(records), _ARC)
    arcs["input"] = lowers if inverted else uppers
    arcs["output"] = uppers if inverted else lowers
    arcs["weight"] = np.array(source.weights, np.float32)[weight_numbers]
    arcs["target"] = np.searchsorted(offsets, target_offsets)
    if (offsets[arcs["target"]] != target_offsets).any():
        raise ValueError("an arc leads into the middle of a state")
    return arcs


def _state_records(states: _StateColumns, owners: np.ndarray, arcs: np.ndarray) -> np.ndarray:
    """Make OpenFst's record of each state."""
    count = len(states.offsets)
    records = np.empty(count, _STATE)
    records["final"] = states.finals
    records["first_arc"] = states.first_arcs
    records["arc_count"] = states.arc_counts
    records["input_epsilons"] = np.bincount(owners[arcs["input"] == EPSILON], minlength=count)
    records["output_epsilons"] = np.bincount(owners[arcs["output"] == EPSILON], minlength=count)
    return records
