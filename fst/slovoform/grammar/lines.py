"""Cut a grammar file into logical lines: without their comments, and with continuations joined."""

import re
from pathlib import Path
from typing import NamedTuple

from slovoform.errors import Place
from slovoform.io import files

_STRING_OR_COMMENT = re.compile(r'"[^"]*"|(?P<comment>#.*)')
"""Strings are matched only to pass over them, since a `#` in quotes starts no comment."""
_CONTINUATION = "\\"


class SourceLine(NamedTuple):
    """A statement, or an indented line under one, that is not parsed yet."""

    place: Place
    """Where it starts."""
    text: str
    comment: str
    """The comment at its end, with the `#`."""

    @property
    def is_indented(self) -> bool:
        """Whether it belongs to the statement above it."""
        return self.text[0].isspace()


def read_logical_lines(path: Path) -> list[SourceLine]:
    """Read the lines that are not empty. One that ends in a backslash is joined to the next.

    Raises:
        InputError: The file cannot be read.
    """
    lines = []
    text = ""
    first_number = 0
    # The empty line at the end closes a last line that ends in a backslash.
    for number, written in enumerate([*files.read_lines(path), ""], 1):
        code, comment = _split_off_comment(written)
        if text:
            text = f"{text} {code.strip()}"
        else:
            text = code
            first_number = number
        if text.endswith(_CONTINUATION):
            text = text.removesuffix(_CONTINUATION)
        elif text:
            lines.append(SourceLine(Place(str(path), first_number), text, comment))
            text = ""
    return lines


def _split_off_comment(line: str) -> tuple[str, str]:
    """Split a line into its code and its comment, each without the spaces at its end."""
    for match in _STRING_OR_COMMENT.finditer(line):
        if match["comment"]:
            return line[: match.start()].rstrip(), match["comment"].rstrip()
    return line.rstrip(), ""
