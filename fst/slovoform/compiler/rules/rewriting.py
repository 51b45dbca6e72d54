"""Build the transducer of a directed replacement: leftmost first, and the longest match.

The upper side has any string, and the lower side has that string with the changes made. The left
context is matched against what has been written, so one change can feed the next. The right context
is matched against what is still to be read.

The construction is that of a bimachine, and uses no marker symbols. The left contexts are
deterministic acceptors that run along with the scan. The targets and right contexts are one
automaton that is determinised from right to left. Its state at a place in the string is the
*lookahead*: the set of their states from which the rest of the string is accepted. The transducer
runs from left to right, so it guesses each lookahead. Only the right series of guesses reaches the
end of the string, and so each choice to change or to copy can be made on the spot.

At each place the scan goes through these phases:

    choosing -> copying one label -> choosing at the next place
    choosing -> changing, arc by arc -> choosing after the match (or copying, after an insertion)
"""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from slovoform.compiler import automata
from slovoform.compiler.automata import Fst, Pair
from slovoform.compiler.pynini_import import pynini
from slovoform.labels import EPSILON

_DEAD = -1
"""The state of an acceptor that has rejected its input."""
_MOST_SCAN_STATES = 10 * automata.MAX_RULE_STATES
"""The scan may have more states than a rule, since trimming and minimising remove most of them."""
_NO_LABELS = (EPSILON, EPSILON)


class ContextualChange(NamedTuple):
    """A replacement and the contexts in which it is made."""

    fst: Fst
    """Maps each target to what replaces it."""
    before: Fst
    """Accepts all that may stand before the target, from the start of the string."""
    after: Fst
    """Accepts all that may stand after the target, up to the end of the string."""


def rewriter(
    changes: Sequence[ContextualChange],
    labels: Sequence[int],
    boundaries: Collection[int] = (),
    *,
    optional: bool = False,
    leftward: bool = False,
    weight: float = 0.0,
) -> Fst:
    """Build the minimal transducer that makes all these changes in one scan.

    Args:
        labels: All that the input may hold.
        boundaries: A run of these labels counts as one place, so it takes only one insertion.
        optional: Whether each change may also be left unmade.
        leftward: Whether to scan from right to left.
        weight: The weight of each change that is made.

    Raises:
        LimitError: The transducer is too large.
    """
    if leftward:
        changes = [_mirrored(change) for change in changes]
    fst = _RewriteScan(changes, labels, boundaries, optional, weight).transducer()
    if leftward:
        fst = pynini.reverse(fst)
    return _minimal(fst)


def _mirrored(change: ContextualChange) -> ContextualChange:
    """Return the change that does the same to a reversed string."""
    return ContextualChange(
        fst=pynini.reverse(change.fst),
        before=pynini.reverse(change.after),
        after=pynini.reverse(change.before),
    )


def _minimal(fst: Fst) -> Fst:
    return automata.minimal(fst, automata.MAX_RULE_STATES)


class _Acceptors:
    """Several deterministic acceptors as Python tables, with their states numbered together."""

    def __init__(self) -> None:
        self.transitions: list[dict[int, int]] = []
        self.finals: set[int] = set()
        self._starts: dict[tuple[bytes, int | None], int] = {}

    def add(self, fst: Fst, group: int | None = None) -> int:
        """Add an acceptor, and return its start state. Equal ones of a group share their states."""
        fst = _minimal(fst)
        key = (fst.write_to_string(), group)
        if key not in self._starts:
            self._starts[key] = self._copy_states(fst)
        return self._starts[key]

    def _copy_states(self, fst: Fst) -> int:
        """Copy an acceptor into the tables, and return its start state."""
        if not fst.num_states():
            return _DEAD
        offset = len(self.transitions)
        for state in fst.states():
            self.transitions.append({arc.ilabel: offset + arc.nextstate for arc in fst.arcs(state)})
            if automata.is_final(fst, state):
                self.finals.add(offset + state)
        return offset + int(fst.start())

    def step(self, state: int, label: int) -> int:
        """Return the state after a label, which may be `_DEAD`."""
        if state == _DEAD:
            return _DEAD
        return self.transitions[state].get(label, _DEAD)


