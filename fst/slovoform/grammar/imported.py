"""Words that a grammar takes whole from a file in another toolkit's format."""

from dataclasses import dataclass, field
from pathlib import Path

from slovoform.errors import NOWHERE, Place

FORMATS = ("att", "hunspell")


@dataclass
class Imported:
    format: str
    path: Path
    files: dict[str, Path] = field(default_factory=dict)
    """Further files that the format needs, by what they hold."""
    settings: dict[str, str] = field(default_factory=dict)
    place: Place = NOWHERE
