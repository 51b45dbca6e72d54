"""Turn a lookup image back into a const transducer, for exports and drawings. Needs numpy."""

import numpy as np

from slovoform.archive import image
from slovoform.archive.image import Image
from slovoform.io import far

_STATE = np.dtype([("final", "<f4"), ("first", "<u4"), ("count", "<u4"), ("epsilons", "<u4", 2)])
_ARC = np.dtype([("input", "<i4"), ("output", "<i4"), ("weight", "<f4"), ("target", "<i4")])
_HEAD_SIZES = [image.head_size(flags) for flags in range(256)]
_WIDTHS = [image.record_width(flags) for flags in range(256)]


def unpacked(source: Image, *, inverted: bool = False) -> far.ConstFst:
    """The transducer with its arcs sorted by input: the upper side, or if `inverted` the lower."""
    header = source.header
    offsets, counts, finals = _states(source)
    data = np.frombuffer(source.data, np.uint8)[-len(source.states) - image.PADDING :]
    flags = data[offsets].astype(np.int64)
    owners, firsts = np.repeat(np.arange(len(counts)), counts), np.cumsum(counts) - counts
    ranks, widths = np.arange(len(owners)) - firsts[owners], np.array(_WIDTHS)[flags][owners]
    keys_at = (offsets + np.array(_HEAD_SIZES)[flags])[owners]
    records_at = keys_at + counts[owners] + ranks * widths
    words = np.ndarray(len(data) - 7, "<i8", data, strides=(1,))
    masks = np.array([(1 << min(8 * width, 63)) - 1 for width in range(16)])
    records = np.where(widths, words[records_at] & masks[widths], records_at)
    labels = records >> header.target_bits
    pairs = labels >> header.weight_bits
    sides = np.array(source.pairs, np.int32).reshape(-1, 2)[pairs]
    copying = np.flatnonzero(pairs == 0)
    sides[copying] = np.array(source.letters, np.int32)[data[(keys_at + ranks)[copying]] - 1, None]

    arcs = np.empty(len(owners), _ARC)
    arcs["input"], arcs["output"] = sides[:, int(inverted)], sides[:, int(not inverted)]
    arcs["weight"] = np.array(source.weights, np.float32)[labels & (1 << header.weight_bits) - 1]
    targets = records & (1 << header.target_bits) - 1
    arcs["target"] = np.searchsorted(offsets, targets)
    if (offsets[arcs["target"]] != targets).any():
        raise ValueError("an arc leads into the middle of a state")
    states = np.empty(len(counts), _STATE)
    states["final"], states["first"], states["count"] = finals, firsts, counts
    for column, side in enumerate(("input", "output")):
        states["epsilons"][:, column] = np.bincount(owners[arcs[side] == 0], minlength=len(counts))
    arcs = arcs[np.argsort(owners << 32 | arcs["input"], kind="stable")]
    start = -1 if header.start == image.NO_STATE else int(np.searchsorted(offsets, header.start))
    return far.ConstFst(start, memoryview(states.tobytes()), memoryview(arcs.tobytes()))


def _states(source: Image) -> tuple[np.ndarray, np.ndarray, list[float]]:
    """The offset, the number of arcs and the final weight of each state."""
    states, offsets, counts, finals, offset = bytes(source.states), [], [], [], 0
    while offset < len(states):
        flags, count, final = states[offset], states[offset + 1], np.inf
        if flags & (image.IS_FINAL | image.HAS_LONG_COUNT):
            final, arcs = source.state(offset)
            count = len(arcs)
        offsets.append(offset)
        counts.append(count)
        finals.append(final)
        keys_at = offset + _HEAD_SIZES[flags]
        offset = keys_at + count * (1 + _WIDTHS[flags])
        if flags & image.HAS_ARC_LOOKAHEAD:
            offset += 4 * states.count(image.SILENT_KEY, keys_at, keys_at + count)
    return np.array(offsets, np.int64), np.array(counts, np.int64), finals
