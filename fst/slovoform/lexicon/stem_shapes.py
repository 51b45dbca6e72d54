"""Infer stems and their features from lemmas, by a grammar's shapes."""

import functools
import itertools
import re
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from slovoform.errors import GrammarError, InputError, Problem
from slovoform.features import agrees, expand
from slovoform.grammar import model, packages, patterns
from slovoform.grammar.model import Bundle, Grammar, Morpheme, Shape
from slovoform.importers.pymorphy import dictionary as pymorphy
from slovoform.lexicon.stem_evidence import Case, Judge, Reasons, unprefixer

_NO_POSTFIX = Morpheme("")


class Headword(NamedTuple):
    """All that the shapes may see of a word: its lemma, some facts and some named forms."""

    lemma: str
    facts: Bundle
    forms: Mapping[str, str]


Finder = Callable[[str, str], pymorphy.SourceDictionary]
"""Gives the entries of a dictionary package that have this headword, without reading it all."""


def stems_of(
    grammar: Grammar, kind: model.MorphemeClass, find: Finder
) -> tuple[list[Morpheme], Reasons]:
    """The listed and the inferred morphemes of a class. A listed lemma overrides a dictionary.

    Of an excerpt they are those of its lemmas, with the traits that the whole would give them.
    """
    stems, reasons, excerpt = list(kind.morphemes), Reasons(), grammar.excerpt
    if inference := grammar.inference.get(kind.name):
        words = (
            _WholeDictionary(grammar, inference)
            if excerpt is None
            else _ConsultedDictionary(grammar, inference, find)
        )
        stems += _stems_of_rows(inference.lemmas, words.matcher)
        words.overridden = {stem.lemma or stem.form for stem in stems}
        judge = Judge(inference.evidence, words, grammar.letter_classes())
        settled, reasons = judge.settle(words.lemmas())
        stems += settled
        words.clear()
    if excerpt is not None:
        stems = [stem for stem in stems if (stem.lemma or stem.form) in excerpt]
    return stems, reasons


def _stems_of_rows(rows: Sequence[Morpheme], matcher: "_Matcher") -> list[Morpheme]:
    stems, problems = [], []
    for row in rows:
        for facts in expand(row.features):
            found = matcher.stems(Headword(row.lemma or "", facts, {}), row.weight)
            stems += found
            if not found:
                hint = "Check the lemma, or give its stem in the column 'form'."
                problems.append(Problem(row.place, f"no shape fits {row.lemma!r}", hint))
    if problems:
        raise GrammarError(problems)
    return stems


class _WholeDictionary:
    """The dictionaries of a stem class, each read whole once it is needed."""

    def __init__(self, grammar: Grammar, inference: model.Inference) -> None:
        self._grammar, self._inference = grammar, inference
        self._letters = set(grammar.alphabet)
        self._tagged: dict[frozenset[str], set[str]] = {}
        self._prefixed: dict[patterns.Pattern, dict[str, list[str]]] = {}
        self.matcher = _Matcher(grammar, inference, self.headwords)
        self.overridden: Collection[str] = ()
        for dictionary in inference.dictionaries:
            try:
                packages.dictionary_folder(dictionary.package)
            except InputError as error:
                problem = Problem(dictionary.place, str(error), "Check the name.")
                raise GrammarError([problem]) from None

    def lemmas(self) -> Iterable[str]:
        return self._all

    def headwords(self, lemma: str) -> Sequence[Headword]:
        return self._all.get(lemma, ())

    def cases(self, lemma: str) -> Sequence[Case]:
        if lemma in self.overridden or not (headwords := self.headwords(lemma)):
            return ()
        return [
            Case(stem, self._bare(lemma), [name for name, form in headword.forms.items() if form])
            for headword in headwords
            for stem in self.matcher.stems(headword)
        ]

    def is_tagged(self, word: str, tags: frozenset[str]) -> bool:
        if tags not in self._tagged:
            self._tagged[tags] = {
                paradigm[0].spell(stem)
                for dictionary in self._inference.dictionaries
                for paradigm, stems in pymorphy.read(dictionary.package).groups(tags)
                for stem in stems
            }
        return word in self._tagged[tags]

    def with_prefix(self, prefix: patterns.Pattern, bare: str) -> Iterable[str]:
        if prefix not in self._prefixed:
            stripped = unprefixer(prefix, self._grammar.letter_classes())
            found = self._prefixed[prefix] = {}
            for lemma in self._all:
                for rest in stripped(lemma) if self._bare(lemma) == lemma else ():
                    found.setdefault(rest, []).append(lemma)
        return self._prefixed[prefix].get(bare, ())

    def clear(self) -> None:
        """Free what was read, without waiting for the collector."""
        vars(self).pop("_all", None)
        self._tagged.clear()
        self._prefixed.clear()

    def _bare(self, lemma: str) -> str:
        return lemma.removesuffix(_postfix_of(lemma, self._inference.postfixes).form)

    @functools.cached_property
    def _all(self) -> dict[str, list[Headword]]:
        found: dict[str, list[Headword]] = {}
        for headword in self._read(pymorphy.read):
            found.setdefault(headword.lemma, []).append(headword)
        return found

    def _read(self, source_of: Callable[[str], pymorphy.SourceDictionary]) -> Iterator[Headword]:
        for dictionary in self._inference.dictionaries:
            source = source_of(dictionary.package)
            for headword in _headwords(dictionary, source, self._inference.postfixes):
                if self._letters.issuperset(headword.lemma):
                    yield headword


