"""OpenFst's binary layouts: the sttable container, const transducers and symbol tables.

Functions here raise ValueError or struct.error on bytes that do not fit.
"""

import math
import struct
import zlib
from collections.abc import Iterator, Mapping
from typing import BinaryIO, NamedTuple

STTABLE_HEADER = struct.pack("<ii", 2125656924, 1)
SEAL = "verify"
"""The last member: the CRC-32 of all the bytes before it."""
STATE = struct.Struct("<fIIII")
"""Final weight, first arc, and the numbers of arcs, input epsilons and output epsilons."""
ARC = struct.Struct("<iifi")
"""Input label, output label, weight and next state."""
INPUT_SORTED = 0x10000000

_FST_MAGIC, _SYMBOLS_MAGIC = 2125659606, 2125658996
_FST_FIELDS = struct.Struct("<iiQqqq")
_CONST_VERSION, _EXPANDED, _HAS_INPUT_SYMBOLS = 2, 1, 1
_INT32, _UINT32, _INT64 = struct.Struct("<i"), struct.Struct("<I"), struct.Struct("<q")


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


def write(
    stream: BinaryIO, members: Mapping[str, bytes | memoryview], sealed: bool = False
) -> None:
    """Write transducers in the order of their keys, as readers expect, and then any seal."""
    positions, position, checksum = [], 0, 0

    def put(data: bytes | memoryview) -> None:
        nonlocal position, checksum
        stream.write(data)
        position, checksum = position + len(data), zlib.crc32(data, checksum)

    put(STTABLE_HEADER)
    for key in [*sorted(members, key=str.encode), *[SEAL] * sealed]:
        if key > SEAL:
            raise ValueError(f"the key {key} would stand after the seal")
        positions.append(position)
        put(spelt_key(key))
        put(spelling(f"{checksum:08x}") if sealed and key == SEAL else members[key])
    put(struct.pack(f"<{len(positions) + 2}q", len(positions), *positions, len(positions)))


def spelt_key(key: str) -> bytes:
    return _INT32.pack(len(key.encode())) + key.encode()


def read(data: memoryview) -> dict[str, memoryview]:
    (count,) = _INT64.unpack(data[-8:])
    index = len(data) - 8 * (count + 2)
    if count < 0 or index < len(STTABLE_HEADER) or _INT64.unpack_from(data, index)[0] != count:
        raise ValueError("its index is missing")
    bounds = [*struct.unpack_from(f"<{count}q", data, index + 8), index]
    if bounds != sorted(bounds) or bounds[0] != len(STTABLE_HEADER):
        raise ValueError("its index is out of order")
    members = {}
    for start, end in zip(bounds, bounds[1:], strict=False):  # noqa: RUF007
        key, position = _string(data, start)
        members[key] = data[position:end]
    if len(members) != count:
        raise ValueError("its index repeats a member")
    return members


def is_intact(data: memoryview, members: Mapping[str, memoryview]) -> bool:
    seal = members[SEAL]
    sealed = len(data) - 8 * (len(members) + 2) - len(seal)
    return text_of(seal) == f"{zlib.crc32(data[:sealed]):08x}"


def const_fst(member: memoryview) -> ConstFst:
    flags, start, states, arcs, position = _header(member)
    middle = position + states * STATE.size
    if flags or min(states, arcs) < 0 or middle + arcs * ARC.size != len(member):
        raise ValueError("a transducer has the wrong size")
    if not -1 <= start < states:
        raise ValueError("a transducer has no start state")
    return ConstFst(start, member[position:middle], member[middle:])


def serialised(fst: ConstFst, properties: int = 0, symbols: bytes = b"") -> bytes:
    """The bytes from which OpenFst would read this transducer."""
    names = b"".join(_INT32.pack(len(name)) + name for name in (b"const", b"standard"))
    flags, sizes = _HAS_INPUT_SYMBOLS * bool(symbols), (fst.state_count, fst.arc_count)
    fields = _FST_FIELDS.pack(_CONST_VERSION, flags, _EXPANDED | properties, fst.start, *sizes)
    return b"".join([_INT32.pack(_FST_MAGIC), names, fields, symbols, fst.states, fst.arcs])


def carrying(data: bytes) -> bytes:
    """A member for plain bytes: an empty transducer, with them as the name of its symbol table."""
    table = struct.pack("<ii", _SYMBOLS_MAGIC, len(data)) + data + 2 * _INT64.pack(0)
    return serialised(ConstFst(-1, memoryview(b""), memoryview(b"")), symbols=table)


def carried(member: memoryview) -> memoryview:
    return member[_header(member)[-1] + 2 * _INT32.size : -2 * _INT64.size]


def spelling(text: str) -> bytes:
    """A one-path acceptor of the text in UTF-8."""
    data = text.encode()
    states = [STATE.pack(math.inf, place, 1, 0, 0) for place in range(len(data))]
    states.append(STATE.pack(0.0, len(data), 0, 0, 0))
    arcs = [ARC.pack(byte, byte, 0.0, target) for target, byte in enumerate(data, 1)]
    return serialised(ConstFst(0, memoryview(b"".join(states)), memoryview(b"".join(arcs))))


def naming(names: Mapping[int, str]) -> bytes:
    """An acceptor of the empty string, with these labels and names as its input symbol table."""
    rows = [spelt_key(name) + _INT64.pack(label) for label, name in names.items()]
    sizes = _INT64.pack(max(names) + 1) + _INT64.pack(len(names))
    table = b"".join([_INT32.pack(_SYMBOLS_MAGIC), spelt_key("slovoform"), sizes, *rows])
    return serialised(
        ConstFst(0, memoryview(STATE.pack(0.0, 0, 0, 0, 0)), memoryview(b"")), 0, table
    )


def text_of(member: memoryview) -> str:
    """The UTF-8 text spelt by a one-path acceptor."""
    return bytes(const_fst(member).arcs[:: ARC.size]).decode()


def symbols_of(member: memoryview) -> Iterator[tuple[int, str]]:
    """The labels and names in a member's input symbol table."""
    flags, _, _, _, position = _header(member)
    if not flags & _HAS_INPUT_SYMBOLS:
        raise ValueError("its label table is missing")
    _, position = _string(member, position + _INT32.size)
    (count,) = _INT64.unpack_from(member, position + _INT64.size)
    data, position = bytes(member), position + 2 * _INT64.size
    for _ in range(min(count, len(data))):
        end = position + 4 + _UINT32.unpack_from(data, position)[0]
        yield _INT64.unpack_from(data, end)[0], data[position + 4 : end].decode()
        position = end + 8


def _header(member: memoryview) -> tuple[int, int, int, int, int]:
    layout, position = _string(member, _INT32.size)
    arc_type, position = _string(member, position)
    if (_INT32.unpack_from(member)[0], layout, arc_type) != (_FST_MAGIC, "const", "standard"):
        raise ValueError("a member is not a const transducer with standard arcs")
    _, flags, _, start, states, arcs = _FST_FIELDS.unpack_from(member, position)
    return flags, start, states, arcs, position + _FST_FIELDS.size


def _string(data: memoryview, position: int) -> tuple[str, int]:
    end = position + 4 + _INT32.unpack_from(data, position)[0]
    if not position + 4 <= end <= len(data):
        raise ValueError("a name runs past the end")
    return str(data[position + 4 : end], "utf-8"), end
