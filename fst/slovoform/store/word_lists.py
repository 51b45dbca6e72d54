"""A list of words as a table that leaves a store, and comes into it or into another."""

import re
import tempfile
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from slovoform.errors import Error, InputError, LimitError
from slovoform.features import of_tag
from slovoform.io.tables import read_rows, read_weight
from slovoform.store import register, tables, texts, words
from slovoform.store.database import Store
from slovoform.store.words import StoredWord

COLUMNS = ("lemma", "pos", "features", "class", "like", "base", "weight", "stress")
MAX_ROWS, MAX_GUESSES = 5_000, 500
_WORKBOOK_STARTS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_AROUND_WORD = re.compile(r'^(\d+[.)]\s*|[-–•*]\s+)?["«„“]?|["»“”,;]*$')
_HEADER_WITHIN = 5
Cells = dict[str, str]


def changed(store: Store, original_count: int) -> list[StoredWord]:
    """The words that were added or edited. The grammar's own have the first numbers."""
    query = "SELECT id FROM words WHERE id > ? OR revision > 1 ORDER BY forward, id"
    return [words.get(store, n) for (n,) in store.db.execute(query, [original_count]).fetchall()]


def table(store: Store, listed: Iterable[StoredWord]) -> Iterator[Sequence[str]]:
    """`like` is the first word of the class, since numbers of classes differ between stores."""
    yield COLUMNS
    models: dict[int, StoredWord] = {}
    for word in listed:
        if word.class_id not in models:
            models[word.class_id] = _first_of(store, word.class_id) or word
        like = None if models[word.class_id].id == word.id else models[word.class_id].lemma
        described = word.lemma, word.pos, word.features, word.class_id
        yield tables.cells((*described, like, word.base, word.weight, word.stress))


def read(data: bytes, other_names: Mapping[str, str]) -> list[tuple[int, Cells]]:
    """The numbered rows of a text table or a workbook. With no header, each cell is a word.

    `other_names` maps further headings to those of COLUMNS.
    """
    rows = [(line, cells) for line, cells in _rows(data) if any(cells)]
    for at, (_, cells) in enumerate(rows[:_HEADER_WITHIN]):
        header = [other_names.get(cell.lower(), cell.lower()) for cell in cells]
        if "lemma" in header:
            found = [(line, dict(zip(header, own, strict=False))) for line, own in rows[at + 1 :]]
            break
    else:
        found = [
            (line, {"lemma": _AROUND_WORD.sub("", cell)})
            for line, cells in rows
            for cell in cells
            if any(map(str.isalpha, cell))
        ]
    if not found:
        raise InputError("the file has no words")
    if len(found) > MAX_ROWS:
        raise LimitError(f"{len(found):,} words are past the limit of {MAX_ROWS:,} for one file")
    return [(line, dict.fromkeys(COLUMNS, "") | cells) for line, cells in found]


def _rows(data: bytes) -> list[tuple[int, list[str]]]:
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder) / "the file").write_bytes(data)
        try:
            if not data.startswith(_WORKBOOK_STARTS):
                return [(place.line, cells) for place, cells in read_rows(path)]
            from slovoform.io import workbooks

            rows = enumerate(workbooks.read_rows(path), 1)
            return [(line, [cell.strip() for cell in cells]) for line, cells in rows]
        except Error as error:
            raise InputError(str(error).replace(str(path), path.name)) from None


class Choice(NamedTuple):
    class_id: int
    like: StoredWord | None
    forms: list[str]


class Proposal(NamedTuple):
    line: int
    word: dict[str, Any]
    """The fields that the row gives, but for its class."""
    state: str
    """`new`, `guessed`, `changed`, `present` or `problem`."""
    choices: Sequence[Choice] = ()
    problem: str = ""


def proposals(store: Store, rows: Sequence[tuple[int, Cells]]) -> list[Proposal]:
    """What importing would do with each row. Nothing is written."""
    found, seen, guesses = [], set(), 0
    for line, cells in rows:
        if (key := tuple(cells[name] for name in COLUMNS)) in seen:
            continue
        seen.add(key)
        try:
            found.append(_proposal(store, line, cells))
        except Error as error:
            found.append(Proposal(line, {"lemma": cells["lemma"]}, "problem", problem=str(error)))
        if (guesses := guesses + (found[-1].state == "guessed")) > MAX_GUESSES:
            raise LimitError(
                f"one file may have {MAX_GUESSES} new words with no class or like. Split it"
            )
    return found


