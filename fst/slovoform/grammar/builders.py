"""Make word formulas, constraints and rules from phrases of the notation, for use from Python.

Each builder raises a GrammarError if its phrase cannot be parsed. The names in the phrase are
checked later, when the grammar is compiled.
"""

from collections.abc import Sequence
from typing import Any

from slovoform.compat import former_notation
from slovoform.errors import NOWHERE, GrammarError, Mistake, Place, Problem
from slovoform.grammar import formulas, syntax
from slovoform.grammar.model import Constraint, Rule, WordFormula
from slovoform.grammar.patterns import ANYWHERE


def word(order: str) -> WordFormula:
    """Make a word formula: `word("stem theme? ending")`."""
    group = _parse("word", order, "orders")
    return WordFormula(formulas.expand_parts([group], parts={}))


def forbid(
    name: str, when: str, *, unless: Sequence[str] = (), weight: float | None = None
) -> Constraint:
    """Make a constraint that forbids words: `forbid("mass", "stem[count=no] with ending[s]")`.

    Args:
        when: The condition that those words meet.
        unless: Conditions of which any one lifts the constraint.
        weight: If given, the words get this weight instead, as with the notation's `avoid`.
    """
    exceptions = [unless] if isinstance(unless, str) else list(unless)
    return Constraint(
        name,
        when=_parse(name, when, "condition"),
        unless=[_parse(name, exception, "condition") for exception in exceptions],
        weight=weight,
        text=" unless ".join([f"forbid {name} {when}", *exceptions]),
    )


def require(name: str, when: str, *, has: str) -> Constraint:
    """Make a constraint that forbids the words that meet `when` and do not meet `has`."""
    return forbid(name, when, unless=[has])


def rule(name: str, rewrite: str, *, format: int = former_notation.UNDECLARED_FORMAT) -> Rule:
    """Make a rule: `rule("epenthesis", "0 -> e / x + _ s", format=3)`.

    Args:
        rewrite: What follows the colon in the notation.
        format: The format of the notation in which to read it.
    """
    parsed = _parse(name, rewrite, "rewrite")
    return rule_from(name, parsed, f"rule {name}: {rewrite}", NOWHERE, format)


def rule_from(name: str, rewrite: syntax.Line, text: str, place: Place, format: int) -> Rule:
    """Make a rule from a parsed `rewrite`. `text` is the whole statement as it was written."""
    changes, left, right, inside, when, unless, options, weight = rewrite.parts
    return Rule(
        name,
        changes,
        left=left or ANYWHERE,
        right=right or ANYWHERE,
        inside=inside or (),
        when=when or (),
        unless=unless,
        optional="optional" in options,
        leftward="leftward" in options,
        format=format,
        weight=weight or 0.0,
        text=text,
        place=place,
    )


def _parse(name: str, text: str, start: str) -> Any:
    """Parse a phrase. It has no file and line, so an error names what is being built."""
    try:
        return syntax.parse(text, start)
    except Mistake as mistake:
        problem = Problem(NOWHERE, f"{name}: {mistake.message}", mistake.suggestion)
        raise GrammarError([problem]) from None
