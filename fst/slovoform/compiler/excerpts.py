"""Find the lemmas that an answer depends on, so that the rules are compiled for those alone.

An excerpt is a grammar whose `excerpt` field names these lemmas. It compiles much faster than the
whole, and gives the same answers for them. Where that cannot be promised, there is no excerpt.
"""

import dataclasses
import itertools
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator

from slovoform.compiler import automata
from slovoform.compiler.automata import Fst
from slovoform.compiler.rules import morphotactics
from slovoform.compiler.rules.chain_alphabet import Alphabet, Head
from slovoform.compiler.rules.inverse_rules import InverseRules
from slovoform.compiler.rules.stages import compile_stages
from slovoform.conventions import Conventions
from slovoform.errors import LimitError
from slovoform.features import Features, expand
from slovoform.grammar.model import Bundle, Grammar, Inference, Morpheme, MorphemeClass, Rule
from slovoform.labels import LabelTable
from slovoform.lexicon.from_grammar import conventions_of

_MOST_ITEMS = 2_000
"""With this many spellings, stems or feature bundles, an excerpt would save little time."""


def for_examples(grammar: Grammar) -> Grammar | None:
    """Return an excerpt that generates for the examples what the whole does, or None."""
    conventions = conventions_of(grammar)
    # Paradigm weights, other headwords, analytic forms and compounds draw on the whole lexicon.
    if grammar.paradigms or conventions.headword or conventions.schemes:
        return None
    if not grammar.has_plain_words():
        return None

    # A lemma with a separator in it is inflected part by part, so it depends on other lemmas.
    letters = set(grammar.alphabet) - {conventions.joiner}
    if conventions.phrase_heads:
        letters.discard(" ")
    lemmas: set[str] = set()
    for example in grammar.examples:
        lemma = example.lemma.translate(conventions.folding())
        if not letters.issuperset(lemma):
            return None
        lemmas.update(itertools.islice(_spellings(lemma, conventions), _MOST_ITEMS))
    if len(lemmas) >= _MOST_ITEMS:
        return None
    return dataclasses.replace(grammar, excerpt=frozenset(lemmas))


def _spellings(lemma: str, conventions: Conventions) -> Iterator[str]:
    """Yield each spelling that lookup tries for a lemma, since a letter may stand for others."""
    choices = [letter + conventions.alternates.get(letter, "") for letter in lemma]
    return map("".join, itertools.product(*choices))


def for_words(grammar: Grammar, words: Collection[str]) -> Grammar | None:
    """Return an excerpt with each lemma that is one of these words or may have one as a form.

    The rules are run backwards from the words to possible stems, and the shapes from those stems
    to possible lemmas. The result is None if there is no useful excerpt.
    """
    if not grammar.has_plain_words():
        return None
    try:
        lemmas = _possible_lemmas(grammar, words)
    except LimitError:
        return None
    return dataclasses.replace(grammar, excerpt=frozenset([*words, *lemmas]))


def _possible_lemmas(grammar: Grammar, words: Collection[str]) -> set[str]:
    """Return the lemmas whose stems may be in these words, or raise a LimitError."""
    alphabet = Alphabet(grammar.alphabet + grammar.symbols, LabelTable())
    affixes = morphotactics.affix_fsts(grammar, alphabet)
    stem_classes = [kind for kind in grammar.classes if kind.name not in affixes]
    for kind in stem_classes:
        for features in _stem_bundles(grammar, kind):
            alphabet.add(Head(kind.name, "", features))

    rules = compile_stages(dataclasses.replace(grammar, constraints=[]), alphabet)
    stem_forms = {kind.name: _possible_stems(grammar, kind) for kind in stem_classes}
    possible_chains = morphotactics.any_chain(grammar, affixes, alphabet, stem_forms)
    chains = InverseRules(possible_chains, rules, alphabet).chains_of_words(words)

    all_classes = [kind.name for kind in grammar.classes]
    lemmas: set[str] = set()
    for kind in stem_classes:
        spans = alphabet.spans(chains, before=all_classes, inside=(), last=kind.name)
        stems = list(itertools.islice(spans, _MOST_ITEMS))
        if len(stems) == _MOST_ITEMS:
            raise LimitError("the words have too many possible stems")
        lemmas.update(_lemmas_of(set(stems), grammar, kind))
    return lemmas


