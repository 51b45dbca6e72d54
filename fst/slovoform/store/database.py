"""Open a store, and read its classes."""

import contextlib
import functools
import json
import os
import sqlite3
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
_PATIENCE = 30.0
"""How many seconds to wait for another editor."""


def uri_of(path: PurePath) -> str:
    """SQLite refuses a host in a URI, so the server of a UNC path goes into the URI's path."""
    text = path.as_posix()
    return "file://" + quote(os.fsencode(text if text.startswith("/") else f"/{text}"), safe="/:")


class Store:
    """A connection for one thread. Use it in `with`, which turns SQLite's errors into ours."""

    def __init__(self, path: StrPath, *, is_new: bool = False) -> None:
        self.path, self._is_new = Path(path), is_new

    def __enter__(self) -> Self:
        if not self.path.is_file():
            raise StoreError(f"there is no store {self.path}; slovoform lexicon create makes one")
        with contextlib.ExitStack() as undo:
            undo.push(self)
            # Never read-only: after a kill, the first reader has to roll the journal back.
            address = f"{uri_of(self.path.absolute())}?mode=rw"
            self.db = sqlite3.connect(address, _PATIENCE, isolation_level=None, uri=True)
            self.db.row_factory = sqlite3.Row
            self.db.executescript(
                """PRAGMA foreign_keys = ON; PRAGMA trusted_schema = OFF;
                PRAGMA synchronous = EXTRA; PRAGMA mmap_size = 1000000000"""
            )
            if not self._is_new:
                self._check_format()
                if self.value("SELECT 1 FROM words WHERE forward IS NULL"):
                    with self.transaction():
                        pass
            undo.pop_all()
        return self

    def __exit__(self, kind: object, error: BaseException | None, trace: object) -> None:
        if hasattr(self, "db"):
            self.db.close()
        if isinstance(error, sqlite3.Error):
            raise StoreError(f"cannot use the store {self.path}: {error}") from None
        if isinstance(error, OverflowError):
            raise NotFoundError("the store has no number that large") from None

    def _check_format(self) -> None:
        if self.value("PRAGMA application_id") != APPLICATION_ID:
            raise StoreError(f"{self.path} is not a slovoform store")
        if (version := self.value("PRAGMA user_version")) not in range(1, FORMAT + 1):
            raise StoreError(
                f"{self.path} is in store format {version}, and this slovoform reads up to "
                f"format {FORMAT}. Upgrade slovoform"
            )

    def value(self, query: str, *values: object) -> Any:
        """The first cell of the first row, or None."""
        row = self.db.execute(query, values).fetchone()
        return row and row[0]

    @contextlib.contextmanager
    def transaction(self) -> Iterator[None]:
        """All of it is on the disk when the block ends, or else none. Blocks may nest."""
        if self.db.in_transaction:
            yield
            return
        self.db.execute("BEGIN IMMEDIATE")
        with self.db:
            yield
            self._fill_sort_keys()

    @contextlib.contextmanager
    def snapshot(self) -> Iterator[None]:
        """Several queries see the store as it was at one moment."""
        self.db.execute("SAVEPOINT reading")
        yield
        self.db.execute("RELEASE reading")

    def _fill_sort_keys(self) -> None:
        """A trigger empties them, so that plain SQL can add and rename words too."""
        rows = self.db.execute("SELECT lemma, id FROM words WHERE forward IS NULL").fetchall()
        self.db.executemany(
            "UPDATE words SET forward = ?, backward = ? WHERE id = ?",
            ((key, key[::-1], number) for lemma, number in rows for key in [self.sort_key(lemma)]),
        )

    @functools.cached_property
    def settings(self) -> dict[str, Any]:
        rows = self.db.execute("SELECT key, value FROM settings")
        try:
            found = {key: json.loads(value) for key, value in rows}
            found["conventions"] = Conventions(**found["conventions"])
            return {key: found[key] for key in ("name", "main", "features", "types", "conventions")}
        except (ValueError, TypeError, KeyError):
            raise StoreError(f"the settings in {self.path} are damaged") from None

    @property
    def conventions(self) -> Conventions:
        conventions: Conventions = self.settings["conventions"]
        return conventions

    @functools.cached_property
    def folding(self) -> dict[int, str]:
        return self.conventions.folding()

    @functools.cached_property
    def sort_key(self) -> Callable[[str], str]:
        return alphabetical(self.conventions.alphabet)

    def paradigms(self, number: int | None = None) -> dict[int, ParadigmClass]:
        """All the classes, or one."""
        rows = self.db.execute(
            f"""SELECT c.id, lemma_prefix, lemma_ending, pos, g.features, i.features, prefix, ending
            FROM paradigm_classes c JOIN grammatical_classes g ON g.id = grammatical_class_id
            JOIN inflections i ON i.class_id = c.id
            {"" if number is None else "WHERE c.id = ?"} ORDER BY c.id, position""",
            () if number is None else (number,),
        )
        found: dict[tuple[int, str, str], list[Inflection]] = {}
        for row in rows:
            found.setdefault(row[:3], []).append(Inflection(whole_tag(*row[3:6]), *row[6:]))
        return {key[0]: ParadigmClass(*key[1:], tuple(own)) for key, own in found.items()}

    def paradigm(self, number: int) -> ParadigmClass:
        if number not in (found := self.paradigms(number)):
            raise NotFoundError(f"there is no class {number}")
        return found[number]


@functools.lru_cache(1 << 16)
def whole_tag(pos: str, of_word: str, of_cell: str) -> str:
    features = {POS: pos} if pos else {}
    return feature_sets.spell(features | feature_sets.parse(of_word) | feature_sets.parse(of_cell))
