"""The steps of compiling a paradigm lexicon. `compiler.build` takes them in order.

A tier is a fallback, such as the guesser, that lookup tries only if the lexicon has no answer. The
steps that build tiers also note in the conventions what lookup must know of them.
"""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from slovoform import features as feature_sets
from slovoform.compiler import automata, grafting
from slovoform.compiler.automata import Fst
from slovoform.compiler.guessers import by_analogy, by_cells, gaps
from slovoform.compiler.lexicon import derived_words
from slovoform.compiler.lexicon.lexicon_tries import StemJoiner
from slovoform.compiler.lexicon.rule_word_links import FurtherBase
from slovoform.compiler.lexicon.rule_words import RuleWords
from slovoform.conventions import Conventions
from slovoform.errors import NOWHERE
from slovoform.features import of_tag
from slovoform.formation import productivity
from slovoform.formation.productivity import Productivity
from slovoform.grammar.formation import Formation
from slovoform.grammar.model import Grammar
from slovoform.io import far
from slovoform.labels import DOUBTED, EPSILON, FIRST_SYMBOL, RULE_GUESSES, Kind, LabelTable
from slovoform.lexicon import from_grammar
from slovoform.lexicon.paradigms import Lexicon, Weights
from slovoform.network.trie_builder import Network

Tiers = dict[str, int]
"""The start state of each tier, by its name, in the order in which lookup tries them."""

_GUESS_TIER = "guess"
_BASE_ENDING_LENGTH = 2
"""`Conventions.base_endings` has this many letters of each base, and lookup relies on it."""
_STORED_WEIGHT_DIGITS = 2
"""A model's stored weight has this many decimals, which is finer than the transducer's steps."""


class LexiconStatistics(NamedTuple):
    """What a lexicon tells of the words that it lacks."""

    productivity: Productivity | None
    """The rates of the models of word formation, if the grammar has any."""
    analogies: list[by_analogy.StemAnalogy]


def label_table(grammar: Grammar, lexicon: Lexicon) -> LabelTable:
    """Start a table with the tags in the order of their cells, which settles ties in results."""
    inventory = grammar.inventory()

    def cell_order(tag: str) -> tuple[list[int], str]:
        return feature_sets.cell_order(of_tag(tag), inventory), tag

    table = LabelTable()
    tags = {inflection.tag for inflection in lexicon.all_inflections()}
    for tag in sorted(tags, key=cell_order):
        table.label(Kind.TAG, tag)
    return table


def patterns_in(
    grammar: Grammar, lexicon: Lexicon, further_bases: Sequence[FurtherBase]
) -> LexiconStatistics:
    """Count what word formation and the guesser need. It takes no weights, so it can run early."""
    rates = None
    if grammar.formation.models:
        bases = productivity.bases_of(lexicon, grammar.formation)
        rates = Productivity(bases, grammar.formation)
    analogies = []
    analogy = grammar.paradigms.analogy
    if analogy and not grammar.conventions.by_cells:
        all_words = _with_further_bases(lexicon, further_bases)
        variant_cells = [variants.cells for variants in grammar.paradigms.variants]
        analogies = by_analogy.analogies(all_words, analogy, variant_cells)
    return LexiconStatistics(rates, analogies)


def joiner_of(
    lexicon: Lexicon,
    weights: Weights,
    further_bases: Sequence[FurtherBase],
    table: LabelTable,
    conventions: Conventions,
) -> StemJoiner:
    """Make the joiner of a lexicon's words, and of their copies with further bases."""
    further_weights = [weights.words[item.original] + item.added_weight for item in further_bases]
    return StemJoiner(
        _with_further_bases(lexicon, further_bases),
        weights._replace(words=[*weights.words, *further_weights]),
        table,
        conventions.based_on_lemma,
    )


def base_endings(lexicon: Lexicon, rule_lemmas: Iterable[str]) -> list[str]:
    """List the last letters of all bases. A lemma that ends otherwise needs no search by base."""
    bases = [word.base for word in lexicon.words if word.base]
    bases += rule_lemmas
    return sorted({base[-_BASE_ENDING_LENGTH:] for base in bases})


def gap_tiers(grammar: Grammar, joiner: StemJoiner, conventions: Conventions) -> Tiers:
    """Build the tier of known words' missing forms, if the grammar has `complete` lines."""
    kinds = grammar.paradigms.analogy.completed
    if not kinds:
        return {}
    conventions.beams[gaps.TIER] = gaps.BEAMS
    return {gaps.TIER: gaps.add_guesser(joiner, kinds)}


