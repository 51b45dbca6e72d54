"""Word formulas as transducers, from those of their classes."""

from collections.abc import Callable, Sequence

from slovoform.compiler import automata
from slovoform.compiler.automata import Fst
from slovoform.compiler.rules.chain_alphabet import Alphabet, Joint
from slovoform.grammar import formulas
from slovoform.grammar.formulas import Group, Item, Slot
from slovoform.grammar.model import Grammar

LEMMA_JOINER = "+"
"""Stands between the lemmas of a word and its clitics."""
PART_WEIGHT = 1.0
"""Of a modifier or a derivation, so that the reading with the fewest parts comes first."""

ClassFst = Callable[[str, str], Fst]
"""From a class and its role: `modifier`, `clitic` if it holds a clitic's lemma, or none."""
EchoFst = Callable[[Slot, bool, Fst], Fst]
"""A stem and its echo, given whether the stem comes first, and what stands between them."""


class WordOrders:
    def __init__(
        self, grammar: Grammar, alphabet: Alphabet, of_class: ClassFst, of_echo: EchoFst
    ) -> None:
        self._grammar, self._alphabet = grammar, alphabet
        self._of_class, self._of_echo = of_class, of_echo
        self._stems = grammar.stem_classes()

    def chains(self) -> Fst:
        words = (self._series(formula.slots, "", False) for formula in self._grammar.words)
        return automata.union(words).rmepsilon()

    def _series(self, items: Sequence[Item], role: str, past_stem: bool) -> Fst:
        parts, needs_lemma = [], role == formulas.CLITIC
        for item in items:
            own_role = role
            if role == formulas.CLITIC:
                own_role = role if needs_lemma and not item.optional else ""
                needs_lemma = needs_lemma and item.optional
            parts.append(self._item(item, own_role, past_stem))
            past_stem = past_stem or formulas.always_has([item], self._stems)
        for at, item in enumerate(items):
            if isinstance(item, Slot) and item.echo:
                first, last = sorted([at, items.index(Slot(item.kind))])
                pair = self._of_echo(item, last == at, automata.series(parts[first + 1 : last]))
                if role == formulas.MODIFIER:
                    pair = self._without_lemma(pair)
                parts[first : last + 1] = [pair]
        return automata.series(parts)

    def _item(self, item: Item, role: str, past_stem: bool) -> Fst:
        if isinstance(item, Group):
            fst = self._group(item, role, past_stem)
        elif role == formulas.MODIFIER:
            fst = self._without_lemma(self._of_class(item.kind, role))
        else:
            fst = self._of_class(item.kind, role)
        fst = fst.plus if item.repeated else fst
        return fst.ques if item.optional else fst

    def _group(self, group: Group, role: str, past_stem: bool) -> Fst:
        role = role if group.role in ("", formulas.DERIVE) else group.role
        fst = automata.union(self._series(series, role, past_stem) for series in group.choices)
        if group.role == formulas.MODIFIER:
            return self._joint(Joint.MODIFIER, PART_WEIGHT) + fst + self._joint(Joint.MEMBER_END)
        if group.role == formulas.DERIVE:
            return self._joint(Joint.DERIVATION, PART_WEIGHT) + fst
        if group.role == formulas.CLITIC:
            joiner = automata.path(automata.deleted([ord(LEMMA_JOINER)]))
            if past_stem:
                return self._joint(Joint.ENCLITIC) + joiner + fst
            return fst + joiner + self._joint(Joint.PROCLITIC_END)
        return fst

    def _joint(self, joint: Joint, weight: float = 0.0) -> Fst:
        return automata.path(automata.inserted([self._alphabet.add(joint.head)]), weight)

    def _without_lemma(self, fst: Fst) -> Fst:
        """A modifier enters the lemma as it is written, which is known only after the rules."""
        return automata.relabelled(fst, dict.fromkeys(self._alphabet.letters, 0), {})
