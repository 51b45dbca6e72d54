"""Words that a grammar takes whole from a file in another toolkit's format."""

from dataclasses import dataclass, field
from pathlib import Path

from slovoform.errors import NOWHERE, Place

FORMATS = ("att", "hunspell")
"""Each has a package of that name in `slovoform.importers`."""


@dataclass
class Imported:
    """The statement `words from "FILE" as FORMAT`, with the lines under it."""

    format: str
    path: Path
    files: dict[str, Path] = field(default_factory=dict)
    """Further files that the format needs, by what they hold."""
    settings: dict[str, str] = field(default_factory=dict)
    """Options that the format's importer reads, by their names."""
    place: Place = NOWHERE
