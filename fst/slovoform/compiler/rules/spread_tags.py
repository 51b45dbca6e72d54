"""Write each morpheme's features where it stands, and leave it to lookup to join them.

One tag for each word, as `path_tags` builds it, needs a state for each combination of features.
That is too many for an agglutinative language, and endless where a formula repeats. Here the upper
side is unchanged, and each head on the lower side becomes a mark and a label with its own features:

    before   ev<stem pos=NOUN>ler<number Number=Plur>              Turkish "houses"
    after    ev<mark><pos=NOUN>ler<mark><Number=Plur><tag>
"""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from slovoform import features as feature_sets
from slovoform.compiler import automata
from slovoform.compiler.automata import Fst, Pair
from slovoform.compiler.rules import path_tags
from slovoform.compiler.rules.chain_alphabet import Alphabet, Head, Joint
from slovoform.features import CLEARED, NEXT_WORD, Features, Inventory
from slovoform.grammar import formulas
from slovoform.grammar.model import Grammar
from slovoform.labels import EPSILON, FIRST_SYMBOL, Kind

MOST_TAGS = 8_000
"""Up to this many combinations of features get single tags, which are quicker to look up."""
MOST_BEFORE_STEM = 8
"""The same limit for the combinations that prefixes give, each of which copies all the stems."""


def is_needed(rules: Fst, grammar: Grammar, alphabet: Alphabet) -> bool:
    """Tell whether features must be spread, for the chains on the upper side of `rules`."""
    # A paradigm lexicon has single tags, and the words of its rules must match them.
    if grammar.paradigms:
        return False
    has_several_parts = bool(grammar.roles() - {formulas.COPY, formulas.REST})
    if has_several_parts or any(item.repeated for item in grammar.items()):
        return True
    return _has_too_many_tags(rules, grammar, alphabet)


def _has_too_many_tags(rules: Fst, grammar: Grammar, alphabet: Alphabet) -> bool:
    """Count combinations of features along the orders of heads, until a limit is passed."""
    inventory = grammar.inventory()
    stem_classes = grammar.stem_classes()
    orders = _orders_by_features(rules, alphabet, inventory)
    if not orders.num_states():
        return False
    queue = [(orders.start(), Features())]
    seen = set(queue)
    tags: set[Features] = set()
    before_stem: set[Features] = set()
    merges: dict[tuple[Features, int], Features] = {}
    for state, features in queue:
        for arc in orders.arcs(state):
            head = alphabet.heads[arc.ilabel]
            if head.kind in stem_classes:
                before_stem.add(features)
            step = (features, arc.ilabel)
            if step not in merges:
                merges[step] = path_tags.merged(features, head, inventory)
            reached = merges[step]
            tags.add(reached)
            target = (arc.nextstate, reached)
            if target not in seen:
                seen.add(target)
                queue.append(target)
        if len(tags) > MOST_TAGS or len(before_stem) > MOST_BEFORE_STEM:
            return True
    return False


def _orders_by_features(rules: Fst, alphabet: Alphabet, inventory: Inventory) -> Fst:
    """Build an acceptor of the orders of heads, with one head for all that add equal features."""
    first_alike: dict[tuple[str, str], int] = {}
    representatives = {}
    for label, head in alphabet.heads.items():
        visible = (head.kind, _feature_text(head, inventory))
        representatives[label] = first_alike.setdefault(visible, label)
    return alphabet.orders(automata.relabelled(rules, upper=representatives, lower={}))


class _ChainPosition(NamedTuple):
    """What the spreader remembers of the chain so far."""

    tag: Features
    """The features that `capitals` and `marked` statements test, since those see only the tag."""
    in_modifier: bool = False
    in_first_word: bool = True
    """False once a clitic's joint has been passed."""


