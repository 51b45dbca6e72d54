"""Import modules late: an extension in C if it can be used, and a package's names on demand."""

import importlib
import os
from collections.abc import Callable, Mapping
from types import ModuleType
from typing import Any


def extension(name: str) -> ModuleType | None:
    """Import an extension in C. Give None if it was not built, or if the user has turned C off."""
    if os.environ.get("SLOVOFORM_PURE_PYTHON"):
        return None
    try:
        return importlib.import_module(name)
    except ImportError:
        return None


def lazy_attributes(package: str, homes: Mapping[str, str]) -> Callable[[str], Any]:
    """Make a package's `__getattr__`, which imports each of its names when that is first used.

    Args:
        homes: For each name, the module of the package that defines it, as in `"reader"`. If the
            module has it under another name, that follows a colon: `"dictionary:SourceCell"`.
    """

    def attribute(name: str) -> Any:
        if name not in homes:
            raise AttributeError(f"module {package!r} has no attribute {name!r}")
        module, _, other_name = homes[name].partition(":")
        return getattr(importlib.import_module(f"{package}.{module}"), other_name or name)

    return attribute
