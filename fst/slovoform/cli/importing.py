"""Commands that make a grammar from other people's data."""

import click

from slovoform.cli import options


@click.group("import")
def import_() -> None:
    """Make a grammar from a file in another format."""


@import_.command()
@click.argument("file")
@click.option("-o", "--output", "folder", required=True, metavar="FOLDER", help="The new grammar.")
@options.encoding
def unimorph(file: str, folder: str, encoding: str | None) -> None:
    """From rows of lemma, form and tags. Paradigms may be partial."""
    from slovoform.importers.unimorph import import_rows

    click.echo(f"Wrote {import_rows(file, folder, encoding):,} forms to {folder}", err=True)


COMMANDS = (import_,)
