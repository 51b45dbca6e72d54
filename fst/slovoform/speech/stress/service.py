"""Answer what `Morphology` asks about stress, and what lookup asks of `StressKnowledge`."""

import functools
import json
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from slovoform.archive import stress_file
from slovoform.arguments import checked_batch
from slovoform.errors import InputError
from slovoform.lookup.interface import Lookup
from slovoform.readings import Reading
from slovoform.speech.stress.style import Style
from slovoform.speech.stress.vowels import ACUTE, has_mark
from slovoform.text.service import TaggingService

if TYPE_CHECKING:
    from slovoform.speech.stress.respelling import StressRespeller
    from slovoform.speech.stress.text_stress import TextStress
    from slovoform.speech.stress.word_stress import WordStress

_MOST_STYLES = 8
"""Each style remembers the words that it has marked, so only a few are kept."""


class StressService:
    """Loads a grammar's stress when it is first needed. `Morphology` documents the calls."""

    def __init__(
        self, lookup: Lookup, tagging: TaggingService, user_cells: Sequence[tuple[str, str]]
    ) -> None:
        """`user_cells` has the lemma and `stress` of each of the user's words that has one."""
        self._lookup = lookup
        self._tagging = tagging
        self._user_cells = user_cells
        self._markers: dict[Style, TextStress] = {}
        self.exists = stress_file.exists_for(lookup.archive) or bool(user_cells)
        """Whether there was stress for this grammar when it was loaded."""

    def stress(self, text: str, style: Style, context: bool) -> str:
        """Mark the stress in a text."""
        if not isinstance(text, str):
            raise InputError(f"a text must be a string, not {type(text).__name__}")
        return self._marker(style).marked(text, context)

    def stressed(self, forms: Iterable[Reading], style: Style) -> list[Reading]:
        """Mark the stress in the text of each reading."""
        marker = self._marker(style)
        if isinstance(forms, Reading):
            raise InputError("give a list of readings, not one Reading")
        marked = []
        for form in checked_batch(forms, "readings"):
            if not isinstance(form, Reading):
                raise InputError(f"stressed takes readings, not {type(form).__name__}; try stress")
            marked.append(marker.form(form))
        return marked

    @property
    def word_stress(self) -> "WordStress":
        """What finds the stress of a reading. Raises InputError if the grammar has no stress."""
        if self._loaded.is_empty:
            # Forget both cached properties, so that a later import is found.
            vars(self).pop("_loaded", None)
            vars(self).pop("_respeller", None)
            command = f"slovoform import stress -g {self._lookup.name}"
            raise InputError(f"{self._lookup.name} has no stress yet. Run: {command}")
        return self._loaded

    def has_stress_mark(self, word: str) -> bool:
        """Tell whether a typed word has a stress mark."""
        return has_mark(word)

    def narrowed(self, word: str, readings: list[Reading]) -> list[Reading]:
        """Keep the readings that fit the stress mark of a word. If none does, keep all."""
        if len(readings) < 2:  # A foreign word with é need not wait for the stress to load.
            return readings
        return self._loaded.narrowed(word, readings)

    def without_counted_marks(self, words: Sequence[str]) -> Sequence[str]:
        """Take the mark off each noun that owes its stress to the numeral before it."""
        try:
            # Only U+0301 is sought, so that a foreign word with é does not load the stress.
            if ACUTE not in "".join(words):
                return words
        except TypeError:  # Lookup refuses what is no string, with a clear message.
            return words
        from slovoform.speech.stress.counted_nouns import without_counted_marks

        return without_counted_marks(self._lookup, self._loaded, words)

    def respelt(self, forms: list[Reading]) -> list[Reading]:
        """Correct the generated forms for which a rule had to assume a stress."""
        if any(form.source == "rule" for form in forms):
            return self._respeller.respelt(forms)
        return forms

    @functools.cached_property
    def _loaded(self) -> "WordStress":
        from slovoform.speech.stress.word_stress import WordStress

        grammar_cells = json.loads(self._lookup.archive.carried(stress_file.OWN_WORDS) or "[]")
        return WordStress(self._lookup, [*grammar_cells, *self._user_cells])

    @functools.cached_property
    def _respeller(self) -> "StressRespeller":
        from slovoform.speech.stress.respelling import StressRespeller

        return StressRespeller(self._loaded)

    def _marker(self, style: Style) -> "TextStress":
        """Give what marks texts in this style, and make it if it is the style's first use."""
        marker = self._markers.get(style)
        if marker is None:
            from slovoform.speech.stress.text_stress import TextStress

            if len(self._markers) >= _MOST_STYLES:
                self._markers.clear()
            marker = TextStress(self._lookup, self.word_stress, self._tagging, style)
            self._markers[style] = marker
        return marker
