"""Spell words as people type them where a grammar has `loose` letters, such as е for ё."""

import re
from collections.abc import Mapping, Sequence


def loose_typing(alternates: Mapping[str, str]) -> dict[int, str]:
    """Make a table for `str.translate` from each letter to the one that is typed for it.

    Args:
        alternates: A typed letter, and the letter that it may stand for.
    """
    return str.maketrans({meant: typed for typed, meant in alternates.items()})


def typed_loosely(texts: Sequence[str], table: Mapping[int, str]) -> Sequence[str]:
    """Translate many texts by a table from `loose_typing`."""
    if not table:
        return texts
    # Few texts have any of the letters, and a search is much quicker than a translation.
    has_any = re.compile("|".join(re.escape(chr(code)) for code in table)).search
    return [text.translate(table) if has_any(text) else text for text in texts]
