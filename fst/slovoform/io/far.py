"""Read and write OpenFst's binary layouts: the FAR container, const transducers, symbol tables.

A FAR of the `sttable` type is laid out so:

    header | key, member | key, member | ... | count, the offset of each key, count

A member is a transducer: a header, perhaps a symbol table, its states and its arcs. A string is
its length in 32 bits, and then its UTF-8.

Functions here raise ValueError or struct.error on bytes that do not fit.
"""

import itertools
import math
import struct
import zlib
from collections.abc import Iterator, Mapping
from typing import BinaryIO, NamedTuple

# These numbers are OpenFst's.
_STTABLE_MAGIC = 2125656924
_STTABLE_VERSION = 1
_FST_MAGIC = 2125659606
_SYMBOLS_MAGIC = 2125658996
_CONST_VERSION = 2
_HAS_INPUT_SYMBOLS = 1
"""A bit of a transducer's flags."""
_EXPANDED = 1
"""A bit of a transducer's properties."""
INPUT_SORTED = 0x10000000
"""A bit of a transducer's properties."""

STTABLE_HEADER = struct.pack("<ii", _STTABLE_MAGIC, _STTABLE_VERSION)
SEAL = "verify"
"""The key of the last member, which spells the CRC-32 of all the bytes before it."""
STATE = struct.Struct("<fIIII")
"""Final weight, first arc, and the numbers of arcs, input epsilons and output epsilons."""
ARC = struct.Struct("<iifi")
"""Input label, output label, weight and next state."""

_FST_TYPE = "const"
_ARC_TYPE = "standard"
_FST_FIELDS = struct.Struct("<iiQqqq")
"""Version, flags, properties, start state, and the numbers of states and arcs."""
_INT32 = struct.Struct("<i")
_UINT32 = struct.Struct("<I")
_INT64 = struct.Struct("<q")
_SYMBOL_COUNTS = struct.Struct("<qq")
"""What follows a symbol table's name: its next free label, and its number of symbols."""
_NO_STATE = -1
_NOT_FINAL = math.inf


class ConstFst(NamedTuple):
    """A transducer in place: views of its arrays of STATE and ARC records."""

    start: int
    states: memoryview
    arcs: memoryview

    @property
    def state_count(self) -> int:
        return len(self.states) // STATE.size

    @property
    def arc_count(self) -> int:
        return len(self.arcs) // ARC.size


class _FstHeader(NamedTuple):
    """What we use of a transducer's header."""

    flags: int
    start: int
    state_count: int
    arc_count: int
    size: int
    """In bytes. The symbol table or the states start here."""


# The container


class _ChecksumWriter:
    """Writes to a stream, and keeps the size and the CRC-32 of what it has written."""

    def __init__(self, stream: BinaryIO) -> None:
        self._stream = stream
        self.size = 0
        self.checksum = 0

    def write(self, data: bytes | memoryview) -> None:
        self._stream.write(data)
        self.size += len(data)
        self.checksum = zlib.crc32(data, self.checksum)


def write(
    stream: BinaryIO, members: Mapping[str, bytes | memoryview], sealed: bool = False
) -> None:
    """Write a FAR, with its members in the order of their keys, as OpenFst expects.

    Args:
        sealed: Add the member SEAL, by which `is_intact` checks the rest.
    """
    keys = sorted(members, key=str.encode)
    if sealed:
        keys.append(SEAL)
    writer = _ChecksumWriter(stream)
    writer.write(STTABLE_HEADER)
    offsets = []
    for key in keys:
        if key > SEAL:
            raise ValueError(f"the key {key} would stand after the seal")
        offsets.append(writer.size)
        writer.write(spelt_key(key))
        if sealed and key == SEAL:
            writer.write(spelling(_checksum_text(writer.checksum)))
        else:
            writer.write(members[key])
    index = [len(offsets), *offsets, len(offsets)]
    writer.write(b"".join(map(_INT64.pack, index)))


def read(data: memoryview) -> dict[str, memoryview]:
    """Split a FAR into its members, by key. Nothing is copied."""
    (count,) = _INT64.unpack(data[-_INT64.size :])
    index_start = len(data) - _index_size(count)
    is_in_range = count >= 0 and index_start >= len(STTABLE_HEADER)
    if not is_in_range or _INT64.unpack_from(data, index_start) != (count,):
        raise ValueError("its index is missing")
    offsets = struct.unpack_from(f"<{count}q", data, index_start + _INT64.size)
    bounds = [*offsets, index_start]
    if bounds != sorted(bounds) or bounds[0] != len(STTABLE_HEADER):
        raise ValueError("its index is out of order")
    members = {}
    for start, end in itertools.pairwise(bounds):
        key, member_start = _read_string(data, start)
        members[key] = data[member_start:end]
    if len(members) != count:
        raise ValueError("its index repeats a member")
    return members


def is_intact(data: memoryview, members: Mapping[str, memoryview]) -> bool:
    """Tell whether a sealed FAR still has the checksum that its seal spells."""
    seal = members[SEAL]
    seal_start = len(data) - _index_size(len(members)) - len(seal)
    return text_of(seal) == _checksum_text(zlib.crc32(data[:seal_start]))


def spelt_key(key: str) -> bytes:
    """Encode a key, or any other string, as OpenFst stores it."""
    encoded = key.encode()
    return _INT32.pack(len(encoded)) + encoded


def _index_size(member_count: int) -> int:
    """The size in bytes of an index: the offsets, with their count before and after them."""
    return _INT64.size * (member_count + 2)


