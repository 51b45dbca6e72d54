"""Build the transducer that scans a string once and makes the longest change at each place.

The left context is followed on what has been written. For the right context the transducer guesses
the *outlook*: the states of the targets' and contexts' acceptors from which the rest is accepted.
Only one series of guesses reaches the end, so each choice can be made on the spot.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from slovoform.compiler import automata
from slovoform.compiler.automata import Fst, Pair
from slovoform.compiler.pynini_import import pynini
from slovoform.errors import LimitError
from slovoform.labels import EPSILON

_DEAD = -1
_MOST_STATES = 10 * automata.MAX_RULE_STATES


class _Outlook(NamedTuple):
    live: frozenset[int]
    longer: frozenset[int]
    """Those of the live states that are inside a target, and whose match goes on from here."""


class Change(NamedTuple):
    """`before` and `after` accept all that may stand on that side, up to the edge of the string."""

    fst: Fst
    before: Fst
    after: Fst


def rewriter(
    changes: Sequence[Change],
    labels: Sequence[int],
    boundaries: Collection[int] = (),
    *,
    optional: bool = False,
    leftward: bool = False,
    weight: float = 0.0,
) -> Fst:
    """A run of `boundaries` is one place, so that it takes one insertion."""
    if leftward:
        changes = [Change(*map(pynini.reverse, (c.fst, c.after, c.before))) for c in changes]
    fst = _Scanner(changes, labels, boundaries, optional, weight).built()
    return _small(pynini.reverse(fst) if leftward else fst)


def _small(fst: Fst) -> Fst:
    return automata.minimal(fst, automata.MAX_RULE_STATES)


class _Acceptors:
    """Deterministic acceptors whose states are numbered together."""

    def __init__(self) -> None:
        self.arcs: list[dict[int, int]] = []
        self.finals: set[int] = set()
        self._starts: dict[tuple[bytes, object], int] = {}

    def add(self, fst: Fst, owner: object = None) -> int:
        """Returns the start state. Equal acceptors of one owner are kept once."""
        fst, offset = _small(fst), len(self.arcs)
        if (key := (fst.write_to_string(), owner)) not in self._starts:
            self._starts[key] = offset + fst.start() if fst.num_states() else _DEAD
            for state in fst.states():
                self.arcs.append({arc.ilabel: offset + arc.nextstate for arc in fst.arcs(state)})
                if fst.final(state) != automata.NEVER:
                    self.finals.add(offset + state)
        return self._starts[key]

    def step(self, state: int, label: int) -> int:
        return _DEAD if state == _DEAD else self.arcs[state].get(label, _DEAD)


class _State(NamedTuple):
    behind: tuple[int, ...]
    """The state of each left context."""
    outlook: _Outlook
    has_inserted: bool = False
    """Whether this place has had its chance of an insertion."""
    must_copy: bool = False
    inside: tuple[int, int] | None = None
    """The change that is being made, and its state."""
    rivals: frozenset[int] = frozenset()
    """The states of the targets that have matched as far, and may still match."""


_Move = tuple[Pair, float, _State]


class _Scanner:
    def __init__(
        self,
        changes: Sequence[Change],
        labels: Sequence[int],
        boundaries: Collection[int],
        optional: bool,
        weight: float,
    ) -> None:
        self._labels, self._boundaries = labels, set(boundaries)
        self._optional, self._weight = optional, weight
        self._left, self._right = _Acceptors(), _Acceptors()
        self._fsts = [_small(change.fst) for change in changes]
        befores = [self._left.add(change.before) for change in changes]
        self._first = tuple(dict.fromkeys(befores))
        self._befores = list(map(self._first.index, befores))
        self._afters = [self._right.add(change.after) for change in changes]
        ends = frozenset(self._right.finals)
        self._first_target = len(self._right.arcs)
        self._targets: list[int] = []
        self._ends_before: dict[int, set[int]] = defaultdict(set)
        for fst, after in zip(self._fsts, self._afters, strict=True):
            earlier = set(self._right.finals)
            self._targets.append(self._right.add(fst.copy().project("input"), owner=after))
            self._ends_before[after] |= self._right.finals - earlier
        self._last = self._closed(ends)
        self._next = self._outlooks()

    def _closed(self, states: Collection[int]) -> _Outlook:
        """The end of a target is as good as the start of its right context."""
        live = frozenset(states).union(*(self._ends_before.get(state, ()) for state in states))
        return _Outlook(live, frozenset(state for state in states if state >= self._first_target))

    def _outlooks(self) -> dict[_Outlook, dict[int, list[_Outlook]]]:
        """For each outlook and label, the outlooks that can follow. They are found backwards."""
        sources: dict[tuple[int, int], list[int]] = defaultdict(list)
        for state, arcs in enumerate(self._right.arcs):
            for arc in arcs.items():
                sources[arc].append(state)
        following: dict[_Outlook, dict[int, list[_Outlook]]] = {self._last: {}}
        queue = [self._last]
        for later in queue:
            for label in self._labels:
                earlier = self._closed([s for t in later.live for s in sources.get((label, t), ())])
                if earlier not in following:
                    following[earlier] = {}
                    queue.append(earlier)
                following[earlier].setdefault(label, []).append(later)
            _check_size(len(queue), automata.MAX_RULE_STATES)
        return following

    def built(self) -> Fst:
        fst = automata.started()
        queue = [_State(self._first, outlook) for outlook in self._next]
        numbers = {state: fst.add_state() for state in queue}
        for number in numbers.values():
            automata.add_arc(fst, 0, (EPSILON, EPSILON), number)
        for state in queue:
            if state.must_copy and state.outlook == self._last:
                fst.set_final(numbers[state])
            for pair, weight, reached in self._moves(state):
                if reached not in numbers:
                    numbers[reached] = fst.add_state()
                    queue.append(reached)
                automata.add_arc(fst, numbers[state], pair, numbers[reached], weight)
            _check_size(len(queue), _MOST_STATES)
        return fst.connect()

    def _moves(self, state: _State) -> Iterator[_Move]:
        if state.inside:
            return self._changing(state, *state.inside)
        return self._copying(state) if state.must_copy else self._choosing(state)

    def _copying(self, state: _State) -> Iterator[_Move]:
        for label, outlooks in self._next[state.outlook].items():
            behind = self._written(state.behind, label)
            has_inserted = state.has_inserted and label in self._boundaries
            for outlook in outlooks:
                yield (label, label), 0.0, _State(behind, outlook, has_inserted)

    def _choosing(self, state: _State) -> Iterator[_Move]:
        fitting = [
            number
            for number, target in enumerate(self._targets)
            if target in state.outlook.live
            and state.behind[self._befores[number]] in self._left.finals
        ]
        rivals = frozenset(self._targets[number] for number in fitting)
        is_insertion = bool(fitting) and not rivals & state.outlook.longer
        if is_insertion and state.has_inserted:
            fitting = []
        for number in fitting:
            inside = number, self._fsts[number].start()
            entered = _State(state.behind, state.outlook, is_insertion, False, inside, rivals)
            yield (EPSILON, EPSILON), self._weight, entered
        if self._optional or not fitting:
            passed = _State(state.behind, state.outlook, state.has_inserted or is_insertion, True)
            yield (EPSILON, EPSILON), 0.0, passed

    def _changing(self, state: _State, number: int, at: int) -> Iterator[_Move]:
        fst, outlook = self._fsts[number], state.outlook
        is_longest = not state.rivals & outlook.longer
        if is_longest and fst.final(at) != automata.NEVER and self._afters[number] in outlook.live:
            done = _State(state.behind, outlook, state.has_inserted, state.has_inserted)
            yield (EPSILON, EPSILON), 0.0, done
        for arc in fst.arcs(at):
            read, written = pair = arc.ilabel, arc.olabel
            behind = self._written(state.behind, written) if written else state.behind
            moved = state._replace(behind=behind, inside=(number, arc.nextstate))
            if not read:
                yield pair, 0.0, moved
                continue
            stepped = frozenset(self._right.step(rival, read) for rival in state.rivals)
            for later in self._next[outlook].get(read, ()):
                if rivals := stepped & later.live:
                    yield pair, 0.0, moved._replace(outlook=later, rivals=rivals)

    def _written(self, behind: tuple[int, ...], label: int) -> tuple[int, ...]:
        return tuple([self._left.step(state, label) for state in behind])


def _check_size(count: int, limit: int) -> None:
    if count > limit:
        raise LimitError(
            f"the transducer grew past the limit of {automata.MAX_RULE_STATES:,} states"
        )
