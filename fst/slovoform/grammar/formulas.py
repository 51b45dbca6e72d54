"""Word formulas: the orders in which classes of morphemes may come."""

import dataclasses
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass

from slovoform.errors import NOWHERE, Mistake, Place

MODIFIER, DERIVE, CLITIC = "modifier", "derive", "clitic"
COPY, REST = "copy", "rest"
GAP = "_"
"""Parts a stem from its `rest`: `mother_-in-law`."""
MOST_WORDS = 6
"""Where clitics repeat without end, features can be asked for in so many words."""
_MOST_SLOTS = 2_000


@dataclass(frozen=True)
class Slot:
    """A morpheme of one class or, with `echo`, the `copy` or the `rest` of one."""

    kind: str
    optional: bool = False
    repeated: bool = False
    echo: str = ""


@dataclass(frozen=True)
class Group:
    """One of several series. The role is `modifier`, `derive`, `clitic` or none."""

    choices: tuple[tuple["Item", ...], ...]
    optional: bool = False
    repeated: bool = False
    role: str = ""


Item = Slot | Group


@dataclass(frozen=True)
class WordFormula:
    slots: Sequence[Item]
    place: Place = NOWHERE

    @property
    def stem_class(self) -> str:
        """The first obligatory class."""
        return next(obligatory(self.slots), "")

    @property
    def is_plain(self) -> bool:
        """Whether it only lists classes, some of them optional."""
        return all(isinstance(s, Slot) and not s.repeated and not s.echo for s in self.slots)


def walk(items: Sequence[Item], into_roles: bool = True) -> Iterator[Item]:
    for item in items:
        yield item
        if isinstance(item, Group) and (into_roles or not item.role):
            for series in item.choices:
                yield from walk(series, into_roles)


def kinds(items: Sequence[Item], into_roles: bool = True) -> list[str]:
    slots = (item for item in walk(items, into_roles) if isinstance(item, Slot))
    return list(dict.fromkeys(slot.kind for slot in slots))


def obligatory(items: Sequence[Item]) -> Iterator[str]:
    """The classes with no `?` or `*`, outside modifiers, derivations and clitics."""
    for item in items:
        if isinstance(item, Slot) and not item.optional and not item.echo:
            yield item.kind
        elif isinstance(item, Group) and not item.optional and not item.role:
            for series in item.choices:
                yield from obligatory(series)


def always_has(items: Sequence[Item], wanted: Collection[str]) -> bool:
    """Whether every word of this order has a morpheme of one of these classes."""
    return any(
        item.kind in wanted and not item.echo
        if isinstance(item, Slot)
        else not item.role and all(always_has(series, wanted) for series in item.choices)
        for item in items
        if not item.optional
    )


def most_clitics(items: Sequence[Item]) -> int:
    count = 0
    for item in items:
        if isinstance(item, Group):
            own = (item.role == CLITIC) + max(map(most_clitics, item.choices))
            count += MOST_WORDS - 1 if own and item.repeated else own
    return count


def spelt_out(
    items: Sequence[Item], parts: Mapping[str, Group], within: Sequence[str] = ()
) -> tuple[Item, ...]:
    """Put each named part in the place of its name."""
    found: list[Item] = []
    for item in items:
        inner = within
        if isinstance(item, Slot) and item.kind in parts and not item.echo:
            if item.kind in within:
                raise Mistake(f"part {item.kind} contains itself", "Repeat it with * instead.")
            inner = [*within, item.kind]
            item = Group(parts[item.kind].choices, item.optional, item.repeated)
        if isinstance(item, Slot):
            found.append(item)
            continue
        choices = tuple(spelt_out(series, parts, inner) for series in item.choices)
        if len(choices) == 1 and not (item.optional or item.repeated or item.role):
            found += choices[0]
        else:
            found.append(dataclasses.replace(item, choices=choices))
    if sum(1 for _ in walk(found)) > _MOST_SLOTS:
        raise Mistake(f"the word has more than the limit of {_MOST_SLOTS:,} slots", "Shorten it.")
    return tuple(found)
