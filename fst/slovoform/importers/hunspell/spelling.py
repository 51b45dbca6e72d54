"""Turn ICONV, IGNORE and Hunspell's rules for capitals into a grammar's conventions."""

import unicodedata

from slovoform.conventions import Conventions
from slovoform.importers.hunspell.affixes import Affixes

_DOTTED_I_LANGUAGES = ("tr", "az", "crh")


class Spelling:
    """Lookup folds one character to one, so a longer conversion is undone in the dictionary."""

    def __init__(self, affixes: Affixes) -> None:
        self._language = affixes.language
        self._folds = dict.fromkeys(affixes.ignored, "")
        self._respelt: dict[int, str] = {}
        self.unsupported: list[str] = []
        for typed, meant in affixes.conversions.items():
            if unicodedata.normalize("NFC", typed) == meant:
                continue  # Lookup composes its input anyway.
            if len(meant) > 1 or (len(typed) > 1 and (meant.isascii() or "_" in typed)):
                self.unsupported.append(typed)
            elif len(typed) > 1:
                self._respelt[ord(meant)] = typed
            elif not meant.isdigit():  # A digit only serves to make foreign words wrong.
                self._respelt[ord(typed)] = self._folds[typed] = meant

    def written(self, text: str) -> str:
        """A piece of the dictionary as the transducer has it."""
        return unicodedata.normalize("NFC", text.translate(self._respelt))

    def declare(self, letters: set[str], conventions: Conventions) -> None:
        """Capitals are letters of their own, and a typed one may stand for its small letter."""
        capitals = {letter: letter.upper() for letter in sorted(letters) if letter.islower()}
        if self._language in _DOTTED_I_LANGUAGES:
            capitals |= {"i": "İ", "ı": "I"}
        small = {big: letter for letter, big in capitals.items() if len(big) == 1 and big != letter}
        for big in small:
            # Of σ and ς, or i and ı, the capital stands for the usual one.
            if big.lower() in letters and capitals.get(big.lower()) == big:
                small[big] = big.lower()
        conventions.folds = self._folds | conventions.folds
        conventions.alternates = small | conventions.alternates
        letters = {*letters, *small, *"".join(self._folds.values())} - set(conventions.alphabet)
        conventions.alphabet += "".join(sorted(letters))
