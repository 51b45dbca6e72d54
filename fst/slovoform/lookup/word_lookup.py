"""Look single words up in one archive, with any words of the user's laid over it.

Every way of analysing takes the same two steps. The walker answers for the plain words. Whatever it
leaves goes to `_read_left_over`: acronyms, numbers, compounds, words with a stress mark, and words
that may be a name which the grammar prefers.
"""

import functools
import sys
from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING

from slovoform.archive.reader import Archive
from slovoform.arguments import checked_batch, checked_limit
from slovoform.errors import LimitError
from slovoform.features import FeatureSpec
from slovoform.lookup import inflection, open_ended
from slovoform.lookup.headwords import Headwords
from slovoform.lookup.interface import StressKnowledge
from slovoform.lookup.ranking import by_weight
from slovoform.lookup.requests import FormsOf, Guess, Request, Requests
from slovoform.lookup.rule_guesses import NEW_SOURCES, RuleGuesses
from slovoform.lookup.tokens.plain import PlainTokens
from slovoform.lookup.tokens.reader import SeveralWords, TokenReader
from slovoform.lookup.tokens.spelling import TypedSpelling, has_capitals
from slovoform.lookup.user_words import Layers
from slovoform.lookup.walker import results, tables
from slovoform.lookup.walker.interface import best_available
from slovoform.readings import Reading

if TYPE_CHECKING:
    from slovoform.grammar.paradigms import Entry

Skipped = Callable[[str, LimitError], None]
"""Is told of each word of a batch that is past a limit."""
_MOST_LETTERS = 100
"""With a larger alphabet, listing all pairs of its letters would cost more than it saves."""


class _NoSeveralWords:
    """Stands in until `WordLookup.consult` is called, and finds nothing."""

    def analyze(self, words: list[str], flags: int) -> list[Reading]:
        return []

    def analytic(self, request: Request) -> FormsOf | None:
        return None


