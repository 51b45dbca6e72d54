"""The `lexicon` commands, which keep a paradigm lexicon in a SQLite store."""

import operator
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

import click

from slovoform.cli import file_arguments, grammars, options, output
from slovoform.cli.declarations import (
    NOT_A_PATH,
    FileWriter,
    StoreArgument,
)
from slovoform.io import progress
from slovoform.io.tables import Columns, read_table

if TYPE_CHECKING:
    from slovoform.lexicon.paradigms import ParadigmClass
    from slovoform.store.database import Store
    from slovoform.store.words import StoredWord

_FORM_COLUMNS = Columns(required=["features", "form"])
"""The table that --forms takes, and that `show-class` prints."""
_EXAMPLE_FORMS = 8
"""`suggest` shows this many forms of a class: enough to tell it from others, on one line."""
_NO_LIMIT = -1
"""SQLite's LIMIT for all rows."""

_store = click.argument("path", cls=StoreArgument, metavar="STORE")
_new_store = options.together(
    click.option("-o", "--output", "path", required=True, metavar="STORE", help="A new file."),
    options.table_encoding,
)
_to_file = click.option("-o", "--output", "target", metavar="TSV", help="Write to this file.")
_word_fields = options.together(
    click.option("--class", "class_id", type=int, help="Its paradigm class."),
    click.option("--like", metavar="WORD", help="Or a word of that class, by lemma or number."),
    click.option("--base", help="The word that it is formed from."),
    click.option("--weight", help="Lower is likelier. If empty, it is estimated."),
    click.option("--stress", help="Its stress class."),
)
_class_fields = options.together(
    click.option("--pos", type=NOT_A_PATH, help="The part of speech."),
    click.option("-f", "--features", type=NOT_A_PATH, help="What all its forms share."),
    click.option("--lemma", metavar="PATTERN", help="The lemma around its stem, such as '*а'."),
    click.option("--forms", metavar="TSV", help="A table of the columns features and form."),
    options.table_encoding,
)


@click.group()
def lexicon() -> None:
    """Keep a paradigm lexicon in a SQLite store: study it, fix it and compile it."""


def _open(path: str) -> "Store":
    """Open a store, for use in a `with` statement."""
    from slovoform.store.database import Store

    return Store(path)


# Whole stores


@lexicon.command(cls=FileWriter)
@options.grammar_argument()
@_new_store
def create(grammar: str, path: str) -> None:
    """Put the paradigm lexicon of GRAMMAR into a new store."""
    from slovoform.store import transfer

    with progress.shown(f"Storing {grammar}") as report:
        transfer.create(grammar, path, report)


@lexicon.command("export", cls=FileWriter)
@_store
@click.option("-o", "--output", "folder", required=True, metavar="FOLDER", help="A new folder.")
def export(path: str, folder: str) -> None:
    """Write the store as TSV tables."""
    from slovoform.store import tables

    with _open(path) as store:
        tables.export_tables(store, folder)


@lexicon.command("import", cls=FileWriter)
@click.argument("folder")
@_new_store
def import_(folder: str, path: str) -> None:
    """Make a new store from the tables that export wrote."""
    from slovoform.store import tables

    with progress.shown(f"Importing {folder}"):
        tables.import_tables(folder, path)


# Reports


@lexicon.command()
@_store
@_to_file
@options.output_format
def stems(path: str, target: str | None, layout: str | None) -> None:
    """Write the dictionary of quasi-stems."""
    from slovoform.store import tables

    file_arguments.refuse_to_replace(path, target)
    with _open(path) as store:
        output.print_table(["stem", "class", "lemma"], list(tables.stems(store)), layout, target)


@lexicon.command("words")
@_store
@click.argument("text", default="")
@click.option("--reverse", is_flag=True, help="Sort from the ends, and take TEXT as an ending.")
@options.pos
@click.option("--class", "class_id", type=int, help="Keep this class only.")
@click.option("--homonyms/--no-homonyms", default=None, help="Keep words that share a lemma.")
@click.option("--proper/--no-proper", default=None, help="Keep names.")
@click.option("-n", "--limit", type=click.IntRange(1), help="Keep the first N.")
@options.output_format
def list_words(path: str, limit: int | None, layout: str | None, **query: Any) -> None:
    """List the register, or the words that begin with TEXT."""
    from slovoform.store import register

    with _open(path) as store, store.snapshot():
        total, found = register.page(store, register.Query(**query), limit=limit or _NO_LIMIT)
        _print_words(found, layout)
    click.echo(f"{total:,} words", err=True)


def _print_words(found: "Iterable[StoredWord]", layout: str | None = None) -> None:
    """Print all the fields of words but the revision, which only serves to detect conflicts."""
    from slovoform.store import tables, words

    columns = [name for name in words.StoredWord._fields if name != "revision"]
    fields_of = operator.attrgetter(*columns)
    output.print_table(columns, [tables.cells(fields_of(word)) for word in found], layout)


@lexicon.command()
@_store
@click.argument(
    "table",
    type=click.Choice(["parts", "defects", "variants", "classes", "cells"]),
    default="parts",
)
@options.pos
@_to_file
@options.output_format
def measures(
    path: str, table: str, pos: str | None, target: str | None, layout: str | None
) -> None:
    """Count defective and variable classes by part of speech, by kind, or class by class."""
    from slovoform.lexicon.measures import TABLES
    from slovoform.store import register

    file_arguments.refuse_to_replace(path, target)
    with _open(path) as store:
        register.check_pos(store, pos)
        columns, rows = TABLES[table](register.measures(store), pos)
    output.print_table(columns, [list(map(str, row)) for row in rows], layout, target)


