"""Turn a grammar's features into those that its language's treebanks use, by its conllu.tsv."""

import fnmatch
import functools
import re
import weakref
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from slovoform.archive import companions
from slovoform.archive.reader import Archive
from slovoform.errors import Mistake, suggest
from slovoform.features import POS, Features
from slovoform.io.tables import Columns, parse_rows

_COLUMNS = ("pos", "lemmas", "if", "after", "before", "set", "keep")
_PAIR = re.compile(r"([A-Z][A-Za-z0-9]*(?:\[[a-z0-9]+\])?)=(_|[A-Za-z0-9]+(?:[,|][A-Za-z0-9]+)*)")
_REMOVED = "_"
_LONGEST_PHRASE = 8
_HEADS = ("NOUN", "PROPN", "PRON", "VERB")
_REMEMBERED_WORDS = 1 << 15


class Word(NamedTuple):
    lemma: str
    pos: str
    features: Features


class _Row(NamedTuple):
    pos: list[str]
    lemmas: re.Pattern[str] | None
    condition: dict[str, str]
    after: list[str]
    before: list[str]
    changes: dict[str, str]
    kept: dict[str, str]

    def fits(self, word: Word) -> bool:
        return (
            (not self.pos or word.pos in self.pos)
            and all(
                word.features.get(n, _REMOVED) in values.split(",")
                for n, values in self.condition.items()
            )
            and (not self.lemmas or bool(self.lemmas.match(word.lemma.lower())))
        )

    def fits_neighbours(self, words: Sequence[Word], at: int) -> bool:
        return all(
            not wanted or (0 <= place < len(words) and not {*wanted}.isdisjoint(words[place][:2]))
            for wanted, place in ((self.after, at - 1), (self.before, at + 1))
        )


class ConlluTable:
    """It is false if it has no rows, and then changes nothing."""

    def __init__(self, archive: Archive) -> None:
        """Read the archive's companion `conllu`. Raises GrammarError."""
        inventory = archive.metadata["features"]
        table = companions.rows(archive, "conllu", Columns(_COLUMNS))
        rows = parse_rows(table, lambda row: _row(inventory, row.cells))
        self._changing = [row for row in rows if row.changes]
        self._keeping = [row for row in rows if row.kept]
        self._plan = functools.lru_cache(_REMEMBERED_WORDS)(self._planned)
        self._sifted = functools.lru_cache(_REMEMBERED_WORDS)(self._sift)

    def __bool__(self) -> bool:
        return bool(self._changing or self._keeping)

    def written(self, words: Sequence[Word], at: int) -> tuple[Mapping[str, str], str]:
        """The features to write for a word of a sentence, and the text of those not kept."""
        word = words[at]
        features = word.features
        if rows := self._plan(word):
            changed = dict(features)
            for row in rows:
                if row.fits_neighbours(words, at):
                    changed |= row.changes
            features = Features(
                {
                    name: _governed(name, value.split("|"), words, at) if "|" in value else value
                    for name, value in changed.items()
                    if value != _REMOVED
                }
            )
        return self._sifted(word.pos, features) if self._keeping else (features, "")

    def keeps(self, pos: str, name: str, value: str) -> bool:
        return bool(self._sifted(pos, Features({name: value}))[0])

    def _planned(self, word: Word) -> list[_Row]:
        return [row for row in self._changing if row.fits(word)]

    def _sift(self, pos: str, features: Features) -> tuple[Features, str]:
        rows = [row.kept for row in self._keeping if not row.pos or pos in row.pos]
        allowed = {(n, value) for row in rows for n in row for value in row[n].split(",")}
        kept = {
            name: values
            for name, values in features.items()
            if all((name, value) in allowed for value in values.split(","))
        }
        return Features(kept), str(Features({n: features[n] for n in features if n not in kept}))


def of_archive(archive: Archive) -> ConlluTable:
    """The archive's table. It is read once, and keeps what it has worked out."""
    if archive not in _TABLES:
        _TABLES[archive] = ConlluTable(archive)
    return _TABLES[archive]


_TABLES: "weakref.WeakKeyDictionary[Archive, ConlluTable]" = weakref.WeakKeyDictionary()


def _governed(name: str, choices: list[str], words: Sequence[Word], at: int) -> str:
    """The choice that the phrase after the word has, or else the first."""
    for word in words[at + 1 : at + 1 + _LONGEST_PHRASE]:
        if word.features.get(name) in choices:
            return word.features[name]
        if word.pos in _HEADS:
            break
    return choices[0]


def _row(inventory: Mapping[str, Sequence[str]], cells: dict[str, str]) -> _Row:
    condition, changes, kept = (_pairs(cells[column]) for column in ("if", "set", "keep"))
    if bool(changes) == bool(kept):
        raise Mistake("a row needs either `set` or `keep`", "Fill in one of the two.")
    if kept and any(cells[column] for column in ("lemmas", "if", "after", "before")):
        raise Mistake("a row with `keep` goes by `pos` alone", "Empty its other cells.")
    asked = [(POS, pos) for pos in cells["pos"].split()]
    asked += [(name, value) for name, values in condition.items() for value in values.split(",")]
    for name, value in asked:
        if name not in inventory:
            raise Mistake(f"the grammar has no feature {name}", suggest(name, inventory))
        if value not in (*inventory[name], _REMOVED):
            raise Mistake(f"{name} has no value {value}", suggest(value, inventory[name]))
    patterns = "|".join(map(fnmatch.translate, cells["lemmas"].lower().split()))
    lemmas = re.compile(patterns) if patterns else None
    after, before = cells["after"].split(), cells["before"].split()
    return _Row(cells["pos"].split(), lemmas, condition, after, before, changes, kept)


def _pairs(cell: str) -> dict[str, str]:
    pairs = {}
    for item in cell.split():
        if not (match := _PAIR.fullmatch(item)):
            raise Mistake(f"{item!r} is not a feature with its value", "Write it as Case=Gen.")
        pairs[match[1]] = match[2]
    return pairs
