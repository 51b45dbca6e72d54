"""What a grammar says of stress, in the companions `stress` and `stress-rules`."""

import re
from typing import NamedTuple

from slovoform.archive import companions
from slovoform.archive.reader import Archive
from slovoform.errors import GrammarError, Problem, suggest
from slovoform.features import POS, agrees
from slovoform.io.tables import Columns, Row
from slovoform.readings import Reading
from slovoform.speech.stress.vowels import Stress, Vowels

NEXT = ">"
_RULES = ("first", "last", "at", "base", "counted", "respell-stressed", "respell-unstressed")
_NEED_A_GROUP = ("at", "respell-stressed", "respell-unstressed")


class Choice(NamedTuple):
    """The stress of a form or a lemma, where it has these features."""

    stress: Stress
    features: dict[str, str]
    neighbours: frozenset[str]
    """If there are any, one must be there: a word or part of speech, after `NEXT` if later."""


class Rule(NamedTuple):
    """docs/stress.md describes each kind."""

    kind: str
    pattern: re.Pattern[str]
    features: dict[str, str]
    gives: str


class StressTables:
    def __init__(self, archive: Archive, vowels: Vowels) -> None:
        self.forms: dict[str, list[Choice]] = {}
        self.lemmas: dict[str, list[Choice]] = {}
        columns = ["lemmas", "features", "after", "before"]
        for row in companions.rows(archive, "stress", Columns(["forms"], columns)):
            features, later = _bundle(row.cells["features"]), row.cells["before"].split()
            around = frozenset([*row.cells["after"].split(), *(NEXT + item for item in later)])
            for column, choices in (("forms", self.forms), ("lemmas", self.lemmas)):
                for word, stress in map(vowels.split, row.cells[column].split()):
                    if not stress:
                        hint = "Put U+0301 after its stressed vowel."
                        raise GrammarError([Problem(row.place, f"{word} has no stress", hint)])
                    choices.setdefault(word, []).append(Choice(stress, features, around))
        columns = ["features", "gives"]
        rows = companions.rows(archive, "stress-rules", Columns(["rule", "pattern"], columns))
        self._rules = list(map(_rule, rows))

    def rules(self, *kinds: str) -> list[Rule]:
        return [rule for rule in self._rules if rule.kind in kinds]


def fits(features: dict[str, str], reading: Reading) -> bool:
    return not features or agrees(features, {POS: reading.pos, **reading.features})


def check(archive: Archive) -> None:
    """Raise a GrammarError if one of the grammar's tables of stress has a mistake."""
    StressTables(archive, Vowels(archive.conventions.vowels or archive.conventions.alphabet))
    default_source(archive)


def default_source(archive: Archive) -> str:
    """The package to fetch when the user names no source, or nothing."""
    rows = companions.rows(archive, "stress-source", Columns(["package"]))
    return rows[0].cells["package"] if rows else ""


def _bundle(text: str) -> dict[str, str]:
    return {name: values for name, _, values in (item.partition("=") for item in text.split())}


def _rule(row: Row) -> Rule:
    kind, text = row.cells["rule"], row.cells["pattern"]
    if kind not in _RULES:
        raise GrammarError([Problem(row.place, f"unknown rule {kind!r}", suggest(kind, _RULES))])
    try:
        pattern = re.compile(text)
        if kind in _NEED_A_GROUP and not pattern.groups:
            raise re.error("it has no group")
    except re.error as error:
        hint = "Write a regular expression, with the vowel in brackets."
        raise GrammarError([Problem(row.place, f"bad pattern: {error}", hint)]) from None
    return Rule(kind, pattern, _bundle(row.cells["features"]), row.cells["gives"])
