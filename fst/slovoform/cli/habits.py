"""What every command has in common: -g, -o, --format, and files among its arguments.

A command declares the options that mean something of its own. `adopt` gives it the rest.
"""

import contextlib
import copy
import os
import re
from pathlib import Path
from typing import Any

import click

from slovoform.cli import options, output

_NAMED_GRAMMAR = "named_grammar"
_GRAMMAR_ARGUMENTS = {"grammar": "GRAMMAR", "source": "GRAMMAR", "path": "STORE"}
_FILE_NAME = re.compile(r"\S*\w\.(?:txt|md|html?|[ct]sv|xlsx|conllu)", re.IGNORECASE)
_NO_FILES = ("layout", "encoding", "features", "pos", "rule", "word")
"""Parameters whose values are never paths."""
MAKERS = {"compile", "wheel", "export", "train", "create", "import"}
"""Commands and groups whose result is the file or folder that -o names."""
TEXT_FILTERS = {"stress", "verbalize"}
"""Commands whose result is running text."""


def adopt(command: click.Command, in_maker: bool = False) -> click.Command:
    """The command, or all the commands of a group, with the common options."""
    makes = in_maker or command.name in MAKERS
    if isinstance(command, click.Group):
        group = copy.copy(command)
        group.commands = {name: adopt(each, makes) for name, each in command.commands.items()}
        return group
    return _Habitual(command, makes)


class _Habitual(click.Command):
    def __init__(self, own: click.Command, makes: bool) -> None:
        params = [copy.copy(param) for param in own.params]
        super().__init__(own.name, own.context_settings, own.callback, params, own.help, own.epilog)
        self._makes = makes
        self._prints_text = not makes and own.name in TEXT_FILTERS and not self._option("--format")
        self._has_own_output = bool(self._option("-o"))
        if not self._option("-g"):
            self._add_grammar()
        if not self._has_own_output:
            self.params.append(
                click.Option(
                    ["-o", "--output", "printed"], metavar="FILE", help="Write to this file."
                )
            )
        if not self._option("--format"):
            self._add_format()

    def _option(self, flag: str) -> click.Parameter | None:
        return next((param for param in self.params if flag in param.opts), None)

    def _add_grammar(self) -> None:
        first = next((p.name for p in self.params if isinstance(p, click.Argument)), None)
        if first in _GRAMMAR_ARGUMENTS:
            self.params.append(
                click.Option(
                    ["-g", "--grammar", _NAMED_GRAMMAR],
                    metavar="NAME|PATH",
                    expose_value=False,
                    shell_complete=options.complete_grammar,
                    help=f"Another way to give {_GRAMMAR_ARGUMENTS[first]}.",
                )
            )
        elif made := self._option("-o"):  # The only grammar is the one that it makes.
            made.opts = [*made.opts, "-g", "--grammar"]

    def _add_format(self) -> None:
        choices, text = ["table", "tsv", "json"], "How to print the result."
        if self._makes:
            text = "Also print what was written, in this format."
        elif self._prints_text:
            choices, text = ["text", "json"], "JSON is one object for each line of the text."
        self.params.append(
            click.Option(["--format", output.ASKED], type=click.Choice(choices), help=text)
        )

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        if any(param.name == _NAMED_GRAMMAR for param in self.params):
            given = self.make_parser(ctx).parse_args(list(args))[0]
            if isinstance(grammar := given.get(_NAMED_GRAMMAR), str):
                args = [grammar, *args]
        return super().parse_args(ctx, args)

    def invoke(self, ctx: click.Context) -> Any:
        given = ctx.params
        layout = ctx.meta[output.ASKED] = given.pop(output.ASKED, None)
        self._take_files(given)
        name = str(getattr(self._option("-o"), "name", None))
        target = given[name] if self._has_own_output else given.pop(name)
        self._protect(given, name, target)
        with contextlib.ExitStack() as stack:
            as_json_lines = self._prints_text and layout == "json"
            if as_json_lines and self._has_own_output:
                given[name] = None
            if as_json_lines or not self._has_own_output:
                stack.enter_context(output.printing_to(target))
            if as_json_lines:
                stack.enter_context(output.lines_as_json())
            result = super().invoke(ctx)
        if self._makes and layout:
            # A command that picks the name itself returns it.
            output.print_table(["written"], [[str(result or target or "")]], layout)
        return result

    def _take_files(self, given: dict[str, Any]) -> None:
        """An argument with a suffix or a slash names a file, if there is one. Others are words."""
        name = next((param.name for param in self.params if param.nargs == -1), None)
        if "inputs" not in given or not name:
            return
        paths = []
        for argument in given[name]:
            exists = os.path.exists(argument) and not os.path.isdir(argument)  # noqa: PTH110, PTH112
            if exists and (Path(argument).suffix or "/" in argument or os.sep in argument):
                paths.append(argument)
            elif exists and self.name != "annotate":
                click.echo(
                    f"{argument} is taken as a word. For the file, write ./{argument}", err=True
                )
            elif exists or (_FILE_NAME.fullmatch(argument) and self.name == "annotate"):
                paths.append(argument)
            elif _FILE_NAME.fullmatch(argument) and "://" not in argument:
                click.echo(f"There is no file {argument}.", err=True)
        given["inputs"] = (*given["inputs"], *paths)
        given[name] = tuple(argument for argument in given[name] if argument not in paths)

    def _protect(self, given: dict[str, Any], name: str, target: str | None) -> None:
        """No command writes over a file that it reads."""
        if not target or not Path(target).is_file():
            return
        values = [value for key, value in given.items() if key not in (name, *_NO_FILES)]
        named = [item for v in values for item in (v if isinstance(v, tuple) else [v])]
        options.protect([*(item for item in named if isinstance(item, str)), "-"], target)
