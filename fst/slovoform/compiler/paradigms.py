"""Compile a paradigm lexicon, its guesser, and any rule grammar that stands beside it."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from slovoform import features as feature_sets
from slovoform.compiler import (
    analogy_guesser,
    automata,
    cell_guesser,
    derived_words,
    gap_guesser,
    path_tags,
)
from slovoform.compiler.automata import Fst
from slovoform.compiler.cascade import Cascade
from slovoform.compiler.lexicon_tries import Joiner
from slovoform.compiler.rule_word_links import Citer
from slovoform.conventions import Conventions
from slovoform.errors import NOWHERE
from slovoform.features import of_tag
from slovoform.formation import productivity
from slovoform.grammar.formation import Formation
from slovoform.grammar.model import Grammar
from slovoform.grammar.paradigms import Observation
from slovoform.io import far
from slovoform.io.progress import Report, part
from slovoform.labels import DOUBTED, EPSILON, FIRST_SYMBOL, Kind, LabelTable
from slovoform.lexicon import from_grammar
from slovoform.lexicon.paradigms import Lexicon


class Compiled(NamedTuple):
    transducer: Fst
    conventions: Conventions
    lexicon: Lexicon
    cascade: Cascade | None
    formation: dict[str, Any]
    """What lookup needs to know of the models of word formation."""


def compile_paradigms(
    grammar: Grammar, table: LabelTable, corpus: Sequence[Observation], report: Report
) -> Compiled:
    report("inducing paradigm classes", 0.0)
    lexicon, observations = from_grammar.assemble(grammar)
    conventions = from_grammar.conventions_of(grammar, lexicon)
    inventory = grammar.inventory()
    tags = dict.fromkeys(item.tag for each in lexicon.classes for item in each.inflections)
    for tag in sorted(tags, key=lambda tag: (feature_sets.cell_order(of_tag(tag), inventory), tag)):
        table.label(Kind.TAG, tag)

    cascade, words, doubted, guesses, namesakes = None, None, None, None, []
    if grammar.words:
        cascade = Cascade(grammar, table, part(report, 0.15, 0.5))
        words, doubted, guesses = cascade.words(), cascade.doubted_words(), cascade.guesses()
        if grammar.citation:
            report("tracing words to their bases", 0.5)
            citer = Citer(grammar.citation, cascade.alphabet, conventions)
            namesakes = citer.trace(words, lexicon)
            weight = automata.path(weight=grammar.citation.weight)
            words, guesses = weight + citer.cited(words), citer.cited(guesses, guessed=True)
            doubted = weight + citer.cited(doubted)
        else:
            words, doubted, guesses = map(path_tags.raised, (words, doubted, guesses))

    report("estimating weights", 0.6)
    weights = from_grammar.weigh(grammar, lexicon, [*observations, *corpus])
    joined = Lexicon()
    joined.classes = lexicon.classes
    joined.words = [*lexicon.words, *(item.word for item in namesakes)]
    bases = [
        *(word.base for word in joined.words if word.base),
        *(cascade.lemmas if cascade else ()),
    ]
    conventions.base_endings = sorted({base[-2:] for base in bases})
    more = [weights.words[item.original] + item.weight for item in namesakes]
    joiner = Joiner(
        joined,
        weights._replace(words=[*weights.words, *more]),
        table,
        conventions.based_on_lemma,
    )
    report("joining stems to classes", 0.75)
    start, fallbacks = joiner.start(), dict[str, int]()
    if completed := grammar.paradigms.analogy.completed:
        fallbacks[gap_guesser.TIER] = gap_guesser.filler(joiner, completed)
        conventions.beams[gap_guesser.TIER] = gap_guesser.BEAMS
    formation: dict[str, Any] = {}
    if grammar.formation.models:
        report("composing models of word formation", 0.8)
        derived, formation = _derived_tiers(grammar.formation, lexicon, joiner, conventions)
        fallbacks |= derived
        conventions.beams |= dict.fromkeys(derived, derived_words.BEAMS)
        if conventions.capitals:
            conventions.name_costs |= dict.fromkeys(derived, derived_words.NAME_COST)
    if conventions.by_cells:
        report("building the guesser", 0.9)
        tiers = cell_guesser.tiers(joiner, conventions.alphabet)
        fallbacks |= tiers
        conventions.beams |= dict.fromkeys(tiers, cell_guesser.BEAMS)
    elif grammar.paradigms.analogy:
        report("building the guesser", 0.9)
        fallbacks["guess"] = analogy_guesser.guesser(
            joiner, grammar.paradigms.analogy, grammar.alphabet
        )
        conventions.beams |= {"guess": analogy_guesser.BEAMS, "guess/rules": analogy_guesser.BEAMS}

    whole = automata.deserialised(far.serialised(joiner.network.const_fst(start)))
    joiner.network.clear()
    if words is not None:
        automata.graft(whole, start, automata.minimal(words))
    if guesses is not None and not automata.is_empty(guesses):
        guesses = automata.minimal(guesses)
        name = "guess/rules" if "guess" in fallbacks else "guess"
        automata.graft(whole, fallbacks.setdefault(name, whole.add_state()), guesses)
        labels = {arc.ilabel for state in guesses.states() for arc in guesses.arcs(state)}
        conventions.detailed_tags = [
            n - FIRST_SYMBOL for n in table.of_kind(Kind.TAG) if n in labels
        ]
    if doubted is not None and not automata.is_empty(doubted):
        fallbacks = {DOUBTED: automata.append(whole, automata.minimal(doubted))} | fallbacks
    for source, state in fallbacks.items():
        automata.add_arc(whole, start, (table.label(Kind.SOURCE, source), EPSILON), state)
    return Compiled(whole.connect(), conventions, lexicon, cascade, formation)


def _derived_tiers(
    formation: Formation, lexicon: Lexicon, joiner: Joiner, conventions: Conventions
) -> tuple[dict[str, int], dict[str, Any]]:
    bases = productivity.bases_of(lexicon, formation)
    counts = productivity.Productivity(bases, formation)
    models_like = from_grammar.models_in(lexicon, conventions)
    deriver = derived_words.Deriver(joiner, formation, counts.weight, models_like, counts.roots)
    starts = deriver.starts(bases)
    # The places of models are paths on the machine that compiles them.
    models = [model._replace(place=NOWHERE) for model in formation.models]
    return starts, {
        "formation": vars(formation) | {"models": models},
        "weights": {model.name: round(-math.log(counts.rate(model)), 2) for model in models},
        "headwords": sorted(deriver.headwords),
    }
