"""Tell a command's features from its items. A value such as `Gen` may stand for `Case=Gen`."""

import re
from collections.abc import Sequence

from slovoform.errors import FeatureError, suggest
from slovoform.features import POS, TAG, Inventory

NAMED = re.compile(r"[A-Za-z][\w\[\]]*=")
_BETWEEN = re.compile(r"[|,\s]+")


def split(arguments: Sequence[str], option: str, inventory: Inventory) -> tuple[list[str], str]:
    """The arguments that are items, and the features among them and in `option`, in full."""
    owners: dict[str, list[str]] = {}
    for name, values in inventory.items():
        # A layered feature, such as Animacy[gram], repeats the values of its plain one.
        for value in values if name not in (POS, TAG) and "[" not in name else ():
            if not value.isdecimal():
                owners.setdefault(value, []).append(name)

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
