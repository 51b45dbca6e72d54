"""Open a store, run transactions on it, and read its settings and paradigm classes."""

import contextlib
import functools
import json
import os
import sqlite3
from collections import defaultdict
from collections.abc import Callable, Iterator
from pathlib import Path, PurePath
from typing import Any, Self
from urllib.parse import quote

from slovoform import features as feature_sets
from slovoform.conventions import Conventions
from slovoform.errors import NotFoundError, StoreError
from slovoform.features import POS
from slovoform.io.files import StrPath
from slovoform.lexicon.paradigms import Inflection, ParadigmClass
from slovoform.strings import alphabetical

FORMAT = 2
"""From format 2 on, a source of the grammar may be binary. Format 1 opens as it is."""
APPLICATION_ID = int.from_bytes(b"slvf", "big")
"""The mark in a SQLite file's header that tells a store from any other database."""

_SECONDS_TO_WAIT_FOR_AN_EDITOR = 30.0
_SETTINGS = ("name", "main", "features", "types", "conventions")
_PRAGMAS = """
    PRAGMA foreign_keys = ON;
    -- A store may come from a stranger, so its views and triggers get no unsafe functions.
    PRAGMA trusted_schema = OFF;
    -- An edit that was acknowledged must outlive a power cut.
    PRAGMA synchronous = EXTRA;
    PRAGMA mmap_size = 1000000000;
"""
_INFLECTIONS = """
    SELECT c.id, lemma_prefix, lemma_ending, pos, g.features, i.features, prefix, ending
    FROM paradigm_classes c
    JOIN grammatical_classes g ON g.id = grammatical_class_id
    JOIN inflections i ON i.class_id = c.id
    {condition}
    ORDER BY c.id, position
"""


def uri_of(path: PurePath) -> str:
    """Spell an absolute path as a URI that SQLite accepts.

    SQLite refuses a host in a URI, so the server of a UNC path goes into the URI's path.
    """
    text = path.as_posix()
    if not text.startswith("/"):
        text = f"/{text}"
    return "file://" + quote(os.fsencode(text), safe="/:")


