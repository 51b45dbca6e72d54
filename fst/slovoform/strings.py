"""Comparing spellings."""

from collections.abc import Callable, Container


def shared_length(*words: str) -> int:
    """How many letters all the words begin with."""
    first, last = min(words, default=""), max(words, default="")
    if not last.startswith(first):
        for length, letter in enumerate(first):
            if letter != last[length]:
                return length
    return len(first)


def longest_tail(word: str, tails: Container[str]) -> int:
    """How many last letters of the word are among `tails`, which holds the tails of each too."""
    start = len(word)
    while start and word[start - 1 :] in tails:
        start -= 1
    return len(word) - start


def alphabetical(alphabet: str) -> Callable[[str], str]:
    """A sort key in the alphabet's own order. Signs that are no letters are passed over."""
    ranks = {ord(c): chr(rank) if c.isalpha() else "" for rank, c in enumerate(alphabet, 1)}
    return lambda word: word.translate(ranks)


def under(headword_tag: str, tag: str) -> str:
    """A tag with that of its headword, which tells the plural of выбор from the word выборы."""
    return f"{headword_tag}>{tag}"
