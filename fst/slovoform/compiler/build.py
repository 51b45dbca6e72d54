"""Compile a grammar into its one transducer."""

import contextlib
import gc
import json
import zlib
from collections.abc import Iterator, Sequence

from slovoform.compiler import automata, compiled, path_tags, stem_guesser
from slovoform.compiler.automata import Fst
from slovoform.compiler.cascade import Cascade, with_fallbacks
from slovoform.compiler.paradigms import compile_paradigms
from slovoform.errors import GrammarError, InputError, Problem
from slovoform.grammar import checks
from slovoform.grammar.model import Grammar
from slovoform.grammar.paradigms import Observation
from slovoform.io import far
from slovoform.io.progress import Report, part, silent
from slovoform.labels import DOUBTED, LabelTable
from slovoform.lexicon import from_grammar


def build(
    grammar: Grammar, report: Report = silent, corpus: Sequence[Observation] = ()
) -> compiled.CompiledGrammar:
    if problems := checks.problems(grammar):
        raise GrammarError(problems)
    if corpus and not grammar.paradigms:
        raise InputError(f"{grammar.name} has no paradigm lexicon, so no weights to train")
    table, members, stages = LabelTable(), dict[str, bytes](), []
    if grammar.paradigms:
        with _no_collection():
            whole, conventions, lexicon, cascade, formation = compile_paradigms(
                grammar, table, corpus, part(report, 0.0, 0.9)
            )
        counts = {"lemmas": len(lexicon.words), "classes": len(lexicon.classes)}
        if formation:
            members[compiled.FORMATION] = far.carrying(json.dumps(formation).encode())
    else:
        cascade = Cascade(grammar, table, part(report, 0.0, 0.9))
        whole, conventions = _rules_alone(cascade), from_grammar.conventions_of(grammar)
        counts = {"lemmas": len(cascade.lemmas)}
    if automata.is_empty(whole):
        hint = "Check that each class has morphemes, and that the constraints let some word pass."
        raise GrammarError([Problem(grammar.place, "the grammar has no words", hint)])
    if cascade:
        stages = [*cascade.stages, *cascade.weights]
        parts = {compiled.LISTED_CHAINS: cascade.listed, compiled.GUESSED_CHAINS: cascade.guessed}
        parts |= {compiled.STAGE + stage.name: stage.fst for stage in stages}
        members |= {key: automata.serialised(fst) for key, fst in parts.items()}
        if cascade.reasons:
            reasons = json.dumps(cascade.reasons, ensure_ascii=False).encode()
            members[compiled.EVIDENCE] = far.carrying(zlib.compress(reasons))
    metadata = {
        "name": grammar.name,
        "about": grammar.about,
        "sources": [vars(source) for source in dict.fromkeys(grammar.sources)],
        "symbols": grammar.symbols,
        "features": grammar.inventory(),
        "conventions": vars(conventions),
        **counts,
        "stages": [stage.described() for stage in stages],
    }
    return compiled.CompiledGrammar(automata.as_const(whole), table, metadata, members)


def _rules_alone(cascade: Cascade) -> Fst:
    words = path_tags.raised(cascade.words())
    guesses = stem_guesser.without_lemmas(
        cascade.guesses(), cascade.listed, cascade.alphabet.letters
    )
    fallbacks = [(DOUBTED, cascade.doubted_words()), ("guess", guesses)]
    raised = [(name, path_tags.raised(fst)) for name, fst in fallbacks]
    return with_fallbacks(words, raised, cascade.alphabet.table)


@contextlib.contextmanager
def _no_collection() -> Iterator[None]:
    """The collector would go through millions of tuples again and again, and free none."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()
