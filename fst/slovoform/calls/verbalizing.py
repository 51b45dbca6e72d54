"""Write out what a voice cannot read: numbers, dates, units and abbreviations."""

import functools
import os
from pathlib import Path
from typing import TYPE_CHECKING

from slovoform.archive import companions
from slovoform.calls.phrases import PhraseCalls
from slovoform.errors import InputError
from slovoform.io.files import StrPath

if TYPE_CHECKING:
    from slovoform.speech.verbalizer import SpokenSpan, Verbalizer


class VerbalizingCalls(PhraseCalls):
    def verbalize(self, text: str, *, abbreviations: StrPath | None = None) -> str:
        """Write out a text's numbers, dates, units and abbreviations, each in the case it needs.

        Args:
            text: Any text. All else in it stays as it is.
            abbreviations: A table of your own units and abbreviations, with the columns `written`
                and `spoken`. It is read again when it changes.

        Returns:
            The text with no digit in it.

        Raises:
            InputError: The text is no string, or the grammar has no tables for reading aloud.
            GrammarError: A table has a mistake.

        Example:
            >>> uk.verbalize("Посилка важить до 5 кг.")
            "Посилка важить до п'яти кілограмів."
        """
        parts: list[str] = []
        done = 0
        for span in self.verbalize_spans(text, abbreviations=abbreviations):
            parts += text[done : span.start], span.spoken
            done = span.end
        return "".join([*parts, text[done:]])

    def verbalize_spans(
        self, text: str, *, abbreviations: StrPath | None = None
    ) -> "list[SpokenSpan]":
        """Find what `verbalize` replaces. The arguments and errors are the same.

        Returns:
            In order, each with its `start` and `end` in the text, `kind`, `written` and `spoken`.

        Example:
            >>> uk.verbalize_spans("о 9:30")
            [SpokenSpan(start=2, end=6, kind='time', written='9:30', spoken="дев'ятій тридцять")]
        """
        if not isinstance(text, str):
            raise InputError(f"give a text as a string, not {type(text).__name__}")
        return self.verbalizer(abbreviations).spans(text)

    def verbalizer(self, abbreviations: StrPath | None = None) -> "Verbalizer":
        """What `verbalize` delegates to, and what its export is made from."""
        path, changed = None, 0
        if abbreviations is not None:
            if not isinstance(abbreviations, str | os.PathLike):
                raise InputError("give the abbreviations as the path of a table")
            try:
                path, changed = os.fspath(abbreviations), Path(abbreviations).stat().st_mtime_ns
            except OSError as error:
                raise InputError(f"{os.fspath(abbreviations)}: {error.strerror}") from None
        known = self._verbalizers.get(path)
        if known is None or known[0] != changed:
            known = self._verbalizers[path] = changed, self._new_verbalizer(path)
        return known[1]

    def _new_verbalizer(self, abbreviations: str | None) -> "Verbalizer":
        from slovoform.speech import spoken_tables, verbalizer

        if self._numerals is None or not companions.has(self.archive, spoken_tables.TOKENS):
            raise InputError(f"{self.name} has no tables for reading numbers aloud")
        tables = spoken_tables.Tables(self.archive, abbreviations)
        return verbalizer.Verbalizer(self, self._numerals, tables)

    @functools.cached_property
    def _verbalizers(self) -> "dict[str | None, tuple[int, Verbalizer]]":
        return {}
