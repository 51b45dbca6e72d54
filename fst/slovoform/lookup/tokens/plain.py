"""Read the tokens that are their own lemmas: numbers, punctuation, symbols and foreign words."""

import unicodedata

from slovoform.conventions import Conventions
from slovoform.features import NO_POS, POS, Features
from slovoform.lookup.ranking import Cell, from_fields
from slovoform.lookup.tokens.digits import NUMBER, ROMAN_NUMERAL
from slovoform.lookup.tokens.spelling import TypedSpelling
from slovoform.readings import Reading

_SYMBOLS = "%‰§#&@"
"""Unicode counts these as punctuation, but they stand for words."""
_PUNCTUATION = "P"
_SYMBOL = "S"
"""The first letters of Unicode's categories."""


class PlainTokens:
    """Gives such tokens the readings that the grammar's `plain` statements declare."""

    def __init__(self, conventions: Conventions, spelling: TypedSpelling) -> None:
        self._letters = spelling.letters
        self._roman_digits = frozenset(conventions.roman_digits)
        # A Roman numeral may be typed in native letters that look like its digits.
        foreign_by_native = {native: foreign for foreign, native in conventions.lookalikes.items()}
        self._to_foreign = str.maketrans(foreign_by_native)
        self._cells: dict[str, Cell] = {}
        for kind, tag in conventions.plain.items():
            features = {name: value for name, value in tag.items() if name != POS}
            self._cells[kind] = tag.get(POS, NO_POS), Features(features)

    def analyze(self, word: str) -> list[Reading]:
        """Find the reading of a plain token. Any other word has none."""
        # Each regular expression runs only after a quick test, since most tokens fail that.
        if word.isdigit() or (not word.isalpha() and NUMBER.fullmatch(word)):
            return self.read_as("number", word)
        if word.isupper() and ROMAN_NUMERAL.fullmatch(word.translate(self._to_foreign)):
            return self.read_as("roman", word)
        if word.isalpha() or any(map(str.isalpha, word)):
            return self.read_as("foreign", word) if self._letters.isdisjoint(word) else []
        categories = {
            _SYMBOL if sign in _SYMBOLS else unicodedata.category(sign)[0] for sign in word
        }
        if not word or not categories <= {_PUNCTUATION, _SYMBOL}:
            return []
        return self.read_as("symbol" if _SYMBOL in categories else "punctuation", word)

    def read_as(self, kind: str, word: str) -> list[Reading]:
        """Give a word the reading of one of PLAIN_KINDS, or none if the grammar declares none."""
        if kind not in self._cells:
            return []
        pos, features = self._cells[kind]
        return [from_fields(Reading, (word, word, pos, features, None, 0.0, "rule", ()))]

    def is_foreign_ascii(self, word: str) -> bool:
        """Tell at once whether a word is ASCII digits and foreign letters, and so its own lemma."""
        return (
            type(word) is str
            and word.isascii()
            and word.isalnum()
            and self._letters.isdisjoint(word)
        )

    def is_surely_roman(self, word: str) -> bool:
        """Tell whether a word is a Roman numeral of those digits that never spell an acronym."""
        numeral = word.translate(self._to_foreign)
        return self._roman_digits.issuperset(numeral) and bool(ROMAN_NUMERAL.fullmatch(numeral))
