"""Find the readings that a token may have in its sentence, which can be more than it has alone.

A full stop in the next token points to an abbreviation or an initial, and a capital to a name. The
grammar's table `candidates` says which tags initials, acronyms and undeclined names may have.
"""

import functools
from collections.abc import Sequence

from slovoform.features import Features
from slovoform.lookup.interface import Lookup
from slovoform.readings import Reading
from slovoform.text.tagger.candidate_rules import (
    CandidateRule,
    TokenKind,
    cell_values,
    read_rules,
)

NO_SOURCE = "none"
"""The source of the placeholder that a token with no reading gets."""

_FULL_STOP = "."
_INNER_MARKS = frozenset('«„“"(,')
"""After these, as after a word, a capital seldom just starts the sentence."""
_AFTER_AN_ADJECTIVE = frozenset(["NOUN", "PROPN", "ADJ", "CCONJ"])
_NO_FEATURES = Features()
_CACHED_WORDS = 1 << 12
"""The names and abbreviations of a text recur, and each takes further lookups."""
_MAX_GUESSED_NAMES = 12
"""Only so many guesses join a common word's readings, since the decoder sees a limited number."""


class Candidates:
    """Builds the lattice of a sentence: the readings that the tagger chooses among."""

    def __init__(self, lookup: Lookup) -> None:
        """Read the grammar's table `candidates`. Raises GrammarError if it has mistakes."""
        self._analyze_many = lookup.analyze_many
        self._is_listed = lookup.is_listed
        self._conventions = lookup.archive.conventions
        self._rules = read_rules(lookup.archive)
        self._cases = cell_values(self._conventions, "Case")
        self._has_names = bool(self._conventions.capitals)
        self._capitalised = functools.lru_cache(_CACHED_WORDS)(self._find_capitalised)
        self._with_no_noun = functools.lru_cache(_CACHED_WORDS)(self._find_with_no_noun)
        self._abbreviated = functools.lru_cache(_CACHED_WORDS)(self._find_abbreviated)

    def lattice(self, words: Sequence[str]) -> list[list[Reading]]:
        """Return the readings of each word. One that has none gets a placeholder."""
        lattice = self._analyze_many(words)
        if not all(lattice):
            lattice = [
                readings or [_bare_reading(word, NO_SOURCE)]
                for word, readings in zip(words, lattice, strict=True)
            ]
        for index, word in enumerate(words):
            if word.islower():  # Most words are, and they keep the readings that they have alone.
                continue
            previous = words[index - 1] if index else ""
            if word == _FULL_STOP and previous.isalpha():
                following = words[index + 1] if index + 1 < len(words) else ""
                lattice[index - 1] = self._before_stop(previous, lattice[index - 1], following)
            elif self._has_names and word[:1].isupper() and lattice[index][0].source != NO_SOURCE:
                is_inside_sentence = previous[-1:].isalnum() or previous in _INNER_MARKS
                if is_inside_sentence and not _may_go_on_to_a_noun(lattice, index):
                    lattice[index] = self._with_no_noun(word)
                else:
                    lattice[index] = self._capitalised(word, is_inside_sentence)
        return lattice

    def _before_stop(self, word: str, own: list[Reading], following: str) -> list[Reading]:
        """Return the readings of a word whose next token is a full stop, likeliest first.

        Args:
            own: The readings that it has without the stop.
            following: The token after the stop. It is empty at the end of the sentence.
        """
        abbreviated = self._abbreviated(word)
        if not abbreviated:
            return own
        if word.isupper():
            # An initial is likelier if a name can follow it.
            return abbreviated + own if following else own + abbreviated
        sentence_goes_on = following[:1].islower() or following[:1].isdigit() or following == ","
        if sentence_goes_on or own[0].source != "lexicon":
            return abbreviated
        return own + abbreviated

    def _find_abbreviated(self, word: str) -> list[Reading]:
        """Read a word as an initial, or as an abbreviation that is listed with its full stop."""
        with_stop = word + _FULL_STOP
        if self._has_names and len(word) == 1 and word.isupper():
            return [reading._replace(text=word) for reading in self._as_initial(with_stop)]
        if not self._is_listed(with_stop):
            return []
        return [
            reading._replace(text=reading.text.removesuffix(_FULL_STOP))
            for reading in self._analyze_many([with_stop], guess=False)[0]
            if reading.text.endswith(_FULL_STOP) and reading.source == "lexicon"
        ]

    def _find_capitalised(self, word: str, is_inside_sentence: bool) -> list[Reading]:
        """Return all the readings of a word that starts with a capital, and has some alone."""
        own = self._analyze_many([word])[0]
        best = own[0]
        if word[1:] == _FULL_STOP:
            return _merge(self._as_initial(word), own)
        if self._conventions.acronym and _is_bare_acronym(best):
            return self._as_acronym(own)
        if not word.istitle():
            return own
        names = self._as_undeclined_name(word, own)
        if is_inside_sentence and best.text.islower():
            names += self._as_name_from_common_word(word, own)
        return _merge(own, names)

    def _find_with_no_noun(self, word: str) -> list[Reading]:
        """Return the readings of a capitalised word inside a sentence, which no noun follows.

        It is a surname sooner than a rarer adjective that is possessive or unlisted. The model
        would take the Russian подписан Маратовым, "signed by Maratov", for a verb and an adjective.
        """
        readings = self._capitalised(word, True)
        surnames = [each.weight for each in readings if each.features.get("NameType") == "Sur"]
        if not surnames:
            return readings
        lowest = min(surnames)
        return [each for each in readings if each.weight < lowest or not _is_ad_hoc_adjective(each)]

    def _rules_for(self, *kinds: TokenKind) -> list[CandidateRule]:
        return [rule for rule in self._rules if rule.kind in kinds]

    def _as_initial(self, text: str) -> list[Reading]:
        """Read a capital with its full stop as an initial, if the alphabet has the letter."""
        if text[0].lower() not in self._conventions.alphabet:
            return []
        initial = _bare_reading(text, "rule")
        readings = []
        for rule in self._rules_for(TokenKind.INITIAL):
            readings += rule.applied_to(initial)
        return readings

    def _as_acronym(self, own: list[Reading]) -> list[Reading]:
        """Replace the singular readings of an acronym by those that the rules make of them.

        An acronym may take its gender from a head word that the grammar cannot know.
        """
        lemma = own[0].lemma
        singular = [
            reading for reading in own if reading.lemma == lemma and not _is_plural(reading)
        ]
        refined = []
        for rule in self._rules_for(TokenKind.ACRONYM):
            refined += rule.applied_to(*filter(rule.fits, singular))
        if not refined:
            return own
        return _merge(refined, [reading for reading in own if reading not in singular])

    def _as_undeclined_name(self, word: str, own: list[Reading]) -> list[Reading]:
        """Read a word as a name that keeps this form, by the first rule that fits it."""
        best = own[0]
        for rule in self._rules_for(*self._kinds_of_name(word, own)):
            if not rule.fits(best):
                continue
            if rule.kind is TokenKind.INDECLINABLE:
                return rule.applied_to(best)
            if rule.kind is TokenKind.LEMMA:
                # The lexicon declines this word, so leaving it undeclined is a guess.
                return rule.applied_to(best._replace(source="guess"))
            return rule.applied_to(_bare_reading(word, "guess", best.weight))
        return []

    def _kinds_of_name(self, word: str, own: list[Reading]) -> list[TokenKind]:
        """List the kinds of token that a capitalised word with these readings belongs to."""
        best = own[0]
        kinds = []
        if best.source == "guess":
            kinds.append(TokenKind.UNKNOWN)
            if word[-1] in self._conventions.vowels:
                kinds.append(TokenKind.UNKNOWN_VOWEL_FINAL)
        if best.lemma == word:
            kinds.append(TokenKind.LEMMA)
            cases = {reading.features.get("Case") for reading in own if reading.lemma == word}
            if cases.issuperset(self._cases):
                kinds.append(TokenKind.INDECLINABLE)
        return kinds

    def _as_name_from_common_word(self, word: str, own: list[Reading]) -> list[Reading]:
        """Read a common word as a name: one made of its noun, or one that only looks like it."""
        from_nouns = [
            noun._replace(text=word, lemma=noun.lemma.capitalize(), pos="PROPN", source="guess")
            for noun in own
            if noun.pos == "NOUN"
        ]
        guesses = self._analyze_many([word], guess="always")[0]
        guessed_names = [guess for guess in guesses if guess.text.istitle()]
        return from_nouns + guessed_names[:_MAX_GUESSED_NAMES]


