"""Split a name as it was typed into titles, parts, and words that never change."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from slovoform.lookup.tokens.digits import roman_digits_up_to
from slovoform.lookup.word_lookup import WordLookup
from slovoform.phrases.concord import is_animate
from slovoform.phrases.names.roles import GIVEN, NAME_TYPE, PATRONYMIC, SURNAME
from slovoform.phrases.names.tables import ListedWords
from slovoform.phrases.names.titles import Titles
from slovoform.phrases.names.words import NameWords
from slovoform.phrases.tokens import Unit, words_between
from slovoform.text.tokenizer.characters import APOSTROPHES, HYPHENS

_SEPARATORS = frozenset('.,()«»“”„"')
"""The marks that may stand between the words of a name."""
_SEPARATOR_CLASS = re.escape("".join(sorted(_SEPARATORS)))
_LETTERS_AND_USUAL_MARKS = re.compile(
    rf"(?!.*www\.)(?:[^\W\d_]|[ {_SEPARATOR_CLASS}{APOSTROPHES}{HYPHENS}])*"
)
"""An address on the web is left out, since it is one token with full stops inside."""
_RUN_OF_WORD = re.compile(f"[^ {_SEPARATOR_CLASS}]+")
_HYPHEN = re.compile(f"([–{HYPHENS}])")
"""People also type an en dash inside a double surname."""
_ROMAN_NUMERAL = re.compile(f"[{roman_digits_up_to(10)}]+")
"""The number of a monarch, which needs no greater digits."""
_LONGEST_INITIAL = 2
"""An initial with a full stop may have this many letters, as Дж. ("J.") has."""
_FAMILY_FIRST_PARTS = range(2, 4)
"""A Chinese or Korean name has two or three words."""
_LONGEST_SYLLABLE = 3
"""A word this short may be a syllable of such a name, even if it is also a listed given name."""


class NamePiece(NamedTuple):
    """A title, or a word of a name, or one of the pieces into which hyphens cut such a word."""

    segment: int
    """Its index among the layout's segments."""
    folded: str
    kind: str | None = None
    """The kind of part that the words around it make it."""
    is_fixed: bool = False


NamePart = list[NamePiece]
"""A given name, a patronymic or a surname. An initial has no pieces."""


@dataclass(slots=True)
class NameLayout:
    """What the spelling of a name and the lists of words tell about it."""

    segments: list[str]
    """The words and their pieces, with all that stands between them. Joined, they are the text."""
    titles: list[NamePiece] = field(default_factory=list)
    parts: list[NamePart] = field(default_factory=list)
    gender: str | None = None
    """The gender that the marker of a patronymic shows."""
    abbreviations: list[str] = field(default_factory=list)

    @property
    def title_words(self) -> list[str]:
        return [title.folded for title in self.titles]


class _TypedWord(NamedTuple):
    text: str
    folded: str
    after: str
    """The spaces and marks up to the next word."""
    has_full_stop: bool


