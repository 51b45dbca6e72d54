"""Feature sets in the Universal Dependencies spelling, `Case=Gen|Number=Plur`."""

import functools
import itertools
import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NoReturn

from slovoform.errors import FeatureError, LimitError, Mistake, suggest

POS = "pos"
"""The part of speech travels as a feature of this name until a result is built."""
NO_POS = "X"
"""The part of speech of a word that has none, as Universal Dependencies names it."""
TAG = "tag"
"""A grammar with this feature keeps its source's own tags, such as `N;GEN;SG`, as its values."""
CLEARED = "_"
"""As a feature's value, takes away the value that was there."""
NEXT_WORD = "+"
"""Among the features along a path, starts those of a further word, such as a clitic."""
MAX_CHOICES = 10_000
"""How many feature sets one bundle may stand for. Their number is a product, and so grows fast."""
_MOST_CACHED_TAGS = 1 << 16
"""Bounds the memory of a process that reads the tags of many grammars."""

Inventory = Mapping[str, Sequence[str]]
"""The features that a grammar declares, each with its values in order."""
FeatureSpec = str | Mapping[str, str] | None
"""Features as a caller may give them."""


class Features(dict[str, str]):
    """An immutable, hashable feature set that equals the plain dict with the same items."""

    __slots__ = ("_text",)
    _text: str
    """The set as `spell` writes it. The slot is empty until the text is first needed."""

    def __str__(self) -> str:
        try:
            return self._text
        except AttributeError:
            self._text = spell(self)
            return self._text

    def __hash__(self) -> int:  # type: ignore[override]
        try:
            return hash(self._text)  # Spares a call of `__str__`.
        except AttributeError:
            return hash(str(self))

    def __reduce__(self) -> tuple[type["Features"], tuple[dict[str, str]]]:
        return Features, (dict(self),)

    def _refuse(self, *_: object, **__: object) -> NoReturn:
        raise TypeError("features are immutable; copy them with dict(features)")

    __setitem__ = __delitem__ = __ior__ = _refuse
    clear = pop = popitem = setdefault = update = _refuse


def spell(features: Mapping[str, str]) -> str:
    """Write features in alphabetical order, as CoNLL-U does. A source's own tag stands bare."""
    if len(features) == 1 and TAG in features:
        return features[TAG]
    return "|".join(f"{name}={features[name]}" for name in sorted(features, key=str.lower))


def parse(spec: FeatureSpec) -> dict[str, str]:
    """Read a feature set from a string or a mapping, without checking its names.

    One item with no `=`, such as `N;GEN;SG`, is taken for a source's own tag.
    """
    if spec is None:
        return {}
    if isinstance(spec, Mapping):
        return {str(name): str(value) for name, value in spec.items()}
    if not isinstance(spec, str):
        raise FeatureError(f"features must be a string or a mapping, not {type(spec).__name__}")
    features: dict[str, str] = {}
    for item in spec.split("|"):
        if item.strip() in ("", "_"):
            continue
        name, equals, value = map(str.strip, item.partition("="))
        if not equals and TAG not in features:
            value = name
            name = TAG
        if not name or not value:
            raise _unreadable(item)
        if features.setdefault(name, value) != value:
            raise FeatureError(f"{name} is given twice, as {features[name]} and as {value}")
    return features


def _unreadable(item: str) -> FeatureError:
    return FeatureError(f"cannot read {item!r}: write features as Case=Gen|Number=Plur")


@functools.lru_cache(_MOST_CACHED_TAGS)
def of_tag(tag: str) -> Features:
    """Read the features, `pos` among them, of a tag that `spell` wrote."""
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


def check_bundle(bundle: Mapping[str, str], inventory: Inventory) -> None:
    """Check a cell of a table, which may hold `Case=Nom|Acc`, or `Name=_` for no value.

    Raises:
        Mistake: The inventory lacks a name or value. The caller knows the cell's place.
    """
    try:
        for features in expand(overlaid({}, bundle)):
            check(features, inventory)
    except FeatureError as error:
        message, _, suggestion = str(error).partition(". ")
        raise Mistake(message, suggestion) from None


