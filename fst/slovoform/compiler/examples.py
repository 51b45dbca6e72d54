"""Run the examples that a grammar carries, and find the stages that no example needs.

A word example (`fox gives foxes`) is run through the whole grammar. A rule example
(`fox+s => fox+es`) is run through the transducer of its rule alone.
"""

import dataclasses
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple, Protocol

from slovoform import features as feature_sets
from slovoform.compiler import automata
from slovoform.compiler.automata import Fst
from slovoform.compiler.rules import example_chains, morphotactics, spread_tags
from slovoform.compiler.rules.cascade import Cascade
from slovoform.compiler.rules.chain_alphabet import Alphabet
from slovoform.compiler.rules.stages import Stage, compile_stages
from slovoform.errors import GrammarError, Place
from slovoform.grammar import model
from slovoform.grammar.model import Bundle, Grammar, RuleExample, WordExample
from slovoform.labels import LabelTable

_MOST_FORMS_SHOWN = 8
"""A failure lists this many of the forms that were generated, so that it fits on a line."""


class Generate(Protocol):
    """The way to generate forms. The caller supplies it, since lookup is a higher layer."""

    def __call__(self, lemma: str, features: Bundle, /) -> list[str]:
        """Return the forms of a lemma that have these features, best first."""


class Compile(Protocol):
    """The way to compile and load a grammar, which the caller supplies for the same reason."""

    def __call__(self, grammar: Grammar, /) -> Generate:
        """Return the generator of this grammar, or raise a GrammarError."""


class Outcome(NamedTuple):
    """The result of one example."""

    place: Place
    failure: str | None
    """What went wrong, or None if the example passed."""


def run(grammar: Grammar, generate: Generate) -> list[Outcome]:
    """Run all word and rule examples, and return their outcomes in the order of their lines."""
    of_words = [
        Outcome(example.place, _word_failure(example, generate)) for example in grammar.examples
    ]
    of_rules = list(_rule_outcomes(grammar))
    return sorted(of_rules + of_words, key=lambda outcome: outcome.place)


def _word_failure(example: WordExample, generate: Generate) -> str | None:
    """Say why a word example fails, or return None if it passes."""
    forms = list(dict.fromkeys(generate(example.lemma, example.features)))
    if example.claim == "never":
        wrong = [form for form in example.forms if form in forms]
        if not wrong:
            return None
        return f"{example.lemma} must never give {', '.join(wrong)}"
    if example.claim == "only":
        passes = forms == list(example.forms)
    elif example.claim == "first":
        passes = forms[:1] == list(example.forms)
    else:
        passes = set(example.forms) <= set(forms)
    if passes:
        return None
    expected = ", ".join(example.forms) or "nothing"
    return f"{example.lemma} should give {expected}, but gives {_abridged(forms)}"


def _abridged(forms: Sequence[str]) -> str:
    """List the first few forms for a message."""
    shown = ", ".join(forms[:_MOST_FORMS_SHOWN])
    if len(forms) > _MOST_FORMS_SHOWN:
        shown += ", …"
    return shown or "nothing"


def _rule_outcomes(grammar: Grammar) -> Iterator[Outcome]:
    """Compile each rule that has examples, and run them."""
    rules = [rule for rule in grammar.rules if isinstance(rule, model.Rule) and rule.examples]
    # A rule is compiled over the heads that the alphabet has by then. So add those of the
    # affixes and of all examples first.
    alphabet = Alphabet(grammar.alphabet + grammar.symbols, LabelTable())
    morphotactics.affix_fsts(grammar, alphabet)
    chains_by_rule = []
    for rule in rules:
        chains = [example_chains.chain_of(item.chain, grammar, alphabet) for item in rule.examples]
        chains_by_rule.append(chains)

    rules_alone = dataclasses.replace(grammar, constraints=[], rules=list(rules))
    stages = compile_stages(rules_alone, alphabet)
    for rule, stage, chains in zip(rules, stages, chains_by_rule, strict=False):
        for example, chain in zip(rule.examples, chains, strict=True):
            yield Outcome(example.place, _rule_failure(example, chain, stage, alphabet))


def _rule_failure(
    example: RuleExample, chain: Sequence[int], stage: Stage, alphabet: Alphabet
) -> str | None:
    """Say why a rule example fails, or return None if it passes."""
    rewritten = automata.compose(automata.path(automata.kept(chain)), stage.fst)
    results = sorted({_nfc(alphabet.spell(path.lower)) for path in automata.paths(rewritten)})
    if results == sorted(map(_nfc, example.results)):
        return None
    return (
        f"{stage.name} should turn {alphabet.spell(chain)} into "
        f"{', '.join(example.results)}, but gives {', '.join(results)}"
    )


