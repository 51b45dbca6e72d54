"""Read the parameters and bodies of requests, and refuse what does not fit."""

from collections.abc import Mapping
from typing import Any

from flask import request

from slovoform.errors import InputError, LimitError, suggest

MAX_BODY, MAX_TEXT, MAX_PAGE = 1_000_000, 5_000, 1_000
_NAMES = {str: "text", int: "a whole number", float: "a number", list: "a list", type(None): "null"}


def text(name: str, required: bool = True) -> str:
    value = request.args.get(name, "").strip()
    if required and not value:
        raise InputError(f"the parameter {name} is missing")
    if len(value) > MAX_TEXT:
        raise LimitError(f"{name} is past the limit of {MAX_TEXT:,} characters")
    return value


def number(name: str, most: int = 10**15) -> int | None:
    if not (value := text(name, required=False)):
        return None
    if not value.isdecimal() or len(value) > 16 or int(value) > most:
        raise InputError(f"{name} must be a whole number from 0 to {most:,}")
    return int(value)


def flag(name: str) -> bool | None:
    choices = {"": None, "true": True, "1": True, "false": False, "0": False}
    if (value := text(name, required=False)) not in choices:
        raise InputError(f"{name} must be true or false")
    return choices[value]


def body(kinds: Mapping[str, tuple[type, ...]], required: tuple[str, ...] = ()) -> dict[str, Any]:
    try:
        return fields(request.get_json(), kinds, required)
    except RecursionError:
        raise InputError("the body is nested too deeply") from None


def fields(
    value: object, kinds: Mapping[str, tuple[type, ...]], required: tuple[str, ...] = ()
) -> dict[str, Any]:
    if not isinstance(value, dict):
        raise InputError(f"expected a JSON object with the fields {', '.join(kinds)}")
    for name in required:
        if name not in value:
            raise InputError(f"the field {name} is missing")
    for name, item in value.items():
        if name not in kinds:
            raise InputError(f"unknown field {name!r}. {suggest(name[:50], kinds)}")
        if type(item) not in kinds[name]:
            raise InputError(f"{name} must be {' or '.join(_NAMES[kind] for kind in kinds[name])}")
    return value
