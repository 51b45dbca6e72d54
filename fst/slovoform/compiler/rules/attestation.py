"""Weights from a dictionary. It ranks what the rules spell, and never spells anything itself."""

from slovoform.compiler import automata
from slovoform.compiler.automata import Fst
from slovoform.compiler.rules.chain_alphabet import Alphabet
from slovoform.compiler.rules.stages import Stage
from slovoform.grammar import formulas
from slovoform.grammar.model import Attestation, Grammar
from slovoform.importers.pymorphy import dictionary as pymorphy
from slovoform.importers.pymorphy import dictionary_index


def attestation_stage(
    grammar: Grammar, attestation: Attestation, alphabet: Alphabet, spelt: Fst | None = None
) -> Stage:
    """A stage that passes every chain, and adds a weight to those that are not attested.

    If all chains that it will meet are in `spelt`, the dictionary is asked about those alone.
    """
    before, inside, after = set[str](), set[str](), set[str]()
    for formula in grammar.words:
        kinds = formulas.kinds(formula.slots)
        if attestation.first in kinds and attestation.last in kinds:
            first, last = kinds.index(attestation.first), kinds.index(attestation.last)
            before.update(kinds[:first])
            inside.update(kinds[first : last + 1])
            after.update(kinds[last + 1 :])

    def marks(kinds: set[str]) -> list[int]:
        return [alphabet.mark(kind) for kind in sorted(kinds)]

    def morphemes(kinds: set[str]) -> automata.Fst:
        return (automata.any_of(alphabet.letters) + automata.one_of(marks(kinds))).star

    if spelt is None:
        dictionary = pymorphy.read(attestation.package)
        attested = {
            form.removesuffix(ending)
            for tags, ending in attestation.forms
            for form in dictionary.forms(tags)
            if form.endswith(ending)
        }
    else:
        attested = {
            text
            for text in alphabet.spans(spelt, before, inside, attestation.last)
            for tags, ending in attestation.forms
            if dictionary_index.has_form(attestation.package, text + ending, tags)
        }
    spellings = automata.minimal(automata.strings(sorted(attested)))
    found = automata.series(
        [
            morphemes(before),
            automata.with_loops(spellings, marks(inside - {attestation.last})),
            automata.one_of(marks({attestation.last})),
            morphemes(after),
        ]
    )
    everything = {kind.name for kind in grammar.classes}
    missing = morphemes(everything) + automata.path(weight=attestation.weight)
    text = f"{attestation.package} does not attest this form"
    return Stage("attestation", "weights", text, (found | missing).rmepsilon())
