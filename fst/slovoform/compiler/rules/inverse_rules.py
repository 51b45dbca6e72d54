"""Run the rules backwards, from written words to the chains that they could come from.

The machine has chains, before any rule, on its upper side and bare written words on its lower side.
It leaves out the constraints, so that it also finds the chains which they bar.
"""

from collections.abc import Iterable, Sequence

from slovoform.compiler import automata
from slovoform.compiler.automata import Fst
from slovoform.compiler.rules.chain_alphabet import Alphabet, Representatives, widened
from slovoform.compiler.rules.stages import Stage
from slovoform.labels import EPSILON


class InverseRules:
    """Finds the chains that the rules rewrite to given words."""

    def __init__(self, chains: Fst, stages: Iterable[Stage], alphabet: Alphabet) -> None:
        """Compose the rules among `stages` over an acceptor of the chains to consider.

        They are composed once, here. Undone one by one, they would try every cut of a long word.
        """
        rules = [automata.unweighted(stage.fst) for stage in stages if stage.kind == "rule"]
        chains = automata.minimal(chains)
        # Composition is much quicker with one head for all those that behave alike.
        self._representatives = _equivalent_heads([chains, *rules], alphabet)
        heads = sorted(set(self._representatives.values()))
        fst = automata.compose(chains, automata.any_of([*alphabet.letters, *heads]))
        for rule in rules:
            fst = automata.minimal(automata.compose(fst, rule))
        fst = automata.relabelled(fst, upper={}, lower=dict.fromkeys(heads, EPSILON))
        self._chains_to_words = fst.arcsort("olabel")

    def chains_of_words(self, words: Iterable[str]) -> Fst:
        """Build an acceptor of the chains that are written as one of these words."""
        return self.chains_of(automata.strings(words))

    def chains_of(self, words: Fst) -> Fst:
        """Build an acceptor of the chains that are written as a word which `words` accepts."""
        chains = automata.compose(self._chains_to_words, words).project("input")
        return widened(automata.minimal(chains), self._representatives)


def _equivalent_heads(machines: Sequence[Fst], alphabet: Alphabet) -> Representatives:
    """Map each head to the first one that has the same transitions in all these machines."""
    transitions: dict[int, set[tuple[int, int, int]]] = {label: set() for label in alphabet.heads}
    for number, fst in enumerate(machines):
        for state in fst.states():
            for arc in fst.arcs(state):
                if arc.ilabel in transitions:
                    transitions[arc.ilabel].add((number, state, arc.nextstate))
    first_alike: dict[frozenset[tuple[int, int, int]], int] = {}
    representatives = {}
    for label, own in transitions.items():
        representatives[label] = first_alike.setdefault(frozenset(own), label)
    return representatives
