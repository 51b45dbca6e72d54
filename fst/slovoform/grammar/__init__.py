"""Read the notation and its tables into a checked model. Nothing here imports pynini.

`reader` drives the work: `lines` cuts a file into lines, `syntax` parses each, `statements` adds it
to the `model`, and `checks` finds the mistakes that show only in the whole grammar. `builders`
makes parts of the same model from Python.
"""

from typing import TYPE_CHECKING

from slovoform.io import imports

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

# Lookup needs only `locate`, and must not load the parser.
__getattr__ = imports.lazy_attributes(__name__, _MODULE_OF)
