"""Answer for the words that the walker cannot take whole, by trying each kind of token in turn."""

import functools
from typing import TYPE_CHECKING, Protocol

from slovoform.conventions import Conventions
from slovoform.lookup.inflection import having
from slovoform.lookup.requests import FormsOf, Request, without_hints
from slovoform.lookup.tokens.plain import PlainTokens
from slovoform.lookup.tokens.preferred_names import PreferredNames
from slovoform.lookup.tokens.spelling import TypedSpelling, has_capitals
from slovoform.lookup.walker.interface import Walker
from slovoform.lookup.walker.tables import FIRST_TIER, MAX_WORD, WHOLE_WORD, TagIndex
from slovoform.readings import Reading

if TYPE_CHECKING:
    from slovoform.lookup.tokens.acronyms.reader import AcronymReader
    from slovoform.lookup.tokens.compounds import Compounds


class SeveralWords(Protocol):
    """Answers for a text with spaces in it. The package `phrases` has the one that is used."""

    def analyze(self, words: list[str], flags: int) -> list[Reading]:
        """Find the readings of folded words as one analytic form or numeral."""

    def analytic(self, request: Request) -> FormsOf | None:
        """Make what gives a lemma's analytic forms for this request, or None if none can fit it."""


class TokenReader:
    """Reads oddly typed words, plain tokens, texts with spaces, compounds and acronyms.

    The code for the last two is loaded when the first such word comes, to keep the start quick.

    `analyze_any` starts from nothing. `analyze_left_over` spares the walker a second search where
    it can. Both fall back on `_analyze_by_token_kind`. `listed_or_acronym` tries no other kind of
    token, and never guesses at an ordinary word.
    """

    several_words: SeveralWords
    """Is set by `WordLookup.consult`."""

    def __init__(
        self,
        walker: Walker,
        index: TagIndex,
        conventions: Conventions,
        spelling: TypedSpelling,
        plain: PlainTokens,
    ) -> None:
        self.conventions = conventions
        self.spelling = spelling
        self._walker = walker
        self._plain = plain
        self._preferred_names = PreferredNames(walker, index, conventions, spelling)

    @functools.cached_property
    def acronyms(self) -> "AcronymReader":
        """What adds the readings and forms that a word with capitals has as an acronym."""
        from slovoform.lookup.tokens.acronyms.reader import AcronymReader

        return AcronymReader(self._walker, self.conventions, self.spelling, self._plain)

    @functools.cached_property
    def _compounds(self) -> "Compounds":
        """What reads a word by its parts. Only a grammar that has a joiner may use it."""
        from slovoform.lookup.tokens.compounds import Compounds

        return Compounds(
            self._walker, self.conventions, self.spelling, self.acronyms, self._preferred_names
        )

    def analyze_any(self, typed: str, request: Request) -> list[Reading]:
        """Find all the readings of any word: by the walker or as a token, and as an acronym."""
        found = self._walker.analyze(typed, request.allowed, request.flags)
        found = found or self._analyze_by_token_kind(typed, request)
        if self._preferred_names.may_apply_to(typed):
            found = self._preferred_names.put_first(self.spelling.cleaned(typed), request, found)
        return self.acronyms.with_readings(typed, request, found) if has_capitals(typed) else found

    def analyze_left_over(self, typed: str, request: Request) -> list[Reading]:
        """Analyse a word in which the walker found nothing, or that it left for its capitals."""
        if not isinstance(typed, str):
            return self._analyze_by_token_kind(typed, request)
        if has_capitals(typed) or self._preferred_names.may_apply_to(typed):
            return self.analyze_any(typed, request)
        return self._analyze_by_token_kind(typed, request)

    def listed_or_acronym(self, word: str, request: Request) -> list[Reading]:
        """Find the readings of a cleaned word in the lexicon, and those it has as an acronym."""
        found = self._walker.analyze(word, None, FIRST_TIER)
        if not has_capitals(word):
            return found
        return self.acronyms.with_readings(word, without_hints(request, FIRST_TIER), found)

    def generate(self, typed: str, request: Request) -> list[Reading]:
        """Find the forms of a lemma for which the walker found nothing, but not as an acronym."""
        walker = self._walker
        lemma = self.spelling.cleaned(typed)
        if lemma == typed and lemma.isalpha() and not self.spelling.letters.isdisjoint(lemma):
            return []  # It is an ordinary word, so the walker's answer stands.

        # The search with hints is the quicker one, and is worth making if cleaning changed a thing.
        has_wanted_form = lemma != typed and walker.generate(lemma, request.allowed, FIRST_TIER)
        if has_wanted_form or walker.generate(lemma, None, FIRST_TIER):
            return walker.generate(lemma, request.allowed, request.flags)

        found = self._plain.analyze(lemma)
        joiner = self.conventions.joiner
        if not found and joiner and joiner in lemma:
            found = self._compounds.generate(lemma, request)
        if not found:
            found = walker.generate(lemma, request.allowed, request.flags | WHOLE_WORD)
        return having(request.wanted, found)

    def _analyze_by_token_kind(self, typed: str, request: Request) -> list[Reading]:
        """Try a word in which the walker found nothing as each kind of token but an acronym."""
        found: list[Reading] = []
        # Most such tokens are punctuation or numbers, which need no cleaning.
        if type(typed) is str and len(typed) <= MAX_WORD:
            if self.spelling.letters.isdisjoint(typed):
                found = self._plain.analyze(typed)
        if found:
            return having(request.wanted, found) if request.wanted else found

        word = self.spelling.cleaned(typed)
        # A word that the lexicon has is never split, even if none of its readings fits the hints.
        may_be_known = word != typed or request.allowed is not None
        if may_be_known and self._walker.lemma(word, None, FIRST_TIER):
            return self._walker.analyze(word, request.allowed, request.flags)

        found = self._plain.analyze(word) or self._analyze_several_words(word, request.flags)
        joiner = self.conventions.joiner
        if not found and joiner and joiner in word:
            found = self._compounds.analyze(word, request)
        if found:
            return having(request.wanted, found) if request.wanted else found

        found = self._walker.analyze(word, request.allowed, request.flags | WHOLE_WORD)
        if found or request.wanted or not request.guesses:
            return found
        return self._last_resort(word)

    def _analyze_several_words(self, text: str, flags: int) -> list[Reading]:
        """Read a text with spaces as an analytic form or a numeral. One word has no reading."""
        words = text.translate(self.spelling.folding).split()
        return self.several_words.analyze(words, flags) if len(words) > 1 else []

    def _last_resort(self, word: str) -> list[Reading]:
        """Read a known word with a full stop or a joiner stuck to it. All else is its own lemma."""
        bare = word.strip("." + self.conventions.joiner)
        if bare != word:
            if found := self._walker.analyze(bare, None, FIRST_TIER):
                return found
        return self._plain.read_as("other", word) if word else []
