"""The uncomposed parts of a cascade, which `explain` takes from an archive or from a compile."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from slovoform.compiler import compiled
from slovoform.compiler.automata import Fst
from slovoform.compiler.rules.chain_alphabet import Alphabet
from slovoform.compiler.rules.stages import Stage
from slovoform.errors import InputError
from slovoform.export import archive_members
from slovoform.features import Inventory
from slovoform.lexicon.stem_evidence import Reasons
from slovoform.lookup.interface import Lookup


class CascadeParts(NamedTuple):
    """Everything that a derivation is replayed through."""

    alphabet: Alphabet
    written: str
    """The letters, without the abstract symbols."""
    inventory: Inventory
    stages: Sequence[Stage]
    listed: Fst
    """The transducer from the lexicon's lemmas, above, to their chains, below."""
    guessed: Fst
    """The same transducer for guessed lemmas."""
    reasons: Callable[[], Reasons]
    """Returns why stems have their traits. They are many, so they are read only when needed."""
    fold: Callable[[str], str]
    """Normalises a word as lookup does."""


def parts_of(morphology: Lookup) -> CascadeParts:
    """Read the parts from a compiled grammar's archive.

    Raises:
        InputError: The archive has no rules.
    """
    archive = morphology.archive
    if not archive.has(compiled.LISTED_CHAINS):
        raise InputError(f"{morphology.name} has no rules to explain")
    written = archive.conventions.alphabet
    return CascadeParts(
        alphabet=Alphabet(written + archive.metadata["symbols"], archive.labels),
        written=written,
        inventory=archive.metadata["features"],
        stages=archive_members.stages(archive),
        listed=archive_members.member(archive, compiled.LISTED_CHAINS),
        guessed=archive_members.member(archive, compiled.GUESSED_CHAINS),
        reasons=lambda: archive.evidence,
        fold=morphology.fold,
    )
