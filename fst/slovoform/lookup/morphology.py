"""The object that users hold: a compiled grammar, and the calls on it."""

import functools
import sys
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from slovoform import features as feature_sets
from slovoform.archive.labels import DOUBTED
from slovoform.archive.open_archive import open_archive
from slovoform.archive.reader import Archive
from slovoform.errors import ArchiveError, InputError, LimitError
from slovoform.features import Features, FeatureSpec
from slovoform.lookup import inflection, overlay, results, tables, walker
from slovoform.lookup.analytic import Schemes
from slovoform.lookup.headwords import Headwords
from slovoform.lookup.results import Reading
from slovoform.lookup.tokens import Request, TokenReader, has_capitals

if TYPE_CHECKING:
    from decimal import Decimal

    from slovoform.grammar.paradigms import Entry
    from slovoform.lookup.formation import Derivative, WordFormation

Guess = bool | Literal["always"]
_MOST_REQUESTS, _MOST_LETTERS = 4096, 100


class Morphology:
    """Analyses and generates the words of one grammar. `slovoform.load` makes one.

    Threads may share it. It pickles as a reference to its archive, with the user's own words.
    """

    def __init__(self, archive: Archive, entries: "Sequence[Entry]" = ()) -> None:
        self.archive = archive
        self.name: str = archive.metadata["name"]
        self.engine, make_walker = walker.best_available()
        self._entries, self._conventions = list(entries), archive.conventions
        self._index = tables.TagIndex(archive.labels)
        try:
            own = tables.tables_for(
                archive.image.data, archive.labels, self._index, self._conventions, archive
            )
            self._walker = make_walker(own)
            self._tokens = TokenReader(self._walker, self._conventions)
        except (ValueError, TypeError, LookupError, AttributeError, OverflowError):
            raise archive.damaged("its metadata cannot be used") from None
        self.layers = overlay.Layers(self._conventions, archive.labels, [])
        if entries:
            self._walker, self._index, self.layers = overlay.laid_over(
                archive, entries, self._walker, make_walker
            )
            self._tokens = TokenReader(self._walker, self._conventions)
        self._headwords = Headwords(self._walker, self._tokens, self._conventions)
        self._tiers: dict[str, int] = {}
        for number, tier in enumerate(own.tiers):
            self._tiers[tier.source] = self._tiers.get(tier.source, 0) | 1 << number
        self._doubted = tables.tier_bit(archive.labels, DOUBTED)
        self._every = sum(self._tiers.values())
        self._by_cells = tables.EVERY_TIER if self._conventions.by_cells else 0
        self._requests: dict[object, Request] = {}
        self._unhinted = Request(Features(), None, self._every, True)
        self._unhinted_flags = self._with_fallback(self._unhinted)
        self._read_unhinted = functools.partial(self._tokens.left_over, self._unhinted)

    @functools.cached_property
    def _baseless_endings(self) -> set[str]:
        conventions = self._conventions
        letters = set(conventions.alphabet) - conventions.alternates.keys()
        if conventions.base_endings is None or len(letters) > _MOST_LETTERS:
            return set()
        return {a + b for a in letters for b in letters} - set(conventions.base_endings)

    def __repr__(self) -> str:
        return f"<Morphology {self.name}>"

    def __reduce__(self) -> tuple[Callable[..., "Morphology"], tuple[Any, ...]]:
        return _reopen, (self.archive.path, self.archive.checksum, self._entries)

    def analyze(
        self,
        word: str,
        features: FeatureSpec = None,
        *,
        pos: str | None = None,
        guess: Guess = True,
        limit: int | None = None,
    ) -> list[Reading]:
        """The readings of a word, best first. `features` and `pos` narrow them.

        An unknown word is guessed at, unless `guess` is False; with "always", a known one is too.
        """
        if features is None and pos is None and guess is True and limit is None:
            return self._walker.analyze_or(word, None, self._unhinted_flags, self._read_unhinted)
        return self._tokens.read(word, self._request(features, pos, guess))[: _checked(limit)]

    def generate(
        self,
        lemma: str,
        features: FeatureSpec = None,
        *,
        pos: str | None = None,
        guess: Guess = True,
        limit: int | None = None,
    ) -> list[Reading]:
        """The forms that have these features, best first, in the letter case of `lemma`.

        They include those of the words that are formed from it, such as a verb's participles.
        Those that keep the number, gender and case of `lemma` come first, unless these are named.
        """
        request = self._request(features, pos, guess, generating=True)
        found = self._forms(lemma, request)
        if len(found) > 1 and request.kept:
            found = self._headwords.nearest_first(found, request.kept)
        if not found or found[0].lemma != lemma or found[0].source != "lexicon":
            found = self._headwords.with_others(lemma, request, found, self._forms)
        return found if limit is None else found[: _checked(limit)]

    def _forms(self, lemma: str, request: Request) -> list[Reading]:
        flags = request.flags | self._by_cells
        if type(lemma) is str and lemma[-2:] in self._baseless_endings:
            flags |= tables.NO_BASE
        found = self._walker.generate(lemma, request.allowed, flags)
        found = found or self._tokens.generate(lemma, request)
        if self._by_cells:
            found = inflection.best_of_each_cell(found)
        for plan, main in request.analytic:
            mains = self._walker.generate(lemma, main.allowed, main.flags)
            found += Schemes.generate(plan, mains or self._tokens.generate(lemma, main))
        if request.analytic:
            found.sort(key=lambda form: form.weight)
        if lemma.islower() or lemma[1:].islower():
            return found
        if not lemma.isupper():
            found = self._tokens.with_capitals_of(lemma, found)
        return self._tokens.with_acronym_forms(lemma, request, found)

    def paradigm(self, lemma: str, *, pos: str | None = None, guess: Guess = True) -> list[Reading]:
        """Every form, best first. `in_cell_order` sorts them as a table would."""
        return self.generate(lemma, pos=pos, guess=guess)

    def lemmatize(
        self,
        word: str,
        features: FeatureSpec = None,
        *,
        pos: str | None = None,
        guess: Guess = True,
    ) -> str:
        """The lemma of the best reading, or the word itself if it has none."""
        request = self._request(features, pos, guess)
        lemma = self._walker.lemma(word, request.allowed, request.flags)
        if lemma is not None and (word.islower() or not has_capitals(word)):
            return lemma
        return next((item.lemma for item in self._tokens.read(word, request)), word)

    def analyze_many(
        self,
        words: Iterable[str],
        features: FeatureSpec = None,
        *,
        pos: str | None = None,
        guess: Guess = True,
    ) -> list[list[Reading]]:
        """`analyze` for each word. One that is past a limit gets no reading, and stops nothing."""
        request = self._request(features, pos, guess)
        fallback = functools.partial(self._leniently, request)
        flags = self._with_fallback(request)
        return self._walker.analyze_many(_batch(words), request.allowed, flags, fallback)

    def lemmatize_many(
        self,
        words: Iterable[str],
        features: FeatureSpec = None,
        *,
        pos: str | None = None,
        guess: Guess = True,
    ) -> list[str]:
        request = self._request(features, pos, guess)

        def fallback(word: str) -> str:
            if self._tokens.is_alien(word):
                return word
            return found[0].lemma if (found := self._leniently(request, word)) else word

        flags = self._with_fallback(request)
        return self._walker.lemmas(_batch(words), request.allowed, flags, fallback)

    def analyze_to_tsv(
        self,
        words: Iterable[str],
        features: FeatureSpec = None,
        *,
        pos: str | None = None,
        guess: Guess = True,
        limit: int | None = None,
        skipped: Callable[[str, LimitError], None] | None = None,
    ) -> bytes:
        """The rows that the `analyze` command prints. `skipped` hears of words past a limit."""
        request, most = self._request(features, pos, guess), _checked(limit) or sys.maxsize

        def fallback(word: str) -> bytes:
            return results.tsv_rows(word, self._leniently(request, word, skipped)[:most])

        flags = self._with_fallback(request)
        return self._walker.rows(_batch(words), request.allowed, flags, fallback, most)

    def inflect(
        self, word: str, features: FeatureSpec, *, pos: str | None = None, guess: Guess = True
    ) -> list[Reading]:
        """Forms of the same word with these features. The others change only if they must."""
        request, typed = self._request(features, None, guess), self._tokens.cleaned(word)

        @functools.cache
        def forms_of(lemma: str) -> list[Reading]:
            return self.generate(self._tokens.in_case_of(lemma, typed), features, guess=guess)

        readings = self.analyze(word, pos=pos, guess=guess)
        return inflection.inflect(readings, request.wanted, forms_of, self._conventions)

    def agree(
        self,
        lemma: str,
        number: "int | float | Decimal | str",
        features: FeatureSpec = None,
        *,
        pos: str | None = None,
        guess: Guess = True,
    ) -> list[Reading]:
        """The forms that follow a number, in a phrase that has these features (its case, say)."""
        if not self._conventions.agreement:
            raise InputError(f"{self.name} has no rules of agreement with numbers")
        wanted, digits = self._request(features, pos, guess).wanted, inflection.digits_of(number)
        forms = self.generate(lemma, pos=pos, guess=guess)
        own = [form for form in forms if form.base is None] or forms
        return inflection.agree(own, digits, wanted, self._conventions) or inflection.agree(
            forms, digits, wanted, self._conventions
        )

    def derive(self, word: str) -> "list[Derivative]":
        """The words of the lexicon that this one may come from in one or two steps, best first."""
        return self._formation.derive(self._tokens.cleaned(word))

    def derivatives(
        self, lemma: str, meaning: str | None = None, *, steps: int = 1
    ) -> "list[Derivative]":
        """The words that the models make of a lemma: first those that the lexicon has."""
        return self._formation.derivatives(self.fold(lemma), meaning, steps)

    @property
    def meanings(self) -> set[str]:
        """All that `derivatives` can be asked for."""
        return set(self._formation.meanings)

    @functools.cached_property
    def _formation(self) -> "WordFormation":
        from slovoform.lookup.formation import WordFormation

        if not (data := self.archive.formation):
            raise InputError(f"{self.name} has no models of word formation")
        headwords = self._index.among(data["headwords"])
        return WordFormation(self._walker, self._tiers["derived"], data["formation"], headwords)

    def fst(
        self,
        direction: Literal["analyze", "generate"] = "analyze",
        features: FeatureSpec = None,
        *,
        pos: str | None = None,
        lemmas: Iterable[str] | None = None,
        guess: bool = False,
        token_type: Literal["byte", "utf8"] = "byte",
        stage: str | None = None,
    ) -> Any:
        """A `pynini.Fst` between words and texts such as `кіт+NOUN+Case=Gen+…`. Needs pynini.

        With `stage`, it is that constraint or rule instead, in the labels of its symbol table.
        """
        from slovoform.pipelines import portable

        if stage is not None:
            return portable.labelled_stage(self.archive, stage)
        chosen = None if lemmas is None else _batch(lemmas)
        return portable.Exporter(self, features, pos, guess, chosen).member(direction, token_type)

    @property
    def stages(self) -> list[str]:
        """The names of the constraints and rules, in the order in which they apply."""
        return [stage["name"] for stage in self.archive.metadata["stages"]]

    def in_cell_order(self, forms: Iterable[Reading]) -> list[Reading]:
        """Sort forms word by word, as the grammar declares their features."""
        inventory = self.archive.metadata["features"]

        def cell(form: Reading) -> list[int]:
            tag = inflection.tag_of(form).items()
            standard = {n: v for n, v in tag if not self._conventions.is_marked({n: v})}
            return feature_sets.cell_order(standard, inventory)

        words = inflection.by_word(forms, self._conventions)
        return [form for word in words for form in sorted(word, key=cell)]

    def fold(self, word: str) -> str:
        """The word in the grammar's own letters."""
        return self._tokens.fold(word)

    def _with_fallback(self, request: Request) -> int:
        """The flags for a walker's call whose fallback is `TokenReader.left_over`."""
        is_unhinted = request.allowed is None and request.flags == self._every and request.guesses
        return (
            request.flags
            | tables.REMEMBERED * is_unhinted
            | tables.CAPITALS_FALL_BACK * bool(self._conventions.acronym)
        )

    def _leniently(
        self,
        request: Request,
        word: str,
        skipped: Callable[[str, LimitError], None] | None = None,
    ) -> list[Reading]:
        try:
            return self._tokens.left_over(request, word)
        except LimitError as error:
            if skipped:
                skipped(word, error)
            return []

    def _request(
        self, features: FeatureSpec, pos: str | None, guess: Guess, generating: bool = False
    ) -> Request:
        try:
            hints = tuple(features.items()) if isinstance(features, dict) else features
            key = hints, pos, guess, generating
            return self._requests[key]
        except KeyError:
            if len(self._requests) >= _MOST_REQUESTS:
                self._requests.clear()
            request = self._requests[key] = self._new_request(features, pos, guess, generating)
            return request
        except TypeError:
            return self._new_request(features, pos, guess, generating)

    def _new_request(
        self, features: FeatureSpec, pos: str | None, guess: Guess, generating: bool
    ) -> Request:
        wanted = feature_sets.checked(features, pos, self.archive.metadata["features"])
        if guess not in (True, False, "always"):
            raise InputError(f"guess is True, False or 'always', not {guess!r}")
        flags = self._every & ~(0 if guess else self._tiers.get("guess", 0))
        if guess == "always":
            flags |= tables.EVERY_TIER
        elif generating:
            flags &= ~self._doubted
        analytic = [
            (plan, Request(plan.main, mains, flags, bool(guess)))
            for plan in self._tokens.schemes.plans(wanted)
            if 1 in (mains := self._index.fitting(plan.main))
        ]
        allowed = self._index.fitting(wanted) if wanted else None
        kept = self._headwords.kept_by(wanted)
        return Request(wanted, allowed, flags, bool(guess), analytic, kept)


def _reopen(path: Path, checksum: str, entries: "Sequence[Entry]") -> Morphology:
    archive = open_archive(path)
    if archive.checksum != checksum:
        raise ArchiveError(f"{path} has changed since this Morphology was pickled; load it anew")
    return Morphology(archive, entries)


def _checked(limit: int | None) -> int | None:
    if limit is not None and (not isinstance(limit, int) or limit < 1):
        raise InputError(f"limit must be a whole number from 1 up, not {limit!r}")
    return limit


def _batch(words: Iterable[str]) -> Iterable[str]:
    if isinstance(words, str | bytes) or not isinstance(words, Iterable):
        raise InputError(f"give a list of words, not one {type(words).__name__}")
    return words
