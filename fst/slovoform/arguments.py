"""Checks on the arguments of public calls."""

from collections.abc import Iterable
from typing import TypeVar

from slovoform.errors import InputError

Item = TypeVar("Item")


def checked_limit(limit: int | None) -> int | None:
    """Refuse a limit on results that is neither None nor a whole number from 1 up."""
    if limit is not None and (not isinstance(limit, int) or limit < 1):
        raise InputError(f"limit must be a whole number from 1 up, not {limit!r}")
    return limit


def checked_batch(items: Iterable[Item], of: str = "words") -> Iterable[Item]:
    """Refuse one string, or anything else that is no iterable, in the place of a list."""
    if isinstance(items, str | bytes) or not isinstance(items, Iterable):
        raise InputError(f"give a list of {of}, not one {type(items).__name__}")
    return items
