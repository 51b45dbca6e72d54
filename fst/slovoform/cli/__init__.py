"""The `slovoform` command.

Every start imports all the modules of this package. So each command imports what only it needs
inside its function, which keeps a lookup's start-up short.
"""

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
    importing,
    phrases,
    serve,
    shared_options,
    store,
    stress,
    text,
    verbalize,
    words,
)

_COMMAND_MODULES = (
    catalogue,
    context,
    exports,
    formation,
    grammars,
    importing,
    phrases,
    serve,
    store,
    stress,
    text,
    verbalize,
    words,
)


class _ErrorReportingGroup(click.Group):
    """Shows errors and warnings as plain messages. An error gives exit status 1."""

    def invoke(self, ctx: click.Context) -> Any:
        try:
            with warnings.catch_warnings():
                warnings.showwarning = _show_warning
                result = super().invoke(ctx)
            sys.stdout.flush()
        except slovoform.GrammarError as error:
            click.echo(error, err=True)
            count = len(error.problems)
            noun = "mistake" if count == 1 else "mistakes"
            raise click.ClickException(f"{count} {noun} found") from None
        except slovoform.Error as error:
            raise click.ClickException(str(error)) from None
        except MemoryError:
            raise click.ClickException("out of memory") from None
        except BrokenPipeError:  # The reader has had enough, as `head` does.
            _discard_output()
            ctx.exit(0)
        except OSError as error:
            _discard_output()
            raise click.ClickException(f"{error.filename or 'output'}: {error.strerror}") from None
        return result


def _show_warning(message: Warning | str, *_: object, **__: object) -> None:
    """Print a warning without the line of our code that raised it."""
    click.echo(message, err=True)


def _discard_output() -> None:
    """Send standard output nowhere, so that what is still buffered does not fail again at exit."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


@click.group(cls=_ErrorReportingGroup, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(slovoform.__version__, prog_name="slovoform")
def commands() -> None:
    """Analyse and generate words with weighted finite-state grammars."""


for _module in _COMMAND_MODULES:
    for _command in _module.COMMANDS:
        commands.add_command(shared_options.added_to(_command))


def main() -> None:
    """Prepare the process, and run the command that its arguments name."""
    if sys.getfilesystemencoding() == "ascii" and not all(map(str.isascii, sys.argv)):
        # In the C locale, only UTF-8 mode can read such words and open such paths.
        os.execv(sys.executable, [sys.executable, "-X", "utf8", *sys.orig_argv[1:]])
    # No command does linear algebra. With no threads of OpenBLAS, a compile may fork on any build
    # of numpy, even one whose threads `io.forking` cannot stop.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    commands(prog_name="slovoform")