class _LeftContexts:
    """The acceptors of the left contexts, which run in parallel over what is written.

    Attributes:
        start: The start state of each distinct acceptor.
    """

    def __init__(self, contexts: Sequence[Fst]) -> None:
        self._acceptors = _Acceptors()
        starts = [self._acceptors.add(context) for context in contexts]
        self.start = tuple(dict.fromkeys(starts))
        self._index_of_change = [self.start.index(start) for start in starts]

    def step(self, states: tuple[int, ...], label: int) -> tuple[int, ...]:
        """Return the states after a label is written."""
        return tuple([self._acceptors.step(state, label) for state in states])

    def matches(self, states: tuple[int, ...], change: int) -> bool:
        """Tell whether what has been written ends in the left context of this change."""
        return states[self._index_of_change[change]] in self._acceptors.finals


class _Lookahead(NamedTuple):
    """What the rest of the string allows, at one place in it."""

    live: frozenset[int]
    """The states of targets and right contexts from which the rest is accepted."""
    continuing: frozenset[int]
    """The live states of targets whose match takes at least one more label."""


class _Lookaheads:
    """The targets and right contexts, determinised from right to left by the subset construction.

    Attributes:
        context_starts: The start state of each change's right context.
        target_starts: The start state of each change's target.
        at_end: The lookahead at the end of the string.
        following: For each lookahead and label, the lookaheads that can hold after that label.
    """

    def __init__(
        self, replacements: Sequence[Fst], contexts: Sequence[Fst], labels: Sequence[int]
    ) -> None:
        self.acceptors = _Acceptors()
        self.context_starts = [self.acceptors.add(context) for context in contexts]
        context_finals = frozenset(self.acceptors.finals)

        # All targets are added after all contexts, so a state's number tells which it belongs to.
        self._first_target_state = len(self.acceptors.transitions)
        self._target_finals_by_context: dict[int, set[int]] = defaultdict(set)
        self.target_starts = [
            self._add_target(replacement, context_start)
            for replacement, context_start in zip(replacements, self.context_starts, strict=True)
        ]
        self.at_end = self._closure(context_finals)
        self.following = self._determinised(labels)

    def _add_target(self, replacement: Fst, context_start: int) -> int:
        """Add a replacement's upper side, linked to its right context, and return its start."""
        earlier_finals = set(self.acceptors.finals)
        start = self.acceptors.add(replacement.copy().project("input"), group=context_start)
        self._target_finals_by_context[context_start] |= self.acceptors.finals - earlier_finals
        return start

    def _closure(self, states: Collection[int]) -> _Lookahead:
        """Make a lookahead of live states. A target's end is live where its right context is."""
        live = set(states)
        for state in self._target_finals_by_context.keys() & live:
            live |= self._target_finals_by_context[state]
        continuing = [state for state in states if state >= self._first_target_state]
        return _Lookahead(frozenset(live), frozenset(continuing))

    def _determinised(self, labels: Sequence[int]) -> dict[_Lookahead, dict[int, list[_Lookahead]]]:
        """Find every lookahead, going backwards from the end, and record the arcs forwards."""
        sources: dict[tuple[int, int], list[int]] = defaultdict(list)
        for state, transitions in enumerate(self.acceptors.transitions):
            for label, target in transitions.items():
                sources[label, target].append(state)

        following: dict[_Lookahead, dict[int, list[_Lookahead]]] = {self.at_end: {}}
        queue = [self.at_end]
        for later in queue:
            for label in labels:
                states: list[int] = []
                for target in later.live:
                    states += sources.get((label, target), ())
                earlier = self._closure(states)
                if earlier not in following:
                    following[earlier] = {}
                    queue.append(earlier)
                following[earlier].setdefault(label, []).append(later)
            if len(queue) > automata.MAX_RULE_STATES:
                raise automata.too_many_states(automata.MAX_RULE_STATES)
        return following


class _ScanState(NamedTuple):
    """A state of the transducer. It is choosing, unless `must_copy` or `change` says otherwise."""

    left: tuple[int, ...]
    """The state of each left context."""
    lookahead: _Lookahead
    has_inserted: bool = False
    """Whether this place has had its one chance of an insertion."""
    must_copy: bool = False
    change: int | None = None
    """The number of the change that is being made."""
    change_state: int = 0
    """The state of that change's transducer."""
    matching: frozenset[int] = frozenset()
    """The states of all targets that have matched as far, any of which may prove the longest."""


_Move = tuple[Pair, float, _ScanState]
"""The labels, the weight and the target of an arc. It is a plain tuple because there are many."""


