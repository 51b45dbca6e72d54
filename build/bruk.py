"""Read the disambiguated part of BrUK, the Ukrainian Brown corpus, with its VESUM tags."""

import gzip
import itertools
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple


class TaggedWord(NamedTuple):
    form: str
    lemma: str
    tags: list[str]

    @property
    def part_of_speech(self) -> str:
        return self.tags[0]


def sentences(path: str | Path) -> Iterator[list[TaggedWord]]:
    """Read a gzipped file of a form, a lemma and tags a line. An empty line ends a sentence."""
    with gzip.open(path, "rt", encoding="utf-8") as lines:
        for is_sentence, group in itertools.groupby(lines, lambda line: line.count("\t") == 2):
            if is_sentence:
                yield list(map(_word_in, group))


def _word_in(line: str) -> TaggedWord:
    form, lemma, tags = line.rstrip("\n").split("\t")
    return TaggedWord(form, lemma, tags.split(":"))
