"""Spell a Hunspell dictionary's letters, flags and fields as the keys and arcs of tries.

A key is a string in which each character stands for a pair of labels: see `network.trie_builder`.
"""

import functools
import urllib.parse
from collections import defaultdict

from slovoform.features import CLEARED, NO_POS, POS, spell
from slovoform.importers.hunspell.model import Affix, Fields, MorphField
from slovoform.importers.hunspell.spelling import Spelling
from slovoform.labels import EPSILON, Kind, LabelTable
from slovoform.network.trie_builder import FINAL, Arc, Network
from slovoform.strings import shared_length

# The slots of a word. Each is also the feature that holds the flag of an affix with no fields.
PREFIX = "Prefix"
FIRST_SUFFIX = "Suffix"
SECOND_SUFFIX = "Suffix2"

POS_FIELD = "po"
_NOT_FEATURES = ("st", "al", "ph", "sp", "pa", "hy")
"""These fields spell words or their parts."""
_RESERVED_CHARACTERS = "|=%"
_ESCAPED_CLEARED = "%5F"


class Labels:
    """Makes keys and arcs, and collects the letters and the features that they use.

    Args:
        has_pos: Whether any entry has a part of speech. If none has, every tag gets `pos=X`.
    """

    def __init__(
        self, network: Network, table: LabelTable, spelling: Spelling, has_pos: bool
    ) -> None:
        self.letters: set[str] = set()
        self._network = network
        self._table = table
        self._spelling = spelling
        self._in_every_tag = {} if has_pos else {POS: NO_POS}
        self._values: dict[str, set[str]] = defaultdict(set, {POS: {NO_POS}})
        # These are asked for once or more for each entry, with few distinct arguments.
        self.inserted = functools.cache(self._make_inserted)
        self.deleted = functools.cache(self._make_deleted)
        self.tail = functools.cache(self._make_tail)
        self.of_entry = functools.cache(self._make_entry_key)
        self.of_affix = functools.cache(self._make_affix_key)
        self.final_arc = functools.cache(self._make_final_arc)

    def inventory(self) -> dict[str, list[str]]:
        """The values of each feature that has been used."""
        return {name: sorted(values) for name, values in self._values.items()}

    def stem(self, written: str, lemma: str) -> tuple[str, str]:
        """Give the key of a word's unchanging letters, and the rest of its lemma."""
        # The test is only a shortcut for the usual case.
        shared = len(written) if lemma.startswith(written) else shared_length(written, lemma)
        key = self.copied(written[:shared]) + self.inserted(written[shared:])
        return key, lemma[shared:]

    def copied(self, text: str) -> str:
        """The key of letters that are in both the word and its lemma: the letters themselves."""
        written = self._spelling.written(text)
        self.letters.update(written)
        return written

    def _make_inserted(self, text: str) -> str:
        """Make the key of letters that are only in the word."""
        return self._network.inserted(self.copied(text))

    def _make_deleted(self, text: str) -> str:
        """Make the key of letters that are only in the lemma."""
        return self._network.deleted(self.copied(text))

    def _make_tail(self, text: str) -> int:
        """Make the label of a lemma's last letters."""
        return self._table.label(Kind.TAIL, self.copied(text))

    def _make_entry_key(self, fields: Fields) -> str:
        """Make the key of an entry's features. Its first `po` field is the part of speech."""
        first_pos = next((field for field in fields if field.name == POS_FIELD), None)
        renamed = [
            MorphField(POS, field.value) if field == first_pos else field for field in fields
        ]
        return self._feature_key(_features_of(tuple(renamed)))

    def _make_affix_key(self, affix: Affix, slot: str) -> str:
        """Make the key of the features of an affix that does not end its word."""
        return self._feature_key(_affix_features(affix, slot))

    def _make_final_arc(
        self, suffix: Affix | None = None, slot: str = "", weight: float = 0.0
    ) -> Arc:
        """Make the arc that ends a word. Its tag has the features of the last suffix, if any."""
        features = dict(self._in_every_tag)
        if suffix:
            features |= _affix_features(suffix, slot)
        return self._label(Kind.TAG, features), EPSILON, weight, FINAL

    def _feature_key(self, features: dict[str, str]) -> str:
        """Make the key of features that lookup gathers along a path."""
        if not features:
            return ""
        return self._network.pair(self._label(Kind.FEATURE, features), EPSILON)

    def _label(self, kind: Kind, features: dict[str, str]) -> int:
        """Number a bundle of features, and record their values."""
        for name, value in features.items():
            self._values[name].add(value)
        return self._table.label(kind, spell(features))


def _affix_features(affix: Affix, slot: str) -> dict[str, str]:
    """The features of an affix: its fields, or else its flag. A second suffix's names end in 2."""
    features = _features_of(affix.fields)
    if not features:
        return {slot: _escaped(affix.flag)}
    if slot == SECOND_SUFFIX:
        return {f"{name}2": value for name, value in features.items()}
    return features


def _features_of(fields: Fields) -> dict[str, str]:
    """Turn fields into features. The distinct values of one field are joined by commas."""
    values = defaultdict(list)
    for field in dict.fromkeys(fields):
        if field.name not in _NOT_FEATURES:
            values[field.name].append(_escaped(field.value))
    return {name: ",".join(own) for name, own in values.items()}


def _escaped(value: str) -> str:
    """Escape, as in a URL, the characters that mean something in a bundle of features."""
    if value == CLEARED:
        return _ESCAPED_CLEARED
    return "".join(map(_escaped_character, value))


def _escaped_character(character: str) -> str:
    if character in _RESERVED_CHARACTERS or character.isspace() or not character.isprintable():
        return urllib.parse.quote(character)
    return character
