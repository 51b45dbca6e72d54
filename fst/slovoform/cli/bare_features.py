"""Tell a command's features from its items. A value such as `Gen` may stand for `Case=Gen`."""

import re
from collections.abc import Callable, Sequence

from slovoform.errors import FeatureError, suggest
from slovoform.features import POS, TAG, Inventory

NAMED = re.compile(r"[A-Za-z][\w\[\]]*=")
_BETWEEN = re.compile(r"[|,\s]+")


def _owners(inventory: Inventory) -> dict[str, list[str]]:
    """The features that have each value."""
    owners: dict[str, list[str]] = {}
    for name, values in inventory.items():
        # A layered feature, such as Animacy[gram], repeats the values of its plain one.
        for value in values if name not in (POS, TAG) and "[" not in name else ():
            if not value.isdecimal():
                owners.setdefault(value, []).append(name)
    return owners


class AmongWords:
    """For commands whose items are words of any language, where `Past` may be one of them."""

    def __init__(self, inventory: Inventory, is_word: Callable[[str], bool]) -> None:
        self._inventory, self._is_word = inventory, is_word
        self._tag_parts = {part for tag in inventory.get(TAG, ()) for part in tag.split(";")}
        self._parts_of_speech = set(inventory.get(POS, ())) - self._tag_parts
        self._values = {*_owners(inventory), *self._tag_parts, *self._parts_of_speech}

    def split(self, arguments: Sequence[str], option: str, first: int = 1) -> tuple[list[str], str]:
        """The items and the features. An argument before `first` is no bare value."""
        items, named, bare = [], [], []
        for index, argument in enumerate(arguments):
            if NAMED.match(argument) or self._is_tag(argument):
                named.append(argument)
            elif index >= first and self._is_bare(argument):
                bare += _BETWEEN.split(argument)
            else:
                items.append(argument)
        if "=" in option or self._tag_parts:
            named.insert(0, option)
        else:
            bare += filter(None, _BETWEEN.split(option))
        tag = ";".join(value for value in bare if value in self._tag_parts)
        spelt = [self._in_full(value) for value in bare if value not in self._tag_parts]
        return items, "|".join(filter(None, [*named, *spelt, tag]))

    def _is_tag(self, argument: str) -> bool:
        return ";" in argument and not self._tag_parts.isdisjoint(argument.split(";"))

    def _is_bare(self, argument: str) -> bool:
        return set(_BETWEEN.split(argument)) <= self._values and not self._is_word(argument)

    def _in_full(self, value: str) -> str:
        if value in self._parts_of_speech:
            return f"{POS}={value}"
        return split([], value, self._inventory)[1]


def split(arguments: Sequence[str], option: str, inventory: Inventory) -> tuple[list[str], str]:
    """The arguments that are items, and the features among them and in `option`, in full."""
    owners = _owners(inventory)

    def is_feature(part: str) -> bool:
        return bool(NAMED.match(part)) or part in owners or (TAG in inventory and ";" in part)

    def in_full(part: str) -> str:
        if "=" in part or (TAG in inventory and part not in owners):
            return part
        value = part if part in owners else part.capitalize()
        if value not in owners:
            raise FeatureError(f"no feature has the value {part!r}. {suggest(part, owners)}")
        spelt = [f"{name}={value}" for name in owners[value]]
        if len(spelt) > 1:
            raise FeatureError(f"{part} is ambiguous: write {' or '.join(spelt)}")
        return spelt[0]

    items, given = [], _BETWEEN.split(option)
    for argument in arguments:
        parts = _BETWEEN.split(argument.strip())
        if is_feature(parts[0]):
            given += parts
        else:
            items.append(argument)
    return items, "|".join(map(in_full, filter(None, given)))
