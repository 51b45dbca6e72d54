"""The steps of compiling a paradigm lexicon. build.py takes them in order."""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from slovoform import features as feature_sets
from slovoform.compiler import automata, grafting
from slovoform.compiler.guessers import by_analogy as analogy_guesser
from slovoform.compiler.guessers import by_cells as cell_guesser
from slovoform.compiler.guessers import gaps as gap_guesser
from slovoform.compiler.lexicon import derived_words
from slovoform.compiler.lexicon.lexicon_tries import Joiner
from slovoform.compiler.lexicon.rule_word_links import Namesake
from slovoform.compiler.lexicon.rule_words import RuleWords
from slovoform.conventions import Conventions
from slovoform.errors import NOWHERE
from slovoform.features import of_tag
from slovoform.formation import productivity
from slovoform.formation.productivity import Productivity
from slovoform.grammar.formation import Formation
from slovoform.grammar.model import Grammar
from slovoform.labels import DOUBTED, EPSILON, FIRST_SYMBOL, Kind, LabelTable
from slovoform.lexicon import from_grammar
from slovoform.lexicon.paradigms import Lexicon, Weights
from slovoform.network.trie_builder import Network

Tiers = dict[str, int]
"""The start state of each fallback, by its name, in the order in which lookup tries them."""


class Patterns(NamedTuple):
    """What a lexicon tells of the words that it lacks."""

    productivity: Productivity | None
    analogies: list[tuple[str, int, float]]


def label_table(grammar: Grammar, lexicon: Lexicon) -> LabelTable:
    """It starts with the tags in the order of their cells, which settles ties between results."""
    table, inventory = LabelTable(), grammar.inventory()
    tags = dict.fromkeys(item.tag for each in lexicon.classes for item in each.inflections)
    for tag in sorted(tags, key=lambda tag: (feature_sets.cell_order(of_tag(tag), inventory), tag)):
        table.label(Kind.TAG, tag)
    return table


def patterns_in(grammar: Grammar, lexicon: Lexicon, namesakes: Sequence[Namesake]) -> Patterns:
    counts, analogies, analogy = None, [], grammar.paradigms.analogy
    if grammar.formation.models:
        counts = Productivity(productivity.bases_of(lexicon, grammar.formation), grammar.formation)
    if analogy and not grammar.conventions.by_cells:
        analogies = list(analogy_guesser.analogies(_with_namesakes(lexicon, namesakes), analogy))
    return Patterns(counts, analogies)


def joiner_of(
    lexicon: Lexicon,
    weights: Weights,
    namesakes: Sequence[Namesake],
    table: LabelTable,
    conventions: Conventions,
) -> Joiner:
    more = [weights.words[item.original] + item.weight for item in namesakes]
    weights = weights._replace(words=[*weights.words, *more])
    return Joiner(_with_namesakes(lexicon, namesakes), weights, table, conventions.based_on_lemma)


def _with_namesakes(lexicon: Lexicon, namesakes: Sequence[Namesake]) -> Lexicon:
    joined = Lexicon()
    joined.classes = lexicon.classes
    joined.words = [*lexicon.words, *(item.word for item in namesakes)]
    return joined


def base_endings(lexicon: Lexicon, rule_lemmas: Iterable[str]) -> list[str]:
    bases = [*(word.base for word in lexicon.words if word.base), *rule_lemmas]
    return sorted({base[-2:] for base in bases})


def gap_tiers(grammar: Grammar, joiner: Joiner, conventions: Conventions) -> Tiers:
    if not (completed := grammar.paradigms.analogy.completed):
        return {}
    conventions.beams[gap_guesser.TIER] = gap_guesser.BEAMS
    return {gap_guesser.TIER: gap_guesser.filler(joiner, completed)}


def derived_tiers(
    formation: Formation,
    lexicon: Lexicon,
    counts: Productivity | None,
    joiner: Joiner,
    conventions: Conventions,
) -> tuple[Tiers, dict[str, Any]]:
    """The tiers, and what lookup needs to know of the models of word formation."""
    if counts is None:
        return {}, {}
    models_like = from_grammar.models_in(lexicon, conventions)
    deriver = derived_words.Deriver(joiner, formation, counts.weight, models_like, counts.roots)
    tiers = deriver.starts(productivity.bases_of(lexicon, formation))
    conventions.beams |= dict.fromkeys(tiers, derived_words.BEAMS)
    if conventions.capitals:
        conventions.name_costs |= dict.fromkeys(tiers, derived_words.NAME_COST)
    # The places of models are paths on the machine that compiles them.
    models = [model._replace(place=NOWHERE) for model in formation.models]
    return tiers, {
        "formation": vars(formation) | {"models": models},
        "weights": {model.name: round(-math.log(counts.rate(model)), 2) for model in models},
        "headwords": sorted(deriver.headwords),
    }


def guess_tiers(
    grammar: Grammar, patterns: Patterns, joiner: Joiner, conventions: Conventions
) -> Tiers:
    if conventions.by_cells:
        tiers = cell_guesser.tiers(joiner, conventions.alphabet)
        conventions.beams |= dict.fromkeys(tiers, cell_guesser.BEAMS)
        return tiers
    if not grammar.paradigms.analogy:
        return {}
    conventions.beams |= dict.fromkeys(["guess", "guess/rules"], analogy_guesser.BEAMS)
    return {"guess": analogy_guesser.guesser(joiner, patterns.analogies, grammar.alphabet)}


def with_rule_words(
    network: Network, start: int, tiers: Tiers, rules: RuleWords, conventions: Conventions
) -> tuple[int, Tiers]:
    """The start state and the tiers, once they lead to the words of the rules too."""
    if not automata.is_empty(guesses := rules.guesses):
        name = "guess/rules" if "guess" in tiers else "guess"
        tiers = tiers | {name: grafting.append(network, guesses)}
        labels = set(automata.as_const(guesses).arcs.cast("I")[::4])
        tags = rules.table.of_kind(Kind.TAG)
        conventions.detailed_tags = [label - FIRST_SYMBOL for label in tags if label in labels]
    if not automata.is_empty(rules.doubted):
        tiers = {DOUBTED: grafting.append(network, rules.doubted)} | tiers
    return grafting.graft(network, start, rules.words), tiers


def with_gates(network: Network, start: int, tiers: Mapping[str, int], table: LabelTable) -> int:
    """A start state that also leads to each tier with any word, by a label that names the tier."""
    gates = [(table.label(Kind.SOURCE, name), EPSILON, 0.0, state) for name, state in tiers.items()]
    arcs = [*network.states[start], *(gate for gate in gates if network.has_path(gate[-1]))]
    return network.add_state(arcs, network.states.final_weight(start))
