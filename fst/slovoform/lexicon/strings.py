"""Comparing spellings."""

import os


def shared_length(*words: str) -> int:
    """How many letters all the words begin with."""
    return len(os.path.commonprefix(words))  # noqa: RUF071
