"""Comparing spellings."""

import os
from collections.abc import Callable


def shared_length(*words: str) -> int:
    """How many letters all the words begin with."""
    return len(os.path.commonprefix(words))  # noqa: RUF071


def alphabetical(alphabet: str) -> Callable[[str], str]:
    """A sort key in the alphabet's own order. Signs that are no letters are passed over."""
    ranks = {ord(c): chr(rank) if c.isalpha() else "" for rank, c in enumerate(alphabet, 1)}
    return lambda word: word.translate(ranks)
