"""Read, import and compile Hunspell spelling dictionaries.

`import_dictionary` is an attribute of the package. It is imported when it is first used.
"""

import importlib
from typing import Any

_MODULE_OF = {"import_dictionary": "grammar_folder"}


def __getattr__(name: str) -> Any:
    """Import the module that defines an entry point, and return the entry point."""
    if name not in _MODULE_OF:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(importlib.import_module(f"{__name__}.{_MODULE_OF[name]}"), name)
