"""Compile the word formulas, which are regular expressions over classes of morphemes.

The machine of each class is put in the place of its name, and the machines are combined by
concatenation, union and closure. The result has lemmas on the upper side and chains on the lower
side. Where a modifier, a derivation or a clitic meets the rest of the word, the chain gets a joint.
"""

from collections.abc import Sequence
from typing import Protocol

from slovoform.compiler import automata
from slovoform.compiler.automata import Fst
from slovoform.compiler.rules.chain_alphabet import Alphabet, Joint
from slovoform.grammar import formulas
from slovoform.grammar.formulas import Group, Item, Slot
from slovoform.grammar.model import Grammar
from slovoform.labels import EPSILON

LEMMA_JOINER = "+"
"""Stands between the lemmas of a word and its clitics, as in `fox+be`."""
PART_WEIGHT = 1.0
"""The weight of a modifier or a derivation, so that the reading with the fewest comes first."""
NO_ROLE = ""
"""The role of a slot that is not in a modifier and does not hold a clitic's lemma."""


class SlotMachines(Protocol):
    """Supplies the machines that fill the slots of a formula."""

    def of_class(self, kind: str, role: str) -> Fst:
        """Return the machine of one morpheme of a class.

        Args:
            role: `modifier`, `clitic` if the slot holds a clitic's lemma, or `NO_ROLE`.
        """

    def of_echo(self, slot: Slot, between: Fst, *, stem_first: bool) -> Fst:
        """Return the machine of a stem and its echo, which is its `copy` or its `rest`.

        Args:
            slot: The slot of the echo.
            between: The machine of all that stands between the two.
            stem_first: Whether the stem comes before its echo.
        """


class WordOrders:
    """Compiles the word formulas of a grammar over given machines for their slots."""

    def __init__(self, grammar: Grammar, alphabet: Alphabet, machines: SlotMachines) -> None:
        self._grammar = grammar
        self._alphabet = alphabet
        self._machines = machines
        self._stems = grammar.stem_classes()

    def chains(self) -> Fst:
        """Build the union of all formulas."""
        words = (
            self._series(formula.slots, NO_ROLE, past_stem=False) for formula in self._grammar.words
        )
        return automata.union(words).rmepsilon()

    def _series(self, items: Sequence[Item], role: str, past_stem: bool) -> Fst:
        """Concatenate the machines of some slots and groups.

        Args:
            role: The role of the group that they are in.
            past_stem: Whether the stem precedes them. That tells an enclitic from a proclitic.
        """
        parts = []
        for item, own_role in zip(items, _roles_of(items, role), strict=True):
            parts.append(self._item(item, own_role, past_stem))
            if formulas.always_has([item], self._stems):
                past_stem = True

        # A stem and its echo depend on each other, so one machine spans both and what is between.
        for echo_index, item in enumerate(items):
            if isinstance(item, Slot) and item.echo:
                stem_index = items.index(Slot(item.kind))
                first, last = sorted([stem_index, echo_index])
                between = automata.series(parts[first + 1 : last])
                echoed = self._machines.of_echo(item, between, stem_first=stem_index < echo_index)
                if role == formulas.MODIFIER:
                    echoed = self._without_lemma(echoed)
                parts[first : last + 1] = [echoed]
        return automata.series(parts)

    def _item(self, item: Item, role: str, past_stem: bool) -> Fst:
        """Build the machine of one slot or group, with its `?`, `+` or `*`."""
        if isinstance(item, Group):
            fst = self._group(item, role, past_stem)
        else:
            fst = self._machines.of_class(item.kind, role)
            if role == formulas.MODIFIER:
                fst = self._without_lemma(fst)
        if item.repeated:
            fst = fst.plus
        if item.optional:
            fst = fst.ques
        return fst

    def _group(self, group: Group, role: str, past_stem: bool) -> Fst:
        """Build the union of a group's choices, with the joints that its role calls for."""
        if group.role in (formulas.MODIFIER, formulas.CLITIC):
            role = group.role
        fst = automata.union(self._series(choice, role, past_stem) for choice in group.choices)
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
        """Build a transducer that inserts the head of a joint."""
        label = self._alphabet.add(joint.head)
        return automata.path(automata.inserted([label]), weight)

    def _without_lemma(self, fst: Fst) -> Fst:
        """Erase the upper side of a modifier.

        It enters the compound's lemma as it is written, and that is known only after the rules.
        """
        to_epsilon = dict.fromkeys(self._alphabet.letters, EPSILON)
        return automata.relabelled(fst, upper=to_epsilon, lower={})


def _roles_of(items: Sequence[Item], role: str) -> list[str]:
    """Give each item its group's role. In a clitic only the first obligatory one has the lemma."""
    if role != formulas.CLITIC:
        return [role] * len(items)
    roles = [NO_ROLE] * len(items)
    for index, item in enumerate(items):
        if not item.optional:
            roles[index] = formulas.CLITIC
            break
    return roles
