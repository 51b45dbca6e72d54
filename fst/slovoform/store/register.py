"""Search and page the register, suggest classes, and look forms up in a store as it is now."""

import json
from collections.abc import Iterator
from typing import NamedTuple

from slovoform import features as feature_sets
from slovoform.features import POS
from slovoform.lexicon.measures import Measures, Usage
from slovoform.lexicon.paradigms import Form, Inflection
from slovoform.store import texts, words
from slovoform.store.database import Store
from slovoform.store.words import StoredWord

_LAST = "\U0010ffff"
_SUGGESTIONS, _LONGEST_ENDING, _LETTER_WORTH = 8, 12, 20


class Query(NamedTuple):
    text: str = ""
    """What the lemmas begin with, or in reverse order what they end in."""
    reverse: bool = False
    pos: str | None = None
    class_id: int | None = None
    homonyms: bool | None = None
    proper: bool | None = None


def check_pos(store: Store, pos: str | None) -> None:
    feature_sets.check({POS: pos} if pos and pos != "X" else {}, store.settings["features"])


def _source(store: Store, query: Query) -> tuple[str, str, list[object]]:
    check_pos(store, query.pos)
    column, key = (
        "backward" if query.reverse else "forward",
        store.sort_key(texts.folded(store, query.text)),
    )
    tests, values = ["1"], list[object]()
    if key:
        key = key[::-1] if query.reverse else key
        tests.append(f"{column} >= ? AND {column} < ?")
        values += [key, key + _LAST]
    if query.class_id is not None:
        tests.append("class_id = ?")
        values.append(query.class_id)
    if query.pos or query.proper is not None:
        tests.append(
            """class_id IN (SELECT c.id FROM paradigm_classes c JOIN grammatical_classes g
            ON g.id = grammatical_class_id
            WHERE pos = ifnull(?, pos) AND proper = ifnull(?, proper))"""
        )
        values += [query.pos or None, query.proper]
    if query.homonyms is not None:
        tests.append("homonyms > 0" if query.homonyms else "homonyms = 0")
    return column, " AND ".join(tests), values


def page(
    store: Store, query: Query, offset: int = 0, limit: int = -1
) -> tuple[int, Iterator[StoredWord]]:
    """How many words fit, and some of them in the order of the language's alphabet."""
    column, tests, values = _source(store, query)
    # Each index holds all that the tests need. Left to itself, SQLite would often sort instead.
    ordered = f"words INDEXED BY words_{column}"
    counted = ordered if query.text.strip() else "words INDEXED BY words_by_class"
    total = store.value(f"SELECT count(*) FROM {counted} WHERE {tests}", *values)
    # A page in the second half is nearer to the end.
    size = max(0, min(total - offset, total if limit < 0 else limit))
    is_late = offset > total // 2
    order, skipped = ("DESC", total - offset - size) if is_late else ("ASC", offset)
    rows = store.db.execute(
        f"SELECT id FROM {ordered} WHERE {tests} "
        f"ORDER BY {column} {order}, id {order} LIMIT ? OFFSET ?",
        [*values, size, skipped],
    ).fetchall()
    return total, (words.get(store, number) for (number,) in rows[:: -1 if is_late else 1])


class Suggestion(NamedTuple):
    class_id: int
    like: StoredWord
    ending: str
    words: int
    """How many words with this ending the class has."""
    forms: list[Form]


def suggestions(store: Store, lemma: str, pos: str | None = None) -> list[Suggestion]:
    """The classes with the most words that end like `lemma`. Each letter more counts for much."""
    # Only a grammar that tells names apart has any.
    proper = lemma[:1].isupper() if store.conventions.capitals else None
    lemma, candidates = texts.folded(store, lemma), []
    for length in range(1, min(len(lemma), _LONGEST_ENDING) + 1):
        _, tests, values = _source(store, Query(lemma[-length:], True, pos, proper=proper))
        rows = store.db.execute(
            f"""SELECT count(*), class_id, min(id) FROM words INDEXED BY words_backward
            WHERE {tests} GROUP BY class_id""",
            values,
        )
        candidates += [(-row[0] * _LETTER_WORTH**length, length, *row) for row in rows]
    found: dict[int, Suggestion] = {}
    for _, length, count, number, like in sorted(candidates):
        if len(found) < _SUGGESTIONS and number not in found:
            paradigm = store.paradigm(number)
            if (stem := paradigm.stem_of(lemma)) is not None:
                example, forms = words.get(store, like), paradigm.forms(stem)
                found[number] = Suggestion(number, example, lemma[-length:], count, forms)
    return list(found.values())


class StoredForm(NamedTuple):
    word: StoredWord
    stem: str
    inflection: Inflection


def forms_of(store: Store, word: StoredWord) -> list[StoredForm]:
    """The paper's operator H."""
    paradigm = store.paradigm(word.class_id)
    stem = texts.stem_in(paradigm, texts.folded(store, word.lemma), word.class_id)
    return [StoredForm(word, stem, item) for item in paradigm.inflections]


def readings_of(store: Store, text: str) -> list[StoredForm]:
    """Its inverse: each way to cut a folded word into a quasi-inflection and a known stem."""
    rows = store.db.execute(
        """SELECT DISTINCT w.id FROM inflections i
        CROSS JOIN paradigm_classes c ON c.id = i.class_id
        CROSS JOIN words w INDEXED BY words_by_lemma ON w.class_id = c.id AND w.lemma = lemma_prefix
            || substr(?1, length(prefix) + 1, length(?1) - length(prefix) - length(ending))
            || lemma_ending
        WHERE ending IN (SELECT value FROM json_each(?2))
        AND substr(?1, 1, length(prefix)) = prefix""",
        [text, json.dumps([text[start:] for start in range(len(text) + 1)])],
    )
    return [
        form
        for (number,) in rows.fetchall()
        for form in forms_of(store, words.get(store, number))
        if form.inflection.prefix + form.stem + form.inflection.ending == text
    ]


def measures(store: Store) -> Measures:
    with store.snapshot():
        rows = store.db.execute("SELECT class_id, count(*), min(id) FROM words GROUP BY class_id")
        used = {n: (count, words.get(store, first).lemma) for n, count, first in rows.fetchall()}
        classes = {n: Usage(each, *used.get(n, (0, ""))) for n, each in store.paradigms().items()}
    return Measures(classes, store.conventions, store.settings["features"])
