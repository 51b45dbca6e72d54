"""Compare the forms of a name with what was typed, and spell them as it was typed."""

import unicodedata

from slovoform.lookup.word_lookup import WordLookup


class Respeller:
    """Knows how one grammar folds words, and which letters may be typed loosely.

    In Russian, е is often typed for ё.
    """

    def __init__(self, lookup: WordLookup) -> None:
        self._fold = lookup.spelling.fold
        self._alternates = lookup.tokens.conventions.alternates

    def respelt(self, typed: str, folded: str, form: str) -> str:
        """Give a form the capitals, apostrophes and stress marks of the typed word.

        Args:
            folded: The typed word, folded as `form` is.
        """
        if form.startswith(folded):
            start = typed
            rest = form[len(folded) :]
        else:
            shared = self.shared_length(folded, form)
            start = self._typed_start(typed, folded, shared)
            rest = form[shared:]
        return start + (rest.upper() if typed.isupper() else rest)

    def is_typed_for(self, folded: str, form: str) -> bool:
        """Tell whether a folded word is this form, perhaps with some letters typed loosely."""
        if folded == form:
            return True
        return len(folded) == len(form) == self.shared_length(folded, form)

    def shared_length(self, folded: str, form: str) -> int:
        """Count the first letters that are the form's, or are typed loosely for them."""
        length = 0
        for typed, meant in zip(folded, form, strict=False):
            if typed != meant and self._alternates.get(typed) != meant:
                break
            length += 1
        return length

    def _typed_start(self, typed: str, folded: str, letters: int) -> str:
        """Cut the typed word after so many letters. A stress mark stays with its letter."""
        if len(typed) == len(folded):
            return typed[:letters]
        start = unicodedata.normalize("NFC", typed)
        while len(self._fold(start)) > letters:
            start = start[:-1]
        return start
