"""Read CoNLL-U files, a sentence at a time."""

import itertools
import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from slovoform.errors import InputError
from slovoform.features import Features
from slovoform.io import files

_LINE = re.compile(r"(?!\Z)([^\r\n]*)(?:\r\n?|\n|\Z)")
"""A line without its end. `str.splitlines` would also split at characters that a form may hold."""


class Token(NamedTuple):
    """The ten columns of a line of CoNLL-U."""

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
        """Whether it is a word, and not the range of a multiword token or an empty node."""
        return self.id.isdecimal()

    @property
    def features(self) -> Features:
        """The FEATS column, parsed."""
        return _parse_pairs(self.feats)

    @property
    def notes(self) -> Features:
        """The MISC column, parsed."""
        return _parse_pairs(self.misc)


class Sentence(NamedTuple):
    """A sentence of CoNLL-U. `str` writes it back, with the empty line that ends it."""

    comments: list[str]
    tokens: list[Token]

    def __str__(self) -> str:
        lines = [*self.comments, *map("\t".join, self.tokens), ""]
        return "\n".join(lines) + "\n"


def sentences(blocks: Iterable[str], name: str) -> Iterator[Sentence]:
    """Parse blocks of whole lines into sentences.

    Raises:
        InputError: A line does not have ten columns. The message calls the file `name`.
    """
    sentence = Sentence([], [])
    lines = itertools.chain.from_iterable(map(_LINE.findall, blocks))
    for number, line in enumerate(lines, 1):
        if line.startswith("#"):
            sentence.comments.append(line)
        elif line.strip():
            columns = line.rstrip("\t ").split("\t")
            if len(columns) != len(Token._fields):
                raise InputError(
                    f"{name}:{number}: CoNLL-U has {len(Token._fields)} columns separated by tabs, "
                    f"and this line has {len(columns)}"
                )
            sentence.tokens.append(Token(*columns))
        elif sentence.tokens:
            yield sentence
            sentence = Sentence([], [])
    if sentence.comments or sentence.tokens:
        yield sentence


def words(path: files.StrPath, encoding: str | None = None) -> Iterator[Token]:
    """Read all the words of a file, with no regard to its sentences."""
    return itertools.chain.from_iterable(word_rows(path, encoding))


def word_rows(path: files.StrPath, encoding: str | None = None) -> Iterator[list[Token]]:
    """Read a file, and yield the words of each sentence that has any."""
    for sentence in sentences(files.read_file_blocks(path, encoding), str(path)):
        sentence_words = [token for token in sentence.tokens if token.is_word]
        if sentence_words:
            yield sentence_words


def _parse_pairs(column: str) -> Features:
    """Parse `Name=Value|Name=Value`. An item with no value, such as `_`, is skipped."""
    pairs = {}
    for item in column.split("|"):
        name, _, value = item.partition("=")
        if value:
            pairs[name] = value
    return Features(pairs)
