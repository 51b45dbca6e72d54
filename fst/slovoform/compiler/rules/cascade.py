"""Compose morphotactics, constraints and rules into the transducer of a rule grammar.

The machines that `Cascade` returns have lemmas on the upper side. On the lower side they have
written words, with a mark after each morpheme and a tag at the end.

The order of composition decides the cost. The stages are first composed with each other over chains
whose stems are any letters, which is a small machine. The large lexicon is composed with the result
once, and not with each stage in turn.
"""

import functools
from collections.abc import Iterable, Mapping

from slovoform.compiler import automata
from slovoform.compiler.automata import Fst
from slovoform.compiler.guessers import stems as stem_guesser
from slovoform.compiler.guessers.stems import GuessedStems
from slovoform.compiler.rules import flagged_constraints, morphotactics, path_tags, spread_tags
from slovoform.compiler.rules.attestation import attestation_stage
from slovoform.compiler.rules.chain_alphabet import Alphabet
from slovoform.compiler.rules.flagged_constraints import FlaggedConstraint
from slovoform.compiler.rules.irregular_forms import IrregularForms
from slovoform.compiler.rules.stages import Stage, compile_stages
from slovoform.errors import GrammarError, LimitError, Problem
from slovoform.grammar.formulas import GAP, REST
from slovoform.grammar.model import Grammar, Morpheme, MorphemeClass
from slovoform.importers.pymorphy import dictionary_index
from slovoform.io.progress import Report, silent
from slovoform.labels import EPSILON, Kind, LabelTable
from slovoform.lexicon import stem_shapes
from slovoform.lexicon.stem_evidence import Reasons

DOUBT_WEIGHT = 20.0
"""The weight of a word that a `doubt` constraint bars. It is high, so that the word ranks low."""


