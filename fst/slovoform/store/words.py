"""Find, add, edit and delete the words of a store."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from slovoform.errors import ConflictError, InputError, NotFoundError
from slovoform.features import of_tag
from slovoform.io.tables import read_weight
from slovoform.store import texts
from slovoform.store.database import Store, whole_tag


class StoredWord(NamedTuple):
    """A word as people see it, with the part of speech and the features of its class."""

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


class WordColumns(NamedTuple):
    """The columns of the table `words` that people set, checked and folded."""

    lemma: str
    class_id: int
    base: str | None
    weight: float | None
    stress: str


EDITABLE = WordColumns._fields
_EDITABLE_IN_SQL = ", ".join(EDITABLE)


def get(store: Store, number: int) -> StoredWord:
    """Read the word with this number, or raise NotFoundError."""
    row = store.db.execute(
        """SELECT w.id, lemma, pos, features, class_id, base, weight, stress, homonyms, w.revision
        FROM words w
        JOIN paradigm_classes c ON c.id = class_id
        JOIN grammatical_classes g ON g.id = grammatical_class_id
        WHERE w.id = ?""",
        [number],
    ).fetchone()
    if not row:
        raise NotFoundError(f"there is no word {number}")
    word = StoredWord(*row)
    tag = of_tag(whole_tag(word.pos, word.features, ""))
    return word._replace(lemma=store.conventions.printed(word.lemma, tag))


def named(store: Store, lemma: str) -> list[StoredWord]:
    """Find all the words with this lemma, however it is capitalised."""
    rows = store.db.execute("SELECT id FROM words WHERE lemma = ?", [texts.folded(store, lemma)])
    return [get(store, number) for (number,) in rows.fetchall()]


def only(store: Store, name: str) -> StoredWord:
    """Find the word with this number, or the one word with this lemma."""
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
    """Add a word. `fields` has its lemma and class_id, and may have any other of EDITABLE."""
    with store.transaction():
        columns = _checked(store, fields, number=None)
        query = f"INSERT INTO words ({_EDITABLE_IN_SQL}) VALUES (?, ?, ?, ?, ?) RETURNING id"
        number = store.value(query, *columns)
        return get(store, number)


def edit(
    store: Store, number: int, changes: Mapping[str, Any], revision: int | None = None
) -> StoredWord:
    """Change some fields of a word, and leave the others as they are."""
    with store.transaction():
        word = get(store, number)
        texts.check_revision(word.lemma, word.revision, revision)
        columns = _checked(store, {**word._asdict(), **changes}, number)
        store.db.execute(
            f"""UPDATE words SET ({_EDITABLE_IN_SQL}) = (?, ?, ?, ?, ?), revision = revision + 1
            WHERE id = ?""",
            [*columns, number],
        )
        return get(store, number)


def delete(store: Store, number: int, revision: int | None = None) -> None:
    """Delete a word, unless someone has changed it since this revision."""
    with store.transaction():
        word = get(store, number)
        texts.check_revision(word.lemma, word.revision, revision)
        store.db.execute("DELETE FROM words WHERE id = ?", [number])


def _checked(store: Store, fields: Mapping[str, Any], number: int | None) -> WordColumns:
    """Check that a word fits its class and repeats no other. `number` is its own, if it has one."""
    lemma = texts.folded(store, fields["lemma"])
    class_id = fields["class_id"]
    texts.stem_in(store.paradigm(class_id), lemma, class_id)
    base = texts.folded_base(store, fields.get("base"))

    query = "SELECT id FROM words WHERE lemma = ? AND class_id = ? AND base IS ? AND id IS NOT ?"
    duplicate = store.value(query, lemma, class_id, base, number)
    if duplicate:
        raise ConflictError(f"{lemma} is in class {class_id} already, as word {duplicate}")

    weight = None
    if fields.get("weight") not in (None, ""):
        weight = read_weight(str(fields["weight"]))
    stress = texts.clean(fields.get("stress") or "")
    return WordColumns(lemma, class_id, base, weight, stress)
