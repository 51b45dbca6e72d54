"""Read OpenFst's binary files and archives."""

import math
import struct
from typing import Any, NamedTuple

from slovoform.errors import InputError, suggest
from slovoform.importers.att import numeric_labels
from slovoform.importers.att.numeric_labels import NumericGraph, SymbolNames
from slovoform.importers.att.text import Machine
from slovoform.io import far

_FST_MAGIC = struct.pack("<i", 2125659606)
_STLIST_MAGIC = struct.pack("<i", 5656924)
MAGICS = (_FST_MAGIC, _STLIST_MAGIC, far.STTABLE_HEADER)
"""The first bytes of one transducer, and of a FAR in either of its layouts."""

_WEIGHT_FORMATS = {"standard": "f", "log": "f", "log64": "d"}
"""The `struct` format of a weight, for each type of arc."""
_DOUBLE = "d"

# The bits of a header's flags.
_HAS_INPUT_SYMBOLS = 1
_HAS_OUTPUT_SYMBOLS = 2
_IS_ALIGNED = 4

_ALIGNMENT = 16
"""In an aligned file, the arrays of states and arcs start at multiples of this."""
_NO_START = -1
_DEFAULT_MEMBER = "analyze"
_OWN_MEMBERS = {"labels", "metadata"}
"""A FAR with these members was compiled by slovoform."""


class _StoredState(NamedTuple):
    """A state as the file has it. An arc is its input, output, weight and target."""

    final_weight: float
    arcs: list[tuple[Any, ...]]


class _StoredFst(NamedTuple):
    """A transducer with its symbol tables, which are empty if the file has none."""

    graph: NumericGraph
    input_names: SymbolNames
    output_names: SymbolNames


def read(data: bytes, name: str, member: str | None) -> Machine:
    """Read a transducer, or one member of a FAR.

    Args:
        data: The content of a file that starts with one of MAGICS.
        name: The file's name, for messages.
        member: The key of the wanted member. Without it, the only one or `analyze` is taken.

    Raises:
        InputError: The file is damaged or of an unsupported type, or lacks the member.
    """
    try:
        if data.startswith(_FST_MAGIC):
            if member:
                raise InputError(f"{name} is one transducer, and has no members")
            stored = _read_fst(_ByteCursor(data))
        elif data.startswith(_STLIST_MAGIC):
            stored = _read_from_stlist(data, name, member)
        else:
            stored = _read_from_sttable(data, name, member)
        return numeric_labels.with_text(stored.graph, stored.input_names, stored.output_names)
    except InputError:
        raise
    except (ValueError, struct.error) as error:
        raise InputError(f"cannot read {name} as an OpenFst file: {error}") from None


def _read_from_stlist(data: bytes, name: str, member: str | None) -> _StoredFst:
    """Read a member of a FAR that has no index: keys and members alternate up to an empty key."""
    cursor = _ByteCursor(data, len(far.STTABLE_HEADER))
    members = {}
    while key := cursor.string():
        members[key] = _read_fst(cursor)
    return members[_chosen_key(list(members), name, member)]


def _read_from_sttable(data: bytes, name: str, member: str | None) -> _StoredFst:
    """Read a member of a FAR that has an index."""
    members = far.read(memoryview(data))
    if members.keys() >= _OWN_MEMBERS:
        raise InputError(f"{name} is a slovoform archive, and can be used as it is")
    key = _chosen_key(list(members), name, member)
    return _read_fst(_ByteCursor(bytes(members[key])))


def _chosen_key(keys: list[str], name: str, member: str | None) -> str:
    """The key of the member that was asked for, or else of the default one."""
    if member is not None:
        if member not in keys:
            raise InputError(f"{name} has no member {member!r}. {suggest(member, keys)}")
        return member
    if len(keys) == 1:
        return keys[0]
    if _DEFAULT_MEMBER in keys:
        return _DEFAULT_MEMBER
    raise InputError(f"{name} has several members; give --member one of: {', '.join(keys)}")


