"""Find the lemmas that an answer depends on, so that the rules are compiled for those alone."""

import dataclasses
import itertools
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator

from slovoform.compiler import automata
from slovoform.compiler.rules import morphotactics
from slovoform.compiler.rules.chain_alphabet import Alphabet, Head
from slovoform.compiler.rules.stages import Unspeller, compile_stages
from slovoform.errors import LimitError
from slovoform.features import Features, expand
from slovoform.grammar import model
from slovoform.grammar.model import Bundle, Grammar
from slovoform.labels import LabelTable
from slovoform.lexicon.from_grammar import conventions_of

_MOST = 2_000
"""Of spellings, or of kinds of stems. Past this, an excerpt saves little."""


def for_examples(grammar: Grammar) -> Grammar | None:
    """An excerpt that generates for the examples what the whole does, or None if there is none.

    Paradigm weights, other headwords, analytic forms and compounds draw on the whole lexicon.
    """
    conventions = conventions_of(grammar)
    if grammar.paradigms or conventions.headword or conventions.schemes:
        return None
    if not grammar.has_plain_words():
        return None
    separators = {conventions.joiner, " " if conventions.phrase_heads else ""}
    lemmas, letters = set[str](), set(grammar.alphabet) - separators
    for example in grammar.examples:
        lemma = example.lemma.translate(conventions.folding())
        if not letters.issuperset(lemma):
            return None
        choices = [letter + conventions.alternates.get(letter, "") for letter in lemma]
        lemmas.update(map("".join, itertools.islice(itertools.product(*choices), _MOST)))
    return dataclasses.replace(grammar, excerpt=frozenset(lemmas)) if len(lemmas) < _MOST else None


def for_words(grammar: Grammar, words: Collection[str]) -> Grammar | None:
    """An excerpt with each lemma that is one of these words, or whose stem may be in one."""
    if not grammar.has_plain_words():
        return None
    alphabet = Alphabet(grammar.alphabet + grammar.symbols, LabelTable())
    affixes = morphotactics.affix_fsts(grammar, alphabet)
    kinds = [kind for kind in grammar.classes if kind.name not in affixes]
    lemmas = set(words)
    try:
        for kind in kinds:
            for features in _kinds_of_stems(grammar, kind):
                alphabet.add(Head(kind.name, "", features))
        rules = compile_stages(dataclasses.replace(grammar, constraints=[]), alphabet)
        forms = {kind.name: _possible_stems(grammar, kind) for kind in kinds}
        possible = morphotactics.any_chain(grammar, affixes, alphabet, forms)
        chains = Unspeller(possible, rules, alphabet).chains(words)
        every = [kind.name for kind in grammar.classes]
        for kind in kinds:
            stems = list(itertools.islice(alphabet.spans(chains, every, (), kind.name), _MOST))
            if len(stems) == _MOST:
                return None
            lemmas.update(_lemmas_of(set(stems), grammar, kind))
    except LimitError:
        return None
    return dataclasses.replace(grammar, excerpt=frozenset(lemmas))


def _possible_stems(grammar: Grammar, kind: model.MorphemeClass) -> automata.Fst:
    """Written letters, and then whatever has abstract symbols: a listed stem or a shape's end."""
    inference = grammar.inference.get(kind.name, model.Inference())
    ends = [*kind.morphemes, *(item for shape in inference.shapes for item in shape.outcomes)]
    letters = set(grammar.alphabet)
    symbolic = {"".join(itertools.dropwhile(letters.__contains__, item.form)) for item in ends}
    return automata.any_of(automata.codes(grammar.alphabet)) + automata.strings(
        sorted({"", *symbolic})
    )


def _lemmas_of(stems: set[str], grammar: Grammar, kind: model.MorphemeClass) -> Iterator[str]:
    """Reads the shapes backwards. Their conditions are left to the compile of the excerpt."""
    yield from (item.lemma or item.form for item in kind.morphemes if item.form in stems)
    inference = grammar.inference.get(kind.name, model.Inference())
    changes = {(item.form, shape.ending) for shape in inference.shapes for item in shape.outcomes}
    postfixes = ["", *(postfix.form for postfix in inference.postfixes)]
    for stem, (form, ending) in itertools.product(stems, changes):
        if stem.endswith(form):
            yield from (stem.removesuffix(form) + ending + postfix for postfix in postfixes)


def _kinds_of_stems(grammar: Grammar, kind: model.MorphemeClass) -> list[Features]:
    """Each bundle that a stem could have, cut down to the features that a rule tests."""
    tested = {
        test.name
        for rule in grammar.rules
        if isinstance(rule, model.Rule)
        for selector in rule.selectors()
        if selector.kind == kind.name
        for test in selector.tests
    }

    def cut(bundles: Iterable[Bundle]) -> set[Features]:
        narrow = {Features({n: v for n, v in own.items() if n in tested}) for own in bundles}
        return {Features(features) for bundle in narrow for features in expand(bundle)}

    inference = grammar.inference.get(kind.name, model.Inference())
    overriding: dict[str, set[str]] = defaultdict(set)
    for bundle in cut(
        [
            *(item.features for item in [*inference.postfixes, *inference.lemmas]),
            *(guess.facts for guess in inference.guesses),
            *(facts for dictionary in inference.dictionaries for _, facts in dictionary.facts),
            *(verdict.gives for verdict in inference.evidence.verdicts),
        ]
    ):
        for name, value in bundle.items():
            overriding[name].add(value)
    found = cut(item.features for shape in inference.shapes for item in shape.outcomes)
    for name, values in overriding.items():
        without = [{n: v for n, v in own.items() if n != name} for own in found]
        found |= {*map(Features, without)}
        found |= {Features({**own, name: value}) for own in without for value in values}
        if len(found) > _MOST:
            raise LimitError("the rules tell too many kinds of stems apart")
    return sorted(found | cut(item.features for item in kind.morphemes), key=str)
