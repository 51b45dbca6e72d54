"""The lines that a grammar may have under `words from FILE as att`."""

from slovoform.errors import GrammarError, Problem, suggest
from slovoform.grammar.imported import Imported

SIDES = ("input", "output")
LEMMAS = ("first", "whole", "voikko")
CAPITALS = ("fallback", "loose", "exact")
_CHOICES = {"written": SIDES, "lemma": LEMMAS, "capitals": CAPITALS}
_FILES = ("tags",)


def check(imported: Imported) -> None:
    """Raise a GrammarError that lists every unknown setting, file and value."""
    problems = []

    def report(message: str, suggestion: str) -> None:
        problems.append(Problem(imported.place, message, suggestion))

    for key in imported.settings:
        if key not in _CHOICES:
            report(f"unknown setting {key!r} for att", suggest(key, _CHOICES))
    for key in imported.files:
        if key not in _FILES:
            report(f"unknown file {key!r} for att", suggest(key, _FILES))
    for key, value in imported.settings.items():
        if key in _CHOICES and value not in _CHOICES[key]:
            report(f"{key} cannot be {value!r}", suggest(value, _CHOICES[key]))
    if problems:
        raise GrammarError(problems)
