"""Weighted finite-state morphology: one transducer that analyses and generates words."""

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
from slovoform.lookup.formation import Derivative
from slovoform.lookup.morphology import Morphology
from slovoform.lookup.results import Reading, Segment

__version__ = "0.1.0"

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
    "explain",
    "load",
]
