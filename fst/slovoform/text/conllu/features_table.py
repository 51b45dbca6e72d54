"""Map a grammar's features to those of its language's treebanks, by the companion `conllu`.

A row with `set` changes the features of some words, and a row with `keep` lists the values that a
part of speech may show. docs/text.md explains the columns.
"""

import fnmatch
import functools
import re
import weakref
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from slovoform.archive import companions
from slovoform.archive.reader import Archive
from slovoform.errors import Mistake, suggest
from slovoform.features import POS, Features, Inventory
from slovoform.io.tables import Columns, Row, parse_rows

_COLUMNS = Columns(required=["pos"], optional=["lemmas", "if", "after", "before", "set", "keep"])
_ONLY_FOR_SET = ("lemmas", "if", "after", "before")
_FEATURE_WITH_VALUES = re.compile(
    r"""
    (?P<name> [A-Z][A-Za-z0-9]* (?: \[ [a-z0-9]+ \] )? )    # Case, or Animacy[gram]
    =
    (?P<values> _ | [A-Za-z0-9]+ (?: [,|] [A-Za-z0-9]+ )* )  # _, Gen, Sing,Plur or Loc|Acc
    """,
    re.VERBOSE,
)
_ABSENT = "_"
"""Under `if`, this asks that a word lacks a feature. Under `set`, it removes the feature."""
_PHRASE_HEADS = ("NOUN", "PROPN", "PRON", "VERB")
"""The phrase that a word governs is taken to end at the first of these."""
_MAX_PHRASE_LENGTH = 8
"""A word further on than this is unlikely to belong to that phrase."""
_CACHED_WORDS = 1 << 15
"""So many words cover most tokens of any text."""


class TaggedWord(NamedTuple):
    """A word of a sentence, with the grammar's own tags."""

    lemma: str
    pos: str
    features: Features


class MappedFeatures(NamedTuple):
    """A word's features, split by whether the treebanks use them."""

    kept: Features
    dropped: str
    """The others, spelt as in CoNLL-U."""


class _SetRule(NamedTuple):
    """A row with `set`. A test that is empty passes every word."""

    pos: list[str]
    lemmas: re.Pattern[str] | None
    condition: dict[str, str]
    after: list[str]
    """Lemmas or parts of speech, one of which the word before must have."""
    before: list[str]
    """The same for the next word."""
    changes: dict[str, str]

    def fits(self, word: TaggedWord) -> bool:
        """Tell whether the row is for this word, whatever its neighbours are."""
        if self.pos and word.pos not in self.pos:
            return False
        for name, values in self.condition.items():
            if word.features.get(name, _ABSENT) not in values.split(","):
                return False
        return self.lemmas is None or self.lemmas.match(word.lemma.lower()) is not None

    def fits_neighbours(self, words: Sequence[TaggedWord], index: int) -> bool:
        """Tell whether a word stands after and before the words that the row asks for."""
        if self.after and not _is_one_of(self.after, words, index - 1):
            return False
        return not self.before or _is_one_of(self.before, words, index + 1)


class _KeepRule(NamedTuple):
    """A row with `keep`. If it lists no part of speech, it is for all."""

    pos: list[str]
    allowed: dict[str, str]


class ConlluTable:
    """A grammar's table `conllu`. One with no rows is false, and changes nothing."""

    def __init__(self, archive: Archive) -> None:
        """Read the archive's table. Raises GrammarError if it has mistakes."""
        rows = companions.rows(archive, "conllu", _COLUMNS)
        rules = parse_rows(rows, functools.partial(_rule, archive.metadata["features"]))
        self._set_rules = [rule for rule in rules if isinstance(rule, _SetRule)]
        self._keep_rules = [rule for rule in rules if isinstance(rule, _KeepRule)]
        self._rules_for = functools.lru_cache(_CACHED_WORDS)(self._find_rules)
        self._split = functools.lru_cache(_CACHED_WORDS)(self._split_features)

    def __bool__(self) -> bool:
        return bool(self._set_rules or self._keep_rules)

    def mapped(self, words: Sequence[TaggedWord], index: int) -> MappedFeatures:
        """Return the features to write for one word of a sentence."""
        word = words[index]
        features = word.features
        if rules := self._rules_for(word):
            features = _apply_rules(rules, words, index)
        if not self._keep_rules:
            return MappedFeatures(features, "")
        return self._split(word.pos, features)

    def keeps(self, pos: str, name: str, value: str) -> bool:
        """Tell whether a row with `keep` allows a value for a part of speech."""
        return bool(self._split(pos, Features({name: value})).kept)

    def _find_rules(self, word: TaggedWord) -> list[_SetRule]:
        return [rule for rule in self._set_rules if rule.fits(word)]

    def _split_features(self, pos: str, features: Features) -> MappedFeatures:
        """Split features into those that the rows with `keep` allow, and the others."""
        allowed = self._allowed_values(pos)
        kept = {}
        dropped = {}
        for name, values in features.items():
            if name in allowed and allowed[name].issuperset(values.split(",")):
                kept[name] = values
            else:
                dropped[name] = values
        return MappedFeatures(Features(kept), str(Features(dropped)))

    def _allowed_values(self, pos: str) -> dict[str, set[str]]:
        """Gather the values of each feature that a part of speech may show."""
        allowed: dict[str, set[str]] = {}
        for rule in self._keep_rules:
            if not rule.pos or pos in rule.pos:
                for name, values in rule.allowed.items():
                    allowed.setdefault(name, set()).update(values.split(","))
        return allowed


