"""Check a grammar's constraints, rewrite rules and examples."""

import dataclasses
from collections.abc import Sequence

from slovoform.errors import Mistake, Place
from slovoform.grammar import formulas
from slovoform.grammar.checks.checker import GrammarChecker
from slovoform.grammar.model import Rule
from slovoform.grammar.patterns import Condition, Mark, Pattern, leaves, selectors_of

_MARKS_ON_THE_LEFT = (Mark.BOUNDARY, Mark.START)
_MARKS_ON_THE_RIGHT = (Mark.BOUNDARY, Mark.END)
_BOUNDARY = Mark.BOUNDARY.value


def check(checker: GrammarChecker) -> None:
    """Add the mistakes in the grammar's constraints, rules and examples to the checker."""
    for constraint in checker.grammar.constraints:
        _check_conditions(checker, [constraint.when, *constraint.unless], constraint.place)
        checker.check_weight(constraint.weight or 0.0, constraint.place)
    for rule in checker.grammar.rules:
        if isinstance(rule, Rule):
            _check_rule(checker, rule)
    _check_word_examples(checker)


def _check_conditions(
    checker: GrammarChecker, conditions: Sequence[Condition], place: Place
) -> None:
    for selector in selectors_of(conditions):
        checker.check_selector(selector, place)


def _check_rule(checker: GrammarChecker, rule: Rule) -> None:
    """Check every part of a rule, and its own examples."""
    place = rule.place
    for target, replacement in rule.changes:
        _check_target(checker, target, place)
        _check_replacement(checker, replacement, place)
    try:
        checker.variables.cases(rule)
    except Mistake as mistake:
        checker.found.append(mistake.at(place))
    checker.check_pattern(rule.left, place, _MARKS_ON_THE_LEFT, in_rule=True)
    checker.check_pattern(rule.right, place, _MARKS_ON_THE_RIGHT, in_rule=True)
    for selector in rule.inside:
        checker.check_selector(selector, place)
    _check_conditions(checker, [rule.when, *rule.unless], place)
    checker.check_weight(rule.weight, place)
    for example in rule.examples:
        for morpheme in example.chain:
            checker.check_letters(morpheme.form, example.place)
            checker.check_bundle(None, morpheme.features, example.place)


def _check_target(checker: GrammarChecker, target: Pattern, place: Place) -> None:
    """Check that a target has only letters. `Variables.cases` checks its boundaries."""
    for leaf in leaves(target):
        if leaf is not Mark.BOUNDARY:
            checker.check_pattern(leaf, place, in_rule=True)


def _check_replacement(
    checker: GrammarChecker, replacement: str | Sequence[str], place: Place
) -> None:
    """Check that each piece of a replacement is a boundary, a variable or a run of letters."""
    pieces = [replacement] if isinstance(replacement, str) else replacement
    for piece in pieces:
        if piece == _BOUNDARY or piece in checker.unreadable or checker.variables.class_of(piece):
            continue
        checker.check_letters(piece, place, names=checker.letter_classes)


def _check_word_examples(checker: GrammarChecker) -> None:
    """Check the examples of whole words. They are folded first, since they may have capitals."""
    grammar = checker.grammar
    conventions = dataclasses.replace(grammar.conventions, alphabet=grammar.alphabet)
    folding = conventions.folding()
    has_clitics = formulas.CLITIC in grammar.roles()
    for example in grammar.examples:
        checker.check_public(example.features, example.place)
        if example.claim == "first":
            continue  # It is a phrase, which may hold any character.
        if _BOUNDARY in example.lemma and not has_clitics:
            hint = "For a rule's own example write: A+B => C+B."
            checker.report(example.place, "a lemma has no + in it", hint)
        for text in [example.lemma.replace(_BOUNDARY, ""), *example.forms]:
            checker.check_letters(text.translate(folding), example.place)
