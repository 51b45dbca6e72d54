"""Look single words up in a pymorphy3 dictionary package, which takes seconds to read whole."""

import array
import functools
import json
import struct
import sys
from typing import Any

import dawg

from slovoform.grammar import packages
from slovoform.importers.pymorphy import Cell, SourceDictionary, split_tags

_RECORD = struct.Struct(">HH")
"""A word's paradigm, and its cell within that."""


def entries(package: str, headword: str) -> SourceDictionary:
    """The part of the dictionary that has this headword."""
    index = _index(package)
    paradigms = [index.paradigm(number) for number, cell in index.records(headword) if not cell]
    stems = [
        [headword[len(cells[0].prefix) : len(headword) - len(cells[0].ending)]]
        for cells in paradigms
    ]
    return SourceDictionary(paradigms, stems)


def has_form(package: str, form: str, tags: frozenset[str]) -> bool:
    index = _index(package)
    return any(tags <= index.paradigm(number)[cell].tags for number, cell in index.records(form))


class _Index:
    def __init__(self, package: str) -> None:
        folder = packages.dictionary_folder(package)

        def load(name: str) -> Any:
            return json.loads((folder / name).read_bytes())

        self._words = dawg.BytesDAWG().load(str(folder / "words.dawg"))
        self._endings = load("suffixes.json")
        self._tags = [split_tags(tag) for tag in load("gramtab-opencorpora-int.json")]
        self._prefixes = dict(load("meta.json"))["compile_options"]["paradigm_prefixes"]
        self._numbers = array.array("H", (folder / "paradigms.array").read_bytes())
        if sys.byteorder == "big":
            self._numbers.byteswap()
        # After the count, each paradigm is its length, then its endings, tags and prefixes.
        self._starts = [1]
        for _ in range(self._numbers[0]):
            self._starts.append(self._starts[-1] + 1 + self._numbers[self._starts[-1]])
        self.paradigm = functools.cache(self._read_paradigm)

    def records(self, word: str) -> list[tuple[int, int]]:
        return [_RECORD.unpack(record) for record in self._words.get(word) or ()]

    def _read_paradigm(self, number: int) -> tuple[Cell, ...]:
        row = self._numbers[self._starts[number] + 1 : self._starts[number + 1]]
        size = len(row) // 3
        return tuple(
            Cell(self._prefixes[prefix], self._endings[ending], self._tags[tag])
            for ending, tag, prefix in zip(row, row[size:], row[2 * size :], strict=False)
        )


_index = functools.cache(_Index)
