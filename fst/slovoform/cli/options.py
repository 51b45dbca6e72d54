"""Declare the options that several commands take. Each name here decorates a command."""

import functools
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, TypeVar

import click

from slovoform.cli import output
from slovoform.cli.declarations import (
    NOT_A_PATH,
    GrammarArgument,
)
from slovoform.grammar import locate
from slovoform.io import decoding
from slovoform.loading import DEFAULT_GRAMMAR, load

if TYPE_CHECKING:
    from click.shell_completion import CompletionItem

Command = TypeVar("Command", bound=Callable[..., Any])

_MOST_JOBS = 256
"""More processes than this are surely a typing mistake."""


def together(*options: Callable[[Any], Any]) -> Callable[[Command], Command]:
    """Combine options into one decorator. The help lists them in this order."""

    def decorate(command: Command) -> Command:
        for option in reversed(options):
            command = option(command)
        return command

    return decorate


def noted(flag: str, name: str, **settings: Any) -> Callable[[Any], Any]:
    """Declare an option whose value goes to the `meta` of click's context, and not to the command.

    The code that reads the input finds it there under `name`.
    """

    def note(context: click.Context, _: object, value: object) -> None:
        context.meta[name] = value

    return click.option(flag, name, callback=note, expose_value=False, **settings)


# The grammar


def complete_grammar(context: click.Context, _: object, start: str) -> "list[CompletionItem]":
    """Complete the name of a bundled grammar, or else let the shell complete a path."""
    from click.shell_completion import CompletionItem

    names = [CompletionItem(name) for name in locate.bundled_names() if name.startswith(start)]
    return names or [CompletionItem(start, type="file")]


grammar_argument = functools.partial(
    click.argument, "grammar", cls=GrammarArgument, shell_complete=complete_grammar
)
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
    def load_and_run(
        grammar: str, lexicon: Sequence[str], stems: Sequence[str], model: str | None, **others: Any
    ) -> None:
        morphology = load(grammar, lexicon=lexicon, stems=stems, context=model)
        command(morphology, **others)

    return load_and_run


# The input


def _assume_encoding(context: click.Context, _: object, name: str | None) -> str | None:
    """Let --encoding serve for every table and grammar file that the command reads."""
    if name:
        token = decoding.assumed_encoding.set(name)
        context.call_on_close(lambda: decoding.assumed_encoding.reset(token))
    return name


_encoding_option = functools.partial(
    click.option,
    "--encoding",
    type=NOT_A_PATH,
    callback=_assume_encoding,
    help="Such as koi8-u, where it cannot be told.",
)
encoding = _encoding_option()
table_encoding = _encoding_option(expose_value=False)
"""--encoding for a command that opens no file itself, and so does not take the value."""
input_files = together(
    click.option("-i", "--input", "inputs", multiple=True, metavar="FILE", help="Read this file."),
    encoding,
)

# The work and its results

jobs = click.option(
    "-j", "--jobs", type=click.IntRange(1, _MOST_JOBS), default=1, help="Processes to use (1)."
)
pos = click.option("--pos", type=NOT_A_PATH, help="Keep this part of speech only.")
limit = click.option("-n", "--limit", type=click.IntRange(1), help="Keep the best N results.")
lookup_hints = together(
    pos,
    click.option("--guess/--no-guess", default=True, help="Guess at unknown words (the default)."),
    limit,
)
output_format = click.option(
    "--format",
    "layout",
    type=click.Choice(output.LAYOUTS),
    help="By default a table on a terminal, and TSV in a pipe. JSON is one object a line.",
)
output_file = click.option("-o", "--output", "target", metavar="FILE", help="Write to this file.")
new_grammar_folder = click.option(
    "-o", "--output", "folder", required=True, metavar="FOLDER", help="The new grammar."
)
