"""Turn words as people type them into the grammar's own letters, and give them capitals back."""

import unicodedata

from slovoform.conventions import Conventions
from slovoform.errors import InputError, LimitError
from slovoform.lookup.walker.tables import MAX_WORD
from slovoform.readings import Reading
from slovoform.strings import shared_length


def has_capitals(word: str) -> bool:
    """Tell whether a word has two capitals or more, as an acronym must."""
    # The first test settles most words, and is far quicker than counting.
    return not word[1:].islower() and sum(map(str.isupper, word)) > 1


class TypedSpelling:
    """Applies a grammar's `fold` and `lookalikes` statements, and knows its capitals.

    Attributes:
        folding: A table for `str.translate` from typed characters to the grammar's letters.
        capitals: Such a table from the grammar's letters to their capitals.
        letters: Every letter that may be typed for one of the grammar's.
    """

    def __init__(self, conventions: Conventions) -> None:
        self.folding = conventions.folding()
        self.capitals = str.maketrans(conventions.capital_letters())
        self._typeable = {*conventions.alphabet, *map(chr, self.folding)}
        self.letters = set(filter(str.isalpha, self._typeable))
        self._joiner = conventions.joiner
        self._lookalikes = str.maketrans(conventions.lookalikes)
        signs = {typed: meant for typed, meant in conventions.folds.items() if not typed.isalpha()}
        self._sign_folding = str.maketrans(signs)

    def cleaned(self, word: str) -> str:
        """Compose a word's letters, fold its signs and replace its look-alikes. Keep its case.

        Raises:
            InputError: The word is not a string.
            LimitError: The word is too long.
        """
        if not isinstance(word, str):
            raise InputError(f"a word must be a string, not {type(word).__name__}")
        if len(word) > MAX_WORD:
            raise LimitError(
                f"a word of {len(word):,} characters is past the limit of {MAX_WORD:,}"
            )
        word = word.strip()
        is_clean = self._typeable.issuperset(word) and unicodedata.is_normalized("NFC", word)
        if not is_clean and not word.isascii():
            word = unicodedata.normalize("NFC", word.translate(self._sign_folding))
            # Each part of a compound is judged alone, so that IT-директор keeps its Latin letters.
            parts = word.split(self._joiner) if self._joiner else [word]
            word = self._joiner.join(map(self._in_native_letters, parts))
        return word.translate(self._sign_folding)

    def _in_native_letters(self, word: str) -> str:
        """Replace a word's look-alikes, unless foreign letters would remain even then.

        A word with no native letter is foreign, however it looks.
        """
        if self.letters.isdisjoint(word):
            return word
        # A stress mark may have come composed with its letter, or with a look-alike.
        pieces = [
            character if character in self._typeable else unicodedata.normalize("NFD", character)
            for character in word
        ]
        native = "".join(pieces).translate(self._lookalikes)
        native = unicodedata.normalize("NFC", native.translate(self._sign_folding))
        return native if self._typeable.issuperset(native) else word

    def fold(self, word: str) -> str:
        """Clean a word, and put it in lower case. `cleaned` lists the errors."""
        return self.cleaned(word).translate(self.folding)

    def in_case_of(self, lemma: str, word: str) -> str:
        """Give a lemma the capitals of a typed word: all, the first, or none."""
        if len(word) > 1 and word.isupper():
            return lemma.translate(self.capitals)
        if word[:1].isupper():
            return lemma[:1].translate(self.capitals) + lemma[1:]
        return lemma

    def with_capitals_of(self, lemma: str, forms: list[Reading]) -> list[Reading]:
        """Give forms the capitals inside their lemma, as in МакДональдс.

        The walker keeps only a first capital, or all capitals.
        """
        typed = self.cleaned(lemma)
        folded = typed.translate(self.folding)
        if len(folded) != len(typed):  # Folding dropped a character, so the places differ.
            return forms
        restored = []
        for form in forms:
            shared = shared_length(folded, form.text.translate(self.folding))
            restored.append(form._replace(text=typed[:shared] + form.text[shared:]))
        return restored
