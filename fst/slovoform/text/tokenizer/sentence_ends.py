"""Tell the stops that end sentences from those that do not, by a grammar's sentence-ends.tsv."""

import functools
from collections.abc import Iterator, Sequence

from slovoform.archive import companions
from slovoform.archive.reader import Archive
from slovoform.io.tables import Columns, Row, parse_rows
from slovoform.lookup.interface import Lookup
from slovoform.readings import Reading
from slovoform.text.tokenizer import tokens as tokenising
from slovoform.text.tokenizer.tokens import Piece, Span, Stop

LEADS, NAME, NUMBER, CLOSES, MULTIPLIER, INITIAL, LETTERED = ROLES = (
    "leads",
    "name",
    "number",
    "closes",
    "multiplier",
    "initial",
    "lettered",
)
"""docs/text.md says what each means."""
_NOMINAL = ("NOUN", "PROPN", "ADJ", "X")
_REACH = 40
"""How many tokens around a stop are looked at, which keeps time linear."""
_REMEMBERED_WORDS = 1 << 14
_ROMAN_DIGITS = "IVXLCІХ"
_DASHES = "—–-"


def read_roles(archive: Archive) -> dict[str, frozenset[str]]:
    """The words of each role, in lower case and with no last stop. Raises GrammarError."""

    def parse(row: Row) -> tuple[str, list[str]]:
        return row.choice("role", ROLES), [word.lower().rstrip(".") for word in row.words("words")]

    rows = parse_rows(companions.rows(archive, "sentence-ends", Columns(["role", "words"])), parse)
    return {
        role: frozenset(word for own, words in rows if own == role for word in words)
        for role in ROLES
    }


