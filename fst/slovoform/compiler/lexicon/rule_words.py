"""Compile the rules that stand beside a paradigm lexicon.

They have a table of labels of their own, so that they need not wait for the lexicon's.
"""

from typing import NamedTuple

from slovoform.compiler import automata
from slovoform.compiler.automata import Fst
from slovoform.compiler.compiled import GUESSED_CHAINS, LISTED_CHAINS, STAGE
from slovoform.compiler.lexicon.citation import CitationLabels, Citer
from slovoform.compiler.lexicon.rule_word_links import FurtherBase, WordTracer
from slovoform.compiler.rules import path_tags
from slovoform.compiler.rules.cascade import Cascade, with_oneway_words
from slovoform.conventions import Conventions
from slovoform.grammar.model import Grammar
from slovoform.io.progress import Report
from slovoform.labels import LabelTable
from slovoform.lexicon.paradigms import Lexicon
from slovoform.lexicon.stem_evidence import Reasons


class Workings(NamedTuple):
    """What an archive keeps of a cascade, for `explain` and drawings."""

    parts: dict[str, Fst]
    """The transducers, by the keys of their members in the archive."""
    stages: list[dict[str, object]]
    reasons: Reasons

    @classmethod
    def of(cls, cascade: Cascade) -> "Workings":
        """Take from a cascade its chains of morphemes, its stages and its reasons for traits."""
        stages = [*cascade.stages, *cascade.weights]
        parts = {LISTED_CHAINS: cascade.listed, GUESSED_CHAINS: cascade.guessed}
        for stage in stages:
            parts[STAGE + stage.name] = stage.fst
        return cls(parts, [stage.described() for stage in stages], cascade.reasons)


class RuleWords(NamedTuple):
    """What the rules add to a lexicon: minimal transducers, with lemmas, marks and tags above."""

    words: Fst
    doubted: Fst
    """The words that a `doubt` constraint bars. They are read only as guesses."""
    guesses: Fst
    workings: Workings
    table: LabelTable

    def relabelled(self, table: LabelTable) -> "RuleWords":
        """Make a copy in the labels of another table, which gains the symbols that it lacks."""
        new_labels = {label: table.label(*symbol) for label, symbol in self.table}

        def relabel(fst: Fst) -> Fst:
            return automata.relabelled(fst, new_labels, new_labels)

        parts = {key: relabel(fst) for key, fst in self.workings.parts.items()}
        return RuleWords(
            words=relabel(self.words),
            doubted=relabel(self.doubted),
            guesses=relabel(self.guesses),
            workings=self.workings._replace(parts=parts),
            table=table,
        )


class LexiconRules:
    """Compiles the rules in three steps: the constructor, `trace` and `untraced`.

    Only `trace` needs the lexicon, so the other two can run beside the work on that.
    """

    def __init__(self, grammar: Grammar, report: Report) -> None:
        self.table = LabelTable()
        self._citation = grammar.citation
        self._cascade = Cascade(grammar, self.table, report)
        self._words = self._cascade.words()
        self._citation_labels: CitationLabels | None = None
        self._traced_stems: set[str] = set()
        self.lemmas = self._cascade.lemmas

    def trace(self, lexicon: Lexicon, conventions: Conventions) -> list[FurtherBase]:
        """Give the lexicon's words the bases and morphemes that the rules find for them.

        Returns:
            Copies of the words for which the rules find more than one base.
        """
        if not self._citation:
            return []
        self._citation_labels = CitationLabels(self._citation, self._cascade.alphabet)
        tracer = WordTracer(self._words, self._citation_labels, lexicon, conventions)
        further_bases = tracer.trace()
        self._traced_stems = tracer.traced_stems
        return further_bases

    def untraced(self) -> RuleWords:
        """Build all that the rules add to the lexicon."""
        words = self._words
        doubted = self._cascade.doubted_words()
        guesses = automata.minimal(self._cascade.guesses())
        oneway = self._cascade.guesses_for_analysis()
        if self._citation_labels:
            citer = Citer(self._citation_labels, self._traced_stems)
            citation_weight = automata.path(weight=self._citation_labels.citation.weight)
            words = citation_weight + citer.untraced_words(words)
            guesses = citer.guesses(guesses)
            oneway = citer.guesses(oneway)
            doubted = citation_weight + citer.untraced_words(doubted)
        else:
            words = path_tags.raised(words)
            doubted = path_tags.raised(doubted)
            guesses = path_tags.raised(guesses)
            oneway = path_tags.raised(oneway)
        words = automata.minimal(words)
        doubted = automata.minimal(doubted)
        guesses = path_tags.raised(with_oneway_words(guesses, oneway, self.table))
        return RuleWords(words, doubted, guesses, Workings.of(self._cascade), self.table)
