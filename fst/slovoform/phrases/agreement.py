"""Run a grammar's table of agreement with numbers, forwards and backwards.

Forwards, it chooses the forms of a word that follow a number: 5 and день, "day", give днів.
Backwards, it tells which cases a number may be in before a given form: 5 before днями, "by days",
is in the instrumental.
"""

import functools
import numbers
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from slovoform.conventions import AgreementRow, Conventions
from slovoform.errors import InputError
from slovoform.features import Features, agrees
from slovoform.lookup.inflection import by_word, tag_of, unnamed, word_of
from slovoform.lookup.tokens.digits import DECIMAL_MARK, SIGN
from slovoform.phrases.concord import CASE, is_compatible
from slovoform.phrases.conditions import Patterns, passes
from slovoform.readings import Reading

_NUMBER = re.compile(rf"{SIGN}?(?P<whole>\d+)(?:{DECIMAL_MARK}(?P<fraction>\d+))?")
_CACHE_SIZE = 1 << 14


@dataclass(frozen=True, eq=False)
class AgreementRule:
    """A row of the table. It is hashed by identity, so a tuple of rules is a cheap cache key."""

    numbers: Patterns
    lemmas: Patterns
    when: Mapping[str, str]
    """The features that the word, or the phrase as a whole, must have."""
    gives: Mapping[str, str]
    forms: Patterns


RuleList = tuple[AgreementRule, ...]
"""Some of the rules, in the order of the table."""


class AgreementRules:
    """The one interpreter of the table. Numbers come as `digits_of` writes them."""

    def __init__(self, conventions: Conventions) -> None:
        self._conventions = conventions
        self._defaults = conventions.agreement_defaults
        self._rules = tuple(map(_rule_of, conventions.agreement))
        self.for_number = functools.lru_cache(_CACHE_SIZE)(self._find_for_number)
        self._for_word = functools.lru_cache(_CACHE_SIZE)(self._find_for_word)

    def forms_after(self, digits: str, forms: Sequence[Reading], wanted: Features) -> list[Reading]:
        """Choose the forms that may follow the number, best first.

        Args:
            forms: All the forms of one or more words. For each word, the first rule that gives
                any form decides.
            wanted: The features of the phrase as a whole, such as its case.
        """
        found = []
        for paradigm in by_word(forms, self._conventions):
            lemma, constant = word_of(paradigm[0], self._conventions)
            if not is_compatible(constant, wanted):
                continue
            setting = {**self._defaults, **wanted, **constant}
            rules = self._for_word(self.for_number(digits), lemma.lower())
            for rule in _applying(rules, setting):
                if chosen := self._given_by(rule, paradigm, setting, wanted):
                    found += chosen
                    break
        return sorted(found, key=lambda form: form.weight)

    def rules_behind(self, digits: str, noun: Reading) -> RuleList:
        """Find the rules that may have put this form after the number, for `allows`."""
        rules = self._for_word(self.for_number(digits), noun.lemma.lower())
        return tuple([rule for rule in rules if not rule.lemmas or passes(noun.text, rule.forms)])

    def allows(self, rules: RuleList, form: Features, phrase: Mapping[str, str]) -> bool:
        """Tell whether the rules give a form with these features in such a phrase.

        The noun's other forms are not at hand, so it is unknown whether a rule for certain lemmas
        would have found one and decided. The rules after it are therefore tried too.

        Args:
            rules: What `rules_behind` found for the form.
            phrase: The case of the whole, and any other features that the rules should assume.
        """
        setting = {**self._defaults, **form, **phrase}
        for rule in _applying(rules, setting):
            if is_compatible(form, {CASE: phrase[CASE], **rule.gives}):
                return True
            if not rule.lemmas:
                break
        return False

    def _find_for_number(self, digits: str) -> RuleList:
        """Find the rules for a number. Numbers that have the same rules govern alike."""
        return tuple(rule for rule in self._rules if passes(digits, rule.numbers))

    @staticmethod
    def _find_for_word(rules: RuleList, lemma: str) -> RuleList:
        """Leave out the rules that are for other lemmas."""
        return tuple(rule for rule in rules if passes(lemma, rule.lemmas))

    def _given_by(
        self,
        rule: AgreementRule,
        paradigm: Sequence[Reading],
        setting: Mapping[str, str],
        wanted: Features,
    ) -> list[Reading]:
        """Find the forms of one word that a rule gives, with the fewest features beside those."""
        target = Features({**setting, **rule.gives})
        # A form may lack a feature that has a default, as a plural adjective lacks gender.
        needed = rule.gives.keys() | (wanted.keys() - self._defaults.keys())
        extra_features = {}
        for form in paradigm:
            tag = tag_of(form)
            if needed <= tag.keys() and is_compatible(tag, target):
                if passes(form.text.lower(), rule.forms):
                    extra_features[form] = len(unnamed(form, target, self._conventions))
        fewest = min(extra_features.values(), default=0)
        return [form for form, count in extra_features.items() if count == fewest]


def digits_of(number: object) -> str:
    """Write a number as the rules see it: with no sign, and a point before any fraction.

    Raises:
        InputError: It is neither a number nor a string of digits.
    """
    if is_float(number):
        number = _float_in_full(number)
    try:
        match = _NUMBER.fullmatch("".join(str(number).split()))
    except ValueError:  # Python refuses to write thousands of digits.
        match = None
    if not match:
        raise InputError("a number to agree with must be in digits, such as 21 or 2.5")
    whole = match["whole"].lstrip("0") or "0"
    return f"{whole}.{match['fraction']}" if match["fraction"] else whole


def is_float(number: object) -> bool:
    """Tell whether this is a binary fraction of any width. numpy registers its own as `Real`."""
    return isinstance(number, numbers.Real) and not isinstance(number, numbers.Rational)


def _float_in_full(number: object) -> str:
    """Write the shortest digits that stand for a float, with no exponent and no empty fraction."""
    from decimal import Decimal

    if isinstance(number, float):
        number = int(number) if number.is_integer() else float(number)
    # A float32 is not widened first, since that would turn 0.1 into 0.10000000149011612.
    return f"{Decimal(str(number)):f}".removesuffix(".0")


def _rule_of(row: AgreementRow) -> AgreementRule:
    return AgreementRule(
        numbers=tuple(row["numbers"]),
        lemmas=tuple(row["lemmas"]),
        when=row["when"],
        gives=row["gives"],
        forms=tuple(row["forms"]),
    )


def _applying(
    rules: Iterable[AgreementRule], setting: Mapping[str, str]
) -> Iterator[AgreementRule]:
    """Go through the rules whose condition on features holds."""
    return (rule for rule in rules if agrees(rule.when, setting))
