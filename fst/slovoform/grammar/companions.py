"""Companions: the files that a grammar names for what lies beyond single words.

A line such as `companion numerals from "numerals/words.tsv"` gives one of them its role.
"""

from pathlib import Path
from typing import NamedTuple

GRAMMAR_ROLES = ("names",)
"""These companions are small grammars."""
MODEL_ROLE = "context"
"""This one is a context model, as `slovoform train` writes it."""
TABLE_ROLES = (
    "candidates",
    "conllu",
    "name-orders",
    "name-words",
    "numeral-rules",
    "numerals",
    "phrases",
    "sentence-ends",
    "spoken-abbreviations",
    "spoken-government",
    "spoken-tokens",
    "spoken-words",
    "stress",
    "stress-rules",
    "stress-source",
)
"""These are tables. The layer that reads one declares its columns."""
ROLES = (*GRAMMAR_ROLES, MODEL_ROLE, *TABLE_ROLES)
NEEDED_ROLES = {
    "name-orders": "names",
    "name-words": "names",
    "numeral-rules": "numerals",
    "numerals": "numeral-rules",
    "spoken-abbreviations": "numerals",
    "spoken-government": "spoken-tokens",
    "spoken-tokens": "numerals",
    "spoken-words": "spoken-tokens",
}
"""A companion of each of these roles does nothing without one of the other."""


class Companion(NamedTuple):
    """A file that a `companion` line names, and the role that the line gives it."""

    role: str
    path: Path
    name: str
    """The file as the grammar's line names it. Mistakes in it are reported under this name."""
