"""Tell a person's name from a phrase that could be declined like one.

Such a phrase is the town of Біла Церква, "White Church".
"""

import enum

from slovoform.phrases.concord import CASE, NUMBER, SINGULAR
from slovoform.phrases.names import penalties
from slovoform.phrases.names.layout import NamePiece
from slovoform.phrases.names.parsing import NameParse
from slovoform.phrases.names.roles import (
    GIVEN,
    KINDS,
    NAME_TYPE,
    PATRONYMIC,
    ROLE_INDEX,
    SURNAME,
    NameRole,
)
from slovoform.phrases.names.tables import ListedWords
from slovoform.phrases.names.titles import Titles
from slovoform.phrases.names.words import NameWords
from slovoform.readings import Reading

_RARE_WORD = 16.0
"""The weight of a form that comes once in ten million words. Among words with capitals, a
rarer one is likelier to be a surname: Russian Лапиной, and not "with a big paw"."""


class _Sign(enum.Enum):
    """What one word says of the text that it stands in."""

    FIRST_NAME = enum.auto()
    """It is a known given name or patronymic, so the text is a name and any surname may follow."""
    NAME = enum.auto()
    """The text is a name."""
    UNLISTED_NAME = enum.auto()
    """It has a capital, and is no common word. A text of such words alone is a name."""
    NEUTRAL = enum.auto()
    COMMON_WORD = enum.auto()
    """It is a common word, which rules a name out unless it is the surname after a first name."""
    NO_NAME = enum.auto()


class NameEvidence:
    """Judges the parses of one grammar's names."""

    def __init__(self, name_words: NameWords, titles: Titles, listed: ListedWords) -> None:
        self._name_words = name_words
        self._titles = titles.genders
        self._listed = listed

    def is_sure(self, parse: NameParse) -> bool:
        """Tell whether something points to a person, and no word speaks against one."""
        if not self._has_fitting_titles(parse):
            return False
        is_person = self._is_introduced(parse)
        may_take_any_surname = is_person
        signs = []
        for part, role in zip(parse.layout.parts, parse.roles, strict=True):
            for piece in part:
                if piece.is_fixed:
                    continue
                sign = self._sign_of(piece, role, parse, starts_word=piece is part[0])
                if sign is _Sign.NO_NAME:
                    return False
                if sign is _Sign.COMMON_WORD and not may_take_any_surname:
                    return False
                if sign is _Sign.FIRST_NAME:
                    may_take_any_surname = True
                if sign in (_Sign.FIRST_NAME, _Sign.NAME):
                    is_person = True
                signs.append(sign)
        return is_person or (len(parse.roles) > 1 and set(signs) == {_Sign.UNLISTED_NAME})

    def _has_fitting_titles(self, parse: NameParse) -> bool:
        """Tell whether all abbreviations are listed, and any last title is listed or is a noun."""
        layout = parse.layout
        if not all(word in self._listed.abbreviations for word in layout.abbreviations):
            return False
        if not layout.titles or layout.titles[-1].folded in self._titles:
            return True
        readings = self._name_words.readings(layout.titles[-1].folded, parse.case)
        return any(reading.pos == "NOUN" for reading in readings)

    def _is_introduced(self, parse: NameParse) -> bool:
        """Tell whether the shape of the text shows a person, whatever its words are."""
        layout = parse.layout
        if _count_initials(parse) > 1 or layout.gender or layout.abbreviations:
            return True
        if any(title in self._listed.addresses for title in layout.title_words):
            return True
        return len(parse.roles) > 1 and any(role.kind == PATRONYMIC for role in parse.roles)

    def _sign_of(
        self, piece: NamePiece, role: NameRole, parse: NameParse, starts_word: bool
    ) -> _Sign:
        """Judge one piece by what the dictionary and the table say of it."""
        origins = self._name_words.origins(piece.folded, parse.case)
        index = ROLE_INDEX[role]
        if role.kind == GIVEN and origins.nominatives[index] in self._listed.given_names:
            return _Sign.FIRST_NAME

        readings = self._name_words.readings(piece.folded)
        is_chiefly_name = bool(readings) and readings[0].features.get(NAME_TYPE) in KINDS
        typed = parse.layout.segments[piece.segment]
        if starts_word and typed.islower() and not is_chiefly_name:
            return _Sign.NO_NAME

        in_case = self._name_words.readings(piece.folded, parse.case)
        if any(reading.features.get(NAME_TYPE) == role.kind for reading in in_case):
            return _sign_of_listed_name(role, parse, is_chiefly_name)
        has_usual_end = origins.costs[index] <= penalties.UNLISTED[role.kind]
        if not readings or is_chiefly_name:
            return _sign_of_unlisted_name(role, parse, typed, has_usual_end)
        if role.kind != SURNAME:
            return _Sign.NO_NAME
        is_rare = readings[0].weight > _RARE_WORD and _has_capitals(parse)
        if is_rare and has_usual_end:
            return _sign_of_unlisted_name(role, parse, typed, has_usual_end)

        # A surname need not decline as the word that it is spelt like: Russian Кристофера Нолана.
        is_declined = origins.nominatives[index] != piece.folded
        if in_case or is_declined or self._is_unchanged_surname(piece, role):
            return _Sign.COMMON_WORD
        # A word in another case depends on the name, as in Анна Франції, "Anne of France". But a
        # rare plural or verb is only spelt like the surname by chance: Russian Томас Манн.
        if is_rare and not any(map(_is_singular_nominal, readings)):
            return _Sign.COMMON_WORD
        return _Sign.NO_NAME

    def _is_unchanged_surname(self, piece: NamePiece, role: NameRole) -> bool:
        """Tell whether a common word may stay in the nominative as a surname.

        In Олені Коваль, "to Olena Koval", the surname is also the word for a smith.
        """
        if role.gender not in self._listed.unchanged_surnames:
            return False
        return bool(self._name_words.nominatives(piece.folded))


def _sign_of_listed_name(role: NameRole, parse: NameParse, is_chiefly_name: bool) -> _Sign:
    """Judge a word that the dictionary has in this role. A mostly common one needs context."""
    if is_chiefly_name:
        return _Sign.NAME if role.kind == SURNAME else _Sign.FIRST_NAME
    if parse.layout.titles or _count_initials(parse):
        return _Sign.NAME
    return _Sign.NEUTRAL


def _sign_of_unlisted_name(
    role: NameRole, parse: NameParse, typed: str, has_usual_end: bool
) -> _Sign:
    """Judge a word that is unknown, rare, or another kind of name. Initials or titles settle it."""
    if _count_initials(parse):
        return _Sign.NAME
    if parse.layout.titles and has_usual_end:
        return _Sign.NAME
    may_be_acronym = role.kind == GIVEN and typed.isupper()
    if may_be_acronym or typed.islower():
        return _Sign.NEUTRAL
    return _Sign.UNLISTED_NAME


def _has_capitals(parse: NameParse) -> bool:
    """Tell whether every part starts with a capital."""
    segments = parse.layout.segments
    return all(segments[part[0].segment][0].isupper() for part in parse.layout.parts if part)


def _is_singular_nominal(reading: Reading) -> bool:
    return CASE in reading.features and reading.features.get(NUMBER) == SINGULAR


def _count_initials(parse: NameParse) -> int:
    return parse.layout.parts.count([])
