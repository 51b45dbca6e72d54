"""The alphabet of a cascade: letters, and after each morpheme a head that tells what it was.

The head stands last so that stems which begin alike share their arcs.
"""

import copy
import re
from collections.abc import Collection, Iterable, Iterator
from enum import StrEnum
from typing import NamedTuple

from slovoform import features as feature_sets
from slovoform.compiler import automata
from slovoform.grammar.model import Bundle
from slovoform.grammar.patterns import Selector
from slovoform.labels import FIRST_SYMBOL, Kind, LabelTable

LISTED = "~"
"""A trait of the morphemes whose letters an irregular form has replaced."""


class Joint(StrEnum):
    """The kinds of the heads that mark where the parts of a word meet. They have no letters."""

    MODIFIER = "(modifier"
    MEMBER_END = "(member"
    DERIVATION = "(derivation"
    ENCLITIC = "(enclitic"
    PROCLITIC_END = "(host"

    @property
    def head(self) -> "Head":
        return Head(self.value, "", {})


class Head(NamedTuple):
    """A stem's head has no form, so that stems with equal features share it."""

    kind: str
    form: str
    features: Bundle

    def __str__(self) -> str:
        return f"{self.kind}:{self.form}:{feature_sets.spell(self.features)}"

    @classmethod
    def from_text(cls, text: str) -> "Head":
        kind, _, rest = text.partition(":")
        form, _, features = rest.rpartition(":")
        return cls(kind, form, feature_sets.parse(features))

    @property
    def is_joint(self) -> bool:
        return self.kind.startswith("(")

    @property
    def is_listed(self) -> bool:
        return LISTED in self.features

    @property
    def is_changeable(self) -> bool:
        return not self.is_joint and not self.is_listed

    def as_listed(self) -> "Head":
        return self._replace(features={**self.features, LISTED: "irregular"})

    def fits(self, selector: Selector) -> bool:
        return (
            self.kind == selector.kind
            and (not selector.forms or self.form in selector.forms)
            and all(test.holds(self.features) for test in selector.tests)
        )


class Alphabet:
    def __init__(self, letters: str, table: LabelTable) -> None:
        self.table = table
        self.letters = sorted(set(automata.codes(letters)))
        self.heads = {
            label: Head.from_text(text) for label, text in table.of_kind(Kind.HEAD).items()
        }

    @property
    def labels(self) -> list[int]:
        return [*self.letters, *self.heads]

    def add(self, head: Head) -> int:
        label = self.table.label(Kind.HEAD, str(head))
        self.heads[label] = head
        return label

    def narrowed(self, selectors: Iterable[Selector]) -> "tuple[Alphabet, list[automata.Pair]]":
        """An alphabet with one head for all those of a class that the selectors cannot tell apart.

        The pairs lead from each label to the one that stands for it.
        """
        choices = list(dict.fromkeys(selectors))
        firsts: dict[tuple[object, ...], int] = {}
        pairs = automata.kept(self.letters)
        for label, head in self.heads.items():
            key = head.kind, head.is_listed, *map(head.fits, choices)
            pairs.append((label, firsts.setdefault(key, label)))
        narrow = copy.copy(self)
        narrow.heads = {label: self.heads[label] for label in firsts.values()}
        return narrow, pairs

    def joints(self, *kinds: Joint) -> list[int]:
        """Those of these kinds, or with none named all."""
        heads = self.heads.items()
        return [label for label, head in heads if head.kind in (kinds or tuple(Joint))]

    def member_ends(self) -> list[int]:
        return self.joints(Joint.MEMBER_END)

    def mark(self, kind: str) -> int:
        """What a head of this class becomes once the rules are through."""
        return self.table.label(Kind.MORPHEME, kind)

    def select(self, selectors: Iterable[Selector]) -> list[int]:
        choices = list(selectors)
        return [label for label, head in self.heads.items() if any(map(head.fits, choices))]

    def orders(self, chains: automata.Fst) -> automata.Fst:
        """The minimal acceptor of the heads alone, on the upper side."""
        silent = dict.fromkeys(self.letters, 0)
        upper = automata.unweighted(chains).project("input")
        return automata.minimal(automata.relabelled(upper, silent, silent))

    def bearing(self, chains: automata.Fst, features: Bundle) -> automata.Fst:
        """The chains in which some morpheme has each of these features, in whichever word."""
        anything = automata.any_of(self.labels)
        for numbered, value in features.items():
            name = re.sub(r"\[\d+\]$", "", numbered)
            bearers = automata.one_of(
                label
                for label, head in self.heads.items()
                if value in (head.features.get(name), head.features.get(numbered))
            )
            chains = automata.minimal(automata.compose(chains, anything + bearers + anything))
        return chains

    def morphemes(self, labels: Iterable[int]) -> list[tuple[str, Head]]:
        found, text = [], ""
        for label in labels:
            if label < FIRST_SYMBOL:
                text += chr(label)
            elif not self.heads[label].is_joint:
                found.append((text, self.heads[label]))
                text = ""
        return found

    def spans(
        self, chains: automata.Fst, before: Collection[str], inside: Collection[str], last: str
    ) -> Iterator[str]:
        """The spellings, on the lower side, of the morphemes that lead up to one of class `last`.

        Those of the classes `before` are left out, and those of the classes `inside` are kept.
        """

        def ends(kinds: Collection[str]) -> automata.Fst:
            labels = [label for label, head in self.heads.items() if head.kind in kinds]
            return automata.trie((automata.deleted([label]), 0.0) for label in labels)

        kept = automata.any_of(self.letters)
        picker = automata.series(
            [
                (automata.looping(automata.deleted(self.letters)) + ends(before)).star,
                (kept + ends({*inside} - {last})).star + kept + ends({last}),
                automata.looping(automata.deleted(self.labels)),
            ]
        )
        lower = automata.minimal(automata.unweighted(chains).project("output"))
        found = automata.minimal(
            automata.compose(lower, automata.minimal(picker)).project("output")
        )
        return ("".join(map(chr, path.lower)) for path in automata.paths(found))

    def spell(self, labels: Iterable[int]) -> str:
        """As the notation writes a chain: `люб+ен+ий`."""
        return "+".join(text for text, _ in self.morphemes(labels))
