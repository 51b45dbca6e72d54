"""Export some words of a store as one table, and import such a table or a plain list of words.

An import has three steps, so that people see each word before it is stored: `read` parses the
file, `proposals` says what each row would do, and `put` stores the rows that they accept.

`read` is more forgiving than `io.tables.read_table`, since people upload whatever sheet they
have: it needs no header, passes over the columns that it does not know, and refuses no row.
"""

import re
import tempfile
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, Literal, NamedTuple

from slovoform.errors import Error, InputError, LimitError
from slovoform.features import of_tag
from slovoform.io.tables import read_rows, read_weight
from slovoform.lexicon.paradigms import Form
from slovoform.store import register, tables, texts, words
from slovoform.store.database import Store
from slovoform.store.words import StoredWord

COLUMNS = ("lemma", "pos", "features", "class", "like", "base", "weight", "stress")
MAX_ROWS = 5_000
MAX_GUESSES = 500
"""Suggesting classes takes a dozen queries a word, and the page waits for them all."""

_WORKBOOK_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
"""The first bytes of an xlsx file, and of an xls file, which the reader refuses by name."""
_AROUND_WORD = re.compile(
    r"""
    ^ (\d+[.)]\s* | [-–•*]\s+)? ["«„“]?    # numbering or a bullet, and an opening quote
    | ["»“”,;]* $                          # closing quotes and separators
    """,
    re.VERBOSE,
)
_LATEST_HEADER = 5
"""The header is among this many first rows, since a title may stand above it."""

Cells = dict[str, str]


class ListedWord(NamedTuple):
    """A row of an imported file, with a cell for each of COLUMNS."""

    line: int
    cells: Cells


class ClassChoice(NamedTuple):
    """A class that an imported word may go into, with a word of it and the forms it would give."""

    class_id: int
    like: StoredWord | None
    forms: list[str]


class Proposal(NamedTuple):
    """What importing would do with a row."""

    line: int
    word: dict[str, Any]
    """The fields that the row gives, but for its class."""
    state: Literal["new", "guessed", "changed", "present", "problem"]
    choices: Sequence[ClassChoice] = ()
    problem: str = ""


def changed(store: Store, original_count: int) -> list[StoredWord]:
    """List the words that were added or edited. The grammar's own have the first numbers."""
    query = "SELECT id FROM words WHERE id > ? OR revision > 1 ORDER BY forward, id"
    rows = store.db.execute(query, [original_count]).fetchall()
    return [words.get(store, number) for (number,) in rows]


def table(store: Store, listed: Iterable[StoredWord]) -> Iterator[Sequence[str]]:
    """Give the header and a row for each word.

    Numbers of classes differ between stores, so `like` names the first word of the class too.
    """
    yield COLUMNS
    first_words: dict[int, StoredWord] = {}
    for word in listed:
        if word.class_id not in first_words:
            first_words[word.class_id] = _first_word_of(store, word.class_id) or word
        first = first_words[word.class_id]
        like = None if first.id == word.id else first.lemma
        values = word._asdict() | {"class": word.class_id, "like": like}
        yield tables.cells(tuple(values[column] for column in COLUMNS))


def read(data: bytes, other_names: Mapping[str, str]) -> list[ListedWord]:
    """Parse a text table or a workbook. If it has no header, each of its cells is a word.

    Args:
        other_names: Further headings, each with the one of COLUMNS that it stands for.
    """
    rows = [(line, cells) for line, cells in _numbered_rows(data) if any(cells)]
    found = _rows_under_header(rows, other_names)
    if found is None:
        found = _cells_as_words(rows)
    if not found:
        raise InputError("the file has no words")
    if len(found) > MAX_ROWS:
        raise LimitError(f"{len(found):,} words are past the limit of {MAX_ROWS:,} for one file")
    empty_cells = dict.fromkeys(COLUMNS, "")
    return [ListedWord(line, empty_cells | cells) for line, cells in found]


