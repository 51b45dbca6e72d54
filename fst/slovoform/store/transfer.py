"""Make a store from a grammar, and a grammar from a store."""

import contextlib
import json
import os
import tempfile
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

from slovoform import features as feature_sets
from slovoform.errors import InputError, StoreError
from slovoform.grammar import locate, reader
from slovoform.grammar.companions import MODEL_ROLE
from slovoform.grammar.model import Grammar
from slovoform.io import files
from slovoform.io.progress import Report, silent
from slovoform.lexicon import from_grammar
from slovoform.lexicon.paradigms import Lexicon, Word
from slovoform.store import classes, texts
from slovoform.store.database import APPLICATION_ID, FORMAT, Store

_AFTER_LOADING = "-- Once the words are in:"


def create(grammar: files.StrPath, path: files.StrPath, report: Report = silent) -> None:
    model = reader.read(grammar)
    if not model.paradigms:
        raise InputError(f"{model.name} has rules only, and no paradigm lexicon to store")
    with new_store(path, locate.find(grammar), model) as store:
        report("inducing paradigm classes", 0.1)
        lexicon, _ = from_grammar.assemble(model)
        report("writing", 0.6)
        for number, paradigm in enumerate(lexicon.classes, 1):
            classes.write(store, paradigm, number)
        rows = (
            (number, lexicon.lemma(word), word.number + 1, word.base, word.weight, word.stress)
            for number, word in enumerate(lexicon.words, 1)
        )
        load_words(store, rows)


def load_words(store: Store, rows: Iterable[tuple[Any, ...]]) -> None:
    store.db.executemany(
        """INSERT INTO words (id, lemma, class_id, base, weight, stress, forward, backward)
        VALUES (?, ?, ?, ?, ?, ?, ?, ?)""",
        ((*row, key, key[::-1]) for row in rows for key in [store.sort_key(row[1])]),
    )


@contextlib.contextmanager
def new_store(path: files.StrPath, main_file: Path, grammar: Grammar) -> Iterator[Store]:
    """A store with no classes yet. It gets its name once it is whole, and replaces no file."""
    if Path(path).exists():
        raise InputError(f"{path} exists already; choose another name or remove it")
    tables, indexes = (
        Path(__file__).with_name("schema.sql").read_text("utf-8").split(_AFTER_LOADING)
    )
    with files.replacing(path) as stream, Store(stream.name, is_new=True) as store:
        store.db.executescript(
            f"""PRAGMA journal_mode = MEMORY; PRAGMA synchronous = OFF;
            PRAGMA application_id = {APPLICATION_ID}; PRAGMA user_version = {FORMAT}; {tables}"""
        )
        with store.transaction():
            _describe(store, main_file, grammar)
            yield store
        store.db.executescript(indexes)


def _describe(store: Store, main_file: Path, grammar: Grammar) -> None:
    """Files of other bundled grammars stay references, and the rest is copied in."""
    folder = main_file.resolve().parent
    paths = [
        path
        for path in locate.dependencies(main_file)[0]
        if path.is_relative_to(folder) or not path.is_relative_to(locate.BUNDLED)
    ]
    root = os.path.commonpath([folder.parent, *paths])
    names = [path.relative_to(root).as_posix() for path in paths]
    models = [item.path.resolve() for item in grammar.companions if item.role == MODEL_ROLE]
    contents = [
        files.read_bytes(path) if path in models else "".join(files.read_file_blocks(path))
        for path in paths
    ]
    store.db.executemany("INSERT INTO sources VALUES (?, ?)", zip(names, contents, strict=True))
    types = [kind[:3] for kind in grammar.paradigms.types]
    settings = {
        "name": grammar.name,
        "main": names[0],
        "features": grammar.inventory(),
        "types": types,
        "conventions": vars(from_grammar.conventions_of(grammar)),
    }
    store.db.executemany(
        "INSERT INTO settings VALUES (?, ?)",
        [(key, json.dumps(value, ensure_ascii=False)) for key, value in settings.items()],
    )
    store.db.executemany(
        "INSERT OR IGNORE INTO paradigm_types (name, inflecting) VALUES (?, ?)",
        [(name, " ".join(inflecting)) for name, _, inflecting in types],
    )
    for scheme in grammar.conventions.schemes:
        lines = (" + ".join(map(_component, line["words"])) for line in scheme["lines"])
        store.db.execute(
            "INSERT INTO schemes (name, features, words) VALUES (?, ?, ?)",
            [scheme["name"], feature_sets.spell(scheme["gives"]), "\n".join(lines)],
        )


def _component(word: tuple[str, Mapping[str, str]]) -> str:
    lemma, test = word
    return f"{lemma} [{' '.join(map('='.join, test.items()))}]".removesuffix("[]").strip()


def write_sources(store: Store, folder: Path) -> Path:
    """Put the grammar's files into a folder, and return the main one."""
    sources = dict(store.db.execute("SELECT path, text FROM sources").fetchall())
    for name in [store.settings["main"], *sources]:
        if name not in sources or not (folder / name).resolve().is_relative_to(folder.resolve()):
            raise StoreError(f"{store.path} is damaged: its source {name!r} is not in its folder")
    for name, content in sources.items():
        with files.replacing(folder / name) as stream:
            stream.write(content if isinstance(content, bytes) else content.encode())
    return folder / str(store.settings["main"])


@contextlib.contextmanager
def original_grammar(path: files.StrPath) -> Iterator[Path]:
    """The main file of the grammar that a store was made from, with none of its edits."""
    with tempfile.TemporaryDirectory() as folder:
        with Store(path) as store:
            main_file = write_sources(store, Path(folder))
        yield main_file


def edited_grammar(path: files.StrPath, main_file: Path) -> Grammar:
    """The grammar in `main_file`, which `original_grammar` gave, with the store's words."""
    with Store(path) as store, store.snapshot():
        grammar, lexicon, paradigms = reader.read(main_file), Lexicon(), store.paradigms()
        numbers = {number: lexicon.number_of(each) for number, each in paradigms.items()}
        rows = store.db.execute("SELECT lemma, class_id, base, weight FROM words ORDER BY id")
        for lemma, kind, base, weight in rows:
            stem = texts.stem_in(paradigms.get(kind) or store.paradigm(kind), lemma, kind)
            lexicon.words.append(Word(stem, numbers[kind], base, weight=weight))
    if not lexicon.words:
        raise InputError(f"{path} has no words to compile")
    grammar.paradigms.stored = lexicon
    return grammar


def stress_cells(path: files.StrPath) -> list[tuple[str, str]]:
    """The lemma and `stress` of each word that has one."""
    with Store(path) as store:
        rows = store.db.execute("SELECT lemma, stress FROM words WHERE stress != '' ORDER BY id")
        return [(lemma, stress) for lemma, stress in rows]