def _inference_of(grammar: Grammar, kind: MorphemeClass) -> Inference:
    """Return the statements by which a class's stems follow from lemmas. There may be none."""
    return grammar.inference.get(kind.name, Inference())


def _outcomes(inference: Inference) -> list[Morpheme]:
    """Return everything that a shape may put in the place of a lemma's ending."""
    return [outcome for shape in inference.shapes for outcome in shape.outcomes]


def _possible_stems(grammar: Grammar, kind: MorphemeClass) -> Fst:
    """Build an acceptor of all that a stem of this class could look like.

    That is any written letters, and then perhaps the end of a listed stem or of a shape's outcome,
    from its first abstract symbol on.
    """
    tails = {""}
    for morpheme in [*kind.morphemes, *_outcomes(_inference_of(grammar, kind))]:
        tails.add(morpheme.form.lstrip(grammar.alphabet))
    written = automata.any_of(automata.codes(grammar.alphabet))
    return written + automata.strings(sorted(tails))


def _lemmas_of(stems: set[str], grammar: Grammar, kind: MorphemeClass) -> Iterator[str]:
    """Yield the lemmas that could have these stems: listed ones, and those by shapes in reverse.

    The conditions of the shapes are not tested here. The compile of the excerpt tests them.
    """
    for morpheme in kind.morphemes:
        if morpheme.form in stems:
            yield morpheme.lemma or morpheme.form

    inference = _inference_of(grammar, kind)
    postfixes = ["", *(postfix.form for postfix in inference.postfixes)]
    replacements = {
        (outcome.form, shape.ending) for shape in inference.shapes for outcome in shape.outcomes
    }
    for stem, (stem_ending, lemma_ending) in itertools.product(stems, replacements):
        if stem.endswith(stem_ending):
            lemma = stem.removesuffix(stem_ending) + lemma_ending
            yield from (lemma + postfix for postfix in postfixes)


def _stem_bundles(grammar: Grammar, kind: MorphemeClass) -> list[Features]:
    """Return each feature bundle that a stem could have, reduced to what the rules test.

    Raises:
        LimitError: There are too many.
    """
    tested = _tested_features(grammar, kind)
    inference = _inference_of(grammar, kind)
    overriding_values: dict[str, set[str]] = defaultdict(set)
    for bundle in _reduced(_overriding_bundles(inference), tested):
        for name, value in bundle.items():
            overriding_values[name].add(value)

    bundles = _reduced((outcome.features for outcome in _outcomes(inference)), tested)
    for name, values in overriding_values.items():
        bundles |= _overridden(bundles, name, values)
        if len(bundles) > _MOST_ITEMS:
            raise LimitError("the rules tell too many kinds of stems apart")
    bundles |= _reduced((morpheme.features for morpheme in kind.morphemes), tested)
    return sorted(bundles, key=str)


def _tested_features(grammar: Grammar, kind: MorphemeClass) -> set[str]:
    """Return the names of the features that some rule tests on morphemes of this class."""
    names: set[str] = set()
    for rule in grammar.rules:
        if not isinstance(rule, Rule):
            continue
        for selector in rule.selectors():
            if selector.kind == kind.name:
                names.update(test.name for test in selector.tests)
    return names


def _overriding_bundles(inference: Inference) -> list[Bundle]:
    """Return the bundles that may be laid over the features which a shape gives a stem."""
    bundles = [postfix.features for postfix in inference.postfixes]
    bundles += [lemma.features for lemma in inference.lemmas]
    bundles += [guess.facts for guess in inference.guesses]
    for dictionary in inference.dictionaries:
        bundles += [facts for _, facts in dictionary.facts]
    bundles += [verdict.gives for verdict in inference.evidence.verdicts]
    return bundles


def _reduced(bundles: Iterable[Bundle], names: set[str]) -> set[Features]:
    """Keep only these features of each bundle, and expand `A|B` into a bundle for each value."""
    distinct = set()
    for bundle in bundles:
        distinct.add(Features({name: value for name, value in bundle.items() if name in names}))
    return {Features(expanded) for bundle in distinct for expanded in expand(bundle)}


def _overridden(bundles: Iterable[Features], name: str, values: set[str]) -> set[Features]:
    """Return each bundle without this feature, and with each of these values for it."""
    variants = set()
    for bundle in bundles:
        others = dict(bundle)
        others.pop(name, None)
        variants.add(Features(others))
        variants.update(Features({**others, name: value}) for value in values)
    return variants
