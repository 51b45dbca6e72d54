"""Acronyms, known or not: they stay whole and in capitals, and take their endings in lower case."""

import functools
import math
import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

from slovoform.conventions import Conventions
from slovoform.features import POS, Features, agrees
from slovoform.lookup.inflection import word_of
from slovoform.lookup.walker.interface import Walker
from slovoform.lookup.walker.tables import FIRST_TIER
from slovoform.readings import MARKED_COST, Reading

_WEIGHT = 16.0
"""That of an acronym that the dictionary lacks."""
_COMMON, _RARE, _LONGEST_RARE = 13.0, 19.0, 4
"""A short word in capitals is more likely an acronym than a form of a word this rare."""
_LONGEST_SAID, _LONGEST_SPELT = 5, 8
"""Past the first length an acronym needs a run of consonants to be told from a new word."""
_CONSONANT_RUN = re.compile(r"^c{4}|c{5}|c{4}$|^vc{3}.?v{2}|^c{2}vc{3}$")
_WORDLIKE = re.compile(r"cvcvc|cvccv")
_SECOND_CHOICE = 3.0
_MOST_REQUESTS = 256
_new = tuple.__new__
_APOSTROPHES = "'’ʼ"


class _Parts(NamedTuple):
    stem: str
    link: str
    ending: str


