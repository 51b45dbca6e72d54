"""Read OpenFst's binary files and archives, and give their numeric labels their text."""

import math
import re
import struct
import sys
import unicodedata
from collections.abc import Mapping

from slovoform.errors import InputError, suggest
from slovoform.importers.att import text as att_text
from slovoform.importers.att.graph import Graph, unfolded
from slovoform.importers.att.text import Machine, Pair
from slovoform.io import far

FST_MAGIC, LIST_MAGIC = struct.pack("<i", 2125659606), struct.pack("<i", 5656924)
MAGICS = (FST_MAGIC, LIST_MAGIC, far.STTABLE_HEADER)
Numbered = Graph[tuple[int, int]]
Names = Mapping[int, str]
_ARCS = {"standard": "f", "log": "f", "log64": "d"}
_ALIGNED, _ALIGNMENT = 4, 16
_BYTE_NAME = re.compile(r"<0x[0-9a-f]+>", re.I)
_ANALYZER = "analyze"


class _Cursor:
    def __init__(self, data: bytes, position: int = 0) -> None:
        self.data, self.position = data, position

    def rows(self, layout: str, count: int) -> list[tuple[int, ...]]:
        end = self.position + count * struct.calcsize("<" + layout)
        if not self.position <= end <= len(self.data):
            raise ValueError("it ends too early")
        start, self.position = self.position, end
        return list(struct.iter_unpack("<" + layout, self.data[start:end]))

    def take(self, layout: str) -> tuple[int, ...]:
        return self.rows(layout, 1)[0]

    def string(self) -> str:
        return bytes(byte for (byte,) in self.rows("B", self.take("i")[0])).decode()

    def names(self) -> Names:
        _, _, (_, count) = self.take("i"), self.string(), self.take("qq")
        rows = [(self.string(), self.take("q")[0]) for _ in range(count)]
        return {label: name for name, label in rows}

    def transducer(self) -> tuple[Numbered, Names, Names]:
        _, layout, arc_type = self.take("i"), self.string(), self.string()
        if layout not in ("vector", "const") or arc_type not in _ARCS:
            raise ValueError(f"it is a {layout} transducer with {arc_type} arcs; use fstconvert")
        _, flags, _, start, state_count, arc_count = self.take("iiQqqq")
        inputs, outputs = (self.names() if flags & bit else {} for bit in (1, 2))
        weight, states = _ARCS[arc_type], []
        arc = f"ii{weight}i"
        if layout == "const":
            self.position += -self.position % _ALIGNMENT * bool(flags & _ALIGNED)
            heads = self.rows(weight + "IIII", state_count)
            self.position += -self.position % _ALIGNMENT * bool(flags & _ALIGNED)
            arcs = self.rows(arc + "xxxx" * (weight == "d"), arc_count)
            states = [(final, arcs[first : first + count]) for final, first, count, _, _ in heads]
        while len(states) != state_count and (state_count >= 0 or self.position < len(self.data)):
            final, count = self.take(weight + "q")
            states.append((final, self.rows(arc, count)))
        targets = [row[3] for _, rows in states for row in rows] + [start] * (start != -1)
        if not all(0 <= target < len(states) for target in targets):
            raise ValueError("an arc leads to a state that it lacks")
        graph = Numbered(
            [[((a, b), w, to) for a, b, w, to in rows if abs(w) < math.inf] for _, rows in states],
            {state: final for state, (final, _) in enumerate(states) if abs(final) < math.inf},
            [start] * (start != -1),
        )
        return graph, inputs, outputs


def read(data: bytes, name: str, member: str | None) -> Machine:
    try:
        if data.startswith(FST_MAGIC):
            if member:
                raise InputError(f"{name} is one transducer, and has no members")
            return with_text(*_Cursor(data).transducer())
        if data.startswith(LIST_MAGIC):
            cursor, listed = _Cursor(data, len(far.STTABLE_HEADER)), {}
            while key := cursor.string():
                listed[key] = cursor.transducer()
            return with_text(*listed[_chosen(list(listed), name, member)])
        members = far.read(memoryview(data))
        if {"labels", "metadata"} <= members.keys():
            raise InputError(f"{name} is a slovoform archive, and can be used as it is")
        chosen = members[_chosen(list(members), name, member)]
        return with_text(*_Cursor(bytes(chosen)).transducer())
    except InputError:
        raise
    except (ValueError, struct.error) as error:
        raise InputError(f"cannot read {name} as an OpenFst file: {error}") from None


def _chosen(keys: list[str], name: str, member: str | None) -> str:
    if member is None and (len(keys) == 1 or _ANALYZER in keys):
        return keys[0] if len(keys) == 1 else _ANALYZER
    if member is None:
        raise InputError(f"{name} has several members; give --member one of: {', '.join(keys)}")
    if member not in keys:
        raise InputError(f"{name} has no member {member!r}. {suggest(member, keys)}")
    return member


def with_text(graph: Numbered, inputs: Names, outputs: Names) -> Machine:
    """A label with no name is a byte of UTF-8, if all such labels can be, and else a code point."""

    def named(label: int, names: Names) -> str | int:
        if label and label in names and not _BYTE_NAME.fullmatch(names[label]):
            return att_text.symbol(names[label])
        if not 0 <= label <= sys.maxunicode or unicodedata.category(chr(label)) in ("Cs", "Co"):
            raise InputError(f"the label {label} is no letter, and no symbol table names it")
        return label or ""

    mixed = graph.relabelled(lambda pair: (named(pair[0], inputs), named(pair[1], outputs)))
    codes = [side for pair in mixed.labels() for side in pair if isinstance(side, int)]
    if 0x80 <= max(codes, default=0) <= 0xFF:
        try:
            return unfolded(mixed.trimmed(), (b"", b""), _decoded, _whole)
        except UnicodeDecodeError:
            pass
    return mixed.relabelled(lambda pair: (_as_text(pair[0]), _as_text(pair[1])))


def _as_text(label: str | int) -> str:
    return chr(label) if isinstance(label, int) else label


def _decoded(
    begun: tuple[bytes, bytes], pair: tuple[str | int, str | int]
) -> list[tuple[tuple[bytes, bytes], Pair]]:
    (rest, text), (other_rest, other_text) = map(_continued, begun, pair)
    return [((rest, other_rest), (text, other_text))]


def _continued(begun: bytes, label: str | int) -> tuple[bytes, str]:
    """The bytes of an unfinished character, and any finished one."""
    if isinstance(label, str):
        return begun, label
    data = begun + bytes([label])
    size = 1 + sum(data[0] >= lead for lead in (0xC0, 0xE0, 0xF0))
    return (data, "") if len(data) < size else (b"", data.decode())


def _whole(begun: tuple[bytes, bytes]) -> Pair:
    return begun[0].decode(), begun[1].decode()
