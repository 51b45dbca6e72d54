"""Tell what a cell of a list of people holds: a name, a post or heading, or nobody."""

import enum
import functools
import re
from collections.abc import Sequence
from typing import NamedTuple

from slovoform.io.word_lists import has_letters
from slovoform.lookup.walker.tables import MAX_WORD
from slovoform.morphology import Morphology
from slovoform.phrases.concord import CASE, NOMINATIVE, is_animate
from slovoform.phrases.names import tables
from slovoform.phrases.names.roles import GENDERS, KINDS, NAME_TYPE
from slovoform.readings import Reading

_CACHED_CELLS = 1 << 12
_MOST_WORDS = 20
"""A longer cell is running text, and is not searched for a name."""
_POSTS_FOR_EACH_NAME = 3
"""A column of posts has more than this many for each name. One of names may have many headings."""
_FEWEST_LONE_POSTS = 3
"""Fewer common words with capitals may all be surnames that the dictionary lacks."""
_WORD = re.compile(r"[^\W\d_]+(?:['’ʼ`\u0301-][^\W\d_]*)*\.?")
"""Letters with the marks inside a word, and any full stop after them."""
_LONGEST_INITIAL = 3
"""An initial has up to two letters and a full stop."""


class CellKind(enum.Enum):
    """What the text of a cell is, as far as it shows by itself."""

    NAME = enum.auto()
    NAME_OR_WORD = enum.auto()
    """One common word that is listed as a name too: Коваль, "Smith"."""
    WORD = enum.auto()
    """One common word with a capital, which may be an unlisted surname: Водій, "Driver"."""
    PHRASE = enum.auto()
    """A post or a heading: Відділ кадрів, "Personnel department"."""
    NOBODY = enum.auto()
    """A number, a dash, or what starts with a word such as Разом, "Total"."""


class CellPart(NamedTuple):
    """Words of a row that are inflected together."""

    text: str
    is_name: bool


