"""Checks on what editors give a store."""

import unicodedata

from slovoform.errors import ConflictError, InputError, LimitError
from slovoform.lexicon.paradigms import ParadigmClass
from slovoform.lookup.walker.tables import MAX_WORD
from slovoform.store.database import Store


def clean(text: str) -> str:
    if len(text) > MAX_WORD:
        raise LimitError(f"a text of {len(text):,} characters is past the limit of {MAX_WORD:,}")
    text = unicodedata.normalize("NFC", text.strip())
    if not text.isprintable():
        if any(unicodedata.category(c) in ("Cc", "Cs", "Co", "Zl", "Zp") for c in text):
            raise InputError(f"{text!r} holds a tab, a line break or another control character")
    return text


def folded(store: Store, text: str) -> str:
    """In the grammar's own letters, as a store keeps all words."""
    return clean(text).translate(store.folding)


def stem_in(paradigm: ParadigmClass, lemma: str, number: int) -> str:
    if (stem := paradigm.stem_of(lemma)) is None or not lemma:
        raise InputError(
            f"{lemma!r} does not fit class {number}, whose lemmas are spelt {paradigm.lemma('*')}"
        )
    return stem


def check_revision(what: str, current: int, expected: int | None) -> None:
    if expected not in (None, current):
        raise ConflictError(f"someone has changed {what} since you opened it. Open it again")