class _ByteCursor:
    """Reads little-endian values in turn. It raises ValueError at the end of the data."""

    def __init__(self, data: bytes, position: int = 0) -> None:
        self._data = data
        self._position = position

    def is_at_end(self) -> bool:
        """Tell whether all the data has been read."""
        return self._position >= len(self._data)

    def align(self) -> None:
        """Skip the padding before an aligned array."""
        self._position += -self._position % _ALIGNMENT

    def records(self, layout: str, count: int) -> list[tuple[Any, ...]]:
        """Read an array of records that have this `struct` format."""
        size = count * struct.calcsize("<" + layout)
        return list(struct.iter_unpack("<" + layout, self._take(size)))

    def record(self, layout: str) -> tuple[Any, ...]:
        """Read one record that has this `struct` format."""
        return self.records(layout, 1)[0]

    def string(self) -> str:
        """Read a length, and that many bytes of UTF-8."""
        (length,) = self.record("i")
        return self._take(length).decode()

    def _take(self, size: int) -> bytes:
        start = self._position
        if not start <= start + size <= len(self._data):
            raise ValueError("it ends too early")
        self._position += size
        return self._data[start : self._position]


def _read_fst(cursor: _ByteCursor) -> _StoredFst:
    """Read a header, any symbol tables, and the states."""
    cursor.record("i")  # The magic number.
    layout = cursor.string()
    arc_type = cursor.string()
    if layout not in ("vector", "const") or arc_type not in _WEIGHT_FORMATS:
        raise ValueError(f"it is a {layout} transducer with {arc_type} arcs; use fstconvert")
    _version, flags, _properties, start, state_count, arc_count = cursor.record("iiQqqq")
    input_names = _read_symbol_table(cursor) if flags & _HAS_INPUT_SYMBOLS else {}
    output_names = _read_symbol_table(cursor) if flags & _HAS_OUTPUT_SYMBOLS else {}
    weight_format = _WEIGHT_FORMATS[arc_type]
    if layout == "const":
        is_aligned = bool(flags & _IS_ALIGNED)
        states = _read_const_states(cursor, weight_format, state_count, arc_count, is_aligned)
    else:
        states = _read_vector_states(cursor, weight_format, state_count)
    return _StoredFst(_graph_of(states, start), input_names, output_names)


def _read_symbol_table(cursor: _ByteCursor) -> SymbolNames:
    """Read the name of each label."""
    cursor.record("i")  # The magic number.
    cursor.string()  # The table's own name.
    _next_free_label, count = cursor.record("qq")
    names = {}
    for _ in range(count):
        name = cursor.string()
        (label,) = cursor.record("q")
        names[label] = name
    return names


def _read_const_states(
    cursor: _ByteCursor, weight_format: str, state_count: int, arc_count: int, is_aligned: bool
) -> list[_StoredState]:
    """Read an array of states, and then the array of arcs that they point into."""
    arc_format = f"ii{weight_format}i"
    if weight_format == _DOUBLE:
        arc_format += "xxxx"  # The C struct is padded to a multiple of its widest field.
    if is_aligned:
        cursor.align()
    heads = cursor.records(f"{weight_format}IIII", state_count)
    if is_aligned:
        cursor.align()
    arcs = cursor.records(arc_format, arc_count)
    return [
        _StoredState(final_weight, arcs[first : first + count])
        for final_weight, first, count, _, _ in heads
    ]


def _read_vector_states(
    cursor: _ByteCursor, weight_format: str, state_count: int
) -> list[_StoredState]:
    """Read states that are each followed by their arcs."""
    states: list[_StoredState] = []
    while len(states) != state_count:
        # A transducer that was written to a pipe has a negative count, and runs to the end.
        if state_count < 0 and cursor.is_at_end():
            break
        final_weight, arc_count = cursor.record(f"{weight_format}q")
        states.append(_StoredState(final_weight, cursor.records(f"ii{weight_format}i", arc_count)))
    return states


def _graph_of(states: list[_StoredState], start: int) -> NumericGraph:
    """Check the states and make a graph of them. Arcs of infinite weight are left out."""
    graph = NumericGraph()
    if start != _NO_START:
        graph.starts.append(start)
    targets = [target for state in states for _, _, _, target in state.arcs]
    if not all(0 <= target < len(states) for target in targets + graph.starts):
        raise ValueError("an arc leads to a state that it lacks")
    for stored in states:
        state = graph.add_state()
        graph.arcs[state] = [
            ((upper, lower), weight, target)
            for upper, lower, weight, target in stored.arcs
            if math.isfinite(weight)
        ]
        if math.isfinite(stored.final_weight):
            graph.finals[state] = stored.final_weight
    return graph
