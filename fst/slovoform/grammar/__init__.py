"""The notation and its tables, read into a checked model. Nothing here imports pynini."""

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from slovoform.grammar.builders import forbid, require, rule, word
    from slovoform.grammar.model import (
        Feature,
        FstStage,
        Grammar,
        LetterClass,
        Morpheme,
        MorphemeClass,
    )
    from slovoform.grammar.reader import read

__all__ = [
    "Feature",
    "FstStage",
    "Grammar",
    "LetterClass",
    "Morpheme",
    "MorphemeClass",
    "forbid",
    "read",
    "require",
    "rule",
    "word",
]


def __getattr__(name: str) -> Any:
    """Import on demand: lookup needs `locate` alone, and should not wait for the parser."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    home = "model" if name[0].isupper() else "reader" if name == "read" else "builders"
    return getattr(importlib.import_module(f"{__name__}.{home}"), name)