class _ConsultedDictionary(_WholeDictionary):
    """Gives the same answers by looking up single words."""

    def __init__(self, grammar: Grammar, inference: model.Inference, find: Finder) -> None:
        super().__init__(grammar, inference)
        self._find = find

    def lemmas(self) -> Iterable[str]:
        return sorted(self._grammar.excerpt or ())

    def headwords(self, lemma: str) -> Sequence[Headword]:
        return list(self._read(lambda package: self._find(package, lemma)))

    def is_tagged(self, word: str, tags: frozenset[str]) -> bool:
        dictionaries = self._inference.dictionaries
        return any(any(self._find(item.package, word).groups(tags)) for item in dictionaries)

    def with_prefix(self, prefix: patterns.Pattern, bare: str) -> Iterable[str]:
        prefixes = patterns.spellings(prefix, self._grammar.letter_classes())
        if prefixes is None:
            return super().with_prefix(prefix, bare)
        words = (text + bare for text in prefixes if text and bare)
        return [word for word in words if self._bare(word) == word]


def _postfix_of(lemma: str, postfixes: Sequence[Morpheme]) -> Morpheme:
    for postfix in postfixes:
        if lemma.endswith(postfix.form):
            return postfix
    return _NO_POSTFIX


def _headwords(
    dictionary: model.Dictionary, source: pymorphy.SourceDictionary, postfixes: Sequence[Morpheme]
) -> Iterator[Headword]:
    """Where a named form has variants, each makes a headword, so each may add a stem."""
    for paradigm, stems in source.groups(dictionary.tags):
        facts: dict[str, str] = {}
        for tags, bundle in dictionary.facts:
            if tags <= paradigm[0].tags:
                facts |= bundle
        named_cells = [
            [cell for cell in paradigm if any(tags <= cell.tags for tags in choices)]
            for choices in dictionary.forms.values()
        ]
        for stem in stems:
            lemma = paradigm[0].spell(stem)
            postfix = _postfix_of(lemma, postfixes).form
            spelt = [[cell.spell(stem) for cell in cells] for cells in named_cells]
            variants = [
                [form.removesuffix(postfix) for form in forms if form.endswith(postfix)] or [""]
                for forms in spelt
            ]
            for choice in itertools.product(*variants):
                yield Headword(lemma, facts, dict(zip(dictionary.forms, choice, strict=True)))


class _Test(NamedTuple):
    rank: int
    shape: Shape
    left: re.Pattern[str]
    form_endings: list[tuple[str, re.Pattern[str]]]


class _Matcher:
    def __init__(
        self,
        grammar: Grammar,
        inference: model.Inference,
        headwords: Callable[[str], Sequence[Headword]],
    ) -> None:
        self._letters = grammar.letter_classes()
        self._postfixes = inference.postfixes
        self._tests: dict[str, list[_Test]] = defaultdict(list)
        for rank, shape in enumerate(inference.shapes):
            forms = [(name, self._ending(pattern)) for name, pattern in shape.form_endings]
            self._tests[shape.ending].append(_Test(rank, shape, self._ending(shape.left), forms))
        self._headwords = headwords

    def stems(self, headword: Headword, weight: float = 0.0) -> list[Morpheme]:
        postfix = _postfix_of(headword.lemma, self._postfixes)
        bare = headword.lemma.removesuffix(postfix.form)
        facts = {**postfix.features, **headword.facts}
        tests = [test for cut in range(len(bare) + 1) for test in self._tests.get(bare[cut:], ())]
        for _, shape, left, form_endings in sorted(tests):
            kept = bare.removesuffix(shape.ending)
            if (
                agrees(shape.facts, facts)
                and left.search(kept)
                and all(
                    ending.search(form) if (form := headword.forms.get(name)) else shape.listed_root
                    for name, ending in form_endings
                )
                and (not shape.twin or self._has_twin(headword.lemma, shape.twin))
            ):
                return [
                    Morpheme(
                        kept + outcome.form,
                        {**outcome.features, **facts},
                        weight + postfix.weight + outcome.weight,
                        headword.lemma,
                    )
                    for outcome in shape.outcomes
                ]
        return []

    def _has_twin(self, lemma: str, wanted: Bundle) -> bool:
        return any(agrees(wanted, twin.facts) for twin in self._headwords(lemma))

    def _ending(self, pattern: patterns.Pattern) -> re.Pattern[str]:
        return re.compile(patterns.as_regex(pattern, self._letters) + "$")
