"""An accentual class says where the stress falls in each form of the words that have it.

A word is cut into a stem, which all its forms share, and their endings. Vowels are numbered from
the end of the stem: -1 is its last, and 0 the ending's first. So one class serves stems of any
length, and names no tag unless two cells with one ending differ.
"""

import collections
import json
import os
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from slovoform.speech.stress.vowels import Stress, Vowels, shifted, within

Options = tuple[Stress, ...]
"""The stresses that one reading may have, the likeliest first. Several differ by meaning."""
Cells = Sequence[tuple[Mapping[str, str], Options]]
"""The options of one form, by the features that tell its cells apart."""


class AccentClass(NamedTuple):
    cut: int
    """The length of the lemma's own ending."""
    usual: Stress
    others: dict[str, Cells]
    """For each ending that has not just the usual stress."""

    @classmethod
    def from_json(cls, text: str) -> "AccentClass":
        cut, usual, others = json.loads(text)
        return cls(cut, tuple(usual), {ending: _cells(item) for ending, item in others.items()})

    def options(
        self, lemma: str, form: str, features: Mapping[str, str], vowels: Vowels
    ) -> Options:
        """Nothing for a form that has another stem. Both words are in small letters."""
        stem = lemma[: len(lemma) - self.cut]
        if not form.startswith(stem):
            return ()
        options: Options = (self.usual,)
        if cells := self.others.get(form[len(stem) :]):
            options = min(cells, key=lambda cell: _clashes(cell[0], features))[1]
        before, count = vowels.count(stem), vowels.count(form)
        return tuple([within(shifted(stress, before), count) for stress in options])


def induced(
    lemma: str, plain: Mapping[str, Stress], varying: Mapping[str, Cells], vowels: Vowels
) -> str:
    """The class, as JSON, of a word with these forms of one stress and these of several."""
    stem = os.path.commonprefix([lemma, *plain, *varying])  # noqa: RUF071
    before, start = vowels.count(stem), len(stem)
    counts = collections.Counter(plain.values())
    usual = max(counts, key=counts.__getitem__) if counts else min(varying.items())[1][0][1][0]
    others: dict[str, object] = {
        form[start:]: stress[0] - before if len(stress) == 1 else [[{}, [shifted(stress, -before)]]]
        for form, stress in plain.items()
        if stress != usual
    }
    for form, cells in varying.items():
        # Of a form's rival stresses, the word's own is the one that its other forms have.
        others[form[start:]] = [
            [features, [shifted(s, -before) for s in sorted(options, key=lambda s: -counts[s])]]
            for features, options in cells
        ]
    fields = [len(lemma) - start, shifted(usual, -before), others]
    return json.dumps(fields, ensure_ascii=False, separators=(",", ":"), sort_keys=True)


def _cells(item: int | list[tuple[dict[str, str], list[list[int]]]]) -> Cells:
    if isinstance(item, int):
        return [({}, ((item,),))]
    return [(features, tuple(map(tuple, options))) for features, options in item]


def _clashes(wanted: Mapping[str, str], features: Mapping[str, str]) -> int:
    return sum([features.get(name, "") != value for name, value in wanted.items()])
