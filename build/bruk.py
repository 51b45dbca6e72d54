"""Read the disambiguated part of BrUK, the Ukrainian Brown corpus, with its VESUM tags."""

import gzip
import itertools
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple


class TaggedWord(NamedTuple):
    """A word of the corpus. Its tags are VESUM's, such as `noun`, `inanim`, `f` and `v_naz`."""

    form: str
    lemma: str
    tags: list[str]

    @property
    def part_of_speech(self) -> str:
        """The first tag, which names the part of speech."""
        return self.tags[0]


def sentences(path: str | Path) -> Iterator[list[TaggedWord]]:
    """Read a gzipped file of a form, a lemma and tags a line. An empty line ends a sentence."""
    with gzip.open(path, "rt", encoding="utf-8") as lines:
        for is_sentence, group in itertools.groupby(lines, _holds_word):
            if is_sentence:
                yield [_word_in(line) for line in group]


def _holds_word(line: str) -> bool:
    """Tell whether a line has a cell for each field of a word."""
    return len(line.split("\t")) == len(TaggedWord._fields)


def _word_in(line: str) -> TaggedWord:
    """Read the word on a line. Its tags are separated by colons."""
    form, lemma, tags = line.rstrip("\n").split("\t")
    return TaggedWord(form, lemma, tags.split(":"))
