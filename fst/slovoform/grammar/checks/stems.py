"""Check how a grammar infers stems from lemmas: its dictionaries, shapes, guesses and evidence."""

from collections.abc import Collection, Sequence

from slovoform.grammar import evidence
from slovoform.grammar.checks.checker import GrammarChecker
from slovoform.grammar.model import Inference, Shape
from slovoform.grammar.patterns import Mark

_MARKS_IN_A_SHAPE = (Mark.START,)
"""A shape's patterns are matched at the end of a lemma, which has no boundaries in it."""


def check(checker: GrammarChecker) -> None:
    """Add the mistakes in the inference of each stem class to the checker."""
    for kind, inference in checker.grammar.inference.items():
        if checker.check_class(kind, inference.place):
            _check_inference(checker, kind, inference)


def _check_inference(checker: GrammarChecker, kind: str, inference: Inference) -> None:
    """Check all the statements about the stems of the class `kind`."""
    if kind not in checker.grammar.stem_classes():
        hint = f"To give its morphemes lemmas, add: lemma from {kind}"
        checker.report(inference.place, f"{kind} is not a stem class", hint)
    if not inference.shapes:
        _report_missing_shapes(checker, kind, inference)
    for morpheme in [*inference.lemmas, *inference.postfixes]:
        checker.check_morpheme(kind, morpheme)
    form_names: list[str] = []
    for dictionary in inference.dictionaries:
        form_names += dictionary.forms
        for _, facts in dictionary.facts:
            checker.check_bundle(kind, facts, dictionary.place)
    for guess in inference.guesses:
        checker.check_pattern(guess.pattern, guess.place)
        if guess.exception is not None:
            checker.check_pattern(guess.exception, guess.place)
        checker.check_bundle(kind, guess.facts, guess.place)
    for shape in inference.shapes:
        _check_shape(checker, kind, shape, form_names)
    _check_evidence(checker, kind, inference.evidence, form_names)


def _report_missing_shapes(checker: GrammarChecker, kind: str, inference: Inference) -> None:
    """Report each row that gives only a lemma or, if there is none, the statement."""
    places = [lemma.place for lemma in inference.lemmas] or [inference.place]
    hint = f"Give the form of each stem, or add: shapes {kind}"
    for place in places:
        checker.report(place, "no shapes say how a lemma becomes a stem", hint)


def _check_shape(
    checker: GrammarChecker, kind: str, shape: Shape, form_names: Collection[str]
) -> None:
    """Check a shape. `form_names` are the forms that the class's dictionaries name."""
    checker.check_letters(shape.ending, shape.place)
    checker.check_pattern(shape.left, shape.place, _MARKS_IN_A_SHAPE)
    checker.check_bundle(kind, {**shape.twin, **shape.facts}, shape.place)
    for name, pattern in shape.form_endings:
        checker.check_name("dictionary form", name, form_names, shape.place)
        checker.check_pattern(pattern, shape.place, _MARKS_IN_A_SHAPE)
    for outcome in shape.outcomes:
        checker.check_morpheme(kind, outcome)


def _check_evidence(
    checker: GrammarChecker, kind: str, own: evidence.Evidence, form_names: Sequence[str]
) -> None:
    """Check the relations and verdicts of the class `kind`."""
    for relations in own.relations.values():
        for relation in relations:
            _check_relation(checker, relation)
    for verdict in own.verdicts:
        _check_verdict(checker, kind, verdict, [*form_names, *own.relations])


def _check_relation(checker: GrammarChecker, relation: evidence.Relation) -> None:
    letters = "".join(old + new for old, new in relation.endings)
    checker.check_letters(letters, relation.place)
    if relation.prefix is not None:
        checker.check_pattern(relation.prefix, relation.place)


def _check_verdict(
    checker: GrammarChecker, kind: str, verdict: evidence.Verdict, names: Collection[str]
) -> None:
    """Check a verdict. `names` are the forms and relations that may follow `has` and `lacks`."""
    place = verdict.place
    checker.check_bundle(kind, verdict.gives, place)
    for condition in verdict.clues:
        if isinstance(condition, evidence.Not):
            condition = condition.clue
        match condition:
            case evidence.Facts(features):
                checker.check_bundle(kind, features, place)
            case evidence.Related(name, features):
                checker.check_bundle(kind, features, place)
                checker.check_name("form or relation", name, names, place)
            case evidence.Spelt(pattern):
                checker.check_pattern(pattern, place)
