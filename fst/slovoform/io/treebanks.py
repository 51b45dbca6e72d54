"""Read CoNLL-U files, a sentence at a time."""

import itertools
import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from slovoform.errors import InputError
from slovoform.features import Features
from slovoform.io import files

_LINE = re.compile(r"(?!\Z)([^\r\n]*)(?:\r\n?|\n|\Z)")


class Token(NamedTuple):
    """The ten columns of a line."""

    id: str
    form: str
    lemma: str = "_"
    upos: str = "_"
    xpos: str = "_"
    feats: str = "_"
    head: str = "_"
    deprel: str = "_"
    deps: str = "_"
    misc: str = "_"

    @property
    def is_word(self) -> bool:
        """False for the range of a multiword token, and for an empty node."""
        return self.id.isdecimal()

    @property
    def features(self) -> Features:
        return _pairs(self.feats)

    @property
    def notes(self) -> Features:
        return _pairs(self.misc)


def _pairs(column: str) -> Features:
    pairs = (item.partition("=") for item in column.split("|"))
    return Features({name: value for name, _, value in pairs if value})


class Sentence(NamedTuple):
    comments: list[str]
    tokens: list[Token]

    def __str__(self) -> str:
        return "".join(f"{line}\n" for line in [*self.comments, *map("\t".join, self.tokens), ""])


def sentences(blocks: Iterable[str], name: str) -> Iterator[Sentence]:
    sentence = Sentence([], [])
    lines = (line for block in blocks for line in _LINE.findall(block))
    for number, line in enumerate(lines, 1):
        if line.startswith("#"):
            sentence.comments.append(line)
        elif line.strip():
            columns = line.rstrip("\t ").split("\t")
            if len(columns) != len(Token._fields):
                raise InputError(
                    f"{name}:{number}: CoNLL-U has {len(Token._fields)} columns parted by tabs, "
                    f"and this line has {len(columns)}"
                )
            sentence.tokens.append(Token(*columns))
        elif sentence.tokens:
            yield sentence
            sentence = Sentence([], [])
    if any(sentence):
        yield sentence


def words(path: files.StrPath, encoding: str | None = None) -> Iterator[Token]:
    return itertools.chain.from_iterable(word_rows(path, encoding))


def word_rows(path: files.StrPath, encoding: str | None = None) -> Iterator[list[Token]]:
    """The words of each sentence."""
    for sentence in sentences(files.read_file_blocks(path, encoding), str(path)):
        if row := [token for token in sentence.tokens if token.is_word]:
            yield row
