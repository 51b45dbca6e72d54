"""Query the register, which is the list of a store's words, as it stands after the latest edit.

It can be searched and paged, can suggest a class for a new word, and can spell and read forms.
"""

import json
from collections.abc import Iterator
from typing import NamedTuple

from slovoform import features as feature_sets
from slovoform.features import NO_POS, POS
from slovoform.lexicon.measures import Measures, Usage
from slovoform.lexicon.paradigms import Form, Inflection
from slovoform.store import texts, words
from slovoform.store.database import Store
from slovoform.store.words import StoredWord

_LAST_CHARACTER = "\U0010ffff"
"""It sorts after all others, so a key followed by it bounds the keys that begin so."""
_MOST_SUGGESTIONS = 8
_LONGEST_ENDING = 12
"""Words that share more last letters than this tell nothing more about a class."""
_FACTOR_PER_SHARED_LETTER = 20
"""One word that shares a letter more of the ending counts for as much as this many that do not."""


class Query(NamedTuple):
    """Which words to list, and in what order. A filter that is None keeps all words."""

    text: str = ""
    """What the lemmas begin with, or in reverse order what they end in."""
    reverse: bool = False
    """Sort by the last letters, as a reverse dictionary does."""
    pos: str | None = None
    class_id: int | None = None
    homonyms: bool | None = None
    """Keep the words that share their lemma with another, or those that do not."""
    proper: bool | None = None
    """Keep the names, or the other words."""


class _Condition(NamedTuple):
    """The WHERE clause of a query on `words`, and the values of its placeholders."""

    sql: str
    values: list[object]


def check_pos(store: Store, pos: str | None) -> None:
    """Refuse a part of speech that the grammar does not declare. X stands for having none."""
    if pos and pos != NO_POS:
        feature_sets.check({POS: pos}, store.settings["features"])


def _sort_column(query: Query) -> str:
    return "backward" if query.reverse else "forward"


def _condition(store: Store, query: Query) -> _Condition:
    """Translate the filters of a query into SQL."""
    check_pos(store, query.pos)
    tests = ["1"]
    values: list[object] = []

    forward, backward = store.sort_keys(texts.folded(store, query.text))
    key = backward if query.reverse else forward
    if key:
        column = _sort_column(query)
        tests.append(f"{column} >= ? AND {column} < ?")
        values += [key, key + _LAST_CHARACTER]
    if query.class_id is not None:
        tests.append("class_id = ?")
        values.append(query.class_id)
    if query.pos or query.proper is not None:
        tests.append(
            """class_id IN (
                SELECT c.id FROM paradigm_classes c
                JOIN grammatical_classes g ON g.id = grammatical_class_id
                WHERE pos = ifnull(?, pos) AND proper = ifnull(?, proper)
            )"""
        )
        values += [query.pos or None, query.proper]
    if query.homonyms is not None:
        tests.append("homonyms > 0" if query.homonyms else "homonyms = 0")
    return _Condition(" AND ".join(tests), values)


def page(
    store: Store, query: Query, offset: int = 0, limit: int = -1
) -> tuple[int, Iterator[StoredWord]]:
    """Count the words that fit a query, and list a page of them in the language's alphabet.

    Args:
        offset: How many words come before the page.
        limit: How many the page may have. A negative one means all.
    """
    condition = _condition(store, query)
    column = _sort_column(query)
    # Each index holds all that the tests need. Left to itself, SQLite would often sort instead.
    in_order = f"words INDEXED BY words_{column}"
    to_count = in_order if query.text.strip() else "words INDEXED BY words_by_class"
    total = store.value(f"SELECT count(*) FROM {to_count} WHERE {condition.sql}", *condition.values)

    size = max(0, total - offset)
    if limit >= 0:
        size = min(size, limit)

    def read_numbers(direction: str, skipped: int) -> list[int]:
        rows = store.db.execute(
            f"""SELECT id FROM {in_order} WHERE {condition.sql}
            ORDER BY {column} {direction}, id {direction} LIMIT ? OFFSET ?""",
            [*condition.values, size, skipped],
        )
        return [number for (number,) in rows]

    # SQLite steps over every row that it skips, so a late page is read from the far end.
    if offset > total // 2:
        numbers = read_numbers("DESC", total - offset - size)
        numbers.reverse()
    else:
        numbers = read_numbers("ASC", offset)
    return total, (words.get(store, number) for number in numbers)


class Suggestion(NamedTuple):
    """A class that a new word may belong to, and the evidence for it."""

    class_id: int
    like: StoredWord
    """A word of the class that ends as the new one does."""
    ending: str
    """The last letters that they share."""
    words: int
    """How many words with this ending the class has."""
    forms: list[Form]
    """The forms that the new word would have."""


