"""Compile a grammar into its one transducer.

The upper side has the lemma, followed or interleaved by symbols: morpheme marks, features and the
tag. The lower side has the written word. Fallbacks, such as the guesser, are branches of the start
state, each behind a symbol that names it.

The number in each call of `report` is roughly the share of the work that is done by then.
"""

import contextlib
import functools
import importlib
import json
import zlib
from collections.abc import Sequence
from typing import Any

from slovoform.compat import former_notation
from slovoform.compiler import automata, compiled
from slovoform.compiler.compiled import CompiledGrammar
from slovoform.compiler.guessers import stems as stem_guesser
from slovoform.compiler.lexicon import paradigms
from slovoform.compiler.lexicon.rule_words import LexiconRules, Workings
from slovoform.compiler.rules import path_tags
from slovoform.compiler.rules.cascade import Cascade, with_fallbacks, with_oneway_words
from slovoform.compiler.rules.word_orders import LEMMA_JOINER
from slovoform.conventions import Conventions
from slovoform.errors import GrammarError, InputError, Problem, warn
from slovoform.grammar import checks, formulas
from slovoform.grammar.imported import Imported
from slovoform.grammar.model import Grammar
from slovoform.grammar.paradigms import Observation
from slovoform.importers.pymorphy import dictionary as pymorphy
from slovoform.io import background, far, memory
from slovoform.io.progress import Report, part, silent
from slovoform.labels import DOUBTED, LabelTable
from slovoform.lexicon import from_grammar
from slovoform.network import path_survey

_BEFORE_WRITING = 0.9
"""The share of the progress bar that building takes. The rest is left for writing the archive."""


def build(
    grammar: Grammar, report: Report = silent, corpus: Sequence[Observation] = ()
) -> CompiledGrammar:
    """Check a grammar and compile it.

    Args:
        report: Is told of the progress.
        corpus: Observed forms, from which a paradigm lexicon's weights are also estimated.

    Raises:
        GrammarError: The grammar has mistakes, or has no words.
        InputError: A corpus is given for a grammar that has no paradigm lexicon.
    """
    if problems := checks.problems(grammar):
        raise GrammarError(problems)
    if corpus and not grammar.paradigms:
        raise InputError(f"{grammar.name} has no paradigm lexicon, so no weights to train")
    if grammar.imported:
        return _of_imported(grammar, grammar.imported, report)
    if not grammar.paradigms:
        return _of_rules_alone(grammar, report)
    with memory.no_collection():
        return _with_paradigms(grammar, report, corpus)


def _with_paradigms(
    grammar: Grammar, report: Report, corpus: Sequence[Observation]
) -> CompiledGrammar:
    """Compile a paradigm lexicon, with its word formation, its guesser and any rules beside it.

    The steps stand in one function so that their order can be read in one place. A job that
    `background` starts runs on a second core, while the body of its `with` runs on this one.
    """
    report("inducing paradigm classes", 0.0)
    if grammar.words:
        assemble = functools.partial(from_grammar.assemble, grammar)
        with background.started(assemble, "inducing paradigm classes") as assembled:
            rules = LexiconRules(grammar, part(report, 0.0, 0.3))
            lexicon, observations = assembled()
    else:
        rules = None
        lexicon, observations = from_grammar.assemble(grammar)
    # Here and below, large values are freed as soon as they are used, to lower the peak of memory.
    pymorphy.read.cache_clear()
    conventions = from_grammar.conventions_of(grammar, lexicon)
    table = paradigms.label_table(grammar, lexicon)
    further_bases = []
    if rules:
        report("tracing words to their bases", 0.3)
        further_bases = rules.trace(lexicon, conventions)
        for symbol in rules.table.symbols:
            table.label(symbol.kind, symbol.text)

    report("estimating weights", 0.35)
    count_patterns = functools.partial(paradigms.patterns_in, grammar, lexicon, further_bases)
    with background.started(count_patterns, "counting patterns in the lexicon") as counted:
        weights = from_grammar.weigh(grammar, lexicon, [*observations, *corpus])
        observations.clear()
        report("joining stems to classes", 0.55)
        joiner = paradigms.joiner_of(lexicon, weights, further_bases, table, conventions)
        network = joiner.network
        start = joiner.start()
        tiers = paradigms.gap_tiers(grammar, joiner, conventions)
        patterns = counted()
    rule_lemmas = rules.lemmas if rules else ()
    conventions.base_endings = paradigms.base_endings(joiner.lexicon, rule_lemmas)

    with contextlib.ExitStack() as jobs:
        untraced = None
        if rules:
            job = background.started(rules.untraced, "building the words of the rules")
            untraced = jobs.enter_context(job)
        report("composing models of word formation", 0.65)
        derived, formation = paradigms.derived_tiers(
            grammar.formation, lexicon, patterns.productivity, joiner, conventions
        )
        report("building the guesser", 0.83)
        tiers |= derived
        tiers |= paradigms.guess_tiers(grammar, patterns, joiner, conventions)
        rule_words = untraced().relabelled(table) if untraced else None
    if rule_words:
        report("adding the words of the rules", 0.86)
        start, tiers = paradigms.with_rule_words(network, start, tiers, rule_words, conventions)
    start = paradigms.with_gates(network, start, tiers, table)
    if not network.has_path(start):
        raise _no_words(grammar)
    transducer = network.const_fst(start)
    network.clear()

    workings = rule_words.workings if rule_words else _no_workings()
    counts = {"lemmas": len(lexicon.words), "classes": len(lexicon.classes)}
    metadata = _metadata(grammar, conventions, counts, workings)
    return CompiledGrammar(transducer, table, metadata, _members(workings, formation))


