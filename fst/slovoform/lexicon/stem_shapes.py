"""Collect the stems of a morpheme class from its lists of lemmas and its dictionaries.

`shape_matching` turns each headword into stems, and `stem_evidence` settles their traits. This
module reads the headwords, and answers the questions that those two have for the dictionary.
"""

import functools
import itertools
from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import Protocol

from slovoform.errors import GrammarError, InputError, Problem
from slovoform.features import expand
from slovoform.grammar import model, packages, patterns
from slovoform.grammar.model import Grammar, Morpheme
from slovoform.importers.pymorphy import dictionary as pymorphy
from slovoform.lexicon.shape_matching import Headword, ShapeMatcher, postfix_of
from slovoform.lexicon.stem_evidence import DecisionList, DictionaryStem, Reasons, prefix_remover


class EntryFinder(Protocol):
    """Looks a word up in a dictionary package without reading all of it."""

    def __call__(self, package: str, headword: str, /) -> pymorphy.SourceDictionary:
        """Give the package's entries that have this headword."""


def stems_of(
    grammar: Grammar, kind: model.MorphemeClass, find: EntryFinder
) -> tuple[list[Morpheme], Reasons]:
    """List the morphemes of a class, both listed and inferred, and the reasons for their traits.

    A listed lemma overrides a dictionary. If the grammar is an excerpt, only its lemmas are kept,
    with the traits that the whole grammar would give them.

    Raises:
        GrammarError: No shape fits a listed lemma, or a dictionary is unknown.
    """
    stems = list(kind.morphemes)
    reasons: Reasons = {}
    inference = grammar.inference.get(kind.name)
    if inference:
        if grammar.excerpt is None:
            dictionary = _WholeDictionary(grammar, inference)
        else:
            dictionary = _ConsultedDictionary(grammar, inference, find)
        stems += _stems_of_listed_lemmas(inference.lemmas, dictionary.matcher)
        dictionary.overridden = {stem.lemma or stem.form for stem in stems}
        verdicts = DecisionList(inference.evidence, dictionary, grammar.letter_classes())
        dictionary_stems, reasons = verdicts.settle(dictionary.lemmas())
        stems += dictionary_stems
        dictionary.clear()
    if grammar.excerpt is not None:
        stems = [stem for stem in stems if (stem.lemma or stem.form) in grammar.excerpt]
    return stems, reasons


def _stems_of_listed_lemmas(rows: Sequence[Morpheme], matcher: ShapeMatcher) -> list[Morpheme]:
    """Infer the stems of the lemmas that the grammar lists with no form."""
    stems = []
    problems = []
    for row in rows:
        for facts in expand(row.features):
            found = matcher.stems(Headword(row.lemma or "", facts, forms={}), row.weight)
            stems += found
            if not found:
                hint = "Check the lemma, or give its stem in the column 'form'."
                problems.append(Problem(row.place, f"no shape fits {row.lemma!r}", hint))
    if problems:
        raise GrammarError(problems)
    return stems


class _WholeDictionary:
    """The dictionaries of a stem class, each read whole once it is needed.

    It is the `HeadwordSource` of the shapes, and the `StemSource` of the verdicts.
    """

    def __init__(self, grammar: Grammar, inference: model.Inference) -> None:
        self._grammar = grammar
        self._inference = inference
        self._letters = set(grammar.alphabet)
        self._headwords_by_tags: dict[frozenset[str], set[str]] = {}
        self._indexes_by_prefix: dict[patterns.Pattern, dict[str, list[str]]] = {}
        self.matcher = ShapeMatcher(grammar, inference, self)
        self.overridden: Collection[str] = ()
        """The lemmas that the grammar lists itself. They get no stems from here."""
        for dictionary in inference.dictionaries:
            _check_package(dictionary)

    def lemmas(self) -> Iterable[str]:
        """List the lemmas whose stems are wanted."""
        return self._headwords_by_lemma

    def headwords(self, lemma: str) -> Sequence[Headword]:
        """List the headwords with this lemma."""
        return self._headwords_by_lemma.get(lemma, ())

    def stems(self, lemma: str) -> Sequence[DictionaryStem]:
        """List the stems that the shapes make of a lemma's headwords."""
        if lemma in self.overridden:
            return ()
        stems = []
        for headword in self.headwords(lemma):
            bare_lemma = self._without_postfix(lemma)
            form_names = [name for name, form in headword.forms.items() if form]
            for morpheme in self.matcher.stems(headword):
                stems.append(DictionaryStem(morpheme, bare_lemma, form_names))
        return stems

    def is_tagged(self, word: str, tags: frozenset[str]) -> bool:
        """Tell whether the word is a headword with these tags, in whatever class."""
        if tags not in self._headwords_by_tags:
            headwords: set[str] = set()
            for dictionary in self._inference.dictionaries:
                for paradigm, stems in pymorphy.read(dictionary.package).groups(tags):
                    headwords.update(map(paradigm[0].spell, stems))
            self._headwords_by_tags[tags] = headwords
        return word in self._headwords_by_tags[tags]

    def with_prefix(self, prefix: patterns.Pattern, bare_lemma: str) -> Iterable[str]:
        """List the lemmas with no postfix that are such a prefix and then this lemma."""
        if prefix not in self._indexes_by_prefix:
            self._indexes_by_prefix[prefix] = self._index_by_remainder(prefix)
        return self._indexes_by_prefix[prefix].get(bare_lemma, ())

    def clear(self) -> None:
        """Free what was read, without waiting for the collector."""
        vars(self).pop("_headwords_by_lemma", None)
        self._headwords_by_tags.clear()
        self._indexes_by_prefix.clear()

    def _index_by_remainder(self, prefix: patterns.Pattern) -> dict[str, list[str]]:
        """Index the lemmas with such a prefix and no postfix by what follows the prefix."""
        without_prefix = prefix_remover(prefix, self._grammar.letter_classes())
        index: dict[str, list[str]] = {}
        for lemma in self._headwords_by_lemma:
            if self._without_postfix(lemma) == lemma:
                for remainder in without_prefix(lemma):
                    index.setdefault(remainder, []).append(lemma)
        return index

    def _without_postfix(self, lemma: str) -> str:
        return lemma.removesuffix(postfix_of(lemma, self._inference.postfixes).form)

    @functools.cached_property
    def _headwords_by_lemma(self) -> dict[str, list[Headword]]:
        """All the headwords of all the dictionaries."""
        by_lemma: dict[str, list[Headword]] = {}
        for dictionary in self._inference.dictionaries:
            for headword in self._headwords_in(dictionary, pymorphy.read(dictionary.package)):
                by_lemma.setdefault(headword.lemma, []).append(headword)
        return by_lemma

    def _headwords_in(
        self, dictionary: model.Dictionary, entries: pymorphy.SourceDictionary
    ) -> Iterator[Headword]:
        """Yield the headwords of those entries that the grammar's alphabet can spell."""
        for headword in _read_headwords(dictionary, entries, self._inference.postfixes):
            if self._letters.issuperset(headword.lemma):
                yield headword


