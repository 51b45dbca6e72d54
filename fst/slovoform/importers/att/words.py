"""Compile another toolkit's transducer into the one that lookup walks. It needs no pynini."""

import functools
import itertools
from collections.abc import Iterable

from slovoform.conventions import Conventions
from slovoform.features import NEXT_WORD, POS
from slovoform.grammar.imported import Imported
from slovoform.importers.att import inventory, machines, settings, special_symbols, tags
from slovoform.importers.att.analyses import TagsAfterLemma
from slovoform.importers.att.endings import Endings
from slovoform.importers.att.graph import Graph, as_const
from slovoform.importers.att.steps import AnalysisStep
from slovoform.importers.att.voikko import Voikko
from slovoform.importers.att.weight_pushing import push_weights
from slovoform.io import far, memory
from slovoform.io.progress import Report
from slovoform.labels import EPSILON, LOOSE_RETRY, Kind, LabelTable
from slovoform.network import path_survey

_POS_OF_PLAIN_TOKENS = {"number": "NUM", "punctuation": "PUNCT", "symbol": "SYM"}
"""For tokens that the machine does not know, unless the grammar says otherwise."""

_LabelPair = tuple[int, int]


def build(
    imported: Imported, table: LabelTable, conventions: Conventions, report: Report
) -> tuple[far.ConstFst, dict[str, list[str]]]:
    """Compile the machine, and fill in the label table and the conventions.

    Returns:
        The transducer, and the values of each feature.
    """
    settings.check(imported)
    capitals = imported.settings.get("capitals", "fallback")
    with memory.no_collection():
        report("reading the transducer", 0.0)
        steps = _read_steps(imported, conventions, report)

        report("numbering its symbols", 0.6)
        used = steps.labels()
        _add_letters(conventions, used, capitals)
        for kind, pos in _POS_OF_PLAIN_TOKENS.items():
            conventions.plain.setdefault(kind, {POS: pos})
        past_first_word = _states_past_first_word(steps, used)
        graph = _labelled(steps, used, past_first_word, table)
        gate = table.label(Kind.SOURCE, LOOSE_RETRY) if capitals == "fallback" else None
        start = _add_common_start(graph, gate)
        fst = as_const(graph, start)

        report("surveying its paths", 0.8)
        path_survey.survey(fst, table, conventions)
        further_steps = {step for state in past_first_word for step, _, _ in steps.arcs[state]}
        return fst, inventory.of_steps(used, further_steps, conventions)


def _read_steps(
    imported: Imported, conventions: Conventions, report: Report
) -> Graph[AnalysisStep]:
    """Read the machine, and tell lemmas from features on all its paths."""
    machine = machines.read(imported.path).machine
    written = imported.settings.get("written") or machines.written_side(machine) or "output"
    machine = machines.analysis_first(machine, written)
    machine = special_symbols.without_copied_flags(machine)
    symbols = machines.analysis_symbols(machine)
    meanings = _tag_meanings(imported, symbols)
    special_symbols.expand_wildcards(machine, conventions.alphabet)

    report("finding lemmas and tags", 0.25)
    lemma = imported.settings.get("lemma") or machines.usual_lemma(machine)
    if lemma == "voikko":
        return Voikko(meanings).read(machine)
    return TagsAfterLemma(symbols, meanings, whole=lemma == "whole").read(machine)


def _tag_meanings(imported: Imported, symbols: set[str]) -> dict[str, str]:
    """The features of each tag: from the grammar's table, or else the usual ones."""
    if "tags" in imported.files:
        return tags.read_table(imported.files["tags"])
    rows = tags.proposed_rows(set(filter(tags.is_tag, symbols)))
    return {row.tag: row.features for row in rows if row.features}


