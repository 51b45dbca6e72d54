"""Weights from a dictionary. It ranks what the rules spell, and never spells anything itself."""

from slovoform.compiler import automata
from slovoform.compiler.chain_alphabet import Alphabet
from slovoform.compiler.stages import Stage
from slovoform.grammar.model import Attestation, Grammar
from slovoform.importers import pymorphy


def attestation_stage(grammar: Grammar, attestation: Attestation, alphabet: Alphabet) -> Stage:
    """A stage that passes every chain, and adds a weight to those that are not attested."""
    dictionary = pymorphy.read(attestation.package)
    attested = {
        form.removesuffix(ending)
        for tags, ending in attestation.forms
        for form in dictionary.forms(tags)
        if form.endswith(ending)
    }
    before, inside, after = set[str](), set[str](), set[str]()
    for formula in grammar.words:
        kinds = [slot.kind for slot in formula.slots]
        if attestation.first in kinds and attestation.last in kinds:
            first, last = kinds.index(attestation.first), kinds.index(attestation.last)
            before.update(kinds[:first])
            inside.update(kinds[first : last + 1])
            after.update(kinds[last + 1 :])

    def marks(kinds: set[str]) -> list[int]:
        return [alphabet.mark(kind) for kind in sorted(kinds)]

    def morphemes(kinds: set[str]) -> automata.Fst:
        return (automata.any_of(alphabet.letters) + automata.one_of(marks(kinds))).star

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