_TABLES: "weakref.WeakKeyDictionary[Archive, ConlluTable]" = weakref.WeakKeyDictionary()


def table_of(archive: Archive) -> ConlluTable:
    """Return an archive's table. It is read once, so its caches serve every later call."""
    if archive not in _TABLES:
        _TABLES[archive] = ConlluTable(archive)
    return _TABLES[archive]


def _is_one_of(wanted: Sequence[str], words: Sequence[TaggedWord], index: int) -> bool:
    """Tell whether there is a word at this index, with a wanted lemma or part of speech."""
    if not 0 <= index < len(words):
        return False
    return words[index].lemma in wanted or words[index].pos in wanted


def _apply_rules(rules: Sequence[_SetRule], words: Sequence[TaggedWord], index: int) -> Features:
    """Return a word's features after the rules, of which a later one wins."""
    changed = dict(words[index].features)
    for rule in rules:
        if rule.fits_neighbours(words, index):
            changed |= rule.changes
    features = {}
    for name, value in changed.items():
        if "|" in value:
            features[name] = _governed_value(name, value.split("|"), words, index)
        elif value != _ABSENT:
            features[name] = value
    return Features(features)


def _governed_value(name: str, choices: list[str], words: Sequence[TaggedWord], index: int) -> str:
    """Return the choice that the phrase after a word has, or else the first.

    That is how a preposition which takes several cases gets the case of its noun.
    """
    start = index + 1
    for word in words[start : start + _MAX_PHRASE_LENGTH]:
        if word.features.get(name) in choices:
            return word.features[name]
        if word.pos in _PHRASE_HEADS:
            break
    return choices[0]


def _rule(inventory: Inventory, row: Row) -> _SetRule | _KeepRule:
    """Make a rule of a row, or raise its first mistake."""
    condition = _features_in(row, "if")
    changes = _features_in(row, "set")
    allowed = _features_in(row, "keep")
    if bool(changes) == bool(allowed):
        raise Mistake("a row needs either `set` or `keep`", "Fill in one of the two.")
    if allowed and any(row.cells[column] for column in _ONLY_FOR_SET):
        raise Mistake("a row with `keep` goes by `pos` alone", "Empty its other cells.")
    # Only the tests are checked. What a row sets or keeps is in the treebanks' terms.
    _check_values(inventory, POS, row.words("pos"))
    for name, values in condition.items():
        _check_values(inventory, name, values.split(","))
    if allowed:
        return _KeepRule(row.words("pos"), allowed)
    return _SetRule(
        pos=row.words("pos"),
        lemmas=_lemma_pattern(row.words("lemmas")),
        condition=condition,
        after=row.words("after"),
        before=row.words("before"),
        changes=changes,
    )


def _features_in(row: Row, column: str) -> dict[str, str]:
    """Read a cell of features, which must be spelt as CoNLL-U demands."""
    features = {}
    for item in row.words(column):
        match = _FEATURE_WITH_VALUES.fullmatch(item)
        if not match:
            raise Mistake(f"{item!r} is not a feature with its value", "Write it as Case=Gen.")
        features[match["name"]] = match["values"]
    return features


def _check_values(inventory: Mapping[str, Sequence[str]], name: str, values: list[str]) -> None:
    """Raise a Mistake if the grammar lacks a feature, or one of these values of it."""
    for value in values:
        if name not in inventory:
            raise Mistake(f"the grammar has no feature {name}", suggest(name, inventory))
        if value != _ABSENT and value not in inventory[name]:
            raise Mistake(f"{name} has no value {value}", suggest(value, inventory[name]))


def _lemma_pattern(lemmas: Sequence[str]) -> re.Pattern[str] | None:
    """Compile lemmas, in which `*` stands for any letters, into one pattern for lower case."""
    if not lemmas:
        return None
    return re.compile("|".join(fnmatch.translate(lemma.lower()) for lemma in lemmas))
