"""Check a grammar's paradigm lexicon, and the models and citation that build on it."""

from slovoform.grammar.checks.checker import GrammarChecker
from slovoform.grammar.formation import Model
from slovoform.grammar.model import Citation


def check(checker: GrammarChecker) -> None:
    """Add the mistakes in these parts of the grammar to the checker."""
    grammar = checker.grammar
    for bundle, place in dict.fromkeys(grammar.paradigms.bundles()):
        checker.check_public(bundle, place)
    for paradigm_type in grammar.paradigms.types:
        for name in paradigm_type.inflecting:
            checker.check_feature(name, paradigm_type.place)
    for model in grammar.formation.models:
        _check_model(checker, model)
    if grammar.citation:
        _check_citation(checker, grammar.citation)


def _check_model(checker: GrammarChecker, model: Model) -> None:
    """Check a model of word formation. Its features are among the paradigms' `bundles`."""
    grammar = checker.grammar
    checker.check_letters(model.prefix + model.strip + model.add, model.place)
    if model.prefix and model.like:
        checker.check_name("shift", model.like, grammar.formation.shifts, model.place)
    if not grammar.paradigms:
        checker.report(model.place, "models need a paradigm lexicon", "Add: paradigms from …")


def _check_citation(checker: GrammarChecker, citation: Citation) -> None:
    """Check the statement `cite`, with its traces."""
    place = citation.place
    checker.check_class(citation.kind, place)
    checker.check_letters(citation.ending, place)
    checker.check_public(citation.features, place)
    for in_dictionary, by_rules in citation.traces:
        checker.check_public(in_dictionary, place)
        checker.check_public(by_rules, place)