class Cascade:
    """The parts of a rule grammar as transducers, and their compositions.

    Attributes:
        listed: Maps the lexicon's lemmas to their chains, before any constraint or rule.
        guessed: Does the same for every lemma that a `guess` statement admits, unless that
            is only `for analysis`.
        stages: The constraints, and then the rules in their order.
        weights: The stages that only rank finished words.
        lemmas: The lexicon's lemmas.
        reasons: Why stems have the traits that were inferred for them.
    """

    def __init__(self, grammar: Grammar, table: LabelTable, report: Report = silent) -> None:
        """Compile the parts. `report` is told what share of the work is done."""
        self.grammar = grammar
        self.alphabet = Alphabet(grammar.alphabet + grammar.symbols, table)
        self.lemmas: set[str] = set()
        self.reasons: Reasons = {}
        self._report = report
        self._affixes = morphotactics.affix_fsts(grammar, self.alphabet)

        stems: dict[str, list[Morpheme]] = {}
        listed = dict(self._affixes)
        for kind in grammar.classes:
            if kind.name not in self._affixes:
                report("reading the lexicon", 0.0)
                stems[kind.name] = self._read_stems(kind)
                listed[kind.name] = self._whole_stems(kind.name, stems[kind.name])

        report("building the guesser", 0.3)
        guessers = {name: self._guessed_stems(name) for name in stems}
        guessed = self._affixes | {name: own.both_ways for name, own in guessers.items()}
        self.listed = morphotactics.chains(grammar, self.alphabet, listed, listed, stems)
        self.guessed = morphotactics.chains(grammar, self.alphabet, guessed, listed, {})
        self._guessed_for_analysis = self._chains_for_analysis(guessers, listed)

        self._irregular: IrregularForms | None = None
        if grammar.irregulars:
            self._irregular = IrregularForms(grammar, self.alphabet)
            self.listed = self._irregular.applied(self.listed)

        # A stage is compiled over all heads, so the stages come after everything that adds one.
        report("compiling constraints and rules", 0.4)
        self.stages = list(compile_stages(grammar, self.alphabet))
        self.weights = self._weight_stages()

    def _read_stems(self, kind: MorphemeClass) -> list[Morpheme]:
        """Return the listed and inferred stems of a class, and record their lemmas and reasons."""
        stems, reasons = stem_shapes.stems_of(self.grammar, kind, dictionary_index.entries)
        self.reasons |= reasons
        self.lemmas.update(stem.lemma or stem.form for stem in stems)
        return stems

    def _whole_stems(self, kind: str, stems: list[Morpheme]) -> Fst:
        """Compile the stems of a class, but for those in two parts, which need a `rest` slot."""
        if REST in self.grammar.roles():
            stems = [stem for stem in stems if GAP not in stem.form]
        return morphotactics.stem_fst(kind, stems, self.alphabet)

    def _guessed_stems(self, kind: str) -> GuessedStems:
        """Compile the guesser of a class. That of an excerpt has only its unknown lemmas."""
        only = None
        if self.grammar.excerpt is not None:
            only = self.grammar.excerpt - self.lemmas
        return stem_guesser.guessed_stems(self.grammar, kind, self.alphabet, only)

    def _chains_for_analysis(
        self, guessers: Mapping[str, GuessedStems], listed: dict[str, Fst]
    ) -> Fst | None:
        """Map lemmas to the chains whose stem is guessed `for analysis`, if any stem is."""
        stems = {name: own.for_analysis for name, own in guessers.items()}
        if all(map(automata.is_empty, stems.values())):
            return None
        return morphotactics.chains(self.grammar, self.alphabet, self._affixes | stems, listed, {})

    def _weight_stages(self) -> list[Stage]:
        """Compile the stage that ranks words by a dictionary, if the grammar asks for one."""
        attestation = self.grammar.attestation
        if not attestation:
            return []
        chains = None
        if self.grammar.excerpt is not None:
            # The constraints are left out, since `explain` also weighs the words that they bar.
            rules = [stage for stage in self.stages if stage.kind == "rule"]
            chains = self.spelling(automata.lower_side(self.listed), rules)
        return [attestation_stage(self.grammar, attestation, self.alphabet, chains)]

    def words(self) -> Fst:
        """Build the transducer of the lexicon's words that pass every constraint."""
        rules = self._undoubted_rules
        self._report("adding the lexicon", 0.65)
        words = automata.minimal(automata.compose(self.listed, rules))
        for stage in self.weights:
            words = automata.minimal(automata.compose(words, self._over_tagged_words(stage)))
        return words

    def doubted_words(self) -> Fst:
        """Build the transducer of the lexicon's words that only a `doubt` constraint bars."""
        doubted = automata.complement(self._undoubted, self.alphabet.labels)
        rules = automata.minimal(automata.compose(doubted, self._rules))
        words = automata.compose(self.listed, rules)
        return automata.minimal(automata.path(weight=DOUBT_WEIGHT) + words)

    def guesses(self) -> Fst:
        """Build the transducer of the words of every lemma of a fitting shape, listed or not.

        It is not minimal yet, since `with_oneway_words` would have to do that work again.
        """
        rules = self._undoubted_rules
        self._report("adding the guesser", 0.85)
        return automata.compose(self.guessed, rules)

    def guesses_for_analysis(self) -> Fst:
        """Build the transducer of the words of the `guess` lines that end in `for analysis`."""
        if self._guessed_for_analysis is None:
            return automata.union([])
        words = automata.compose(self._guessed_for_analysis, self._undoubted_rules)
        return automata.minimal(words)

    def spelling(self, chains: Fst, stages: Iterable[Stage]) -> Fst:
        """Run chains through stages, and drop those in which an abstract symbol is left."""
        written = [*automata.codes(self.grammar.alphabet), *self.alphabet.heads]
        return automata.compose(self._through(chains, stages), automata.any_of(written))

    def lost_word(self) -> Problem | None:
        """Describe the shortest form that is lost because an abstract symbol stays in it, if any.

        A chain counts as lost only if the rules make no written word of it at all.
        """
        symbols = sorted(set(self.grammar.symbols) - set(self.grammar.alphabet))
        if not symbols:
            return None
        lost = automata.compose(self.listed, self._losing_rules(symbols))
        path = next(automata.paths(automata.shortest(lost, 1)), None)
        if path is None:
            return None
        lemma = automata.text_of(path.upper)
        chain = self.alphabet.spell(path.lower)
        symbol = next(symbol for symbol in symbols if symbol in chain)
        message = f"a form of {lemma} is lost: the symbol {symbol} is left in {chain}"
        hint = f"Add a rule that rewrites {symbol} there, or forbid the form."
        return Problem(self.grammar.place, message, hint)

    def _losing_rules(self, symbols: Iterable[str]) -> Fst:
        """Restrict the stages to the chains whose every result has one of these symbols."""
        rules = automata.unweighted(self._composed_stages)
        written = automata.any_of(self.alphabet.labels_except(set(map(ord, symbols))))
        with_a_word = automata.compose(rules, written).project("input")
        with_no_word = automata.complement(with_a_word, self.alphabet.labels)
        flagged_stages = [constraint.stage for constraint in self._flagged]
        return self._through(automata.compose(with_no_word, rules), flagged_stages)

    def _through(self, chains: Fst, stages: Iterable[Stage]) -> Fst:
        """Compose chains with each stage in turn. If the result grows too large, name the stage."""
        for stage in stages:
            try:
                chains = automata.compose(chains, stage.fst)
                chains = automata.minimal(chains, automata.MAX_CASCADE_STATES)
            except LimitError as error:
                problem = Problem(self.grammar.place, f"at {stage.name}, {error}", "Simplify it.")
                raise GrammarError([problem]) from None
        return chains

    def _over_tagged_words(self, stage: Stage) -> Fst:
        """Extend a stage that knows only letters and marks, so that features and tags pass too."""
        table = self.alphabet.table
        word = automata.with_loops(stage.fst, table.of_kind(Kind.FEATURE))
        return word + automata.any_of([*table.of_kind(Kind.TAG), *self._after_tag()])

    @functools.cached_property
    def spreads_features(self) -> bool:
        """Whether features are spread along each path, and not gathered in its one tag."""
        if self._flagged:
            return True
        return spread_tags.is_needed(self._composed_stages, self.grammar, self.alphabet)

    @functools.cached_property
    def _any_chain(self) -> Fst:
        """An acceptor of the chains that the word formulas allow, with any letters as a stem."""
        chains = morphotactics.any_chain(self.grammar, self._affixes, self.alphabet)
        if self._irregular:
            return self._irregular.with_any_irregular(chains)
        return chains

    @functools.cached_property
    def _flagged(self) -> list[FlaggedConstraint]:
        """The constraints that lookup enforces by flag diacritics."""
        return flagged_constraints.chosen(self.grammar, self.stages, self._any_chain, self.alphabet)

    @functools.cached_property
    def _composed_stages(self) -> Fst:
        """The transducer from any chain to its results, without flagged and `doubt` constraints."""
        self._report("composing the cascade", 0.5)
        flagged = {constraint.stage.name for constraint in self._flagged}
        stages = [stage for stage in self.stages if not stage.doubts and stage.name not in flagged]
        return self._through(self._any_chain, stages)

    @functools.cached_property
    def _rules(self) -> Fst:
        """The transducer from any chain to its written words, with flags, marks and a tag."""
        rules = self.spelling(self._composed_stages, stages=())
        if self._flagged:
            flag_writer = flagged_constraints.flag_writer(self._flagged, self.alphabet)
            rules = automata.compose(rules, flag_writer)
        if self.spreads_features:
            spreader = spread_tags.FeatureSpreader(self.grammar, self.alphabet)
            tagged = spreader.spread(rules, self._after_tag())
        else:
            inventory = self.grammar.inventory()
            tagged = path_tags.tagged(rules, self.alphabet, inventory, self._after_tag())
        return automata.minimal(tagged)

    @functools.cached_property
    def _undoubted(self) -> Fst:
        """An acceptor of the chains that no `doubt` constraint bars."""
        chains = automata.any_of(self.alphabet.labels)
        for stage in self.stages:
            if stage.doubts:
                chains = automata.minimal(automata.compose(chains, stage.fst))
        return chains

    @functools.cached_property
    def _undoubted_rules(self) -> Fst:
        """`_rules`, restricted to the chains that no `doubt` constraint bars."""
        return automata.minimal(automata.compose(self._undoubted, self._rules))

    def _after_tag(self) -> list[int]:
        """Return the labels that follow each tag: one that makes the lemma the base, or none."""
        if self.grammar.lemma_is_base:
            return [self.alphabet.table.label(Kind.BASE, "")]
        return []


def with_oneway_words(words: Fst, oneway: Fst, table: LabelTable) -> Fst:
    """Add words that only analysis is to find, and end their lower side with a label that says so.

    The label comes last so that both kinds of words can share their states up to it. The result
    is minimal.
    """
    if automata.is_empty(oneway):
        return automata.minimal(words)
    mark = automata.path(automata.inserted([table.label(Kind.ONEWAY, "")]))
    return automata.minimal(automata.union([words, oneway + mark]))


def with_fallbacks(words: Fst, fallbacks: Mapping[str, Fst], table: LabelTable) -> Fst:
    """Attach each fallback to the start state of `words`, behind an upper label with its name."""
    whole = automata.fresh_start(words)
    for source, fst in fallbacks.items():
        if automata.is_empty(fst):
            continue
        label = table.label(Kind.SOURCE, source)
        fallback_start = automata.append(whole, fst)
        automata.add_arc(whole, whole.start(), (label, EPSILON), fallback_start)
    return whole
