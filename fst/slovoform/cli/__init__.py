"""The `slovoform` command."""

import io
import os
import sys
import warnings
from typing import Any

import click

import slovoform
from slovoform.cli import (
    catalogue,
    context,
    exports,
    formation,
    grammars,
    habits,
    importing,
    phrases,
    serve,
    store,
    text,
    verbalize,
    words,
)


class _Commands(click.Group):
    def invoke(self, ctx: click.Context) -> Any:
        """Show our errors as plain messages, with exit status 1."""
        try:
            with warnings.catch_warnings():
                warnings.showwarning = lambda text, *_, **__: click.echo(text, err=True)
                result = super().invoke(ctx)
            sys.stdout.flush()
        except slovoform.GrammarError as error:
            count = len(error.problems)
            click.echo(error, err=True)
            raise click.ClickException(f"{count} mistake{'s' * (count != 1)} found") from None
        except slovoform.Error as error:
            raise click.ClickException(str(error)) from None
        except MemoryError:
            raise click.ClickException("out of memory") from None
        except OSError as error:
            # What is still buffered must not be tried again at exit.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            if isinstance(error, BrokenPipeError):
                ctx.exit(0)
            raise click.ClickException(f"{error.filename or 'output'}: {error.strerror}") from None
        return result


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(slovoform.__version__, prog_name="slovoform")
def commands() -> None:
    """Analyse and generate words with weighted finite-state grammars."""


for _module in (
    words,
    phrases,
    grammars,
    catalogue,
    formation,
    exports,
    text,
    verbalize,
    context,
    importing,
    store,
    serve,
):
    for _command in _module.COMMANDS:
        commands.add_command(habits.adopt(_command))


def main() -> None:
    if sys.getfilesystemencoding() == "ascii" and not all(map(str.isascii, sys.argv)):
        # In the C locale, only UTF-8 mode can read such words and open such paths.
        os.execv(sys.executable, [sys.executable, "-X", "utf8", *sys.orig_argv[1:]])
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    commands(prog_name="slovoform")
