"""Run the examples that a grammar carries."""

import dataclasses
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from slovoform import features as feature_sets
from slovoform.compiler import automata, morphotactics, path_tags
from slovoform.compiler.automata import Fst
from slovoform.compiler.cascade import Cascade
from slovoform.compiler.chain_alphabet import Alphabet, Head
from slovoform.compiler.stages import compile_stages
from slovoform.errors import Place
from slovoform.features import expand
from slovoform.grammar import model
from slovoform.grammar.model import Bundle, Grammar, Morpheme, WordExample
from slovoform.labels import FIRST_SYMBOL, LabelTable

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
    for rule, stage, inputs in zip(rules, stages, chains, strict=True):
        for example, chain in zip(rule.examples, inputs, strict=True):
            paths = automata.paths(automata.compose(automata.path(automata.kept(chain)), stage.fst))
            results = sorted({alphabet.spell(path.lower) for path in paths})
            failure = (
                f"{rule.name} should turn {alphabet.spell(chain)} into "
                f"{', '.join(example.results)}, but gives {', '.join(results)}"
            )
            yield Outcome(example.place, None if results == sorted(example.results) else failure)


def _chain(grammar: Grammar, links: Sequence[Morpheme], alphabet: Alphabet) -> list[int]:
    """Read `люб+ен+ий` as morphemes, by the word formula that recognises the most of them."""
    readings = [
        reading for formula in grammar.words for reading in _readings(grammar, links, formula.slots)
    ]
    unplaced = [Head("", link.form, link.features) for link in links]
    _, heads = max(readings, key=lambda reading: reading[0], default=(0, unplaced))
    return [
        label
        for link, head in zip(links, heads, strict=True)
        for label in [*automata.codes(link.form), alphabet.add(head)]
    ]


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
    for index, stage in enumerate(cascade.stages):
        if failures(chains, index + 1) <= failing_anyway:
            unneeded.append(stage.name)
        chains = automata.minimal(automata.compose(chains, stage.fst))
    return unneeded


def _generator(spelt: Fst, cascade: Cascade) -> Generate:
    table = cascade.alphabet.table
    words = path_tags.tagged(spelt, cascade.alphabet, cascade.grammar.inventory()).arcsort("ilabel")

    def generate(lemma: str, features: Bundle) -> list[str]:
        return [
            "".join(chr(label) for label in path.lower if label < FIRST_SYMBOL)
            for path in sorted(
                automata.paths(automata.strings([lemma]) @ words),
                key=lambda path: (path.weight, path.lower[-1], path.lower),
            )
            if features.items() <= feature_sets.parse(table[path.lower[-1]].text).items()
        ]

    return generate
