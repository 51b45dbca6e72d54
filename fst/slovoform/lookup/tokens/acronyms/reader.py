"""Put the readings and forms that a word has as an acronym before those that the walker found."""

from collections.abc import Sequence

from slovoform.conventions import VOWEL, Conventions
from slovoform.features import Features
from slovoform.lookup.inflection import having
from slovoform.lookup.ranking import by_weight, with_cost
from slovoform.lookup.requests import Request
from slovoform.lookup.tokens.acronyms.dictionary import AcronymDictionary
from slovoform.lookup.tokens.acronyms.model_words import ModelWords
from slovoform.lookup.tokens.acronyms.recognition import SHORTEST_UNMARKED_STEM, AcronymRecogniser
from slovoform.lookup.tokens.acronyms.shapes import AcronymShapes
from slovoform.lookup.tokens.plain import PlainTokens
from slovoform.lookup.tokens.spelling import TypedSpelling, has_capitals
from slovoform.lookup.walker.interface import Walker
from slovoform.lookup.walker.tables import EVERY_TIER, is_only_an_acronym
from slovoform.readings import Reading

_SECOND_CHOICE = 3.0
"""How far the less likely of two ways to take a word is put behind: a twentieth as likely."""


class AcronymReader:
    """Analyses and generates the words that have two capitals or more."""

    def __init__(
        self, walker: Walker, conventions: Conventions, spelling: TypedSpelling, plain: PlainTokens
    ) -> None:
        self._conventions = conventions
        self._spelling = spelling
        self._plain = plain
        self._shapes = AcronymShapes(conventions, spelling.folding)
        self._dictionary = AcronymDictionary(walker, conventions, spelling)
        self._models = ModelWords(conventions, self._dictionary)
        self._recogniser = AcronymRecogniser(
            conventions, spelling.folding, plain, self._shapes, self._dictionary, self._models
        )

    def with_readings(self, typed: str, request: Request, found: list[Reading]) -> list[Reading]:
        """Add to the readings that were `found` those of an acronym or a Roman numeral."""
        if not self._conventions.acronym or self._is_settled(typed, found):
            return found
        word = self._spelling.cleaned(typed)
        if self._plain.is_surely_roman(word):
            own = self._plain.read_as("roman", word)
        else:
            own = self._analyze(word, request)
        if not own:
            return self._as_ordinary_word(word, found)
        if not request.flags & EVERY_TIER and not self._may_be_new_word(own[0]):
            found = _from_lexicon(found)
        if request.wanted:
            own = having(request.wanted, own)
        return self._merged(own, found)

    def with_forms(self, typed: str, request: Request, found: list[Reading]) -> list[Reading]:
        """Add to the forms that were `found` for a lemma those of an acronym."""
        own = self._generate(self._spelling.cleaned(typed), request)
        if not own:
            return found
        fitting = having(request.wanted, own)
        # Guesses at a new word are of use only where the acronym has no form that is wanted.
        keeps_guesses = not fitting and self._may_be_new_word(own[0])
        if not request.flags & EVERY_TIER and not keeps_guesses:
            found = _from_lexicon(found)
        return self._merged(fitting, found)

    def lemma(self, typed: str) -> str | None:
        """Find the lemma that an acronym has with no hints, without making its readings."""
        if not self._conventions.acronym or self._is_settled(typed, ()):
            return None
        word = self._spelling.cleaned(typed)
        if self._plain.is_surely_roman(word):
            return None
        acronym = self._recogniser.recognise(word)
        return acronym.parts.stem if acronym else None

    def _is_settled(self, typed: str, found: Sequence[Reading]) -> bool:
        """Tell whether the lexicon has the word just so, or each of its capitals starts a part.

        The walkers make the same test, and leave no such word to this class.
        """
        if is_only_an_acronym(typed, found):
            return True
        joiner = self._conventions.joiner
        return bool(joiner) and not any(map(has_capitals, typed.split(joiner)))

    def _analyze(self, word: str, request: Request) -> list[Reading]:
        """Find all the readings of a word as an acronym. An ordinary word has none."""
        acronym = self._recogniser.recognise(word)
        if not acronym:
            return []
        stem, link, ending = acronym.parts
        if listed := self._dictionary.as_acronym(stem, link, acronym.known):
            return listed
        source = self._dictionary.source_of(stem)
        if source == "guess" and not request.guesses:
            return []
        if ending:
            return self._models.readings(stem, link, ending, request.wanted, source)
        return self._models.bare_forms(stem, request.wanted, source, cost=0.0)

    def _generate(self, lemma: str, request: Request) -> list[Reading]:
        """Find all the forms of a lemma as an acronym. An ordinary word has none."""
        if not self._recogniser.is_lemma(lemma):
            return []
        if listed := self._dictionary.generate(lemma):
            return listed
        source = self._dictionary.source_of(lemma)
        if source == "guess" and not request.guesses:
            return []
        return self._forms_by_models(lemma, request.wanted, source)

    def _forms_by_models(self, lemma: str, wanted: Features, source: str) -> list[Reading]:
        """Make an acronym's bare forms and any with endings. Its shape says which come first."""
        shape = self._shapes.of(lemma)
        usually_declines = self._shapes.usually_declining.match(shape)
        bare_cost = _SECOND_CHOICE if usually_declines else 0.0
        declined_cost = 0.0 if usually_declines else _SECOND_CHOICE
        forms = self._models.bare_forms(lemma, wanted, source, bare_cost)
        if self._shapes.declining.match(shape):
            last_letter = lemma.translate(self._spelling.folding)[-1]
            forms += self._models.declined_forms(lemma, last_letter, wanted, source, declined_cost)
        return by_weight(forms)

    def _may_be_new_word(self, reading: Reading) -> bool:
        """Tell whether a guessed acronym could as well be a new word that was typed in capitals."""
        if reading.source != "guess" or not reading.text.isupper():
            return False
        return VOWEL in self._shapes.of(reading.text)

    def _merged(self, own: list[Reading], others: list[Reading]) -> list[Reading]:
        """Join two lists that come best first, with a cost on the others if they would lead."""
        if own:
            others = self._without_repeats(own, others)
        if not own or not others:
            return own or others
        lead = own[0].weight - others[0].weight
        cost = lead + _SECOND_CHOICE if lead >= 0 else 0.0
        return by_weight(own + [with_cost(other, cost) for other in others])

    def _without_repeats(self, own: list[Reading], others: list[Reading]) -> list[Reading]:
        """Drop the others that are one of `own`, but for letter case and being an abbreviation."""

        def essence(reading: Reading) -> object:
            features = reading.features | self._dictionary.features
            return reading.text.lower(), reading.pos, frozenset(features.items())

        lemma = own[0].lemma.lower()
        if not any(other.lemma.lower() == lemma for other in others):
            return others
        repeats = set(map(essence, own))
        return [
            other
            for other in others
            if other.lemma.lower() != lemma or essence(other) not in repeats
        ]

    # Words that are no acronyms

    def _as_ordinary_word(self, word: str, readings: list[Reading]) -> list[Reading]:
        """Fix what the capitals of a word that is no acronym did to its readings."""
        if readings and self._is_clipping(readings[0]):
            # The walker favours abbreviations in capitals, but a clipped word is not written so.
            return by_weight(
                with_cost(reading, _SECOND_CHOICE if self._is_clipping(reading) else 0.0)
                for reading in readings
            )
        stem = self._leading_acronym(word)
        if not stem:
            return readings
        return [
            reading._replace(
                text=self._with_capitals(reading.text, stem),
                lemma=self._with_capitals(reading.lemma, stem),
            )
            for reading in readings
        ]

    def _is_clipping(self, reading: Reading) -> bool:
        """Tell whether a reading is an abbreviation of a part of speech that no acronym has."""
        dictionary = self._dictionary
        return dictionary.is_abbreviation(reading) and reading.pos not in dictionary.parts_of_speech

    def _leading_acronym(self, word: str) -> str | None:
        """Find the acronym that a word is formed from: the СБУ of СБУшник, an officer of it."""
        length = 0
        while length < len(word) and word[length].isupper():
            length += 1
        if length < SHORTEST_UNMARKED_STEM or not word[length:].islower():
            return None
        stem = word[:length]
        return stem if self._recogniser.is_stem(stem) else None

    def _with_capitals(self, text: str, stem: str) -> str:
        """Spell the start of a text as the acronym is, if it starts with its letters."""
        return stem + text[len(stem) :] if self._dictionary.starts_with(text, stem) else text


def _from_lexicon(readings: list[Reading]) -> list[Reading]:
    return [reading for reading in readings if reading.source == "lexicon"]
