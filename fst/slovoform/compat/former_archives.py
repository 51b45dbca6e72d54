"""What archives in formats 1 and 2 hold in another way than those in format 3."""

from collections.abc import Mapping
from typing import Any

from slovoform.compat.former_facts import FIRST_FORMAT_WITHOUT
from slovoform.io import far

UNUSED_MEMBERS = ("lookahead",)
"""Format 1 keeps its lookahead in a member of its own, which the image has replaced."""


def transducer_to_pack(members: Mapping[str, memoryview]) -> far.ConstFst:
    """Read the transducer of an archive in format 1, which has no image."""
    return far.const_fst(members["generate"])


def needs_former_facts(metadata: Mapping[str, Any]) -> bool:
    """Tell whether an archive's grammar is too old to state all its own facts.

    An archive that does not record the format of its grammar is from before format 3.
    """
    notation: int = metadata.get("notation", 1)
    return notation < FIRST_FORMAT_WITHOUT
