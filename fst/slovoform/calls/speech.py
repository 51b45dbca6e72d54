"""Mark stress in texts and forms, and let a mark in the input narrow its readings."""

import functools
import json
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from slovoform.archive import stress_file
from slovoform.archive.reader import Archive
from slovoform.calls.base import batch, checked_limit
from slovoform.calls.words import WordCalls
from slovoform.errors import InputError
from slovoform.features import FeatureSpec
from slovoform.lookup.requests import Guess
from slovoform.readings import Reading
from slovoform.speech.vowels import ACUTE, has_mark

if TYPE_CHECKING:
    from slovoform.grammar.paradigms import Entry
    from slovoform.speech.text_stress import TextStress
    from slovoform.speech.word_stress import WordStress
    from slovoform.text.tagging import Tagger

_LEADING_MARK, _MOST_STYLES = "+", 8


class SpeechCalls(WordCalls):
    if TYPE_CHECKING:

        @functools.cached_property
        def tagger(self) -> "Tagger": ...

    def __init__(self, archive: Archive, entries: "Sequence[Entry]" = ()) -> None:
        super().__init__(archive, entries)
        self._markers: dict[tuple[object, ...], TextStress] = {}
        self.has_stress = stress_file.exists_for(archive) or any(row.stress for row in entries)
        """Whether there was stress for this grammar when it was loaded."""
        if self.has_stress:
            # Bound here and not overridden, so that a grammar with no stress pays nothing for it.
            self.analyze = self._analyze_marked  # type: ignore[method-assign]
            self._words.respelt = self._respelt

    def stress(
        self,
        text: str,
        *,
        mark: str = ACUTE,
        before: bool | None = None,
        doubtful: bool = True,
        monosyllables: bool = False,
        restore: bool = False,
        context: bool = True,
    ) -> str:
        """Mark the stressed vowel of each word in a text. A word that has a mark keeps it.

        Args:
            text: Any text. Nothing else in it is changed, unless `restore` is set.
            mark: What to write. By default U+0301, which ё does not take.
            before: Write it before the vowel. By default only "+" is.
            doubtful: If False, leave a word unmarked if it is guessed at or has rival meanings.
            monosyllables: Mark words of one vowel too.
            restore: Write the letters that typists leave out, as ё for е in Russian.
            context: If False, each word gets its likeliest stress alone, which is quicker.

        Returns:
            The text with its marks.

        Raises:
            InputError: No stress has been imported for the grammar, or an argument is no string.
            ArchiveError: The imported stress is damaged, or in a newer format.

        Example:
            >>> from pathlib import Path
            >>> _ = Path("mine.tsv").write_text("lemma,like,stress\\nдонат,завод,2", "utf-8")
            >>> slovoform.load("uk", lexicon="mine.tsv").stress("Донатами!", mark="+")
            'Дон+атами!'
        """
        if not isinstance(text, str):
            raise InputError(f"a text must be a string, not {type(text).__name__}")
        return self._marker(mark, before, doubtful, monosyllables, restore).marked(text, context)

    def stressed(
        self,
        forms: Iterable[Reading],
        *,
        mark: str = ACUTE,
        before: bool | None = None,
        doubtful: bool = True,
        monosyllables: bool = False,
    ) -> list[Reading]:
        """Mark the stress in the `text` of readings, each by its own lemma and features.

        Args:
            forms: What `generate`, `paradigm`, `analyze` or the like gave. `stress` describes the
                options and errors.

        Returns:
            The same readings in the same order, with marks in their texts and morphemes.

        Example:
            >>> from pathlib import Path
            >>> _ = Path("mine.tsv").write_text("lemma,like,stress\\nдонат,завод,2", "utf-8")
            >>> mine = slovoform.load("uk", lexicon="mine.tsv")
            >>> mine.stressed(mine.generate("донат", "Case=Ins"))[0].text
            'дона́том'
        """
        marker, result = self._marker(mark, before, doubtful, monosyllables, False), []
        if isinstance(forms, Reading):
            raise InputError("give a list of readings, not one Reading")
        for form in batch(forms, "readings"):
            if not isinstance(form, Reading):
                raise InputError(f"stressed takes readings, not {type(form).__name__}; try stress")
            result.append(marker.form(form))
        return result

    @property
    def word_stress(self) -> "WordStress":
        """What `stress` and `stressed` ask about each reading. It raises their errors."""
        if self._word_stress.is_empty:
            vars(self).pop("_word_stress", None)  # So that a later import is found.
            command = f"slovoform import stress -g {self.name}"
            raise InputError(f"{self.name} has no stress yet. Run: {command}")
        return self._word_stress

    @functools.cached_property
    def _word_stress(self) -> "WordStress":
        from slovoform.speech.word_stress import WordStress

        own = json.loads(self.archive.carried(stress_file.OWN_WORDS) or "[]")
        return WordStress(self, own + [(e.lemma, e.stress) for e in self._entries if e.stress])

    def _marker(self, mark: str, before: bool | None, *options: bool) -> "TextStress":
        if not isinstance(mark, str) or mark.split() != [mark]:
            raise InputError(f"a mark must be a string with no space in it, not {mark!r}")
        key = (mark, mark == _LEADING_MARK if before is None else before, *options)
        if (marker := self._markers.get(key)) is None:
            from slovoform.speech.text_stress import Style, TextStress

            if len(self._markers) >= _MOST_STYLES:
                self._markers.clear()
            style = Style(mark, *map(bool, key[1:]))
            marker = TextStress(self, self.word_stress, lambda: self.tagger, style)
            self._markers[key] = marker
        return marker

    def _analyze_marked(
        self,
        word: str,
        features: FeatureSpec = None,
        *,
        pos: str | None = None,
        guess: Guess = True,
        limit: int | None = None,
    ) -> list[Reading]:
        if not isinstance(word, str) or ACUTE not in word:
            return type(self).analyze(self, word, features, pos=pos, guess=guess, limit=limit)
        readings = type(self).analyze(self, word, features, pos=pos, guess=guess)
        return self._narrowed_by_marks([word], [readings])[0][: checked_limit(limit)]

    def _narrowed_by_marks(
        self, words: Sequence[str], lattice: list[list[Reading]]
    ) -> list[list[Reading]]:
        if not has_mark("".join(words)):
            return lattice
        return list(map(self._word_stress.narrowed, words, lattice))

    def _respelt(self, forms: list[Reading]) -> list[Reading]:
        is_by_rule = any(form.source == "rule" for form in forms)
        return self._word_stress.respelt(forms) if is_by_rule else forms