def _numbered_rows(data: bytes) -> list[tuple[int, list[str]]]:
    """Split an uploaded file into rows of cells, each with its line."""
    with tempfile.TemporaryDirectory() as folder:
        # An upload has no name, so errors call it by this one.
        path = Path(folder) / "the file"
        path.write_bytes(data)
        try:
            if data.startswith(_WORKBOOK_SIGNATURES):
                return _workbook_rows(path)
            return [(place.line, cells) for place, cells in read_rows(path)]
        except Error as error:
            raise InputError(str(error).replace(str(path), path.name)) from None


def _workbook_rows(path: Path) -> list[tuple[int, list[str]]]:
    from slovoform.io import workbooks

    rows = enumerate(workbooks.read_rows(path), 1)
    return [(line, [cell.strip() for cell in cells]) for line, cells in rows]


def _rows_under_header(
    rows: Sequence[tuple[int, list[str]]], other_names: Mapping[str, str]
) -> list[ListedWord] | None:
    """Name the cells of the rows by the header above them. Return None if there is no header."""
    for index, (_, headings) in enumerate(rows[:_LATEST_HEADER]):
        header = [other_names.get(heading.lower(), heading.lower()) for heading in headings]
        if "lemma" in header:
            return [
                ListedWord(line, dict(zip(header, cells, strict=False)))
                for line, cells in rows[index + 1 :]
            ]
    return None


def _cells_as_words(rows: Sequence[tuple[int, list[str]]]) -> list[ListedWord]:
    """Take each cell that has a letter for a lemma, without its numbering and quotes."""
    found = []
    for line, cells in rows:
        for cell in cells:
            if any(map(str.isalpha, cell)):
                found.append(ListedWord(line, {"lemma": _AROUND_WORD.sub("", cell)}))
    return found


def proposals(store: Store, rows: Sequence[ListedWord]) -> list[Proposal]:
    """Say what importing would do with each distinct row. Nothing is written."""
    found = []
    seen = set()
    guesses = 0
    for line, cells in rows:
        content = tuple(cells[column] for column in COLUMNS)
        if content in seen:
            continue
        seen.add(content)
        try:
            proposal = _proposal(store, line, cells)
        except Error as error:
            proposal = Proposal(line, {"lemma": cells["lemma"]}, "problem", problem=str(error))
        found.append(proposal)
        if proposal.state == "guessed":
            guesses += 1
        if guesses > MAX_GUESSES:
            raise LimitError(
                f"one file may have {MAX_GUESSES} new words with no class or like. Split it"
            )
    return found


def _proposal(store: Store, line: int, cells: Cells) -> Proposal:
    """Say what importing would do with one row, or raise the error that stands in its way."""
    fields = _fields_in(cells)
    lemma = fields["lemma"]
    register.check_pos(store, cells["pos"])

    class_id = _stated_class(store, cells)
    if class_id:
        choices = [_choice(store, lemma, class_id)]
        stored = _same_word(store, fields | {"class_id": class_id})
        if not stored:
            return Proposal(line, fields, "new", choices)
        if _changes(stored, fields):
            return Proposal(line, fields, "changed", choices)
        return Proposal(line, fields, "present", choices)

    if _is_in_some_class(store, lemma, cells):
        return Proposal(line, fields, "present")
    suggestions = register.suggestions(store, lemma, cells["pos"] or None)
    if not suggestions:
        raise InputError("no word ends like it. Give its class, or a word that it is like")
    choices = [_choice(store, lemma, suggestion.class_id) for suggestion in suggestions]
    return Proposal(line, fields, "guessed", choices)


def _fields_in(cells: Cells) -> dict[str, Any]:
    """The fields of a word that a row fills, but for its class."""
    fields: dict[str, Any] = {name: cells[name] for name in ("base", "stress") if cells[name]}
    fields["lemma"] = texts.clean(cells["lemma"])
    if not fields["lemma"]:
        raise InputError("the row has no lemma")
    if cells["weight"]:
        fields["weight"] = read_weight(cells["weight"])
    return fields


def _is_in_some_class(store: Store, lemma: str, cells: Cells) -> bool:
    """Tell whether the store has the word of a row that names no class."""
    namesakes = [word for word in words.named(store, lemma) if _fits(word, cells)]
    if not store.conventions.capitals:
        return bool(namesakes)
    # A name is another word than the common noun that is spelt like it.
    is_name = lemma[:1].isupper()
    return any(word.lemma[:1].isupper() == is_name for word in namesakes)