class _RewriteScan:
    """Builds the left-to-right transducer state by state. `rewriter` describes the arguments."""

    def __init__(
        self,
        changes: Sequence[ContextualChange],
        labels: Sequence[int],
        boundaries: Collection[int],
        optional: bool,
        weight: float,
    ) -> None:
        self._boundaries = set(boundaries)
        self._optional = optional
        self._weight = weight
        self._replacements = [_minimal(change.fst) for change in changes]
        self._left = _LeftContexts([change.before for change in changes])
        self._right = _Lookaheads(self._replacements, [change.after for change in changes], labels)

    def transducer(self) -> Fst:
        """Build every state that the start reaches, and trim those of wrong guesses."""
        fst = automata.started()
        # At the start of the string, any lookahead may be the right one.
        queue = [_ScanState(self._left.start, lookahead) for lookahead in self._right.following]
        numbers = {state: fst.add_state() for state in queue}
        for number in numbers.values():
            automata.add_arc(fst, fst.start(), _NO_LABELS, number)

        for state in queue:
            source = numbers[state]
            if state.must_copy and state.lookahead == self._right.at_end:
                fst.set_final(source)
            for pair, weight, reached in self._moves(state):
                if reached not in numbers:
                    numbers[reached] = fst.add_state()
                    queue.append(reached)
                automata.add_arc(fst, source, pair, numbers[reached], weight)
            if len(queue) > _MOST_SCAN_STATES:
                raise automata.too_many_states(automata.MAX_RULE_STATES)
        return fst.connect()

    def _moves(self, state: _ScanState) -> Iterator[_Move]:
        """Return the arcs that leave a state, according to its phase."""
        if state.change is not None:
            return self._changing(state, state.change)
        if state.must_copy:
            return self._copying(state)
        return self._choosing(state)

    def _choosing(self, state: _ScanState) -> Iterator[_Move]:
        """Start each change that applies here. If none does or the rule is optional, copy."""
        lookahead = state.lookahead
        target_starts = self._right.target_starts
        applicable = [
            change
            for change, start in enumerate(target_starts)
            if start in lookahead.live and self._left.matches(state.left, change)
        ]
        matching = frozenset(target_starts[change] for change in applicable)
        # If even the longest match is empty, the change is an insertion.
        is_insertion = bool(applicable) and matching.isdisjoint(lookahead.continuing)
        if is_insertion and state.has_inserted:
            applicable = []

        for change in applicable:
            changing = _ScanState(
                state.left,
                lookahead,
                has_inserted=is_insertion,
                change=change,
                change_state=self._replacements[change].start(),
                matching=matching,
            )
            yield _NO_LABELS, self._weight, changing
        if self._optional or not applicable:
            has_inserted = state.has_inserted or is_insertion
            yield _NO_LABELS, 0.0, _ScanState(state.left, lookahead, has_inserted, must_copy=True)

    def _copying(self, state: _ScanState) -> Iterator[_Move]:
        """Copy one label, and guess the lookahead after it."""
        for label, lookaheads in self._right.following[state.lookahead].items():
            left = self._left.step(state.left, label)
            # Passing a boundary does not lead to a new place for insertions.
            has_inserted = state.has_inserted and label in self._boundaries
            for lookahead in lookaheads:
                yield (label, label), 0.0, _ScanState(left, lookahead, has_inserted)

    def _changing(self, state: _ScanState, change: int) -> Iterator[_Move]:
        """Finish the change if it may end here, or follow one arc of its transducer."""
        if self._may_finish(state, change):
            # An insertion has read nothing, so a label must be copied before the next choice.
            finished = _ScanState(
                state.left, state.lookahead, state.has_inserted, must_copy=state.has_inserted
            )
            yield _NO_LABELS, 0.0, finished

        for arc in self._replacements[change].arcs(state.change_state):
            read = arc.ilabel
            written = arc.olabel
            left = state.left
            if written != EPSILON:
                left = self._left.step(left, written)
            moved = state._replace(left=left, change_state=arc.nextstate)
            if read == EPSILON:
                yield (read, written), 0.0, moved
            else:
                for reached in self._after_reading(moved, read):
                    yield (read, written), 0.0, reached

    def _may_finish(self, state: _ScanState, change: int) -> bool:
        """Tell whether a target ends here, before its right context, with no longer match."""
        if not state.matching.isdisjoint(state.lookahead.continuing):
            return False
        if not automata.is_final(self._replacements[change], state.change_state):
            return False
        return self._right.context_starts[change] in state.lookahead.live

    def _after_reading(self, state: _ScanState, label: int) -> Iterator[_ScanState]:
        """Move the targets over a label, and guess each lookahead in which one is still live."""
        acceptors = self._right.acceptors
        stepped = frozenset(acceptors.step(target, label) for target in state.matching)
        for lookahead in self._right.following[state.lookahead].get(label, ()):
            matching = stepped & lookahead.live
            if matching:
                yield state._replace(lookahead=lookahead, matching=matching)
