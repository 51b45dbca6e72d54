"""The conditions that this layer's tables put on their rows: glob patterns, and features."""

import functools
from fnmatch import fnmatchcase

from slovoform import features as feature_sets
from slovoform.errors import FeatureError, Mistake
from slovoform.features import Features, Inventory

Patterns = tuple[str, ...]
"""Glob patterns for numbers or words, such as `*[!1]1`."""

_CACHE_SIZE = 1 << 14


@functools.lru_cache(_CACHE_SIZE)
def matches(text: str, patterns: Patterns) -> bool:
    """Tell whether the text matches one of the patterns."""
    return any(fnmatchcase(text, pattern) for pattern in patterns)


def passes(text: str, patterns: Patterns) -> bool:
    """Tell whether the text meets a condition. An empty condition lets any text pass."""
    return not patterns or matches(text, patterns)


def check_features(bundle: Features, inventory: Inventory) -> None:
    """Raise a Mistake if a row names a feature or a value that the grammar lacks."""
    try:
        for choice in feature_sets.expand(bundle):
            feature_sets.check(choice, inventory)
    except FeatureError as error:
        raise Mistake("the features cannot be used", str(error)) from None
