"""Read the notation and its tables into a checked model. Nothing here imports pynini.

`reader` drives the work: `lines` cuts a file into lines, `syntax` parses each, `statements` adds it
to the `model`, and `checks` finds the mistakes that show only in the whole grammar. `builders`
makes parts of the same model from Python.
"""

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

_MODULE_OF = {
    "Feature": "model",
    "FstStage": "model",
    "Grammar": "model",
    "LetterClass": "model",
    "Morpheme": "model",
    "MorphemeClass": "model",
    "forbid": "builders",
    "read": "reader",
    "require": "builders",
    "rule": "builders",
    "word": "builders",
}


def __getattr__(name: str) -> Any:
    """Import a public name on demand: lookup needs only `locate`, and must not load the parser."""
    if name not in _MODULE_OF:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    module = importlib.import_module(f"{__name__}.{_MODULE_OF[name]}")
    return getattr(module, name)
