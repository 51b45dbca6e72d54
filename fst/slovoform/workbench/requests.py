"""Read the parameters and bodies of requests, and refuse what does not fit."""

from collections.abc import Mapping
from types import NoneType
from typing import Any

from flask import request

from slovoform.errors import InputError, LimitError, suggest

MAX_BODY = 1_000_000
"""Bytes in the body of a request."""
MAX_TEXT = 5_000
"""Characters in a parameter."""
MAX_PAGE = 1_000
"""Words in a page of the register."""

FieldTypes = Mapping[str, tuple[type, ...]]
"""The fields that a JSON object may have, each with the types that its value may have."""

_LARGEST_NUMBER = 10**15
"""A larger one would lose digits in a browser."""
_LONGEST_SUGGESTED_NAME = 50
"""The search for a similar name is slow on a long one."""
_FLAGS = {"": None, "true": True, "1": True, "false": False, "0": False}
_TYPE_NAMES = {
    str: "text",
    int: "a whole number",
    float: "a number",
    list: "a list",
    NoneType: "null",
}


def text(name: str, required: bool = True) -> str:
    """Read a parameter as text. One that is missing and not required is empty."""
    value = request.args.get(name, "").strip()
    if required and not value:
        raise InputError(f"the parameter {name} is missing")
    if len(value) > MAX_TEXT:
        raise LimitError(f"{name} is past the limit of {MAX_TEXT:,} characters")
    return value


def number(name: str, most: int = _LARGEST_NUMBER) -> int | None:
    """Read a parameter as a whole number from 0 to `most`, or None if it is missing."""
    value = text(name, required=False)
    if not value:
        return None
    # The length is checked first, because Python refuses to convert thousands of digits.
    is_short = len(value) <= len(str(_LARGEST_NUMBER))
    if not value.isdecimal() or not is_short or int(value) > most:
        raise InputError(f"{name} must be a whole number from 0 to {most:,}")
    return int(value)


def flag(name: str) -> bool | None:
    """Read a parameter as true or false, or None if it is missing."""
    value = text(name, required=False)
    if value not in _FLAGS:
        raise InputError(f"{name} must be true or false")
    return _FLAGS[value]


def body(types: FieldTypes, required: tuple[str, ...] = ()) -> dict[str, Any]:
    """Read the body as a JSON object with these fields."""
    try:
        return fields(request.get_json(), types, required)
    except RecursionError:
        raise InputError("the body is nested too deeply") from None


def fields(value: object, types: FieldTypes, required: tuple[str, ...] = ()) -> dict[str, Any]:
    """Check that a JSON value is an object with these fields, and return it."""
    if not isinstance(value, dict):
        raise InputError(f"expected a JSON object with the fields {', '.join(types)}")
    for name in required:
        if name not in value:
            raise InputError(f"the field {name} is missing")
    for name, item in value.items():
        if name not in types:
            hint = suggest(name[:_LONGEST_SUGGESTED_NAME], types)
            raise InputError(f"unknown field {name!r}. {hint}")
        # With isinstance, true and false would pass as whole numbers.
        if type(item) not in types[name]:
            allowed = " or ".join(_TYPE_NAMES[kind] for kind in types[name])
            raise InputError(f"{name} must be {allowed}")
    return value
