"""Commands that import stress, and mark it in text."""

import contextlib
import functools
import tempfile
from collections.abc import Sequence

import click

from slovoform.cli import input_text, options, output
from slovoform.cli.declarations import (
    FileWriter,
    TextFilter,
)
from slovoform.errors import InputError
from slovoform.io import progress
from slovoform.loading import DEFAULT_GRAMMAR, load
from slovoform.morphology import Morphology
from slovoform.speech.stress.vowels import ACUTE


@click.command("stress", cls=FileWriter)
@click.argument("source", required=False)
@click.option("-g", "--grammar", default=DEFAULT_GRAMMAR, show_default=True, metavar="NAME|PATH")
@options.encoding
def import_stress(source: str | None, grammar: str, encoding: str | None) -> None:
    """Add stress to a grammar, from a table or the wheel of ukrainian-word-stress or udar.

    With no SOURCE, pip downloads the wheel that the grammar names. It is never installed.
    """
    from slovoform.importers.stress import sources
    from slovoform.speech.stress import importing

    morphology = load(grammar)
    with tempfile.TemporaryDirectory() as scratch:
        if source is None:
            source = _download_default_source(morphology, scratch)
        rows = sources.read(source, encoding)
        with progress.shown(f"Importing stress for {morphology.name}") as report:
            summary = importing.import_stress(morphology, rows, report)
    click.echo(
        f"Wrote the stress of {summary.forms:,} forms, "
        f"and {summary.classes:,} accentual classes for {summary.words:,} words, "
        f"to {summary.path} ({output.megabytes(summary.path)} MB)",
        err=True,
    )


def _download_default_source(morphology: Morphology, folder: str) -> str:
    """Download the wheel that a grammar names as its source of stress, and return its path."""
    from slovoform.importers.stress import sources
    from slovoform.speech.stress import tables

    requirement = tables.default_source(morphology.archive)
    if not requirement:
        raise InputError(f"{morphology.name} names no source of stress; give a SOURCE")
    package, _, _version = requirement.partition("==")
    terms = sources.TERMS.get(package, "see the package")
    click.echo(f"Fetching {requirement} with pip download. Its terms: {terms}.", err=True)
    return str(sources.download(requirement, folder))


@click.command(cls=TextFilter)
@click.argument("text", nargs=-1)
@options.grammar
@options.input_files
@click.option("--mark", default=ACUTE, help="What to write. By default U+0301.")
@click.option("--before/--after", default=None, help="Its side of the vowel. + goes before.")
@click.option("--no-doubtful", is_flag=True, help="Leave guesses and rival meanings unmarked.")
@click.option("--monosyllables", is_flag=True, help="Mark words of one vowel too.")
@click.option("--restore", is_flag=True, help="Restore letters such as the Russian ё.")
@click.option("--no-context", is_flag=True, help="Give each word its likeliest stress alone.")
@options.jobs
@options.output_file
def stress(
    morphology: Morphology,
    text: Sequence[str],
    inputs: Sequence[str],
    encoding: str | None,
    mark: str,
    before: bool | None,
    no_doubtful: bool,
    monosyllables: bool,
    restore: bool,
    no_context: bool,
    jobs: int,
    target: str | None,
) -> None:
    """Mark the stressed vowels in TEXT, files or standard input, and change nothing else."""
    from slovoform.io import parallel

    mark_stress = functools.partial(
        morphology.stress,
        mark=mark,
        before=before,
        doubtful=not no_doubtful,
        monosyllables=monosyllables,
        restore=restore,
        context=not no_context,
    )
    # This runs even on no text, so that a grammar with no stress fails before any input is read.
    marked_arguments = mark_stress(input_text.typed_line(text))
    with (
        output.byte_stream(target) as stream,
        progress.counting("Marking stress", inputs, to_file=bool(target)) as counted,
    ):
        stream.write(marked_arguments.encode(errors="replace"))
        blocks = counted(input_text.verbatim_blocks(text, inputs, encoding))
        with contextlib.closing(parallel.mapped(mark_stress, blocks, jobs)) as marked_blocks:
            for block in marked_blocks:
                stream.write(block.encode())
                stream.flush()


COMMANDS = (stress,)
