"""Split a name as it was typed into titles, parts and words that never change."""

import re
import unicodedata
from typing import NamedTuple

from slovoform.archive import companions
from slovoform.archive.reader import Archive
from slovoform.errors import GrammarError, Problem, suggest
from slovoform.io.tables import Columns
from slovoform.lookup.word_lookup import WordLookup
from slovoform.phrases.names.words import (
    GENDERS,
    GIVEN,
    PATRONYMIC,
    SURNAME,
    NameWords,
    shared_start,
)

ADDRESS, TITLE = "address", "title"
_ROLES = (
    *(ADDRESS, TITLE, "abbreviation", "particle", "small particle", "patronymic"),
    *("prefix", "suffix", "family first", "given name"),
)
_WORD = re.compile(r'([^\s.,()«»“”„"]+)')
_HYPHEN = re.compile("([-‐‑–])")
_ROMAN = re.compile("[IVX]+")
_LONGEST_INITIAL = 2


class Word(NamedTuple):
    at: int
    """Its place among the layout's tokens."""
    folded: str
    kind: str | None = None
    """The part of the name that the words around it make it."""
    is_fixed: bool = False


class Layout(NamedTuple):
    tokens: list[str]
    """Words and hyphens, with all that stands between them. Joined, they are the text."""
    titles: list[Word]
    parts: list[list[Word]]
    """The hyphenated pieces of each part. An initial has none."""
    gender: str | None
    """What a particle shows."""
    abbreviations: list[str]


class Parse(NamedTuple):
    cost: float
    gender: str
    kinds: tuple[str, ...]
    case: str
    layout: Layout


def listed_words(archive: Archive) -> dict[str, dict[str, str]]:
    """For each role, its words and their genders."""
    listed: dict[str, dict[str, str]] = {role: {} for role in _ROLES}
    for row in companions.rows(archive, "name-words", Columns(["role", "words"], ["gender"])):
        role, gender = row.cells["role"], row.cells["gender"]
        for value, known in (role, _ROLES), (gender or GENDERS[0], GENDERS):
            if value not in known:
                problem = Problem(row.place, f"{value!r} is unknown", suggest(value, known))
                raise GrammarError([problem])
        listed[role] |= dict.fromkeys(row.cells["words"].split(), gender)
    return listed


