"""Leave to lookup the constraints that tie prefixes to the stem or to suffixes.

Composed in, they would need a copy of the stems for each set of things to remember across them.
Instead each keeps the state of its acceptor in a flag diacritic.
"""

from collections.abc import Iterator, Sequence

from slovoform.compiler import automata
from slovoform.compiler.automata import Fst
from slovoform.compiler.rules.chain_alphabet import Alphabet
from slovoform.compiler.rules.stages import Stage
from slovoform.grammar import formulas
from slovoform.grammar.model import Grammar
from slovoform.grammar.patterns import selectors_of
from slovoform.labels import Kind

MOST_COPIES = 6
MOST_FLAGS = 200


class FlaggedConstraint:
    def __init__(self, stage: Stage, number: int, alphabet: Alphabet) -> None:
        self.stage, self._name, self._table = stage, f"c{number}", alphabet.table
        self.start: int = stage.fst.start()
        self._arcs: dict[int, dict[int, int]] = {
            state: {arc.ilabel: arc.nextstate for arc in stage.fst.arcs(state)}
            for state in stage.fst.states()
        }

    def step(self, state: int | None, head: int) -> int | None:
        return None if state is None else self._arcs[state].get(head)

    def passing(self, head: int) -> Fst:
        """Inserts the flags that take the acceptor over this head."""
        moves = {state: self.step(state, head) for state in self._arcs}
        if all(state == reached for state, reached in moves.items()):
            return automata.path()
        return automata.trie(
            (automata.inserted([self._test(state), *self._setting(state, reached)]), 0.0)
            for state, reached in moves.items()
            if reached is not None
        )

    def ending(self) -> Fst:
        finals = [s for s in self._arcs if self.stage.fst.final(s) != automata.NEVER]
        if len(finals) == len(self._arcs):
            return automata.path()
        return automata.trie((automata.inserted([self._test(state)]), 0.0) for state in finals)

    def _test(self, state: int) -> int:
        """In the start state the flag has no value."""
        text = f"D.{self._name}" if state == self.start else f"R.{self._name}.{state}"
        return self._table.label(Kind.FLAG, text)

    def _setting(self, state: int, reached: int) -> Iterator[int]:
        if reached != state:
            text = f"C.{self._name}" if reached == self.start else f"P.{self._name}.{reached}"
            yield self._table.label(Kind.FLAG, text)


def chosen(
    grammar: Grammar, stages: Sequence[Stage], chains: Fst, alphabet: Alphabet
) -> list[FlaggedConstraint]:
    """The constraints that reach across the stem, if together they would multiply the stems."""
    if grammar.paradigms or grammar.attestation:
        return []
    stems, early, late = grammar.stem_classes(), set[str](), set[str]()
    for formula in grammar.words:
        kinds = formulas.kinds(formula.slots, into_roles=False)
        at = kinds.index(grammar.stem_of(formula))
        early.update(kinds[:at])
        late.update(kinds[at:])
    crossing: list[FlaggedConstraint] = []
    for constraint, stage in zip(grammar.constraints, stages, strict=False):
        named = {item.kind for item in selectors_of([constraint.when, *constraint.unless])}
        is_firm = constraint.weight is None and not constraint.doubts and stage.fst.num_states()
        if is_firm and named & early and named & late and len(crossing) < MOST_FLAGS:
            crossing.append(FlaggedConstraint(stage, len(crossing), alphabet))
    if not crossing:
        return []
    orders = alphabet.orders(chains)
    first: tuple[int | None, ...] = tuple(constraint.start for constraint in crossing)
    queue = [(orders.start(), first)] if orders.num_states() else []
    seen, at_stem = set(queue), set[tuple[int | None, ...]]()
    for state, memory in queue:
        for arc in orders.arcs(state):
            reached = tuple(c.step(s, arc.ilabel) for c, s in zip(crossing, memory, strict=True))
            if alphabet.heads[arc.ilabel].kind in stems:
                at_stem.add(memory)
            elif None not in reached and (key := (arc.nextstate, reached)) not in seen:
                seen.add(key)
                queue.append(key)
        if len(at_stem) > MOST_COPIES or len(queue) > automata.MAX_CASCADE_STATES:
            return crossing
    return []


def flagging(constraints: Sequence[FlaggedConstraint], alphabet: Alphabet) -> Fst:
    """Passes any chain, and writes flags after its heads and at its end."""
    heads = (
        automata.one_of([head]) + automata.series(item.passing(head) for item in constraints)
        for head in alphabet.heads
    )
    anything = automata.union([automata.one_of(alphabet.letters), *heads]).star
    return automata.minimal(anything + automata.series(item.ending() for item in constraints))
