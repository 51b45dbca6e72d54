"""Correct the generated forms whose spelling depends on a stress that the transducer lacks.

The participle of страхува́ти "to insure" ends in -ований and that of очі́кувати "to expect" in
-уваний. A grammar's rule must assume one of the stresses. An import knows the real one.
"""

from typing import NamedTuple

from slovoform.readings import Reading
from slovoform.speech.stress.data import VARIES
from slovoform.speech.stress.tables import StressRuleKind
from slovoform.speech.stress.vowels import Stress
from slovoform.speech.stress.word_stress import WordStress


class _Replacement(NamedTuple):
    """The letters to put in place of a stretch of a lemma, and of each of its forms."""

    start: int
    end: int
    letters: str


class StressRespeller:
    """Applies a grammar's rules of the kinds `respell-stressed` and `respell-unstressed`."""

    def __init__(self, word_stress: WordStress) -> None:
        self._word_stress = word_stress
        kinds = (StressRuleKind.RESPELL_STRESSED, StressRuleKind.RESPELL_UNSTRESSED)
        self._rules = word_stress.rules.of_kind(*kinds)

    def respelt(self, forms: list[Reading]) -> list[Reading]:
        """Respell the forms that rules built. Of those that become alike, keep the first."""
        if not self._rules:
            return forms
        built = {(form.lemma, form.base): form for form in forms if form.source == "rule"}
        replacements = {word: self._replacement(form) for word, form in built.items()}
        if not any(replacements.values()):
            return forms
        distinct: dict[tuple[object, ...], Reading] = {}
        for form in forms:
            if replacement := replacements.get((form.lemma, form.base)):
                form = _replaced(form, replacement)
            distinct.setdefault((form.text, form.lemma, form.pos, form.features, form.base), form)
        return list(distinct.values())

    def _replacement(self, form: Reading) -> _Replacement | None:
        """Find the first rule that fits the form's lemma and the stress of its base."""
        if not form.base:
            return None
        lemma = form.lemma.lower()
        base = form.base.lower()
        for rule in self._rules:
            match = rule.pattern.search(lemma)
            if not match:
                continue
            start, end = match.span(1)
            if not any(start <= cut < end for cut, _ in form.cuts):
                return None  # The letters belong to the root, as in відчу-ва-ний, "felt".
            if not self._may_respell(lemma, base):
                return None
            group_vowel = self._word_stress.vowels.count(lemma[:start])
            if _is_met(rule.kind, self._word_stress.of_base(lemma, base), group_vowel):
                return _Replacement(start, end, rule.letters)
        return None

    def _may_respell(self, lemma: str, base: str) -> bool:
        """Tell whether the source has one stress for the base, and lacks the word as spelt."""
        data = self._word_stress.data
        if not data or data.code_of(lemma):
            return False
        code = data.code_of(base)
        return bool(code) and not code & VARIES


def _is_met(kind: StressRuleKind, stress: Stress, group_vowel: int) -> bool:
    """Tell whether a base's stress lies wholly on the side of the group that the rule asks for."""
    if not stress:
        return False
    if kind is StressRuleKind.RESPELL_STRESSED:
        return min(stress) >= group_vowel
    return max(stress) < group_vowel


def _replaced(form: Reading, replacement: _Replacement) -> Reading:
    """Change a form's text and lemma, and move the ends of the morphemes that follow."""
    start, end, letters = replacement
    in_text = letters.upper() if form.text.isupper() else letters
    in_lemma = in_text if form.lemma.isupper() else letters
    growth = len(in_text) - (end - start)
    return form._replace(
        text=form.text[:start] + in_text + form.text[end:],
        lemma=form.lemma[:start] + in_lemma + form.lemma[end:],
        cuts=tuple((at + growth if at >= end else at, kind) for at, kind in form.cuts),
    )
