"""Make a store from a grammar, and a grammar from a store."""

import contextlib
import json
import os
import tempfile
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path

from slovoform import features as feature_sets
from slovoform.compat import former_companions
from slovoform.compat.former_notation import FORMAT_WITH_COMPANION_LINES
from slovoform.errors import InputError, StoreError
from slovoform.grammar import locate, reader
from slovoform.grammar.companions import MODEL_ROLE
from slovoform.grammar.model import Grammar
from slovoform.io import files
from slovoform.io.progress import Report, silent
from slovoform.lexicon import from_grammar
from slovoform.lexicon.paradigms import Lexicon, LexiconWord
from slovoform.store import classes, texts
from slovoform.store.database import APPLICATION_ID, FORMAT, Store
from slovoform.store.words import WordColumns

_AFTER_LOADING = "-- Once the words are in:"
"""The line of schema.sql before its indexes and triggers, which would slow the loading down."""
_PRAGMAS_OF_A_NEW_STORE = f"""
    -- No journal is needed: the file gets its name only once it is whole.
    PRAGMA journal_mode = MEMORY;
    PRAGMA synchronous = OFF;
    PRAGMA application_id = {APPLICATION_ID};
    PRAGMA user_version = {FORMAT};
"""


def create(grammar: files.StrPath, path: files.StrPath, report: Report = silent) -> None:
    """Put the paradigm lexicon of a grammar into a new store."""
    model = reader.read(grammar)
    if not model.paradigms:
        raise InputError(f"{model.name} has rules only, and no paradigm lexicon to store")
    with new_store(path, locate.find(grammar), model) as store:
        report("inducing paradigm classes", 0.1)
        lexicon, _ = from_grammar.assemble(model)
        report("writing", 0.6)
        for class_id, paradigm in enumerate(lexicon.classes, 1):
            classes.write(store, paradigm, class_id)
        load_words(store, enumerate(_columns_of_words(lexicon), 1))


def _columns_of_words(lexicon: Lexicon) -> Iterator[WordColumns]:
    for word in lexicon.words:
        class_id = word.class_number + 1  # A lexicon counts its classes from 0, and a store from 1.
        yield WordColumns(lexicon.lemma(word), class_id, word.base, word.weight, word.stress)


def load_words(store: Store, numbered: Iterable[tuple[int | None, WordColumns]]) -> None:
    """Insert many words with no checks. One whose number is None gets the next free one."""
    store.db.executemany(
        """INSERT INTO words (id, lemma, class_id, base, weight, stress, forward, backward)
        VALUES (?, ?, ?, ?, ?, ?, ?, ?)""",
        ((number, *word, *store.sort_keys(word.lemma)) for number, word in numbered),
    )


@contextlib.contextmanager
def new_store(path: files.StrPath, main_file: Path, grammar: Grammar) -> Iterator[Store]:
    """Open a store that holds a grammar's files and settings, for the block to fill.

    It gets its name when the block ends with no error, and it replaces no file.
    """
    if Path(path).exists():
        raise InputError(f"{path} exists already; choose another name or remove it")
    schema = Path(__file__).with_name("schema.sql").read_text("utf-8")
    tables, indexes = schema.split(_AFTER_LOADING)
    with files.replacing(path) as stream, Store(stream.name, is_new=True) as store:
        store.db.executescript(_PRAGMAS_OF_A_NEW_STORE + tables)
        with store.transaction():
            main_name = _insert_sources(store, main_file, grammar)
            _insert_settings(store, main_name, grammar)
            _insert_schemes(store, grammar)
            yield store
        store.db.executescript(indexes)


def _insert_sources(store: Store, main_file: Path, grammar: Grammar) -> str:
    """Copy the grammar's files into the store, and return the name that the main one has there."""
    companions = _companions_of(main_file, grammar)
    paths = _files_to_copy(main_file, companions.values())
    root = os.path.commonpath([main_file.resolve().parent.parent, *paths])
    names = [path.relative_to(root).as_posix() for path in paths]
    for name, path in zip(names, paths, strict=True):
        is_binary = path == companions.get(MODEL_ROLE)
        content = files.read_bytes(path) if is_binary else "".join(files.read_file_blocks(path))
        store.db.execute("INSERT INTO sources VALUES (?, ?)", [name, content])
    return names[0]


def _companions_of(main_file: Path, grammar: Grammar) -> dict[str, Path]:
    """The file of each companion, be it named by a line or found as older formats find them."""
    paths = {}
    if grammar.is_older_than(FORMAT_WITH_COMPANION_LINES):
        paths = former_companions.files_beside(main_file)
    paths |= {companion.role: companion.path for companion in grammar.companions}
    return {role: path.resolve() for role, path in paths.items()}


