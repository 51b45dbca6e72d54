"""Give every command the shared options: -g, -o and --format, and files among its arguments.

A command declares one of these itself only where it means something special there. `added_to`
adds the others, and carries them out around the command's own function. `declarations` has the
ways in which a command or a parameter asks for special treatment.
"""

import contextlib
import copy
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import click

from slovoform.cli import file_arguments, options, output
from slovoform.cli.declarations import (
    FileReader,
    FileWriter,
    GrammarArgument,
    TextFilter,
    may_be_path,
)

# The names of the parameters that are added here.
_GRAMMAR_PARAMETER = "named_grammar"
_OUTPUT_PARAMETER = "printed"


def added_to(command: click.Command) -> click.Command:
    """Return a copy of a command, or of a group with all its commands, that has the options."""
    if not isinstance(command, click.Group):
        return _CommandWithSharedOptions(command)
    group = copy.copy(command)
    group.commands = {name: added_to(member) for name, member in command.commands.items()}
    return group


class _CommandWithSharedOptions(click.Command):
    """A copy of a command, with the shared options that it lacked."""

    def __init__(self, original: click.Command) -> None:
        super().__init__(
            original.name,
            context_settings=original.context_settings,
            callback=original.callback,
            params=[copy.copy(param) for param in original.params],
            help=original.help,
            epilog=original.epilog,
        )
        has_own_format = self._option("--format") is not None
        self._own_output = self._option("-o")
        self._writes_file = isinstance(original, FileWriter)
        self._prints_text = isinstance(original, TextFilter)
        self._prefers_files = isinstance(original, FileReader)
        if not self._option("-g"):
            self._add_grammar_option()
        if not self._own_output:
            self._add_output_option()
        if not has_own_format:
            self._add_format_option()

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        """Parse the command line. The value of an added -g becomes the first argument."""
        if any(param.name == _GRAMMAR_PARAMETER for param in self.params):
            values, _, _ = self.make_parser(ctx).parse_args(list(args))
            grammar = values.get(_GRAMMAR_PARAMETER)
            if isinstance(grammar, str):
                args = [grammar, *args]
        return super().parse_args(ctx, args)

    def invoke(self, ctx: click.Context) -> Any:
        """Carry out the added options, and call the command's function with its own."""
        values = ctx.params
        layout = values.pop(output.SHARED_LAYOUT, None)
        ctx.meta[output.SHARED_LAYOUT] = layout
        self._move_files_to_inputs(values)
        target = values[self._output_name]
        self._refuse_to_overwrite_inputs(values, target)
        with self._redirected(values, target, layout):
            result = super().invoke(ctx)
        if self._writes_file and layout:
            # A command that picks the file's name itself returns it.
            output.print_table(["written"], [[str(result or target or "")]], layout)
        return result

    @property
    def _output_name(self) -> str:
        """The name of the parameter that holds the value of -o."""
        return str(self._own_output.name) if self._own_output else _OUTPUT_PARAMETER

    def _option(self, flag: str) -> click.Parameter | None:
        return next((param for param in self.params if flag in param.opts), None)

    def _add_grammar_option(self) -> None:
        """Let -g stand for the grammar that the command reads, or else the one that it makes."""
        arguments = (param for param in self.params if isinstance(param, click.Argument))
        first_argument = next(arguments, None)
        if isinstance(first_argument, GrammarArgument):
            option = click.Option(
                ["-g", "--grammar", _GRAMMAR_PARAMETER],
                metavar="NAME|PATH",
                expose_value=False,
                shell_complete=options.complete_grammar,
                help=f"Another way to give {first_argument.name_in_help}.",
            )
            self.params.append(option)
        elif self._own_output:
            self._own_output.opts = [*self._own_output.opts, "-g", "--grammar"]

    def _add_output_option(self) -> None:
        flags = ["-o", "--output", _OUTPUT_PARAMETER]
        self.params.append(click.Option(flags, metavar="FILE", help="Write to this file."))

    def _add_format_option(self) -> None:
        choices = output.LAYOUTS
        description = "How to print the result."
        if self._writes_file:
            description = "Also print what was written, in this format."
        elif self._prints_text:
            choices = ["text", "json"]
            description = "JSON is one object for each line of the text."
        flags = ["--format", output.SHARED_LAYOUT]
        self.params.append(click.Option(flags, type=click.Choice(choices), help=description))

    def _move_files_to_inputs(self, values: dict[str, Any]) -> None:
        """If the command takes -i, treat the arguments that name files as if -i had named them."""
        name = next((param.name for param in self.params if param.nargs == -1), None)
        if "inputs" not in values or not name:
            return
        paths = file_arguments.paths_among(values[name], prefer_files=self._prefers_files)
        values["inputs"] = (*values["inputs"], *paths)
        values[name] = tuple(argument for argument in values[name] if argument not in paths)

    def _refuse_to_overwrite_inputs(self, values: dict[str, Any], target: str | None) -> None:
        """Raise an InputError if -o names a file that the command may read."""
        if not target or not Path(target).is_file():
            return
        sources = []
        for param in self.params:
            if param.name != self._output_name and may_be_path(param):
                value = values.get(str(param.name))
                items = value if isinstance(value, tuple) else [value]
                sources += [item for item in items if isinstance(item, str)]
        file_arguments.refuse_to_replace_any(sources, target)

    @contextlib.contextmanager
    def _redirected(
        self, values: dict[str, Any], target: str | None, layout: str | None
    ) -> Iterator[None]:
        """Send what the command prints to the file of -o, unless it writes that file itself."""
        if not self._own_output:
            del values[_OUTPUT_PARAMETER]
        if self._prints_text and layout == "json":
            if self._own_output:
                values[self._output_name] = None  # It must print, for its lines to become JSON.
            with output.printing_to(target), output.lines_as_json():
                yield
        elif self._own_output:
            yield
        else:
            with output.printing_to(target):
                yield
