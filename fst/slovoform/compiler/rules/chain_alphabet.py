"""The alphabet of a cascade: letters, and after each morpheme a head that tells what it was.

The head stands last so that stems which begin alike share their arcs.
"""

import copy
import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from enum import StrEnum
from typing import NamedTuple

from slovoform import features as feature_sets
from slovoform.compiler import automata
from slovoform.compiler.automata import Fst
from slovoform.grammar.model import Bundle
from slovoform.grammar.patterns import Selector
from slovoform.labels import FIRST_SYMBOL, Kind, LabelTable

IRREGULAR = "~"
"""The name of a trait of the morphemes whose letters an irregular form has replaced."""

_WORD_NUMBER = re.compile(r"\[\d+\]$")
"""Ends the name of a clitic's feature, as in `pos[2]`."""

Representatives = Mapping[int, int]
"""Maps each head to the one that stands for its equivalence class."""


class Joint(StrEnum):
    """The kinds of the heads that mark where the parts of a word meet. They have no letters.

    Each starts with a bracket, which the name of a class cannot. Archives store these values.
    """

    MODIFIER = "(modifier"
    """A compound's modifier starts here."""
    MEMBER_END = "(member"
    """The modifier ends here, and the compound's next member starts."""
    DERIVATION = "(derivation"
    """A derivation starts here, which clears the features so far."""
    ENCLITIC = "(enclitic"
    """A clitic that follows its host starts here."""
    PROCLITIC_END = "(host"
    """A clitic that precedes its host ends here."""

    @property
    def head(self) -> "Head":
        """The head that marks this joint in a chain."""
        return Head(self.value, "", {})


class Head(NamedTuple):
    """What constraints and rules know of a morpheme: its class, its listed form and its features.

    A stem's head has no form, so that all stems with equal features share one label.
    """

    kind: str
    form: str
    features: Bundle

    def __str__(self) -> str:
        """Spell the head as a table of labels stores it: `ending:s:Number=Plur`."""
        return f"{self.kind}:{self.form}:{feature_sets.spell(self.features)}"

    @classmethod
    def from_text(cls, text: str) -> "Head":
        """Read what `str` wrote. The form may itself hold a colon."""
        kind, _, rest = text.partition(":")
        form, _, features = rest.rpartition(":")
        return cls(kind, form, feature_sets.parse(features))

    @property
    def is_joint(self) -> bool:
        """Whether it marks a `Joint`, and not a morpheme."""
        return self.kind.startswith("(")

    @property
    def is_modifier_edge(self) -> bool:
        """Whether a compound's modifier starts or ends here."""
        return self.kind in (Joint.MODIFIER, Joint.MEMBER_END)

    @property
    def is_irregular(self) -> bool:
        """Whether an irregular form has replaced the morpheme's letters."""
        return IRREGULAR in self.features

    @property
    def is_changeable(self) -> bool:
        """Whether rules may change the morpheme's letters."""
        return not self.is_joint and not self.is_irregular

    def as_irregular(self) -> "Head":
        """Return the head that this morpheme has in an irregular form."""
        return self._replace(features={**self.features, IRREGULAR: "irregular"})

    def fits(self, selector: Selector) -> bool:
        """Tell whether a selector, such as `ending[Number=Plur]`, picks this morpheme."""
        if self.kind != selector.kind:
            return False
        if selector.forms and self.form not in selector.forms:
            return False
        return all(test.holds(self.features) for test in selector.tests)


class ChainMorpheme(NamedTuple):
    """A morpheme of a chain: its letters at that stage, and its head."""

    text: str
    head: Head


