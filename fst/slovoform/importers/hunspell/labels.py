"""Spell a Hunspell dictionary's letters, flags and fields as the keys and arcs of tries."""

import functools
import urllib.parse
from collections import defaultdict

from slovoform.features import CLEARED, POS, spell
from slovoform.importers.hunspell.affixes import Affix, Fields
from slovoform.importers.hunspell.spelling import Spelling
from slovoform.labels import EPSILON, Kind, LabelTable
from slovoform.network.trie_builder import FINAL, Arc, Network
from slovoform.strings import shared_length

_NOT_FEATURES = ("st", "al", "ph", "sp", "pa", "hy")
"""These fields spell words or their parts."""
_NO_POS = "X"


class Labels:
    """Collects the letters and the features that it has spelt."""

    def __init__(
        self, network: Network, table: LabelTable, spelling: Spelling, has_pos: bool
    ) -> None:
        self._network, self._table, self._written = network, table, spelling.written
        self._in_every_tag = {} if has_pos else {POS: _NO_POS}
        self._values: dict[str, set[str]] = defaultdict(set, {POS: {_NO_POS}})
        self.letters = set[str]()
        self.inserted = functools.cache(self._inserted)
        self.deleted = functools.cache(self._deleted)
        self.of_entry = functools.cache(self._of_entry)
        self.of_affix = functools.cache(self._of_affix)
        self.closing = functools.cache(self._closing)
        self.tail = functools.cache(self._tail)

    def inventory(self) -> dict[str, list[str]]:
        return {name: sorted(values) for name, values in self._values.items()}

    def stem(self, written: str, lemma: str) -> tuple[str, str]:
        """The key of a word's unchanging letters, and what its lemma has besides."""
        shared = len(written) if lemma.startswith(written) else shared_length(written, lemma)
        key = self.copied(written[:shared]) + self.inserted(written[shared:])
        return key, lemma[shared:]

    def copied(self, text: str) -> str:
        self.letters.update(text := self._written(text))
        return text

    def _tail(self, text: str) -> int:
        self.letters.update(text := self._written(text))
        return self._table.label(Kind.TAIL, text)

    def _inserted(self, text: str) -> str:
        self.letters.update(text := self._written(text))
        return self._network.inserted(text)

    def _deleted(self, text: str) -> str:
        self.letters.update(text := self._written(text))
        return self._network.deleted(text)

    def _of_entry(self, fields: Fields) -> str:
        """The first `po` is the part of speech."""
        pos = next((item for item in fields if item[0] == "po"), None)
        return self._travelling(
            _features(tuple((POS, item[1]) if item == pos else item for item in fields))
        )

    def _of_affix(self, affix: Affix, slot: str) -> str:
        return self._travelling(_affix_features(affix, slot))

    def _closing(self, suffix: Affix | None = None, slot: str = "", weight: float = 0.0) -> Arc:
        """The arc that ends a word, whose tag tells of the last suffix."""
        features = self._in_every_tag | (_affix_features(suffix, slot) if suffix else {})
        return self._label(Kind.TAG, features), EPSILON, weight, FINAL

    def _travelling(self, features: dict[str, str]) -> str:
        return self._network.pair(self._label(Kind.FEATURE, features), EPSILON) if features else ""

    def _label(self, kind: Kind, features: dict[str, str]) -> int:
        for name, value in features.items():
            self._values[name].add(value)
        return self._table.label(kind, spell(features))


def _affix_features(affix: Affix, slot: str) -> dict[str, str]:
    """An affix with no fields is known by its flag. A second suffix's names end in 2."""
    number = "2" if slot.endswith("2") else ""
    features = {name + number: value for name, value in _features(affix.fields).items()}
    return features or {slot: _escaped(affix.flag)}


def _features(fields: Fields) -> dict[str, str]:
    values = defaultdict(list)
    for name, value in dict.fromkeys(fields):
        if name not in _NOT_FEATURES:
            values[name].append(_escaped(value))
    return {name: ",".join(own) for name, own in values.items()}


def _escaped(value: str) -> str:
    """Characters that mean something in a feature set are written as in a URL."""
    if value == CLEARED:
        return "%5F"
    return "".join(
        urllib.parse.quote(c) if c in "|=%" or c.isspace() or not c.isprintable() else c
        for c in value
    )
