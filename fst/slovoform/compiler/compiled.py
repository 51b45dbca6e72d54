"""What a compile hands on, to be written as an archive."""

from typing import Any, NamedTuple

from slovoform.io.far import ConstFst
from slovoform.labels import LabelTable

# The keys of the members that only word formation, `explain` and drawings read.
FORMATION, EVIDENCE = "formation", "evidence"
LISTED_CHAINS, GUESSED_CHAINS, STAGE = "morphotactics", "morphotactics/guess", "stage/"


class CompiledGrammar(NamedTuple):
    transducer: ConstFst
    """With lemmas and symbols above, and written words below."""
    labels: LabelTable
    metadata: dict[str, Any]
    members: dict[str, bytes]
