"""Add, edit and delete the words of a store."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from slovoform.errors import ConflictError, InputError, NotFoundError
from slovoform.features import of_tag
from slovoform.io.tables import read_weight
from slovoform.store import texts
from slovoform.store.database import Store, whole_tag

EDITABLE = ("lemma", "class_id", "base", "weight", "stress")


class StoredWord(NamedTuple):
    id: int
    lemma: str
    """With the capitals that a dictionary gives it."""
    pos: str
    features: str
    class_id: int
    base: str | None
    weight: float | None
    stress: str
    homonyms: int
    """How many other words have its lemma."""
    revision: int


def get(store: Store, number: int) -> StoredWord:
    row = store.db.execute(
        """SELECT w.id, lemma, pos, features, class_id, base, weight, stress, homonyms, w.revision
        FROM words w JOIN paradigm_classes c ON c.id = class_id
        JOIN grammatical_classes g ON g.id = grammatical_class_id WHERE w.id = ?""",
        [number],
    ).fetchone()
    if not row:
        raise NotFoundError(f"there is no word {number}")
    word = StoredWord(*row)
    tag = of_tag(whole_tag(word.pos, word.features, ""))
    return word._replace(lemma=store.conventions.printed(word.lemma, tag))


def named(store: Store, lemma: str) -> list[StoredWord]:
    rows = store.db.execute("SELECT id FROM words WHERE lemma = ?", [texts.folded(store, lemma)])
    return [get(store, number) for (number,) in rows.fetchall()]


def only(store: Store, name: str) -> StoredWord:
    """The word with this number, or the one word with this lemma."""
    if name.isdecimal():
        return get(store, int(name))
    found = named(store, name)
    if not found:
        raise NotFoundError(f"no word has the lemma {name!r}")
    if len(found) > 1:
        choices = "; ".join(f"{word.id} is {word.pos} {word.features}" for word in found)
        raise InputError(f"several words have the lemma {name!r}. Give a number: {choices}")
    return found[0]


def add(store: Store, fields: Mapping[str, Any]) -> StoredWord:
    with store.transaction():
        query = f"INSERT INTO words ({', '.join(EDITABLE)}) VALUES (?, ?, ?, ?, ?) RETURNING id"
        return get(store, store.value(query, *_checked(store, fields, None)))


def edit(
    store: Store, number: int, changes: Mapping[str, Any], revision: int | None = None
) -> StoredWord:
    """Fields that `changes` does not name stay as they are."""
    with store.transaction():
        word = get(store, number)
        texts.check_revision(word.lemma, word.revision, revision)
        store.db.execute(
            f"UPDATE words SET ({', '.join(EDITABLE)}) = (?, ?, ?, ?, ?), revision = revision + 1 "
            "WHERE id = ?",
            [*_checked(store, word._asdict() | dict(changes), number), number],
        )
        return get(store, number)


def delete(store: Store, number: int, revision: int | None = None) -> None:
    with store.transaction():
        word = get(store, number)
        texts.check_revision(word.lemma, word.revision, revision)
        store.db.execute("DELETE FROM words WHERE id = ?", [number])


def _checked(store: Store, fields: Mapping[str, Any], number: int | None) -> list[object]:
    lemma, kind = texts.folded(store, fields["lemma"]), fields["class_id"]
    texts.stem_in(store.paradigm(kind), lemma, kind)
    base = texts.folded(store, fields.get("base") or "") or None
    query = "SELECT id FROM words WHERE lemma = ? AND class_id = ? AND base IS ? AND id IS NOT ?"
    if twin := store.value(query, lemma, kind, base, number):
        raise ConflictError(f"{lemma} is in class {kind} already, as word {twin}")
    weight = None if fields.get("weight") in (None, "") else read_weight(str(fields["weight"]))
    return [lemma, kind, base, weight, texts.clean(fields.get("stress") or "")]