class WordLookup:
    """Analyses and generates single words. `Morphology` documents the calls of the same names.

    Attributes:
        walker: Walks the archive's transducer, and that of any words of the user's.
        index: Finds the tags that have given features.
        spelling: Cleans and folds typed words.
        tokens: Answers for the words that the walker cannot take whole.
        requests: Checks the hints of calls.
    """

    def __init__(self, archive: Archive, entries: "Sequence[Entry]" = ()) -> None:
        """Prepare to look words up. `entries` are the user's own words."""
        conventions = archive.conventions
        self.archive = archive
        self.name: str = archive.metadata["name"]
        self._conventions = conventions
        self.engine, make_walker = best_available()
        self.index = tables.TagIndex(archive.labels)
        self.layers = Layers(conventions, archive.labels, generators=[])
        try:
            walker_tables = tables.tables_for(
                archive.image.data, archive.labels, self.index, conventions, archive
            )
            self.walker = make_walker(walker_tables)
            self.spelling = TypedSpelling(conventions)
            self._plain = PlainTokens(conventions, self.spelling)
        except (ValueError, TypeError, LookupError, AttributeError, OverflowError):
            raise archive.damaged("its metadata cannot be used") from None
        if entries:
            from slovoform.lookup.user_transducer import laid_over

            overlay = laid_over(archive, entries, self.walker, make_walker)
            self.walker = overlay.walker
            self.index = overlay.tag_index
            self.layers = overlay.layers
        if open_ended.is_open_ended(archive.labels, conventions):
            self.walker = open_ended.FilteringWalker(self.walker, conventions.is_cyclic)
        self.tokens = TokenReader(self.walker, self.index, conventions, self.spelling, self._plain)
        self._headwords = Headwords(self.walker, self.tokens, conventions)
        self._rule_guesses = RuleGuesses(self.walker, archive.labels, conventions)
        self.consult(_NoSeveralWords(), stress=None)

    def consult(self, several_words: SeveralWords, stress: StressKnowledge | None) -> None:
        """Name the higher layers to ask about text with spaces, and about stress.

        They are built on this object, and so cannot be given to its constructor. Call this before
        the first lookup, since the walker remembers its answers.
        """
        self.tokens.several_words = several_words
        self._stress = stress
        self.requests = Requests(
            self.archive,
            self.layers.labels,
            self.index,
            several_words.analytic,
            knows_stress=stress is not None,
        )
        self._unhinted_flags = self.requests.unhinted.first_pass_flags
        self._read_unhinted = functools.partial(self._read_left_over, self.requests.unhinted)

    def analyze(
        self,
        word: str,
        features: FeatureSpec = None,
        pos: str | None = None,
        guess: Guess = True,
        limit: int | None = None,
    ) -> list[Reading]:
        """Find the readings of a word, best first."""
        if features is None and pos is None and guess is True and limit is None:
            # The same as `read`, with its arguments made beforehand: this is the commonest call.
            return self.walker.analyze_or(word, None, self._unhinted_flags, self._read_unhinted)
        readings = self.read(word, self.requests.get(features, pos, guess))
        return readings[: checked_limit(limit)]

    def read(self, word: str, request: Request) -> list[Reading]:
        """Analyse a word, with hints that are checked already."""
        readings = self.walker.analyze(word, request.allowed, request.first_pass_flags)
        return readings or self._read_left_over(request, word)

    def lemmatize(
        self, word: str, features: FeatureSpec = None, pos: str | None = None, guess: Guess = True
    ) -> str:
        """Find the lemma of a word's best reading, or else give the word itself."""
        request = self.requests.get(features, pos, guess)
        lemma = self.walker.lemma(word, request.allowed, request.first_pass_flags)
        return self._lemma_of_left_over(request, word) if lemma is None else lemma

    def analyze_many(
        self,
        words: Iterable[str],
        features: FeatureSpec = None,
        pos: str | None = None,
        guess: Guess = True,
    ) -> list[list[Reading]]:
        """Find the readings of each word. One that is past a limit has none."""
        request = self.requests.get(features, pos, guess)
        fallback = functools.partial(self._read_or_skip, request)
        flags = request.first_pass_flags
        return self.walker.analyze_many(checked_batch(words), request.allowed, flags, fallback)

    def lemmatize_many(
        self,
        words: Iterable[str],
        features: FeatureSpec = None,
        pos: str | None = None,
        guess: Guess = True,
    ) -> list[str]:
        """Find the lemma of each word. One that is past a limit is its own lemma."""
        request = self.requests.get(features, pos, guess)

        def fallback(word: str) -> str:
            try:
                return self._lemma_of_left_over(request, word)
            except LimitError:
                return word

        flags = request.first_pass_flags
        return self.walker.lemmas(checked_batch(words), request.allowed, flags, fallback)

    def analyze_to_tsv(
        self,
        words: Iterable[str],
        features: FeatureSpec,
        pos: str | None,
        guess: Guess,
        limit: int | None,
        skipped: Skipped | None,
    ) -> bytes:
        """Write the readings of each word as rows of TSV."""
        request = self.requests.get(features, pos, guess)
        most = checked_limit(limit) or sys.maxsize

        def fallback(word: str) -> bytes:
            readings = self._read_or_skip(request, word, skipped)
            return results.tsv_rows(word, readings[:most])

        flags = request.first_pass_flags
        return self.walker.rows(checked_batch(words), request.allowed, flags, fallback, most)

    def generate(
        self, lemma: str, features: FeatureSpec = None, pos: str | None = None, guess: Guess = True
    ) -> list[Reading]:
        """Find the forms of a lemma, or of the word whose plural or feminine it is, best first."""
        request = self.requests.get(features, pos, guess, generating=True)
        found = self._forms(lemma, request)
        if len(found) > 1 and request.kept:
            found = self._headwords.nearest_first(lemma, found, request.kept)
        if not found or found[0].lemma != lemma or found[0].source != "lexicon":
            found = self._headwords.with_other_lemmas(lemma, request, found, self._forms)
        if request.unasked:
            found = self._headwords.additions_last(lemma, found, request)
        if not self._stress:
            return found
        if self._stress.has_stress_mark(lemma):
            found = self._of_stressed_word(lemma, found)
        return self._stress.respelt(found)

    def _of_stressed_word(self, typed: str, forms: list[Reading]) -> list[Reading]:
        """Keep the forms of the words that fit a typed stress mark. If none does, keep all."""
        readings = self.analyze(typed)
        words = {(reading.lemma, reading.pos) for reading in readings}
        lemmas = {reading.lemma for reading in readings}
        fitting = [form for form in forms if (form.lemma, form.pos) in words or form.base in lemmas]
        return fitting or forms

    def paradigm(self, lemma: str, pos: str | None = None, guess: Guess = True) -> list[Reading]:
        """Find every form of a lemma, best first."""
        return self.generate(lemma, None, pos, guess)

    def inflect(
        self, word: str, features: FeatureSpec, pos: str | None, guess: Guess
    ) -> list[Reading]:
        """Put any form of a word into the one that has these features."""
        from slovoform.lookup.reinflection import reinflect  # Plain lookup starts without it.

        wanted = self.requests.get(features, None, guess).wanted
        typed = self.spelling.cleaned(word)

        @functools.cache
        def forms_of(lemma: str) -> list[Reading]:
            return self.generate(self.spelling.in_case_of(lemma, typed), features, None, guess)

        readings = self.analyze(word, None, pos, guess)
        return reinflect(readings, wanted, forms_of, self._conventions)

    def without_counted_marks(self, words: Sequence[str]) -> Sequence[str]:
        """Take off the stress marks in a row of words that would leave one a wrong reading.

        In дві сестри́, "two sisters", the plural is stressed as the genitive singular is.
        """
        return self._stress.without_counted_marks(words) if self._stress else words

    def is_listed(self, word: str) -> bool:
        """Tell whether the lexicon or the rules have this very form."""
        return self.walker.lemma(word, None, tables.FIRST_TIER) is not None

    def fold(self, word: str) -> str:
        """Spell a word in the grammar's own letters."""
        return self.spelling.fold(word)

    def _read_left_over(self, request: Request, word: str) -> list[Reading]:
        """Analyse a word for which the walker gave nothing on its first pass.

        The request comes first so that `partial` can bind it, which is faster than by keyword.
        """
        if self._stress and isinstance(word, str) and self._stress.has_stress_mark(word):
            return self._stress.narrowed(word, self.tokens.analyze_any(word, request))
        return self.tokens.analyze_left_over(word, request)

    def _read_or_skip(
        self, request: Request, word: str, skipped: Skipped | None = None
    ) -> list[Reading]:
        """Analyse such a word in a batch, which one word past a limit must not end."""
        try:
            return self._read_left_over(request, word)
        except LimitError as error:
            if skipped:
                skipped(word, error)
            return []

    def _lemma_of_left_over(self, request: Request, word: str) -> str:
        """Find the lemma of the first reading that `_read_left_over` gives, or else the word."""
        # Two kinds of token are common enough that it pays not to make their readings.
        if self._plain.is_foreign_ascii(word):
            return word
        is_unhinted = request.first_pass_flags == self._unhinted_flags
        if is_unhinted and isinstance(word, str) and word.isalpha() and has_capitals(word):
            if lemma := self.tokens.acronyms.lemma(word):
                return lemma
        readings = self._read_left_over(request, word)
        return readings[0].lemma if readings else word

    def _forms(self, lemma: str, request: Request) -> list[Reading]:
        """Find the forms of a lemma just as it is spelt, in its letter case."""
        flags = request.flags
        if self._conventions.by_cells:  # Even a known word may have cells to guess.
            flags |= tables.EVERY_TIER
        if type(lemma) is str and lemma[-2:] in self._baseless_endings:
            flags |= tables.NO_BASE
        found = self.walker.generate(lemma, request.allowed, flags)
        if not found or found[0].source in NEW_SOURCES:
            found = self._rule_guesses.completed(lemma, request, found)
        found = found or self.tokens.generate(lemma, request)
        found = found or self._forms_of_hidden_name(lemma, request)
        if self._conventions.by_cells:
            found = inflection.best_of_each_cell(found)
        if request.analytic:
            found = by_weight(found + request.analytic(lemma))
        if lemma.islower() or lemma[1:].islower():  # The walker has seen to such capitals.
            return found
        if not lemma.isupper():
            found = self.spelling.with_capitals_of(lemma, found)
        return self.tokens.acronyms.with_forms(lemma, request, found)

    def _forms_of_hidden_name(self, lemma: str, request: Request) -> list[Reading]:
        """Guess at an unlisted name, which a derived word with no such forms kept from the guesser.

        Word formation reads the Russian surname Маратов as a combining form of Марат.
        """
        if not request.guesses or not lemma.istitle():
            return []
        if self.walker.generate(lemma, None, tables.FIRST_TIER | tables.NO_BASE):
            return []
        forms = self.walker.generate(lemma, request.allowed, request.flags | tables.EVERY_TIER)
        return [form for form in forms if form.lemma == lemma]

    @functools.cached_property
    def _baseless_endings(self) -> set[str]:
        """The pairs of last letters that no base has. Such a lemma needs no search by base."""
        conventions = self._conventions
        letters = set(conventions.alphabet) - conventions.alternates.keys()
        if conventions.base_endings is None or len(letters) > _MOST_LETTERS:
            return set()
        pairs = {first + second for first in letters for second in letters}
        return pairs - set(conventions.base_endings)
