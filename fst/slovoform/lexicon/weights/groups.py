"""Group-by operations on arrays. A group is given as a number for each item."""

from collections.abc import Hashable, Iterable

import numpy as np

from slovoform.lexicon.reading_arrays import Indices, Numbers


def numbered(keys: Iterable[Hashable]) -> Indices:
    """Give equal keys one number, in the order of first use: a, b, a gives 0, 1, 0."""
    numbers: dict[Hashable, int] = {}
    return np.array([numbers.setdefault(key, len(numbers)) for key in keys], np.intp)


def sums(values: Numbers, group_of_item: Indices, group_count: int = 0) -> Numbers:
    """Add up the values in each group. The result has at least `group_count` items."""
    totals = np.bincount(group_of_item, values, group_count)
    # With no values at all, bincount gives integers.
    return totals.astype(np.float64, copy=False)


def normalised(values: Numbers, group_of_item: Indices) -> Numbers:
    """Scale the values so that those of each group add up to 1."""
    total_by_group = sums(values, group_of_item)
    return values / total_by_group[group_of_item]