class Layouts:
    def __init__(
        self, listed: dict[str, dict[str, str]], main: WordLookup, words: NameWords
    ) -> None:
        self._tokens, self._words = main.tokens, words
        conventions = main.tokens.conventions
        self._letters = frozenset(conventions.alphabet)
        self._unlike = str.maketrans({b: a for a, b in conventions.lookalikes.items()})
        self.listed = listed
        self.titles = self.listed[TITLE] | self.listed[ADDRESS]
        self.titles |= {
            form.text: self.titles[title]
            for title in list(self.titles)
            for form in main.generate(title, "Number=Sing", pos="NOUN", guess=False)
            if form.text not in self.titles and not words.nominatives(form.text)
        }
        """The listed titles in all their cases, and their genders."""
        self._special = set(self.titles) | {
            word for role in _ROLES if role != "given name" for word in listed[role]
        }

    def plain(self, typed: str) -> str | None:
        """The folded word, if it is an ordinary part of a name whatever stands around it."""
        word = typed.lower()
        is_plain = len(word) > _LONGEST_INITIAL and word.isalpha() and typed[0].isupper()
        if is_plain and self._letters.issuperset(word) and word not in self._special:
            return None if typed.isupper() and self._is_roman(typed) else word
        return None

    def read(self, text: str) -> Layout | None:
        tokens, cut = _WORD.split(text), list[str]()
        found, titles, gender = [tokens[0]], list[Word](), None
        parts: list[list[Word]] = []
        kind: str | None = None
        for at in range(1, len(tokens), 2):
            typed, after = tokens[at : at + 2]
            word, is_last = self._tokens.fold(typed), at == len(tokens) - 2
            is_cut = after.startswith(".")
            pieces = [typed]
            if parts and not is_cut and self._is_roman(typed):
                pass
            elif self._is_initial(typed, is_cut, bool(parts), is_last):
                parts.append([])
            elif is_cut and not is_last:
                cut.append(word)
            elif not (parts or is_last) and self._is_title(word, typed, tokens[at + 2 :]):
                titles.append(Word(len(found), word))
            elif parts and word in self.listed["patronymic"]:
                gender = self.listed["patronymic"][word]
                parts[-1] = [piece._replace(kind=PATRONYMIC, is_fixed=True) for piece in parts[-1]]
            elif not is_last and self._is_particle(word, typed):
                kind = SURNAME
            elif not self._letters.issuperset(word):
                return None
            else:
                pieces = _HYPHEN.split(typed)
                part, shown = self._part(pieces, len(found), kind)
                if not all(any(map(str.isalpha, piece.folded)) for piece in part):
                    return None
                parts.append(part)
                kind, gender = None, shown or gender
            found += [*pieces, after]
        if self._is_family_first(parts):
            parts = [[piece._replace(kind=SURNAME) for piece in parts[-1]]]
        return Layout(found, titles, parts, gender, cut) if any(parts) else None

    def _is_roman(self, typed: str) -> bool:
        return _ROMAN.fullmatch(typed.translate(self._unlike)) is not None

    @staticmethod
    def _is_initial(typed: str, is_cut: bool, is_inside: bool, is_last: bool) -> bool:
        letters = typed.lstrip("-")
        if is_cut and is_inside:
            return len(letters) <= _LONGEST_INITIAL or not is_last
        longest = _LONGEST_INITIAL if is_cut else 1
        return len(letters) <= longest and letters[:1].isupper()

    def _is_title(self, word: str, typed: str, rest: list[str]) -> bool:
        """A listed title; or a word for a person, or an adjective, in lower case before a name."""
        if word in self.titles:
            return True
        if "".join(rest).islower():
            return False
        if not typed.islower():
            is_before_title = self._tokens.fold(rest[0]) in self.titles and rest[0].islower()
            return is_before_title and len(rest) > 2
        return not self._is_particle(word, typed) and any(
            reading.pos == "ADJ" or reading.features.get("Animacy") == "Anim"
            for reading in self._words.readings(word)
            if reading.pos != "PROPN"
        )

    def _is_particle(self, word: str, typed: str) -> bool:
        if word in self.listed["small particle"]:
            return typed.islower()
        return word in self.listed["particle"]

    def _part(self, typed: list[str], at: int, kind: str | None) -> tuple[list[Word], str | None]:
        """The pieces of a hyphenated word, and the gender that they show."""
        listed, folded = self.listed, [self._tokens.fold(piece) for piece in typed[::2]]
        *earlier, last = folded
        gender = listed["patronymic"].get(last) if earlier else None
        pieces = []
        for number, word in enumerate(folded):
            is_fixed = number < len(earlier) and (
                last in listed["suffix"] or word in listed["prefix"] or word in listed["particle"]
            )
            pieces.append(
                Word(
                    at + 2 * number, word, PATRONYMIC if gender else kind, is_fixed or bool(gender)
                )
            )
        return pieces, gender

    def _is_family_first(self, parts: list[list[Word]]) -> bool:
        """A Chinese or Korean name, in which only the last word declines."""
        words = [part[0].folded for part in parts if part]
        if len(words) != len(parts) or not 1 < len(words) < 4:
            return False
        if words[0] not in self.listed["family first"]:
            return False
        return words[-1] not in self._words.given and not any(
            reading.features.get("NameType") in (GIVEN, PATRONYMIC)
            for reading in self._words.nominatives(words[-1])
            if len(words[-1]) > 3
        )

    def respelt(self, typed: str, folded: str, form: str) -> str:
        """The form, with the capitals, apostrophes and stress marks of the typed word."""
        if form.startswith(folded):
            kept, rest = typed, form[len(folded) :]
        else:
            shared = shared_start(folded, form, self._tokens.conventions.alternates)
            kept, rest = self._start_of(typed, folded, shared), form[shared:]
        return kept + (rest.upper() if typed.isupper() else rest)

    def _start_of(self, typed: str, folded: str, letters: int) -> str:
        if len(typed) == len(folded):
            return typed[:letters]
        typed = unicodedata.normalize("NFC", typed)
        ends = range(len(typed), -1, -1)
        return next(typed[:end] for end in ends if len(self._tokens.fold(typed[:end])) <= letters)