class Acronyms:
    """Each call gives the word's readings as an acronym, and nothing if it is an ordinary word."""

    def __init__(
        self, walker: Walker, conventions: Conventions, is_numeral: Callable[[str], bool]
    ) -> None:
        self._walker, self._conventions, self._is_numeral = walker, conventions, is_numeral
        self._folding = conventions.folding()
        self._capitals = str.maketrans(conventions.capital_letters())
        self._marks = {name: value for name, value in conventions.acronym.items() if name != POS}
        self._classes = conventions.acronym.get(POS, "").split("|")
        self._listed = set(map(self._fold, conventions.listed_acronyms))
        self._cells = functools.lru_cache(_MOST_REQUESTS)(self._find_cells)
        self._letters = frozenset(conventions.alphabet)

    def lemma(self, word: str) -> str | None:
        """The lemma of the first reading that `analyze` gives with no hints."""
        return found[0].stem if (found := self._recognised(word)) else None

    def _recognised(self, word: str) -> tuple[_Parts, list[Reading]] | None:
        """The parts of an acronym, and what the dictionary makes of its letters."""
        if not (parts := self._parts(word)):
            return None
        stem, _, ending = parts
        known = self._known(stem + ending)
        if not ending and (split := self._with_capital_ending(stem, known)):
            return split, known
        is_word = self._is_slip(stem, known) if ending else not self._is_acronym(stem, known)
        return None if is_word else (parts, known)

    def analyze(self, word: str, wanted: Features, guesses: bool) -> list[Reading]:
        if not (found := self._recognised(word)):
            return []
        (stem, link, ending), known = found
        if own := self._own(stem, link, known):
            return own
        source = self._source(stem)
        if source == "guess" and not guesses:
            return []
        if not ending:
            return self._unchanged(stem, wanted, source, 0.0)
        cells = {form.features: form for form in reversed(self._endings[ending])}
        return _by_weight([self._declined(stem, link, f, wanted, source) for f in cells.values()])

    def generate(self, lemma: str, wanted: Features, guesses: bool) -> list[Reading]:
        if self._parts(lemma) != (lemma, "", "") or not self.is_acronym(lemma):
            return []
        known = self._walker.generate(lemma.translate(self._capitals), None, FIRST_TIER)
        if own := self._own(lemma, "", [self._as_standard(form) for form in known]):
            return self._endings_first(own)
        source, shape = self._source(lemma), self._shape(lemma)
        if source == "guess" and not guesses:
            return []
        # One that is said as a word declines, and one that is spelt out seldom does.
        declines = shape.endswith("vc") or (shape.endswith("c") and "v" in shape[1:])
        forms = self._unchanged(lemma, wanted, source, _SECOND_CHOICE * declines)
        if shape.endswith("c"):
            models = self._conventions.acronym_models
            for form in self._models.get(models.get(self._fold(lemma)[-1], models.get("", "")), ()):
                form = _heavier(form, _SECOND_CHOICE * (not declines))
                forms.append(self._declined(lemma, "", form, wanted, source))
        return _by_weight(forms)

    def is_acronym(self, stem: str) -> bool:
        known = self._known(stem)
        return self._is_acronym(stem, known) and not self._with_capital_ending(stem, known)

    def as_word(self, word: str, readings: list[Reading]) -> list[Reading]:
        """Mend the readings of a word that is no acronym, but may start with one."""
        if readings and self._is_clipped(readings[0]):
            return _by_weight([_heavier(r, _SECOND_CHOICE * self._is_clipped(r)) for r in readings])
        stem = word[: next((at for at, letter in enumerate(word) if not letter.isupper()), 0)]
        if len(stem) < 3 or not word[len(stem) :].islower() or not self.is_acronym(stem):
            return readings

        def restored(text: str) -> str:
            return stem + text[len(stem) :] if self._starts(text, stem) else text

        return [r._replace(text=restored(r.text), lemma=restored(r.lemma)) for r in readings]

    def may_be_word(self, reading: Reading) -> bool:
        """Whether it could as well be a new word that was typed in capitals."""
        text = reading.text
        return reading.source == "guess" and text.isupper() and "v" in self._shape(text)

    def before(self, own: list[Reading], others: list[Reading]) -> list[Reading]:
        """Both lists as one, with the others made heavy enough to follow. Both come best first."""

        def cell(item: Reading) -> tuple[object, ...]:
            return item.text.lower(), item.pos, frozenset((item.features | self._marks).items())

        lemma = own[0].lemma.lower() if own else None
        if any(other.lemma.lower() == lemma for other in others):
            cells = set(map(cell, own))
            others = [o for o in others if o.lemma.lower() != lemma or cell(o) not in cells]
        if not own or not others:
            return own or others
        lead = own[0].weight - others[0].weight
        cost = lead + _SECOND_CHOICE if lead >= 0 else 0.0
        return _by_weight(own + [_heavier(other, cost) for other in others])

    def _parts(self, word: str) -> _Parts | None:
        if not self._marks:
            return None
        for link in filter(None, (self._conventions.joiner, *_APOSTROPHES)):
            stem, _, ending = word.rpartition(link)
            if stem and (ending.islower() or len(ending) > 1):
                break
        else:
            end = len(word)
            while end and word[end - 1].islower():
                end -= 1
            stem, link, ending = word[:end], "", word[end:]
        ending = self._fold(ending)
        if len(stem) < 2 or not stem.isalpha() or not (stem[0] + stem[-1]).isupper():
            return None
        if 2 * sum(map(str.isupper, stem)) <= len(stem) or self._is_numeral(stem):
            return None
        is_native = self._letters.issuperset(self._fold(stem))
        fits = ending in self._endings if ending else is_native and not link
        return _Parts(stem, link, ending) if fits else None

    def _is_acronym(self, stem: str, known: list[Reading]) -> bool:
        shape = self._shape(stem)
        if self._fold(stem) in self._listed:
            return True
        if not known:
            is_odd = not stem.isupper() or "v" not in shape or _CONSONANT_RUN.search(shape)
            is_short = len(stem) <= _LONGEST_SAID and not _WORDLIKE.fullmatch(shape)
            return len(stem) <= _LONGEST_SPELT if is_odd else is_short
        best = known[0]
        is_whole = self._fold(best.lemma) == self._fold(stem)
        if self._is_marked(best):
            return is_whole and best.pos in self._classes
        if "v" not in shape:
            return best.pos in self._classes
        if not is_whole and len(stem) <= _LONGEST_RARE:
            return _weight_of_all(known + self._known(best.lemma)) > _RARE
        if not is_whole or best.pos not in self._classes or len(stem) > _LONGEST_SAID:
            return False
        # The dictionary may mark only the forms with endings, or leave one unmarked and unchanging.
        forms = self._walker.generate(best.lemma, None, FIRST_TIER)
        changed = [form for form in forms if self._fold(form.text) != self._fold(stem)]
        if changed:
            return all(self._is_marked(f) and self._starts(f.text, stem) for f in changed)
        return best.lemma.islower() and shape.startswith("cc") and shape.endswith("c")

    def _is_slip(self, stem: str, known: list[Reading]) -> bool:
        """Whether these are the first letters of a common word, with shift held too long."""
        if not known or self._source(stem) != "guess" or self._is_marked(known[0]):
            return False
        return known[0].pos not in self._classes or _weight_of_all(known) < _COMMON

    def _with_capital_ending(self, word: str, known: list[Reading]) -> _Parts | None:
        """A single letter may well be the acronym's own last one."""
        if known or not word.isupper() or self._fold(word) in self._listed:
            return None
        for end in range(max(3, len(word) - 3), len(word) - 1):
            stem, ending = word[:end], self._fold(word[end:])
            if ending in self._endings and self._shape(stem).endswith("c"):
                is_sure = self._source(stem) != "guess" or "v" not in self._shape(stem)
                if is_sure and self._is_acronym(stem, self._known(stem)):
                    return _Parts(stem, "", ending)
        return None

    def _own(self, stem: str, link: str, known: Sequence[Reading]) -> list[Reading]:
        """The dictionary's forms of the acronym. They are a noun's if it marks no such headword."""
        folded = self._fold(stem)
        own = [
            form
            for form in known
            if form.pos in self._classes
            and self._fold(form.lemma) == folded
            and self._starts(form.text, stem)
        ]
        marked = list(filter(self._is_marked, own))
        if not any(len(form.text) == len(stem) for form in marked):
            marked = [form for form in own if self._is_marked(form) or form.lemma.islower()]
        else:
            marked = _by_weight(marked + self._unmarked_heads(own, marked))
        return [
            form._replace(
                text=stem + link + self._fold(form.text[len(stem) :]),
                lemma=stem,
                features=Features(form.features | self._marks),
            )
            for form in marked
        ]

    def _unmarked_heads(self, forms: list[Reading], marked: list[Reading]) -> list[Reading]:
        """A dictionary may leave the mark off the headword alone."""
        if len(forms) == len(marked):
            return []
        words = {word_of(form, self._conventions)[1] for form in marked}
        cells = {form[2:4] for form in marked}
        heads = [
            form._replace(pos=pos, features=Features(form.features | self._marks))
            for form in forms
            if len(form.text) == len(form.lemma)
            if not self._is_marked(form) and agrees(self._conventions.headword, form.features)
            for pos in self._classes
        ]
        return [
            head
            for head in heads
            if head[2:4] not in cells and word_of(head, self._conventions)[1] in words
        ]

    def _endings_first(self, forms: list[Reading]) -> list[Reading]:
        """Where a cell has a form with an ending, the bare acronym goes behind it."""
        forms = _by_weight(forms)
        declined = {
            form.features: form.weight for form in reversed(forms) if form.text != form.lemma
        }
        return _by_weight(
            [
                _heavier(form, max(0.0, declined[form.features] + 1 - form.weight))
                if form.text == form.lemma and form.features in declined
                else form
                for form in forms
            ]
        )

    def _as_standard(self, form: Reading) -> Reading:
        """A grammar may put abbreviations behind full words, but here one was asked for."""
        rest = {name: value for name, value in form.features.items() if name not in self._marks}
        is_marked = self._conventions.is_marked
        if is_marked(form.features) and not is_marked(rest):
            return _heavier(form, -MARKED_COST)
        return form

    def _unchanged(self, stem: str, wanted: Features, source: str, cost: float) -> list[Reading]:
        """It fills every cell. Its gender and the like are whatever the caller says they are."""
        pos = self._class(wanted, 0)
        return [
            _new(Reading, (stem, stem, pos, tag, None, round(weight + cost, 4), source, ()))
            for tag, weight in self._cells(wanted)
        ] or [Reading(stem, stem, pos, Features(self._marks), None, _WEIGHT, source, ())]

    def _find_cells(self, wanted: Features) -> list[tuple[Features, float]]:
        cells = dict[Features, float]()
        for form in self._models.get(self._conventions.acronym_models.get("", ""), ()):
            inflecting = self._conventions.inflecting.get(form.pos, form.features)
            own = {n: v for n, v in form.features.items() if n in inflecting}
            own |= {n: wanted[n] for n in form.features if n in wanted and n not in inflecting}
            cells.setdefault(Features(own | self._marks), form.weight)
        return list(cells.items())

    def _declined(
        self, stem: str, link: str, model: Reading, wanted: Features, source: str
    ) -> Reading:
        text, tag = stem + link + model.text, Features(model.features | self._marks)
        pos, weight = self._class(wanted, -1), round(model.weight, 4)
        return Reading(text, stem, pos, tag, None, weight, source, ())

    def _class(self, wanted: Features, usual: int) -> str:
        return wanted[POS] if wanted.get(POS) in self._classes else self._classes[usual]

    def _source(self, stem: str) -> str:
        if self._fold(stem) in self._listed:
            return "rule"
        return "derived" if any(map(self._is_marked, self._known(stem))) else "guess"

    @functools.cached_property
    def _models(self) -> dict[str, list[Reading]]:
        """The forms of each model word, with only the ending as their text."""
        found = {}
        for model in dict.fromkeys(self._conventions.acronym_models.values()):
            forms = [
                form
                for form in self._walker.generate(model, None, FIRST_TIER)
                if form.lemma == model
                and form.pos in self._classes
                and form.text.startswith(model)
                and not self._conventions.is_marked(form.features)
            ]
            found[model] = [
                f._replace(text=f.text[len(model) :], weight=_WEIGHT + f.weight - forms[0].weight)
                for f in forms
            ]
        return found

    @functools.cached_property
    def _endings(self) -> dict[str, list[Reading]]:
        found: dict[str, list[Reading]] = {}
        for forms in self._models.values():
            for form in forms:
                found.setdefault(form.text, []).append(form)
        found.pop("", None)
        return found

    def _known(self, word: str) -> list[Reading]:
        return self._walker.analyze(word.translate(self._capitals), None, FIRST_TIER)

    def _is_marked(self, reading: Reading) -> bool:
        return agrees(self._marks, reading.features)

    def _is_clipped(self, reading: Reading) -> bool:
        """An abbreviation of this kind is no likelier for being in capitals."""
        return self._is_marked(reading) and reading.pos not in self._classes

    def _shape(self, word: str) -> str:
        vowels = self._conventions.vowels
        return "".join(["v" if letter in vowels else "c" for letter in self._fold(word)])

    def _starts(self, text: str, stem: str) -> bool:
        return self._fold(text).startswith(self._fold(stem))

    def _fold(self, word: str) -> str:
        return word.translate(self._folding)


def _heavier(reading: Reading, cost: float) -> Reading:
    return _new(Reading, (*reading[:5], round(reading[5] + cost, 4), *reading[6:]))


def _weight_of_all(readings: Sequence[Reading]) -> float:
    least = min(reading.weight for reading in readings)
    return least - math.log(sum(math.exp(least - reading.weight) for reading in readings))


def _by_weight(readings: list[Reading]) -> list[Reading]:
    return sorted(readings, key=lambda reading: reading.weight)