def _stated_class(store: Store, cells: Cells) -> int | None:
    """The class that a row gives by `like`, or else by `class`, or None if it gives neither."""
    number = None
    if cells["class"]:
        if not texts.is_number(cells["class"]):
            raise InputError(f"{cells['class']!r} is not the number of a class")
        number = int(cells["class"])
    if cells["like"]:
        return _class_of_model_word(store, cells, preferred=number)
    if number is not None:
        _check_class_fits(store, number, cells)
    return number


def _class_of_model_word(store: Store, cells: Cells, preferred: int | None) -> int:
    """The class of the word under `like`. Among those of its homonyms, `preferred` decides."""
    like = cells["like"]
    numbers = {word.class_id for word in words.named(store, like) if _fits(word, cells)}
    if preferred in numbers:
        return preferred
    if not numbers:
        raise InputError(f"the store has no word {like!r} of this kind to be like")
    if len(numbers) > 1:
        choices = ", ".join(map(str, sorted(numbers)))
        raise InputError(f"{like!r} is in the classes {choices}. Give a class or a pos")
    return numbers.pop()


def _check_class_fits(store: Store, number: int, cells: Cells) -> None:
    """Refuse a class that is missing, or of another kind, as a number from another store may be."""
    store.paradigm(number)
    first = _first_word_of(store, number)
    if first and not _fits(first, cells):
        raise InputError(f"class {number} is {first.pos} {first.features} in this store")


def _fits(word: StoredWord, cells: Cells) -> bool:
    """Tell whether a word has the part of speech and the features that a row asks for."""
    if cells["pos"] and cells["pos"] != word.pos:
        return False
    wanted = set(cells["features"].replace("|", " ").split())
    return wanted.issubset(word.features.split("|"))


def _first_word_of(store: Store, class_id: int) -> StoredWord | None:
    number = store.value("SELECT min(id) FROM words WHERE class_id = ?", class_id)
    return None if number is None else words.get(store, number)


def _choice(store: Store, lemma: str, class_id: int) -> ClassChoice:
    """Show what a lemma would be in a class."""
    paradigm = store.paradigm(class_id)
    stem = texts.stem_in(paradigm, texts.folded(store, lemma), class_id)
    forms = spellings(store, paradigm.forms(stem))
    return ClassChoice(class_id, _first_word_of(store, class_id), forms)


def spellings(store: Store, forms: Iterable[Form]) -> list[str]:
    """Print forms with their capitals, each distinct spelling once."""
    printed = (store.conventions.printed(form.text, of_tag(form.tag)) for form in forms)
    return list(dict.fromkeys(printed))


def _same_word(store: Store, fields: Mapping[str, Any]) -> StoredWord | None:
    """Find the stored word with the same lemma, class and base."""
    base = texts.folded_base(store, fields.get("base"))
    for word in words.named(store, fields["lemma"]):
        if word.class_id == fields["class_id"] and word.base == base:
            return word
    return None


def _changes(word: StoredWord, fields: Mapping[str, Any]) -> dict[str, Any]:
    """The weight and the stress among the fields, where they differ from a stored word's."""
    given = [name for name in ("weight", "stress") if name in fields]
    return {name: fields[name] for name in given if fields[name] != getattr(word, name)}


def put(store: Store, listed: Sequence[Mapping[str, Any]]) -> dict[str, int]:
    """Store all the words or none. One that is there already takes only a new weight and stress.

    Returns:
        How many words were `added`, and how many `changed`.
    """
    if len(listed) > MAX_ROWS:
        raise LimitError(f"{len(listed):,} words are past the limit of {MAX_ROWS:,}")
    counts = {"added": 0, "changed": 0}
    with store.transaction():
        for fields in listed:
            stored = _same_word(store, fields)
            if not stored:
                words.add(store, fields)
                counts["added"] += 1
            elif changes := _changes(stored, fields):
                words.edit(store, stored.id, changes)
                counts["changed"] += 1
    return counts
