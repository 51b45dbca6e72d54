"""Find the role of each part of a name, and the name's case, by the lowest sum of costs."""

import dataclasses
import functools
import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from slovoform.phrases.concord import NOMINATIVE
from slovoform.phrases.names import penalties
from slovoform.phrases.names.layout import NameLayout, NamePart
from slovoform.phrases.names.roles import (
    GENDERS,
    KINDS,
    ROLE_INDEX,
    ROLES,
    SURNAME,
    NameRole,
    RoleCosts,
)
from slovoform.phrases.names.tables import ListedWords, PartOrder
from slovoform.phrases.names.titles import Titles
from slovoform.phrases.names.words import CACHE_SIZE, NameWords

_LOCATIVE = "Loc"
_COSTS_OF_INITIAL: RoleCosts = tuple(
    penalties.INITIAL_AS_SURNAME if role.kind == SURNAME else 0.0 for role in ROLES
)


class RoleAssignment(NamedTuple):
    """A role for each part of a name, all in one gender."""

    cost: float
    gender: str
    roles: tuple[NameRole, ...]


class NameParse(NamedTuple):
    """One way to read a name."""

    cost: float
    gender: str
    roles: tuple[NameRole, ...]
    """The role of each of the layout's parts."""
    case: str
    layout: NameLayout


class _LayoutOption(NamedTuple):
    layout: NameLayout
    penalty: float


class _SupposedCase(NamedTuple):
    """A case in which to read a name."""

    case: str
    penalty: float
    costs_of: Callable[[str], RoleCosts]
    """Weighs each role of a folded word in this case."""


