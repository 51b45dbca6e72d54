"""Read the companions `stress`, `stress-rules` and `stress-source`. See docs/stress.md."""

import enum
import re
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from slovoform.archive import companions
from slovoform.archive.reader import Archive
from slovoform.features import POS, Features, Inventory, agrees, check_bundle
from slovoform.io.tables import Columns, Row, parse_rows
from slovoform.readings import Reading
from slovoform.speech.stress.vowels import ACUTE, Stress, Vowels

NEXT = ">"
"""Among a word's neighbours, starts those that stand after it."""

_WORD_COLUMNS = Columns(
    required=["forms"],
    optional=["lemmas", "features", "after", "before", "governor", "head", "near"],
)
_RULE_COLUMNS = Columns(required=["rule", "pattern"], optional=["features", "gives"])
_SOURCE_COLUMNS = Columns(required=["package"])


class StressRuleKind(enum.StrEnum):
    """What a row of `stress-rules` does to a word that fits its pattern and any features."""

    FIRST = "first"
    """Of rival stresses, takes the earliest."""
    LAST = "last"
    """Of rival stresses, takes the latest."""
    AT = "at"
    """Stresses a word that the source lacks on the pattern's group."""
    BASE = "base"
    """Stresses such a word as its base, but no later than the group."""
    PREFIX_SHIFTS = "prefix-shifts"
    """Says that the word need not keep its base's stress when it adds a prefix."""
    COUNTED = "counted"
    """Stresses the noun after the word as another of its forms."""
    GOVERNS = "governs"
    """Gives the noun that the word governs another of its readings."""
    RESPELL_STRESSED = "respell-stressed"
    """Replaces the group, if the word's base is stressed there or later."""
    RESPELL_UNSTRESSED = "respell-unstressed"
    """Replaces the group, if the word's base is stressed earlier."""
    UNMARKED = "unmarked"
    """Leaves a word of a text as it is."""
    VOWELS = "vowels"
    """Names the vowels, for a grammar whose notation does not."""


_NEED_A_GROUP = (
    StressRuleKind.AT,
    StressRuleKind.RESPELL_STRESSED,
    StressRuleKind.RESPELL_UNSTRESSED,
)
_GIVE_A_CELL = (StressRuleKind.COUNTED, StressRuleKind.GOVERNS)
_TAKE_NO_FEATURES = (
    StressRuleKind.RESPELL_STRESSED,
    StressRuleKind.RESPELL_UNSTRESSED,
    StressRuleKind.UNMARKED,
    StressRuleKind.VOWELS,
)
"""These apply to a whole paradigm, a typed word or a letter, and so have no one reading to test."""


class StressRule(NamedTuple):
    """A row of `stress-rules`."""

    kind: StressRuleKind
    pattern: re.Pattern[str]
    features: Features
    letters: str
    """What a rule that respells puts in place of its group."""
    cell: Features
    """The features of the form whose stress a `counted` or a `governs` rule gives."""

    def applies_to(self, word: str, reading: Reading) -> bool:
        """Tell whether a reading has the features, and its lemma or governor the pattern."""
        return fits(self.features, reading) and self.pattern.search(word) is not None


class WordContext(NamedTuple):
    """What stands around a word in a text, as far as the table `stress` can ask for it."""

    neighbours: frozenset[str] = frozenset()
    """The words next to it, and their parts of speech. Those after it start with `NEXT`."""
    governor: str = ""
    """The word before it and its modifiers."""
    cues: frozenset[str] = frozenset()
    """Those forms and lemmas near it that a row names."""
    heads: frozenset[str] = frozenset()
    """Those lemmas that its governor may depend on, and that a row names."""


NO_CONTEXT = WordContext()


class ListedStress(NamedTuple):
    """The stress that the table `stress` gives a form or a lemma, where it has these features."""

    stress: Stress
    features: Features
    neighbours: frozenset[str]
    """Words and parts of speech. If there are any, one must stand next to the form."""
    governors: frozenset[str]
    """If there are any, one must stand before the form and its modifiers."""
    cues: frozenset[str]
    """Forms and lemmas that point to one meaning. If there are any, one must be near the form."""
    heads: frozenset[str]
    """Lemmas. If there are any, the form's governor must depend on one."""

    def holds_in(self, context: WordContext) -> bool:
        """Tell whether a word's context meets every condition of the row."""
        if self.neighbours and self.neighbours.isdisjoint(context.neighbours):
            return False
        if self.governors and context.governor not in self.governors:
            return False
        if self.heads and self.heads.isdisjoint(context.heads):
            return False
        return not self.cues or not self.cues.isdisjoint(context.cues)


class StressRules:
    """The rows of `stress-rules`. Reading them raises a GrammarError if any has a mistake."""

    def __init__(self, archive: Archive) -> None:
        self._conventions = archive.conventions
        rows = companions.rows(archive, "stress-rules", _RULE_COLUMNS)
        # An older grammar must still open with features that its rule ignores.
        make_rule = _checked_rule if companions.is_declared(archive, "stress-rules") else _rule
        self._rules = parse_rows(rows, make_rule)

    def of_kind(self, *kinds: StressRuleKind) -> list[StressRule]:
        """Give the rules of these kinds, in the table's order."""
        return [rule for rule in self._rules if rule.kind in kinds]

    def vowel_letters(self, marked_texts: Iterable[str]) -> str:
        """Give the grammar's vowels.

        Unless its notation names them, they are the letters that its `vowels` rules match, and any
        others that have a mark in these texts.
        """
        if self._conventions.vowels:
            return self._conventions.vowels
        letters: set[str] = set()
        for rule in self.of_kind(StressRuleKind.VOWELS):
            letters.update(filter(rule.pattern.fullmatch, self._conventions.alphabet))
        for text in marked_texts:
            *before_marks, _ = text.lower().split(ACUTE)
            letters.update(part[-1:] for part in before_marks)
        return "".join(sorted(filter(str.isalpha, letters)))


