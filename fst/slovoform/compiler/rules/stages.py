"""Each constraint and each rule as a transducer over chains of morphemes."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import Literal, NamedTuple

from slovoform.compiler import automata
from slovoform.compiler.automata import Fst
from slovoform.compiler.pynini_import import pynini
from slovoform.compiler.rules.chain_alphabet import Alphabet
from slovoform.compiler.rules.patterns import PatternCompiler
from slovoform.compiler.rules.rewrite_rules import composition_fst, rule_fst
from slovoform.errors import GrammarError, LimitError, Problem
from slovoform.grammar import model
from slovoform.grammar.patterns import selectors_of

StageKind = Literal["constraint", "rule", "weights"]
_BOUNDARY = ord("+")


class Stage(NamedTuple):
    name: str
    kind: StageKind
    text: str
    fst: Fst
    doubts: bool = False
    """Whether the words that this constraint bars are still read, as guesses."""

    def described(self) -> dict[str, object]:
        """All but the transducer, for an archive's metadata."""
        return {name: value for name, value in self._asdict().items() if name != "fst"}


def compile_stages(grammar: model.Grammar, alphabet: Alphabet) -> Iterator[Stage]:
    """Each is compiled over the few heads that it tells apart, and then widened to all."""
    for constraint in grammar.constraints:
        narrow, pairs = alphabet.narrowed(selectors_of([constraint.when, *constraint.unless]))
        fst = _widened(_constraint(constraint, PatternCompiler(grammar, narrow), narrow), pairs)
        yield Stage(constraint.name, "constraint", constraint.text, fst, constraint.doubts)
    for rule in grammar.rules:
        try:
            if isinstance(rule, model.FstStage):
                fst = _own_stage(rule, alphabet)
            else:
                narrow, pairs = alphabet.narrowed(rule.selectors())
                fst = _widened(rule_fst(rule, grammar, narrow), pairs)
        except LimitError as error:
            problem = Problem(rule.place, f"{rule.name}: {error}", "Shorten its contexts.")
            raise GrammarError([problem]) from None
        yield Stage(rule.name, "rule", rule.text, fst)
    narrow, pairs = alphabet.narrowed([])
    if (composition := composition_fst(grammar.alphabet, narrow)) is not None:
        text = "a letter and its combining mark are written as one"
        yield Stage("(composition)", "rule", text, _widened(composition, pairs))


class Unspeller:
    """Leads from words back to those of some chains that the rules spell so, barred or not.

    The rules meet each other first. Undone one by one, they would try every cut of a long word.
    """

    def __init__(self, chains: Fst, stages: Iterable[Stage], alphabet: Alphabet) -> None:
        rules = [automata.unweighted(stage.fst) for stage in stages if stage.kind == "rule"]
        chains = automata.minimal(chains)
        self._pairs = _alike_heads([chains, *rules], alphabet)
        firsts = sorted({first for _, first in self._pairs})
        chains = automata.compose(chains, automata.any_of([*alphabet.letters, *firsts]))
        for rule in rules:
            chains = automata.minimal(automata.compose(chains, rule))
        self._speller = automata.relabelled(chains, {}, dict.fromkeys(firsts, 0)).arcsort("olabel")

    def chains(self, words: Iterable[str]) -> Fst:
        return self.chains_of(automata.strings(words))

    def chains_of(self, words: Fst) -> Fst:
        sources = automata.compose(self._speller, words).project("input")
        return _widened(automata.minimal(sources), self._pairs)


def _alike_heads(machines: Sequence[Fst], alphabet: Alphabet) -> list[automata.Pair]:
    """Pairs each head with the first one that has the same arcs in all these machines."""
    arcs: dict[int, set[tuple[int, int, int]]] = {label: set() for label in alphabet.heads}
    for number, fst in enumerate(machines):
        for state in fst.states():
            for arc in fst.arcs(state):
                if arc.ilabel in arcs:
                    arcs[arc.ilabel].add((number, state, arc.nextstate))
    firsts: dict[frozenset[tuple[int, int, int]], int] = {}
    return [(label, firsts.setdefault(frozenset(own), label)) for label, own in arcs.items()]