class NameLayouts:
    """Lays out the names of one grammar."""

    def __init__(
        self, lookup: WordLookup, name_words: NameWords, listed: ListedWords, titles: Titles
    ) -> None:
        conventions = lookup.tokens.conventions
        self._fold = lookup.spelling.fold
        self._name_words = name_words
        self._listed = listed
        self._titles = titles.genders
        self._special_words = listed.special_words() | titles.genders.keys()
        self._letters = frozenset(conventions.alphabet)
        latin_letters = {own: latin for latin, own in conventions.lookalikes.items()}
        self._to_latin = str.maketrans(latin_letters)

    def plain_word(self, typed: str) -> str | None:
        """Fold a word if it is an ordinary part of a name whatever stands around it."""
        word = typed.lower()
        if len(word) <= _LONGEST_INITIAL or not word.isalpha() or not typed[0].isupper():
            return None
        if not self._letters.issuperset(word) or word in self._special_words:
            return None
        if typed.isupper() and self._is_roman_numeral(typed):
            return None
        return word

    def read(self, text: str) -> NameLayout | None:
        """Lay a name out. Give None if it has a word that no name may have, or only initials."""
        start, words = self._typed_words(text)
        layout = NameLayout([start])
        next_kind = None
        for index, word in enumerate(words):
            following = words[index + 1 :]
            segments = [word.text]
            if layout.parts and not word.has_full_stop and self._is_roman_numeral(word.text):
                pass
            elif _is_initial(word, is_inside=bool(layout.parts), is_last=not following):
                layout.parts.append([])
            elif word.has_full_stop and following:
                layout.abbreviations.append(word.folded)
            elif following and not layout.parts and self._is_title(word, following):
                layout.titles.append(NamePiece(len(layout.segments), word.folded))
            elif layout.parts and word.folded in self._listed.patronymic_markers:
                layout.gender = self._listed.patronymic_markers[word.folded]
                layout.parts[-1] = _as_fixed_patronymic(layout.parts[-1])
            elif following and self._is_particle(word):
                next_kind = SURNAME
            else:
                segments = _HYPHEN.split(word.text)
                pieces = [self._fold(piece) for piece in segments[::2]]
                if not self._letters.issuperset(word.folded) or not all(map(_has_letter, pieces)):
                    return None
                self._add_part(layout, pieces, next_kind)
                next_kind = None
            layout.segments += segments
            layout.segments.append(word.after)

        if self._is_family_first(layout.parts):
            last_part = [piece._replace(kind=SURNAME) for piece in layout.parts[-1]]
            layout.parts = [last_part]
        return layout if any(layout.parts) else None

    def _typed_words(self, text: str) -> tuple[str, list[_TypedWord]]:
        """Cut a text into what stands before its first word, and its words."""
        units = _units(text)
        starts = [unit.start for unit in units] + [len(text)]
        words = []
        for unit, next_start in zip(units, starts[1:], strict=True):
            after = text[unit.end : next_start]
            words.append(_TypedWord(unit.text, self._fold(unit.text), after, after.startswith(".")))
        return text[: starts[0]], words

    def _is_roman_numeral(self, typed: str) -> bool:
        return _ROMAN_NUMERAL.fullmatch(typed.translate(self._to_latin)) is not None

    def _is_title(self, word: _TypedWord, following: Sequence[_TypedWord]) -> bool:
        """Tell whether a word before a name is a title, or a part of one."""
        if word.folded in self._titles:
            return True
        # An unlisted title is known by letter case, which a name in small letters does not show.
        if "".join([later.text for later in following]).islower():
            return False
        if not word.text.islower():
            # It may start a longer title, which a name must still follow:
            # Старший лейтенант Коваль, "Senior Lieutenant Koval".
            next_word = following[0]
            is_before_title = next_word.folded in self._titles and next_word.text.islower()
            return is_before_title and len(following) > 1
        return not self._is_particle(word) and self._may_describe_a_person(word.folded)

    def _may_describe_a_person(self, word: str) -> bool:
        """Tell whether a word may be an adjective, or an animate word that is no proper name."""
        for reading in self._name_words.readings(word):
            if reading.pos == "ADJ" or (is_animate(reading) and reading.pos != "PROPN"):
                return True
        return False

    def _is_particle(self, word: _TypedWord) -> bool:
        if word.folded in self._listed.small_particles:
            return word.text.islower()
        return word.folded in self._listed.particles

    def _add_part(self, layout: NameLayout, pieces: Sequence[str], kind: str | None) -> None:
        """Add a part with these folded pieces, whose segments will be the layout's next."""
        part = []
        for index, piece in enumerate(pieces):
            segment = len(layout.segments) + 2 * index  # A hyphen stands between two pieces.
            is_last = index == len(pieces) - 1
            is_fixed = not is_last and self._is_fixed_before(piece, pieces[-1])
            part.append(NamePiece(segment, piece, kind, is_fixed))

        if len(pieces) > 1:
            if gender := self._listed.patronymic_markers.get(pieces[-1]):
                part = _as_fixed_patronymic(part)
                layout.gender = gender
        layout.parts.append(part)

    def _is_fixed_before(self, piece: str, last_piece: str) -> bool:
        """Tell whether a piece before a hyphen never changes.

        The first piece stays in Russian Бонч-Бруевич, "Bonch-Bruyevich", and in Ukrainian
        Ізмаїл-бей, "Ismail Bey".
        """
        listed = self._listed
        return (
            piece in listed.prefixes or piece in listed.particles or last_piece in listed.suffixes
        )

    def _is_family_first(self, parts: Sequence[NamePart]) -> bool:
        """Tell whether this is a Chinese or Korean name, in which only the last word declines."""
        if len(parts) not in _FAMILY_FIRST_PARTS or not all(parts):
            return False
        first = parts[0][0].folded
        last = parts[-1][0].folded
        if first not in self._listed.family_first or last in self._listed.given_names:
            return False
        if len(last) <= _LONGEST_SYLLABLE:
            return True
        # Such a surname with a local given name declines as any other does: Кім Віталій,
        # "Kim Vitalii".
        kinds = {reading.features.get(NAME_TYPE) for reading in self._name_words.nominatives(last)}
        return GIVEN not in kinds and PATRONYMIC not in kinds


def _units(text: str) -> list[Unit]:
    """Find the words of a text.

    The tokenizer takes longer to import than a thousand names take to decline. A text of
    letters and the usual marks has no token with a separator inside, and so does not need it.
    """
    if not _LETTERS_AND_USUAL_MARKS.fullmatch(text):
        return words_between(text, _SEPARATORS)
    return [Unit(run.group(), *run.span()) for run in _RUN_OF_WORD.finditer(text)]


def _is_initial(word: _TypedWord, is_inside: bool, is_last: bool) -> bool:
    """Tell whether a word stands for a part. It `is_inside` if some part has come before it."""
    letters = word.text.lstrip("-")  # The second initial of J.-P. starts with a hyphen.
    if word.has_full_stop and is_inside:
        # After a long last word, the full stop is that of the sentence.
        return len(letters) <= _LONGEST_INITIAL or not is_last
    longest = _LONGEST_INITIAL if word.has_full_stop else 1
    return len(letters) <= longest and letters[:1].isupper()


def _has_letter(piece: str) -> bool:
    return any(map(str.isalpha, piece))


def _as_fixed_patronymic(part: NamePart) -> NamePart:
    return [piece._replace(kind=PATRONYMIC, is_fixed=True) for piece in part]