class Splitter:
    def __init__(self, morphology: Lookup) -> None:
        self._words = read_roles(morphology.archive)
        self._has_table = any(self._words.values())
        self._readings = functools.lru_cache(_REMEMBERED_WORDS)(
            lambda word: morphology.analyze_many([word])[0]
        )

    def sentences(self, piece: Piece) -> Iterator[list[Span]]:
        for line in tokenising.lines(piece):
            yield from self.split(line)

    def split(self, line: Sequence[Span]) -> Iterator[list[Span]]:
        if self._has_table:
            return tokenising.split(line, self._ends, before_digits=True)
        return tokenising.split(line, self._ends_by_tags)

    def _ends_by_tags(self, stop: Stop) -> bool:
        is_initial = len(stop.word) == 1 and stop.word.isupper()
        return not (stop.is_dot and (is_initial or self._is_tagged_short(stop.word)))

    def _ends(self, stop: Stop) -> bool:
        if _is_in_an_aside(stop) or _has_no_words(stop):
            return False
        if not stop.is_dot:
            return not self._is_title_before_a_name(stop)
        if stop.end > stop.mark + 1:  # A closing bracket or quote follows.
            is_short = self._roles(stop) or self._is_initial(stop.word)
            return not (is_short and stop.line[stop.mark + 1].text == ")") or self._seems_over(stop)
        if self._is_initial(stop.word):
            return self._ends_at_a_letter(stop)
        roles, following = self._roles(stop), stop.line[stop.next].text
        if following[0].isdigit():
            return not roles or (roles == {CLOSES} and self._has_verb(stop) and not _counts(stop))
        if CLOSES in roles and (roles <= {CLOSES, NUMBER} or self._follows_a_number(stop)):
            return self._seems_over(stop)
        if LEADS in roles:  # It may spell a whole word too, as им. does.
            is_word = any("Abbr" not in reading.features for reading in self._known(stop.word))
            return is_word and stop.mark > stop.start + 1 and self._opens_sentences(stop)
        if NAME in roles:
            return self._opens_sentences(stop)
        return NUMBER not in roles or bool(following.strip(_ROMAN_DIGITS))

    def _roles(self, stop: Stop) -> set[str]:
        """Those of the word before a stop. With the word before it, as in т. д., it may differ."""
        word = stop.word.lower()
        names = [f"{stop.before(3).lower()}.{word}"] * (stop.before(2) == ".") + [word]
        for name in names:
            if roles := {r for r in (LEADS, NAME, NUMBER, CLOSES) if name in self._words[r]}:
                is_proper = stop.word.isupper() and len(word) > 1
                return set() if is_proper else roles
        return {CLOSES} if self._is_tagged_short(stop.word) else set()

    def _is_tagged_short(self, word: str) -> bool:
        return word.islower() and any("Abbr" in best.features for best in self._readings(word)[:1])

    def _is_initial(self, word: str) -> bool:
        last = word.rpartition("-")[2]
        return last.istitle() and (len(last) == 1 or last.lower() in self._words[INITIAL])

    def _ends_at_a_letter(self, stop: Stop) -> bool:
        following = stop.line[stop.next].text
        if stop.mark - stop.start < 2:
            return False
        if stop.next > stop.end:
            return stop.line[stop.end].text in _DASHES and self._has_verb(stop)
        if self._opens_sentences(stop) or stop.before(2) == "°":
            return True
        is_label = stop.word.isascii() or self._is_label(stop)
        is_common = following[0].isdigit() or not self._may_be_a_name(following)
        return is_label and is_common and not self._is_initial(following)

    def _is_label(self, stop: Stop) -> bool:
        """Whether the letter names a thing, alone or in a row such as точки А, Б і В."""
        words = (stop.before(distance) for distance in range(2, _REACH))
        noun = next((word for word in words if len(word) != 1 or word == "."), "")
        return any(reading.lemma in self._words[LETTERED] for reading in self._readings(noun))

    def _follows_a_number(self, stop: Stop) -> bool:
        """Other units may stand between, as in 40 тис. кв. м."""
        words = (stop.before(distance) for distance in range(2, _REACH))
        word = next((w for w in words if w != "." and w not in self._words[MULTIPLIER]), "")
        is_roman = not word.strip(_ROMAN_DIGITS + "-")
        return bool(word) and (word[0].isdigit() or word == "/" or is_roman)

    def _seems_over(self, stop: Stop) -> bool:
        """After a unit or a date, a capital may also be that of a name in the same sentence."""
        following, between = stop.line[stop.next].text, stop.line[stop.end].text
        if between == "(" or following[0].isdigit() or self._goes_on(stop):
            return False
        if self._opens_sentences(stop) or self._has_verb(stop):
            return True
        # With no verb yet, it may be a heading. But a date after a preposition opens a sentence.
        if stop.next > stop.end or self._likeliest_pos(stop.line[stop.start].text) == "ADP":
            return False
        is_common = following[1:].islower() and not self._may_be_a_name(following)
        return is_common and self._likeliest_pos(following) == "NOUN"

    def _goes_on(self, stop: Stop) -> bool:
        """Whether the next word ends the same phrase, as in 60-х рр. XX ст. or 5 дол. США."""
        word, *ahead = (span.text for span in stop.line[stop.next : stop.next + 2])
        if len(word) > 1 and word.isupper():
            return not (ahead and ahead[0].isalpha() and ahead[0] not in self._words[CLOSES])
        known = self._known(word)
        return bool(known) and all(
            reading.features.get("Case") == "Gen" and reading.pos in _NOMINAL for reading in known
        )

    def _likeliest_pos(self, word: str) -> str:
        return next((reading.pos for reading in self._readings(word)), "")

    def _opens_sentences(self, stop: Stop) -> bool:
        """Whether the next word is one that takes a capital only at the start of a sentence."""
        word, after = stop.line[stop.next].text, stop.line[stop.next + 1 : stop.next + 2]
        if self._is_initial(word) and after and after[0].text == ".":
            return False
        known = self._known(word)
        if not known or stop.next > stop.end or not word.istitle():
            return False
        return known[0].pos not in _NOMINAL and not (
            known[0].pos == "VERB" and self._may_be_a_name(word)
        )

    def _may_be_a_name(self, word: str) -> bool:
        known = self._known(word)
        return not known or any(reading.pos == "PROPN" for reading in known)

    def _known(self, word: str) -> list[Reading]:
        return [reading for reading in self._readings(word) if reading.source == "lexicon"]

    def _has_verb(self, stop: Stop) -> bool:
        """Whether the clause before the stop has its predicate. A list may part it by commas."""
        for span in reversed(stop.line[max(stop.start, stop.mark - _REACH) : stop.mark - 1]):
            if (pos := self._likeliest_pos(span.text)) in ("VERB", "AUX", "SCONJ"):
                return pos != "SCONJ"
        return False

    def _is_title_before_a_name(self, stop: Stop) -> bool:
        """As in: роман «Що робити?» Чернишевського. Speech would have a colon before it."""
        if stop.end == stop.mark + 1 or stop.next > stop.end:
            return False
        start = max(stop.start + 1, stop.mark - _REACH)
        opening = next(
            (at for at in range(stop.mark, start - 1, -1) if stop.line[at].text in '«„"'), 0
        )
        if not opening or not stop.line[opening - 1].text.isalpha():
            return False
        known = self._known(stop.line[stop.next].text)
        return bool(known) and known[0].pos == "PROPN" and known[0].features.get("Case") != "Nom"


def _has_no_words(stop: Stop) -> bool:
    """The number of an item in a list, or the dots that open a quotation, are no sentence."""
    if stop.mark - stop.start > 4:
        return False
    texts = [span.text for span in stop.line[stop.start : stop.mark]]
    if not any(text[0].isalnum() for text in texts):
        return True
    return stop.is_dot and not any(
        text[0].isalpha() and text.strip(_ROMAN_DIGITS) for text in texts
    )


def _is_in_an_aside(stop: Stop) -> bool:
    """Whether brackets that opened inside the sentence close soon after the stop."""

    def nearest(spans: Sequence[Span]) -> str:
        return next((span.text for span in spans if span.text in "()[]"), "")

    before = stop.line[max(stop.start + 1, stop.end - _REACH) : stop.end]
    return nearest(before[::-1]) + nearest(stop.line[stop.end : stop.end + _REACH]) in ("()", "[]")


def _counts(stop: Stop) -> bool:
    """Whether the next number goes on with the same sum or date, as in 5 грн. 20 коп."""
    ahead = stop.line[stop.next + 2 : stop.next + 3]
    return stop.next > stop.end or not ahead or ahead[0].text == "."
