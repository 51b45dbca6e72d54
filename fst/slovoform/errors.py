"""Every error the package raises on purpose."""

from collections.abc import Iterable
from typing import NamedTuple

_MOST_SHOWN = 20
"""This many mistakes fit on a screen."""
_MOST_CHOICES = 40
"""A longer list of valid names would bury the message."""
_SHORTEST_PREFIX = 3
"""A shorter name starts a wrong one by chance too often to be suggested for it."""


class Error(Exception):
    """The base of all slovoform errors. Its text is fit to show to a user."""


class InputError(Error, ValueError):
    """A word, number or file given by the user cannot be used."""


class FeatureError(InputError):
    """A feature set is malformed, or names something the grammar lacks."""


class LimitError(InputError):
    """An input, or the work it causes, is past one of the stated limits."""


class NotFoundError(InputError):
    """A store has no such word or class."""


class ConflictError(InputError):
    """An edit clashes with what a store holds, or with another editor's."""


class StoreError(Error):
    """A file is not a sound lexicon store, or cannot be read or written now."""


class ArchiveError(Error):
    """A file is not a sound archive that this version can read."""


class MissingDependencyError(Error):
    """The job needs a package that is not installed."""


class Place(NamedTuple):
    """Where a statement stands. Line 0 means the file as a whole."""

    file: str = "<python>"
    line: int = 0

    def __str__(self) -> str:
        return f"{self.file}:{self.line}" if self.line else self.file


NOWHERE = Place()


class Problem(NamedTuple):
    """One mistake in a grammar or a table, and how to fix it."""

    place: Place
    message: str
    suggestion: str

    def __str__(self) -> str:
        return f"{self.place}: {self.message}. {self.suggestion}"


class Mistake(Error):
    """A problem whose place the caller knows."""

    def __init__(self, message: str, suggestion: str) -> None:
        super().__init__(f"{message}. {suggestion}")
        self.message = message
        self.suggestion = suggestion

    def at(self, place: Place) -> Problem:
        """Make the problem that this mistake is at a place."""
        return Problem(place, self.message, self.suggestion)


class GrammarWarning(UserWarning):
    """A grammar compiles, but may not say what its writer meant."""


def warn(problem: Problem) -> None:
    """Issue a GrammarWarning that points at the grammar's line, and not at Python's."""
    import warnings

    text = f"{problem.place}: warning: {problem.message}. {problem.suggestion}"
    warnings.warn_explicit(text, GrammarWarning, problem.place.file, problem.place.line)


class GrammarError(Error):
    """A grammar has mistakes; `problems` holds them all, and its text the first twenty."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = sorted(set(problems))
        super().__init__(self.problems)

    def __str__(self) -> str:
        lines = [str(problem) for problem in self.problems[:_MOST_SHOWN]]
        hidden = len(self.problems) - len(lines)
        if hidden:
            lines.append(f"… and {hidden:,} more. Fix these first: one cause may explain many.")
        return "\n".join(lines)


def suggest(wrong: str, known: Iterable[str], otherwise: str = "") -> str:
    """Write the advice for a wrong name: the known one that is likely meant, or else a list.

    Args:
        otherwise: What to say in the place of the list.
    """
    by_folded = {name.casefold(): name for name in known}
    closest = _closest(wrong.casefold(), list(by_folded))
    if closest is not None:
        return f"Did you mean {by_folded[closest]}?"
    if otherwise:
        return otherwise
    choices = list(by_folded.values())
    if not choices:
        return "None is declared."
    end = ", …" if len(choices) > _MOST_CHOICES else "."
    return f"Choose from: {', '.join(choices[:_MOST_CHOICES])}{end}"


def _closest(wrong: str, known: list[str]) -> str | None:
    """Find a name that is spelt much like the wrong one, or that starts it, as gen in genitive."""
    import difflib  # Only a mistake needs it, and every start would wait for it.

    if similar := difflib.get_close_matches(wrong, known, n=1):
        return similar[0]
    for name in known:
        if len(name) >= _SHORTEST_PREFIX and wrong.startswith(name):
            return name
    return None
