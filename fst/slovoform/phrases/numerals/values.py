"""Check a caller's number, and take it apart as it is said."""

from decimal import Decimal
from typing import NamedTuple

from slovoform.errors import InputError, LimitError
from slovoform.phrases.agreement import digits_of

Number = int | float | Decimal | str

_MOST_DIGITS = 400
"""More than any float has. A longer number is refused before it is converted, which takes time."""
_SHOWN_CHARACTERS = 40
"""An error quotes no more of what it was given."""


class NumberValue(NamedTuple):
    """A number as it is said: 2.50 is 2, and 50 with two decimal places."""

    whole: int
    fraction: int = 0
    places: int = 0
    negative: bool = False

    def __str__(self) -> str:
        sign = "-" if self.negative else ""
        fraction = f".{self.fraction:0{self.places}}" if self.places else ""
        return f"{sign}{self.whole}{fraction}"


def value_of(number: object, limit: int) -> NumberValue:
    """Check a caller's number. `limit` is the first one that has no name.

    Raises:
        InputError: It is neither a number nor a string of digits.
        LimitError: Its whole part or its denominator has no name.
    """
    if type(number) is int:
        value = NumberValue(abs(number), negative=number < 0)
    else:
        value = _value_of_digits(number, limit)
    return within_limit(value, limit)


def within_limit(value: NumberValue, limit: int) -> NumberValue:
    """Give the number back, or raise LimitError if its whole part or denominator has no name."""
    if value.whole >= limit or 10**value.places >= limit:
        raise _too_long(limit)
    return value


def shown(given: object) -> str:
    """Quote the start of an argument, for an error."""
    return repr(str(given)[:_SHOWN_CHARACTERS])


def _value_of_digits(number: object, limit: int) -> NumberValue:
    """Read anything but an int by the digits that it is written in."""
    if isinstance(number, Decimal) and abs(number.adjusted()) < _MOST_DIGITS:
        number = f"{number:f}"  # With no exponent.
    try:
        digits = digits_of(number)
    except InputError:
        message = f"{shown(number)} is not a number in digits, such as 21, -3 or 2.5"
        raise InputError(message) from None

    whole, _, fraction = digits.partition(".")
    if len(whole + fraction) > _MOST_DIGITS:
        raise _too_long(limit)
    value = NumberValue(int(whole), int(fraction or 0), len(fraction))
    is_zero = not value.whole and not value.fraction
    if not is_zero and str(number).lstrip()[0] in "-−":
        return value._replace(negative=True)
    return value


def _too_long(limit: int) -> LimitError:
    digits = len(str(limit)) - 1
    return LimitError(
        f"the number is past the limit of {digits} digits before the point and {digits - 1} after"
    )
