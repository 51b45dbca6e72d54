"""Compile a grammar into its one transducer."""

import contextlib
import importlib
import json
import zlib
from collections.abc import Sequence
from typing import Any

from slovoform.compiler import automata, compiled
from slovoform.compiler.compiled import CompiledGrammar
from slovoform.compiler.guessers import stems as stem_guesser
from slovoform.compiler.lexicon import paradigms
from slovoform.compiler.lexicon.rule_words import Rules, Workings
from slovoform.compiler.rules import path_tags
from slovoform.compiler.rules.cascade import Cascade, with_fallbacks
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


def build(
    grammar: Grammar, report: Report = silent, corpus: Sequence[Observation] = ()
) -> CompiledGrammar:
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
    """The whole of a compile. What `background` starts runs on the second core."""
    report("inducing paradigm classes", 0.0)
    if grammar.words:
        with background.started(lambda: from_grammar.assemble(grammar)) as assembled:
            rules = Rules(grammar, part(report, 0.0, 0.3))
            lexicon, observations = assembled()
    else:
        rules, (lexicon, observations) = None, from_grammar.assemble(grammar)
    pymorphy.read.cache_clear()
    conventions = from_grammar.conventions_of(grammar, lexicon)
    table, namesakes = paradigms.label_table(grammar, lexicon), []
    if rules:
        report("tracing words to their bases", 0.3)
        namesakes = rules.trace(lexicon, conventions)
        for _, symbol in rules.table:
            table.label(*symbol)

    report("estimating weights", 0.35)
    with background.started(lambda: paradigms.patterns_in(grammar, lexicon, namesakes)) as found:
        weights = from_grammar.weigh(grammar, lexicon, [*observations, *corpus])
        observations.clear()
        report("joining stems to classes", 0.55)
        joiner = paradigms.joiner_of(lexicon, weights, namesakes, table, conventions)
        network, start = joiner.network, joiner.start()
        tiers = paradigms.gap_tiers(grammar, joiner, conventions)
        patterns = found()
    conventions.base_endings = paradigms.base_endings(joiner.lexicon, rules.lemmas if rules else ())

    with background.started(rules.untraced) if rules else contextlib.nullcontext() as untraced:
        report("composing models of word formation", 0.65)
        derived, formation = paradigms.derived_tiers(
            grammar.formation, lexicon, patterns.productivity, joiner, conventions
        )
        report("building the guesser", 0.83)
        tiers |= derived | paradigms.guess_tiers(grammar, patterns, joiner, conventions)
        rule_words = untraced().relabelled(table) if untraced else None
    if rule_words:
        report("adding the words of the rules", 0.86)
        start, tiers = paradigms.with_rule_words(network, start, tiers, rule_words, conventions)
    start = paradigms.with_gates(network, start, tiers, table)
    if not network.has_path(start):
        raise _no_words(grammar)
    transducer = network.const_fst(start)
    network.clear()

    workings = rule_words.workings if rule_words else Workings({}, [], {})
    counts = {"lemmas": len(lexicon.words), "classes": len(lexicon.classes)}
    metadata = _metadata(grammar, conventions, counts, workings)
    return CompiledGrammar(transducer, table, metadata, _members(workings, formation))


def _of_rules_alone(grammar: Grammar, report: Report) -> CompiledGrammar:
    table = LabelTable()
    cascade = Cascade(grammar, table, part(report, 0.0, 0.9))
    words = path_tags.raised(cascade.words())
    guesses = stem_guesser.without_lemmas(
        cascade.guesses(), cascade.listed, cascade.alphabet.letters
    )
    fallbacks = [(DOUBTED, cascade.doubted_words()), ("guess", guesses)]
    whole = with_fallbacks(words, [(name, path_tags.raised(fst)) for name, fst in fallbacks], table)
    is_empty = automata.is_empty(whole)
    # A grammar that declares format 1 may filter its forms by symbols on purpose.
    lost = cascade.lost_word() if is_empty or grammar.format != 1 else None
    if is_empty:
        raise GrammarError([*_no_words(grammar).problems, *filter(None, [lost])])
    if lost:
        warn(lost)
    transducer, conventions = automata.as_const(whole), from_grammar.conventions_of(grammar)
    if formulas.CLITIC in grammar.roles():
        conventions.alphabet += LEMMA_JOINER
    if cascade.spreads_features:
        path_survey.survey(transducer, table, conventions)
    workings, counts = Workings.of(cascade), {"lemmas": len(cascade.lemmas)}
    metadata = _metadata(grammar, conventions, counts, workings)
    return CompiledGrammar(transducer, table, metadata, _members(workings, {}))


def _of_imported(grammar: Grammar, imported: Imported, report: Report) -> CompiledGrammar:
    table, conventions = LabelTable(), from_grammar.conventions_of(grammar)
    builder = importlib.import_module(f"slovoform.importers.{imported.format}.words")
    transducer, inventory = builder.build(imported, table, conventions, part(report, 0.0, 0.9))
    metadata = _metadata(grammar, conventions, {}, Workings({}, [], {}))
    metadata["features"] = inventory | metadata["features"]
    return CompiledGrammar(transducer, table, metadata, {})


def _no_words(grammar: Grammar) -> GrammarError:
    hint = "Check that each class has morphemes, and that the constraints let some word pass."
    return GrammarError([Problem(grammar.place, "the grammar has no words", hint)])


def _metadata(
    grammar: Grammar, conventions: Conventions, counts: dict[str, int], workings: Workings
) -> dict[str, Any]:
    return {
        "name": grammar.name,
        "about": grammar.about,
        "notation": grammar.format or 1,
        "sources": [vars(source) for source in dict.fromkeys(grammar.sources)],
        "symbols": grammar.symbols,
        "features": grammar.inventory(),
        "conventions": vars(conventions),
        **counts,
        "stages": workings.stages,
    }


def _members(workings: Workings, formation: dict[str, Any]) -> dict[str, bytes]:
    members = {key: automata.serialised(fst) for key, fst in workings.parts.items()}
    if workings.reasons:
        reasons = json.dumps(workings.reasons, ensure_ascii=False).encode()
        members[compiled.EVIDENCE] = far.carrying(zlib.compress(reasons))
    if formation:
        members[compiled.FORMATION] = far.carrying(json.dumps(formation).encode())
    return members