def _add_letters(conventions: Conventions, steps: Iterable[AnalysisStep], capitals: str) -> None:
    """Add the machine's letters and their capitals to the alphabet.

    Capitals are letters of their own, so that `Turkey` and `turkey` stay two words.
    """
    letters = {letter for step in steps for letter in step.written + step.lemma}
    letters.update(conventions.alphabet)
    for letter in sorted(letters, reverse=True):
        capital = letter.upper()
        if len(capital) != 1 or capital == letter or capital in conventions.folds:
            continue
        letters.add(capital)
        if capitals != "exact" and capital.lower() == letter:
            conventions.alternates.setdefault(capital, letter)
    conventions.alphabet += "".join(sorted(letters - set(conventions.alphabet)))


def _states_past_first_word(steps: Graph[AnalysisStep], used: set[AnalysisStep]) -> set[int]:
    """The states that a path can reach after a further word has begun."""
    word_starts = set(filter(_starts_further_word, used))
    entries = [target for arcs in steps.arcs for step, _, target in arcs if step in word_starts]
    return steps.reached_from(*entries)


def _starts_further_word(step: AnalysisStep) -> bool:
    return any(bundle.startswith(NEXT_WORD) for bundle in step.features)


def _labelled(
    steps: Graph[AnalysisStep],
    used: set[AnalysisStep],
    past_first_word: set[int],
    table: LabelTable,
) -> Graph[_LabelPair]:
    """Turn steps into arcs with the archive's labels. Every path ends with a tag."""
    empty_tag = (table.label(Kind.TAG, ""), EPSILON)
    chains = {step: _label_pairs(step, table) for step in sorted(used)}
    tag_label = functools.cache(functools.partial(table.label, Kind.TAG))
    endings = Endings(steps, past_first_word)
    (final,) = steps.finals
    graph = Graph[_LabelPair]([[] for _ in steps.arcs], steps.finals, steps.starts)
    for state, arcs in enumerate(steps.arcs):
        for step, weight, target in arcs:
            whole_tags = None
            if step in endings.plain_steps and state not in past_first_word:
                whole_tags = endings.tags(step, target)
            if whole_tags:
                for tag, rest in whole_tags:
                    graph.arcs[state].append(((tag_label(tag), EPSILON), weight + rest, final))
            elif target == final:
                _add_chain(graph, state, [*chains[step], empty_tag], weight, target)
            elif len(chains[step]) == 1:  # A shortcut for nearly all arcs.
                graph.arcs[state].append((chains[step][0], weight, target))
            else:
                _add_chain(graph, state, chains[step], weight, target)
    return graph


def _label_pairs(step: AnalysisStep, table: LabelTable) -> list[_LabelPair]:
    """The labels of a step. It needs several arcs if it has several symbols on one side."""
    upper = [table.label(Kind.FLAG, flag) for flag in step.flags]
    upper += [table.label(Kind.FEATURE, bundle) for bundle in step.features]
    upper += map(ord, step.lemma)
    return list(itertools.zip_longest(upper, map(ord, step.written), fillvalue=EPSILON))


def _add_chain(
    graph: Graph[_LabelPair], source: int, pairs: list[_LabelPair], weight: float, target: int
) -> None:
    """Join two states by a chain of arcs, of which the first has the weight."""
    for pair in reversed(pairs[1:]):
        state = graph.add_state()
        graph.arcs[state].append((pair, 0.0, target))
        target = state
    first_pair = pairs[0] if pairs else (EPSILON, EPSILON)
    graph.arcs[source].append((first_pair, weight, target))


def _add_common_start(graph: Graph[_LabelPair], gate: int | None) -> int:
    """Add one start state for all the machines. Only its arcs may have negative weights.

    Args:
        gate: The label of a tier, which then leads into the same words a second time.
    """
    start_weights = push_weights(graph)
    arcs = []
    for start, start_weight in zip(graph.starts, start_weights, strict=True):
        for pair, weight, target in graph.arcs[start]:
            arcs.append((pair, weight + start_weight, target))
    if gate is not None:
        lowest = min(start_weights)
        tier = graph.add_state()
        graph.arcs[tier] = [(pair, weight - lowest, target) for pair, weight, target in arcs]
        arcs.append(((gate, EPSILON), lowest, tier))
    common_start = graph.add_state()
    graph.arcs[common_start] = arcs
    return common_start
