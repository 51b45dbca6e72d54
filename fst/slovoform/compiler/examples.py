"""Run the examples that a grammar carries."""

import dataclasses
import itertools
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from slovoform import features as feature_sets
from slovoform.compiler import automata
from slovoform.compiler.automata import Fst
from slovoform.compiler.rules import morphotactics, spread_tags
from slovoform.compiler.rules.cascade import Cascade
from slovoform.compiler.rules.chain_alphabet import Alphabet, Head
from slovoform.compiler.rules.stages import compile_stages
from slovoform.errors import GrammarError, Place
from slovoform.features import expand
from slovoform.grammar import formulas, model
from slovoform.grammar.model import Bundle, Grammar, Morpheme, WordExample
from slovoform.labels import LabelTable

_MOST_ORDERS = 200

Generate = Callable[[str, Bundle], list[str]]
"""Gives the forms of a lemma that have these features, best first."""


class Outcome(NamedTuple):
    place: Place
    failure: str | None


def run(grammar: Grammar, generate: Generate) -> list[Outcome]:
    outcomes = [Outcome(item.place, _word_failure(item, generate)) for item in grammar.examples]
    return sorted([*_rule_outcomes(grammar), *outcomes], key=lambda outcome: outcome.place)


def _word_failure(example: WordExample, generate: Generate) -> str | None:
    forms = list(dict.fromkeys(generate(example.lemma, example.features)))
    shown = ", ".join(forms[:8]) + (", …" if len(forms) > 8 else "") or "nothing"
    if example.claim == "never":
        wrong = [form for form in example.forms if form in forms]
        return f"{example.lemma} must never give {', '.join(wrong)}" if wrong else None
    met = forms == list(example.forms) if example.claim == "only" else {*example.forms} <= {*forms}
    expected = ", ".join(example.forms) or "nothing"
    return None if met else f"{example.lemma} should give {expected}, but gives {shown}"


def _rule_outcomes(grammar: Grammar) -> Iterator[Outcome]:
    rules = [rule for rule in grammar.rules if isinstance(rule, model.Rule) and rule.examples]
    alphabet = Alphabet(grammar.alphabet + grammar.symbols, LabelTable())
    morphotactics.affix_fsts(grammar, alphabet)
    chains = [[_chain(grammar, item.chain, alphabet) for item in rule.examples] for rule in rules]
    stages = compile_stages(dataclasses.replace(grammar, constraints=[], rules=[*rules]), alphabet)
    for rule, stage, inputs in zip(rules, stages, chains, strict=False):
        for example, chain in zip(rule.examples, inputs, strict=True):
            paths = automata.paths(automata.compose(automata.path(automata.kept(chain)), stage.fst))
            results = sorted({_composed(alphabet.spell(path.lower)) for path in paths})
            failure = (
                f"{rule.name} should turn {alphabet.spell(chain)} into "
                f"{', '.join(example.results)}, but gives {', '.join(results)}"
            )
            expected = sorted(map(_composed, example.results))
            yield Outcome(example.place, None if results == expected else failure)


def _composed(text: str) -> str:
    return unicodedata.normalize("NFC", text)


def _chain(grammar: Grammar, links: Sequence[Morpheme], alphabet: Alphabet) -> list[int]:
    """Read `люб+ен+ий` as morphemes, by the word formula that recognises the most of them."""
    readings = [
        reading
        for formula in grammar.words
        for slots in itertools.islice(_unrolled(formula.slots), _MOST_ORDERS)
        for reading in _readings(grammar, links, slots)
    ]
    unplaced = [Head("", link.form, link.features) for link in links]
    _, heads = max(readings, key=lambda reading: reading[0], default=(0, unplaced))
    return [
        label
        for link, head in zip(links, heads, strict=True)
        for label in [*automata.codes(link.form), alphabet.add(head)]
    ]


def _unrolled(items: Sequence[formulas.Item]) -> Iterator[list[model.Slot]]:
    """Plain lists of slots, in which what repeats comes twice at most."""

    def ways(item: formulas.Item) -> list[list[model.Slot]]:
        if isinstance(item, model.Slot):
            once = [[] if item.echo else [model.Slot(item.kind, item.optional)]]
        else:
            inner = (slots for series in item.choices for slots in _unrolled(series))
            once = list(itertools.islice(inner, _MOST_ORDERS))
        twice = [a + b for a in once for b in once] if item.repeated else []
        return [
            *([[]] if item.optional and isinstance(item, formulas.Group) else []),
            *once,
            *twice,
        ]

    for choice in itertools.product(*map(ways, items)):
        yield list(itertools.chain(*choice))