class _SharedEnding(NamedTuple):
    """The words of one class that end in the same letters as a new word."""

    length: int
    words: int
    class_id: int
    first_word: int

    def rank(self) -> tuple[int, int, int]:
        """A key that sorts the strongest evidence first."""
        strength = self.words * _FACTOR_PER_SHARED_LETTER**self.length
        return -strength, self.length, self.class_id


def suggestions(store: Store, lemma: str, pos: str | None = None) -> list[Suggestion]:
    """Suggest classes for a new word, best first: those with the most words that end like it."""
    # Only a grammar that tells names apart has any.
    is_proper = lemma[:1].isupper() if store.conventions.capitals else None
    lemma = texts.folded(store, lemma)
    evidence = sorted(_shared_endings(store, lemma, pos, is_proper), key=_SharedEnding.rank)

    found: dict[int, Suggestion] = {}
    for shared in evidence:
        if len(found) == _MOST_SUGGESTIONS:
            break
        if shared.class_id in found:
            continue
        paradigm = store.paradigm(shared.class_id)
        stem = paradigm.stem_of(lemma)
        if stem is not None:
            found[shared.class_id] = Suggestion(
                shared.class_id,
                like=words.get(store, shared.first_word),
                ending=lemma[-shared.length :],
                words=shared.words,
                forms=paradigm.forms(stem),
            )
    return list(found.values())


def _shared_endings(
    store: Store, lemma: str, pos: str | None, is_proper: bool | None
) -> Iterator[_SharedEnding]:
    """Count, for each ending of a lemma and each class, the words that have that ending."""
    for length in range(1, min(len(lemma), _LONGEST_ENDING) + 1):
        query = Query(lemma[-length:], reverse=True, pos=pos, proper=is_proper)
        condition = _condition(store, query)
        rows = store.db.execute(
            f"""SELECT count(*), class_id, min(id) FROM words INDEXED BY words_backward
            WHERE {condition.sql} GROUP BY class_id""",
            condition.values,
        )
        for count, class_id, first_word in rows:
            yield _SharedEnding(length, count, class_id, first_word)


class StoredForm(NamedTuple):
    """One form of a stored word."""

    word: StoredWord
    stem: str
    inflection: Inflection

    @property
    def text(self) -> str:
        """The form in the grammar's own letters."""
        return self.inflection.prefix + self.stem + self.inflection.ending


def forms_of(store: Store, word: StoredWord) -> list[StoredForm]:
    """Spell all the forms of a word. Lyubchenko and others call this the operator H."""
    paradigm = store.paradigm(word.class_id)
    stem = texts.stem_in(paradigm, texts.folded(store, word.lemma), word.class_id)
    return [StoredForm(word, stem, inflection) for inflection in paradigm.inflections]


def readings_of(store: Store, text: str) -> list[StoredForm]:
    """Find the stored forms that are spelt as this folded text. It is the inverse of `forms_of`."""
    endings = [text[start:] for start in range(len(text) + 1)]
    # Take each inflection that fits the text, cut the stem out, and look its lemma up.
    # CROSS JOIN makes SQLite keep to that order.
    rows = store.db.execute(
        """SELECT DISTINCT w.id
        FROM inflections i
        CROSS JOIN paradigm_classes c ON c.id = i.class_id
        CROSS JOIN words w INDEXED BY words_by_lemma
            ON w.class_id = c.id
            AND w.lemma = lemma_prefix
                || substr(?1, length(prefix) + 1, length(?1) - length(prefix) - length(ending))
                || lemma_ending
        WHERE ending IN (SELECT value FROM json_each(?2))
        AND substr(?1, 1, length(prefix)) = prefix""",
        [text, json.dumps(endings)],
    )
    found = []
    for (number,) in rows.fetchall():
        forms = forms_of(store, words.get(store, number))
        found += [form for form in forms if form.text == text]
    return found


def measures(store: Store) -> Measures:
    """Gather what the measures need: each class, how many words it has, and one of them."""
    with store.snapshot():
        usage = {number: Usage(paradigm, 0, "") for number, paradigm in store.paradigms().items()}
        rows = store.db.execute("SELECT class_id, count(*), min(id) FROM words GROUP BY class_id")
        for class_id, count, first_word in rows.fetchall():
            if class_id in usage:
                example = words.get(store, first_word).lemma
                usage[class_id] = Usage(usage[class_id].paradigm, count, example)
    return Measures(usage, store.conventions, store.settings["features"])
