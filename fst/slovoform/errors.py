"""Every error the package raises on purpose."""

from collections.abc import Iterable
from typing import NamedTuple

_MOST_SHOWN = 20
_MOST_CHOICES = 40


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
    """One mistake in a grammar or a table, and how to mend it."""

    place: Place
    message: str
    suggestion: str

    def __str__(self) -> str:
        return f"{self.place}: {self.message}. {self.suggestion}"


class Mistake(Error):
    """A problem whose place the caller knows."""

    def __init__(self, message: str, suggestion: str) -> None:
        super().__init__(f"{message}. {suggestion}")
        self.message, self.suggestion = message, suggestion

    def at(self, place: Place) -> Problem:
        return Problem(place, self.message, self.suggestion)


class GrammarWarning(UserWarning):
    """A grammar compiles, but may not say what its writer meant."""


def warn(problem: Problem) -> None:
    import warnings

    text = f"{problem.place}: warning: {problem.message}. {problem.suggestion}"
    warnings.warn_explicit(text, GrammarWarning, *problem.place)


class GrammarError(Error):
    """A grammar has mistakes; `problems` holds them all, and its text the first twenty."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = sorted(set(problems))
        super().__init__(self.problems)

    def __str__(self) -> str:
        lines = [str(problem) for problem in self.problems[:_MOST_SHOWN]]
        if more := len(self.problems) - len(lines):
            lines.append(f"… and {more:,} more. Mend these first: one cause may explain many.")
        return "\n".join(lines)


def suggest(wrong: str, known: Iterable[str], otherwise: str = "") -> str:
    """Name the likeliest of `known`, or else list them."""
    import difflib

    by_folded = {name.casefold(): name for name in known}
    folded = wrong.casefold()
    close = difflib.get_close_matches(folded, by_folded, n=1) or [
        name for name in by_folded if len(name) > 2 and folded.startswith(name)
    ]
    if close:
        return f"Did you mean {by_folded[close[0]]}?"
    if otherwise or not by_folded:
        return otherwise or "None is declared."
    choices = list(by_folded.values())
    more = ", …" if len(choices) > _MOST_CHOICES else "."
    return f"Choose from: {', '.join(choices[:_MOST_CHOICES])}{more}"
