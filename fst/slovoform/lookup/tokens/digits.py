"""How numbers are written, in Arabic and in Roman digits. The layers above build on these."""

import re

# The pieces of regular expressions for a number with one value, such as -2,5.
SIGN = "[-+−]"
DECIMAL_MARK = "[.,]"
OPTIONAL_FRACTION = rf"(?:{DECIMAL_MARK}\d+)?"

NUMBER = re.compile(rf"{SIGN}?\d+(?:[.,:/\s'–-]\d+)*")
"""Groups of digits with one sign between them: -3,5 or 10 000 or 9:30 or 1941–1945."""

ROMAN_VALUES = {"I": 1, "V": 5, "X": 10, "L": 50, "C": 100, "D": 500, "M": 1000}
ROMAN_NUMERAL = re.compile(r"(?=.{2})M{0,3}(?:C[MD]|D?C{0,3})(?:X[CL]|L?X{0,3})(?:I[XV]|V?I{0,3})")
"""A Roman numeral of two digits or more. A single capital is more often a word or an initial."""


def roman_digits_up_to(greatest: int) -> str:
    """List the Roman digits whose value is no greater than this: IVX for 10.

    Each further digit is one more letter that may be mistaken for a number, so a caller takes only
    those that its numbers need.
    """
    return "".join(digit for digit, value in ROMAN_VALUES.items() if value <= greatest)
