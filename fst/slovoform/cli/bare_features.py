"""Tell a command's features from its items. A bare value such as `Gen` may stand for `Case=Gen`."""

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

from slovoform.errors import FeatureError, suggest
from slovoform.features import POS, TAG, Inventory

NAMED_FEATURE = re.compile(r"[A-Za-z][\w\[\]]*=")
"""The start of a feature that is written in full, such as `Case=Gen`."""
_SEPARATOR = re.compile(r"[|,\s]+")


class SplitArguments(NamedTuple):
    """A command's arguments, sorted into two kinds."""

    items: list[str]
    features: str
    """In full, such as "Case=Gen|Number=Plur"."""


def split(arguments: Sequence[str], option: str, inventory: Inventory) -> SplitArguments:
    """Split the arguments of a command whose items are never spelt like a feature's value.

    Args:
        option: The value of -f, whose features come first.
        inventory: The grammar's features, each with its values.

    Raises:
        FeatureError: A bare value belongs to no feature, or to several.
    """
    features_by_value = _features_by_value(inventory)
    has_tags = TAG in inventory
    items = []
    written = _SEPARATOR.split(option)
    for argument in arguments:
        parts = _SEPARATOR.split(argument.strip())
        first = parts[0]
        is_tag = has_tags and ";" in first
        if is_tag or NAMED_FEATURE.match(first) or first in features_by_value:
            written += parts
        else:
            items.append(argument)
    features = [_in_full(part, features_by_value, has_tags) for part in written if part]
    return SplitArguments(items, "|".join(features))


class WordAwareSplitter:
    """Splits the arguments of a command whose items are words of any language.

    There `Past` may be an item, so a bare value counts as a feature only if it is no word.

    Args:
        inventory: The grammar's features, each with its values.
        is_word: Tells whether the grammar has this word.
    """

    def __init__(self, inventory: Inventory, is_word: Callable[[str], bool]) -> None:
        self._is_word = is_word
        self._has_tags = TAG in inventory
        self._features_by_value = _features_by_value(inventory)
        # A grammar that was imported from UniMorph has whole tags, such as N;GEN;SG.
        self._tag_parts = {part for tag in inventory.get(TAG, ()) for part in tag.split(";")}
        self._parts_of_speech = set(inventory.get(POS, ())) - self._tag_parts
        self._values = {*self._features_by_value, *self._tag_parts, *self._parts_of_speech}

    def split(
        self, arguments: Sequence[str], option: str, first_is_item: bool = True
    ) -> SplitArguments:
        """Sort arguments into items and features.

        Args:
            option: The value of -f.
            first_is_item: Never take the first argument for a bare value.

        Raises:
            FeatureError: A bare value belongs to no feature, or to several.
        """
        items = []
        named = []
        bare = []
        for index, argument in enumerate(arguments):
            may_be_bare = index > 0 or not first_is_item
            if NAMED_FEATURE.match(argument) or self._is_tag(argument):
                named.append(argument)
            elif may_be_bare and self._is_bare(argument):
                bare += _SEPARATOR.split(argument)
            else:
                items.append(argument)
        if "=" in option or self._tag_parts:
            named.insert(0, option)
        else:
            bare += filter(None, _SEPARATOR.split(option))
        tag = ";".join(value for value in bare if value in self._tag_parts)
        expanded = [self._in_full(value) for value in bare if value not in self._tag_parts]
        return SplitArguments(items, "|".join(filter(None, [*named, *expanded, tag])))

    def _is_tag(self, argument: str) -> bool:
        return ";" in argument and not self._tag_parts.isdisjoint(argument.split(";"))

    def _is_bare(self, argument: str) -> bool:
        """Tell whether an argument is made of bare values, and is no word."""
        return set(_SEPARATOR.split(argument)) <= self._values and not self._is_word(argument)

    def _in_full(self, value: str) -> str:
        if value in self._parts_of_speech:
            return f"{POS}={value}"
        return _in_full(value, self._features_by_value, self._has_tags)


def _features_by_value(inventory: Inventory) -> dict[str, list[str]]:
    """Find the features that have each value that may stand bare."""
    features_by_value: dict[str, list[str]] = {}
    for name, values in inventory.items():
        # A layered feature, such as Animacy[gram], repeats the values of its plain one.
        if name in (POS, TAG) or "[" in name:
            continue
        for value in values:
            if not value.isdecimal():  # A bare 1 is a number, and not Person=1.
                features_by_value.setdefault(value, []).append(name)
    return features_by_value


def _in_full(written: str, features_by_value: dict[str, list[str]], has_tags: bool) -> str:
    """Write a bare value such as `Gen` or `gen` as `Case=Gen`. Anything else stays as it is."""
    is_tag = has_tags and written not in features_by_value
    if "=" in written or is_tag:
        return written
    value = written if written in features_by_value else written.capitalize()
    if value not in features_by_value:
        hint = suggest(written, features_by_value)
        raise FeatureError(f"no feature has the value {written!r}. {hint}")
    candidates = [f"{name}={value}" for name in features_by_value[value]]
    if len(candidates) > 1:
        raise FeatureError(f"{written} is ambiguous: write {' or '.join(candidates)}")
    return candidates[0]
