"""Feature sets in the Universal Dependencies spelling, `Case=Gen|Number=Plur`."""

import functools
import itertools
from collections.abc import Iterator, Mapping, Sequence
from typing import NoReturn

from slovoform.errors import FeatureError, suggest

POS = "pos"
"""The part of speech travels as a feature of this name until a result is built."""
CLEARED = "_"
"""As a feature's value, takes away the value that was there."""

Inventory = Mapping[str, Sequence[str]]
FeatureSpec = str | Mapping[str, str] | None


class Features(dict[str, str]):
    """An immutable, hashable feature set that equals the plain dict with the same items."""

    __slots__ = ("_text",)
    _text: str

    def __str__(self) -> str:
        try:
            return self._text
        except AttributeError:
            self._text = spell(self)
            return self._text

    def __hash__(self) -> int:  # type: ignore[override]
        return hash(str(self))

    def __reduce__(self) -> tuple[type["Features"], tuple[dict[str, str]]]:
        return Features, (dict(self),)

    def _refuse(self, *_: object, **__: object) -> NoReturn:
        raise TypeError("features are immutable; copy them with dict(features)")

    __setitem__ = __delitem__ = __ior__ = _refuse
    clear = pop = popitem = setdefault = update = _refuse


def spell(features: Mapping[str, str]) -> str:
    return "|".join(f"{name}={features[name]}" for name in sorted(features, key=str.lower))


def parse(spec: FeatureSpec) -> dict[str, str]:
    """Read a feature set from a string or a mapping, without judging its names."""
    if spec is None:
        return {}
    if isinstance(spec, Mapping):
        return {str(name): str(value) for name, value in spec.items()}
    if not isinstance(spec, str):
        raise FeatureError(f"features must be a string or a mapping, not {type(spec).__name__}")
    features: dict[str, str] = {}
    for item in spec.split("|"):
        name, _, value = (part.strip() for part in item.partition("="))
        if item.strip() in ("", "_"):
            continue
        if not name or not value:
            raise FeatureError(f"cannot read {item!r}: write features as Case=Gen|Number=Plur")
        if features.setdefault(name, value) != value:
            raise FeatureError(f"{name} is given twice, as {features[name]} and as {value}")
    return features


@functools.lru_cache(1 << 16)
def of_tag(tag: str) -> Features:
    """The features, `pos` among them, of a tag that `spell` wrote."""
    return Features(parse(tag))


def check(features: Mapping[str, str], inventory: Inventory) -> None:
    """Refuse a name or value that the inventory lacks, and suggest the right one."""
    for name, value in features.items():
        if name not in inventory:
            raise FeatureError(f"unknown feature {name!r}. {suggest(name, inventory)}")
        if value not in inventory[name]:
            raise FeatureError(f"{name} has no value {value!r}. {suggest(value, inventory[name])}")


def agrees(wanted: Mapping[str, str], features: Mapping[str, str]) -> bool:
    """Whether `features` has one of the values, written `A|B`, of each wanted feature."""
    return all(features.get(name) in values.split("|") for name, values in wanted.items())


def expand(bundle: Mapping[str, str]) -> Iterator[dict[str, str]]:
    """Each choice among values that are written `A|B`."""
    for values in itertools.product(*(value.split("|") for value in bundle.values())):
        yield dict(zip(bundle, values, strict=True))


def overlaid(features: Mapping[str, str], later: Mapping[str, str]) -> dict[str, str]:
    return {name: value for name, value in {**features, **later}.items() if value != CLEARED}


def cell_order(features: Mapping[str, str], inventory: Inventory) -> list[int]:
    """Sorts tags as the grammar declares features and values, which settles ties in results."""
    return [
        values.index(features[name]) if name in features else -1
        for name, values in inventory.items()
    ]