def derived_tiers(
    formation: Formation,
    lexicon: Lexicon,
    rates: Productivity | None,
    joiner: StemJoiner,
    conventions: Conventions,
) -> tuple[Tiers, dict[str, Any]]:
    """Build the tiers of derived words.

    Returns:
        The tiers, and what the archive is to store of the models of word formation.
    """
    if rates is None:
        return {}, {}
    find_models = from_grammar.models_in(lexicon, conventions)
    deriver = derived_words.Deriver(joiner, formation, rates.weight, find_models, rates.roots)
    tiers = deriver.starts(productivity.bases_of(lexicon, formation))
    for tier in tiers:
        conventions.beams[tier] = derived_words.BEAMS
        if conventions.capitals:
            conventions.name_costs[tier] = derived_words.NAME_COST
    return tiers, _stored_formation(formation, rates, deriver.head_tags())


def guess_tiers(
    grammar: Grammar, statistics: LexiconStatistics, joiner: StemJoiner, conventions: Conventions
) -> Tiers:
    """Build the guesser that the grammar asks for, if any."""
    if conventions.by_cells:
        tiers = by_cells.add_guessers(joiner, conventions.alphabet)
        for tier in tiers:
            conventions.beams[tier] = by_cells.BEAMS
        return tiers
    if not grammar.paradigms.analogy:
        return {}
    conventions.beams[_GUESS_TIER] = by_analogy.BEAMS
    conventions.beams[RULE_GUESSES] = by_analogy.BEAMS
    return {_GUESS_TIER: by_analogy.add_guesser(joiner, statistics.analogies, grammar.alphabet)}


def with_rule_words(
    network: Network, start: int, tiers: Tiers, rules: RuleWords, conventions: Conventions
) -> tuple[int, Tiers]:
    """Add the words of the rules to the network. Returns the new start state, and the new tiers.

    The rules' guesses become the last tier, and the words that they doubt the first.
    """
    if not automata.is_empty(rules.guesses):
        name = RULE_GUESSES if _GUESS_TIER in tiers else _GUESS_TIER
        tiers = tiers | {name: grafting.append(network, rules.guesses)}
        conventions.detailed_tags = _places_of_tags(rules.guesses, rules.table)
    if not automata.is_empty(rules.doubted):
        tiers = {DOUBTED: grafting.append(network, rules.doubted)} | tiers
    return grafting.graft(network, start, rules.words), tiers


def with_gates(network: Network, start: int, tiers: Mapping[str, int], table: LabelTable) -> int:
    """Make a start state that also leads to each tier with any word, by a label that names it."""
    arcs = list(network.states[start])
    for name, tier_start in tiers.items():
        label = table.label(Kind.SOURCE, name)
        if network.has_path(tier_start):
            arcs.append((label, EPSILON, 0.0, tier_start))
    return network.add_state(arcs, network.states.final_weight(start))


def _with_further_bases(lexicon: Lexicon, further_bases: Sequence[FurtherBase]) -> Lexicon:
    """Make a lexicon with the same classes, and these copies of words after all the others."""
    extended = Lexicon()
    extended.classes = lexicon.classes
    extended.words = lexicon.words + [item.word for item in further_bases]
    return extended


def _stored_formation(
    formation: Formation, rates: Productivity, head_tags: Iterable[str]
) -> dict[str, Any]:
    """Lay out the models, their weights and the tags of their words, to be stored as JSON."""
    # The places of models are paths on the machine that compiles them.
    models = [model._replace(place=NOWHERE) for model in formation.models]
    weights = {
        model.name: round(-math.log(rates.rate(model)), _STORED_WEIGHT_DIGITS) for model in models
    }
    return {
        "formation": vars(formation) | {"models": models},
        "weights": weights,
        "headwords": sorted(head_tags),
    }


def _places_of_tags(fst: Fst, table: LabelTable) -> list[int]:
    """List the places in the table of the tags on a transducer's upper side."""
    arcs = far.ARC.iter_unpack(automata.as_const(fst).arcs)
    upper_labels = {upper for upper, _, _, _ in arcs}
    return [label - FIRST_SYMBOL for label in table.of_kind(Kind.TAG) if label in upper_labels]
