"""The kinds of command and parameter that `shared_options` treats specially.

A command declares its kind where it is defined, as in `@click.command(cls=FileWriter)`.
"""

import click


class FileWriter(click.Command):
    """A command whose result is a file or a folder. Given --format, it prints what it wrote."""


class TextFilter(click.Command):
    """A command whose result is running text, so that --format offers only text and JSON."""


class FileReader(click.Command):
    """A command whose arguments are more often files than words. A doubtful one is a file."""


class GrammarArgument(click.Argument):
    """A first argument that -g may stand for."""

    name_in_help = "GRAMMAR"


class StoreArgument(GrammarArgument):
    """The same, where the grammar must be a store."""

    name_in_help = "STORE"


class _NotAPath(click.types.StringParamType):
    """A string that names no file, even if there is a file of that name."""


NOT_A_PATH = _NotAPath()
"""The type of a parameter whose value may equal that of -o, since the command does not read it."""


def may_be_path(param: click.Parameter) -> bool:
    """Tell whether a parameter's value may name a file."""
    return not isinstance(param.type, _NotAPath | click.Choice)