class Alphabet:
    """The labels that a chain may hold. It gains heads as the morphemes are compiled.

    Attributes:
        table: Numbers the heads, and every other symbol of the grammar.
        letters: The labels of the written letters and of the abstract symbols, sorted.
        heads: The heads by their labels.
    """

    def __init__(self, letters: str, table: LabelTable) -> None:
        self.table = table
        self.letters = sorted(set(automata.codes(letters)))
        self.heads = {
            label: Head.from_text(text) for label, text in table.of_kind(Kind.HEAD).items()
        }

    @property
    def labels(self) -> list[int]:
        """All letters, and then all heads."""
        return [*self.letters, *self.heads]

    def labels_except(self, unwanted: Collection[int]) -> list[int]:
        """Return all letters and heads but these."""
        return [label for label in self.labels if label not in unwanted]

    def add(self, head: Head) -> int:
        """Add a head unless it is there already, and return its label."""
        label = self.table.label(Kind.HEAD, str(head))
        self.heads[label] = head
        return label

    def mark(self, kind: str) -> int:
        """Return the label that replaces a head of this class once the rules have run."""
        return self.table.label(Kind.MORPHEME, kind)

    def select(self, selectors: Iterable[Selector]) -> list[int]:
        """Return the heads that one or more of the selectors pick."""
        choices = list(selectors)
        return [label for label, head in self.heads.items() if any(map(head.fits, choices))]

    def joints(self, *kinds: Joint) -> list[int]:
        """Return the heads that mark joints of these kinds, or of any kind if none is named."""
        wanted = kinds or tuple(Joint)
        return [label for label, head in self.heads.items() if head.kind in wanted]

    def member_ends(self) -> list[int]:
        """Return the heads that separate a compound's members. Without compounds there are none."""
        return self.joints(Joint.MEMBER_END)

    def with_letters(self, letters: list[int]) -> "Alphabet":
        """Return a copy that has these letters in the place of its own."""
        other = copy.copy(self)
        other.letters = letters
        return other

    def with_heads(self, heads: dict[int, Head]) -> "Alphabet":
        """Return a copy that has these heads in the place of its own."""
        other = copy.copy(self)
        other.heads = heads
        return other

    def narrowed(self, selectors: Iterable[Selector]) -> "tuple[Alphabet, Representatives]":
        """Merge the heads of each morpheme class that the selectors cannot tell apart.

        A machine is much quicker to build over the few heads that are left. `widened` then
        restores the others.

        Returns:
            The smaller alphabet, and the head in it that stands for each head of this one.
        """
        choices = list(dict.fromkeys(selectors))
        first_by_behaviour: dict[tuple[object, ...], int] = {}
        representatives = {}
        for label, head in self.heads.items():
            behaviour = (head.kind, head.is_irregular, *map(head.fits, choices))
            representatives[label] = first_by_behaviour.setdefault(behaviour, label)
        heads = {label: self.heads[label] for label in first_by_behaviour.values()}
        return self.with_heads(heads), representatives

    def orders(self, chains: Fst) -> Fst:
        """Build the minimal acceptor of the sequences of heads on the upper side of `chains`."""
        return automata.minimal(automata.erased(automata.upper_side(chains), self.letters))

    def bearing(self, chains: Fst, features: Bundle) -> Fst:
        """Keep the chains, on the lower side, in which each of these features is on some morpheme.

        This is only a first filter: the morpheme may be a clitic's, or be overridden by another.
        """
        anything = automata.any_of(self.labels)
        for name, value in features.items():
            bare_name = _WORD_NUMBER.sub("", name)
            bearers = automata.one_of(
                label
                for label, head in self.heads.items()
                if value in (head.features.get(bare_name), head.features.get(name))
            )
            chains = automata.minimal(automata.compose(chains, anything + bearers + anything))
        return chains

    def spans(
        self, chains: Fst, before: Collection[str], inside: Collection[str], last: str
    ) -> Iterator[str]:
        """List the distinct spellings of a stretch of morphemes, on the lower side of `chains`.

        Args:
            before: The classes that may precede the stretch.
            inside: The classes that it may hold before its last morpheme.
            last: The class of its last morpheme.
        """
        copy_letters = automata.any_of(self.letters)
        drop_letters = automata.looping(automata.deleted(self.letters))
        earlier = (drop_letters + self._dropping_head(before)).star
        inner = (copy_letters + self._dropping_head(set(inside) - {last})).star
        stretch = inner + copy_letters + self._dropping_head({last})
        later = automata.looping(automata.deleted(self.labels))
        extractor = automata.minimal(automata.series([earlier, stretch, later]))

        lower = automata.minimal(automata.lower_side(chains))
        spellings = automata.minimal(automata.compose(lower, extractor).project("output"))
        return (automata.text_of(path.lower) for path in automata.paths(spellings))

    def _dropping_head(self, kinds: Collection[str]) -> Fst:
        """Build a transducer that deletes one head of one of these classes."""
        labels = [label for label, head in self.heads.items() if head.kind in kinds]
        return automata.trie((automata.deleted([label]), 0.0) for label in labels)

    def morphemes(self, labels: Iterable[int]) -> list[ChainMorpheme]:
        """Split a chain into its morphemes. Joints are skipped."""
        morphemes = []
        text = ""
        for label in labels:
            if label < FIRST_SYMBOL:
                text += chr(label)
            elif not self.heads[label].is_joint:
                morphemes.append(ChainMorpheme(text, self.heads[label]))
                text = ""
        return morphemes

    def spell(self, labels: Iterable[int]) -> str:
        """Write a chain as the notation does: `fox+es`."""
        return "+".join([morpheme.text for morpheme in self.morphemes(labels)])


def widened(fst: Fst, representatives: Representatives) -> Fst:
    """Return a copy in which each head passes wherever its representative does.

    The machine must copy every head unchanged, as all stages do.
    """
    represented: dict[int, list[int]] = defaultdict(list)
    for label, representative in representatives.items():
        if label != representative:
            represented[representative].append(label)
    wide = fst.copy()
    for state in fst.states():
        for arc in fst.arcs(state):
            for label in represented.get(arc.ilabel, ()):
                arc.ilabel = label
                arc.olabel = label
                wide.add_arc(state, arc)
    return wide