class NameParser:
    """Parses the names of one grammar. `cases` are those that its rules for names have."""

    def __init__(
        self,
        name_words: NameWords,
        titles: Titles,
        listed: ListedWords,
        orders: Sequence[PartOrder],
        cases: Sequence[str],
    ) -> None:
        self._name_words = name_words
        self._titles = titles
        self._addresses = listed.addresses
        self._cases = cases
        self._orders_by_length: dict[int, list[PartOrder]] = defaultdict(list)
        for order in orders:
            self._orders_by_length[len(order.kinds)].append(order)
        self.assignments = functools.lru_cache(CACHE_SIZE)(self._find_assignments)

    def parses(
        self,
        layout: NameLayout,
        case: str | None,
        gender: str | None,
        kind: str | None,
        seeks_nominative: bool = False,
    ) -> list[NameParse]:
        """Find the best parse in each gender and case, and keep those in the beam, best first.

        Args:
            case: The case that the name is in, or None for any.
            gender: The person's gender, or None for any.
            kind: The kind that every part is of, or None for any order in the grammar's table.
            seeks_nominative: Whether the nominative is asked for. If the case is not given, it is
                then likelier to be another.
        """
        if case is not None and case not in self._cases:
            return []
        options = self._layout_options(layout)
        gender = gender or layout.gender

        found: list[NameParse] = []
        for its_case in [case] if case else self._cases:
            if case:
                supposed = self._given_case(case)
            else:
                supposed = self._unknown_case(its_case, seeks_nominative)
            best: dict[str, NameParse] = {}
            for parse in self._candidates(options, supposed, gender, kind):
                if parse.gender not in best or parse.cost < best[parse.gender].cost:
                    best[parse.gender] = parse
            found += best.values()

        if len(found) < 2:
            return found
        found.sort(key=lambda parse: parse.cost)
        return [parse for parse in found if parse.cost < found[0].cost + penalties.BEAM]

    def _given_case(self, case: str) -> _SupposedCase:
        """Weigh words in the case that the caller says they are in."""
        return _SupposedCase(case, 0.0, lambda word: self._name_words.origins(word, case).costs)

    def _unknown_case(self, case: str, seeks_nominative: bool) -> _SupposedCase:
        """Weigh words in one of the cases that they may be in, so that cases can be compared."""
        is_expected = case != NOMINATIVE if seeks_nominative else case == NOMINATIVE
        penalty = 0.0 if is_expected else penalties.UNEXPECTED_CASE
        if case == _LOCATIVE:
            penalty += penalties.LOCATIVE_CASE
        form_costs = self._name_words.form_costs
        return _SupposedCase(case, penalty, lambda word: form_costs(word, case, seeks_nominative))

    def _layout_options(self, layout: NameLayout) -> list[_LayoutOption]:
        """List a layout, and any other in which its last title is the surname.

        Майор, "Major", may be either.
        """
        if not layout.titles:
            return [_LayoutOption(layout, 0.0)]
        title = layout.titles[-1]
        has_capital = layout.segments[title.segment][0].isupper()
        if not has_capital or title.folded in self._addresses or "-" in title.folded:
            return [_LayoutOption(layout, 0.0)]

        parts = [[title._replace(kind=SURNAME)], *layout.parts]
        as_surname = dataclasses.replace(layout, titles=layout.titles[:-1], parts=parts)
        return [_LayoutOption(layout, penalties.TITLE_WITH_CAPITAL), _LayoutOption(as_surname, 0.0)]

    def _candidates(
        self,
        options: Sequence[_LayoutOption],
        supposed: _SupposedCase,
        gender: str | None,
        kind: str | None,
    ) -> Iterator[NameParse]:
        """Go through the possible parses in one case: at most one for each layout and gender."""
        case = supposed.case
        for layout, layout_penalty in options:
            costs = tuple([self._costs_of_part(part, supposed) for part in layout.parts])
            for assignment in self.assignments(costs, kind):
                if gender and assignment.gender != gender:
                    continue
                cost = assignment.cost
                cost += supposed.penalty + layout_penalty
                if layout.titles:
                    cost += self._titles.cost(layout.title_words, case, assignment.gender)
                if cost < math.inf:
                    yield NameParse(cost, assignment.gender, assignment.roles, case, layout)

    def _costs_of_part(self, part: NamePart, supposed: _SupposedCase) -> RoleCosts:
        """Weigh each role of a part. A hyphenated one has the mean of its pieces' costs."""
        if not part:
            return _COSTS_OF_INITIAL
        settled_kind = part[0].kind
        if len(part) == 1 and not settled_kind:
            return supposed.costs_of(part[0].folded)

        of_pieces = []
        for piece in part:
            if not piece.is_fixed:
                of_pieces.append(supposed.costs_of(piece.folded))
            elif not piece.kind:
                of_pieces.append(self._name_words.costs(piece.folded))

        costs = []
        for index, role in enumerate(ROLES):
            if settled_kind not in (None, role.kind):
                costs.append(math.inf)
            elif of_pieces:
                costs.append(sum(each[index] for each in of_pieces) / len(of_pieces))
            else:
                costs.append(0.0)
        return tuple(costs)

    def _find_assignments(
        self, costs: tuple[RoleCosts, ...], kind: str | None
    ) -> list[RoleAssignment]:
        """Find the best roles in each gender for parts that have these costs, best first."""
        if not kind:
            orders = self._orders_by_length.get(len(costs), [])
        elif kind in KINDS:
            orders = [PartOrder((kind,) * len(costs), 0.0)]
        else:
            return []
        found = []
        for gender in GENDERS:
            if best := _best_assignment(costs, orders, gender):
                found.append(best)
        return sorted(found, key=lambda assignment: assignment.cost)


def _best_assignment(
    costs: Sequence[RoleCosts], orders: Sequence[PartOrder], gender: str
) -> RoleAssignment | None:
    """Find the order of parts that costs least in one gender, or None if none is possible."""
    lowest_cost = math.inf
    best_kinds = None
    for kinds, cost in orders:
        for part_costs, kind in zip(costs, kinds, strict=True):
            cost += part_costs[ROLE_INDEX[kind, gender]]
        if cost < lowest_cost:
            lowest_cost = cost
            best_kinds = kinds
    if not best_kinds:
        return None
    roles = tuple([ROLES[ROLE_INDEX[kind, gender]] for kind in best_kinds])
    return RoleAssignment(lowest_cost, gender, roles)
