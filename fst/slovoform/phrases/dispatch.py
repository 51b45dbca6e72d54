"""Decide what a text is: a numeral, a name, a toponym or a noun phrase. Then have it inflected."""

import functools
import re
from typing import NamedTuple

from slovoform.features import NO_POS
from slovoform.lookup.requests import Request
from slovoform.lookup.word_lookup import WordLookup
from slovoform.phrases.concord import CASE, GENDER, NOMINATIVE
from slovoform.phrases.names.roles import KINDS, NAME_TYPE, SURNAME
from slovoform.phrases.noun_phrases.inflection import NounPhrases
from slovoform.phrases.places.declension import Places
from slovoform.phrases.places.features import PLACE
from slovoform.phrases.specialists import Specialists
from slovoform.phrases.word_forms import WordForms
from slovoform.readings import Reading
from slovoform.text.service import TaggingService

_WORDS_WITH_NO_SPACE = re.compile(r"\w[-.,/]\w")


class InflectionTask(NamedTuple):
    """A text, and the forms of it that are asked for."""

    typed: str
    """The text as it was typed, less the spaces around it."""
    cleaned: str
    """The same with its letters composed and its look-alikes replaced."""
    request: Request
    case: str | None
    """The case that the text is in, or None if it may be in any."""


class Dispatcher:
    """Hands a text to the part of this layer that can inflect it.

    A caller asks `forms_of_phrase` first. If the text is one word, the caller looks it up, and
    passes what it found to `forms_of_word`.
    """

    def __init__(
        self, lookup: WordLookup, tagging: TaggingService, specialists: Specialists
    ) -> None:
        self._lookup = lookup
        self._tagging = tagging
        self._specialists = specialists
        self._conventions = lookup.archive.conventions
        self._has_phrases = bool(self._conventions.phrase_heads)
        self._word_forms = WordForms(lookup, specialists)
        self.places = Places(lookup, self._word_forms, specialists)

    @functools.cached_property
    def noun_phrases(self) -> NounPhrases:
        """What inflects noun phrases. It loads the context model, so it is made on first use."""
        tagger = self._tagging.tagger
        return NounPhrases(self._lookup, tagger, self._word_forms, self.places, self._specialists)

    def task(self, text: str, request: Request, is_lemma: bool) -> InflectionTask:
        """Check a caller's text. A lemma is in the nominative, and another text in any case.

        Raises:
            InputError: The text is no string, or is too long.
        """
        cleaned = self._lookup.spelling.cleaned(text)
        # The stress of a noun after a number may be another form's, and would mislead lookup.
        words = text.split()
        plain_words = self._lookup.without_counted_marks(words)
        if plain_words != words:
            replacements = iter(plain_words)
            return self.task(re.sub(r"\S+", lambda _: next(replacements), text), request, is_lemma)
        return InflectionTask(text.strip(), cleaned, request, NOMINATIVE if is_lemma else None)

    def is_phrase(self, text: str) -> bool:
        """Tell whether a cleaned text is several words that must be inflected one by one.

        A listed word with spaces in it is not, nor is an analytic form such as буду писати,
        "I will write".
        """
        if not self._has_phrases or len(text.split()) < 2:
            return False
        readings = self._lookup.analyze(text)
        return all(reading.pos == NO_POS or "NumType" in reading.features for reading in readings)

    def forms_of_phrase(self, task: InflectionTask) -> list[Reading] | None:
        """Inflect several words, or a hyphenated toponym. Give None for one plain word."""
        if not self._has_phrases:
            return None
        if self.is_phrase(task.cleaned):
            return self._of_several_words(task)
        joiner = self._conventions.joiner
        if joiner and joiner in task.cleaned.strip(joiner):
            wanted = task.request.wanted
            return self.places.hyphenated.forms(task.cleaned, wanted, task.case) or None
        return None

    def forms_of_word(self, task: InflectionTask, found: list[Reading]) -> list[Reading]:
        """Choose between the forms that lookup `found` and those that this layer finds."""
        if not self._has_phrases:
            return found
        if not found and self._is_numeral_word(task.cleaned):
            found = self._of_numeral(task.cleaned, task)

        if self._needs_parsing(task.cleaned, found):
            request = task.request
            forms = self.noun_phrases.forms(task.typed, request.wanted, task.case, request.guesses)
            found = forms or found

        as_name = self._of_lone_name(task)
        if not as_name:
            return self.places.revised(task.cleaned, task.request, task.case, found)
        # The dictionary's answer stands unless the rules for names go against it.
        if found and any(form.text == found[0].text for form in as_name):
            return found
        return as_name

    def _of_several_words(self, task: InflectionTask) -> list[Reading]:
        """Try each kind of phrase, from the one that is easiest to recognise."""
        text = task.typed
        wanted = task.request.wanted
        if found := self._of_numeral(text, task):
            return found

        names = self._specialists.names
        if names and wanted.get(NAME_TYPE) != PLACE and names.is_name(text, task.case):
            return names.decline(text, wanted, task.case)

        return self.noun_phrases.forms(text, wanted, task.case, task.request.guesses)

    def _needs_parsing(self, text: str, found: list[Reading]) -> bool:
        """Tell whether a text with no space is several words, of which lookup knows no head.

        It is so with an unlisted compound noun, and with м.Київ, "the city of Kyiv".
        """
        if not _WORDS_WITH_NO_SPACE.search(text):
            return False
        if not found:
            return all(reading.pos == NO_POS for reading in self._lookup.analyze(text))
        return found[0].pos == "NOUN" and found[0].source in ("derived", "guess")

    def _is_numeral_word(self, word: str) -> bool:
        if not word[:1].isalpha():
            return False
        return any(reading.pos == "NUM" for reading in self._lookup.analyze(word))

    def _of_numeral(self, text: str, task: InflectionTask) -> list[Reading]:
        """Inflect a text that is one numeral in words. Any other gives nothing."""
        numerals = self._specialists.numerals
        if numerals is None:
            return []
        forms = numerals.forms(text.split(), task.request.wanted, task.case)
        return [form._replace(text=self._word_forms.as_typed(form.text, text)) for form in forms]

    def _of_lone_name(self, task: InflectionTask) -> list[Reading]:
        """Decline one word by the rules for names, if it is meant as a person's name."""
        wanted = task.request.wanted
        if not task.cleaned[:1].isupper() or CASE not in wanted or not task.request.guesses:
            return []
        is_called_a_name = wanted.get(NAME_TYPE) in KINDS
        is_given_a_gender = GENDER in wanted and self._may_be_surname(task.cleaned)
        if not is_called_a_name and not is_given_a_gender:
            return []
        names = self._specialists.names
        return names.decline(task.cleaned, wanted, task.case) if names else []

    def _may_be_surname(self, word: str) -> bool:
        """Tell whether a word is unlisted or chiefly a surname, and is not all in capitals."""
        if word.isupper():
            return False
        readings = self._lookup.analyze(word)
        if not readings or readings[0].source != "lexicon":
            return True
        return readings[0].features.get(NAME_TYPE) == SURNAME
