"""Let features travel with their morphemes, where one tag for each word would multiply."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from slovoform import features as feature_sets
from slovoform.compiler import automata
from slovoform.compiler.automata import Fst
from slovoform.compiler.rules import path_tags
from slovoform.compiler.rules.chain_alphabet import Alphabet, Head, Joint
from slovoform.features import CLEARED, NEXT_WORD, Features
from slovoform.grammar import formulas
from slovoform.grammar.model import Grammar
from slovoform.labels import EPSILON, FIRST_SYMBOL, Kind

MOST_TAGS = 8_000
MOST_BEFORE_STEM = 8
"""Of the sets of features that prefixes give. With single tags, each needs a copy of the stems."""


def is_needed(rules: Fst, grammar: Grammar, alphabet: Alphabet) -> bool:
    """Whether the words that `rules` lets pass need this. A paradigm lexicon has single tags."""
    if grammar.paradigms:
        return False
    if grammar.roles() - {formulas.COPY, formulas.REST} or any(i.repeated for i in grammar.items()):
        return True
    # Heads that differ only in their traits or their form are one here.
    inventory, stems = grammar.inventory(), grammar.stem_classes()
    firsts: dict[tuple[str, str], int] = {}
    alike = {
        label: firsts.setdefault((head.kind, _piece(head, inventory)), label)
        for label, head in alphabet.heads.items()
    }
    orders = alphabet.orders(automata.relabelled(rules, alike, {}))
    queue = [(orders.start(), Features())] if orders.num_states() else []
    seen, tags, before_stem = set(queue), set[Features](), set[Features]()
    steps: dict[tuple[Features, int], Features] = {}
    for state, features in queue:
        for arc in orders.arcs(state):
            head = alphabet.heads[arc.ilabel]
            if head.kind in stems:
                before_stem.add(features)
            if (step := (features, arc.ilabel)) not in steps:
                steps[step] = path_tags.merged(features, head, inventory)
            tags.add(reached := steps[step])
            if (key := (arc.nextstate, reached)) not in seen:
                seen.add(key)
                queue.append(key)
        if len(tags) > MOST_TAGS or len(before_stem) > MOST_BEFORE_STEM:
            return True
    return False


class _Progress(NamedTuple):
    tag: Features
    """The features so far that `capitals` and `marked` ask for, since they see only the tag."""
    in_modifier: bool = False
    in_first_word: bool = True


class Spreader:
    def __init__(self, grammar: Grammar, alphabet: Alphabet) -> None:
        self._alphabet, self._inventory = alphabet, grammar.inventory()
        conventions = grammar.conventions
        self._watched = {
            (name, value)
            for bundle in [*conventions.marked, *(wanted for _, wanted in conventions.capitals)]
            for name, values in bundle.items()
            for value in values.split("|")
        }

    def spread(self, fst: Fst, trailer: Sequence[int]) -> Fst:
        """On the lower side, turn heads into marks and features, and end with tag and `trailer`."""
        result, table = automata.started(), self._alphabet.table
        if not fst.num_states():
            return result
        states = {(fst.start(), _Progress(Features())): 0}
        queue, end = list(states), result.add_state()
        result.set_final(end)

        def link(source: int, upper: int, lower: Sequence[int], target: int, cost: float) -> None:
            for label in lower[:-1]:
                automata.add_arc(result, source, (upper, label), source := result.add_state())
                upper = EPSILON
            automata.add_arc(result, source, (upper, lower[-1] if lower else EPSILON), target, cost)

        for state, progress in queue:
            source = states[state, progress]
            if fst.final(state) != automata.NEVER:
                tag = table.label(Kind.TAG, feature_sets.spell(progress.tag))
                link(source, EPSILON, [tag, *trailer], end, fst.final(state))
            for arc in fst.arcs(state):
                lower, reached = self._step(arc.olabel, progress)
                if (key := (arc.nextstate, reached)) not in states:
                    states[key] = result.add_state()
                    queue.append(key)
                link(source, arc.ilabel, lower, states[key], arc.weight)
        return result

    def _step(self, label: int, progress: _Progress) -> tuple[list[int], _Progress]:
        head, table = self._alphabet.heads.get(label), self._alphabet.table
        if head is None:
            in_lemma = progress.in_modifier and 0 < label < FIRST_SYMBOL
            return [label + path_tags.IN_LEMMA * in_lemma], progress
        if head.kind in (Joint.MODIFIER, Joint.MEMBER_END):
            return [], progress._replace(in_modifier=head.kind == Joint.MODIFIER)
        labels = [] if head.is_joint else [self._alphabet.mark(head.kind)]
        if progress.in_modifier:
            return labels, progress
        if piece := _piece(head, self._inventory):
            labels.append(table.label(Kind.FEATURE, piece))
        if piece == NEXT_WORD or not progress.in_first_word:
            return labels, progress._replace(in_first_word=False)
        features = {} if piece == CLEARED else {**progress.tag, **head.features}
        tag = Features({n: v for n, v in features.items() if (n, v) in self._watched})
        return labels, progress._replace(tag=tag)


def features_of(heads: Iterable[Head], inventory: feature_sets.Inventory) -> Features:
    """What lookup makes of a chain with these heads."""

    def pieces() -> Iterator[str]:
        in_modifier = False
        for head in heads:
            if head.kind in (Joint.MODIFIER, Joint.MEMBER_END):
                in_modifier = head.kind == Joint.MODIFIER
            elif not in_modifier:
                yield _piece(head, inventory)

    return feature_sets.joined(filter(None, pieces()), "")


def _piece(head: Head, inventory: feature_sets.Inventory) -> str:
    if head.is_joint:
        return CLEARED if head.kind == Joint.DERIVATION else NEXT_WORD
    return feature_sets.spell({n: v for n, v in head.features.items() if n in inventory})
