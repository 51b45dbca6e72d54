"""The result of a compile, and the keys under which an archive stores its extra members."""

from typing import Any, NamedTuple

from slovoform.io.far import ConstFst
from slovoform.labels import LabelTable

FORMATION = "formation"
"""The models of word formation, as JSON."""
EVIDENCE = "evidence"
"""The reasons why stems have their traits, as compressed JSON. Only `explain` reads them."""
LISTED_CHAINS = "morphotactics"
"""The transducer from the lexicon's lemmas to their chains of morphemes, before any rule."""
GUESSED_CHAINS = "morphotactics/guess"
"""The same transducer for guessed lemmas."""
STAGE = "stage/"
"""The transducer of a constraint or rule has this prefix before its name."""


class CompiledGrammar(NamedTuple):
    """Everything that the archive writer needs."""

    transducer: ConstFst
    """It has lemmas and symbols on the upper side, and written words on the lower side."""
    labels: LabelTable
    metadata: dict[str, Any]
    members: dict[str, bytes]
    """The archive's other members, serialised, by their keys."""
