"""Compare and sort spellings."""

from collections.abc import Callable, Container


def shared_length(*words: str) -> int:
    """Count the letters that all the words begin with: 2 for кота, коти and коні."""
    # What the first and the last word in sorted order share, all those between them share too.
    first = min(words, default="")
    last = max(words, default="")
    if not last.startswith(first):
        for length, letter in enumerate(first):
            if letter != last[length]:
                return length
    return len(first)


def longest_tail(word: str, tails: Container[str]) -> int:
    """Count the letters of the longest end of the word that is among `tails`.

    With each tail, `tails` must hold all its shorter ends too, since the search stops at a gap.
    """
    start = len(word)
    while start and word[start - 1 :] in tails:
        start -= 1
    return len(word) - start


def alphabetical(alphabet: str) -> Callable[[str], str]:
    """Make a sort key for the alphabet's own order. Its signs that are no letters are ignored."""
    ranks = {}
    for rank, character in enumerate(alphabet, 1):
        ranks[ord(character)] = chr(rank) if character.isalpha() else ""
    return lambda word: word.translate(ranks)


def under(headword_tag: str, tag: str) -> str:
    """Join a form's tag to its headword's, to tell the plural of выбор from the word выборы."""
    return f"{headword_tag}>{tag}"
