"""Find the mistakes that only show once a whole grammar is known.

`checker` has the tests of names, letters, features and patterns that all subjects share. Each of
the other modules goes through one subject of the grammar.
"""

from collections.abc import Collection

from slovoform.errors import Problem
from slovoform.grammar.checks import (
    declarations,
    paradigms,
    phrases,
    pitfalls,
    rules,
    stems,
    words,
)
from slovoform.grammar.checks.checker import GrammarChecker
from slovoform.grammar.model import Grammar


def problems(grammar: Grammar, unreadable: Collection[str] = ()) -> list[Problem]:
    """List all the mistakes in a grammar.

    Args:
        unreadable: Names whose declarations could not be read. Their uses are not reported.
    """
    checker = GrammarChecker(grammar, unreadable)
    declarations.check(checker)
    words.check(checker)
    rules.check(checker)
    paradigms.check(checker)
    stems.check(checker)
    phrases.check(checker)
    errors = [pitfall.problem for pitfall in pitfalls.in_grammar(grammar) if pitfall.is_error]
    return checker.found + errors


def warnings(grammar: Grammar) -> list[Problem]:
    """List what a grammar may say, but its writer probably does not mean."""
    return [pitfall.problem for pitfall in pitfalls.in_grammar(grammar) if not pitfall.is_error]