class Store:
    """A connection to a store, for one thread.

    Use it in a `with` block, which opens it, closes it, and turns SQLite's errors into ours.

    Args:
        is_new: The file is empty, and the caller is about to create its tables.
    """

    db: sqlite3.Connection

    def __init__(self, path: StrPath, *, is_new: bool = False) -> None:
        self.path = Path(path)
        self._is_new = is_new

    def __enter__(self) -> Self:
        if not self.path.is_file():
            raise StoreError(f"there is no store {self.path}; slovoform lexicon create makes one")
        with contextlib.ExitStack() as on_failure:
            # An error in these steps goes through __exit__ too.
            on_failure.push(self)
            self._connect()
            if not self._is_new:
                self._check_format()
                self._catch_up_with_plain_sql()
            on_failure.pop_all()
        return self

    def __exit__(self, kind: object, error: BaseException | None, trace: object) -> None:
        if hasattr(self, "db"):
            self.db.close()
        if isinstance(error, sqlite3.Error):
            raise StoreError(f"cannot use the store {self.path}: {error}") from None
        if isinstance(error, OverflowError):
            raise NotFoundError("the store has no number that large") from None

    def _connect(self) -> None:
        # Never read-only: after a kill, the first reader has to roll the journal back.
        address = f"{uri_of(self.path.absolute())}?mode=rw"
        self.db = sqlite3.connect(
            address, timeout=_SECONDS_TO_WAIT_FOR_AN_EDITOR, isolation_level=None, uri=True
        )
        self.db.row_factory = sqlite3.Row
        self.db.executescript(_PRAGMAS)

    def _check_format(self) -> None:
        """Refuse a file that is no store, or that a later release wrote."""
        if self.value("PRAGMA application_id") != APPLICATION_ID:
            raise StoreError(f"{self.path} is not a slovoform store")
        version = self.value("PRAGMA user_version")
        if not 1 <= version <= FORMAT:
            raise StoreError(
                f"{self.path} is in store format {version}, and this slovoform reads up to "
                f"format {FORMAT}. Upgrade slovoform"
            )

    def _catch_up_with_plain_sql(self) -> None:
        """Give sort keys to the words that another SQL client has added or renamed."""
        if self.value("SELECT 1 FROM words WHERE forward IS NULL"):
            with self.transaction():
                self._fill_sort_keys()

    def value(self, query: str, *values: object) -> Any:
        """Run a query, and return the first cell of its first row, or None if it has no row."""
        row = self.db.execute(query, values).fetchone()
        return None if row is None else row[0]

    @contextlib.contextmanager
    def transaction(self) -> Iterator[None]:
        """Write all of a block's changes to the disk when it ends, or none. Blocks may nest."""
        if self.db.in_transaction:
            yield
            return
        self.db.execute("BEGIN IMMEDIATE")
        with self.db:
            yield
            self._fill_sort_keys()

    @contextlib.contextmanager
    def snapshot(self) -> Iterator[None]:
        """Let all the queries of a block see the store as it was at one moment."""
        self.db.execute("SAVEPOINT reading")
        yield
        self.db.execute("RELEASE reading")

    def _fill_sort_keys(self) -> None:
        """Compute the sort keys that are missing.

        A new word has none, and a trigger empties those of a renamed one. They are filled here
        because they follow the language's alphabet, which SQL does not know.
        """
        unsorted = self.db.execute("SELECT lemma, id FROM words WHERE forward IS NULL").fetchall()
        self.db.executemany(
            "UPDATE words SET forward = ?, backward = ? WHERE id = ?",
            ((*self.sort_keys(lemma), number) for lemma, number in unsorted),
        )

    def sort_keys(self, lemma: str) -> tuple[str, str]:
        """The keys by which a lemma sorts: from its first letter, and from its last."""
        forward = self.sort_key(lemma)
        return forward, forward[::-1]

    @functools.cached_property
    def settings(self) -> dict[str, Any]:
        """The grammar's name, main file, features, paradigm types and conventions."""
        rows = self.db.execute("SELECT key, value FROM settings")
        try:
            stored = {key: json.loads(value) for key, value in rows}
            stored["conventions"] = Conventions(**stored["conventions"])
            return {key: stored[key] for key in _SETTINGS}
        except (ValueError, TypeError, KeyError):
            raise StoreError(f"the settings in {self.path} are damaged") from None

    @property
    def conventions(self) -> Conventions:
        """How the store's language is typed, capitalised and laid out in paradigms."""
        conventions: Conventions = self.settings["conventions"]
        return conventions

    @functools.cached_property
    def folding(self) -> dict[int, str]:
        """The table for `str.translate` that turns typed letters into the grammar's own."""
        return self.conventions.folding()

    @functools.cached_property
    def sort_key(self) -> Callable[[str], str]:
        """The function that gives a word's key in the order of the language's alphabet."""
        return alphabetical(self.conventions.alphabet)

    def paradigms(self, number: int | None = None) -> dict[int, ParadigmClass]:
        """Read all the paradigm classes by their numbers, or only the one with this number."""
        if number is None:
            rows = self.db.execute(_INFLECTIONS.format(condition=""))
        else:
            rows = self.db.execute(_INFLECTIONS.format(condition="WHERE c.id = ?"), [number])
        inflections: dict[tuple[int, str, str], list[Inflection]] = defaultdict(list)
        for class_id, lemma_prefix, lemma_ending, pos, of_word, of_cell, prefix, ending in rows:
            inflection = Inflection(whole_tag(pos, of_word, of_cell), prefix, ending)
            inflections[class_id, lemma_prefix, lemma_ending].append(inflection)
        return {
            class_id: ParadigmClass(lemma_prefix, lemma_ending, tuple(own))
            for (class_id, lemma_prefix, lemma_ending), own in inflections.items()
        }

    def paradigm(self, number: int) -> ParadigmClass:
        """Read one paradigm class, or raise NotFoundError."""
        found = self.paradigms(number)
        if number not in found:
            raise NotFoundError(f"there is no class {number}")
        return found[number]


@functools.lru_cache(1 << 16)
def whole_tag(pos: str, of_word: str, of_cell: str) -> str:
    """Join a form's tag from the three parts that a store keeps apart.

    Args:
        of_word: The features that all forms of the word share, such as `Gender=Fem`.
        of_cell: The features of this form alone, such as `Case=Gen|Number=Plur`.
    """
    features = {POS: pos} if pos else {}
    features |= feature_sets.parse(of_word)
    features |= feature_sets.parse(of_cell)
    return feature_sets.spell(features)
