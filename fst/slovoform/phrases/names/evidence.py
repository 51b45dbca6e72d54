"""Tell a person's name from a phrase that could be declined like one.

Such a phrase is the town of Біла Церква, "White Church".
"""

import enum
import math

from slovoform.lookup.word_lookup import WordLookup
from slovoform.phrases.concord import CASE, GENDER, NOMINATIVE, NUMBER, SINGULAR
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
from slovoform.phrases.names.words import CAPITAL_OF_COMMON_WORD, RARE_WORD, NameWords
from slovoform.readings import Reading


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

    def __init__(
        self, lookup: WordLookup, name_words: NameWords, titles: Titles, listed: ListedWords
    ) -> None:
        self._lookup = lookup
        self._name_words = name_words
        self._titles = titles.genders
        self._listed = listed
        self._addresses = titles.addresses

    def is_sure(self, parse: NameParse) -> bool:
        """Tell whether something points to a person, and no word speaks against one."""
        if not self._has_fitting_titles(parse) or self._has_phrase_for_title(parse):
            return False
        is_person = self._is_introduced(parse)
        if not is_person and (self._starts_like_a_place(parse) or self._is_noun_phrase(parse)):
            return False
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

    def _has_phrase_for_title(self, parse: NameParse) -> bool:
        """Tell whether the words before a name take the parser of noun phrases to decline.

        One of two oblique nouns may govern the other, as in заступника командира, "of the deputy
        commander". An acronym before a whole name may not decline at all.
        """
        layout = parse.layout
        first_word = layout.segments[1]
        is_in_capitals = len(first_word) > 1 and first_word.isalpha() and first_word.isupper()
        if is_in_capitals and len(layout.titles) + len(layout.parts) > 2:
            best = self._lookup.analyze(first_word, guess=False)[:1]
            if best and best[0].source == "lexicon" and "Abbr" in best[0].features:
                return True

        noun_count = 0
        for title in layout.title_words:
            readings = self._name_words.readings(title, parse.case)
            if readings and readings[0].pos == "NOUN" and title not in self._addresses:
                noun_count += 1
        return noun_count > 1 and parse.case != NOMINATIVE

    def _is_introduced(self, parse: NameParse) -> bool:
        """Tell whether the shape of the text shows a person, whatever its words are."""
        layout = parse.layout
        if _count_initials(parse) > 1 or layout.gender or layout.abbreviations:
            return True
        if any(title in self._listed.addresses for title in layout.title_words):
            return True
        return len(parse.roles) > 1 and any(role.kind == PATRONYMIC for role in parse.roles)

    def _starts_like_a_place(self, parse: NameParse) -> bool:
        """Tell whether the first of several words is one such as Сан in Сан Марино."""
        parts = parse.layout.parts
        if parse.layout.titles or len(parts) < 2 or not all(parts):
            return False
        return parts[0][0].folded in self._listed.places

    def _is_noun_phrase(self, parse: NameParse) -> bool:
        """Tell whether the text is an adjective, and a noun that agrees with it."""
        genders = self._genders_of_leading_adjective(parse)
        return bool(genders) and self._ends_in_agreeing_noun(parse, genders)

    def _genders_of_leading_adjective(self, parse: NameParse) -> set[str | None]:
        """Find the genders of the first of two plain words, if it is chiefly an adjective."""
        parts = parse.layout.parts
        if parse.layout.titles or [len(part) for part in parts] != [1, 1]:
            return set()
        readings = self._name_words.readings(parts[0][0].folded, parse.case)
        if not readings or readings[0].pos != "ADJ":
            return set()
        return {reading.features.get(GENDER) for reading in readings if reading.pos == "ADJ"}

    def _ends_in_agreeing_noun(self, parse: NameParse, genders: set[str | None]) -> bool:
        """Tell whether the last word is a noun of these genders, sooner than a given name.

        So Червона Рута is "Red Rue", though Рута is a given name too.
        """
        word = parse.layout.parts[-1][0].folded
        as_noun = math.inf
        as_given_name = math.inf
        for reading in self._name_words.readings(word, parse.case):
            kind = reading.features.get(NAME_TYPE)
            if reading.features.get(GENDER) not in genders:
                continue
            if kind == GIVEN and reading.lemma.lower() in self._listed.given_names:
                return False
            if kind == GIVEN:
                as_given_name = min(as_given_name, reading.weight)
            elif reading.pos == "NOUN":
                # Every word of a title has a capital, so the capital says nothing here.
                as_noun = min(as_noun, reading.weight - CAPITAL_OF_COMMON_WORD)
            elif reading.pos == "PROPN" and kind not in KINDS:
                as_noun = min(as_noun, reading.weight)
        return as_noun < as_given_name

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
        is_rare = readings[0].weight > RARE_WORD and _has_capitals(parse)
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
