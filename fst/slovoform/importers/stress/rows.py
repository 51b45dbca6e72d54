"""What every source of stress is read into: rows of a marked form, its lemma and its features."""

import re
from collections.abc import Mapping

ACUTE = "\u0301"

StressRow = tuple[str, str, str]
"""A form with U+0301 after each stressed vowel, then its lemma and its features, or "" for either.

It is a plain tuple, which its readers unpack by name, because a source has millions of rows.
"""

_OTHER_MARKS = re.compile(r"\+(?P<vowel>\w)|(?<=\w)´")


def with_acutes(text: str) -> str:
    """Write U+0301 for the other usual marks: `+` before a vowel, and a spacing accent after it."""
    return _OTHER_MARKS.sub(lambda match: (match["vowel"] or "") + ACUTE, text)


def features_text(features: Mapping[str, str]) -> str:
    """Write features as a row holds them, such as `pos=NOUN|Case=Gen`."""
    return "|".join(f"{name}={value}" for name, value in features.items())