def _proposal(store: Store, line: int, cells: Cells) -> Proposal:
    word: dict[str, Any] = {name: cells[name] for name in ("base", "stress") if cells[name]}
    word["lemma"] = lemma = texts.clean(cells["lemma"])
    if not lemma:
        raise InputError("the row has no lemma")
    if cells["weight"]:
        word["weight"] = read_weight(cells["weight"])
    register.check_pos(store, cells["pos"])
    if number := _stated_class(store, cells):
        choice, twin = _choice(store, lemma, number), _twin(store, word | {"class_id": number})
        state = "new" if not twin else "changed" if _changes(twin, word) else "present"
        return Proposal(line, word, state, [choice])
    # A name is another word than the common noun that is spelt like it.
    known = [own for own in words.named(store, lemma) if _fits(own, cells)]
    if any(own.lemma[:1].isupper() == lemma[:1].isupper() for own in known) or (
        known and not store.conventions.capitals
    ):
        return Proposal(line, word, "present")
    likely = register.suggestions(store, lemma, cells["pos"] or None)
    if not likely:
        raise InputError("no word ends like it. Give its class, or a word that it is like")
    return Proposal(line, word, "guessed", [_choice(store, lemma, own.class_id) for own in likely])


def _stated_class(store: Store, cells: Cells) -> int | None:
    if cells["class"] and not (cells["class"].isdecimal() and len(cells["class"]) < 16):
        raise InputError(f"{cells['class']!r} is not the number of a class")
    number = int(cells["class"]) if cells["class"] else None
    if not cells["like"]:
        if number is not None:
            store.paradigm(number)
            if (first := _first_of(store, number)) and not _fits(first, cells):
                raise InputError(f"class {number} is {first.pos} {first.features} in this store")
        return number
    models = {own.class_id for own in words.named(store, cells["like"]) if _fits(own, cells)}
    if number in models:
        return number
    if not models:
        raise InputError(f"the store has no word {cells['like']!r} of this kind to be like")
    if len(models) > 1:
        choices = ", ".join(map(str, sorted(models)))
        raise InputError(f"{cells['like']!r} is in the classes {choices}. Give a class or a pos")
    return models.pop()


def _fits(word: StoredWord, cells: Cells) -> bool:
    wanted = set(cells["features"].replace("|", " ").split())
    return cells["pos"] in ("", word.pos) and wanted <= set(word.features.split("|"))


def _first_of(store: Store, class_id: int) -> StoredWord | None:
    number = store.value("SELECT min(id) FROM words WHERE class_id = ?", class_id)
    return None if number is None else words.get(store, number)


def _choice(store: Store, lemma: str, number: int) -> Choice:
    paradigm = store.paradigm(number)
    forms = paradigm.forms(texts.stem_in(paradigm, texts.folded(store, lemma), number))
    printed = dict.fromkeys(store.conventions.printed(text, of_tag(tag)) for text, tag in forms)
    return Choice(number, _first_of(store, number), list(printed))


def _twin(store: Store, fields: Mapping[str, Any]) -> StoredWord | None:
    key = fields["class_id"], texts.folded(store, fields.get("base") or "") or None
    return next(
        (w for w in words.named(store, fields["lemma"]) if (w.class_id, w.base) == key), None
    )


def _changes(word: StoredWord, fields: Mapping[str, Any]) -> dict[str, Any]:
    given = (name for name in ("weight", "stress") if name in fields)
    return {name: fields[name] for name in given if fields[name] != getattr(word, name)}


def put(store: Store, listed: Sequence[Mapping[str, Any]]) -> dict[str, int]:
    """Add the words, or give those that are there their weight and stress: all, or none."""
    if len(listed) > MAX_ROWS:
        raise LimitError(f"{len(listed):,} words are past the limit of {MAX_ROWS:,}")
    counts = {"added": 0, "changed": 0}
    with store.transaction():
        for fields in listed:
            if not (twin := _twin(store, fields)):
                words.add(store, fields)
                counts["added"] += 1
            elif changes := _changes(twin, fields):
                words.edit(store, twin.id, changes)
                counts["changed"] += 1
    return counts