def checked(spec: FeatureSpec, pos: str | None, inventory: Inventory) -> Features:
    """Read and check what a caller asks for.

    A source's own tag, or a part of one, becomes all the tags that it selects, written `A|B`.
    """
    wanted = parse(spec)
    if pos:
        wanted[POS] = str(pos)
    own_tag = wanted.pop(TAG, None) if TAG in inventory else None
    check(wanted, inventory)
    if own_tag is not None:
        wanted[TAG] = _selected_tags(own_tag, inventory[TAG])
    return Features(wanted)


def _selected_tags(wanted: str, tags: Sequence[str]) -> str:
    """Find the tags that `wanted` selects, and write them as `A|B`.

    A whole tag, with its parts in any order, selects itself. `N;GEN` selects all that hold both.
    """
    parts_of = {tag: set(tag.split(";")) for tag in tags}
    known_parts = set[str]().union(*parts_of.values())
    asked = {part.strip() for part in wanted.split(";")} - {""}
    if unknown := asked - known_parts:
        part = min(unknown)
        raise FeatureError(f"no tag has {part!r}. {suggest(part, sorted(known_parts))}")
    selected = [tag for tag in tags if parts_of[tag] == asked]
    if not selected:
        selected = [tag for tag in tags if parts_of[tag] >= asked]
    return "|".join(selected) or wanted


def agrees(wanted: Mapping[str, str], features: Mapping[str, str]) -> bool:
    """Tell whether `features` has one of the values, written `A|B`, of each wanted feature."""
    for name, values in wanted.items():  # Lookup asks this often, and `all` takes thrice as long.
        value = features.get(name)
        if value is None or (value != values and value not in values.split("|")):
            return False
    return True


def choices(bundle: Mapping[str, str]) -> int:
    """Count the feature sets that `expand` would give."""
    return math.prod([value.count("|") + 1 for value in bundle.values()])


def expand(bundle: Mapping[str, str]) -> Iterator[dict[str, str]]:
    """Yield a feature set for each choice among the values that are written `A|B`."""
    if choices(bundle) > MAX_CHOICES:
        raise LimitError(f"the values combine in more than the limit of {MAX_CHOICES:,} ways")
    for values in itertools.product(*(value.split("|") for value in bundle.values())):
        yield dict(zip(bundle, values, strict=True))


def overlaid(features: Mapping[str, str], later: Mapping[str, str]) -> dict[str, str]:
    """Lay later features over earlier ones, and drop those whose value is then `_`."""
    merged = {**features, **later}
    return {name: value for name, value in merged.items() if value != CLEARED}


def joined(pieces: Iterable[str], tag: str) -> Features:
    """Join the features that lie along a path, and then its tag.

    A later value replaces an earlier one, and `_` alone drops all that the word has so far. After
    a `+` come the features of a second word, whose names end in `[2]`, and so on. The tag belongs
    to the first word.
    """
    words: list[dict[str, str]] = [{}]
    for piece in pieces:
        for item in piece.split("|"):
            if item == NEXT_WORD:
                words.append({})
            elif item == CLEARED:
                words[-1] = {}
            else:
                words[-1].update(of_tag(item))
    first_word, *further_words = words
    features = first_word | of_tag(tag)
    for number, word in enumerate(further_words, 2):
        features |= {f"{name}[{number}]": value for name, value in word.items()}
    return Features({name: value for name, value in features.items() if value != CLEARED})


def cell_order(features: Mapping[str, str], inventory: Inventory) -> list[int]:
    """Make a key that sorts tags as the grammar declares its features and values.

    A tag that lacks a feature comes before those that have it. This order settles ties in results.
    """
    return [
        values.index(features[name]) if features.get(name) in values else -1
        for name, values in inventory.items()
    ]
