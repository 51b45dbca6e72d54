"""Read what a grammar says of its noun phrases. docs/phrases.md describes the table."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from slovoform import features as feature_sets
from slovoform.archive import companions
from slovoform.archive.reader import Archive
from slovoform.compat.former_facts.phrase_patterns import PHRASE_OF_ROLE
from slovoform.features import Features
from slovoform.io.tables import Columns, Row, parse_rows
from slovoform.phrases.concord import ANIMACY, CASE, GENDER
from slovoform.phrases.conditions import check_features
from slovoform.phrases.senses import Sense

_COLUMNS = Columns(required=["role"], optional=["numbers", "if", "gives", "lemmas", "form"])
_ROLES = (
    "case",
    "same form",
    "generic gender",
    "collective",
    "quantifier",
    "plural place",
    "sense",
)


@dataclass
class PhraseFacts:
    """The facts of one language that the parsing and inflection of noun phrases rest on."""

    stand_in_cases: dict[str, str] = field(default_factory=dict)
    """For a case that only some words have, the case that the others use."""
    same_forms: dict[tuple[str, str], str] = field(default_factory=dict)
    """For a case and an animacy, the other case whose form a noun has there."""
    generic_genders: set[str] = field(default_factory=set)
    """A noun of such a gender may be said of a person of any."""
    collective_numbers: list[str] = field(default_factory=list)
    """A collective numeral governs as the first of these numbers does."""
    quantifier_numbers: list[str] = field(default_factory=list)
    """A word such as "several" or "both" governs as one of these numbers does."""
    plural_place_endings: tuple[str, ...] = ()
    """An unlisted name with such an ending is taken for a place that has no singular."""
    senses: dict[str, list[Sense]] = field(default_factory=dict)
    """For a form that a noun has in only some of its senses, the words that show those."""
    former_word_lists: list[Row] = field(default_factory=list)
    """The rows in which an older grammar lists the words for its phrases."""


def read_facts(archive: Archive) -> PhraseFacts:
    """Read the grammar's companion `phrases`.

    Raises:
        GrammarError: The table has mistakes.
    """
    facts = PhraseFacts()

    def read_row(row: Row) -> None:
        if archive.needs_former_facts and row.cells["role"] in PHRASE_OF_ROLE:
            facts.former_word_lists.append(row)
            return
        # The rows that an older grammar is given may name a case that it lacks.
        if not archive.needs_former_facts:
            check_features(row.features("if"), archive.metadata["features"])
            check_features(row.features("gives"), archive.metadata["features"])
        _add_row(facts, row)

    parse_rows(companions.rows(archive, "phrases", _COLUMNS), read_row)
    return facts


def _add_row(facts: PhraseFacts, row: Row) -> None:
    """Add what one row says to the facts."""
    match row.choice("role", _ROLES):
        case "case":
            for condition in _conditions(row, CASE):
                facts.stand_in_cases[condition[CASE]] = _given_case(row)
        case "same form":
            for condition in _conditions(row, CASE, ANIMACY):
                facts.same_forms[condition[CASE], condition[ANIMACY]] = _given_case(row)
        case "generic gender":
            for condition in _conditions(row, GENDER):
                facts.generic_genders.add(condition[GENDER])
        case "collective":
            facts.collective_numbers += _numbers(row)
        case "quantifier":
            facts.quantifier_numbers += _numbers(row)
        case "plural place":
            facts.plural_place_endings += tuple(row.words("lemmas"))
        case "sense":
            _add_sense(facts, row)


def _add_sense(facts: PhraseFacts, row: Row) -> None:
    """Add a row that names a form, and the lemmas of the words beside which it is the right one."""
    forms = row.words("form")
    neighbours = frozenset(lemma.lower() for lemma in row.words("lemmas"))
    if len(forms) != 1 or not neighbours:
        hint = "Give the noun's form, and under 'lemmas' the words that call for it."
        raise row.mistake("the role 'sense' needs one word under 'form', and some lemmas", hint)
    facts.senses.setdefault(forms[0].lower(), []).append(Sense(row.features("if"), neighbours))


def _conditions(row: Row, *names: str) -> Iterator[dict[str, str]]:
    """Go through each choice of values under `if`, which must hold just these features."""
    return feature_sets.expand(_bundle_of(row, "if", names))


def _given_case(row: Row) -> str:
    """Read the one case under `gives`."""
    case = _bundle_of(row, "gives", [CASE])[CASE]
    if "|" in case:
        raise row.mistake(f"{case!r} is more than one case", "Keep one under 'gives'.")
    return case


def _bundle_of(row: Row, column: str, names: Sequence[str]) -> Features:
    """Read a cell that must hold the named features and no others."""
    bundle = row.features(column)
    if bundle.keys() != set(names):
        message = f"the role {row.cells['role']!r} needs {' and '.join(names)} under {column!r}"
        raise row.mistake(message, "Write that, and no other feature.")
    return bundle


def _numbers(row: Row) -> list[str]:
    """Read the cell `numbers`, which must hold one whole number or more."""
    numbers = row.words("numbers")
    if not numbers or not all(number.isdecimal() for number in numbers):
        message = f"the role {row.cells['role']!r} needs whole numbers under 'numbers'"
        raise row.mistake(message, "Write them in digits, separated by spaces.")
    return numbers
