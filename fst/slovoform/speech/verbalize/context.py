"""The words around a token: what governs it, what it counts, and the context model's choice."""

import functools
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from slovoform.readings import Reading
from slovoform.speech.stress.vowels import ACUTE
from slovoform.speech.verbalize.agreement import NumeralCell
from slovoform.speech.verbalize.tables import ANY_WORD, Government, SpokenTables
from slovoform.speech.verbalize.wording import REMEMBERED, Language
from slovoform.text.tokenizer import stops
from slovoform.text.tokenizer.characters import STOPS
from slovoform.text.tokenizer.tokens import Tokenizer

REACH = 90
"""How many characters on each side are looked at, which keeps time linear in the text."""
TOKENIZER = Tokenizer()
_OWN_TOKEN = "0"
"""Stands for the token itself when the text around it is cut into sentences."""
_NEGATED = "NEGATED"
_MOST_MODIFIERS, _MOST_LAG = 3, 3.0
_NOMINAL, _MODIFIERS = ("NOUN", "ADJ", "DET"), ("ADJ", "DET")

Options = dict[NumeralCell, list[Reading]]
"""The cells that a token may have, each with the readings of its noun that go with it."""


class Governor(NamedTuple):
    cases: Government
    is_listed: bool
    """Whether the table names the word itself, and not just its part of speech."""
    pos: str


class Context:
    """The words of a token's sentence. Those before it are as they will be spoken."""

    def __init__(self, before: str, after: str) -> None:
        text = TOKENIZER.tokenize(before)
        tokens = [*text.tokens, _OWN_TOKEN]
        *_, start, _ = stops.boundaries(tokens, [*text.gaps, ""], stops.unless_after_initial)
        if start == 0 and len(before) >= REACH:
            start = 1  # The first word may be cut short.
        self.before = text.tokens[start:]
        self._after = after

    @property
    def ends_in_reach(self) -> bool:
        return any(word[0] in STOPS for word in self.after)

    @functools.cached_property
    def after(self) -> list[str]:
        text = TOKENIZER.tokenize(self._after)
        tokens = [_OWN_TOKEN, *text.tokens]
        _, end, *later = stops.boundaries(tokens, [text.indent, *text.gaps], stops.only_if_plain)
        if not later and len(self._after) >= REACH:
            end -= 1  # The last word may be cut short.
        words = tokens[1:end]
        # A number may change its noun's stress, so a mark there does not tell the noun's form.
        counted = [word.replace(ACUTE, "") or word for word in words[: _MOST_MODIFIERS + 1]]
        return counted + words[len(counted) :]


