"""Tell the stops that end sentences from those that do not.

The words that decide it come from the grammar's companion `sentence-ends`. docs/text.md describes
that table, and what these decisions assume of a language.
"""

import enum
import functools
from collections.abc import Iterable, Iterator, Sequence

from slovoform.archive import companions
from slovoform.archive.reader import Archive
from slovoform.io.tables import Columns, Row, parse_rows
from slovoform.lookup.interface import Lookup
from slovoform.lookup.tokens.digits import roman_digits_up_to
from slovoform.readings import Reading
from slovoform.text.tokenizer.characters import DASHES
from slovoform.text.tokenizer.pieces import Piece
from slovoform.text.tokenizer.stops import Stop, sentence_starts
from slovoform.text.tokenizer.tokens import Span, lines

_COLUMNS = Columns(required=["role", "words"])
_REACH = 40
"""How many tokens around a stop are looked at, which keeps time linear."""
_LONGEST_ITEM_NUMBER = 4
"""How many tokens the number of an item in a list may have."""
_CACHED_WORDS = 1 << 14
_NOMINAL = ("NOUN", "PROPN", "ADJ", "X")
"""The parts of speech that a name, or the first word of one, may be read as."""
_LATIN_ROMAN_DIGITS = roman_digits_up_to(100)
"""These number centuries, volumes and items, which need no D or M."""
_OPENING_QUOTES = frozenset('«„"')
_BRACKETS = frozenset("()[]")
_BRACKET_PAIRS = ("()", "[]")


class WordRole(enum.StrEnum):
    """What the table may say of a word."""

    LEADS = "leads"
    """An abbreviation that something always follows: проф."""
    NAME = "name"
    """One that may stand before a name: м."""
    NUMBER = "number"
    """One that may stand before a number: рис."""
    CLOSES = "closes"
    """One that may be the last word of a sentence: грн."""
    MULTIPLIER = "multiplier"
    """A word between a number and its unit: тис."""
    INITIAL = "initial"
    """An initial of several letters: Дж."""
    LETTERED = "lettered"
    """The lemma of a noun that a lone letter may name: точка."""
    ROMAN = "roman"
    """A letter that people type for a Roman digit."""


_ABBREVIATION_ROLES = (WordRole.LEADS, WordRole.NAME, WordRole.NUMBER, WordRole.CLOSES)
_NO_ROLES: frozenset[WordRole] = frozenset()
_ONLY_CLOSES = frozenset([WordRole.CLOSES])
_CLOSES_OR_NUMBER = frozenset([WordRole.CLOSES, WordRole.NUMBER])


def read_roles(archive: Archive) -> dict[WordRole, set[str]]:
    """Read the words of each role, in lower case and with no last stop. Raises GrammarError."""
    words: dict[WordRole, set[str]] = {role: set() for role in WordRole}

    def add(row: Row) -> None:
        role = WordRole(row.choice("role", list(WordRole)))
        words[role].update(word.lower().rstrip(".") for word in row.words("words"))

    parse_rows(companions.rows(archive, "sentence-ends", _COLUMNS), add)
    return words


