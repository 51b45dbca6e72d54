"""Put listed forms in the place of regular ones.

A listed form keeps the heads of the chain that it replaces. So it has that word's features, obeys
its constraints, and comes into compounds and before clitics. No rule changes its letters.
"""

from collections import defaultdict
from collections.abc import Iterable

from slovoform import features as feature_sets
from slovoform.compiler import automata
from slovoform.compiler.automata import Fst
from slovoform.compiler.rules.chain_alphabet import Alphabet, Joint
from slovoform.compiler.rules.word_orders import LEMMA_JOINER
from slovoform.errors import GrammarError, Problem
from slovoform.grammar.model import Bundle, Grammar, Irregular


class IrregularForms:
    def __init__(self, grammar: Grammar, alphabet: Alphabet) -> None:
        self._grammar, self._alphabet = grammar, alphabet
        self._heads = {n: head for n, head in alphabet.heads.items() if not head.is_joint}
        self._listed = {n: alphabet.add(head.as_listed()) for n, head in self._heads.items()}
        opening = alphabet.joints(Joint.MEMBER_END, Joint.PROCLITIC_END)
        closing = alphabet.joints(Joint.DERIVATION, Joint.ENCLITIC)
        anything = automata.any_of(alphabet.labels)
        ahead = automata.any_of(label for label in alphabet.labels if label not in closing)
        # The word proper lies between its modifiers or proclitics, and what is added to it.
        self._before = (ahead + automata.one_of(opening)).ques
        self._after = (automata.one_of(closing) + anything).ques
        self._proper = automata.any_of([*alphabet.letters, *self._heads])

    def applied(self, chains: Fst) -> Fst:
        by_lemma: dict[str, list[Irregular]] = defaultdict(list)
        for item in self._grammar.irregulars:
            by_lemma[item.lemma].append(item)
        letters = [*self._alphabet.letters, ord(LEMMA_JOINER)]
        chains = automata.minimal(chains).arcsort("ilabel")
        parts, problems = [automata.complement(self._lemmas(by_lemma), letters) @ chains], []
        for lemma, items in by_lemma.items():
            regular = own = self._lemmas([lemma]) @ chains
            for item in items:
                cell = self._cell(item.features)
                text = automata.path(automata.inserted(automata.codes(item.form)), item.weight)
                replaced = automata.compose(own, self._replacing(cell, text))
                if automata.is_empty(replaced):
                    problems.append(_unmatched(item, automata.is_empty(own)))
                parts.append(replaced)
                if not item.keeps_regular:
                    blocked = self._before + cell + self._after
                    others = automata.complement(blocked, self._alphabet.labels)
                    regular = automata.compose(regular, others)
            parts.append(regular)
        if problems:
            raise GrammarError(problems)
        return automata.minimal(automata.union(parts))

    def widened(self, chains: Fst) -> Fst:
        """An acceptor of chains, and of those that any listed form would make of them."""
        text = automata.looping(automata.inserted(self._alphabet.letters))
        listed = automata.compose(chains, self._replacing(self._proper, text)).project("output")
        return automata.minimal(chains | listed)

    def _lemmas(self, lemmas: Iterable[str]) -> Fst:
        joiner = automata.one_of([ord(LEMMA_JOINER)])
        other = automata.any_of(self._alphabet.letters)
        own = automata.strings(lemmas)
        return automata.minimal((other + joiner).star + own + (joiner + other).star)

    def _cell(self, features: Bundle) -> Fst:
        """The words in which the last morpheme to name each feature has this value."""
        cell = self._proper
        for name, value in features.items():
            values = {label: head.features.get(name) for label, head in self._heads.items()}
            silent = [*self._alphabet.letters, *(n for n in values if values[n] is None)]
            test = self._proper + automata.one_of(n for n in values if values[n] == value)
            if value == feature_sets.CLEARED:
                test = test.ques
            cell = automata.minimal(automata.compose(cell, test + automata.any_of(silent)))
        return cell

    def _replacing(self, cell: Fst, text: Fst) -> Fst:
        emptied = dict.fromkeys(self._alphabet.letters, 0) | self._listed
        proper = automata.compose(cell, self._proper + automata.one_of(self._heads))
        return self._before + text + automata.relabelled(proper, {}, emptied) + self._after


def _unmatched(item: Irregular, lacks_lemma: bool) -> Problem:
    if lacks_lemma:
        return Problem(item.place, f"no stem has the lemma {item.lemma!r}", "Add it to its class.")
    message = f"no regular form of {item.lemma} has {feature_sets.spell(item.features)}"
    return Problem(item.place, message, "Name only features that its morphemes give it.")
