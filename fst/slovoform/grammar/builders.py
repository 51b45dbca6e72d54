"""Make constraints and rules from phrases of the notation, for grammars built in Python."""

from collections.abc import Sequence
from typing import Any

from slovoform.errors import NOWHERE, GrammarError, Mistake, Place, Problem
from slovoform.grammar import formulas, syntax
from slovoform.grammar.model import Constraint, Rule, WordFormula
from slovoform.grammar.patterns import ANYWHERE


def word(order: str) -> WordFormula:
    """`word("stem theme? ending")`"""
    return WordFormula(formulas.spelt_out([_parse("word", order, "orders")], {}))


def forbid(
    name: str, when: str, *, unless: Sequence[str] = (), weight: float | None = None
) -> Constraint:
    """`forbid("II.1", "theme with verb_suffix")`. With a weight, it is the notation's `avoid`."""
    exceptions = [unless] if isinstance(unless, str) else list(unless)
    text = " unless ".join([f"forbid {name} {when}", *exceptions])
    conditions = [_parse(name, condition, "condition") for condition in [when, *exceptions]]
    return Constraint(name, conditions[0], conditions[1:], weight, text)


def require(name: str, when: str, *, has: str) -> Constraint:
    """`require("III.1", "stem[theme=a]", has="theme[а]")`"""
    return forbid(name, when, unless=[has])


def rule(name: str, rewrite: str, *, format: int = 1) -> Rule:
    """`rule("IV.7", "0 -> л / Labial _ + ен")`, read as in that format of the notation."""
    text = f"rule {name}: {rewrite}"
    return rule_from(name, _parse(name, rewrite, "rewrite"), text, NOWHERE, format)


def rule_from(name: str, rewrite: syntax.Line, text: str, place: Place, format: int) -> Rule:
    changes, left, right, inside, when, unless, manners, weight = rewrite.parts
    return Rule(
        name,
        changes,
        left or ANYWHERE,
        right or ANYWHERE,
        inside or (),
        when or (),
        unless,
        optional="optional" in manners,
        leftward="leftward" in manners,
        format=format,
        weight=weight or 0.0,
        text=text,
        place=place,
    )


def _parse(name: str, text: str, start: str) -> Any:
    try:
        return syntax.parse(text, start)
    except Mistake as mistake:
        problem = Problem(NOWHERE, f"{name}: {mistake.message}", mistake.suggestion)
        raise GrammarError([problem]) from None