class Neighbours:
    def __init__(self, language: Language, tables: SpokenTables) -> None:
        self._language, self._tables = language, tables
        self.readings = functools.lru_cache(REMEMBERED)(self._readings)
        self.nominal = functools.lru_cache(REMEMBERED)(self._nominal)
        self._governing = functools.lru_cache(REMEMBERED)(self._as_governor)
        self._roles = {role: frozenset(words) for role, words in tables.words.items()}

    def _readings(self, word: str) -> list[Reading]:
        return self._language.tagger.lattice([word])[0]

    def _nominal(self, word: str) -> list[Reading]:
        """Its readings as a noun or an adjective, unless it is far likelier something else."""
        readings = self.readings(word)
        found = [r for r in readings if r.pos in _NOMINAL and "Case" in r.features]
        if word.islower():
            found = [r for r in found if "Abbr" not in r.features]
        if any(self._is_often_numbered(word, reading) for reading in found):
            return found
        if not found or not word[0].isalpha() or readings[0].pos in ("ADP", "CCONJ", "PART", "ADV"):
            return []
        return found if found[0].weight - readings[0].weight <= _MOST_LAG else []

    def _is_often_numbered(self, word: str, reading: Reading) -> bool:
        """After a number such a word is the noun, though alone it may likelier be a preposition."""
        return reading.lemma == word and word in self._roles.get("ordinal", ())

    def has_role(self, role: str, word: str) -> bool:
        """By its spelling, or by its lemma as a noun."""
        listed = self._roles.get(role, ())
        return word.lower() in listed or any(r.lemma in listed for r in self.nominal(word))

    def governor(self, context: Context) -> Governor:
        """Words such as "almost" are passed over, unless they govern and nothing else does."""
        words, passed = [word.lower() for word in context.before[-5:]], None
        while words and words[-1] in self._roles.get("about", ()):
            word = words.pop()
            passed = self._governing(word) if word in self._tables.government else passed
        phrases = (
            [words[-3:], words[-2:], [self.readings(words[-2])[0].lemma, words[-1]]]
            if words[1:]
            else []
        )
        for phrase in phrases:
            if cases := self._tables.government.get(" ".join(phrase)):
                return Governor(cases, True, self.readings(words[-1])[0].pos)
        found = self._governing(words[-1] if words else ".")
        if passed and found.pos != "ADP":
            return passed._replace(pos="")
        if found.pos == "NOUN" and not found.is_listed and self._is_verbless(context):
            return found._replace(cases=self._tables.government[ANY_WORD])
        is_negated = not self._roles.get("negation", frozenset()).isdisjoint(words[-3:-1])
        if found.pos == "VERB" and is_negated and not found.is_listed:
            return found._replace(cases=self._tables.government.get(_NEGATED, found.cases))
        return found

    def _is_verbless(self, context: Context) -> bool:
        """In "in the class 28 pupils", the number is the subject, and no part of the place."""
        if self.readings(context.before[0])[0].pos != "ADP" or not context.ends_in_reach:
            return False
        words = (*context.before, *context.after)
        return all(self.readings(word)[0].pos not in ("VERB", "AUX") for word in words)

    def _as_governor(self, word: str) -> Governor:
        government, best = self._tables.government, self.readings(word)[0]
        if cases := government.get(word) or government.get(best.lemma):
            return Governor(cases, True, best.pos)
        return Governor(government.get(best.pos) or government[ANY_WORD], False, best.pos)

    def place_cases(self, context: Context, governor: Governor) -> list[str]:
        """A preposition of place takes one case after a verb of motion, and another elsewhere."""
        cases, words = governor.cases["cases"], self._tables.words
        if governor.pos != "ADP" or not {*words["motion-case"], *words["rest-case"]} <= {*cases}:
            return cases
        lemmas = {self.readings(word)[0].lemma for word in context.before[-4:-1]}
        return words["rest-case" if lemmas.isdisjoint(words["motion"]) else "motion-case"]

    def heads(self, context: Context) -> Iterator[tuple[int, list[Reading]]]:
        """The indexes and readings of the words that a number may agree with, likeliest first."""
        found = []
        for index, word in enumerate(context.after[: _MOST_MODIFIERS + 1]):
            if not (readings := self.nominal(word)):
                break
            nouns = [r for r in readings if r.pos == "NOUN"]
            if readings[0].pos not in _MODIFIERS:
                yield index, nouns
                break
            found.append((index, readings))
        yield from reversed(found)

    def tagged_before(self, context: Context, kinds: Sequence[str]) -> Reading:
        """The reading of the word before the token, as one of these parts of speech."""
        words, at = [*context.before, *context.after], len(context.before) - 1
        lattice = self._language.tagger.lattice(words)
        lattice[at] = [
            r for r in lattice[at] if r.pos in kinds and r.features.get("NameType") != "Sur"
        ] or lattice[at]
        return self._language.tagger.choose(words, lattice)[at]

    def choose(
        self,
        context: Context,
        word: str,
        own: Mapping[NumeralCell, Reading],
        options: Options,
        head: int | str | None,
    ) -> NumeralCell:
        """Put the cells into the sentence's lattice, and see which the context model takes.

        Args:
            word: What stands for the token.
            own: Its reading in each cell.
            head: The index of its noun among the words after it, or the noun if the token has it.
        """
        inserted = [head] if isinstance(head, str) else []
        words, at = [*context.before, word, *inserted, *context.after], len(context.before)
        tagger = self._language.tagger
        lattice = tagger.lattice(words)
        lattice[at] = _lightest_first(list(own.values()))
        cells = list(options)
        if head is not None:
            noun = at + 1 + (0 if isinstance(head, str) else head)
            lattice[noun] = _lightest_first([r for found in options.values() for r in found])
        path = tagger.choose(words, lattice)
        if head is not None:
            cells = [cell for cell in cells if path[noun] in options[cell]]
        return next((cell for cell in cells if own[cell] == path[at]), cells[0])


def _lightest_first(readings: Sequence[Reading]) -> list[Reading]:
    return sorted(dict.fromkeys(readings), key=lambda reading: reading.weight)


def in_cases(options: Options, cases: Sequence[str]) -> Options:
    """Those in these cases, in their order."""
    return {cell: options[cell] for case in cases for cell in options if cell.case == case}
