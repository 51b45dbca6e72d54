"""Find what stands around a word of a text: its neighbours, its governor, and the words near it."""

import bisect
import functools
import itertools
from collections.abc import Callable, Set

from slovoform.readings import Reading
from slovoform.speech.stress.tables import NEXT
from slovoform.speech.stress.windows import REACH
from slovoform.text.tokenizer import stops
from slovoform.text.tokenizer.tokens import TokenizedText, is_word

MODIFIERS = ("ADJ", "DET")
"""The parts of speech that may stand between a numeral or a governor and its noun."""
MOST_WORDS_TO_NOUN = 5
"""A counted noun is sought among this many words after its numeral, so four modifiers may come
between them. The limit only bounds the search."""
_MOST_TOKENS_TO_GOVERNOR = 8
"""This allows for several modifiers with their commas. The limit only bounds the search."""
_MOST_TOKENS_TO_CUE = 2 * REACH
"""This allows for a sign after each word that the tagger sees."""
_NOUNS = ("NOUN", "PROPN")
_VERBS = ("VERB", "AUX")
_CONJUNCTIONS = ("CCONJ", "SCONJ")
_COMMA = ","
_OPENING_QUOTES = frozenset('«„“"')


class Surroundings:
    """The tokens of one text, with the readings that they have there."""

    def __init__(self, text: TokenizedText, likeliest_reading: Callable[[str], Reading]) -> None:
        """`likeliest_reading` serves the tokens for which the tagger chooses none."""
        self.tokens = text.tokens
        self.chosen: dict[int, Reading] = {}
        """The readings that the tagger chose, by the index of the token."""
        self._gaps = text.gaps
        self._likeliest_reading = likeliest_reading

    @functools.cached_property
    def boundaries(self) -> list[int]:
        """The index at which each sentence starts, and the end of the text."""
        return stops.boundaries(self.tokens, self._gaps, stops.at_any_stop)

    def reading(self, at: int) -> Reading:
        """Give the reading that the tagger chose for a token, or else its likeliest."""
        return self.chosen.get(at) or self._likeliest_reading(self.tokens[at])

    def adjoin(self, first: int, second: int) -> bool:
        """Tell whether two successive indexes hold words with white space between them."""
        if first < 0 or second >= len(self.tokens) or not self._gaps[first]:
            return False
        return is_word(self.tokens[first]) and is_word(self.tokens[second])

    def word_before(self, at: int) -> list[str]:
        """Name the previous word and its part of speech, as the column `after` does."""
        if not self.adjoin(at - 1, at):
            return []
        reading = self.reading(at - 1)
        return [reading.text.lower(), reading.pos]

    def word_after(self, at: int) -> list[str]:
        """Name the next word and its part of speech, as `ListedStress` keeps those of `before`."""
        if not self.adjoin(at, at + 1):
            return []
        reading = self.reading(at + 1)
        return [NEXT + reading.text.lower(), NEXT + reading.pos]

    def governor(self, at: int) -> str:
        """Give the word that stands before a word's phrase, in lower case, or else nothing.

        In "в густой, липкой крови", "in thick, sticky blood", that of крови is в. The word before
        the governor comes with it, so that a rule can ask for не було, "there was no".
        """
        last = self._governor_index(at)
        if last is None:
            return ""
        first = last - 1 if self.adjoin(last - 1, last) else last
        return " ".join(self.reading(own).text.lower() for own in range(first, last + 1))

    def heads(self, at: int) -> frozenset[str]:
        """Give the lemmas that a word's governor may depend on: a noun just before it, and a verb.

        In "бросил взгляд на двери", "cast a glance at the doors", they are взгляд and бросить.
        """
        governor = self._governor_index(at)
        if governor is None:
            return frozenset()
        heads = []
        previous = governor - 1
        follows_noun = self.adjoin(previous, governor) and self.reading(previous).pos in _NOUNS
        if follows_noun:
            heads.append(previous)
        # In "вошёл в дом в степи", "entered a house in the steppe", the verb has its goal already.
        if not (follows_noun and self._is_goal(previous)):
            heads += self._nearest_verb(governor, at)
        return frozenset(self.reading(head).lemma.lower() for head in heads)

    def cues(self, at: int, wanted: Set[str]) -> frozenset[str]:
        """Give the wanted words that are near a word in its sentence, as forms or as lemmas."""
        sentence = self._sentence_of(at)
        before = range(max(sentence.start, at - _MOST_TOKENS_TO_CUE), at)
        after = range(at + 1, min(sentence.stop, at + 1 + _MOST_TOKENS_TO_CUE))
        names = set()
        for side in (reversed(before), after):
            words = [own for own in side if is_word(self.tokens[own])]
            for reading in map(self.reading, words[:REACH]):
                names.update([reading.text.lower(), reading.lemma.lower()])
        return frozenset(names & wanted)

    def _sentence_of(self, at: int) -> range:
        following = bisect.bisect_right(self.boundaries, at)
        return range(self.boundaries[following - 1], self.boundaries[following])

    def _governor_index(self, at: int) -> int | None:
        """Find the word that stands before a word's phrase, unless a sign does."""
        case = self.reading(at).features.get("Case")
        start = max(self._sentence_of(at).start, at - _MOST_TOKENS_TO_GOVERNOR)
        for before in reversed(range(start, at)):
            if not self._is_in_phrase(before, at, case):
                return before if is_word(self.tokens[before]) else None
        return None

    def _is_goal(self, noun: int) -> bool:
        """Tell whether a noun is in the accusative after a preposition."""
        governor = self._governor_index(noun)
        if governor is None or self.reading(governor).pos != "ADP":
            return False
        return self.reading(noun).features.get("Case") == "Acc"

    def _nearest_verb(self, first: int, last: int) -> list[int]:
        """Find the verb of the phrase between two indexes, and give a list of one or none.

        It is the nearest one in the phrase's clause, and of two as near, the earlier. A clause with
        none shares the verb before it: "смотрел на окна и на двери", "looked at windows and doors".
        """
        sentence = self._sentence_of(first)
        before = range(max(sentence.start, first - _MOST_TOKENS_TO_CUE), first)[::-1]
        after = range(last + 1, min(sentence.stop, last + 1 + _MOST_TOKENS_TO_CUE))
        verbs: list[int] = []
        for side in (before, after):
            verbs += filter(self._is_verb, itertools.takewhile(self._continues_clause, side))
        verbs.sort(key=lambda verb: first - verb if verb < first else verb - last)
        return (verbs or list(filter(self._is_verb, before)))[:1]

    def _is_verb(self, at: int) -> bool:
        return is_word(self.tokens[at]) and self.reading(at).pos in _VERBS

    def _continues_clause(self, at: int) -> bool:
        return is_word(self.tokens[at]) and self.reading(at).pos not in _CONJUNCTIONS

    def _is_in_phrase(self, at: int, noun: int, case: str | None) -> bool:
        """Tell whether a token belongs to the phrase of a later noun, as all those between do."""
        if self.tokens[at] in _OPENING_QUOTES:
            return True
        if self._is_link(at):
            return at > 0 and self._is_linked(at - 1, case)
        if self._is_link(at + 1):  # The link was passed because of this word.
            return True
        if not is_word(self.tokens[at]):
            return False
        reading = self.reading(at)
        if reading.pos == "ADV":  # в очень густой тени, "in very deep shade"
            return at + 1 < noun and _is_modifier(self.reading(at + 1), case) and self._is_inner(at)
        return _is_modifier(reading, case)

    def _is_inner(self, adverb: int) -> bool:
        """Tell whether an adverb follows a preposition, and so cannot itself be the governor."""
        return self.adjoin(adverb - 1, adverb) and self.reading(adverb - 1).pos == "ADP"

    def _is_link(self, at: int) -> bool:
        """Tell whether a token is a comma or a conjunction, which may join two like words."""
        token = self.tokens[at]
        return token == _COMMA or (is_word(token) and self.reading(at).pos == "CCONJ")

    def _is_linked(self, at: int, case: str | None) -> bool:
        """Tell whether the word before a link has this case: в пыли и грязи, "in dust and mud"."""
        if not case or not is_word(self.tokens[at]):
            return False
        return self.reading(at).features.get("Case") == case


def _is_modifier(reading: Reading, case: str | None) -> bool:
    """Tell whether a word may modify a noun in this case."""
    features = reading.features
    if reading.pos == "DET" and "Case" not in features:  # его, "his", does not decline.
        return True
    is_adjectival = reading.pos in (*MODIFIERS, "NUM") or features.get("VerbForm") == "Part"
    return is_adjectival and case is not None and features.get("Case") == case