def _readings(
    grammar: Grammar, links: Sequence[Morpheme], slots: Sequence[model.Slot]
) -> Iterator[tuple[int, list[Head]]]:
    """Each way to put the links in the slots, scored by the listed morphemes that it finds."""
    if not links:
        yield -sum(not slot.optional for slot in slots), []
    if not links or not slots:
        return
    for score, heads in _readings(grammar, links, slots[1:]):
        yield score - (not slots[0].optional), heads
    link, kind = links[0], next(kind for kind in grammar.classes if kind.name == slots[0].kind)
    if not set(link.features) <= set(kind.features):
        return
    listed = next((item for item in kind.morphemes if item.form == link.form), None)
    features = {**next(expand(listed.features if listed else {})), **link.features}
    for score, heads in _readings(grammar, links[1:], slots[1:]):
        yield score + (listed is not None), [Head(kind.name, link.form, features), *heads]


def unneeded_by_compiling(grammar: Grammar, compiled: Callable[[Grammar], Generate]) -> list[str]:
    """As `unneeded_stages`, for any grammar, at the cost of one compile for each stage."""

    def failures(without: str) -> set[Place]:
        constraints = [item for item in grammar.constraints if item.name != without]
        rules = [item for item in grammar.rules if item.name != without]
        try:
            generate = compiled(dataclasses.replace(grammar, constraints=constraints, rules=rules))
        except GrammarError:
            return {item.place for item in grammar.examples}
        return {item.place for item in grammar.examples if _word_failure(item, generate)}

    failing_anyway = failures("")
    names = [*(item.name for item in grammar.constraints), *(item.name for item in grammar.rules)]
    return [name for name in names if failures(name) <= failing_anyway]


def needs_compiling(grammar: Grammar) -> bool:
    """Whether the examples ask more of lookup than `unneeded_stages` can do without it."""
    has_capitals = any(not "".join([e.lemma, *e.forms]).islower() for e in grammar.examples)
    return not grammar.paradigms and (has_capitals or not grammar.has_plain_words())


def unneeded_stages(grammar: Grammar) -> list[str]:
    """The constraints and rules that could each be removed with no word example failing."""
    unattested = dataclasses.replace(
        grammar,
        attestation=None,
        excerpt=frozenset(item.lemma for item in grammar.examples),
        inference={
            kind: dataclasses.replace(inference, guesses=[])
            for kind, inference in grammar.inference.items()
        },
    )
    cascade = Cascade(unattested, LabelTable())

    def failures(chains: Fst, first: int) -> set[Place]:
        spelt = cascade.spelling(chains, cascade.stages[first:])
        generate = _generator(spelt, cascade)
        return {item.place for item in grammar.examples if _word_failure(item, generate)}

    chains, unneeded = cascade.listed, []
    failing_anyway = failures(chains, 0)
    declared = {item.name for item in grammar.constraints} | {item.name for item in grammar.rules}
    for index, stage in enumerate(cascade.stages):
        if stage.name in declared and failures(chains, index + 1) <= failing_anyway:
            unneeded.append(stage.name)
        chains = automata.minimal(automata.compose(chains, stage.fst))
    return unneeded


def _generator(spelt: Fst, cascade: Cascade) -> Generate:
    alphabet, inventory = cascade.alphabet, cascade.grammar.inventory()
    spelt = spelt.copy().arcsort("ilabel")

    def generate(lemma: str, features: Bundle) -> list[str]:
        chains, found = alphabet.bearing(automata.strings([lemma]) @ spelt, features), []
        for path in automata.paths(chains):
            morphemes = alphabet.morphemes(path.lower)
            own = spread_tags.features_of([head for _, head in morphemes], inventory)
            if features.items() <= own.items():
                cell = feature_sets.cell_order(own, inventory)
                found.append((path.weight, cell, "".join(text for text, _ in morphemes)))
        return [text for _, _, text in sorted(found)]

    return generate