@lexicon.command()
@_store
@click.argument("lemma")
@options.pos
@options.output_format
def suggest(path: str, lemma: str, pos: str | None, layout: str | None) -> None:
    """List the classes that a new word may belong to."""
    from slovoform.store import register

    rows = []
    with _open(path) as store:
        for suggestion in register.suggestions(store, lemma, pos):
            like = suggestion.like
            distinct_forms = list(dict.fromkeys(form.text for form in suggestion.forms))
            examples = " ".join(distinct_forms[:_EXAMPLE_FORMS])
            rows.append([str(suggestion.class_id), like.lemma, like.pos, like.features, examples])
    output.print_table(["class", "like", "pos", "features", "forms"], rows, layout)


# Words


def _given(fields: dict[str, Any]) -> dict[str, Any]:
    """Keep the options that the user gave."""
    return {name: value for name, value in fields.items() if value is not None}


def _word_changes(store: "Store", like: str | None, fields: dict[str, Any]) -> dict[str, Any]:
    """Gather the fields of a word that were given. --like gives the class of another word."""
    from slovoform.store import words

    changes = _given(fields)
    if like:
        if "class_id" in changes:
            raise click.UsageError("give --class or --like, not both")
        changes["class_id"] = words.only(store, like).class_id
    return changes


@lexicon.command()
@_store
@click.argument("lemmas", nargs=-1, required=True)
@_word_fields
def add(path: str, lemmas: Sequence[str], like: str | None, **fields: Any) -> None:
    """Add words of one class: all of them, or none."""
    from slovoform.store import words

    if not like and fields["class_id"] is None:
        raise click.UsageError("give --class or --like; `lexicon suggest` lists likely classes")
    with _open(path) as store, store.transaction():
        shared_fields = _word_changes(store, like, fields)
        added = [words.add(store, shared_fields | {"lemma": lemma}) for lemma in lemmas]
    _print_words(added)


@lexicon.command()
@_store
@click.argument("word", type=NOT_A_PATH)
@click.option("--lemma", help="Its new spelling.")
@_word_fields
def edit(path: str, word: str, like: str | None, **fields: Any) -> None:
    """Change a WORD, given by its lemma or number."""
    from slovoform.store import words

    with _open(path) as store, store.transaction():
        stored = words.only(store, word)
        edited = words.edit(store, stored.id, _word_changes(store, like, fields))
    _print_words([edited])


@lexicon.command()
@_store
@click.argument("names", nargs=-1, required=True, metavar="WORDS...")
def delete(path: str, names: Sequence[str]) -> None:
    """Delete words, given by their lemmas or numbers: all of them, or none."""
    from slovoform.store import words

    with _open(path) as store, store.transaction():
        for name in names:
            words.delete(store, words.only(store, name).id)
    output.print_if_asked("deleted", names)


# Paradigm classes


@lexicon.command()
@_store
@click.argument("number", type=int)
@options.output_format
def show_class(path: str, number: int, layout: str | None) -> None:
    """Print a class's quasi-inflections, as a table that --forms takes."""
    from slovoform.store import classes

    with _open(path) as store:
        description = classes.described(store, number)
    forms = description.pop("forms")
    facts = [f"{name}: {value}" for name, value in description.items() if value]
    click.echo(", ".join(facts), err=True)
    columns = _FORM_COLUMNS.required
    rows = [[form[column] for column in columns] for form in forms]
    output.print_table(columns, rows, layout)


def _changed_class(
    store: "Store", description: dict[str, Any], fields: dict[str, Any]
) -> "ParadigmClass":
    """Make a class from the description of an old one, if any, and the options that were given."""
    from slovoform.store import classes

    changes = _given(fields)
    if forms_file := changes.get("forms"):
        changes["forms"] = [row.cells for row in read_table(forms_file, _FORM_COLUMNS)]
    return classes.parsed(store, description | changes)


@lexicon.command()
@_store
@_class_fields
def add_class(path: str, **fields: Any) -> None:
    """Add a class, and print its number."""
    from slovoform.store import classes

    with _open(path) as store:
        number = classes.add(store, _changed_class(store, {}, fields))
    if output.shared_layout():
        output.print_if_asked("class", [number])
    else:
        print(number)


@lexicon.command()
@_store
@click.argument("number", type=int)
@_class_fields
def edit_class(path: str, number: int, **fields: Any) -> None:
    """Change a class, and so all its words."""
    from slovoform.store import classes

    with _open(path) as store, store.transaction():
        description = classes.described(store, number)
        classes.edit(store, number, _changed_class(store, description, fields))
    output.print_if_asked("class", [number])


@lexicon.command()
@_store
@click.argument("number", type=int)
def delete_class(path: str, number: int) -> None:
    """Delete a class that has no words."""
    from slovoform.store import classes

    with _open(path) as store:
        classes.delete(store, number)
    output.print_if_asked("deleted", [number])


lexicon.add_command(grammars.compile_)
COMMANDS = (lexicon,)
