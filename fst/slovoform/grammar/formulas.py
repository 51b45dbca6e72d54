"""Word formulas: the orders in which classes of morphemes may come.

`word = prefix? stem (case | clitic(particle))` is a series of three items: two slots and a group.
"""

import dataclasses
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass

from slovoform.errors import NOWHERE, Mistake, Place

# The roles of a group.
MODIFIER = "modifier"
DERIVE = "derive"
CLITIC = "clitic"

# The ways in which a slot takes its letters from a stem.
COPY = "copy"
REST = "rest"

GAP = "_"
"""Separates a stem from its `rest`: `mother_-in-law`."""
MOST_WORDS = 6
"""Where clitics repeat without end, features can be asked for in this many words."""
_MOST_SLOTS = 2_000
"""Parts that name other parts can grow exponentially. No real word comes near this size."""


@dataclass(frozen=True)
class Slot:
    """The place of one morpheme of the class `kind`."""

    kind: str
    optional: bool = False
    repeated: bool = False
    echo: str = ""
    """`copy` or `rest`, if the slot takes its letters from the word's stem of that class."""


@dataclass(frozen=True)
class Group:
    """A pair of brackets, which holds a choice among series of items."""

    choices: tuple[tuple["Item", ...], ...]
    optional: bool = False
    repeated: bool = False
    role: str = ""
    """`modifier`, `derive` or `clitic`, or empty for plain brackets."""


Item = Slot | Group


@dataclass(frozen=True)
class WordFormula:
    """One series of items that makes a whole word."""

    slots: Sequence[Item]
    place: Place = NOWHERE

    @property
    def stem_class(self) -> str:
        """The first obligatory class, which holds the lemma if nothing points to another."""
        return next(obligatory(self.slots), "")

    @property
    def is_plain(self) -> bool:
        """Whether it only lists classes, some of them optional."""
        return all(
            isinstance(item, Slot) and not item.repeated and not item.echo for item in self.slots
        )


def walk(items: Sequence[Item], into_roles: bool = True) -> Iterator[Item]:
    """Yield each item, and after a group all that it holds.

    Args:
        into_roles: Whether to enter the groups that have a role.
    """
    for item in items:
        yield item
        if isinstance(item, Group) and (into_roles or not item.role):
            for series in item.choices:
                yield from walk(series, into_roles)


def kinds(items: Sequence[Item], into_roles: bool = True) -> list[str]:
    """List the classes that the items name, each once, in the order of `walk`."""
    names = [item.kind for item in walk(items, into_roles) if isinstance(item, Slot)]
    return list(dict.fromkeys(names))


def obligatory(items: Sequence[Item]) -> Iterator[str]:
    """Yield the classes with no `?` or `*`, outside modifiers, derivations and clitics."""
    for item in items:
        if item.optional:
            continue
        if isinstance(item, Slot):
            if not item.echo:
                yield item.kind
        elif not item.role:
            for series in item.choices:
                yield from obligatory(series)


def always_has(items: Sequence[Item], wanted: Collection[str]) -> bool:
    """Tell whether every word of this series has a morpheme of one of the wanted classes."""
    return any(_always_gives(item, wanted) for item in items)


def _always_gives(item: Item, wanted: Collection[str]) -> bool:
    """Tell the same of one item. What stands in a group with a role does not count."""
    if item.optional:
        return False
    if isinstance(item, Slot):
        return item.kind in wanted and not item.echo
    return not item.role and all(always_has(series, wanted) for series in item.choices)


def most_clitics(items: Sequence[Item]) -> int:
    """Count the clitics that a word of this series can have at once."""
    total = 0
    for item in items:
        if isinstance(item, Slot):
            continue
        count = max(most_clitics(series) for series in item.choices)
        if item.role == CLITIC:
            count += 1
        if count and item.repeated:
            count = MOST_WORDS - 1  # One of the words is the host.
        total += count
    return total


def expand_parts(
    items: Sequence[Item], parts: Mapping[str, Group], within: Sequence[str] = ()
) -> tuple[Item, ...]:
    """Replace the name of each part by its items, and remove brackets that change nothing.

    Args:
        parts: What each `part` statement declared, by its name.
        within: The parts that are being expanded around these items.

    Raises:
        Mistake: A part contains itself, or the word grows too long.
    """
    expanded: list[Item] = []
    for item in items:
        if isinstance(item, Group):
            expanded += _expand_group(item, parts, within)
        elif item.echo or item.kind not in parts:
            expanded.append(item)
        elif item.kind in within:
            raise Mistake(f"part {item.kind} contains itself", "Repeat it with * instead.")
        else:
            group = Group(parts[item.kind].choices, item.optional, item.repeated)
            expanded += _expand_group(group, parts, [*within, item.kind])
    if len(list(walk(expanded))) > _MOST_SLOTS:
        raise Mistake(f"the word has more than the limit of {_MOST_SLOTS:,} slots", "Shorten it.")
    return tuple(expanded)


def _expand_group(
    group: Group, parts: Mapping[str, Group], within: Sequence[str]
) -> Sequence[Item]:
    """Expand the parts in a group. Plain brackets around a single series give that series."""
    choices = tuple(expand_parts(series, parts, within) for series in group.choices)
    needs_brackets = len(choices) != 1 or group.optional or group.repeated or group.role
    if needs_brackets:
        return [dataclasses.replace(group, choices=choices)]
    return choices[0]
