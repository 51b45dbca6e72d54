"""Options that several commands share, and the reading of their input."""

import contextlib
import functools
import io
import itertools
import os
import re
import sys
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar, cast

import click

from slovoform.errors import InputError
from slovoform.grammar import locate
from slovoform.io import decoding, files
from slovoform.loading import DEFAULT_GRAMMAR, load

if TYPE_CHECKING:
    from click.shell_completion import CompletionItem

Command = TypeVar("Command", bound=Callable[..., Any])

SOURCE = "source"
"""Where the context notes the kind of text that --from names."""
_MARKUP = {
    ".md": "markdown",
    ".markdown": "markdown",
    ".html": "html",
    ".htm": "html",
    ".xhtml": "html",
}
_HTML = re.compile(r"\s*+(?:<\?xml[^>]*+>\s*+)?<(?:!doctype html|html[\s>])", re.IGNORECASE)


def together(*options: Callable[[Any], Any]) -> Callable[[Command], Command]:
    def decorate(command: Command) -> Command:
        for option in reversed(options):
            command = option(command)
        return command

    return decorate


def noted(flag: str, name: str, **settings: Any) -> Callable[[Any], Any]:
    """An option that goes to the context's `meta`, for the code that reads the input."""

    def note(context: click.Context, _: object, value: object) -> None:
        context.meta[name] = value

    return click.option(flag, name, callback=note, expose_value=False, **settings)


def complete_grammar(context: click.Context, _: object, start: str) -> "list[CompletionItem]":
    """Completes a bundled name, or else leaves paths to the shell."""
    from click.shell_completion import CompletionItem

    names = [CompletionItem(name) for name in locate.bundled_names() if name.startswith(start)]
    return names or [CompletionItem(start, type="file")]


grammar_argument = functools.partial(click.argument, "grammar", shell_complete=complete_grammar)
lexicon = click.option(
    "--lexicon", multiple=True, metavar="TSV", help="Add your own words, with no compiling."
)
stems = click.option(
    "--stems", multiple=True, metavar="TSV", help="Add the stems in this table to a rule grammar."
)
grammar_source = together(
    click.option(
        "-g",
        "--grammar",
        default=DEFAULT_GRAMMAR,
        show_default=True,
        metavar="NAME|PATH",
        shell_complete=complete_grammar,
        help="A bundled grammar, a grammar's folder, a store or a .far archive.",
    ),
    lexicon,
    stems,
)


def grammar(command: Callable[..., None]) -> Callable[..., None]:
    """Add the options that pick a grammar, and pass the command the loaded `morphology`."""

    @grammar_source
    @click.option("--model", metavar="FILE", help="A context model, in place of the grammar's.")
    @functools.wraps(command)
    def loading(
        grammar: str, lexicon: Sequence[str], stems: Sequence[str], model: str | None, **others: Any
    ) -> None:
        command(load(grammar, lexicon=lexicon, stems=stems, context=model), **others)

    return loading


output_format = click.option(
    "--format",
    "layout",
    type=click.Choice(["table", "tsv", "json"]),
    help="By default a table on a terminal, and TSV in a pipe. JSON is one object a line.",
)


def _assume(context: click.Context, _: object, name: str | None) -> str | None:
    """It also serves for the tables and grammar files that the command reads."""
    if name:
        token = decoding.assumed_encoding.set(name)
        context.call_on_close(lambda: decoding.assumed_encoding.reset(token))
    return name


_encoding = functools.partial(
    click.option, "--encoding", callback=_assume, help="Such as koi8-u, where it cannot be told."
)
encoding, table_encoding = _encoding(), _encoding(expose_value=False)
input_files = together(
    click.option("-i", "--input", "inputs", multiple=True, metavar="FILE", help="Read this file."),
    encoding,
)
jobs = click.option(
    "-j", "--jobs", type=click.IntRange(1, 256), default=1, help="Processes to use (1)."
)
narrowing = together(
    click.option("--pos", help="Keep this part of speech only."),
    click.option("--guess/--no-guess", default=True, help="Guess at unknown words (the default)."),
    click.option("-n", "--limit", type=click.IntRange(1), help="Keep the best N results."),
)


def text_blocks(
    arguments: Sequence[str], inputs: Sequence[str], encoding: str | None
) -> Iterator[str]:
    """Pieces of whole lines: the arguments and files, or standard input if there are none."""
    if arguments:
        yield "".join(f"{argument}\n" for argument in arguments)
    for path in inputs or ([] if arguments else ["-"]):
        blocks = blocks_of(path, encoding)
        head = next(blocks, "")
        if kind := markup_of(path, head, click.get_current_context().meta.get(SOURCE)):
            from slovoform.io import markup

            yield markup.read("".join([head, *blocks]), kind).text
        else:
            yield from itertools.chain([head], blocks)


def markup_of(path: str, head: str, named: str | None) -> str | None:
    """The kind of markup, if the user, the file's name or its first lines say so."""
    if named:
        return named if named in _MARKUP.values() else None
    return _MARKUP.get(Path(path).suffix.lower()) or ("html" if _HTML.match(head) else None)


def blocks_of(path: str, encoding: str | None, verbatim: bool = False) -> Iterator[str]:
    if path != "-":
        return files.read_file_blocks(path, encoding, verbatim)
    if sys.stdin is None or sys.stdin.isatty():
        raise click.UsageError("give words as arguments, name a file, or pipe them in")
    stream = cast(io.BufferedIOBase, sys.stdin.buffer)
    return decoding.read_blocks(stream, "standard input", encoding, verbatim)


def lines_of(block: str) -> list[str]:
    """The lines that hold anything, each with single spaces between its words."""
    return [" ".join(words) for line in block.split("\n") if (words := line.split())]


def refuse_to_replace(source: files.StrPath, target: str | None) -> None:
    if target and Path(target).exists() and Path(target).samefile(source):
        raise InputError(f"{target} is the input itself; write to another file")


def protect(sources: Sequence[str], target: str | None) -> None:
    """Refuse to write over an input, which may be the file that standard input is read from."""
    for source in sources:
        with contextlib.suppress(OSError):  # A missing input is reported when it is read.
            if source != "-":
                refuse_to_replace(source, target)
            elif target and sys.stdin:
                if os.path.samestat(os.fstat(sys.stdin.fileno()), os.stat(target)):  # noqa: PTH116
                    raise InputError(f"{target} is the input itself; write to another file")
