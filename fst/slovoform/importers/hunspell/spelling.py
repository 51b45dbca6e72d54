"""Turn ICONV, IGNORE and Hunspell's rules for capitals into a grammar's conventions."""

import unicodedata

from slovoform.conventions import Conventions
from slovoform.importers.hunspell.model import Affixes

_DOTTED_I_LANGUAGES = ("tr", "az", "crh")
"""The values of LANG for which Hunspell itself uses the capitals below."""
_DOTTED_I_CAPITALS = {"i": "İ", "ı": "I"}
_ICONV_EDGE = "_"
"""In an ICONV pattern, this stands for the edge of the word."""


class Spelling:
    """Relates what people type to the letters of the transducer.

    Lookup folds one character to one. So a conversion of several characters to one, as of `ij` to
    `ĳ`, is undone in the dictionary instead.
    """

    def __init__(self, affixes: Affixes) -> None:
        self.unsupported: list[str] = []
        """The typed texts of the ICONV rows that cannot be followed."""
        self._language = affixes.language
        self._folds = dict.fromkeys(affixes.ignored, "")
        self._respellings: dict[int, str] = {}
        for typed, meant in affixes.conversions.items():
            self._add_conversion(typed, meant)

    def written(self, text: str) -> str:
        """Spell a piece of the dictionary as the transducer has it."""
        return unicodedata.normalize("NFC", text.translate(self._respellings))

    def declare(self, letters: set[str], conventions: Conventions) -> None:
        """Add the dictionary's letters, folds and capitals to the grammar's conventions.

        Capitals are letters of their own, and a typed one may stand for its small letter.
        """
        small_letters = self._small_letters(letters)
        conventions.folds = self._folds | conventions.folds
        conventions.alternates = small_letters | conventions.alternates
        needed = {*letters, *small_letters, *"".join(self._folds.values())}
        conventions.alphabet += "".join(sorted(needed - set(conventions.alphabet)))

    def _add_conversion(self, typed: str, meant: str) -> None:
        """Follow one row of the ICONV table, or record that it cannot be followed."""
        if unicodedata.normalize("NFC", typed) == meant:
            return  # Lookup composes its input anyway.
        if len(meant) > 1:
            self.unsupported.append(typed)
        elif len(typed) > 1:
            # An ASCII letter also occurs for its own sake, so it cannot be respelt everywhere.
            if meant.isascii() or _ICONV_EDGE in typed:
                self.unsupported.append(typed)
            else:
                self._respellings[ord(meant)] = typed
        elif not meant.isdigit():  # A digit only serves to make foreign words wrong.
            self._folds[typed] = meant
            self._respellings[ord(typed)] = meant

    def _small_letters(self, letters: set[str]) -> dict[str, str]:
        """The small letter that each capital may stand for."""
        capitals = {letter: letter.upper() for letter in sorted(letters) if letter.islower()}
        if self._language in _DOTTED_I_LANGUAGES:
            capitals |= _DOTTED_I_CAPITALS
        small_letters = {}
        for letter, capital in capitals.items():
            if len(capital) != 1 or capital == letter:
                continue
            # Of two letters with one capital, such as σ and ς, the usual one is chosen.
            usual = capital.lower()
            has_usual = usual in letters and capitals.get(usual) == capital
            small_letters[capital] = usual if has_usual else letter
        return small_letters
