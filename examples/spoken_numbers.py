"""Ukrainian text normalisation in plain pynini, from the archive that `slovoform export` writes.

python examples/spoken_numbers.py uk.far numbers.fst розфарбований писанка рік

{21 розфарбований писанка:Nom} becomes двадцять одна розфарбована писанка, and {1923-й рік:Gen}
becomes тисяча дев'ятсот двадцять третього року. The tables here hold lemmas only.
"""

import functools
import itertools
import string
import sys
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import pynini
from pynini.lib.pynutil import add_weight, delete, insert

Fst = Any


def _numbered(first: int, step: int, words: str) -> dict[int, str]:
    return dict(zip(itertools.count(first, step), words.split(), strict=False))


_TEENS = "оди два три чотир п'ят шіст сім вісім дев'ят"
CARDINALS = (
    _numbered(1, 1, "один два три чотири п'ять шість сім вісім дев'ять десять")
    | {n: f"{stem}надцять" for n, stem in _numbered(11, 1, _TEENS).items()}
    | _numbered(20, 10, "двадцять тридцять сорок п'ятдесят шістдесят сімдесят вісімдесят")
    | _numbered(90, 10, "дев'яносто сто")
    | _numbered(200, 100, "двісті триста чотириста п'ятсот шістсот сімсот вісімсот дев'ятсот")
)
ORDINALS = (
    _numbered(1, 1, "перший другий третій четвертий п'ятий шостий сьомий восьмий дев'ятий десятий")
    | {n: f"{stem}надцятий" for n, stem in _numbered(11, 1, _TEENS).items()}
    | _numbered(20, 10, "двадцятий тридцятий сороковий п'ятдесятий шістдесятий сімдесятий")
    | _numbered(80, 10, "вісімдесятий дев'яностий сотий")
    | _numbered(200, 100, "двохсотий трьохсотий чотирьохсотий п'ятисотий шестисотий семисотий")
    | _numbered(800, 100, "восьмисотий дев'ятисотий")
)
OTHER_LEMMAS = ("нуль", "нульовий", "тисяча", "тисячний", "мільйон", "мільйонний")
CASES = ("Nom", "Gen", "Dat", "Acc", "Ins", "Loc")
KINDS = list(itertools.product(("Masc", "Fem", "Neut"), ("Inan", "Anim")))

BYTE = pynini.union(*(f"[{byte}]" for byte in range(1, 256))).optimize()
ANY, DIGIT = BYTE.star.optimize(), pynini.union(*string.digits).optimize()
NO_SPACE = pynini.cdrewrite(delete(" "), "", "", ANY)
# The last three digits decide the form of what follows.
ONE = (DIGIT + (DIGIT - "1") + "1").optimize()
FEW = (DIGIT + (DIGIT - "1") + pynini.union("2", "3", "4")).optimize()
MANY = (DIGIT**3 - (ONE | FEW | "000").optimize()).optimize()
PASSING = 100
"""For each byte that is left as it is: more than any reading costs."""


def counted(digits: Fst, case: str) -> dict[str, str]:
    """The number and case of the words after such digits, in a phrase that has this case."""
    if digits is MANY and case in ("Nom", "Acc"):
        return {"Number": "Plur", "Case": "Gen"}
    if digits is FEW and case == "Acc":
        return {"Number": "Plur", "Case": "Nom"}
    return {"Number": "Sing" if digits is ONE else "Plur", "Case": case}


@functools.cache
def fitting(name: str, value: str) -> Fst:
    """The tags that do not contradict a feature."""
    others = ANY - (ANY + f"+{name}=" + ANY).optimize()
    return (others | ANY + f"+{name}={value}" + ("+" + ANY).ques).optimize()


