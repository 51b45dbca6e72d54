"""Export a store as a folder of TSV tables, and import such a folder, with nothing lost."""

import contextlib
import sqlite3
import tempfile
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from slovoform.errors import Error, GrammarError, InputError, Mistake, Problem
from slovoform.grammar import reader
from slovoform.io import files
from slovoform.io.tables import Columns, Row, read_table, read_weight, write_table
from slovoform.lexicon.paradigms import ParadigmClass
from slovoform.store import classes, texts, transfer
from slovoform.store.database import FORMAT, Store
from slovoform.store.words import WordColumns


class _ExportedTable(NamedTuple):
    """A file of the folder, and the query that gives its rows."""

    file_name: str
    columns: Columns
    query: str


_ABOUT_FILE = "about.tsv"
_ABOUT_COLUMNS = Columns(["format", "grammar"])
_CLASSES = _ExportedTable(
    "classes.tsv",
    Columns(["class", "pos", "features", "lemma"]),
    """SELECT c.id, pos, features, lemma_prefix || '*' || lemma_ending FROM paradigm_classes c
    JOIN grammatical_classes g ON g.id = grammatical_class_id ORDER BY c.id""",
)
_INFLECTIONS = _ExportedTable(
    "inflections.tsv",
    Columns(["class", "features", "form"]),
    """SELECT class_id, features, prefix || '*' || ending FROM inflections
    ORDER BY class_id, position""",
)
_WORDS = _ExportedTable(
    "words.tsv",
    Columns(["lemma", "class"], optional=["base", "weight", "stress", "id"]),
    "SELECT lemma, class_id, base, weight, stress, id FROM words ORDER BY id",
)


def export_tables(store: Store, folder: files.StrPath) -> None:
    """Write the store's tables and its grammar's files into a new folder, atomically."""
    target = Path(folder)
    if target.exists() and (not target.is_dir() or any(target.iterdir())):
        raise InputError(f"{target} exists already; choose another folder or remove it")
    parent = target.absolute().parent
    parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=parent) as scratch, store.snapshot():
        unfinished = Path(scratch) / "tables"
        main_file = transfer.write_sources(store, unfinished / "grammar")
        about = [str(FORMAT), main_file.relative_to(unfinished).as_posix()]
        write_table(unfinished / _ABOUT_FILE, _ABOUT_COLUMNS.required, [about])
        for table in (_CLASSES, _INFLECTIONS, _WORDS):
            header = table.columns.known()
            rows = map(cells, store.db.execute(table.query))
            write_table(unfinished / table.file_name, header, rows)
        unfinished.replace(target)


def cells(row: sqlite3.Row | tuple[object, ...]) -> list[str]:
    """Spell a row's values as the cells of a table. NULL is an empty cell."""
    return ["" if value is None else str(value) for value in row]


def stems(store: Store) -> Iterator[list[str]]:
    """List the quasi-stem, class and lemma of each word, in the order of the lemmas."""
    query = """SELECT stem, s.class_id, s.lemma FROM stems s JOIN words ON id = word_id
    ORDER BY forward, id"""
    return map(cells, store.db.execute(query))


def import_tables(folder: files.StrPath, path: files.StrPath) -> None:
    """Make a new store from a folder that `export_tables` wrote, and that people may have edited.

    Raises:
        GrammarError: Some rows have mistakes. No store is made.
    """
    folder = Path(folder)
    main_file = _main_file_of(folder)
    with transfer.new_store(path, main_file, reader.read(main_file)) as store:
        paradigms = _import_classes(store, folder)
        transfer.load_words(store, _read_words(store, folder, paradigms))


def _main_file_of(folder: Path) -> Path:
    """Check the format of an exported folder, and find its grammar."""
    rows = read_table(folder / _ABOUT_FILE, _ABOUT_COLUMNS)
    known_formats = [str(number) for number in range(1, FORMAT + 1)]
    if len(rows) != 1 or rows[0].cells["format"] not in known_formats:
        raise InputError(
            f"{folder} is in none of the formats 1 to {FORMAT}, which this slovoform reads"
        )
    return folder / rows[0].cells["grammar"]


def _import_classes(store: Store, folder: Path) -> dict[int, ParadigmClass]:
    """Write the folder's classes into the store, and return them by their numbers."""
    forms_by_class = defaultdict(list)
    for row in read_table(folder / _INFLECTIONS.file_name, _INFLECTIONS.columns):
        forms_by_class[row.cells["class"]].append(row)

    paradigms: dict[int, ParadigmClass] = {}
    problems: list[Problem] = []
    for row in read_table(folder / _CLASSES.file_name, _CLASSES.columns):
        with _noting_mistakes(row, problems):
            number = _number(row.cells["class"])
            if number in paradigms:
                raise InputError(f"class {number} is listed twice")
            forms = [form.cells for form in forms_by_class.pop(row.cells["class"], ())]
            paradigms[number] = classes.parsed(store, {**row.cells, "forms": forms})
            classes.write(store, paradigms[number], number)

    for name, unclaimed in forms_by_class.items():
        hint = f"List it in {_CLASSES.file_name}."
        problems.append(Problem(unclaimed[0].place, f"there is no class {name!r}", hint))
    if problems:
        raise GrammarError(problems)
    return paradigms


def _read_words(
    store: Store, folder: Path, paradigms: dict[int, ParadigmClass]
) -> list[tuple[int | None, WordColumns]]:
    """Read each word with its number. Those with none come last, so that theirs are new ones."""
    numbered: dict[int, WordColumns] = {}
    unnumbered = []
    problems: list[Problem] = []
    for row in read_table(folder / _WORDS.file_name, _WORDS.columns):
        with _noting_mistakes(row, problems):
            word = _word_in(row, store, paradigms)
            if not row.cells["id"]:
                unnumbered.append((None, word))
                continue
            number = _number(row.cells["id"])
            if number in numbered:
                raise InputError(f"word {number} is listed twice")
            numbered[number] = word
    if problems:
        raise GrammarError(problems)
    return [*numbered.items(), *unnumbered]


def _word_in(row: Row, store: Store, paradigms: dict[int, ParadigmClass]) -> WordColumns:
    """Read a row of words.tsv, and check that its lemma fits its class."""
    lemma = texts.folded(store, row.cells["lemma"])
    class_id = _number(row.cells["class"])
    if class_id not in paradigms:
        raise InputError(f"there is no class {class_id}")
    texts.stem_in(paradigms[class_id], lemma, class_id)
    weight = read_weight(row.cells["weight"]) if row.cells["weight"] else None
    base = texts.folded_base(store, row.cells["base"])
    return WordColumns(lemma, class_id, base, weight, row.cells["stress"])


def _number(text: str) -> int:
    if not texts.is_number(text):
        raise InputError(f"{text!r} is not a number")
    return int(text)


@contextlib.contextmanager
def _noting_mistakes(row: Row, problems: list[Problem]) -> Iterator[None]:
    """Note an error in the block as a problem at this row, and go on.

    The checks are those of an editor's single change, so their errors have no place of their own.
    """
    try:
        yield
    except Mistake as mistake:
        problems.append(mistake.at(row.place))
    except Error as error:
        problems.append(Problem(row.place, str(error).rstrip("."), "Fix the row."))
