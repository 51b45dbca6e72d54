"""Read the dictionary packages of pymorphy3.

The entry points are attributes of the package. Each is imported when it is first used.
"""

import importlib
from typing import Any

_ENTRY_POINTS = {
    "SourceCell": "SourceCell",
    "SourceDictionary": "SourceDictionary",
    "SourceParadigms": "SourceParadigms",
    "read": "read",
    "split_tags": "split_tags",
    "tag_probabilities": "tag_probabilities",
    # Programs and pickles of earlier releases know two classes by shorter names.
    "Cell": "SourceCell",
    "Paradigms": "SourceParadigms",
}
"""The name that each attribute has in the module `dictionary`."""


def __getattr__(name: str) -> Any:
    """Import the module that defines an entry point, and return the entry point."""
    if name not in _ENTRY_POINTS:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(importlib.import_module(f"{__name__}.dictionary"), _ENTRY_POINTS[name])
