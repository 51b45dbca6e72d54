"""Compile another toolkit's transducer. It needs no pynini."""

import functools
import itertools
import re
from collections import defaultdict
from collections.abc import Iterable

from slovoform.conventions import Conventions
from slovoform.errors import GrammarError, Problem, suggest
from slovoform.features import CLEARED, NEXT_WORD, POS
from slovoform.grammar.imported import Imported
from slovoform.importers.att import analyses as att_analyses
from slovoform.importers.att import endings as att_endings
from slovoform.importers.att import grammar_folder as att
from slovoform.importers.att import graph as att_graph
from slovoform.importers.att import tags as att_tags
from slovoform.importers.att.analyses import Step
from slovoform.importers.att.graph import Graph
from slovoform.importers.att.text import FLAG, IDENTITY, UNKNOWN, Machine, Pair
from slovoform.io import far, memory
from slovoform.io.progress import Report
from slovoform.labels import EPSILON, Kind, LabelTable
from slovoform.network import path_survey

_SETTINGS = {"written": att.SIDES, "lemma": att_analyses.LEMMAS, "capitals": att.CAPITALS}
_FILES = ("tags",)
_PLAIN = {"number": "NUM", "punctuation": "PUNCT", "symbol": "SYM"}
_COMMON_CODES = (*range(0x20, 0x180), *range(0x386, 0x3CF), *range(0x400, 0x460))
"""Latin, Greek and Cyrillic."""
_BLOCK = 128
_LOOSE_TIER = "lexicon/loose"
_NUMBERED_WORDS = (2, 3, 4)
_FURTHER = re.compile(rf"{att_analyses.REST}|.*\[\d\]")

_Labels = tuple[int, int]


def build(
    imported: Imported, table: LabelTable, conventions: Conventions, report: Report
) -> tuple[far.ConstFst, dict[str, list[str]]]:
    """The transducer, and the features with their values. Fills in the table and conventions."""
    _check_keys(imported)
    with memory.no_collection():
        report("reading the transducer", 0.0)
        steps = _steps(imported, conventions, report)
        report("numbering its symbols", 0.6)
        used, capitals = steps.labels(), imported.settings.get("capitals", att.CAPITALS[0])
        _add_letters(conventions, used, capitals)
        for kind, pos in _PLAIN.items():
            conventions.plain.setdefault(kind, {POS: pos})
        later = _past_first_word(steps, used)
        graph = _labelled(steps, used, later, table)
        gate = table.label(Kind.SOURCE, _LOOSE_TIER) if capitals == "fallback" else EPSILON
        fst = att_graph.as_const(graph, _joined_starts(graph, gate))
        report("surveying its paths", 0.8)
        path_survey.survey(fst, table, conventions)
        return fst, _inventory(steps, used, later, conventions)


def _check_keys(imported: Imported) -> None:
    faults = [
        (f"unknown {what} {key!r} for att", suggest(key, known))
        for what, given, known in (
            ("setting", imported.settings, _SETTINGS),
            ("file", imported.files, _FILES),
        )
        for key in given
        if key not in known
    ]
    faults += [
        (f"{key} cannot be {value!r}", suggest(value, _SETTINGS[key]))
        for key, value in imported.settings.items()
        if value not in _SETTINGS.get(key, [value])
    ]
    if faults:
        raise GrammarError(Problem(imported.place, *fault) for fault in faults)


def _steps(imported: Imported, conventions: Conventions, report: Report) -> Graph[Step]:
    machine, _ = att.read(imported.path)
    written = imported.settings.get("written") or att.written_side(machine) or "output"
    machine = _with_flags_once(att.analysis_first(machine, written))
    symbols = {pair[0] for pair in machine.labels()}
    if "tags" in imported.files:
        meanings = att_tags.read_table(imported.files["tags"])
    else:
        rows = att_tags.first_rows(set(filter(att_analyses.is_tag, symbols)))
        meanings = {tag: meaning for tag, meaning in rows if meaning}
    _spell_wildcards(machine, conventions.alphabet)
    report("finding lemmas and tags", 0.25)
    lemma = imported.settings.get("lemma") or att.usual_lemma(machine)
    if lemma == "voikko":
        return att_analyses.Voikko(meanings).read(machine)
    return att_analyses.TagsAfterLemma(symbols, meanings, lemma == "whole").read(machine)


def _with_flags_once(machine: Machine) -> Machine:
    """The two sides may have one flag on different arcs. Lookup tools obey the side they read."""
    read = {
        pair[1].strip("@").split(".")[1] for pair in machine.labels() if FLAG.fullmatch(pair[1])
    }

    def is_copy(symbol: str) -> bool:
        return bool(FLAG.fullmatch(symbol)) and symbol.strip("@").split(".")[1] in read

    return machine.relabelled(lambda p: ("", p[1]) if is_copy(p[0]) else p) if read else machine


