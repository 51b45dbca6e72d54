"""Check a grammar's alphabet and letter classes, and that no name is declared twice."""

from collections.abc import Iterable

from slovoform.errors import Place
from slovoform.grammar import model
from slovoform.grammar.checks.checker import GrammarChecker

_RESERVED_CHARACTERS = "+\0"
"""`+` is the morpheme boundary, and label 0 is a transducer's empty string."""

_Declaration = (
    model.Feature
    | model.LetterClass
    | model.MorphemeClass
    | model.Constraint
    | model.Rule
    | model.FstStage
)


def check(checker: GrammarChecker) -> None:
    """Add the mistakes in the grammar's declarations to the checker."""
    grammar = checker.grammar
    if not grammar.alphabet and not grammar.imported:
        checker.report(grammar.place, "the grammar has no alphabet", "Add: alphabet a b c")
    if not checker.alphabet.isdisjoint(_RESERVED_CHARACTERS):
        checker.report(grammar.place, "+ and NUL cannot be letters", "Take them out.")
    _check_namespace(checker, grammar.features)
    _check_namespace(checker, [*grammar.letters, *grammar.classes])
    _check_namespace(checker, [*grammar.constraints, *grammar.rules])
    for letter_class in grammar.letters:
        for member in checker.letter_classes[letter_class.name]:
            checker.check_letters(member, letter_class.place)


def _check_namespace(checker: GrammarChecker, declarations: Iterable[_Declaration]) -> None:
    """Report each of the declarations that has the name of an earlier one."""
    first_places: dict[str, Place] = {}
    for declaration in declarations:
        name = declaration.name
        if name in first_places:
            hint = f"Rename it, or remove the one at {first_places[name]}."
            checker.report(declaration.place, f"{name} is declared twice", hint)
        else:
            first_places[name] = declaration.place