class FeatureSpreader:
    """Turns heads into marks and features, by a product with the `_ChainPosition`."""

    def __init__(self, grammar: Grammar, alphabet: Alphabet) -> None:
        self._alphabet = alphabet
        self._inventory = grammar.inventory()
        self._kept_in_tag = _tested_by_conventions(grammar)

    def spread(self, fst: Fst, after_tag: Sequence[int]) -> Fst:
        """Replace the heads on the lower side, and end each path with a tag and `after_tag`."""
        result = automata.started()
        if not fst.num_states():
            return result
        end = result.add_state()
        result.set_final(end)
        start = (fst.start(), _ChainPosition(Features()))
        numbers = {start: result.start()}
        queue = [start]
        for state, position in queue:
            source = numbers[state, position]
            if automata.is_final(fst, state):
                tag = self._alphabet.table.label(Kind.TAG, feature_sets.spell(position.tag))
                pairs = automata.inserted([tag, *after_tag])
                automata.add_arcs_in_series(result, source, pairs, end, fst.final(state))
            for arc in fst.arcs(state):
                lower, reached = self._step(arc.olabel, position)
                target = (arc.nextstate, reached)
                if target not in numbers:
                    numbers[target] = result.add_state()
                    queue.append(target)
                pairs = _paired(arc.ilabel, lower)
                automata.add_arcs_in_series(result, source, pairs, numbers[target], arc.weight)
        return result

    def _step(self, label: int, position: _ChainPosition) -> tuple[list[int], _ChainPosition]:
        """Return the labels that replace one of the lower side, and the position after it."""
        head = self._alphabet.heads.get(label)
        if head is not None:
            return self._step_over_head(head, position)
        if position.in_modifier and EPSILON < label < FIRST_SYMBOL:
            # A modifier enters the compound's lemma as it is written.
            return [label + path_tags.IN_LEMMA], position
        return [label], position

    def _step_over_head(
        self, head: Head, position: _ChainPosition
    ) -> tuple[list[int], _ChainPosition]:
        """Return the mark and the features that replace a head, and the position after it."""
        if head.is_modifier_edge:
            return [], position._replace(in_modifier=head.kind == Joint.MODIFIER)
        labels = []
        if not head.is_joint:
            labels.append(self._alphabet.mark(head.kind))
        # A compound has the features of its last member, and none of its modifiers'.
        if position.in_modifier:
            return labels, position

        text = _feature_text(head, self._inventory)
        if text:
            labels.append(self._alphabet.table.label(Kind.FEATURE, text))
        if text == NEXT_WORD or not position.in_first_word:
            return labels, position._replace(in_first_word=False)
        if text == CLEARED:
            return labels, position._replace(tag=Features())
        features = {**position.tag, **head.features}
        tested = [item for item in features.items() if item in self._kept_in_tag]
        tag = Features(dict(tested))
        return labels, position._replace(tag=tag)


def _tested_by_conventions(grammar: Grammar) -> set[tuple[str, str]]:
    """Return each feature's name and value that a `marked` or `capitals` statement tests."""
    bundles = list(grammar.conventions.marked)
    bundles += [bundle for _, bundle in grammar.conventions.capitals]
    tested: set[tuple[str, str]] = set()
    for bundle in bundles:
        for name, values in bundle.items():
            tested.update((name, value) for value in values.split("|"))
    return tested


def _paired(upper: int, lower: Sequence[int]) -> list[Pair]:
    """Align one upper label with any number of lower ones."""
    if not lower:
        return [(upper, EPSILON)]
    first, *others = lower
    return [(upper, first), *automata.inserted(others)]


def features_of(heads: Iterable[Head], inventory: Inventory) -> Features:
    """Return the features that lookup gives a word whose chain has these heads."""
    texts = []
    in_modifier = False
    for head in heads:
        if head.is_modifier_edge:
            in_modifier = head.kind == Joint.MODIFIER
        elif not in_modifier:
            texts.append(_feature_text(head, inventory))
    return feature_sets.joined(filter(None, texts), "")


def _feature_text(head: Head, inventory: Inventory) -> str:
    """Spell what a head adds to the word's features. It is empty if the head adds nothing.

    A morpheme adds its public features. A derivation clears those so far, and a clitic's joint
    starts those of the next word.
    """
    if head.kind == Joint.DERIVATION:
        return CLEARED
    if head.is_joint:
        return NEXT_WORD
    public = {name: value for name, value in head.features.items() if name in inventory}
    return feature_sets.spell(public)
