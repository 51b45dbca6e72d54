"""Write numbers in words, read them back, and put them into other forms."""

import functools
import itertools
from collections.abc import Iterator, Mapping, Sequence

from slovoform.features import POS, Features, FeatureSpec, checked
from slovoform.lookup.interface import Lookup
from slovoform.phrases.numerals.layout import Layout, Layouts, Number, Value, value_of
from slovoform.phrases.numerals.parser import Parser
from slovoform.phrases.numerals.words import (
    CARDINAL,
    COLLECTIVE,
    INFLECTED,
    ORDINAL,
    Choices,
    NumeralWords,
)
from slovoform.readings import Reading

_KIND = "NumType"
_REMEMBERED = 1 << 14
_OTHER_CASE_COST = 8.0
_LONGEST_ENDING = 3


class Numerals:
    """A result's weight is its rank among the ways to say the number, from 0."""

    def __init__(self, words: Lookup) -> None:
        archive = words.archive
        self.inventory = {**archive.metadata["features"], _KIND: (CARDINAL, ORDINAL, COLLECTIVE)}
        self._analyze = functools.partial(words.analyze, guess=False)
        self._fold = words.fold
        self._words = NumeralWords(archive, functools.partial(words.paradigm, guess=False))
        self._layouts = Layouts(self._words)
        self._spelt = functools.lru_cache(_REMEMBERED)(self._spell)
        self._lemmas = functools.lru_cache(_REMEMBERED)(self._nominatives)
        self._readings = functools.lru_cache(_REMEMBERED)(self._read)
        self._checked = functools.lru_cache(_REMEMBERED)(self._check)
        self._cell = functools.cache(self._cell_for)

    def wanted(self, features: FeatureSpec) -> Features:
        """Check a caller's features against the grammar's `inventory`, which has all kinds."""
        return (
            self._checked(features) if isinstance(features, str | None) else self._check(features)
        )

    def _check(self, features: FeatureSpec) -> Features:
        return checked(features, None, self.inventory)

    def spell(self, number: Number, wanted: Features) -> list[Reading]:
        """The number in words, best first. Features that are not named have their defaults."""
        return list(self._spelt(value_of(number, self._words.limit), wanted))

    @property
    def limit(self) -> int:
        """The first number that has no name."""
        return self._words.limit

    def texts(self, number: Number, wanted: Features) -> list[str]:
        """The texts that `spell` gives, which are quicker to find with no lemmas and features."""
        kind, cell = self._cell(wanted)
        layouts = self._layouts.of(value_of(number, self.limit), kind, cell) if cell else []
        return [
            " ".join([(place[rank] if rank < len(place) else place[0]).text for place in places])
            for places, _ in layouts
            for rank in range(max(map(len, places)))
        ]

    def fraction(self, numerator: int, denominator: int, case: str) -> str:
        """A common fraction in words, which is said as the end of a decimal is."""
        places = self._layouts.fraction(numerator, denominator, case)
        return " ".join(place[0].text for place in places)

    def stems(self, count: int) -> list[str]:
        """The ways in which a number from 1 to 999 starts a compound word."""
        return list(filter(None, self._words.stems(count)))

    def read(self, words: Sequence[str]) -> list[tuple[str, Reading]]:
        """The digits and each reading of words that are one numeral, best first."""
        return [(str(value), reading) for value, reading in self._found(words)]

    def forms(self, words: Sequence[str], wanted: Features, case: str | None) -> list[Reading]:
        """The forms of a numeral that have the wanted features, and otherwise keep its own.

        With `case`, the words must be in that case, and stand for their whole paradigm: if no
        case is wanted, the other cases follow their own.
        """
        readings = [pair for pair in self._found(words) if case in (None, pair[1].features["Case"])]
        if not readings:
            return []
        value, source = readings[0]
        # Asking for a gender asks for the singular, which alone has one.
        kept = dict(source.features)
        if "Gender" in wanted:
            kept.pop("Number", None)
        cases = [wanted.get("Case", kept["Case"])]
        if case and "Case" not in wanted:
            cases += [other for other in self._cases if other != case]
        found = []
        for each in cases:
            forms = self._spelt(value, Features(kept | wanted | {"Case": each}))
            # A numeral that was typed with no "one" before its scale stays so.
            same = [form for form in forms if form.lemma == source.lemma] or forms
            if source.pos == _pos(ORDINAL) or value == Value(0):
                # These have variants of the stem, and the one that was typed stays.
                stem = source.text[: max(2, len(source.text) - _LONGEST_ENDING)]
                same = sorted(same, key=lambda form: not form.text.startswith(stem))
            cost = _OTHER_CASE_COST * (each != cases[0])
            found += [form._replace(weight=cost + rank) for rank, form in enumerate(same)]
        return found

    def _cell_for(self, wanted: Features) -> tuple[str, Features | None]:
        """The kind and the cell, which is None if no numeral can have these features."""
        kind = wanted.get(_KIND, ORDINAL if wanted.get(POS) == _pos(ORDINAL) else CARDINAL)
        if wanted.keys() - {*INFLECTED, _KIND, POS} or wanted.get(POS, _pos(kind)) != _pos(kind):
            return kind, None
        named = {name: wanted[name] for name in INFLECTED if name in wanted}
        return kind, Features(self._words.default | named)

    def _spell(self, value: Value, wanted: Features) -> tuple[Reading, ...]:
        kind, cell = self._cell(wanted)
        if cell is None:
            return ()
        found: list[Reading] = []
        layouts = self._layouts.of(value, kind, cell)
        lemmas = _best_texts(layouts) if cell == self._words.default else self._lemmas(value, kind)
        for layout, lemma in zip(layouts, lemmas, strict=False):
            # Words change their variant together, so that the series of endings are not mixed.
            for rank in range(max(map(len, layout.places))):
                forms = [place[rank] if rank < len(place) else place[0] for place in layout.places]
                features = _features(kind, cell["Case"], layout.shown, forms[-1].features)
                text = " ".join([form.text for form in forms])
                found.append(_reading(text, lemma, features, len(found)))
        return tuple(found)

    def _nominatives(self, value: Value, kind: str) -> list[str]:
        """The lemma of each layout."""
        return _best_texts(self._layouts.of(value, kind, self._words.default))

    def _found(self, typed: Sequence[str]) -> Sequence[tuple[Value, Reading]]:
        words = self._parser.words_in(typed)
        return self._readings(tuple(word.text for word in words)) if words else ()

    def _read(self, texts: tuple[str, ...]) -> list[tuple[Value, Reading]]:
        """The words are a numeral in each cell for which spelling could have given them."""
        found: dict[Features, tuple[Value, Reading]] = {}
        for value, kind in self._parser.values(self._parser.words_in(texts)):
            lemmas = self._lemmas(value, kind)
            for case in self._cases:
                for layout, number, last in self._fitting(texts, value, kind, case):
                    features = _features(kind, case, layout.shown, last.features)
                    reading = _reading(" ".join(texts), lemmas[number], features, len(found))
                    found.setdefault(features, (value, reading))
        return list(found.values())

    def _fitting(
        self, texts: Sequence[str], value: Value, kind: str, case: str
    ) -> Iterator[tuple[Layout, int, Reading]]:
        """The layouts of a case that hold the words, each with its index and its last form."""
        for cell in self._cells[case]:
            layouts = self._layouts.of(value, kind, cell)
            may_vary = False
            for index, layout in enumerate(layouts):
                *first, last = layout.places
                if len(first) == len(texts) - 1 and all(map(_form_in, first, texts)):
                    may_vary |= bool(layout.shown)
                    if form := _form_in(last, texts[-1]):
                        yield layout, index, form
            if not may_vary:
                return  # The cells of one case differ in the last word alone.

    @functools.cached_property
    def _parser(self) -> Parser:
        return Parser(self._words, self._fold, lambda word: [r.text for r in self._analyze(word)])

    @functools.cached_property
    def _cases(self) -> list[str]:
        """Those in which numerals have forms of their own."""
        cases = self.inventory["Case"]
        return [case for case in cases if not any(self._words.fitting("case", {"Case": case}))]

    @functools.cached_property
    def _cells(self) -> dict[str, list[Features]]:
        names = [name for name in ("Number", "Gender", "Animacy") if name in self.inventory]
        rows = list(itertools.product(*(self.inventory[name] for name in names)))
        return {
            case: [Features(zip(names, row, strict=True), Case=case) for row in rows]
            for case in self._cases
        }


def _best_texts(layouts: list[Layout]) -> list[str]:
    return [" ".join([place[0].text for place in layout.places]) for layout in layouts]


def _form_in(place: Choices, text: str) -> Reading | None:
    for form in place:
        if form.text == text:
            return form
    return None


def _pos(kind: str) -> str:
    return "ADJ" if kind == ORDINAL else "NUM"


@functools.cache
def _features(kind: str, case: str, shown: Sequence[str], last: Mapping[str, str]) -> Features:
    own = {name: last[name] for name in shown if name in last}
    return Features(sorted((own | {"Case": case, _KIND: kind}).items()))


def _reading(text: str, lemma: str, features: Features, rank: int) -> Reading:
    return Reading(text, lemma, _pos(features[_KIND]), features, None, float(rank), "rule", ())
