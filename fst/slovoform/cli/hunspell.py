"""The command that makes a grammar from a spelling dictionary."""

import click

from slovoform.cli import catalogue, options
from slovoform.cli.declarations import (
    NOT_A_PATH,
    FileWriter,
)


@click.command(cls=FileWriter)
@click.argument("aff")
@click.argument("dic")
@options.new_grammar_folder
@click.option(
    "--encoding", type=NOT_A_PATH, metavar="NAME", help="Of both files, if the SET line is wrong."
)
def hunspell(aff: str, dic: str, folder: str, encoding: str | None) -> None:
    """From a Hunspell dictionary: its .aff file and its .dic file."""
    from slovoform.importers.hunspell.grammar_folder import import_dictionary

    entry_count = import_dictionary(aff, dic, folder, encoding)
    catalogue.note_import(folder)
    click.echo(f"Wrote {entry_count:,} entries to {folder}", err=True)