def _nfc(text: str) -> str:
    return unicodedata.normalize("NFC", text)


def needs_compiling(grammar: Grammar) -> bool:
    """Tell whether `unneeded_by_compiling` must be used in the place of `unneeded_stages`.

    That is so if the examples need what only lookup does: capitals, or words of several parts.
    """
    if grammar.paradigms:
        return False
    return any(map(_has_capitals, grammar.examples)) or not grammar.has_plain_words()


def _has_capitals(example: WordExample) -> bool:
    """Tell whether the lemma and forms of an example are anything but lower case."""
    text = example.lemma + "".join(example.forms)
    return not text.islower()


def unneeded_stages(grammar: Grammar) -> list[str]:
    """Name the constraints and rules that could each be removed with no word example failing.

    The examples' chains are run through the cascade directly, with one stage skipped each time.
    """
    cascade = Cascade(_for_examples_alone(grammar), LabelTable())

    def failures(chains: Fst, stages: Iterable[Stage]) -> set[Place]:
        generator = _CascadeGenerator(cascade.spelling(chains, stages), cascade)
        return _failing_examples(grammar, generator)

    failing_anyway = failures(cascade.listed, cascade.stages)
    declared = _stage_names(grammar)
    unneeded = []
    chains = cascade.listed
    for index, stage in enumerate(cascade.stages):
        # `chains` have passed the stages before this one.
        later_stages = cascade.stages[index + 1 :]
        if stage.name in declared and failures(chains, later_stages) <= failing_anyway:
            unneeded.append(stage.name)
        chains = automata.minimal(automata.compose(chains, stage.fst))
    return unneeded


def unneeded_by_compiling(grammar: Grammar, compiled: Compile) -> list[str]:
    """Do what `unneeded_stages` does, for any grammar, by one whole compile for each stage."""

    def failures(variant: Grammar) -> set[Place]:
        try:
            generate = compiled(variant)
        except GrammarError:
            return {example.place for example in grammar.examples}
        return _failing_examples(grammar, generate)

    failing_anyway = failures(grammar)
    return [
        name
        for name in _stage_names(grammar)
        if failures(_without_stage(grammar, name)) <= failing_anyway
    ]


def _stage_names(grammar: Grammar) -> list[str]:
    """Return the names of the constraints, and then those of the rules."""
    constraints = [constraint.name for constraint in grammar.constraints]
    rules = [rule.name for rule in grammar.rules]
    return constraints + rules


def _without_stage(grammar: Grammar, name: str) -> Grammar:
    """Return a copy of a grammar that lacks the constraint or rule of this name."""
    constraints = [constraint for constraint in grammar.constraints if constraint.name != name]
    rules = [rule for rule in grammar.rules if rule.name != name]
    return dataclasses.replace(grammar, constraints=constraints, rules=rules)


def _for_examples_alone(grammar: Grammar) -> Grammar:
    """Return a copy of a grammar with only the examples' lemmas, and no guesses or attestation."""
    lemmas = frozenset(example.lemma for example in grammar.examples)
    inference = {
        kind: dataclasses.replace(own, guesses=[]) for kind, own in grammar.inference.items()
    }
    return dataclasses.replace(grammar, attestation=None, excerpt=lemmas, inference=inference)


def _failing_examples(grammar: Grammar, generate: Generate) -> set[Place]:
    """Return the places of the word examples that fail."""
    return {example.place for example in grammar.examples if _word_failure(example, generate)}


class _CascadeGenerator:
    """Generates forms straight from a transducer of lemmas to rewritten chains, with no archive."""

    def __init__(self, words: Fst, cascade: Cascade) -> None:
        self._words = words.copy().arcsort("ilabel")
        self._alphabet = cascade.alphabet
        self._inventory = cascade.grammar.inventory()

    def __call__(self, lemma: str, features: Bundle) -> list[str]:
        """Return the forms in the order that lookup gives: by weight, then by paradigm cell."""
        of_lemma = automata.strings([lemma]) @ self._words
        ranked = []
        for path in automata.paths(self._alphabet.bearing(of_lemma, features)):
            morphemes = self._alphabet.morphemes(path.lower)
            heads = [morpheme.head for morpheme in morphemes]
            own_features = spread_tags.features_of(heads, self._inventory)
            if features.items() <= own_features.items():
                cell = feature_sets.cell_order(own_features, self._inventory)
                form = "".join(morpheme.text for morpheme in morphemes)
                ranked.append((path.weight, cell, form))
        return [form for _, _, form in sorted(ranked)]