def _checksum_text(checksum: int) -> str:
    return f"{checksum:08x}"


# Transducers


def const_fst(member: memoryview) -> ConstFst:
    """View a member that has no symbol table as a transducer. Nothing is copied."""
    header = _read_header(member)
    arcs_start = header.size + header.state_count * STATE.size
    arcs_end = arcs_start + header.arc_count * ARC.size
    if header.flags or header.state_count < 0 or header.arc_count < 0 or arcs_end != len(member):
        raise ValueError("a transducer has the wrong size")
    if not _NO_STATE <= header.start < header.state_count:
        raise ValueError("a transducer has no start state")
    return ConstFst(header.start, member[header.size : arcs_start], member[arcs_start:])


def serialised(fst: ConstFst, properties: int = 0, symbols: bytes = b"") -> bytes:
    """Return the bytes from which OpenFst would read this transducer.

    Args:
        properties: OpenFst's bits for what is known of it, such as INPUT_SORTED.
        symbols: Its input symbol table, if it has one.
    """
    flags = _HAS_INPUT_SYMBOLS if symbols else 0
    fields = _FST_FIELDS.pack(
        _CONST_VERSION, flags, _EXPANDED | properties, fst.start, fst.state_count, fst.arc_count
    )
    header = _INT32.pack(_FST_MAGIC) + spelt_key(_FST_TYPE) + spelt_key(_ARC_TYPE) + fields
    return b"".join([header, symbols, fst.states, fst.arcs])


def _read_header(member: memoryview) -> _FstHeader:
    """Read a member's header, and check that it is that of a const transducer."""
    fst_type, position = _read_string(member, _INT32.size)
    arc_type, position = _read_string(member, position)
    (magic,) = _INT32.unpack_from(member)
    if magic != _FST_MAGIC or fst_type != _FST_TYPE or arc_type != _ARC_TYPE:
        raise ValueError("a member is not a const transducer with standard arcs")
    _, flags, _, start, state_count, arc_count = _FST_FIELDS.unpack_from(member, position)
    return _FstHeader(flags, start, state_count, arc_count, position + _FST_FIELDS.size)


def _read_string(data: memoryview, position: int) -> tuple[str, int]:
    """Read the string at a position, and return it with the position after it."""
    (length,) = _INT32.unpack_from(data, position)
    start = position + _INT32.size
    end = start + length
    if not start <= end <= len(data):
        raise ValueError("a name runs past the end")
    return str(data[start:end], "utf-8"), end


# Other data as members. OpenFst opens a FAR only if every member is a transducer.


def carrying(data: bytes) -> bytes:
    """Wrap plain bytes as a member: an empty transducer whose symbol table has them as its name."""
    table = _INT32.pack(_SYMBOLS_MAGIC) + _INT32.pack(len(data)) + data + _SYMBOL_COUNTS.pack(0, 0)
    empty = ConstFst(_NO_STATE, memoryview(b""), memoryview(b""))
    return serialised(empty, symbols=table)


def carried(member: memoryview) -> memoryview:
    """Return the bytes that `carrying` wrapped."""
    # The table's magic number and the length of its name stand before them.
    start = _read_header(member).size + 2 * _INT32.size
    return member[start : -_SYMBOL_COUNTS.size]


def spelling(text: str) -> bytes:
    """Make a member that is an acceptor with one path, whose labels are the text's UTF-8."""
    data = text.encode()
    states = []
    arcs = []
    for state, byte in enumerate(data):
        states.append(STATE.pack(_NOT_FINAL, state, 1, 0, 0))
        arcs.append(ARC.pack(byte, byte, 0.0, state + 1))
    states.append(STATE.pack(0.0, len(data), 0, 0, 0))
    return serialised(ConstFst(0, memoryview(b"".join(states)), memoryview(b"".join(arcs))))


def text_of(member: memoryview) -> str:
    """Return the text that `spelling` stored."""
    # An arc starts with the lowest byte of its input label.
    return bytes(const_fst(member).arcs[:: ARC.size]).decode()


def naming(names: Mapping[int, str]) -> bytes:
    """Make a member that accepts the empty string, and has these names of labels as its symbols."""
    counts = _SYMBOL_COUNTS.pack(max(names) + 1, len(names))
    symbols = [spelt_key(name) + _INT64.pack(label) for label, name in names.items()]
    table = b"".join([_INT32.pack(_SYMBOLS_MAGIC), spelt_key("slovoform"), counts, *symbols])
    final_state = STATE.pack(0.0, 0, 0, 0, 0)
    return serialised(ConstFst(0, memoryview(final_state), memoryview(b"")), symbols=table)


def symbols_of(member: memoryview) -> Iterator[tuple[int, str]]:
    """Yield the label and the name of each symbol in a member's input symbol table."""
    header = _read_header(member)
    if not header.flags & _HAS_INPUT_SYMBOLS:
        raise ValueError("its label table is missing")
    _, position = _read_string(member, header.size + _INT32.size)
    _, count = _SYMBOL_COUNTS.unpack_from(member, position)
    position += _SYMBOL_COUNTS.size
    # A table may have very many symbols, so the loop slices bytes and does without
    # `_read_string`. A damaged count cannot keep it going for longer than the data.
    data = bytes(member)
    for _ in range(min(count, len(data))):
        (length,) = _UINT32.unpack_from(data, position)
        name_start = position + _UINT32.size
        name_end = name_start + length
        (label,) = _INT64.unpack_from(data, name_end)
        yield label, data[name_start:name_end].decode()
        position = name_end + _INT64.size