def _spell_wildcards(machine: Machine, declared: str) -> None:
    """A wildcard is any character that the machine does not name, in the likely scripts."""
    symbols = {side for pair in machine.labels() for side in pair}
    if symbols.isdisjoint([IDENTITY, UNKNOWN]):
        return
    blocks = {ord(symbol) // _BLOCK * _BLOCK for symbol in symbols if len(symbol) == 1}
    codes = {*_COMMON_CODES, *(block + n for block in blocks for n in range(_BLOCK))}
    others = sorted({*filter(str.isprintable, map(chr, codes)), *declared} - symbols)

    def spelt(pair: Pair) -> list[Pair]:
        upper = "?" if pair[0] in (IDENTITY, UNKNOWN) else pair[0]
        if pair[1] not in (IDENTITY, UNKNOWN):
            return [(upper, pair[1])]
        return [(letter if pair[0] == IDENTITY else upper, letter) for letter in others]

    pairs = {pair: spelt(pair) for pair in machine.labels()}
    for arcs in machine.arcs:
        arcs[:] = [(new, weight, target) for pair, weight, target in arcs for new in pairs[pair]]


def _add_letters(conventions: Conventions, steps: Iterable[Step], capitals: str) -> None:
    """Capitals are letters of their own, so that `Turkey` and `turkey` stay two words."""
    letters = {letter for step in steps for letter in step.written + step.lemma}
    letters.update(conventions.alphabet)
    for letter in sorted(letters, reverse=True):
        capital = letter.upper()
        if len(capital) == 1 and capital != letter and capital not in conventions.folds:
            letters.add(capital)
            if capitals != "exact" and capital.lower() == letter:
                conventions.alternates.setdefault(capital, letter)
    conventions.alphabet += "".join(sorted(letters - set(conventions.alphabet)))


def _past_first_word(steps: Graph[Step], used: set[Step]) -> set[int]:
    starting = {step for step in used if any(p.startswith(NEXT_WORD) for p in step.features)}
    entries = [to for arcs in steps.arcs for step, _, to in arcs if step in starting]
    return steps.reached_from(*entries)


def _labelled(
    steps: Graph[Step], used: set[Step], later: set[int], table: LabelTable
) -> Graph[_Labels]:
    """A step with several symbols on one side becomes a chain of arcs."""
    tag, chains = (table.label(Kind.TAG, ""), EPSILON), {}
    for step in sorted(used):
        upper = [table.label(Kind.FLAG, flag) for flag in step.flags]
        upper += [table.label(Kind.FEATURE, piece) for piece in step.features]
        upper += map(ord, step.lemma)
        chains[step] = list(itertools.zip_longest(upper, map(ord, step.written), fillvalue=EPSILON))
    graph = Graph[_Labels]([[] for _ in steps.arcs], steps.finals, steps.starts)
    endings, (final,) = att_endings.Endings(steps, later), steps.finals
    tag_label = functools.cache(functools.partial(table.label, Kind.TAG))
    for state, arcs in enumerate(steps.arcs):
        for step, weight, target in arcs:
            if (
                step in endings.plain
                and state not in later
                and (tags := endings.tags(step, target))
            ):
                graph.arcs[state] += [
                    ((tag_label(text), EPSILON), weight + rest, final) for text, rest in tags
                ]
                continue
            chain = [*chains[step], tag] if target == final else chains[step]
            for pair in chain[:0:-1]:
                graph.arcs.append([(pair, 0.0, target)])
                target = len(graph.arcs) - 1
            graph.arcs[state].append((chain[0] if chain else (EPSILON, EPSILON), weight, target))
    return graph


def _joined_starts(graph: Graph[_Labels], gate: int) -> int:
    """One start for all the machines. Only its arcs may have negative weights."""
    gains = att_graph.push_weights(graph)
    arcs = [
        (pair, weight + gain, target)
        for start, gain in zip(graph.starts, gains, strict=True)
        for pair, weight, target in graph.arcs[start]
    ]
    if gate:
        least = min(gains)
        graph.arcs.append([(pair, weight - least, target) for pair, weight, target in arcs])
        arcs.append(((gate, EPSILON), least, len(graph.arcs) - 1))
    graph.arcs.append(arcs)
    return len(graph.arcs) - 1


def _inventory(
    steps: Graph[Step], used: set[Step], later: set[int], conventions: Conventions
) -> dict[str, list[str]]:
    numbered = {arc[0] for state in later for arc in steps.arcs[state]}
    values = defaultdict(
        set, {POS: {"X", *(tag.get(POS, "X") for tag in conventions.plain.values())}}
    )
    for step in used:
        is_further = False
        for item in (item for piece in step.features for item in piece.split("|")):
            is_further |= item == NEXT_WORD
            name, _, value = item.partition("=")
            suffixes = [""] * (not is_further)
            suffixes += [f"[{n}]" for n in _NUMBERED_WORDS if is_further or step in numbered]
            for suffix in suffixes if value not in ("", CLEARED) else ():
                values[name + suffix].add(value)
    # Paradigms are sorted in this order, so forms with no further words come first.
    names = sorted(values, key=lambda n: (n != POS, not _FURTHER.fullmatch(n), n.lower(), n))
    return {name: att_tags.in_usual_order(name, values[name]) for name in names}
