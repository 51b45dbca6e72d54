"""The rules that stand beside a paradigm lexicon, compiled with a table of labels of their own."""

from typing import NamedTuple

from slovoform.compiler import automata
from slovoform.compiler.automata import Fst
from slovoform.compiler.compiled import GUESSED_CHAINS, LISTED_CHAINS, STAGE
from slovoform.compiler.lexicon.rule_word_links import Citer, Namesake
from slovoform.compiler.rules import path_tags
from slovoform.compiler.rules.cascade import Cascade
from slovoform.conventions import Conventions
from slovoform.grammar.model import Grammar
from slovoform.io.progress import Report
from slovoform.labels import LabelTable
from slovoform.lexicon.paradigms import Lexicon
from slovoform.lexicon.stem_evidence import Reasons


class Workings(NamedTuple):
    """What an archive keeps of a cascade, for `explain` and drawings."""

    parts: dict[str, Fst]
    """By the keys of their members."""
    stages: list[dict[str, object]]
    reasons: Reasons

    @classmethod
    def of(cls, cascade: Cascade) -> "Workings":
        stages = [*cascade.stages, *cascade.weights]
        parts = {LISTED_CHAINS: cascade.listed, GUESSED_CHAINS: cascade.guessed}
        parts |= {STAGE + stage.name: stage.fst for stage in stages}
        return cls(parts, [stage.described() for stage in stages], cascade.reasons)


class RuleWords(NamedTuple):
    """Minimal transducers, with lemmas, marks and tags above."""

    words: Fst
    doubted: Fst
    guesses: Fst
    workings: Workings
    table: LabelTable

    def relabelled(self, table: LabelTable) -> "RuleWords":
        """The same in the labels of another table, which gains the symbols that it lacks."""
        labels = {label: table.label(*symbol) for label, symbol in self.table}

        def moved(fst: Fst) -> Fst:
            return automata.relabelled(fst, labels, labels)

        parts = {key: moved(fst) for key, fst in self.workings.parts.items()}
        workings = self.workings._replace(parts=parts)
        return RuleWords(
            moved(self.words), moved(self.doubted), moved(self.guesses), workings, table
        )


class Rules:
    """Only `trace` needs the lexicon, so the other steps can run beside the work on that."""

    def __init__(self, grammar: Grammar, report: Report) -> None:
        self.table, self._citation = LabelTable(), grammar.citation
        self._cascade = Cascade(grammar, self.table, report)
        self._words = self._cascade.words()
        self._citer: Citer | None = None
        self.lemmas = self._cascade.lemmas

    def trace(self, lexicon: Lexicon, conventions: Conventions) -> list[Namesake]:
        """Give the lexicon's words the bases and morphemes that the rules find for them."""
        if not self._citation:
            return []
        self._citer = Citer(self._citation, self._cascade.alphabet, conventions)
        return self._citer.trace(self._words, lexicon)

    def untraced(self) -> RuleWords:
        """All that the rules add to the lexicon."""
        cascade, citer = self._cascade, self._citer
        words, doubted, guesses = self._words, cascade.doubted_words(), cascade.guesses()
        if citer and self._citation:
            weight = automata.path(weight=self._citation.weight)
            words, guesses = weight + citer.cited(words), citer.cited(guesses, guessed=True)
            doubted = weight + citer.cited(doubted)
        else:
            words, doubted, guesses = map(path_tags.raised, (words, doubted, guesses))
        words, doubted, guesses = map(automata.minimal, (words, doubted, guesses))
        return RuleWords(words, doubted, guesses, Workings.of(cascade), self.table)