class People:
    """Judges cells by one grammar. If that has no rules for names, it finds few.

    Args:
        case: The case that names are in, or None for any.
    """

    def __init__(self, morphology: Morphology, case: str | None = NOMINATIVE) -> None:
        self._morphology = morphology
        self._names = morphology.name_rules
        self._case = case
        self._listed = tables.read_words(morphology.archive)
        self._special_words = self._listed.special_words()
        self._genders = {gender.casefold(): gender for gender in GENDERS}
        self._genders |= self._listed.gender_words
        self.kind_of = functools.lru_cache(_CACHED_CELLS)(self._find_kind)

    def gender_in(self, cell: str) -> str | None:
        """Read the value of `Gender` that a cell states, or give None."""
        return self._genders.get(cell.casefold().removesuffix("."))

    def is_name(self, text: str) -> bool:
        """Tell whether a cell is surely a person's name, which an unknown word alone is not."""
        if _is_running_text(text):
            return False
        if self._is_whole_name(text):
            return True
        words = [word for word in text.split() if "." not in word]  # Initials do not count.
        best = [readings[0] for readings in self._morphology.analyze_many(words) if readings]
        names = [reading for reading in best if reading.features.get(NAME_TYPE) in KINDS]
        has_listed_name = any(reading.source == "lexicon" for reading in names)
        return has_listed_name and len(names) >= len(words) / 2

    def is_total(self, text: str) -> bool:
        """Tell whether a cell among any phrases is the label of a sum, and no word to inflect."""
        words = _WORD.findall(text)
        if not words or words[0].islower() or not self._stands_for_nobody(words[0]):
            return False
        if len(words) > 1 and ":" not in text:
            return False  # It may start a phrase: Всього світу, "of the whole world".
        readings = self._morphology.analyze(words[0], guess=False)
        return not readings or readings[0].pos != "NOUN"

    def are_posts(self, cells: Sequence[str]) -> bool:
        """Tell whether the cells of a column are posts or other phrases, and not names."""
        phrases = 0
        words = 0
        names = 0
        for cell in cells:
            kind = self.kind_of(cell)
            if kind is CellKind.PHRASE or cell.lower() in self._listed.titles:
                phrases += 1
            elif kind is CellKind.WORD:
                words += 1
            elif kind is CellKind.NAME and not self._is_word_for_person(cell):
                names += 1
        if not phrases and words < _FEWEST_LONE_POSTS:
            return False
        return phrases + words > names * _POSTS_FOR_EACH_NAME

    def _is_word_for_person(self, text: str) -> bool:
        """Tell whether a name is a common noun as well, as Кухар, "Cook", is."""
        if " " in text:
            return False
        readings = self._morphology.analyze(text.lower(), guess=False)
        return any(reading.pos == "NOUN" and is_animate(reading) for reading in readings)

    def parts_of(self, text: str) -> list[CellPart]:
        """Split a cell that holds a name into that and any post before or after it."""
        words = text.split()
        if _is_running_text(text) or self._is_whole_name(text):
            return [CellPart(text, is_name=True)]
        for length in range(len(words) - 1, 1, -1):
            name = " ".join(words[-length:])
            post = " ".join(words[:-length])
            if self._is_name_beside_post(name, post):
                return [CellPart(post, is_name=False), CellPart(name, is_name=True)]
            name = " ".join(words[:length])
            post = " ".join(words[length:])
            if self._is_name_beside_post(name, post):
                return [CellPart(name, is_name=True), CellPart(post, is_name=False)]
        return [CellPart(text, is_name=True)]

    def _is_name_beside_post(self, name: str, post: str) -> bool:
        """Tell whether a cell may be cut so. Any titles go with the post."""
        if not name[0].isupper() or self._kind_by_words(post) is not CellKind.PHRASE:
            return False
        if not self._is_whole_name(name):
            return False
        # A school or a street may bear a name too, but no such thing is a person.
        forms = self._morphology.inflect(post, {CASE: NOMINATIVE})
        return any(map(is_animate, forms))

    def _is_whole_name(self, text: str) -> bool:
        """Tell whether several words are a name, perhaps with titles, and nothing else."""
        if self._names is None or not self._names.is_name(text, self._case):
            return False
        # The rules would take a post after a name for one more surname.
        words = _WORD.findall(text)
        return text.islower() or not words[-1].islower() or not self._is_common(words[-1])

    def _find_kind(self, text: str) -> CellKind:
        words = _WORD.findall(text)
        if not has_letters(text) or not words or self._stands_for_nobody(words[0]):
            return CellKind.NOBODY
        if _is_running_text(text):
            return CellKind.PHRASE
        if self._is_whole_name(text) or len(self.parts_of(text)) > 1:
            return CellKind.NAME
        return self._kind_by_words(text)

    def _kind_by_words(self, text: str) -> CellKind:
        """Judge a text that is not surely a name by what the dictionary says of its words."""
        words = _WORD.findall(text)
        if not words:
            return CellKind.NOBODY
        if any(map(str.isdecimal, text)):
            return CellKind.PHRASE
        if len(words) == 1:
            return self._kind_of_word(words[0])
        if any(word.islower() and self._is_common(word) for word in words):
            return CellKind.PHRASE
        if any(_is_initial(word) for word in words):
            return CellKind.NAME
        kinds = [self._kind_of_word(word) for word in words]
        if CellKind.NAME in kinds or set(kinds) == {CellKind.NAME_OR_WORD}:
            return CellKind.NAME
        return CellKind.PHRASE

    def _kind_of_word(self, word: str) -> CellKind:
        readings = self._listed_readings(word)
        if not readings or _is_of_person(readings[0]) or word.lower() in self._listed.given_names:
            return CellKind.NAME
        if any(map(_is_of_person, readings)):
            return CellKind.NAME_OR_WORD
        return CellKind.PHRASE if word.islower() else CellKind.WORD

    def _is_common(self, word: str) -> bool:
        """Tell whether a word is chiefly a common one, and is no particle of names."""
        folded = word.lower()
        if folded in self._special_words and folded not in self._listed.titles:
            return False
        return self._kind_of_word(word) is not CellKind.NAME

    def _listed_readings(self, word: str) -> list[Reading]:
        """Look a word up with a capital, so that names are among its readings."""
        return self._morphology.analyze(word.removesuffix(".").capitalize(), guess=False)

    def _stands_for_nobody(self, word: str) -> bool:
        return word.casefold().removesuffix(".") in self._listed.no_person


def _is_running_text(text: str) -> bool:
    return len(text) > MAX_WORD or len(text.split()) > _MOST_WORDS


def _is_of_person(reading: Reading) -> bool:
    is_animate_name = reading.pos == "PROPN" and is_animate(reading)
    return is_animate_name or reading.features.get(NAME_TYPE) in KINDS


def _is_initial(word: str) -> bool:
    return word.endswith(".") and word[0].isupper() and len(word) <= _LONGEST_INITIAL