class Normalizer:
    def __init__(self, generate: Fst, vocabulary: Iterable[str]) -> None:
        self._vocabulary = tuple(vocabulary)
        lemmas = [*CARDINALS.values(), *ORDINALS.values(), *OTHER_LEMMAS, *self._vocabulary]
        standard = ANY - (ANY + pynini.union("+Style=", "+Abbr=", "=Uncontr") + ANY).optimize()
        self._lexicon = (((_any_of(lemmas) + "+" + standard) @ generate).optimize()).arcsort()
        self.forms = functools.cache(self._forms)
        if unknown := [w for w in lemmas if not self.forms((w,), "NOUN ADJ NUM").num_states()]:
            raise SystemExit(f"The archive has no noun or adjective {', '.join(unknown)}.")

    def _forms(self, lemmas: tuple[str, ...], pos: str, **features: str) -> Fst:
        """From a lemma to those of its forms that fit."""
        tagged = (_any_of(lemmas) + "+" + _any_of(pos.split()) + "+" + ANY) @ self._lexicon
        for name, value in features.items():
            tagged = fitting(name, value) @ tagged
        return (((BYTE - "+").star + insert("+" + ANY)) @ tagged).optimize()

    def word(self, lemma: str, pos: str, **features: str) -> Fst:
        """Inserts a form and a space."""
        return insert(lemma) @ self.forms((lemma,), pos, **features) + insert(" ")

    def cardinals(self, **features: str) -> dict[int, Fst]:
        single = {"Number": "Sing", **features}
        return {n: self.word(lemma, "NUM", **single) for n, lemma in CARDINALS.items()}

    @staticmethod
    def triple(leading: Mapping[int, Fst], last: Mapping[int, Fst]) -> Fst:
        """Reads 001 to 999. The last word comes from its own table."""

        def read(words: Mapping[int, Fst], numbers: range, digits: slice) -> Fst:
            return pynini.union(*(delete(f"{n:03}"[digits]) + words[n] for n in numbers))

        hundreds, tens = range(100, 1000, 100), range(20, 100, 10)
        rest = read(last, range(1, 20), slice(1, 3)) | read(last, tens, slice(1, 3))
        rest |= read(leading, tens, slice(1, 2)) + read(last, range(1, 10), slice(2, 3))
        before = delete("0") | read(leading, hundreds, slice(1))
        return (before + rest | read(last, hundreds, slice(3))).optimize()

    @functools.cache  # noqa: B019
    def count(self, case: str, gender: str) -> Fst:
        words = self.cardinals(Case=case, Gender=gender, Animacy="Inan")
        return self.triple(words, words)

    def scale(self, lemma: str, gender: str, case: str) -> Fst:
        """Three digits of thousands or millions."""
        groups = [
            digits @ self.count(case, gender) + self.word(lemma, "NOUN", **counted(digits, case))
            for digits in (ONE, FEW, MANY)
        ]
        return pynini.union(delete("000"), *groups).optimize()

    def high(self, case: str) -> Fst:
        """The first six of nine digits. A leading одна is left out before тисяча."""
        bare = delete("000001") + self.word("тисяча", "NOUN", **counted(ONE, case))
        return bare | self.scale("мільйон", "Masc", case) + self.scale("тисяча", "Fem", case)

    def phrase(self, gender: str, animacy: str, features: Mapping[str, str]) -> Fst:
        """Any adjectives and participles, and a noun of this kind."""
        wanted = {"Gender": gender, "Animacy": animacy, **features}
        modifier, noun = (self.forms(self._vocabulary, pos, **wanted) for pos in ("ADJ", "NOUN"))
        return delete(" ") + (modifier + " ").star + noun

    def cardinal(self, case: str) -> Fst:
        after, governed, alone = [], [], []
        for gender, animacy in KINDS:
            for digits in (ONE, FEW, MANY):
                phrase = self.phrase(gender, animacy, counted(digits, case))
                number = self.count(case, gender)
                if digits is ONE:
                    words = self.cardinals(Case=case, Gender=gender, Animacy="Inan")
                    one = self.word(
                        "один", "NUM", Case=case, Gender=gender, Animacy=animacy, Number="Sing"
                    )
                    number = self.triple(words, words | {1: one})
                after.append(digits @ number + phrase)
            governed.append(self.phrase(gender, animacy, counted(MANY, "Nom")))
            if (case, animacy) == ("Acc", "Anim"):
                words = self.cardinals(Case=case, Gender=gender, Animacy=animacy)
                alone += [delete(f"{n:09}") + words[n] + governed[-1] for n in (2, 3, 4)]
        # Нуль, тисяча and мільйон are nouns, and govern the genitive in every case.
        genitive = pynini.union(*governed).optimize()
        zero = delete("0" * 9) + self.word("нуль", "NOUN", **counted(ONE, case)) + genitive
        high = self.high(case)
        round_ = (DIGIT**6 - "000000") @ high + delete("000") + genitive
        usual = high + pynini.union(*after).optimize()
        return pynini.union(zero, round_, add_weight(usual, PASSING / 10), *alone)

    def ordinal(self, case: str) -> Fst:
        """Only the last word is an ordinal. Round thousands are one word: двохтисячний."""
        linked = self.cardinals(Case="Gen")
        for n in (1, 90, 100):
            linked[n] = self.word(CARDINALS[n], "NUM", Case="Nom") @ (ANY + "о ")
        for n in range(5, 90):
            if n in linked:
                linked[n] @= ANY + pynini.union("и ", "а ")
        glued = (delete("001") | self.triple(linked, linked) @ NO_SPACE).optimize()
        leading, low, round_ = self.cardinals(Case="Nom"), [], dict[str, list[Fst]]()
        for gender, animacy in KINDS:
            features = {"Case": case, "Number": "Sing"}
            wanted = {"Gender": gender, "Animacy": animacy, **features}
            phrase = delete("-й") + self.phrase(gender, animacy, features)
            last = {n: self.word(lemma, "ADJ", **wanted) for n, lemma in ORDINALS.items()}
            low.append(self.triple(leading, last) + phrase)
            for lemma in ("нульовий", "тисячний", "мільйонний"):
                round_.setdefault(lemma, []).append(self.word(lemma, "ADJ", **wanted) + phrase)
        ends = {lemma: pynini.union(*choices).optimize() for lemma, choices in round_.items()}
        return pynini.union(
            self.high("Nom") + pynini.union(*low).optimize(),
            self.scale("мільйон", "Masc", "Nom") + glued + delete("000") + ends["тисячний"],
            glued + delete("000000") + ends["мільйонний"],
            delete("0" * 9) + ends["нульовий"],
        )

    def slots(self) -> Iterator[Fst]:
        number = "0" | (DIGIT - "0") + DIGIT.star
        padded = (insert("0").star + number) @ DIGIT**9 + (ANY - (DIGIT + ANY).optimize())
        for case in CASES:
            spoken = padded.optimize() @ (self.cardinal(case) | self.ordinal(case)).rmepsilon()
            yield delete("{") + spoken + delete(f":{case}}}")

    def sentence_rule(self) -> Fst:
        """A slot stands between separators, so that the inverse too matches whole words only."""
        separator = _any_of(' \t\n.,;:!?"()').optimize()
        item = pynini.union(*self.slots(), add_weight(BYTE - separator, PASSING).plus)
        gap = add_weight(separator, PASSING)
        return (gap.star + (item + gap.plus).star + item.ques).rmepsilon().arcsort()


def _any_of(texts: Iterable[str]) -> Fst:
    return pynini.union(*map(pynini.escape, texts))


if __name__ == "__main__":
    if len(sys.argv) < 4:
        raise SystemExit(__doc__)
    archive, output, *words = sys.argv[1:]
    Normalizer(pynini.Far(archive)["generate"], words).sentence_rule().write(output)
