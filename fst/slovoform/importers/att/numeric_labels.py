"""Turn OpenFst's numeric labels into text: names from a symbol table, bytes or code points."""

import contextlib
import re
import sys
import unicodedata
from collections.abc import Mapping

from slovoform.errors import InputError
from slovoform.importers.att import composition, text
from slovoform.importers.att.graph import Graph
from slovoform.importers.att.text import Machine, Pair

NumericGraph = Graph[tuple[int, int]]
SymbolNames = Mapping[int, str]

_NamedPair = tuple[str | int, str | int]
"""Two labels, each as its name if it has one, and else as its number."""
_Unfinished = tuple[bytes, bytes]
"""The first bytes of an unfinished character, on the input side and on the output side."""

_BYTE_NAME = re.compile(r"<0x[0-9a-f]+>", re.I)
"""pynini's symbol table has such names for bytes. They say no more than the label does."""
_NOT_LETTERS = ("Cs", "Co")
"""Surrogates, and the private use area, where pynini numbers its own symbols."""
_NON_ASCII_BYTES = range(0x80, 0x100)
_UTF8_LENGTHS = ((0xF0, 4), (0xE0, 3), (0xC0, 2))
"""The lowest first byte of a character of each length."""


def with_text(graph: NumericGraph, input_names: SymbolNames, output_names: SymbolNames) -> Machine:
    """Give each label its text.

    Labels with no name are read as bytes of UTF-8 if they all can be, and else as code points.

    Raises:
        InputError: A label has no name and is no character.
    """

    def named(pair: tuple[int, int]) -> _NamedPair:
        upper, lower = pair
        return _name_or_number(upper, input_names), _name_or_number(lower, output_names)

    mixed = graph.relabelled(named)
    numbers = [side for pair in mixed.labels() for side in pair if isinstance(side, int)]
    if max(numbers, default=0) in _NON_ASCII_BYTES:
        with contextlib.suppress(UnicodeDecodeError):
            return composition.composed(mixed.trimmed(), (b"", b""), _decode_pair, _decode_rest)
    return mixed.relabelled(_as_code_points)


def _name_or_number(label: int, names: SymbolNames) -> str | int:
    """The text of a label that is epsilon or has a name. Any other label stays a number."""
    if label == 0:
        return ""
    if label in names and not _BYTE_NAME.fullmatch(names[label]):
        return text.symbol(names[label])
    if not 0 <= label <= sys.maxunicode or unicodedata.category(chr(label)) in _NOT_LETTERS:
        raise InputError(f"the label {label} is no letter, and no symbol table names it")
    return label


def _as_code_points(pair: _NamedPair) -> Pair:
    """Read the numbers in a pair as code points."""
    upper, lower = (chr(side) if isinstance(side, int) else side for side in pair)
    return upper, lower


def _decode_pair(unfinished: _Unfinished, pair: _NamedPair) -> list[tuple[_Unfinished, Pair]]:
    """Decode UTF-8 on both sides of an arc."""
    upper_bytes, lower_bytes = unfinished
    upper, lower = pair
    upper_bytes, upper_text = _decode_label(upper_bytes, upper)
    lower_bytes, lower_text = _decode_label(lower_bytes, lower)
    return [((upper_bytes, lower_bytes), (upper_text, lower_text))]


def _decode_label(unfinished: bytes, label: str | int) -> tuple[bytes, str]:
    """Add a label to a character. Return the bytes that still wait, and any finished text."""
    if isinstance(label, str):
        return unfinished, label
    data = unfinished + bytes([label])
    if len(data) < _utf8_length(data[0]):
        return data, ""
    return b"", data.decode()


def _utf8_length(first_byte: int) -> int:
    """The number of bytes in a character that starts with this one."""
    for lowest, length in _UTF8_LENGTHS:
        if first_byte >= lowest:
            return length
    return 1


def _decode_rest(unfinished: _Unfinished) -> Pair:
    """End a path. This raises UnicodeDecodeError if it ends inside a character."""
    upper_bytes, lower_bytes = unfinished
    return upper_bytes.decode(), lower_bytes.decode()
