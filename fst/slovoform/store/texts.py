"""Clean and check what editors give a store."""

import unicodedata

from slovoform.errors import ConflictError, InputError, LimitError
from slovoform.lexicon.paradigms import ParadigmClass
from slovoform.lookup.walker.tables import MAX_WORD
from slovoform.store.database import Store

_REFUSED_CATEGORIES = ("Cc", "Cs", "Co", "Zl", "Zp")
"""Unicode's controls, surrogates, private characters, and separators of lines and paragraphs."""
_MOST_DIGITS = 15
"""A number with more might not fit SQLite's integers, or those of a browser."""


def clean(text: str) -> str:
    """Trim and normalise a text. Refuse one that is too long, or that a table could not hold."""
    if len(text) > MAX_WORD:
        raise LimitError(f"a text of {len(text):,} characters is past the limit of {MAX_WORD:,}")
    text = unicodedata.normalize("NFC", text.strip())
    if text.isprintable():
        return text
    if any(unicodedata.category(character) in _REFUSED_CATEGORIES for character in text):
        raise InputError(f"{text!r} holds a tab, a line break or another control character")
    return text


def folded(store: Store, text: str) -> str:
    """Clean a word and spell it in the grammar's own letters, as a store keeps all words."""
    return clean(text).translate(store.folding)


def folded_base(store: Store, base: str | None) -> str | None:
    """Fold the word that another is formed from. An empty one is stored as NULL."""
    return folded(store, base or "") or None


def is_number(text: str) -> bool:
    """Tell whether a cell can be the number of a word or a class."""
    return text.isdecimal() and len(text) <= _MOST_DIGITS


def stem_in(paradigm: ParadigmClass, lemma: str, number: int) -> str:
    """Find a lemma's stem in the class of this number, or say why it cannot be of that class."""
    stem = paradigm.stem_of(lemma)
    if stem is None or not lemma:
        raise InputError(
            f"{lemma!r} does not fit class {number}, whose lemmas are spelt {paradigm.lemma('*')}"
        )
    return stem


def check_revision(what: str, current: int, expected: int | None) -> None:
    """Refuse an edit that was made on an outdated copy. With no `expected`, refuse none."""
    if expected is not None and expected != current:
        raise ConflictError(f"someone has changed {what} since you opened it. Open it again")
