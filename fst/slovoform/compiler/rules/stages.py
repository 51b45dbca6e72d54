"""Compile each constraint and each rule into a stage: a transducer from chains to chains.

A constraint is a filter. It is an acceptor of the chains that obey it or, if it has a weight, of
all chains, with that weight on those that break it. A rule has the chain before it on the upper
side, and the chain after it on the lower side. No stage changes a head.
"""

from collections.abc import Iterator
from typing import Literal, NamedTuple

from slovoform.compiler import automata
from slovoform.compiler.automata import Fst
from slovoform.compiler.rules import rewrite_rules, user_transducers
from slovoform.compiler.rules.chain_alphabet import Alphabet, widened
from slovoform.compiler.rules.patterns import PatternCompiler
from slovoform.errors import GrammarError, LimitError, Problem
from slovoform.grammar.model import Constraint, FstStage, Grammar, Rule
from slovoform.grammar.patterns import selectors_of

StageKind = Literal["constraint", "rule", "weights"]


class Stage(NamedTuple):
    """One step of a cascade."""

    name: str
    kind: StageKind
    text: str
    """The statement as the grammar has it, or a description, for `explain` to show."""
    fst: Fst
    doubts: bool = False
    """Whether the words that this constraint bars are still read, as guesses."""

    def described(self) -> dict[str, object]:
        """Return all fields but the transducer, for an archive's metadata."""
        return {"name": self.name, "kind": self.kind, "text": self.text, "doubts": self.doubts}


def compile_stages(grammar: Grammar, alphabet: Alphabet) -> Iterator[Stage]:
    """Yield the constraints, then the rules in their order, then NFC if the letters need it.

    Each is compiled over the few heads that it tells apart, and then widened to all heads.

    Raises:
        GrammarError: A rule is too large, or a user's transducer cannot be a stage.
    """
    for constraint in grammar.constraints:
        yield _constraint_stage(constraint, grammar, alphabet)
    for rule in grammar.rules:
        yield _rule_stage(rule, grammar, alphabet)
    nfc = _nfc_stage(grammar, alphabet)
    if nfc is not None:
        yield nfc


def _constraint_stage(constraint: Constraint, grammar: Grammar, alphabet: Alphabet) -> Stage:
    """Compile a constraint. Each member of a compound must obey it by itself."""
    selectors = selectors_of([constraint.when, *constraint.unless])
    narrow, representatives = alphabet.narrowed(selectors)
    compiler = PatternCompiler(grammar, narrow)
    violating = compiler.words(constraint.when, constraint.unless)
    allowed = automata.complement(violating, narrow.labels)
    if constraint.weight is not None:
        allowed |= violating + automata.path(weight=constraint.weight)
    fst = widened(automata.minimal(compiler.in_each_member(allowed)), representatives)
    return Stage(constraint.name, "constraint", constraint.text, fst, constraint.doubts)


def _rule_stage(rule: Rule | FstStage, grammar: Grammar, alphabet: Alphabet) -> Stage:
    """Compile a rewrite rule, or adapt a transducer that the user gave in its place."""
    try:
        if isinstance(rule, FstStage):
            fst = user_transducers.over_chains(rule, alphabet)
        else:
            narrow, representatives = alphabet.narrowed(rule.selectors())
            fst = widened(rewrite_rules.rule_fst(rule, grammar, narrow), representatives)
    except LimitError as error:
        problem = Problem(rule.place, f"{rule.name}: {error}", "Shorten its contexts.")
        raise GrammarError([problem]) from None
    return Stage(rule.name, "rule", rule.text, fst)


def _nfc_stage(grammar: Grammar, alphabet: Alphabet) -> Stage | None:
    """Compile the stage that joins letters and combining marks, if the alphabet has any."""
    narrow, representatives = alphabet.narrowed([])
    fst = rewrite_rules.nfc_fst(grammar.alphabet, narrow)
    if fst is None:
        return None
    text = "a letter and its combining mark are written as one"
    return Stage("(composition)", "rule", text, widened(fst, representatives))
