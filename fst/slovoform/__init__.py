"""Weighted finite-state morphology: one transducer that analyses and generates words."""

# The package `explain` is imported before the function of that name, which then takes its place.
from slovoform import explain as _explain_package  # noqa: F401
from slovoform.compat import former_names
from slovoform.doubts import doubt
from slovoform.errors import (
    ArchiveError,
    ConflictError,
    Error,
    FeatureError,
    GrammarError,
    InputError,
    LimitError,
    MissingDependencyError,
    NotFoundError,
    StoreError,
)
from slovoform.features import Features
from slovoform.loading import annotate, compile, explain, load
from slovoform.morphology import Morphology
from slovoform.readings import Derivative, Reading, Segment

__version__ = "0.1.0"
former_names.install()

__all__ = [
    "ArchiveError",
    "ConflictError",
    "Derivative",
    "Error",
    "FeatureError",
    "Features",
    "GrammarError",
    "InputError",
    "LimitError",
    "MissingDependencyError",
    "Morphology",
    "NotFoundError",
    "Reading",
    "Segment",
    "StoreError",
    "annotate",
    "compile",
    "doubt",
    "explain",
    "load",
]
