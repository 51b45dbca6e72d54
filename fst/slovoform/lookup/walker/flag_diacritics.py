"""Apply flag diacritics, as Beesley and Karttunen define them. native/guards.c does the same."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from slovoform.labels import FIRST_SYMBOL, Kind, LabelTable

SPELLING = re.compile(r"([PNRDCU])\.([^.]+)(?:\.(.+))?")
"""The text of a label: an operator, a feature, and perhaps a value, as in `U.Case.Gen`."""
UNSET = 0
"""What a feature holds at first, and the value of a flag that names none."""


class FlagDiacritic(NamedTuple):
    """Sets or tests a feature along a path.

    Features and values are numbered. A feature that is set to "anything but n" holds -n.
    """

    operator: str
    feature: int
    value: int

    def after(self, held: int) -> int | None:
        """Give what the feature holds past this flag, or None if the flag bars the path."""
        match self.operator:
            case "P":  # Set to the value.
                return self.value
            case "N":  # Set to anything but the value.
                return -self.value
            case "C":  # Clear.
                return UNSET
            case "R":  # Require.
                return held if self._is_required(held) else None
            case "D":  # Disallow.
                return None if self._is_disallowed(held) else held
            case _:  # Unify.
                return self.value if held == UNSET or self._is_compatible(held) else None

    def _is_required(self, held: int) -> bool:
        """Tell whether the feature holds just the flag's value or, if that is UNSET, any."""
        if self.value == UNSET:
            return held != UNSET
        return held == self.value

    def _is_disallowed(self, held: int) -> bool:
        """Tell whether the feature may have the flag's value or, if that is UNSET, holds any."""
        if self.value == UNSET:
            return held != UNSET
        return self._is_compatible(held)

    def _is_compatible(self, held: int) -> bool:
        """Tell whether the feature holds the flag's value, or "anything but" some other one."""
        return held == self.value or (held < 0 and held != -self.value)


def allow(flags: Iterable[FlagDiacritic]) -> bool:
    """Tell whether a path may have these flags, in this order."""
    held: dict[int, int] = {}
    for flag in flags:
        value = flag.after(held.get(flag.feature, UNSET))
        if value is None:
            return False
        held[flag.feature] = value
    return True


def of_table(labels: LabelTable) -> dict[int, FlagDiacritic]:
    """Read the flag diacritics of a label table, by their places in it.

    Raises:
        ValueError: One of them is misspelt.
    """
    feature_numbers: dict[str, int] = {}
    value_numbers: dict[str | None, int] = {None: UNSET}
    flags = {}
    for label, text in labels.of_kind(Kind.FLAG).items():
        match = SPELLING.fullmatch(text)
        if not match:
            raise ValueError(f"{text} is not a flag diacritic")
        operator, feature, value = match.groups()
        flags[label - FIRST_SYMBOL] = FlagDiacritic(
            operator,
            feature_numbers.setdefault(feature, len(feature_numbers)),
            value_numbers.setdefault(value, len(value_numbers)),
        )
    return flags