def _files_to_copy(main_file: Path, companions: Iterable[Path]) -> list[Path]:
    """The grammar's files, the main one first. Those of other bundled grammars stay references."""
    folder = main_file.resolve().parent
    paths = []
    for source in [main_file, *companions]:
        own_paths, _ = locate.dependencies(source)
        paths += own_paths
    return [
        path
        for path in dict.fromkeys(paths)
        if path.is_relative_to(folder) or not path.is_relative_to(locate.BUNDLED)
    ]


def _insert_settings(store: Store, main_name: str, grammar: Grammar) -> None:
    """Write the declarations that editing needs, so that no edit has to read the grammar."""
    types = [(kind.name, kind.parts_of_speech, kind.inflecting) for kind in grammar.paradigms.types]
    settings = {
        "name": grammar.name,
        "main": main_name,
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


def _insert_schemes(store: Store, grammar: Grammar) -> None:
    """Write out the schemes of analytic forms, for people who read the store with SQL."""
    for scheme in grammar.conventions.schemes:
        lines = []
        for line in scheme["lines"]:
            words = [_scheme_word(lemma, features) for lemma, features in line["words"]]
            lines.append(" + ".join(words))
        store.db.execute(
            "INSERT INTO schemes (name, features, words) VALUES (?, ?, ?)",
            [scheme["name"], feature_sets.spell(scheme["gives"]), "\n".join(lines)],
        )


def _scheme_word(lemma: str, features: Mapping[str, str]) -> str:
    """Spell one word of a scheme as the notation does, such as `бути [Tense=Fut]`."""
    if not features:
        return lemma
    spelt = " ".join(f"{name}={value}" for name, value in features.items())
    return f"{lemma} [{spelt}]".strip()


def write_sources(store: Store, folder: Path) -> Path:
    """Put the grammar's files into a folder, and return the main one."""
    sources = dict(store.db.execute("SELECT path, text FROM sources").fetchall())
    main_name: str = store.settings["main"]
    for name in [main_name, *sources]:
        # A name such as ../../x would have us write outside the folder.
        is_inside = (folder / name).resolve().is_relative_to(folder.resolve())
        if name not in sources or not is_inside:
            raise StoreError(f"{store.path} is damaged: its source {name!r} is not in its folder")
    for name, content in sources.items():
        with files.replacing(folder / name) as stream:
            stream.write(content if isinstance(content, bytes) else content.encode())
    return folder / main_name


@contextlib.contextmanager
def original_grammar(path: files.StrPath) -> Iterator[Path]:
    """Lend the main file of the grammar that a store was made from, with none of its edits."""
    with tempfile.TemporaryDirectory() as folder:
        with Store(path) as store:
            main_file = write_sources(store, Path(folder))
        _lend_bundled_companions(main_file)
        yield main_file


def _lend_bundled_companions(main_file: Path) -> None:
    """Give an older store, which holds no companions, those of the bundled grammar of its name."""
    name = locate.name_of(main_file)
    if name not in locate.bundled_names():
        return
    grammar = reader.read(main_file)
    is_older = grammar.is_older_than(FORMAT_WITH_COMPANION_LINES)
    if is_older and not _companions_of(main_file, grammar):
        paths = _companions_of(locate.find(name), reader.read(name))
        names = {role: path.relative_to(locate.BUNDLED).as_posix() for role, path in paths.items()}
        former_companions.add_lines(main_file, names)


def edited_grammar(path: files.StrPath, main_file: Path) -> Grammar:
    """Read the grammar that `original_grammar` lent, and give it the store's words."""
    with Store(path) as store, store.snapshot():
        grammar = reader.read(main_file)
        lexicon = _lexicon_of(store)
    if not lexicon.words:
        raise InputError(f"{path} has no words to compile")
    grammar.paradigms.stored = lexicon
    return grammar


def _lexicon_of(store: Store) -> Lexicon:
    """Read all the classes and words of a store."""
    lexicon = Lexicon()
    paradigms = store.paradigms()
    numbers = {class_id: lexicon.number_of(paradigm) for class_id, paradigm in paradigms.items()}
    rows = store.db.execute("SELECT lemma, class_id, base, weight FROM words ORDER BY id")
    for lemma, class_id, base, weight in rows:
        # Plain SQL may have put a word into a class that is not there. Then the second one raises.
        paradigm = paradigms.get(class_id) or store.paradigm(class_id)
        stem = texts.stem_in(paradigm, lemma, class_id)
        lexicon.words.append(LexiconWord(stem, numbers[class_id], base, weight=weight))
    return lexicon


def stress_cells(path: files.StrPath) -> list[tuple[str, str]]:
    """List the lemma and the `stress` of each word that has one."""
    with Store(path) as store:
        rows = store.db.execute("SELECT lemma, stress FROM words WHERE stress != '' ORDER BY id")
        return [(lemma, stress) for lemma, stress in rows]
