"""The `import` commands, which make a grammar from other people's data."""

import click

from slovoform.cli import catalogue, options
from slovoform.cli.declarations import (
    FileWriter,
)
from slovoform.cli.hunspell import hunspell
from slovoform.cli.stress import import_stress

_SHOWN_TAGS = 12
"""This many unmapped tags fill about a line. The new grammar's tags.tsv has them all."""


@click.group("import")
def import_() -> None:
    """Make a grammar from a file in another format, or add stress to one."""


@import_.command(cls=FileWriter)
@click.argument("file")
@options.new_grammar_folder
@options.encoding
def unimorph(file: str, folder: str, encoding: str | None) -> None:
    """From rows of lemma, form and tags. Paradigms may be partial."""
    from slovoform.importers.unimorph import import_rows

    form_count = import_rows(file, folder, encoding)
    catalogue.note_import(folder)
    click.echo(f"Wrote {form_count:,} forms to {folder}", err=True)


@import_.command(cls=FileWriter)
@click.argument("file")
@options.new_grammar_folder
@click.option(
    "--written",
    type=click.Choice(["input", "output"]),
    help="The side that has the written words. By default, the one with no tags.",
)
@click.option("--member", metavar="NAME", help="The transducer to take from a FAR.")
@options.encoding
def att(
    file: str, folder: str, written: str | None, member: str | None, encoding: str | None
) -> None:
    """From the AT&T text of HFST, foma or lttoolbox, or an OpenFst file or FAR."""
    from slovoform.importers.att.grammar_folder import import_machine

    summary = import_machine(file, folder, written, member, encoding)
    catalogue.note_import(folder)
    lines = [
        f"Wrote {summary.arcs:,} arcs to {folder}. Written words are the {summary.written} side."
    ]
    if summary.unmapped:
        tags = " ".join(summary.unmapped[:_SHOWN_TAGS])
        if len(summary.unmapped) > _SHOWN_TAGS:
            tags += " …"
        lines.append(f"These tags are kept as they are, until tags.tsv maps them: {tags}")
    click.echo("\n".join(lines + summary.warnings), err=True)


import_.add_command(hunspell)
import_.add_command(import_stress)
COMMANDS = (import_,)