def _may_go_on_to_a_noun(lattice: Sequence[Sequence[Reading]], index: int) -> bool:
    """Tell whether the next token may be the noun of an adjective, or lead on to that noun."""
    if index + 1 == len(lattice):
        return False
    return lattice[index + 1][0].pos in _AFTER_AN_ADJECTIVE


def _is_ad_hoc_adjective(reading: Reading) -> bool:
    """Tell whether a reading is of an adjective that could be made of any name."""
    return reading.pos == "ADJ" and (reading.source != "lexicon" or "Poss" in reading.features)


def _bare_reading(word: str, source: str, weight: float = 0.0) -> Reading:
    """Make a reading that says nothing of a word: it is its own lemma, and has no tags."""
    return Reading(word, word, "X", _NO_FEATURES, base=None, weight=weight, source=source, cuts=())


def _is_bare_acronym(reading: Reading) -> bool:
    """Tell whether a reading is of an abbreviation with no ending."""
    return reading.features.get("Abbr") == "Yes" and reading.text == reading.lemma


def _is_plural(reading: Reading) -> bool:
    return reading.features.get("Number") == "Plur"


def _merge(readings: list[Reading], further: list[Reading]) -> list[Reading]:
    """Return the readings, and then those further ones that repeat no word and cell.

    Of several further readings with one cell, the first is kept, and stands where the last did.
    """
    taken = set(map(_word_and_cell, readings))
    added = {}
    for reading in reversed(further):
        key = _word_and_cell(reading)
        if key not in taken:
            added[key] = reading
    return readings + list(reversed(added.values()))


def _word_and_cell(reading: Reading) -> tuple[str | None, ...]:
    """Return what tells one reading of a name from another."""
    get = reading.features.get
    return reading.lemma, reading.pos, get("Case"), get("Number"), get("Gender")
