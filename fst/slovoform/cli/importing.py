"""Commands that make a grammar from other people's data."""

import click

from slovoform.cli import catalogue, options
from slovoform.cli.hunspell import hunspell
from slovoform.cli.stress import import_stress, stress

_SHOWN_TAGS = 12


@click.group("import")
def import_() -> None:
    """Make a grammar from a file in another format, or add stress to one."""


@import_.command()
@click.argument("file")
@click.option("-o", "--output", "folder", required=True, metavar="FOLDER", help="The new grammar.")
@options.encoding
def unimorph(file: str, folder: str, encoding: str | None) -> None:
    """From rows of lemma, form and tags. Paradigms may be partial."""
    from slovoform.importers.unimorph import import_rows

    click.echo(f"Wrote {import_rows(file, folder, encoding):,} forms to {folder}", err=True)
    catalogue.note_import(folder)


@import_.command()
@click.argument("file")
@click.option("-o", "--output", "folder", required=True, metavar="FOLDER", help="The new grammar.")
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

    done = import_machine(file, folder, written, member, encoding)
    catalogue.note_import(folder)
    lines = [f"Wrote {done.arcs:,} arcs to {folder}. Written words are the {done.written} side."]
    if done.unmapped:
        shown = " ".join(done.unmapped[:_SHOWN_TAGS]) + " …" * (len(done.unmapped) > _SHOWN_TAGS)
        lines.append(f"These tags are kept as they are, until tags.tsv maps them: {shown}")
    click.echo("\n".join(lines + done.warnings), err=True)


import_.add_command(hunspell)
import_.add_command(import_stress)
COMMANDS = (import_, stress)
