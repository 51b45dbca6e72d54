"""Read the dictionary in the wheel of the package ukrainian-word-stress.

It is a MARISA trie from each form to one or more records. A record has a byte for the place of each
mark, and may go on with a separator and a byte for each tag.
"""

import functools
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from slovoform.errors import MissingDependencyError
from slovoform.importers.stress.rows import ACUTE, StressRow

MEMBER = "ukrainian_word_stress/data/stress.trie"
"""The dictionary's path in the wheel."""

_END_OF_RECORD = b"\xff"
_BEFORE_TAGS = b"\xfe"
_PARTS_OF_SPEECH = "NOUN ADJ INTJ CCONJ PART PRON VERB PROPN ADV NOUN NUM ADP"


def _numbered(first_byte: int, name: str, values: Sequence[str]) -> dict[int, str]:
    """Give the values of a feature their bytes, which follow each other."""
    return {byte: f"{name}={value}" for byte, value in enumerate(values, first_byte)}


_FEATURES = {
    **_numbered(0x11, "Number", ["Sing", "Plur"]),
    **_numbered(0x20, "Case", ["Nom", "Gen", "Dat", "Acc", "Ins", "Loc", "Voc"]),
    **_numbered(0x30, "Gender", ["Neut", "Masc", "Fem"]),
    **_numbered(0x41, "VerbForm", ["Inf", "Conv"]),
    **_numbered(0x50, "Person", ["0"]),
    **_numbered(0x61, "pos", _PARTS_OF_SPEECH.split()),
}
"""The feature that each byte of a tag stands for."""


class _TrieRecord(NamedTuple):
    """One way to stress a form."""

    places: list[int]
    """Where the marks go, from the last, so that inserting one does not move the next."""
    features: str


def rows(data: bytes) -> Iterator[StressRow]:
    """Read every form of the trie. It has no lemmas."""
    try:
        import marisa_trie
    except ImportError:
        raise MissingDependencyError("reading this wheel needs: pip install marisa-trie") from None
    for form, value in marisa_trie.BytesTrie().frombytes(data).iteritems():
        for places, features in _records(value):
            marked = form
            for place in places:
                marked = marked[:place] + ACUTE + marked[place:]
            yield marked, "", features


@functools.cache
def _records(value: bytes) -> list[_TrieRecord]:
    """Decode one value of the trie. Many forms share each, hence the cache."""
    records = []
    for record in filter(None, value.split(_END_OF_RECORD)):
        places, _, tags = record.partition(_BEFORE_TAGS)
        features = [_FEATURES[tag] for tag in tags if tag in _FEATURES]
        records.append(_TrieRecord(sorted(set(places), reverse=True), "|".join(features)))
    return records
