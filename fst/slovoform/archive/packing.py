"""Pack any transducer into a lookup image."""

import array
import importlib
import math
import os
import struct
from collections import Counter

from slovoform.archive import image
from slovoform.errors import LimitError
from slovoform.io import far
from slovoform.labels import FIRST_SYMBOL, Kind, LabelTable

_ANY_LETTER = b"\xff" * 4
_SPECIAL_KEYS = {Kind.TAG: image.TAG_KEY, Kind.SOURCE: image.GATE_KEY}


def packed(fst: far.ConstFst, labels: LabelTable) -> bytes:
    """The image of a transducer that has lemmas and symbols above, and written words below.

    Raises ValueError if the transducer is damaged, and LimitError if it is too large.
    """
    try:
        if not os.environ.get("SLOVOFORM_PURE_PYTHON"):
            try:
                pack = importlib.import_module("slovoform.archive._packer").pack
            except ImportError:
                return plainly_packed(fst, labels)
            kinds = bytes([kind for kind, _ in labels.symbols])
            initials = array.array("I", [ord(text[:1] or "\0") for _, text in labels.symbols])
            return bytes(pack(*fst, kinds, initials))
        return plainly_packed(fst, labels)
    except OverflowError:
        raise LimitError("the transducer is too large for a lookup image of 2 GB") from None
    except (IndexError, struct.error):
        raise ValueError("an arc leads out of its transducer") from None


def plainly_packed(fst: far.ConstFst, labels: LabelTable) -> bytes:
    """For machines with no C compiler. The image gives the same results, but is larger and slower
    to walk: its states keep their order, and its lookahead lets every letter through.
    """
    numbers, weights_of = fst.arcs.cast("I"), fst.arcs.cast("f")[2::4]
    uppers, lowers, targets = numbers[::4], numbers[1::4], numbers[3::4]
    letters = [letter for letter, _ in Counter(lowers).most_common() if letter]
    keys = {letter: 1 + rank % image.LETTER_KEYS for rank, letter in enumerate(letters)}
    pairs = {pair: n for n, pair in enumerate(dict.fromkeys(zip(uppers, lowers, strict=True)), 1)}
    weights = {weight: n for n, weight in enumerate(dict.fromkeys([0.0, *weights_of]))}
    if max(letters, default=0) >= FIRST_SYMBOL or any(map(math.isnan, weights)):
        raise ValueError("an arc has an impossible label or weight")

    def key_of(upper: int, lower: int) -> int:
        kind = labels[upper].kind if upper >= FIRST_SYMBOL else Kind.MORPHEME
        return keys[lower] if lower else _SPECIAL_KEYS.get(kind, image.SILENT_KEY)

    pair_keys = {pair: key_of(*pair) for pair in pairs}
    weight_bits, pair_bits = (len(weights) - 1).bit_length(), len(pairs).bit_length()
    target_bits = (18 * fst.state_count + 9 * fst.arc_count).bit_length()
    width = max((target_bits + weight_bits + pair_bits + 7) // 8, 2)
    if target_bits > 31 or target_bits + weight_bits + pair_bits > 63:
        raise OverflowError
    states = list(far.STATE.iter_unpack(fst.states))
    if sum(state[2] for state in states) > fst.arc_count:
        raise ValueError("its states share arcs")
    heads = [_head(final, count, width) for final, _, count, _, _ in states]
    offsets = [0]
    for head, state in zip(heads, states, strict=True):
        offsets.append(offsets[-1] + len(head) + state[2] * (1 + width))
    size, body = offsets.pop(), bytearray()
    for head, (_, first, count, _, _) in zip(heads, states, strict=True):
        row = []
        for arc in range(first, first + count):
            pair = uppers[arc], lowers[arc]
            record = pairs[pair] << weight_bits | weights[weights_of[arc]]
            row.append(
                (pair_keys[pair], -weights_of[arc], record << target_bits | offsets[targets[arc]])
            )
        row.sort()
        body += head + bytes([key for key, _, _ in row])
        body += b"".join([record.to_bytes(width, "little") for _, _, record in row])
    start = offsets[fst.start] if fst.start >= 0 else image.NO_STATE
    sizes = len(letters), len(pairs) + 1, len(weights), size, fst.state_count, fst.arc_count
    return b"".join(
        [
            image.HEADER.pack(image.MAGIC, start, *sizes, target_bits, weight_bits, pair_bits),
            array.array("I", [*letters, 0, 0, *(label for pair in pairs for label in pair)]),
            array.array("f", weights),
            body,
            bytes(image.PADDING),
        ]
    )


def _head(final: float, count: int, width: int) -> bytes:
    flags = width - 1 | image.HAS_ANALYSIS_LOOKAHEAD | image.HAS_GENERATION_LOOKAHEAD
    rest = 2 * _ANY_LETTER
    if final < math.inf:
        flags, rest = flags | image.IS_FINAL, rest + struct.pack("<f", final)
    if count > 255:
        flags, rest = flags | image.HAS_LONG_COUNT, rest + struct.pack("<I", count)
    return bytes([flags, count & 255]) + rest
