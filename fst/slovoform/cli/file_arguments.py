"""Tell the files among a command's arguments from its words, and keep it from overwriting them."""

import contextlib
import os
import re
import sys
from collections.abc import Sequence
from pathlib import Path

import click

from slovoform.cli.input_text import STANDARD_INPUT
from slovoform.errors import InputError
from slovoform.io.files import StrPath

_LIKE_A_FILE_NAME = re.compile(r"\S*\w\.(?:txt|md|html?|[ct]sv|xlsx|conllu)", re.IGNORECASE)


def paths_among(arguments: Sequence[str], prefer_files: bool) -> list[str]:
    """Find the arguments that name files: those that exist, and have a suffix or a slash.

    The others are words. A note on standard error tells of one that may have been meant as a file.

    Args:
        prefer_files: Take such a doubtful argument as a file too.
    """
    paths = []
    for argument in arguments:
        # Unlike pathlib, os.path raises nothing for a text that is too long to be a name.
        exists = os.path.exists(argument) and not os.path.isdir(argument)  # noqa: PTH110, PTH112
        if exists:
            if prefer_files or _has_suffix_or_slash(argument):
                paths.append(argument)
            else:
                note = f"{argument} is taken as a word. For the file, write ./{argument}"
                click.echo(note, err=True)
        elif _LIKE_A_FILE_NAME.fullmatch(argument):
            if prefer_files:
                paths.append(argument)
            elif "://" not in argument:
                click.echo(f"There is no file {argument}.", err=True)
    return paths


def refuse_to_replace(source: StrPath, target: str | None) -> None:
    """Raise an InputError if the target is the same file as the source."""
    if target and Path(target).exists() and Path(target).samefile(source):
        raise _overwriting_error(target)


def refuse_to_replace_any(sources: Sequence[str], target: str) -> None:
    """Raise an InputError if the target is a source, or the file that standard input reads."""
    for source in sources:
        if source != STANDARD_INPUT:
            with contextlib.suppress(OSError):  # A missing input is reported when it is read.
                refuse_to_replace(source, target)
    with contextlib.suppress(OSError):  # Standard input may have no file descriptor.
        if sys.stdin and os.path.samestat(os.fstat(sys.stdin.fileno()), Path(target).stat()):
            raise _overwriting_error(target)


def _has_suffix_or_slash(argument: str) -> bool:
    return bool(Path(argument).suffix) or "/" in argument or os.sep in argument


def _overwriting_error(target: str) -> InputError:
    return InputError(f"{target} is the input itself; write to another file")
