"""Look single words up in a pymorphy3 dictionary package, which takes seconds to read whole."""

import functools
import struct

import dawg

from slovoform.grammar import packages
from slovoform.importers.pymorphy.dictionary import Paradigms, SourceDictionary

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
        self._words = dawg.BytesDAWG().load(str(folder / "words.dawg"))
        self.paradigm = Paradigms(folder).get

    def records(self, word: str) -> list[tuple[int, int]]:
        return [_RECORD.unpack(record) for record in self._words.get(word) or ()]


_index = functools.cache(_Index)
