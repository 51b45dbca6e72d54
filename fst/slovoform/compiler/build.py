"""Compile a grammar and write its archive."""

import json
from collections.abc import Mapping
from typing import Any

import pynini
import pywrapfst

from slovoform import files
from slovoform.archive import far, reader
from slovoform.archive.labels import EPSILON, LabelTable
from slovoform.compiler import automata
from slovoform.compiler.automata import Fst
from slovoform.compiler.cascade import Cascade, with_fallbacks
from slovoform.errors import GrammarError, Problem
from slovoform.grammar import checks
from slovoform.grammar.model import Grammar
from slovoform.progress import Report, part, silent


def build(grammar: Grammar, output: files.StrPath, report: Report = silent) -> None:
    if problems := checks.problems(grammar):
        raise GrammarError(problems)
    table = LabelTable()
    cascade = Cascade(grammar, table, part(report, 0.0, 0.9))
    words, guesses = cascade.transducers()
    if automata.is_empty(words) and automata.is_empty(guesses):
        hint = "Check that each class has morphemes, and that the constraints let some word pass."
        raise GrammarError([Problem(grammar.place, "the grammar has no words", hint)])
    whole = with_fallbacks(words, [("guess", guesses)], table)
    stages = [*cascade.stages, *cascade.weights]
    members = {
        reader.LISTED_CHAINS: cascade.listed,
        reader.GUESSED_CHAINS: cascade.guessed,
        **{reader.STAGE + stage.name: stage.fst for stage in stages},
    }
    metadata = {
        "name": grammar.name,
        "about": grammar.about,
        "sources": [vars(source) for source in dict.fromkeys(grammar.sources)],
        "alphabet": grammar.alphabet,
        "symbols": grammar.symbols,
        "features": grammar.inventory(),
        "folds": grammar.folds,
        "lemmas": len(cascade.lemmas),
        "stages": [{"name": s.name, "kind": s.kind, "text": s.text} for s in stages],
    }
    report("writing the archive", 0.9)
    write_archive(output, whole, table, metadata, members)


def write_archive(
    output: files.StrPath,
    transducer: Fst,
    table: LabelTable,
    metadata: Mapping[str, Any],
    other_members: Mapping[str, Fst],
) -> None:
    members = {key: automata.serialised(fst) for key, fst in other_members.items()}
    members[reader.GENERATE] = automata.serialised(transducer)
    members[reader.ANALYZE] = automata.serialised(pynini.invert(transducer))
    members[reader.LABELS] = _label_table(table, metadata["alphabet"] + metadata["symbols"])
    text = json.dumps({"format": reader.FORMAT, **metadata}, ensure_ascii=False)
    members[reader.METADATA] = _text(text)
    with files.replacing(output) as stream:
        far.write(stream, members, _text)


def _text(text: str) -> bytes:
    return automata.serialised(automata.path(automata.kept(text.encode())))


def _label_table(table: LabelTable, letters: str) -> bytes:
    symbols = pywrapfst.SymbolTable("slovoform")
    for label in [EPSILON, *sorted(set(automata.codes(letters))), *dict(table)]:
        symbols.add_symbol(table.name(label), label)
    return automata.serialised(automata.path().set_input_symbols(symbols))