class Splitter:
    """Cuts text into sentences, by one grammar's table and its readings of the words at a stop."""

    def __init__(self, lookup: Lookup) -> None:
        self._lookup = lookup
        self._letters = frozenset(filter(str.isalpha, lookup.archive.conventions.alphabet))
        self._words_by_role = read_roles(lookup.archive)
        self._roman_digits = (
            _LATIN_ROMAN_DIGITS + "".join(self._words_by_role.pop(WordRole.ROMAN)).upper()
        )
        self._is_end = (
            self._ends_by_table if any(self._words_by_role.values()) else self._ends_by_tags
        )
        self._listed_roles: dict[str, frozenset[WordRole]] = {}
        for role in _ABBREVIATION_ROLES:
            for word in self._words_by_role[role]:
                self._listed_roles[word] = self._listed_roles.get(word, _NO_ROLES) | {role}
        self._readings = functools.lru_cache(_CACHED_WORDS)(self._analyze)

    def sentences(self, piece: Piece) -> Iterator[list[Span]]:
        """Give the tokens of each sentence of a text. A sentence ends with its line."""
        for line in lines(piece):
            yield from self.split(line)

    def split(self, line: Sequence[Span]) -> Iterator[list[Span]]:
        """Give the tokens of each sentence of one line, which may have been unwrapped."""
        tokens = [span.text for span in line]
        gaps = [span.after for span in line]
        start = 0
        for end in sentence_starts(tokens, gaps, self._is_end):
            yield list(line[start:end])
            start = end
        if line:
            yield list(line[start:])

    def _ends_by_tags(self, stop: Stop) -> bool:
        """Decide for a grammar that has no table."""
        if stop.next_word[0].isdigit():
            return False
        if not stop.is_dot:
            return True
        is_initial = len(stop.word) == 1 and stop.word.isupper()
        return not is_initial and not self._is_tagged_as_abbreviation(stop.word)

    def _ends_by_table(self, stop: Stop) -> bool:
        """Decide for a grammar that lists its abbreviations."""
        if _is_in_an_aside(stop) or self._has_no_words(stop):
            return False
        if not stop.is_dot:
            return not self._is_title_before_a_name(stop)
        if stop.is_enclosed:
            return self._ends_after_a_closer(stop)
        if self._is_initial(stop.word):
            return self._ends_at_a_letter(stop)
        roles = self._roles(stop)
        return not roles or self._ends_at_an_abbreviation(stop, roles)

    def _ends_after_a_closer(self, stop: Stop) -> bool:
        """Decide on a dot before a bracket or quote. In "(1991 р.)" it may be only the word's."""
        if stop.tokens[stop.mark + 1] != ")":
            return True
        if self._roles(stop) or self._is_initial(stop.word):
            return self._seems_over(stop)
        return True

    def _ends_at_an_abbreviation(self, stop: Stop, roles: frozenset[WordRole]) -> bool:
        """Decide on the dot of a word that has these roles."""
        if stop.next_word[0].isdigit():
            return roles == _ONLY_CLOSES and self._has_verb(stop) and not _number_goes_on(stop)
        if WordRole.CLOSES in roles:
            if roles <= _CLOSES_OR_NUMBER or self._follows_a_number(stop):
                return self._seems_over(stop)
        if WordRole.LEADS in roles:
            # It may spell a whole word too, as им. does.
            is_word = any("Abbr" not in reading.features for reading in self._known(stop.word))
            return is_word and stop.length > 1 and self._opens_sentences(stop)
        if WordRole.NAME in roles:
            return self._opens_sentences(stop)
        return not self._is_roman(stop.next_word)

    def _ends_at_a_letter(self, stop: Stop) -> bool:
        """Decide on the dot after a lone capital, which is an initial or a label: точка А."""
        if stop.length <= 1:
            return False
        if stop.opener:
            return stop.opener in DASHES and self._has_verb(stop)
        is_temperature = stop.before(2) == "°"
        if self._opens_sentences(stop) or is_temperature:
            return True
        # A foreign letter is taken for a label, and one of the alphabet for an initial.
        is_foreign = self._letters.isdisjoint(stop.word.lower())
        if not is_foreign and not self._is_label(stop):
            return False
        following = stop.next_word
        is_common = following[0].isdigit() or not self._may_be_a_name(following)
        return is_common and not self._is_initial(following)

    def _roles(self, stop: Stop) -> frozenset[WordRole]:
        """Find the roles of the word before a stop. Those of a pair, such as т. д., come first."""
        word = stop.word
        small = word.lower()
        roles = None
        if stop.before(2) == ".":
            roles = self._listed_roles.get(f"{stop.before(3).lower()}.{small}")
        roles = roles or self._listed_roles.get(small)
        if roles:
            is_acronym = word.isupper() and len(small) > 1
            return _NO_ROLES if is_acronym else roles
        return _ONLY_CLOSES if self._is_tagged_as_abbreviation(word) else _NO_ROLES

    def _has_no_words(self, stop: Stop) -> bool:
        """Tell whether only an item's number, or a quotation's opening dots, would be cut off."""
        if stop.length > _LONGEST_ITEM_NUMBER:
            return False
        tokens = stop.tokens[stop.start : stop.mark]
        if not any(token[0].isalnum() for token in tokens):
            return True
        has_word = any(token[0].isalpha() and not self._is_roman(token) for token in tokens)
        return stop.is_dot and not has_word

    def _is_label(self, stop: Stop) -> bool:
        """Tell whether the letter names a thing, alone or in a row such as точки А, Б і В."""
        for word in _words_before(stop):
            if len(word) != 1 or word == ".":
                lemmas = self._words_by_role[WordRole.LETTERED]
                return any(reading.lemma in lemmas for reading in self._readings(word))
        return False

    def _follows_a_number(self, stop: Stop) -> bool:
        """Tell whether the word is a unit. Others may stand between, as in 40 тис. кв. м."""
        for word in _words_before(stop):
            if word != "." and word not in self._words_by_role[WordRole.MULTIPLIER]:
                is_roman_range = not word.strip(self._roman_digits + "-")
                return word[0].isdigit() or word == "/" or is_roman_range
        return False

    def _seems_over(self, stop: Stop) -> bool:
        """Decide after a unit or a date, where a capital may be a name's in the same sentence."""
        following = stop.next_word
        if stop.opener == "(" or following[0].isdigit() or self._phrase_goes_on(stop):
            return False
        if self._opens_sentences(stop) or self._has_verb(stop):
            return True
        # With no verb yet, it may be a heading. But a date after a preposition opens a sentence.
        if stop.opener or self._likeliest_pos(stop.tokens[stop.start]) == "ADP":
            return False
        is_common = following[1:].islower() and not self._may_be_a_name(following)
        return is_common and self._likeliest_pos(following) == "NOUN"

    def _phrase_goes_on(self, stop: Stop) -> bool:
        """Tell whether the next word ends the same phrase, as in 60-х рр. XX ст. or 5 дол. США."""
        word = stop.next_word
        if len(word) > 1 and word.isupper():
            after = stop.beyond(1)
            return not after.isalpha() or after in self._words_by_role[WordRole.CLOSES]
        known = self._known(word)
        return bool(known) and all(
            reading.features.get("Case") == "Gen" and reading.pos in _NOMINAL for reading in known
        )

    def _opens_sentences(self, stop: Stop) -> bool:
        """Tell whether the next word is one that has a capital only at the start of a sentence."""
        word = stop.next_word
        if self._is_initial(word) and stop.beyond(1) == ".":
            return False
        known = self._known(word)
        if not known or stop.opener or not word.istitle():
            return False
        pos = known[0].pos
        if pos == "VERB":
            return not self._may_be_a_name(word)
        return pos not in _NOMINAL

    def _has_verb(self, stop: Stop) -> bool:
        """Tell whether the clause before the stop has its predicate. Commas do not bound it."""
        start = max(stop.start, stop.mark - _REACH)
        for token in reversed(stop.tokens[start : stop.mark - 1]):
            pos = self._likeliest_pos(token)
            if pos in ("VERB", "AUX"):
                return True
            if pos == "SCONJ":
                return False
        return False

    def _is_title_before_a_name(self, stop: Stop) -> bool:
        """Tell whether the mark closes a title, as in: роман «Що робити?» Чернишевського."""
        if not stop.is_enclosed or stop.opener:
            return False
        earliest = max(stop.start + 1, stop.mark - _REACH)
        indexes = range(stop.mark, earliest - 1, -1)
        opening = next((at for at in indexes if stop.tokens[at] in _OPENING_QUOTES), None)
        # Direct speech would have a colon before its quote.
        if opening is None or not stop.tokens[opening - 1].isalpha():
            return False
        known = self._known(stop.next_word)
        return bool(known) and known[0].pos == "PROPN" and known[0].features.get("Case") != "Nom"

    def _is_initial(self, word: str) -> bool:
        """Tell whether a word may be an initial. Of a hyphenated one, the last part decides."""
        _, _, last = word.rpartition("-")
        return last.istitle() and (
            len(last) == 1 or last.lower() in self._words_by_role[WordRole.INITIAL]
        )

    def _is_roman(self, word: str) -> bool:
        return not word.strip(self._roman_digits)

    def _is_tagged_as_abbreviation(self, word: str) -> bool:
        if not word.islower():
            return False
        readings = self._readings(word)
        return bool(readings) and "Abbr" in readings[0].features

    def _may_be_a_name(self, word: str) -> bool:
        known = self._known(word)
        return not known or any(reading.pos == "PROPN" for reading in known)

    def _likeliest_pos(self, word: str) -> str:
        readings = self._readings(word)
        return readings[0].pos if readings else ""

    def _known(self, word: str) -> list[Reading]:
        return [reading for reading in self._readings(word) if reading.source == "lexicon"]

    def _analyze(self, word: str) -> list[Reading]:
        return self._lookup.analyze_many([word])[0]


def _words_before(stop: Stop) -> Iterable[str]:
    """Give the sentence's tokens before the stop's own word, the nearest first."""
    return reversed(stop.tokens[max(stop.start, stop.mark - _REACH + 1) : stop.mark - 1])


def _is_in_an_aside(stop: Stop) -> bool:
    """Tell whether brackets that opened inside the sentence close soon after the stop."""
    before = stop.tokens[max(stop.start + 1, stop.end - _REACH) : stop.end]
    if _BRACKETS.isdisjoint(before):
        return False
    after = stop.tokens[stop.end : stop.end + _REACH]
    return _first_bracket(reversed(before)) + _first_bracket(after) in _BRACKET_PAIRS


def _first_bracket(tokens: Iterable[str]) -> str:
    return next((token for token in tokens if token in _BRACKETS), "")


def _number_goes_on(stop: Stop) -> bool:
    """Tell whether the next number goes on with the same sum or date, as in 5 грн. 20 коп."""
    after_its_unit = stop.beyond(2)
    return bool(stop.opener) or after_its_unit in ("", ".")
