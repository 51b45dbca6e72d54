"""Read a pymorphy3 dictionary package: stems, and paradigms with OpenCorpora tags."""

import array
import binascii
import functools
import json
import struct
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import dawg

from slovoform.grammar import packages

WORDS_FILE = "words.dawg"
"""Each of its keys is a form, a separator, and a RECORD in base 64."""
RECORD = struct.Struct(">HH")
"""The number of a form's paradigm, and of its cell in that paradigm."""
HEADWORD_CELL = 0

_SEPARATOR = b"\1"
_END_OF_HEADWORD_RECORD = b"AAA=="
"""In base 64, a record whose cell is 0 ends so."""
_PROBABILITY_SCALE = 1e6
"""Probabilities are stored in millionths."""
_NUMBERS_PER_CELL = 3


class SourceCell(NamedTuple):
    """A cell of a paradigm: what goes before and after the stem, and the form's tags."""

    prefix: str
    ending: str
    tags: frozenset[str]

    def spell(self, stem: str) -> str:
        """Make this cell's form of a stem."""
        return self.prefix + stem + self.ending

    def stem_of(self, form: str) -> str:
        """Take the stem out of a form that is in this cell."""
        return form[len(self.prefix) : len(form) - len(self.ending)]


class SourceDictionary(NamedTuple):
    """All words of a package. `stems[i]` inflect by `paradigms[i]`, which starts with the lemma."""

    paradigms: list[tuple[SourceCell, ...]]
    stems: list[list[str]]

    def groups(self, tags: frozenset[str]) -> Iterator[tuple[tuple[SourceCell, ...], list[str]]]:
        """Give each paradigm whose headword has these tags, with its stems.

        A tag with a minus sign, such as `-Name`, is one that the headword must lack.
        """
        unwanted = {tag.removeprefix("-") for tag in tags if tag.startswith("-")}
        wanted = {tag for tag in tags if not tag.startswith("-")}
        for paradigm, stems in zip(self.paradigms, self.stems, strict=True):
            headword_tags = paradigm[HEADWORD_CELL].tags
            if wanted <= headword_tags and unwanted.isdisjoint(headword_tags):
                yield paradigm, stems

    def forms(self, tags: frozenset[str]) -> Iterator[str]:
        """Give every form that has all these tags."""
        for paradigm, stems in zip(self.paradigms, self.stems, strict=True):
            for cell in paradigm:
                if tags <= cell.tags:
                    yield from map(cell.spell, stems)


def split_tags(tag: str) -> frozenset[str]:
    """Split an OpenCorpora tag, such as `NOUN,anim,masc sing,nomn`, into its grammemes."""
    return frozenset(tag.replace(",", " ").split())


@functools.cache
def read(package: str) -> SourceDictionary:
    """Read a whole dictionary, which takes seconds. The stems are in their headwords' order."""
    folder = packages.dictionary_folder(package)
    paradigms = list(SourceParadigms(folder))
    stems: list[list[str]] = [[] for _ in paradigms]
    for headword, number in _headwords(folder / WORDS_FILE):
        stems[number].append(paradigms[number][HEADWORD_CELL].stem_of(headword))
    return SourceDictionary(paradigms, stems)


def _headwords(path: Path) -> Iterator[tuple[str, int]]:
    """Give each headword with the number of its paradigm, in the order of code points."""
    from slovoform.importers.pymorphy.dawg_search import keys_up_to  # It imports numpy.

    for key in sorted(keys_up_to(path, _END_OF_HEADWORD_RECORD)):
        word, _, start_of_record = key.partition(_SEPARATOR)
        record = binascii.a2b_base64(start_of_record + _END_OF_HEADWORD_RECORD)
        paradigm, cell = RECORD.unpack(record)
        # The searched letters leave the two highest bits of the cell open.
        if cell == HEADWORD_CELL:
            yield word.decode(), paradigm


def tag_probabilities(package: str) -> Iterator[tuple[str, str, float]]:
    """Give words, tags and P(tag | word) from the package's tagged corpus, if it has one."""
    path = packages.dictionary_folder(package) / "p_t_given_w.intdawg"
    if not path.exists():
        return
    for key, scaled in dawg.IntCompletionDAWG().load(str(path)).iteritems():
        word, _, tag = key.partition(":")
        yield word, tag, scaled / _PROBABILITY_SCALE


class SourceParadigms:
    """The paradigms of a package, each decoded when it is first asked for.

    They are stored as one array of 16-bit numbers. After their count, each paradigm has its
    length, and then the indices of all its endings, all its tags and all its prefixes.
    """

    def __init__(self, folder: Path) -> None:
        self._endings = _read_json(folder / "suffixes.json")
        tags = _read_json(folder / "gramtab-opencorpora-int.json")
        self._tags = [split_tags(tag) for tag in tags]
        options = dict(_read_json(folder / "meta.json"))["compile_options"]
        self._prefixes = options["paradigm_prefixes"]
        self._numbers = array.array("H", (folder / "paradigms.array").read_bytes())
        if sys.byteorder == "big":
            self._numbers.byteswap()
        self._spans = self._find_spans()
        self.get = functools.cache(self._decode)
        """Gives the cells of the paradigm with a number."""

    def __iter__(self) -> Iterator[tuple[SourceCell, ...]]:
        return map(self._decode, range(len(self._spans)))

    def _find_spans(self) -> list[slice]:
        """Find where each paradigm's indices lie in the array."""
        count = self._numbers[0]
        spans = []
        position = 1
        for _ in range(count):
            length = self._numbers[position]
            start = position + 1
            position = start + length
            spans.append(slice(start, position))
        return spans

    def _decode(self, number: int) -> tuple[SourceCell, ...]:
        """Decode the cells of one paradigm."""
        indices = self._numbers[self._spans[number]]
        size = len(indices) // _NUMBERS_PER_CELL
        endings = indices[:size]
        tags = indices[size : 2 * size]
        prefixes = indices[2 * size :]
        return tuple(
            SourceCell(self._prefixes[prefix], self._endings[ending], self._tags[tag])
            for ending, tag, prefix in zip(endings, tags, prefixes, strict=True)
        )


def _read_json(path: Path) -> Any:
    return json.loads(path.read_bytes())
