"""One transducer that reads numbers aloud, as kaldifst and sherpa-onnx run it.

A reading is a path through a network: a word before, the digits, and a word after. Its nodes
remember the case and gender, so that each piece is needed once.
"""

import itertools
import string
from collections.abc import Hashable, Iterable

import regex

from slovoform.compiler import automata
from slovoform.compiler.automata import Fst
from slovoform.compiler.pynini_import import pynini
from slovoform.export.verbalize.context import DECIMAL, WORD, YEAR, Contexts, cost
from slovoform.export.verbalize.numbers import (
    LAST_ORDINAL,
    ROUND,
    STOP,
    NumberReaders,
    keeping,
    rewriting,
    shortened,
    writing,
)
from slovoform.labels import EPSILON
from slovoform.phrases.numerals.words import CARDINAL, GROUP, ORDINAL
from slovoform.speech.verbalize.agreement import NumeralCell
from slovoform.speech.verbalize.verbalizer import Verbalizer
from slovoform.speech.verbalize.wording import Language

_NUMBER, _NO_NOUN, _LONE_DIGIT, _ABBREVIATION = 20.0, 10.0, 60.0, 20.0
_AFTER_NOUN = 5.0
"""A Roman numeral with no preposition most often depends on a noun."""
_FIRST_PIECE = 1000
_FEW_COUNTS, _LAST_STEM = 20, 200
_START, _END = "start", "end"
_SPACES, _DASHES = " \u00a0", "-–—"
_WIDE_MARKS = "\u00a0«»„“”–—…"
_PIECE = regex.compile(r"\{(\w+)[^}]*\}|\S+")
_ROMAN = [
    "X" * tens + ones
    for tens in range(4)
    for ones in ["", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX"]
]


def build(language: Language, verbalizer: Verbalizer) -> Fst:
    return _Network(language, verbalizer).sentences()


def _is(texts: Iterable[str], said: str = "") -> Fst:
    return rewriting((text, said) for text in texts)


class _Network:
    def __init__(self, language: Language, verbalizer: Verbalizer) -> None:
        self._verbalizer, self._tables = verbalizer, verbalizer.tables
        self._wording = wording = verbalizer.wording
        self._numbers = NumberReaders(wording)
        self._contexts = Contexts(language, verbalizer, self._numbers.classes)
        self._root, self._pieces = automata.started(), list[tuple[int, Fst]]()
        self._nodes: dict[Hashable, int] = {}
        self._gap = _is(["", *_SPACES], " ")
        self._letter = keeping(language.archive.conventions.alphabet)
        self._capital = keeping(
            c.upper() for c in language.archive.conventions.alphabet if c.isalpha()
        )
        self._years = keeping(
            str(n)
            for n in range(GROUP, LAST_ORDINAL)
            if next(verbalizer.scanner.tokens(str(n))).role == "year"
        )

    def _link(self, source: Hashable, piece: Fst, target: Hashable) -> None:
        if automata.is_empty(piece):
            return
        for node in (source, target):
            if node not in self._nodes:
                self._nodes[node] = self._root.add_state()
        label = _FIRST_PIECE + len(self._pieces)
        self._pieces.append((label, piece))
        automata.add_arc(self._root, self._nodes[source], (EPSILON, label), self._nodes[target])

    def sentences(self) -> Fst:
        for case in self._tables.cases:
            for column in ("cases", "amount", "year", "date", "time"):
                self._link(_START, self._contexts.before(column, case), (column, case))
            self._cardinals("cases", case)
            self._cardinals("amount", case)
            self._prices(case)
            self._ordinals(case)
            self._dates_and_times(case)
            self._abbreviations(case)
        self._link(_START, self._codes(), _END)
        stems = rewriting(
            (f"{count}-", self._wording.numerals.stems(count)[-1]) for count in range(1, _LAST_STEM)
        )
        self._link(_START, stems + self._letter**4 + self._letter.star + cost(WORD), _END)
        fixed = self._tables.abbreviations["fixed"].values()
        self._link(_START, shortened((item.written, item.spoken) for item in fixed), _END)
        return self._in_text()

    def _in_text(self) -> Fst:
        """Readings and other words stand between marks. A digit that none takes is read alone."""
        marks = {chr(code) for code in range(1, 128) if not chr(code).isalnum()} - {"'"}
        mark = keeping([*marks, *_WIDE_MARKS])
        follower = automata.one_of(range(0x80, 0xC0))
        anything = automata.one_of(range(1, 0x80)) | automata.union(
            automata.one_of(range(first, last)) + follower**count
            for first, last, count in ((0xC0, 0xE0, 1), (0xE0, 0xF0, 2), (0xF0, 0x100, 3))
        )
        letter = automata.difference(anything, automata.minimal(mark | keeping(string.digits)))
        letters = automata.minimal(letter.plus)
        digit = rewriting((d, self._wording.one_by_one(d)) for d in string.digits) + cost(
            _LONE_DIGIT
        )
        space = writing(" ")
        digits = digit + (space + digit).star
        mixed = (letters + space).ques + digits + (space + letters + space + digits).star
        self._link(_START, (letters | mixed + (space + letters).ques) + cost(WORD), _END)
        self._link(_START, mark, _START)
        self._link(_END, keeping({c: STOP * (c in "\r\n") for c in [*marks, *_WIDE_MARKS]}), _START)
        self._root.set_start(self._nodes[_START])
        self._root.set_final(self._nodes[_START]).set_final(self._nodes[_END], STOP)
        whole = pynini.replace(
            [(_FIRST_PIECE - 1, self._root), *self._pieces],
            call_arc_labeling="neither",
            return_arc_labeling="neither",
        )
        return whole.connect().arcsort("ilabel")

    def _cardinals(self, column: str, case: str) -> None:
        numbers, start, high = self._numbers, (column, case, "signed"), (column, case, "high")
        signs = self._tables.said["sign"]
        sign = rewriting((mark, f"{signs[mark]} ") for mark in "-−+" if mark in signs)
        self._link((column, case), cost(_NUMBER) + (sign | cost(1.0)), start)
        self._link(start, numbers.high(case), high)
        for gender in self._contexts.genders:
            cell, second = NumeralCell(CARDINAL, case, gender), (column, case, gender, "range")
            ends = {kind: (column, case, gender, kind) for kind in [*numbers.classes, ROUND]}
            for kind in numbers.classes:
                self._link(start, numbers.low(cell, kind, True), ends[kind])
                self._link(start, numbers.low(cell, kind, True) + _is(_DASHES, "-"), second)
                self._link(second, numbers.low(cell, kind, True), ends[kind])
                self._link(high, numbers.low(cell, kind, False), ends[kind])
                ended = (
                    (f"{count}-{said[-length:]}", said)
                    for count in numbers.classes[kind][:_FEW_COUNTS]
                    for said in [self._wording.number(str(count), cell)]
                    for length in (1, 2)
                    if case != self._wording.plain.case and count > 1 and count % 10
                )
                self._link(start, rewriting(ended) + cost(1.0), ends[kind])
            self._link(high, writing("", "000"), ends[ROUND])
            self._link(start, writing(self._wording.number("0", cell), "0"), ends[ROUND])
            ends[DECIMAL] = (column, case, gender, DECIMAL)
            self._link((column, case, DECIMAL), cost(1.0), ends[DECIMAL])
            halves = [
                (number.replace(".", mark), self._wording.half(lemmas, cell))
                for number, lemmas in self._tables.said["half"].items()
                for mark in ".,"
            ]
            self._link(start, rewriting(halves), ends[DECIMAL])
            for kind, node in ends.items():
                if column == "cases":
                    self._link(node, self._contexts.after((kind, case, gender)), _END)
                    continue
                self._link(node, self._units(kind, case, gender), _END)
                is_default = self._wording.number("1", cell) == self._wording.number(
                    "1", NumeralCell(CARDINAL, case)
                )
                self._link(node, cost(_NO_NOUN + (not is_default)), _END)
        fractions = rewriting(
            (f"{over}/{under}", self._wording.numerals.fraction(over, under, case))
            for over, under in itertools.combinations(range(1, 11), 2)
        )
        self._link(start, numbers.decimal(case) | fractions, (column, case, DECIMAL))

    def _counted(self, use: str, kind: str, case: str, gender: str | None) -> Fst:
        """The abbreviations of this gender, each with its form after such a number."""
        return self._gap + shortened(
            (written, form.text)
            for item in self._tables.abbreviations[use].values()
            for form in [self._wording.counted(item.spoken, kind, case)]
            if gender in (None, form.features.get("Gender", self._contexts.genders[0]))
            for written in {item.written, item.written.replace(" ", "")}
        )

    def _units(self, kind: str, case: str, gender: str) -> Fst:
        scale = self._counted("scale", kind, case, gender)
        self._link(("amount", case, gender, kind), scale, ("scaled", case))
        return self._counted("unit", kind, case, gender)

    def _prices(self, case: str) -> None:
        """A currency's sign before the number is said after it, so each has its own copy."""
        self._link(("scaled", case), self._counted("unit", ROUND, case, None).ques, _END)
        numbers = self._numbers
        for item in self._tables.abbreviations["unit"].values():
            if not regex.fullmatch(r"\p{Sc}", item.written):
                continue
            start, high = (item.written, case), (item.written, case, "high")
            forms = {
                kind: self._wording.counted(item.spoken, kind, case)
                for kind in [*numbers.classes, ROUND, DECIMAL]
            }
            said = {kind: writing(" " + form.text) for kind, form in forms.items()}
            cell = NumeralCell(CARDINAL, case, forms[ROUND].features.get("Gender", ""))
            self._link(("amount", case), writing("", item.written) + cost(_NUMBER), start)
            self._link(start, numbers.high(case, 2), high)
            self._link(high, writing("", "000") + said[ROUND], _END)
            scaled = self._counted("scale", DECIMAL, case, None) + said[ROUND]
            self._link(start, numbers.decimal(case) + (said[DECIMAL] | scaled), _END)
            for kind in numbers.classes:
                scaled = self._counted("scale", kind, case, None) + said[ROUND]
                self._link(start, numbers.low(cell, kind, True) + (said[kind] | scaled), _END)
                self._link(high, numbers.low(cell, kind, False) + said[kind], _END)

    def _ordinals(self, case: str) -> None:
        contexts, wording = self._contexts, self._wording
        lookalikes = {latin: own for own, latin in self._tables.said["roman"].items()}
        roman = rewriting(
            (written, str(value))
            for value, letters in enumerate(_ROMAN)
            for written in {letters, "".join(lookalikes.get(c, c) for c in letters)}
            if (written.isascii() and written) or len(written) > 1
        )
        short = keeping(map(str, range(1, GROUP)))
        for gender in [*contexts.genders, ""]:
            cell = NumeralCell(ORDINAL, case, gender, "Sing" if gender else "Plur")
            reader, done = self._numbers.ordinal(cell) + cost(_NUMBER), (ORDINAL, case, gender)
            ended, year = (*done, "ended"), (*done, YEAR)
            self._link(("cases", case), self._with_ending(reader, cell), ended)
            self._link(ended, cost(_NO_NOUN + (gender != "Masc") / 2), _END)
            if not gender:
                self._link(ended, keeping(_SPACES) + self._letter.plus + cost(WORD + 4), _END)
                continue
            self._link(ended, cost(0.0), done)
            self._link(("cases", case), automata.compose(short | roman, reader), done)
            if case in self._tables.government.get("NOUN", {}).get("year", ()):
                self._link(_START, automata.compose(roman, reader) + cost(_AFTER_NOUN), done)
            self._link(done, contexts.after((ORDINAL, case, gender)), _END)
            nouns = self._gap + shortened(
                (item.written, form.text)
                for item in self._tables.abbreviations["ordinal"].values()
                for form in [wording.inflected(item.spoken, case)]
                if form.features.get("Gender") == gender and item.written.endswith(".")
            )
            self._link(done, nouns + cost(_NUMBER / 2), _END)
            if automata.is_empty(named := contexts.after((YEAR, case, gender))):
                continue
            years = automata.compose(self._years, reader)
            self._link(("year", case), years, year)
            self._link(("cases", case), years + cost(1.0), year)
            self._link(year, named | cost(_NO_NOUN), _END)
            self._link(year, nouns, _END)
            if case in self._tables.words["month-case"]:
                self._link("month", keeping(_SPACES) + years, year)

    def _with_ending(self, reader: Fst, cell: NumeralCell) -> Fst:
        """An ending after a hyphen must be one that the cell has."""
        texts = [self._wording.number(str(n), cell) for n in (*range(1, 11), 40)]
        endings = {text[-length:] for text in texts for length in (1, 2, 3)}
        return reader + _is(f"-{ending}" for ending in endings)

    def _dates_and_times(self, case: str) -> None:
        wording, scanner, words = self._wording, self._verbalizer.scanner, self._tables.words
        values = {
            "day": [f"{n:0{width}}" for n in range(1, 32) for width in (1, 2)],
            "month": [f"{n:02}" for n in range(1, 13)],
            "year": list(map(str, range(1900, 2100))),
            "hour": [f"{n:0{width}}" for n in range(25) for width in (1, 2)],
            "minute": [f"{n:02}" for n in range(1, 60)],
        }
        said = {}
        for sample in ("24.08.1991", "12:30"):
            for piece in _PIECE.finditer(next(scanner.tokens(sample)).template):
                if (name := piece[1]) in values:
                    said[name] = rewriting(
                        (value, wording.filled(piece[0], {name: value}, case))
                        for value in values[name]
                    )
                elif not name and "year" in said:
                    said["year"] += writing(" " + piece[0])
        if said.keys() != values.keys():
            return
        stop, month_case = writing(" ", "."), words["month-case"][0]
        months = keeping({wording.inflected(m, month_case).text: WORD for m in words["month"]})
        self._link(("date", case), said["day"] + stop + said["month"] + stop + said["year"], _END)
        self._link(("date", case), said["day"] + keeping(_SPACES) + months, "month")
        minutes = writing("", ":00") | writing(" ", ":") + said["minute"]
        self._link(("time", case), said["hour"] + minutes, _END)
        if case == month_case:
            forms = (
                wording.inflected(m, each).text
                for m in words["month"]
                for each in self._tables.cases
            )
            self._link(_START, keeping(dict.fromkeys(forms, WORD)), "month")
            self._link("month", cost(0.0), _END)

    def _abbreviations(self, case: str) -> None:
        """The name or number after one is read here too, since it shows which word is meant."""
        known, plain = self._tables.abbreviations, self._wording.plain

        def said(*uses: str) -> Fst:
            items = {item.written: item for use in uses for item in known[use].values()}
            return rewriting(
                (change(written), change(self._wording.inflected(item.spoken, case).text))
                for written, item in items.items()
                for change in (str, str.capitalize)[: 1 + (len(written) > len("a."))]
            ) + cost(_ABBREVIATION)

        name = self._gap + self._capital + self._letter.plus + cost(WORD)
        lag = cost(float(case in self._tables.words["motion-case"]))
        self._link(("cases", case), lag + (said("name", "title") + name | said("noun")), _END)
        self._link(("cases", case), lag + said("label") + self._gap, ("amount", plain.case))

    def _codes(self) -> Fst:
        """Telephone numbers, in the groups that are written."""
        plain, digits = self._wording.plain, string.digits
        counts = automata.union(self._numbers.low(plain, k, True) for k in self._numbers.classes)
        zero, space = writing(self._wording.one_by_one("0"), "0"), writing(" ")
        pairs = keeping(
            "".join(run) for size in (2, 3) for run in itertools.product(digits, repeat=size)
        )
        group = automata.compose(pairs, (zero + space).star + (zero | counts))
        gap = _is([" ", "-", ") ", " (", ")", "("], " ")
        plus = writing(self._tables.said["sign"].get("+", "") + " ", "+")
        first = plus + group | _is(["", "("]) + automata.compose(
            keeping("0") + keeping(digits).star, group | zero
        )
        rest = automata.minimal(gap + group)
        return (
            (first + rest**2 | group + automata.minimal(writing(" ", "-") + group))
            + rest.plus
            + cost(_NUMBER)
        )
