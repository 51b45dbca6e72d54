"""What `Morphology` asks of this package: a verbalizer for each table of the user's."""

import os
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from slovoform.archive import companions
from slovoform.errors import InputError
from slovoform.io.files import StrPath
from slovoform.phrases.specialists import Specialists

if TYPE_CHECKING:
    from slovoform.speech.verbalize.verbalizer import Verbalizer
    from slovoform.speech.verbalize.wording import Language


class _Kept(NamedTuple):
    verbalizer: "Verbalizer"
    table_time: int
    """When the user's table had last changed, as it was read."""


class VerbalizingService:
    """Makes verbalizers, and keeps each until its table of abbreviations changes."""

    def __init__(self, specialists: Specialists) -> None:
        self._specialists = specialists
        self._kept: dict[str | None, _Kept] = {}

    def verbalizer(self, language: "Language", abbreviations: StrPath | None) -> "Verbalizer":
        if abbreviations is not None and not isinstance(abbreviations, str | os.PathLike):
            raise InputError("give the abbreviations as the path of a table")
        path = None if abbreviations is None else os.fspath(abbreviations)
        table_time = 0 if path is None else _time_of(path)
        kept = self._kept.get(path)
        if kept is None or kept.table_time != table_time:
            kept = _Kept(self._new_verbalizer(language, path), table_time)
            self._kept[path] = kept
        return kept.verbalizer

    def _new_verbalizer(self, language: "Language", abbreviations: str | None) -> "Verbalizer":
        from slovoform.speech.verbalize import tables, verbalizer

        numerals = self._specialists.numerals
        if numerals is None or not companions.has(language.archive, tables.TOKENS):
            raise InputError(f"{language.name} has no tables for reading numbers aloud")
        return verbalizer.Verbalizer(
            language, numerals, tables.SpokenTables(language.archive, abbreviations)
        )


def _time_of(path: str) -> int:
    try:
        return Path(path).stat().st_mtime_ns
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from None
