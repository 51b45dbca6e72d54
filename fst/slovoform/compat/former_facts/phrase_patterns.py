"""Give the patterns of noun phrases to a grammar from before `phrase` lines.

The engine then held the shapes of Ukrainian and Russian, and a table listed the words for them.
"""

from collections.abc import Mapping, Sequence
from pathlib import Path

from slovoform.io.tables import Row
from slovoform.phrase_patterns import HEAD, WORD, PhraseItem, PhrasePattern

SHAPES = Path(__file__).with_name("phrases.slovo")
"""The file that states those shapes."""
PHRASE_OF_ROLE = {"place": "place-noun", "title": "title", "relative": "relative"}
"""The roles of that table, each with the phrase that has taken its place."""


def with_listed_words(
    patterns: Mapping[str, Sequence[PhrasePattern]], rows: Sequence[Row]
) -> dict[str, Sequence[PhrasePattern]]:
    """Make the table's rows the only words of their phrases."""
    listed: dict[str, list[PhrasePattern]] = {name: [] for name in PHRASE_OF_ROLE.values()}
    for row in rows:
        lemmas = [lemma.lower() for lemma in row.words("lemmas")]
        item = PhraseItem(name=WORD, lemmas=lemmas, role=HEAD)
        listed[PHRASE_OF_ROLE[row.cells["role"]]].append(PhrasePattern(items=[item]))
    return {**patterns, **listed}
