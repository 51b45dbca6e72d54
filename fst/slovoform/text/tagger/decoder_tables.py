"""A design in the plain numbers that both decoders read."""

import functools
from collections.abc import Callable, Mapping
from typing import NamedTuple

from slovoform.text.tagger import context_design as names
from slovoform.text.tagger.context_design import Design

# native/decoder.h repeats these.
MOST_READINGS, MOST_VIEWS, MOST_LANDMARKS, MOST_BEAM, MOST_CLUES = 48, 16, 24, 32, 256
NO_PLACE = -1
_MOST_TAGS = 1 << 14

Term = tuple[int, int]
"""A place and a column. Column -1 is its distance, and -2 - n how it stands to place n."""


class Clue(NamedTuple):
    context: int
    key: int
    partner: int
    """The place that the reading's agreement is measured against, or NO_PLACE."""


class Tables(NamedTuple):
    """Places are numbered: neighbours, landmarks ahead, chosen readings, landmarks behind."""

    views: int
    behind: tuple[int, ...]
    """For each landmark behind, the one that it waits for, or NO_PLACE."""
    ahead: int
    contexts: tuple[tuple[Term, ...], ...]
    keys: tuple[tuple[int, ...], ...]
    clues: tuple[Clue, ...]
    beam: int
    threshold: int
    row_of: Callable[[str, Mapping[str, str]], list[int]]

    @property
    def first_chosen(self) -> int:
        """The places from this one on differ from path to path."""
        return len(names.NEIGHBOURS) + self.ahead


def tables_for(design: Design) -> Tables:
    """Raises ValueError for a design that names what it lacks, or that is too large."""
    columns = [*names.TOKEN_COLUMNS, *names.READING_COLUMNS, *design.views]
    places = [*names.NEIGHBOURS, *design.ahead, *names.CHOSEN, *design.behind]
    contexts, keys, clues = list[tuple[Term, ...]](), dict[tuple[int, ...], int](), []

    def term(text: str) -> Term:
        if "~" in text:
            place, other = map(places.index, text.split("~"))
            return place, -2 - other
        name, _, column = text.partition(".")
        return places.index(name), -1 if column == names.DISTANCE else columns.index(column)

    for line in design.clues:
        context, _, listed = line.partition(":")
        for key, _, partner in (text.partition("~") for text in listed.split(",")):
            number = keys.setdefault(tuple(map(columns.index, key.strip().split("+"))), len(keys))
            place = places.index(partner.strip()) if partner else NO_PLACE
            clues.append(Clue(len(contexts), number, place))
        contexts.append(tuple(map(term, context.split())))
    if not (
        2 <= len(design.views) <= MOST_VIEWS
        and len(design.behind) + len(design.ahead) <= MOST_LANDMARKS
        and 1 <= design.beam <= MOST_BEAM
        and 0 <= design.threshold < 1 << 20
        and len(design.agreeing) <= 4
        and max(len(clues), len(contexts)) <= MOST_CLUES
    ):
        raise ValueError("its design is past a limit")
    row_of = functools.lru_cache(_MOST_TAGS)(names.TagRows(design))
    behind = list(design.behind)
    waits = [behind.index(own.unless) if own.unless else NO_PLACE for own in design.behind.values()]
    sizes = len(design.views), tuple(waits), len(design.ahead)
    return Tables(
        *sizes, tuple(contexts), tuple(keys), tuple(clues), design.beam, design.threshold, row_of
    )
