"""Decide what a text is: a numeral, a name, a place or a noun phrase. Then have it inflected."""

import functools
from collections import defaultdict
from collections.abc import Callable

from slovoform.archive import companions
from slovoform.archive.reader import Archive
from slovoform.errors import GrammarError, Problem, suggest
from slovoform.features import Features
from slovoform.io.tables import Columns
from slovoform.lookup.requests import Request
from slovoform.lookup.word_lookup import WordLookup
from slovoform.phrases.noun_phrases.counted import LONGEST_NUMERAL, CountedPhrases
from slovoform.phrases.noun_phrases.hyphenated_places import HyphenatedPlaces
from slovoform.phrases.noun_phrases.inflection import NounPhrases
from slovoform.phrases.noun_phrases.parsing import Facts
from slovoform.phrases.specialists import Specialists
from slovoform.phrases.word_forms import WordForms, concord_with
from slovoform.readings import Reading
from slovoform.text.service import TaggingService

_PERSONAL = ("Giv", "Pat", "Sur")
_ROLES = ("place", "title", "relative")


class Dispatcher:
    def __init__(
        self, words: WordLookup, tagging: TaggingService, specialists: Specialists
    ) -> None:
        self._words = words
        self._tagging = tagging
        self._specialists = specialists
        self._archive = words.archive
        self._conventions = words.archive.conventions
        self._forms = WordForms(self._paradigm, self._conventions)
        self._analyze = words.analyze
        self._places = HyphenatedPlaces(self._analyze, self._forms, self._conventions.joiner)

    def forms(
        self, typed: str, request: Request, case: str | None, as_word: Callable[[], list[Reading]]
    ) -> list[Reading]:
        """`case` is the text's own, or None for any. `as_word` gives its forms as a plain word."""
        text, joiner = self._words.tokens.cleaned(typed), self._conventions.joiner
        if not self._conventions.phrase_heads:
            return as_word()
        if self.is_phrase(text):
            return self._of_phrase(typed.strip(), request, case)
        if joiner and joiner in text.strip(joiner):
            if found := self._places.forms(text, request.wanted, case):
                return found
        found = as_word()
        if not found and text[:1].isalpha() and any(r.pos == "NUM" for r in self._analyze(text)):
            found = self._of_numeral(text, request.wanted, case)
        # The dictionary's answer stands unless the rules for names go against it.
        ruled = self._of_lone_name(text, request, case)
        is_confirmed = found and found[0].text in [form.text for form in ruled]
        return ruled if ruled and not is_confirmed else found

    def is_phrase(self, text: str) -> bool:
        """Not if it is a word with spaces in it, or an analytic form."""
        if len(text.split()) < 2 or not self._conventions.phrase_heads:
            return False
        return all(item.pos == "X" or "NumType" in item.features for item in self._analyze(text))

    def _of_phrase(self, text: str, request: Request, case: str | None) -> list[Reading]:
        wanted, names = request.wanted, self._specialists.names
        if found := self._of_numeral(text, wanted, case):
            return found
        if names and names.is_name(text, case):
            return [n for n in names.decline(text, wanted, case) if _is_allowed(n, request)]
        if (counted := self._counted.forms(text, wanted, case)) is not None:
            return counted
        # Of an ordinal in several words only the last changes.
        words, numerals = text.split(), self._specialists.numerals
        for end in range(min(len(words), LONGEST_NUMERAL) - 1, 1, -1):
            if numerals and any(item.pos == "ADJ" for _, item in numerals.read(words[:end])):
                start, rest = " ".join([*words[: end - 1], ""]), " ".join(words[end - 1 :])
                forms = self.noun_phrases.forms(rest, wanted, case, request.guesses)
                return [f._replace(text=start + f.text, lemma=start + f.lemma) for f in forms]
        return self.noun_phrases.forms(text, wanted, case, request.guesses)

    def _of_numeral(self, text: str, wanted: Features, case: str | None) -> list[Reading]:
        numerals = self._specialists.numerals
        forms = numerals.forms(text.split(), wanted, case) if numerals else []
        return [form._replace(text=self._forms.as_typed(form.text, text)) for form in forms]

    def _paradigm(self, lemma: str) -> list[Reading]:
        """An ordinal in digits takes the last letter of its word, or two after a consonant."""
        conventions, forms = self._conventions, self._words.generate(lemma, None, None, True)
        digits, joiner, _ = lemma.partition(conventions.joiner or " ")
        if forms or not digits.isdecimal() or not (numerals := self._specialists.numerals):
            return forms
        for model in conventions.ordinal_models[:1]:
            for form in self._words.generate(model, None, "ADJ", False):
                cell = Features(concord_with(form), NumType="Ord")
                if form.lemma == model and not conventions.is_marked(form.features):
                    for text, *_ in numerals.spell(digits[-3:].lstrip("0") or 1000, cell)[:1]:
                        ending = text[-1:] if text[-2] in conventions.vowels else text[-2:]
                        forms.append(form._replace(text=digits + joiner + ending, lemma=lemma))
        return forms

    def _of_lone_name(self, text: str, request: Request, case: str | None) -> list[Reading]:
        """One word is a person's name if the caller says so, or gives a gender to such a word."""
        wanted = request.wanted
        if not text[:1].isupper() or "Case" not in wanted or not request.guesses:
            return []
        if wanted.get("NameType") not in _PERSONAL:
            best = self._analyze(text)[:1]
            may_be = all(r.source != "lexicon" or r.features.get("NameType") == "Sur" for r in best)
            if "Gender" not in wanted or text.isupper() or not may_be:
                return []
        return names.decline(text, wanted, case) if (names := self._specialists.names) else []

    @functools.cached_property
    def noun_phrases(self) -> NounPhrases:
        def decline_name(text: str, wanted: Features, case: str) -> list[Reading]:
            names = self._specialists.names
            return names.decline(text, wanted, case) if names else []

        return NounPhrases(
            self._tagging.tagger,
            self._forms,
            read_facts(self._archive),
            self._conventions,
            decline_name,
        )

    @functools.cached_property
    def _counted(self) -> CountedPhrases:
        cases = self._archive.metadata["features"].get("Case", ())
        return CountedPhrases(
            self.noun_phrases, self._specialists.numerals, self._analyze, self._forms, cases
        )


def read_facts(archive: Archive) -> Facts:
    lemmas = defaultdict[str, set[str]](set)
    for place, cells in companions.rows(archive, "phrases", Columns(["role", "lemmas"])):
        if (role := cells["role"]) not in _ROLES:
            raise GrammarError([Problem(place, f"unknown role {role!r}", suggest(role, _ROLES))])
        lemmas[role].update(cells["lemmas"].split())
    heads, modifiers = archive.conventions.phrase_heads, archive.conventions.phrase_modifiers
    return Facts(heads, modifiers, *(lemmas[role] for role in _ROLES))


def _is_allowed(reading: Reading, request: Request) -> bool:
    return request.guesses or reading.source != "guess"
