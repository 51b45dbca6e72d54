"""Read a command's text from its arguments, from files or from standard input."""

import io
import itertools
import re
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import cast

import click

from slovoform.io import decoding, files

STANDARD_INPUT = "-"
"""The path that stands for standard input."""
SOURCE = "source"
"""The key under which click's context keeps the kind of text that --from names."""

_MARKUP_BY_SUFFIX = {
    ".md": "markdown",
    ".markdown": "markdown",
    ".html": "html",
    ".htm": "html",
    ".xhtml": "html",
}
_HTML_START = re.compile(r"\s*+(?:<\?xml[^>]*+>\s*+)?<(?:!doctype html|html[\s>])", re.IGNORECASE)


def paths_to_read(arguments: Sequence[str], inputs: Sequence[str]) -> Sequence[str]:
    """Return the input files. A command with neither files nor arguments reads standard input."""
    if inputs or arguments:
        return inputs
    return [STANDARD_INPUT]


def name_of(path: str) -> str:
    """Return what a message calls an input."""
    return "standard input" if path == STANDARD_INPUT else path


def typed_line(arguments: Sequence[str]) -> str:
    """Join arguments that are running text into one line. No arguments give no line."""
    return " ".join(arguments) + "\n" if arguments else ""


def text_blocks(
    arguments: Sequence[str], inputs: Sequence[str], encoding: str | None
) -> Iterator[str]:
    """Yield blocks of whole lines: one with a line for each argument, then those of the inputs.

    HTML and Markdown give their text.
    """
    if arguments:
        yield "".join(f"{argument}\n" for argument in arguments)
    for path in paths_to_read(arguments, inputs):
        blocks = blocks_of(path, encoding)
        first_block = next(blocks, "")
        named_kind = click.get_current_context().meta.get(SOURCE)
        if kind := markup_of(path, first_block, named_kind):
            from slovoform.io import markup

            yield markup.read("".join([first_block, *blocks]), kind).text
        else:
            yield from itertools.chain([first_block], blocks)


def verbatim_blocks(
    arguments: Sequence[str], inputs: Sequence[str], encoding: str | None
) -> Iterator[str]:
    """Yield the blocks of the inputs, with their markup and line ends as they are.

    The arguments only decide whether standard input is read.
    """
    for path in paths_to_read(arguments, inputs):
        yield from blocks_of(path, encoding, verbatim=True)


def blocks_of(path: str, encoding: str | None, verbatim: bool = False) -> Iterator[str]:
    """Read a file or standard input in blocks of whole lines, as `decoding.read_blocks` does."""
    if path != STANDARD_INPUT:
        return files.read_file_blocks(path, encoding, verbatim)
    if not is_piped():
        raise click.UsageError("give words as arguments, name a file, or pipe them in")
    stream = cast(io.BufferedIOBase, sys.stdin.buffer)
    return decoding.read_blocks(stream, name_of(path), encoding, verbatim)


def is_piped() -> bool:
    """Tell whether standard input is a pipe or a file, and not a terminal that would wait."""
    return sys.stdin is not None and not sys.stdin.isatty()


def markup_of(path: str, first_block: str, named_kind: str | None) -> str | None:
    """Return "html" or "markdown" if --from, the file's name or its start says so, or else None."""
    if named_kind:
        return named_kind if named_kind in _MARKUP_BY_SUFFIX.values() else None
    if kind := _MARKUP_BY_SUFFIX.get(Path(path).suffix.lower()):
        return kind
    return "html" if _HTML_START.match(first_block) else None


def lines_of(block: str) -> list[str]:
    """Return the lines that hold anything, each with single spaces between its words."""
    return [" ".join(words) for line in block.split("\n") if (words := line.split())]