def _widened(fst: Fst, pairs: Sequence[automata.Pair]) -> Fst:
    """Let each head pass wherever the one that stands for it does. No stage changes a head."""
    others: dict[int, list[int]] = defaultdict(list)
    for label, first in pairs:
        if label != first:
            others[first].append(label)
    wide = fst.copy()
    for state in fst.states():
        for arc in fst.arcs(state):
            for label in others.get(arc.ilabel, ()):
                arc.ilabel = arc.olabel = label
                wide.add_arc(state, arc)
    return wide


def _constraint(constraint: model.Constraint, compiler: PatternCompiler, alphabet: Alphabet) -> Fst:
    offenders = compiler.words(constraint.when, constraint.unless)
    allowed = automata.complement(offenders, alphabet.labels)
    if constraint.weight is not None:
        allowed |= offenders + automata.path(weight=constraint.weight)
    return automata.minimal(compiler.in_each_member(allowed))


def _own_stage(stage: model.FstStage, alphabet: Alphabet) -> Fst:
    """The user's transducer sees a + after each morpheme if it knows +, and else no boundaries."""
    fst = stage.fst
    if not isinstance(fst, pynini.Fst) or fst.arc_type() != "standard":
        message = f"{stage.name} is not a pynini.Fst with standard arcs"
        raise GrammarError([Problem(stage.place, message, "Convert it with pynini.arcmap.")])
    fst = fst.copy().set_input_symbols(None).set_output_symbols(None)
    used = {(arc.ilabel, arc.olabel) for state in fst.states() for arc in fst.arcs(state)}
    token_type = stage.token_type or ("utf8" if any(max(pair) > 255 for pair in used) else "byte")
    if token_type == "byte":
        encode = automata.trie(
            ([(letter, 0), *automata.inserted(chr(letter).encode())], 0.0)
            for letter in [*alphabet.letters, _BOUNDARY]
        ).star
        fst = automata.compose(automata.compose(encode, fst), pynini.invert(encode))
    if not any(_BOUNDARY in pair for pair in used):
        return _unaware_of_boundaries(fst, alphabet)
    if any(_BOUNDARY in pair and pair[0] != pair[1] for pair in used):
        message = f"{stage.name} inserts, deletes or moves a +"
        raise GrammarError([Problem(stage.place, message, "Map each + to itself on one arc.")])
    return _aware_of_boundaries(automata.minimal(fst), alphabet)


def _unaware_of_boundaries(fst: Fst, alphabet: Alphabet) -> Fst:
    letters = automata.any_of(alphabet.letters)
    fst = automata.minimal(automata.compose(automata.compose(letters, fst), letters))
    # Past a boundary it must read before it writes, or the boundary could slip inside a change.
    result, count = fst.copy(), fst.num_states()
    result.add_states(count)
    for state in fst.states():
        result.set_final(count + state, fst.final(state))
        for pair in automata.kept(alphabet.heads):
            automata.add_arc(result, state, pair, count + state)
            automata.add_arc(result, count + state, pair, count + state)
        for arc in fst.arcs(state):
            if arc.ilabel:
                result.add_arc(count + state, arc)
    return result


def _aware_of_boundaries(fst: Fst, alphabet: Alphabet) -> Fst:
    """Turn each arc that reads a + into one that passes any head, and drop the + it writes."""
    result = automata.relabelled(fst, {}, {_BOUNDARY: 0})
    for state in fst.states():
        for arc in fst.arcs(state):
            if arc.ilabel == _BOUNDARY:
                for pair in automata.kept(alphabet.heads):
                    automata.add_arc(result, state, pair, arc.nextstate, arc.weight)
    anything = automata.any_of(alphabet.labels)
    return automata.compose(automata.compose(anything, result), anything)