class StressTable:
    """The rows of `stress`. Reading them raises a GrammarError if any has a mistake.

    Attributes:
        forms: The stresses of each listed form, in the table's order.
        lemmas: Those of each listed lemma.
    """

    def __init__(self, archive: Archive, vowels: Vowels) -> None:
        self._vowels = vowels
        self.forms: dict[str, list[ListedStress]] = {}
        self.lemmas: dict[str, list[ListedStress]] = {}
        parse_rows(companions.rows(archive, "stress", _WORD_COLUMNS), self._add_row)

    def of_form(self, form: str, reading: Reading) -> Iterator[ListedStress]:
        """Give the stresses of a form whose features the reading has."""
        return (listed for listed in self.forms.get(form, ()) if fits(listed.features, reading))

    def of_lemma(self, lemma: str, reading: Reading) -> Stress:
        """Give the first stress of a lemma whose features the reading has, or an empty one."""
        for listed in self.lemmas.get(lemma, ()):
            if fits(listed.features, reading):
                return listed.stress
        return ()

    def _add_row(self, row: Row) -> None:
        features = row.features("features")
        following = [NEXT + neighbour for neighbour in row.words("before")]
        neighbours = frozenset([*row.words("after"), *following])
        governors = frozenset(map(str.lower, row.words("governor")))
        cues = frozenset(map(str.lower, row.words("near")))
        heads = frozenset(map(str.lower, row.words("head")))
        if row.words("lemmas") and (governors or heads or cues):
            message = "`governor`, `head` and `near` apply to forms, and this row has lemmas"
            raise row.mistake(message, "List the stressed forms under `forms`.")
        for column, words in (("forms", self.forms), ("lemmas", self.lemmas)):
            for marked in row.words(column):
                word, stress = self._vowels.split(marked)
                if not stress and ACUTE in marked:
                    hint = "If it is one, add it to a `vowels` row of the companion stress-rules."
                    raise row.mistake(f"the marked letter of {marked} is no known vowel", hint)
                if not stress:
                    hint = "Put U+0301 after its stressed vowel."
                    raise row.mistake(f"{word} has no stress", hint)
                listed = ListedStress(stress, features, neighbours, governors, cues, heads)
                words.setdefault(word, []).append(listed)


def fits(features: Mapping[str, str], reading: Reading) -> bool:
    """Tell whether a reading has these features, among which may be `pos`."""
    return not features or agrees(features, {POS: reading.pos, **reading.features})


def check(archive: Archive) -> None:
    """Raise a GrammarError if one of the grammar's tables of stress has a mistake."""
    # An import may yet show any letter to be a vowel, unless the notation names them.
    StressTable(archive, Vowels(archive.conventions.vowels or archive.conventions.alphabet))
    StressRules(archive)
    default_source(archive)
    for role, columns in (("stress", _WORD_COLUMNS), ("stress-rules", _RULE_COLUMNS)):
        if companions.is_declared(archive, role):
            rows = companions.rows(archive, role, columns)
            parse_rows(rows, lambda row: _check_features(row, archive.metadata["features"]))


def _check_features(row: Row, inventory: Inventory) -> None:
    """Refuse a feature that the grammar lacks, since no reading would ever fit the row."""
    check_bundle(row.features("features"), inventory)
    if row.cells.get("rule") == StressRuleKind.GOVERNS:
        check_bundle(row.features("gives"), inventory)


def default_source(archive: Archive) -> str:
    """Give the package to fetch when the user names no source, or nothing."""
    rows = companions.rows(archive, "stress-source", _SOURCE_COLUMNS)
    return rows[0].cells["package"] if rows else ""


def _checked_rule(row: Row) -> StressRule:
    """Make a rule of a row, and refuse features that it would ignore."""
    rule = _rule(row)
    if rule.features and rule.kind in _TAKE_NO_FEATURES:
        message = f"the rule '{rule.kind}' goes by spelling alone, and cannot test features"
        raise row.mistake(message, "Empty that cell.")
    return rule


def _rule(row: Row) -> StressRule:
    kind = StressRuleKind(row.choice("rule", list(StressRuleKind)))
    cell = row.features("gives") if kind in _GIVE_A_CELL else Features()
    if kind is StressRuleKind.GOVERNS and not cell:
        hint = "Write the features of the noun's reading under `gives`, such as Case=Gen."
        raise row.mistake(f"the rule '{kind}' gives nothing", hint)
    return StressRule(kind, _pattern(row, kind), row.features("features"), row.cells["gives"], cell)


def _pattern(row: Row, kind: StressRuleKind) -> re.Pattern[str]:
    hint = "Write a regular expression, with the vowel in brackets."
    try:
        pattern = re.compile(row.cells["pattern"])
    except re.error as error:
        raise row.mistake(f"bad pattern: {error}", hint) from None
    if kind in _NEED_A_GROUP and not pattern.groups:
        raise row.mistake("bad pattern: it has no group", hint)
    return pattern
