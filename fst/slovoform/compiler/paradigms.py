"""Compile a paradigm lexicon, its guesser, and any rule grammar that stands beside it."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from slovoform import features as feature_sets
from slovoform.archive import far
from slovoform.archive.labels import DOUBTED, EPSILON, FIRST_SYMBOL, Kind, LabelTable
from slovoform.compiler import automata, tagging
from slovoform.compiler.automata import Fst
from slovoform.compiler.cascade import Cascade
from slovoform.compiler.citation import Citer
from slovoform.conventions import Conventions
from slovoform.errors import NOWHERE
from slovoform.features import of_tag
from slovoform.grammar.formation import Formation
from slovoform.grammar.model import Grammar
from slovoform.grammar.paradigms import Observation
from slovoform.lexicon import analogy, assembly, cellwise, deriving, gaps, productivity
from slovoform.lexicon.joining import Joiner
from slovoform.lexicon.paradigms import Lexicon
from slovoform.progress import Report, part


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
    lexicon, observations = assembly.assemble(grammar)
    conventions = assembly.conventions_of(grammar, lexicon)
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
            words, doubted, guesses = map(tagging.raised, (words, doubted, guesses))

    report("estimating weights", 0.6)
    weights = assembly.weigh(grammar, lexicon, [*observations, *corpus])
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
        fallbacks[gaps.TIER] = gaps.filler(joiner, completed)
        conventions.beams[gaps.TIER] = gaps.BEAMS
    formation: dict[str, Any] = {}
    if grammar.formation.models:
        report("composing models of word formation", 0.8)
        derived, formation = _derived_tiers(grammar.formation, lexicon, joiner, conventions)
        fallbacks |= derived
        conventions.beams |= dict.fromkeys(derived, deriving.BEAMS)
        if conventions.capitals:
            conventions.name_costs |= dict.fromkeys(derived, deriving.NAME_COST)
    if conventions.by_cells:
        report("building the guesser", 0.9)
        tiers = cellwise.tiers(joiner, conventions.alphabet)
        fallbacks |= tiers
        conventions.beams |= dict.fromkeys(tiers, cellwise.BEAMS)
    elif grammar.paradigms.analogy:
        report("building the guesser", 0.9)
        fallbacks["guess"] = analogy.guesser(joiner, grammar.paradigms.analogy, grammar.alphabet)
        conventions.beams |= {"guess": analogy.BEAMS, "guess/rules": analogy.BEAMS}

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
    models_like = assembly.models_in(lexicon, conventions)
    deriver = deriving.Deriver(joiner, formation, counts.weight, models_like, counts.roots)
    starts = deriver.starts(bases)
    # The places of models are paths on the machine that compiles them.
    models = [model._replace(place=NOWHERE) for model in formation.models]
    return starts, {
        "formation": vars(formation) | {"models": models},
        "weights": {model.name: round(-math.log(counts.rate(model)), 2) for model in models},
        "headwords": sorted(deriver.headwords),
    }
