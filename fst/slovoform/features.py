"""Feature sets in the Universal Dependencies spelling, `Case=Gen|Number=Plur`."""

import functools
import itertools
import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NoReturn

from slovoform.errors import FeatureError, LimitError, suggest

POS = "pos"
"""The part of speech travels as a feature of this name until a result is built."""
TAG = "tag"
"""A grammar with this feature keeps its source's own tags, such as `N;GEN;SG`, as its values."""
CLEARED = "_"
"""As a feature's value, takes away the value that was there."""
NEXT_WORD = "+"
"""Among the features along a path, starts those of a further word, such as a clitic."""
MAX_CHOICES = 10_000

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
        try:
            return hash(self._text)
        except AttributeError:
            return hash(str(self))

    def __reduce__(self) -> tuple[type["Features"], tuple[dict[str, str]]]:
        return Features, (dict(self),)

    def _refuse(self, *_: object, **__: object) -> NoReturn:
        raise TypeError("features are immutable; copy them with dict(features)")

    __setitem__ = __delitem__ = __ior__ = _refuse
    clear = pop = popitem = setdefault = update = _refuse


def spell(features: Mapping[str, str]) -> str:
    if len(features) == 1 and TAG in features:
        return features[TAG]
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
        name, equals, value = (part.strip() for part in item.partition("="))
        if item.strip() in ("", "_"):
            continue
        if not equals and TAG not in features:
            name, value = TAG, name
        if not name or not value:
            raise _unreadable(item)
        if features.setdefault(name, value) != value:
            raise FeatureError(f"{name} is given twice, as {features[name]} and as {value}")
    return features


def _unreadable(item: str) -> FeatureError:
    return FeatureError(f"cannot read {item!r}: write features as Case=Gen|Number=Plur")


@functools.lru_cache(1 << 16)
def of_tag(tag: str) -> Features:
    """The features, `pos` among them, of a tag that `spell` wrote."""
    return Features(parse(tag))


def check(features: Mapping[str, str], inventory: Inventory) -> None:
    """Refuse a name or value that the inventory lacks, and suggest the right one."""
    for name, value in features.items():
        if name == TAG and TAG not in inventory:
            raise _unreadable(value)
        if name not in inventory:
            raise FeatureError(f"unknown feature {name!r}. {suggest(name, inventory)}")
        if value not in inventory[name]:
            raise FeatureError(f"{name} has no value {value!r}. {suggest(value, inventory[name])}")


def checked(spec: FeatureSpec, pos: str | None, inventory: Inventory) -> Features:
    """What a caller asks for. An own tag becomes the tags that it selects, written `A|B`."""
    wanted = parse(spec) | ({POS: str(pos)} if pos else {})
    own = wanted.pop(TAG, None) if TAG in inventory else None
    check(wanted, inventory)
    return Features(wanted if own is None else wanted | {TAG: _selected(own, inventory[TAG])})


def _selected(wanted: str, tags: Sequence[str]) -> str:
    """A whole tag, in any order, selects itself, and a part of one selects all that hold it."""
    parts = {tag: set(tag.split(";")) for tag in tags}
    asked, known = set(filter(None, map(str.strip, wanted.split(";")))), set[str]()
    known.update(*parts.values())
    for part in sorted(asked - known):
        raise FeatureError(f"no tag has {part!r}. {suggest(part, sorted(known))}")
    whole = [tag for tag in tags if parts[tag] == asked]
    return "|".join(whole or [tag for tag in tags if parts[tag] >= asked]) or wanted


def agrees(wanted: Mapping[str, str], features: Mapping[str, str]) -> bool:
    """Whether `features` has one of the values, written `A|B`, of each wanted feature."""
    for name, values in wanted.items():  # Lookup asks this often, and `all` takes thrice as long.
        value = features.get(name)
        if value is None or (value != values and value not in values.split("|")):
            return False
    return True


def choices(bundle: Mapping[str, str]) -> int:
    return math.prod([value.count("|") + 1 for value in bundle.values()])


def expand(bundle: Mapping[str, str]) -> Iterator[dict[str, str]]:
    """Each choice among values that are written `A|B`."""
    if choices(bundle) > MAX_CHOICES:
        raise LimitError(f"the values combine in more than the limit of {MAX_CHOICES:,} ways")
    for values in itertools.product(*(value.split("|") for value in bundle.values())):
        yield dict(zip(bundle, values, strict=True))


def overlaid(features: Mapping[str, str], later: Mapping[str, str]) -> dict[str, str]:
    return {name: value for name, value in {**features, **later}.items() if value != CLEARED}


def joined(pieces: Iterable[str], tag: str) -> Features:
    """The features of a path. A later value replaces an earlier one, and `_` alone drops all of
    the word's. The second word's names end in `[2]`, and so on. The tag is the first word's.
    """
    words: list[dict[str, str]] = [{}]
    for item in (item for piece in pieces for item in piece.split("|")):
        if item == NEXT_WORD:
            words.append({})
        elif item == CLEARED:
            words[-1] = {}
        else:
            words[-1].update(of_tag(item))
    features = words[0] | of_tag(tag)
    for number, word in enumerate(words[1:], 2):
        features |= {f"{name}[{number}]": value for name, value in word.items()}
    return Features({name: value for name, value in features.items() if value != CLEARED})


def cell_order(features: Mapping[str, str], inventory: Inventory) -> list[int]:
    """Sorts tags as the grammar declares features and values, which settles ties in results."""
    return [
        values.index(features[name]) if features.get(name) in values else -1
        for name, values in inventory.items()
    ]
