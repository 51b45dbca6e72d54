"""Look single words up in one archive, with any words of the user's laid over it."""

import functools
from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING

from slovoform.archive.reader import Archive
from slovoform.errors import LimitError
from slovoform.features import FeatureSpec
from slovoform.lookup import inflection, open_ended, results, user_words, walker_tables
from slovoform.lookup.headwords import Headwords
from slovoform.lookup.requests import Guess, Request, Requests
from slovoform.lookup.tokens import SeveralWords, TokenReader, has_capitals
from slovoform.lookup.walker import best_available
from slovoform.readings import Reading

if TYPE_CHECKING:
    from slovoform.grammar.paradigms import Entry

Skipped = Callable[[str, LimitError], None]
_MOST_LETTERS = 100


class WordLookup:
    """The walker answers for most words, and `tokens` for those that it cannot take whole."""

    respelt: Callable[[list[Reading]], list[Reading]] | None = None
    """Corrects generated forms by what the transducer does not know, such as real stress."""

    def __init__(
        self,
        archive: Archive,
        entries: "Sequence[Entry]",
        several_words: Callable[[TokenReader, walker_tables.TagIndex], SeveralWords],
    ) -> None:
        self.engine, make_walker = best_available()
        self._conventions = conventions = archive.conventions
        self.index = walker_tables.TagIndex(archive.labels)
        self.layers = user_words.Layers(conventions, archive.labels, [])
        try:
            image, labels = archive.image.data, archive.labels
            self.walker = make_walker(
                walker_tables.tables_for(image, labels, self.index, conventions, archive)
            )
            self.tokens = TokenReader(self.walker, conventions)
        except (ValueError, TypeError, LookupError, AttributeError, OverflowError):
            raise archive.damaged("its metadata cannot be used") from None
        if entries:
            self.walker, self.index, self.layers = user_words.laid_over(
                archive, entries, self.walker, make_walker
            )
        if open_ended.is_open_ended(archive.labels, conventions):
            self.walker = open_ended.Sifted(self.walker, conventions.is_cyclic)
        if self.walker is not self.tokens.walker:
            self.tokens = TokenReader(self.walker, conventions)
        self.tokens.several_words = several_words(self.tokens, self.index)
        self.requests = Requests(
            archive, self.layers.labels, self.index, self.tokens.several_words.analytic
        )
        self.unhinted_flags = self.requests.flags_with_fallback(self.requests.unhinted)
        self.read_unhinted = functools.partial(self.tokens.left_over, self.requests.unhinted)
        self._headwords = Headwords(self.walker, self.tokens, conventions)
        self._by_cells = walker_tables.EVERY_TIER if conventions.by_cells else 0

    def generate(
        self, lemma: str, features: FeatureSpec, pos: str | None, guess: Guess
    ) -> list[Reading]:
        request = self.requests.get(features, pos, guess, True)
        found = self._forms(lemma, request)
        if len(found) > 1 and request.kept:
            found = self._headwords.nearest_first(found, request.kept)
        if not found or found[0].lemma != lemma or found[0].source != "lexicon":
            found = self._headwords.with_others(lemma, request, found, self._forms)
        return self.respelt(found) if self.respelt else found

    def lemmatize(self, word: str, request: Request) -> str:
        lemma = self.walker.lemma(word, request.allowed, request.flags)
        if lemma is not None and (word.islower() or not has_capitals(word)):
            return lemma
        return next((item.lemma for item in self.tokens.read(word, request)), word)

    def analyze_many(self, words: Iterable[str], request: Request) -> list[list[Reading]]:
        fallback = functools.partial(self._leniently, request)
        flags = self.requests.flags_with_fallback(request)
        return self.walker.analyze_many(words, request.allowed, flags, fallback)

    def lemmatize_many(self, words: Iterable[str], request: Request) -> list[str]:
        is_unhinted = request == self.requests.unhinted

        def fallback(word: str) -> str:
            if self.tokens.is_alien(word):
                return word
            if is_unhinted and isinstance(word, str) and len(word) <= walker_tables.MAX_WORD:
                if has_capitals(word) and (lemma := self.tokens.acronym_lemma(word)):
                    return lemma
            return found[0].lemma if (found := self._leniently(request, word)) else word

        flags = self.requests.flags_with_fallback(request)
        return self.walker.lemmas(words, request.allowed, flags, fallback)

    def rows(
        self, words: Iterable[str], request: Request, most: int, skipped: Skipped | None
    ) -> bytes:
        def fallback(word: str) -> bytes:
            return results.tsv_rows(word, self._leniently(request, word, skipped)[:most])

        flags = self.requests.flags_with_fallback(request)
        return self.walker.rows(words, request.allowed, flags, fallback, most)

    def inflect(
        self, word: str, features: FeatureSpec, pos: str | None, guess: Guess
    ) -> list[Reading]:
        wanted, typed = self.requests.get(features, None, guess).wanted, self.tokens.cleaned(word)

        @functools.cache
        def forms_of(lemma: str) -> list[Reading]:
            return self.generate(self.tokens.in_case_of(lemma, typed), features, None, guess)

        readings = self.tokens.read(word, self.requests.get(None, pos, guess))
        return inflection.inflect(readings, wanted, forms_of, self._conventions)

    def _forms(self, lemma: str, request: Request) -> list[Reading]:
        flags = request.flags | self._by_cells
        if type(lemma) is str and lemma[-2:] in self._baseless_endings:
            flags |= walker_tables.NO_BASE
        found = self.walker.generate(lemma, request.allowed, flags)
        found = found or self.tokens.generate(lemma, request)
        if self._by_cells:
            found = inflection.best_of_each_cell(found)
        if request.analytic:
            found = sorted(found + request.analytic(lemma), key=lambda form: form.weight)
        if lemma.islower() or lemma[1:].islower():
            return found
        if not lemma.isupper():
            found = self.tokens.with_capitals_of(lemma, found)
        return self.tokens.with_acronym_forms(lemma, request, found)

    @functools.cached_property
    def _baseless_endings(self) -> set[str]:
        conventions = self._conventions
        letters = set(conventions.alphabet) - conventions.alternates.keys()
        if conventions.base_endings is None or len(letters) > _MOST_LETTERS:
            return set()
        return {a + b for a in letters for b in letters} - set(conventions.base_endings)

    def _leniently(
        self, request: Request, word: str, skipped: Skipped | None = None
    ) -> list[Reading]:
        try:
            return self.tokens.left_over(request, word)
        except LimitError as error:
            if skipped:
                skipped(word, error)
            return []
