"""Flag diacritics, as Beesley and Karttunen define them. native/guards.c does the same."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from slovoform.labels import FIRST_SYMBOL, Kind, LabelTable

SPELLING = re.compile(r"([PNRDCU])\.([^.]+)(?:\.(.+))?")
"""The text of a label: an operator, a feature, and perhaps a value."""
UNSET = 0


class FlagDiacritic(NamedTuple):
    """Features and values are numbered. A feature set to "anything but n" holds -n."""

    operator: str
    feature: int
    value: int

    def after(self, held: int) -> int | None:
        """What the feature holds past this flag, or None if the flag shuts the path."""
        value = self.value
        is_compatible = held == value or 0 > held != -value
        match self.operator:
            case "P":
                return value
            case "N":
                return -value
            case "C":
                return UNSET
            case "R":
                return held if (held == value if value else held != UNSET) else None
            case "D":
                return None if (is_compatible if value else held != UNSET) else held
        return value if held == UNSET or is_compatible else None


def allow(flags: Iterable[FlagDiacritic]) -> bool:
    """Whether a path may have these flags, in this order."""
    held: dict[int, int] = {}
    for flag in flags:
        if (value := flag.after(held.get(flag.feature, UNSET))) is None:
            return False
        held[flag.feature] = value
    return True


def of_table(labels: LabelTable) -> dict[int, FlagDiacritic]:
    """The flags by their places in the table. Raises ValueError for a misspelt one."""
    features, values, flags = dict[str, int](), dict[str | None, int]({None: UNSET}), {}
    for label, text in labels.of_kind(Kind.FLAG).items():
        if not (match := SPELLING.fullmatch(text)):
            raise ValueError(f"{text} is not a flag diacritic")
        operator, feature, value = match.groups()
        flags[label - FIRST_SYMBOL] = FlagDiacritic(
            operator,
            features.setdefault(feature, len(features)),
            values.setdefault(value, len(values)),
        )
    return flags
