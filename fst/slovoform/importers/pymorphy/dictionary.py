"""Read a pymorphy3 dictionary package: stems, and paradigms with OpenCorpora tags."""

import array
import binascii
import functools
import json
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import dawg

from slovoform.grammar import packages


class Cell(NamedTuple):
    prefix: str
    ending: str
    tags: frozenset[str]

    def spell(self, stem: str) -> str:
        return self.prefix + stem + self.ending


class SourceDictionary(NamedTuple):
    """`stems[i]` inflect by `paradigms[i]`, whose first cell is the headword."""

    paradigms: list[tuple[Cell, ...]]
    stems: list[list[str]]

    def groups(self, tags: frozenset[str]) -> Iterator[tuple[tuple[Cell, ...], list[str]]]:
        """Each paradigm whose headword has these tags and none written -tag, with its stems."""
        for paradigm, stems in zip(self.paradigms, self.stems, strict=True):
            if all((tag.removeprefix("-") in paradigm[0].tags) != (tag[0] == "-") for tag in tags):
                yield paradigm, stems

    def forms(self, tags: frozenset[str]) -> Iterator[str]:
        for paradigm, stems in zip(self.paradigms, self.stems, strict=True):
            for cell in paradigm:
                if tags <= cell.tags:
                    yield from map(cell.spell, stems)


def split_tags(tag: str) -> frozenset[str]:
    return frozenset(tag.replace(",", " ").split())


@functools.cache
def read(package: str) -> SourceDictionary:
    folder = packages.dictionary_folder(package)
    paradigms = list(Paradigms(folder))
    stems: list[list[str]] = [[] for _ in paradigms]
    for word, number in _headwords(folder / "words.dawg"):
        headword = paradigms[number][0]
        stems[number].append(word[len(headword.prefix) : len(word) - len(headword.ending)])
    return SourceDictionary(paradigms, stems)


def _headwords(path: Path) -> Iterator[tuple[str, int]]:
    """Each with the number of its paradigm, in the order of the alphabet.

    A key is a word, the byte 1, and two big-endian shorts in base 64: the paradigm and its cell.
    """
    from slovoform.importers.pymorphy.dawg_search import keys_up_to

    first_cell = b"AAA=="
    for key in sorted(keys_up_to(path, first_cell)):
        word, _, start = key.partition(b"\1")
        record = binascii.a2b_base64(start + first_cell)
        if record[2:] == b"\0\0":
            yield word.decode(), int.from_bytes(record[:2], "big")


def tag_probabilities(package: str) -> Iterator[tuple[str, str, float]]:
    """P(tag | word) from the tagged corpus behind the package, if it has one."""
    path = packages.dictionary_folder(package) / "p_t_given_w.intdawg"
    if path.exists():
        for key, millionths in dawg.IntCompletionDAWG().load(str(path)).iteritems():
            word, _, tag = key.partition(":")
            yield word, tag, millionths / 1e6


class Paradigms:
    """A package's paradigms, each read when it is first asked for."""

    def __init__(self, folder: Path) -> None:
        def load(name: str) -> Any:
            return json.loads((folder / name).read_bytes())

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
        self.get = functools.cache(self._read)

    def __iter__(self) -> Iterator[tuple[Cell, ...]]:
        return map(self._read, range(len(self._starts) - 1))

    def _read(self, number: int) -> tuple[Cell, ...]:
        row = self._numbers[self._starts[number] + 1 : self._starts[number + 1]]
        size = len(row) // 3
        return tuple(
            Cell(self._prefixes[prefix], self._endings[ending], self._tags[tag])
            for ending, tag, prefix in zip(row, row[size:], row[2 * size :], strict=False)
        )
