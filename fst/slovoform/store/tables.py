"""A store as a folder of TSV tables, and back, with nothing lost."""

import contextlib
import sqlite3
import tempfile
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from slovoform.errors import Error, GrammarError, InputError, Mistake, Place, Problem
from slovoform.grammar import reader
from slovoform.io import files
from slovoform.io.tables import Columns, read_table, read_weight, write_table
from slovoform.lexicon.paradigms import ParadigmClass
from slovoform.store import classes, texts, transfer
from slovoform.store.database import FORMAT, Store

_ABOUT = ("format", "grammar")
_CLASSES = ("class", "pos", "features", "lemma")
_INFLECTIONS = ("class", "features", "form")
_WORDS = ("lemma", "class", "base", "weight", "stress", "id")
_QUERIES = {
    "classes.tsv": (
        _CLASSES,
        """SELECT c.id, pos, features, lemma_prefix || '*' || lemma_ending FROM paradigm_classes c
        JOIN grammatical_classes g ON g.id = grammatical_class_id ORDER BY c.id""",
    ),
    "inflections.tsv": (
        _INFLECTIONS,
        "SELECT class_id, features, prefix || '*' || ending FROM inflections ORDER BY 1, position",
    ),
    "words.tsv": (
        _WORDS,
        "SELECT lemma, class_id, base, weight, stress, id FROM words ORDER BY id",
    ),
}


def export_tables(store: Store, folder: files.StrPath) -> None:
    target = Path(folder)
    if target.exists() and (not target.is_dir() or any(target.iterdir())):
        raise InputError(f"{target} exists already; choose another folder or remove it")
    target.absolute().parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=target.absolute().parent) as parent, store.snapshot():
        scratch = Path(parent) / "tables"
        main_file = transfer.write_sources(store, scratch / "grammar").relative_to(scratch)
        write_table(scratch / "about.tsv", _ABOUT, [[str(FORMAT), main_file.as_posix()]])
        for name, (columns, query) in _QUERIES.items():
            write_table(scratch / name, columns, map(cells, store.db.execute(query)))
        scratch.replace(target)


def cells(row: sqlite3.Row | tuple[object, ...]) -> list[str]:
    return ["" if value is None else str(value) for value in row]


def stems(store: Store) -> Iterator[list[str]]:
    """The dictionary of quasi-stems, in the order of their lemmas."""
    query = """SELECT stem, s.class_id, s.lemma FROM stems s JOIN words ON id = word_id
    ORDER BY forward, id"""
    return map(cells, store.db.execute(query))


def import_tables(folder: files.StrPath, path: files.StrPath) -> None:
    folder, problems = Path(folder), list[Problem]()
    about = [row.cells for row in read_table(folder / "about.tsv", Columns(_ABOUT))]
    if [row["format"] for row in about] not in [[str(n)] for n in range(1, FORMAT + 1)]:
        raise InputError(
            f"{folder} is in none of the formats 1 to {FORMAT}, which this slovoform reads"
        )
    main_file = folder / about[0]["grammar"]
    with transfer.new_store(path, main_file, reader.read(main_file)) as store:
        paradigms = _read_classes(store, folder, problems)
        if not problems:
            transfer.load_words(store, _read_words(store, folder, paradigms, problems))
        if problems:
            raise GrammarError(problems)


def _read_classes(store: Store, folder: Path, problems: list[Problem]) -> dict[int, ParadigmClass]:
    forms, found = defaultdict(list), dict[int, ParadigmClass]()
    for row in read_table(folder / "inflections.tsv", Columns(_INFLECTIONS)):
        forms[row.cells["class"]].append(row)
    for place, own in read_table(folder / "classes.tsv", Columns(_CLASSES)):
        with _noting(place, problems):
            if (number := _number(own["class"])) in found:
                raise InputError(f"class {number} is listed twice")
            rows = [row.cells for row in forms.pop(own["class"], ())]
            found[number] = classes.parsed(store, {**own, "forms": rows})
            classes.write(store, found[number], number)
    for name, stray in forms.items():
        problems.append(
            Problem(stray[0].place, f"there is no class {name!r}", "List it in classes.tsv.")
        )
    return found


def _read_words(
    store: Store, folder: Path, paradigms: dict[int, ParadigmClass], problems: list[Problem]
) -> list[tuple[object, ...]]:
    """Words with no number come last, and get new ones."""
    numbered, new = dict[int, tuple[object, ...]](), list[tuple[object, ...]]()
    for place, own in read_table(folder / "words.tsv", Columns(_WORDS[:2], _WORDS[2:])):
        with _noting(place, problems):
            lemma, kind = texts.folded(store, own["lemma"]), _number(own["class"])
            texts.stem_in(paradigms.get(kind) or store.paradigm(kind), lemma, kind)
            weight = read_weight(own["weight"]) if own["weight"] else None
            row = lemma, kind, texts.folded(store, own["base"]) or None, weight, own["stress"]
            if not own["id"]:
                new.append((None, *row))
            elif (number := _number(own["id"])) in numbered:
                raise InputError(f"word {number} is listed twice")
            else:
                numbered[number] = number, *row
    return [*numbered.values(), *new]


def _number(text: str) -> int:
    if not text.isdecimal() or len(text) > 15:
        raise InputError(f"{text!r} is not a number")
    return int(text)


@contextlib.contextmanager
def _noting(place: Place, problems: list[Problem]) -> Iterator[None]:
    try:
        yield
    except Mistake as mistake:
        problems.append(mistake.at(place))
    except Error as error:
        problems.append(Problem(place, str(error).rstrip("."), "Mend the row."))
