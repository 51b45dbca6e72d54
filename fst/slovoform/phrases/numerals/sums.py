"""Check a caller's amount, and split it into whole units and cents. Nothing is ever rounded."""

import re
from decimal import Decimal
from typing import Any, NamedTuple

from slovoform.errors import InputError
from slovoform.lookup.tokens.digits import DECIMAL_MARK, OPTIONAL_FRACTION, SIGN
from slovoform.phrases.agreement import is_float
from slovoform.phrases.numerals.values import NumberValue, shown, value_of, within_limit

CENT_PLACES = 2
"""A cent is the hundredth of its currency."""

_SURE_DIGITS = 15
"""A float keeps any decimal of this many digits. Further ones may be left over from arithmetic."""
_WELL_GROUPED = re.compile(rf"{SIGN}?\s*(?:\d+|\d{{1,3}}(?:\s+\d{{3}})+){OPTIONAL_FRACTION}")
_LIKE_THOUSANDS = re.compile(rf"{SIGN}?\s*[1-9]\d{{0,2}}{DECIMAL_MARK}\d{{3}}")
"""Such as 1,500, which is one and a half to some writers, and fifteen hundred to others."""


class Sum(NamedTuple):
    """An amount as it is said."""

    units: NumberValue
    """It has the sign. Only a unit with no cents may have a fraction here."""
    cents: int = 0


def sum_of(amount: object, scale: int, has_cents: bool, limit: int) -> Sum:
    """Read an amount exactly.

    Args:
        scale: The number of units that the amount counts in: 1000 for "1.5 thousand dollars".
        limit: The first number that has no name.

    Raises:
        InputError: It is no number, could be read as two, or has a fraction of a cent.
        LimitError: It is too long to name.
    """
    value = value_of(amount, limit)
    if isinstance(amount, str):
        _check_text(amount.strip(), is_money=has_cents and scale == 1)
    elif is_float(amount):
        smallest_coin = 10**-CENT_PLACES if has_cents else 1
        _check_float(amount, value, step=smallest_coin / scale)

    value = within_limit(_scaled(value, scale), limit)
    if not has_cents:
        return Sum(value)
    if value.places > CENT_PLACES:
        raise InputError(
            f"{shown(amount)} has a fraction of the smallest coin, and a sum is never rounded: "
            "round it first"
        )
    cents = value.fraction * 10 ** (CENT_PLACES - value.places)
    return Sum(NumberValue(value.whole, negative=value.negative), cents)


def _check_text(text: str, is_money: bool) -> None:
    """Refuse digits that are a number, but perhaps not the one that was meant."""
    if not _WELL_GROUPED.fullmatch(text):
        raise InputError(
            f"{shown(text)} has a space that is not between groups of three digits: "
            "write it as 1 234,56 or 1234.56"
        )
    if is_money and _LIKE_THOUSANDS.fullmatch(text):
        raise InputError(
            f"{shown(text)} has either three decimal places or a mark between thousands: "
            "write at most two places, and a space or nothing between thousands"
        )


def _check_float(amount: Any, value: NumberValue, step: float) -> None:
    """Refuse a float whose digits cannot be trusted.

    Args:
        amount: A float of any width, such as numpy's float32.
        step: The least difference between two sums.
    """
    exact = Decimal(str(value))
    if len(exact.as_tuple().digits) > _SURE_DIGITS:
        raise InputError(
            f"the float {shown(amount)} is not exact, and a sum is never rounded: "
            "round it first, or give a string or a Decimal"
        )
    same_width = type(amount)
    for neighbour in (float(exact) - step, float(exact) + step):
        if same_width(neighbour) == amount:
            raise InputError(
                f"the {same_width.__name__} {shown(amount)} is too coarse to tell this sum "
                "from the next one: give a string or a Decimal"
            )


def _scaled(value: NumberValue, scale: int) -> NumberValue:
    """Multiply a number by a scale, and drop the zeros that end its fraction."""
    places = value.places
    digits = (value.whole * 10**places + value.fraction) * scale
    while places and digits % 10 == 0:
        digits //= 10
        places -= 1
    whole, fraction = divmod(digits, 10**places)
    return NumberValue(whole, fraction, places, value.negative)
