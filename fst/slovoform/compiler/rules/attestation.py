"""Build the stage that ranks words by whether a dictionary has them.

It is a weighted acceptor, so both sides are the same: a finished word with a mark after each
morpheme. It accepts every word, and adds a weight to those that the dictionary does not attest.
The dictionary only ranks what the rules spell, and never adds a word.
"""

from typing import NamedTuple

from slovoform.compiler import automata
from slovoform.compiler.automata import Fst
from slovoform.compiler.rules.chain_alphabet import Alphabet
from slovoform.compiler.rules.stages import Stage
from slovoform.grammar import formulas
from slovoform.grammar.model import Attestation, Grammar
from slovoform.importers.pymorphy import dictionary as pymorphy
from slovoform.importers.pymorphy import dictionary_index


class _AttestedStretch(NamedTuple):
    """The morpheme classes before, inside and after the part of a word that is looked up."""

    before: set[str]
    inside: set[str]
    after: set[str]


def attestation_stage(
    grammar: Grammar, attestation: Attestation, alphabet: Alphabet, chains: Fst | None = None
) -> Stage:
    """Build the stage.

    Args:
        chains: If given, its lower side has all the rewritten chains that the stage will meet. The
            dictionary is then asked about those alone, which is quicker than reading all of it.
    """
    stretch = _stretch_of(grammar, attestation)
    if chains is None:
        spellings = _all_attested(attestation)
    else:
        spans = alphabet.spans(chains, stretch.before, stretch.inside, attestation.last)
        spellings = {text for text in spans if _is_attested(text, attestation)}

    letters = automata.minimal(automata.strings(sorted(spellings)))
    attested = automata.series(
        [
            _any_morphemes(stretch.before, alphabet),
            # The dictionary knows no boundaries, so they may fall anywhere inside the stretch.
            automata.with_loops(letters, _marks(stretch.inside - {attestation.last}, alphabet)),
            automata.one_of([alphabet.mark(attestation.last)]),
            _any_morphemes(stretch.after, alphabet),
        ]
    )
    # An attested word has this path too, but the lower weight of the other one wins.
    all_classes = {kind.name for kind in grammar.classes}
    any_word = _any_morphemes(all_classes, alphabet) + automata.path(weight=attestation.weight)
    text = f"{attestation.package} does not attest this form"
    return Stage("attestation", "weights", text, (attested | any_word).rmepsilon())


def _stretch_of(grammar: Grammar, attestation: Attestation) -> _AttestedStretch:
    """Sort the classes by their place in the formulas that have both ends of the stretch."""
    stretch = _AttestedStretch(before=set(), inside=set(), after=set())
    for formula in grammar.words:
        kinds = formulas.kinds(formula.slots)
        if attestation.first in kinds and attestation.last in kinds:
            start = kinds.index(attestation.first)
            end = kinds.index(attestation.last) + 1
            stretch.before.update(kinds[:start])
            stretch.inside.update(kinds[start:end])
            stretch.after.update(kinds[end:])
    return stretch


def _all_attested(attestation: Attestation) -> set[str]:
    """Return the dictionary's forms that have the wanted tags, each without its ending."""
    dictionary = pymorphy.read(attestation.package)
    spellings = set()
    for tags, ending in attestation.forms:
        for form in dictionary.forms(tags):
            if form.endswith(ending):
                spellings.add(form.removesuffix(ending))
    return spellings


def _is_attested(text: str, attestation: Attestation) -> bool:
    """Tell whether the dictionary has this text, with one of the wanted endings and its tags."""
    return any(
        dictionary_index.has_form(attestation.package, text + ending, tags)
        for tags, ending in attestation.forms
    )


def _marks(kinds: set[str], alphabet: Alphabet) -> list[int]:
    """Return the marks of these classes. They are sorted so that compiles number them alike."""
    return [alphabet.mark(kind) for kind in sorted(kinds)]


def _any_morphemes(kinds: set[str], alphabet: Alphabet) -> Fst:
    """Build an acceptor of any number of morphemes of these classes, each with its mark."""
    morpheme = automata.any_of(alphabet.letters) + automata.one_of(_marks(kinds, alphabet))
    return morpheme.star
