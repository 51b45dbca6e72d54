"""Compose morphotactics, constraints and rules into the one transducer of a rule grammar."""

import functools
from collections.abc import Iterable

from slovoform.compiler import automata
from slovoform.compiler.automata import Fst
from slovoform.compiler.guessers import stems as stem_guesser
from slovoform.compiler.rules import flagged_constraints, morphotactics, path_tags, spread_tags
from slovoform.compiler.rules.attestation import attestation_stage
from slovoform.compiler.rules.chain_alphabet import Alphabet
from slovoform.compiler.rules.irregular_forms import IrregularForms
from slovoform.compiler.rules.stages import Stage, compile_stages
from slovoform.errors import GrammarError, LimitError, Problem
from slovoform.grammar.formulas import GAP, REST
from slovoform.grammar.model import Grammar, Morpheme
from slovoform.importers.pymorphy import dictionary_index
from slovoform.io.progress import Report, silent
from slovoform.labels import EPSILON, Kind, LabelTable
from slovoform.lexicon import stem_shapes
from slovoform.lexicon.stem_evidence import Reasons

DOUBT_WEIGHT = 20.0


class Cascade:
    """The parts of a rule grammar, each a transducer."""

    def __init__(self, grammar: Grammar, table: LabelTable, report: Report = silent) -> None:
        self.grammar, self._report = grammar, report
        self.alphabet = alphabet = Alphabet(grammar.alphabet + grammar.symbols, table)
        self._affixes = morphotactics.affix_fsts(grammar, alphabet)
        self.lemmas: set[str] = set()
        self.reasons: Reasons = {}
        listed, guessed = dict(self._affixes), dict(self._affixes)
        stems: dict[str, list[Morpheme]] = {}
        has_gaps = REST in grammar.roles()
        for kind in grammar.classes:
            if kind.name in self._affixes:
                continue
            report("reading the lexicon", 0.0)
            entries, reasons = stem_shapes.stems_of(grammar, kind, dictionary_index.entries)
            self.reasons |= reasons
            self.lemmas.update(stem.lemma or stem.form for stem in entries)
            stems[kind.name] = entries
            entries = [stem for stem in entries if GAP not in stem.form] if has_gaps else entries
            listed[kind.name] = morphotactics.stem_fst(kind.name, entries, alphabet)
        report("building the guesser", 0.3)
        unknown = None if grammar.excerpt is None else grammar.excerpt - self.lemmas
        for name in [name for name in listed if name not in self._affixes]:
            guessed[name] = stem_guesser.guessed_stems(grammar, name, alphabet, unknown)
        self.listed = morphotactics.chains(grammar, alphabet, listed, listed, stems)
        self.guessed = morphotactics.chains(grammar, alphabet, guessed, listed, {})
        self._irregular = IrregularForms(grammar, alphabet) if grammar.irregulars else None
        if self._irregular:
            self.listed = self._irregular.applied(self.listed)
        report("compiling constraints and rules", 0.4)
        self.stages = list(compile_stages(grammar, alphabet))
        self.weights: list[Stage] = []
        if grammar.attestation:
            spelt = None
            if grammar.excerpt is not None:
                # With no constraints, since `explain` also weighs the words that they bar.
                rules = [stage for stage in self.stages if stage.kind == "rule"]
                spelt = self.spelling(automata.unweighted(self.listed).project("output"), rules)
            self.weights.append(attestation_stage(grammar, grammar.attestation, alphabet, spelt))

    def spelling(self, chains: Fst, stages: Iterable[Stage]) -> Fst:
        """Run chains through stages. What still holds an abstract symbol then is not a word."""
        written = [*automata.codes(self.grammar.alphabet), *self.alphabet.heads]
        return automata.compose(self._through(chains, stages), automata.any_of(written))

    def _through(self, chains: Fst, stages: Iterable[Stage]) -> Fst:
        for stage in stages:
            try:
                chains = automata.compose(chains, stage.fst)
                chains = automata.minimal(chains, automata.MAX_CASCADE_STATES)
            except LimitError as error:
                problem = Problem(self.grammar.place, f"at {stage.name}, {error}", "Simplify it.")
                raise GrammarError([problem]) from None
        return chains

    def lost_word(self) -> Problem | None:
        """Names a word of which no form is left, because an abstract symbol stays in it."""
        symbols = sorted(set(self.grammar.symbols) - set(self.grammar.alphabet))
        if not symbols:
            return None
        rules, labels = automata.unweighted(self._any_word), self.alphabet.labels
        written = automata.any_of(label for label in labels if label not in map(ord, symbols))
        spelt = automata.compose(rules, written).project("input")
        lost = automata.compose(automata.complement(spelt, labels), rules)
        lost = self._through(lost, [item.stage for item in self._flagged])
        found = automata.shortest(automata.compose(self.listed, lost), 1)
        for path in automata.paths(found):
            chain, lemma = self.alphabet.spell(path.lower), "".join(map(chr, path.upper))
            left = next(symbol for symbol in symbols if symbol in chain)
            message = f"a form of {lemma} is lost: the symbol {left} is left in {chain}"
            hint = f"Add a rule that rewrites {left} there, or forbid the form."
            return Problem(self.grammar.place, message, hint)
        return None

    def words(self) -> Fst:
        """The words of the lexicon, with their marks and tags still on the lower side."""
        rules = self._undoubted_rules
        self._report("adding the lexicon", 0.65)
        words = automata.minimal(automata.compose(self.listed, rules))
        for stage in self.weights:
            closing = automata.any_of([*self.alphabet.table.of_kind(Kind.TAG), *self._trailer()])
            passing = automata.with_loops(stage.fst, self.alphabet.table.of_kind(Kind.FEATURE))
            words = automata.minimal(automata.compose(words, passing + closing))
        return words

    def doubted_words(self) -> Fst:
        """The same for the words that only a `doubt` constraint bars."""
        doubted = automata.complement(self._undoubted, self.alphabet.labels)
        rules = automata.minimal(automata.compose(doubted, self._rules))
        words = automata.path(weight=DOUBT_WEIGHT) + automata.compose(self.listed, rules)
        return automata.minimal(words)

    def guesses(self) -> Fst:
        """The same for any lemma of a fitting shape, whether the lexicon has it or not."""
        rules = self._undoubted_rules
        self._report("adding the guesser", 0.85)
        return automata.minimal(automata.compose(self.guessed, rules))

    @functools.cached_property
    def _undoubted(self) -> Fst:
        chains = automata.any_of(self.alphabet.labels)
        for stage in self.stages:
            if stage.doubts:
                chains = automata.minimal(automata.compose(chains, stage.fst))
        return chains

    @functools.cached_property
    def _undoubted_rules(self) -> Fst:
        return automata.minimal(automata.compose(self._undoubted, self._rules))

    @functools.cached_property
    def _any_chain(self) -> Fst:
        chains = morphotactics.any_chain(self.grammar, self._affixes, self.alphabet)
        return self._irregular.widened(chains) if self._irregular else chains

    @functools.cached_property
    def _flagged(self) -> list[flagged_constraints.FlaggedConstraint]:
        return flagged_constraints.chosen(self.grammar, self.stages, self._any_chain, self.alphabet)

    @functools.cached_property
    def _any_word(self) -> Fst:
        """The rules meet each other over any stem, and the large lexicon meets them all at once."""
        self._report("composing the cascade", 0.5)
        flagged = {item.stage.name for item in self._flagged}
        stages = [stage for stage in self.stages if not stage.doubts and stage.name not in flagged]
        return self._through(self._any_chain, stages)

    @functools.cached_property
    def spreads_features(self) -> bool:
        return bool(self._flagged) or spread_tags.is_needed(
            self._any_word, self.grammar, self.alphabet
        )

    @functools.cached_property
    def _rules(self) -> Fst:
        rules = self.spelling(self._any_word, ())
        if self._flagged:
            rules = automata.compose(
                rules, flagged_constraints.flagging(self._flagged, self.alphabet)
            )
        if self.spreads_features:
            spreader = spread_tags.Spreader(self.grammar, self.alphabet)
            return automata.minimal(spreader.spread(rules, self._trailer()))
        inventory = self.grammar.inventory()
        return automata.minimal(path_tags.tagged(rules, self.alphabet, inventory, self._trailer()))

    def _trailer(self) -> list[int]:
        return [self.alphabet.table.label(Kind.BASE, "")] if self.grammar.lemma_is_base else []


def with_fallbacks(words: Fst, fallbacks: Iterable[tuple[str, Fst]], table: LabelTable) -> Fst:
    """Hang each fallback on the start state, behind a label that names it."""
    whole = automata.fresh_start(words)
    for source, fst in fallbacks:
        if not automata.is_empty(fst):
            gate = table.label(Kind.SOURCE, source), EPSILON
            automata.add_arc(whole, whole.start(), gate, automata.append(whole, fst))
    return whole