class _ConsultedDictionary(_WholeDictionary):
    """Gives the same answers by looking up single words, which is quicker for an excerpt."""

    def __init__(self, grammar: Grammar, inference: model.Inference, find: EntryFinder) -> None:
        super().__init__(grammar, inference)
        self._find = find

    def lemmas(self) -> Iterable[str]:
        """List the lemmas of the excerpt."""
        return sorted(self._grammar.excerpt or ())

    def headwords(self, lemma: str) -> Sequence[Headword]:
        """Look up the headwords with this lemma."""
        headwords: list[Headword] = []
        for dictionary in self._inference.dictionaries:
            headwords += self._headwords_in(dictionary, self._find(dictionary.package, lemma))
        return headwords

    def is_tagged(self, word: str, tags: frozenset[str]) -> bool:
        """Look up whether the word is a headword with these tags."""
        for dictionary in self._inference.dictionaries:
            entries = self._find(dictionary.package, word)
            if any(entries.groups(tags)):
                return True
        return False

    def with_prefix(self, prefix: patterns.Pattern, bare_lemma: str) -> Iterable[str]:
        """Put each spelling of the prefix before the lemma, whether or not that makes a word."""
        spellings = patterns.spellings(prefix, self._grammar.letter_classes())
        if spellings is None:
            # The pattern cannot be listed, so the whole dictionary has to be read after all.
            return super().with_prefix(prefix, bare_lemma)
        if not bare_lemma:
            return []
        words = [spelling + bare_lemma for spelling in spellings if spelling]
        return [word for word in words if self._without_postfix(word) == word]


def _check_package(dictionary: model.Dictionary) -> None:
    """Raise a GrammarError at the `dictionary` line if it names no package."""
    try:
        packages.dictionary_folder(dictionary.package)
    except InputError as error:
        raise GrammarError([Problem(dictionary.place, str(error), "Check the name.")]) from None


def _read_headwords(
    dictionary: model.Dictionary, entries: pymorphy.SourceDictionary, postfixes: Sequence[Morpheme]
) -> Iterator[Headword]:
    """Yield the headwords of the entries that a `dictionary` line selects.

    Where a named form has variants, each makes a headword, so each may add a stem.
    """
    for paradigm, stems in entries.groups(dictionary.tags):
        head_cell = paradigm[0]
        facts: dict[str, str] = {}
        for tags, bundle in dictionary.facts:
            if tags <= head_cell.tags:
                facts |= bundle
        cells_by_form = [_cells_with(choices, paradigm) for choices in dictionary.forms.values()]
        for stem in stems:
            lemma = head_cell.spell(stem)
            postfix = postfix_of(lemma, postfixes).form
            variants_by_form = [_variants(cells, stem, postfix) for cells in cells_by_form]
            for forms in itertools.product(*variants_by_form):
                yield Headword(lemma, facts, dict(zip(dictionary.forms, forms, strict=True)))


def _cells_with(
    choices: Sequence[frozenset[str]], paradigm: Sequence[pymorphy.SourceCell]
) -> list[pymorphy.SourceCell]:
    """Select the cells that have all the tags of any one choice."""
    return [cell for cell in paradigm if any(tags <= cell.tags for tags in choices)]


def _variants(cells: Sequence[pymorphy.SourceCell], stem: str, postfix: str) -> list[str]:
    """Spell the forms that have the lemma's postfix, without it. If none has, give one blank."""
    variants = []
    for cell in cells:
        form = cell.spell(stem)
        if form.endswith(postfix):
            variants.append(form.removesuffix(postfix))
    return variants or [""]
