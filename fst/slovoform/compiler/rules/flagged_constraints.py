"""Enforce long-distance constraints at lookup, by flag diacritics.

A constraint that ties a prefix to the stem or to a suffix must remember the prefix across the stem.
Composed in, it needs a copy of all stems for each thing to remember. Where that would make too many
copies, each such constraint keeps the state of its acceptor in a flag instead. The operations are
those of Xerox's flag diacritics, here for a flag called `c0`:

    P.c0.3   set the flag to 3           R.c0.3   require that it is 3
    C.c0     clear the flag              D.c0     require that it is clear

A clear flag stands for the acceptor's start state. The machine that `flag_writer` builds has a
chain on its upper side, and the same chain with flags on its lower side.
"""

from collections.abc import Sequence

from slovoform.compiler import automata
from slovoform.compiler.automata import Fst
from slovoform.compiler.rules.chain_alphabet import Alphabet
from slovoform.compiler.rules.stages import Stage
from slovoform.grammar import formulas
from slovoform.grammar.model import Constraint, Grammar
from slovoform.grammar.patterns import selectors_of
from slovoform.labels import Kind

MOST_COPIES = 6
"""Up to this many copies of the stems are accepted, since flags make every lookup slower."""
MOST_FLAGS = 200
"""Each flag lengthens the paths that lookup walks, so any further constraints are composed in."""

_JointState = tuple[int | None, ...]
"""The state of each constraint's acceptor, or None for one that has rejected the chain."""


class FlaggedConstraint:
    """A constraint whose deterministic acceptor is simulated by one flag.

    A constraint tests only heads, so letters never change the state.
    """

    def __init__(self, stage: Stage, number: int, alphabet: Alphabet) -> None:
        self.stage = stage
        self.start: int = stage.fst.start()
        self._flag = f"c{number}"
        self._table = alphabet.table
        self._transitions: dict[int, dict[int, int]] = {}
        for state in stage.fst.states():
            self._transitions[state] = {arc.ilabel: arc.nextstate for arc in stage.fst.arcs(state)}

    def step(self, state: int | None, head: int) -> int | None:
        """Return the state after a head, or None if the chain is rejected."""
        if state is None:
            return None
        return self._transitions[state].get(head)

    def flags_after(self, head: int) -> Fst:
        """Build a transducer that inserts the flags of each transition over this head."""
        targets = {state: self.step(state, head) for state in self._transitions}
        if all(state == target for state, target in targets.items()):
            return automata.path()
        paths = []
        for state, target in targets.items():
            if target is None:
                continue
            flags = [self._requiring(state)]
            if target != state:
                flags.append(self._setting(target))
            paths.append((automata.inserted(flags), 0.0))
        return automata.trie(paths)

    def flags_at_end(self) -> Fst:
        """Build a transducer that inserts a flag which requires one of the final states."""
        finals = [state for state in self._transitions if automata.is_final(self.stage.fst, state)]
        if len(finals) == len(self._transitions):
            return automata.path()
        return automata.trie((automata.inserted([self._requiring(state)]), 0.0) for state in finals)

    def _requiring(self, state: int) -> int:
        """Return the label of the flag that passes only in this state."""
        if state == self.start:
            return self._table.label(Kind.FLAG, f"D.{self._flag}")
        return self._table.label(Kind.FLAG, f"R.{self._flag}.{state}")

    def _setting(self, state: int) -> int:
        """Return the label of the flag that moves to this state."""
        if state == self.start:
            return self._table.label(Kind.FLAG, f"C.{self._flag}")
        return self._table.label(Kind.FLAG, f"P.{self._flag}.{state}")


def chosen(
    grammar: Grammar, stages: Sequence[Stage], chains: Fst, alphabet: Alphabet
) -> list[FlaggedConstraint]:
    """Choose the constraints to enforce by flags: all that reach across the stem, or none.

    Args:
        stages: The grammar's stages, which start with those of its constraints.
        chains: An acceptor of the chains that the word formulas allow.
    """
    # These words are later composed with machines that have no arcs for flags.
    if grammar.paradigms or grammar.attestation:
        return []
    crossing = _crossing_the_stem(grammar, stages, alphabet)
    if crossing and _would_multiply_stems(crossing, chains, grammar.stem_classes(), alphabet):
        return crossing
    return []


def _crossing_the_stem(
    grammar: Grammar, stages: Sequence[Stage], alphabet: Alphabet
) -> list[FlaggedConstraint]:
    """Find the hard constraints that name both a class before the stem and one from it on."""
    before_stem: set[str] = set()
    from_stem_on: set[str] = set()
    for formula in grammar.words:
        kinds = formulas.kinds(formula.slots, into_roles=False)
        stem_index = kinds.index(grammar.stem_of(formula))
        before_stem.update(kinds[:stem_index])
        from_stem_on.update(kinds[stem_index:])

    crossing: list[FlaggedConstraint] = []
    for constraint, stage in zip(grammar.constraints, stages, strict=False):
        if not _can_be_flagged(constraint, stage):
            continue
        selectors = selectors_of([constraint.when, *constraint.unless])
        named = {selector.kind for selector in selectors}
        if named & before_stem and named & from_stem_on and len(crossing) < MOST_FLAGS:
            crossing.append(FlaggedConstraint(stage, len(crossing), alphabet))
    return crossing


def _can_be_flagged(constraint: Constraint, stage: Stage) -> bool:
    """Tell whether a constraint bars words outright, as a flag does, and lets some pass."""
    if constraint.weight is not None or constraint.doubts:
        return False
    return bool(stage.fst.num_states() > 0)


def _would_multiply_stems(
    constraints: Sequence[FlaggedConstraint], chains: Fst, stems: set[str], alphabet: Alphabet
) -> bool:
    """Tell whether the constraints can reach a stem in more than `MOST_COPIES` joint states.

    This is a breadth-first search of the product of their acceptors with the orders of heads.
    """
    orders = alphabet.orders(chains)
    if not orders.num_states():
        return False
    start: _JointState = tuple(constraint.start for constraint in constraints)
    queue = [(orders.start(), start)]
    seen = set(queue)
    at_stem: set[_JointState] = set()
    for state, joint_state in queue:
        for arc in orders.arcs(state):
            if alphabet.heads[arc.ilabel].kind in stems:
                at_stem.add(joint_state)
                continue
            reached = tuple(
                constraint.step(own_state, arc.ilabel)
                for constraint, own_state in zip(constraints, joint_state, strict=True)
            )
            following = (arc.nextstate, reached)
            if None not in reached and following not in seen:
                seen.add(following)
                queue.append(following)
        if len(at_stem) > MOST_COPIES or len(queue) > automata.MAX_CASCADE_STATES:
            return True
    return False


def flag_writer(constraints: Sequence[FlaggedConstraint], alphabet: Alphabet) -> Fst:
    """Build a transducer that copies any chain, and adds flags after its heads and at its end."""
    steps = [automata.one_of(alphabet.letters)]
    for head in alphabet.heads:
        flags = automata.series(constraint.flags_after(head) for constraint in constraints)
        steps.append(automata.one_of([head]) + flags)
    final_flags = automata.series(constraint.flags_at_end() for constraint in constraints)
    return automata.minimal(automata.union(steps).star + final_flags)