def _of_rules_alone(grammar: Grammar, report: Report) -> CompiledGrammar:
    """Compile a grammar that has morphemes, constraints and rules, and no paradigm lexicon."""
    table = LabelTable()
    cascade = Cascade(grammar, table, part(report, 0.0, _BEFORE_WRITING))
    whole = _words_and_fallbacks(cascade, table)
    _check_words(grammar, cascade, whole)
    transducer = automata.as_const(whole)

    conventions = from_grammar.conventions_of(grammar)
    if formulas.CLITIC in grammar.roles():
        conventions.alphabet += LEMMA_JOINER
    if cascade.spreads_features:
        path_survey.survey(transducer, table, conventions)
    workings = Workings.of(cascade)
    counts = {"lemmas": len(cascade.lemmas)}
    metadata = _metadata(grammar, conventions, counts, workings)
    return CompiledGrammar(transducer, table, metadata, _members(workings, {}))


def _words_and_fallbacks(cascade: Cascade, table: LabelTable) -> automata.Fst:
    """Join a cascade's words, doubted words and guesses under one start state."""
    words = path_tags.raised(cascade.words())
    letters = cascade.alphabet.letters
    guesses = with_oneway_words(cascade.guesses(), cascade.guesses_for_analysis(), table)
    guesses = stem_guesser.without_lemmas(guesses, cascade.listed, letters)
    fallbacks = {
        DOUBTED: path_tags.raised(cascade.doubted_words()),
        "guess": path_tags.raised(guesses),
    }
    return with_fallbacks(words, fallbacks, table)


def _check_words(grammar: Grammar, cascade: Cascade, whole: automata.Fst) -> None:
    """Raise an error if there are no words, and warn if a form is lost to an abstract symbol."""
    if automata.is_empty(whole):
        problems = list(_no_words(grammar).problems)
        if lost := cascade.lost_word():
            problems.append(lost)
        raise GrammarError(problems)
    if former_notation.may_drop_forms_by_symbols(grammar.format):
        return
    if lost := cascade.lost_word():
        warn(lost)


def _of_imported(grammar: Grammar, imported: Imported, report: Report) -> CompiledGrammar:
    """Compile another tool's dictionary or transducer, by the importer of its format."""
    table = LabelTable()
    conventions = from_grammar.conventions_of(grammar)
    builder = importlib.import_module(f"slovoform.importers.{imported.format}.words")
    progress = part(report, 0.0, _BEFORE_WRITING)
    transducer, inventory = builder.build(imported, table, conventions, progress)
    metadata = _metadata(grammar, conventions, {}, _no_workings())
    metadata["features"] = inventory | metadata["features"]
    return CompiledGrammar(transducer, table, metadata, {})


def _no_workings() -> Workings:
    """Return what is kept for `explain` of a grammar that has no rules, which is nothing."""
    return Workings({}, [], {})


def _no_words(grammar: Grammar) -> GrammarError:
    """Return the error for a grammar that generates nothing, for the caller to raise."""
    hint = "Check that each class has morphemes, and that the constraints let some word pass."
    return GrammarError([Problem(grammar.place, "the grammar has no words", hint)])


def _metadata(
    grammar: Grammar, conventions: Conventions, counts: dict[str, int], workings: Workings
) -> dict[str, Any]:
    """Gather what an archive says about itself. It is stored as JSON."""
    return {
        "name": grammar.name,
        "about": grammar.about,
        "notation": grammar.format or former_notation.UNDECLARED_FORMAT,
        "sources": [vars(source) for source in dict.fromkeys(grammar.sources)],
        "symbols": grammar.symbols,
        "features": grammar.inventory(),
        "conventions": vars(conventions),
        **counts,
        "stages": workings.stages,
    }


def _members(workings: Workings, formation: dict[str, Any]) -> dict[str, bytes]:
    """Serialise the members that `explain`, drawings and word formation read, by their keys."""
    members = {key: automata.serialised(fst) for key, fst in workings.parts.items()}
    if workings.reasons:
        reasons = json.dumps(workings.reasons, ensure_ascii=False).encode()
        members[compiled.EVIDENCE] = far.carrying(zlib.compress(reasons))
    if formation:
        members[compiled.FORMATION] = far.carrying(json.dumps(formation).encode())
    return members
