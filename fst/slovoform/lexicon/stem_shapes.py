"""Infer stems and their features from lemmas, by a grammar's shapes."""

import itertools
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from slovoform.errors import GrammarError, InputError, Problem
from slovoform.features import agrees, expand
from slovoform.grammar import model, patterns
from slovoform.grammar.model import Bundle, Grammar, Morpheme, Shape
from slovoform.importers import pymorphy
from slovoform.lexicon.stem_evidence import Case, Judge, Reasons


class Headword(NamedTuple):
    """All that the shapes may see of a word: its lemma, some facts and some named forms."""

    lemma: str
    facts: Bundle
    forms: Mapping[str, str]


def stems_of(grammar: Grammar, kind: model.MorphemeClass) -> tuple[list[Morpheme], Reasons]:
    """The listed and the inferred morphemes of a class. A listed lemma overrides a dictionary."""
    inference = grammar.inference.get(kind.name)
    if inference is None:
        return kind.morphemes, {}
    headwords = [
        headword
        for dictionary in inference.dictionaries
        for headword in _headwords(dictionary, inference.postfixes)
        if set(headword.lemma) <= set(grammar.alphabet)
    ]
    matcher = _Matcher(grammar, inference, headwords)
    stems, problems = list(kind.morphemes), []
    for row in inference.lemmas:
        for facts in expand(row.features):
            found = matcher.stems(Headword(row.lemma or "", facts, {}), row.weight)
            stems += found
            if not found:
                hint = "Check the lemma, or give its stem in the column 'form'."
                problems.append(Problem(row.place, f"no shape fits {row.lemma!r}", hint))
    if problems:
        raise GrammarError(problems)
    listed = {stem.lemma or stem.form for stem in stems}
    cases = [
        Case(
            stem,
            headword.lemma.removesuffix(_postfix_of(headword.lemma, inference.postfixes).form),
            [name for name, form in headword.forms.items() if form],
        )
        for headword in headwords
        if headword.lemma not in listed
        for stem in matcher.stems(headword)
    ]

    def tagged(tags: frozenset[str]) -> Iterator[str]:
        for dictionary in inference.dictionaries:
            for paradigm, group in pymorphy.read(dictionary.package).groups(tags):
                yield from map(paradigm[0].spell, group)

    settled, reasons = Judge(inference.evidence, cases, grammar.letter_classes(), tagged).settle()
    return stems + settled, reasons


def _postfix_of(lemma: str, postfixes: Sequence[Morpheme]) -> Morpheme:
    return next((item for item in postfixes if lemma.endswith(item.form)), Morpheme(""))


def _headwords(dictionary: model.Dictionary, postfixes: Sequence[Morpheme]) -> Iterator[Headword]:
    """Where a named form has variants, each makes a headword, so each may add a stem."""
    try:
        source = pymorphy.read(dictionary.package)
    except InputError as error:
        raise GrammarError([Problem(dictionary.place, str(error), "Check the name.")]) from None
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
        self, grammar: Grammar, inference: model.Inference, headwords: Sequence[Headword]
    ) -> None:
        self._letters = grammar.letter_classes()
        self._postfixes = inference.postfixes
        self._tests: dict[str, list[_Test]] = defaultdict(list)
        for rank, shape in enumerate(inference.shapes):
            forms = [(name, self._ending(pattern)) for name, pattern in shape.form_endings]
            self._tests[shape.ending].append(_Test(rank, shape, self._ending(shape.left), forms))
        self._twins: dict[str, list[Bundle]] = defaultdict(list)
        for headword in headwords:
            self._twins[headword.lemma].append(headword.facts)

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
        return any(agrees(wanted, facts) for facts in self._twins.get(lemma, ()))

    def _ending(self, pattern: patterns.Pattern) -> re.Pattern[str]:
        return re.compile(patterns.as_regex(pattern, self._letters) + "$")
