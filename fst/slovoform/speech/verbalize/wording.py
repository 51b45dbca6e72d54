"""Put a token into words, once its case and gender are chosen."""

import functools
import itertools
import unicodedata
from collections.abc import Mapping
from typing import NamedTuple, Protocol

import regex

from slovoform.features import Features, FeatureSpec, agrees
from slovoform.lookup.interface import Lookup
from slovoform.lookup.tokens.digits import ROMAN_VALUES
from slovoform.phrases.numerals.spelling import Numerals
from slovoform.phrases.numerals.words import CARDINAL, GROUP, ORDINAL
from slovoform.readings import Reading
from slovoform.speech.verbalize.agreement import Agreement, NumeralCell
from slovoform.speech.verbalize.tables import Abbreviation, SpokenTables
from slovoform.speech.verbalize.tokens import SpokenToken
from slovoform.text.tagger.tagging import Tagger

REMEMBERED = 1 << 14
_SLOT = regex.compile(r"\{(\w+)(?::([^}]*))?\}")
_RUNS, _DECIMAL = regex.compile(r"\d+"), regex.compile(r"(.*)[.,](\d+)")
_THING = ("NOUN", "Inan")
_LONGEST_CODE = 6
"""A longer run of digits inside a code is read one by one."""


class Language(Lookup, Protocol):
    """What reading aloud needs of a Morphology."""

    @property
    def tagger(self) -> Tagger: ...

    def agree(self, lemma: str, number: str, features: FeatureSpec = None) -> list[Reading]: ...

    def inflect(self, word: str, features: FeatureSpec) -> list[Reading]: ...


class Quantity(NamedTuple):
    """A token that is a number or a range. Numbers are plain digits, with a point."""

    number: str
    upto: str
    under: str
    """A fraction's denominator."""
    ending: str
    scale: str
    unit: Abbreviation | None
    noun: Abbreviation | None
    """What an ordinal stands before."""

    @property
    def last(self) -> str:
        """The number that the next word agrees with. Any fraction counts as a decimal does."""
        return "0.1" if self.under else self.upto or self.number

    @property
    def counted(self) -> str:
        """The word that is said after the number, if the token has one."""
        return self.scale or (self.unit.spoken if self.unit else "")


class Wording:
    def __init__(self, language: Language, numerals: Numerals, tables: SpokenTables) -> None:
        self._language, self.numerals, self._tables = language, numerals, tables
        self.agreement = Agreement(language.archive.conventions, tables.cases)
        self.forms = functools.lru_cache(REMEMBERED)(self._forms)
        self.inflected = functools.lru_cache(REMEMBERED)(self._inflected)
        self._agreed = functools.lru_cache(REMEMBERED)(self._after_number)
        self._paradigm = functools.lru_cache(REMEMBERED)(self._noun_forms)
        self.plain = NumeralCell(CARDINAL, numerals.spell(1, Features())[0].features["Case"])

    def quantity(self, token: SpokenToken) -> Quantity:
        part, find = token.parts.get, self._tables.find
        value = self._roman if token.role == "roman" else _plain_digits
        scale = ""
        if written := part("scale"):
            listed = find("scale", written)
            scale = listed.spoken if listed else self._language.analyze(written)[0].lemma
        return Quantity(
            value(part("number", "")),
            value(part("upto", "")),
            part("under", ""),
            part("ending", ""),
            scale,
            find("unit", part("unit")),
            find("ordinal", part("noun")),
        )

    def number(self, digits: str, cell: NumeralCell) -> str:
        forms = self.forms(digits, cell)
        return forms[0] if forms else self.one_by_one(digits)

    def _forms(self, digits: str, cell: NumeralCell) -> list[str]:
        if len(digits.partition(".")[0]) >= len(str(self.numerals.limit)):
            return []
        return self.numerals.texts(digits, cell.features)

    def one_by_one(self, digits: str) -> str:
        return " ".join([self.forms(digit, self.plain)[0] for digit in digits if digit.isdecimal()])

    def _inflected(self, text: str, case: str, number: str = "") -> Reading:
        """A word or phrase of a table. One that does not decline stays as it is."""
        wanted = {"Case": case} | ({"Number": number} if number else {})
        cell = {"Number": "Sing"} | wanted
        forms = [] if " " in text else [f for f in self._paradigm(text) if agrees(cell, f.features)]
        forms.sort(key=lambda form: form.weight)
        forms = forms or self._language.inflect(text, wanted)
        forms = [form for form in forms if form.pos != "VERB" and "Abbr" not in form.features]
        forms = _things_first([form for form in forms if form.lemma == text] or forms)
        if not forms:
            return _unchanged(text)
        patterns = tuple(self._tables.said["ending"].get(case, "").split())
        rivals = [form for form in forms if form.features == forms[0].features]
        avoided = tuple(self._tables.said["avoided-ending"].get(case, "").split())
        return min(rivals, key=lambda f: (f.text.endswith(avoided), not f.text.endswith(patterns)))

    def _noun_forms(self, lemma: str) -> list[Reading]:
        forms = self._language.paradigm(lemma, pos="NOUN", guess=False)
        forms = [form for form in forms if form.lemma == lemma and "Abbr" not in form.features]
        return [form for form in forms if form.features.get("Animacy") == _THING[1]] or forms

    def counted(self, text: str, digits: str, case: str) -> Reading:
        """A unit after a number."""
        return self._agreed(text, self.agreement.representative(digits), case)

    def _after_number(self, text: str, digits: str, case: str) -> Reading:
        if " " in text or not (paradigm := self._paradigm(text)):
            forms = self._phrase_after(text, digits, case)
        else:
            # The same as `agree`, which would look the word up again for each number and case.
            forms = self.agreement.rules.forms_after(digits, paradigm, Features(Case=case))
        if not forms:
            return _unchanged(text)
        own = forms[0].features
        if own.get("Number") == "Sing" and own.get("Case") in self._tables.said["ending"]:
            return self.inflected(text, own["Case"], "Sing")
        return forms[0]

    def _phrase_after(self, text: str, digits: str, case: str) -> list[Reading]:
        """Its head may have been taken for a person, where a thing's form is the plain one."""
        forms = self._language.agree(text, digits, {"Case": case})
        if forms and forms[0].base and forms[0].base != text and case != self.plain.case:
            head, plain = (self.counted(forms[0].base, digits, c) for c in (case, self.plain.case))
            if head.text == plain.text and head.text not in forms[0].text.split():
                return self._language.agree(text, digits, {"Case": self.plain.case})
        return forms

    def of_quantity(
        self, token: SpokenToken, quantity: Quantity, cell: NumeralCell, is_counting: bool
    ) -> str:
        signs, part = self._tables.said["sign"], token.parts.get
        number, upto, under, ending, scale, unit, noun = quantity
        cents = ""
        if unit and unit.cents and not (scale or upto) and len(number.partition(".")[2]) == 2:
            number, _, cents = number.partition(".")
            quantity = quantity._replace(number=number)
        words = [signs.get(part("sign", ""), "")]
        if under:
            if whole := part("whole"):
                words += self.number(whole, cell), *self._tables.words["and"]
            words.append(self.numerals.fraction(int(number), int(under), cell.case))
        elif upto:
            first, second = (self._one(each, cell, ending, is_counting) for each in (number, upto))
            second = f"{signs.get(part('sign2', ''), '')} {second}".lstrip()
            words.append(first + (" – " if " " in first + second else "-") + second)
        else:
            words.append(self._one(number, cell, ending, is_counting))
        if letter := part("letter"):
            words[-1] += f"-{letter}"
        if scale:
            words.append(self.counted(scale, quantity.last, cell.case).text)
        if unit:
            digits = str(GROUP) if scale else quantity.last
            words.append(self.counted(unit.spoken, digits, cell.case).text)
            if cents.strip("0"):
                words.append(self.amount(str(int(cents)), unit.cents, cell.case))
        if per := self._tables.find("unit", part("per")):
            case = self._tables.words["per-case"][0]
            role = "per-price" if unit and unit.cents else "per"
            words += *self._tables.words[role], self.inflected(per.spoken, case).text
        if noun:
            is_plural = cell.number == "Plur" or upto
            words.append(self.inflected(noun.spoken, cell.case, "Plur" if is_plural else "").text)
        return " ".join(filter(None, words))

    def half(self, lemmas: str, cell: NumeralCell) -> str:
        wanted = {"Case": cell.case, "Gender": cell.gender}
        forms = [form for lemma in lemmas.split() for form in self._language.paradigm(lemma)]
        return next((f.text for f in forms if agrees(wanted, f.features)), lemmas.split()[0])

    def amount(self, digits: str, unit: str, case: str) -> str:
        noun = self.counted(unit, digits, case)
        cell = NumeralCell(CARDINAL, case, noun.features.get("Gender", ""))
        return f"{self.number(digits, cell)} {noun.text}"

    def _one(self, digits: str, cell: NumeralCell, ending: str, is_counting: bool) -> str:
        if is_counting and (half := self._tables.said["half"].get(digits)):
            return self.half(half, cell)
        fitting = [form for form in self.forms(digits, cell) if form.endswith(ending)]
        return fitting[0] if fitting else self.number(digits, cell)

    def filled(self, template: str, parts: Mapping[str, str], case: str) -> str:
        """A slot whose group did not match is left out."""

        def fill(slot: "regex.Match[str]") -> str:
            name, manner = slot[1], slot[2] or ""
            if manner == "word":
                return self.inflected(name, case).text
            if name not in parts:
                return ""
            if manner == "stem":
                return self._stem(parts[name], parts.get("word", ""))
            return self._slot(parts[name], manner, case)

        return " ".join(_SLOT.sub(fill, template).split())

    def _slot(self, text: str, manner: str, case: str) -> str:
        tables = self._tables
        match manner:
            case "":
                return self._code(text)
            case "text":
                return text
            case "sign":
                return tables.said["sign"][text]
            case "digits":
                return self.one_by_one(text)
            case "groups":
                return " ".join(self._group(g) for run in _RUNS.findall(text) for g in _cut(run))
            case "dotted":
                return f" {tables.said['sign']['.']} ".join(map(self._code, text.split(".")))
            case "month":
                month = tables.words["month"][int(text) - 1]
                return self.inflected(month, tables.words["month-case"][0]).text
        kind, *items = manner.split()
        named = dict(item.partition("=")[::2] for item in items)
        return self.number(
            text, NumeralCell(kind, named.get("Case", case), named.get("Gender", ""))
        )

    def _code(self, text: str) -> str:
        """Digits that agree with nothing, raised ones and signs such as ½ among them."""
        if unicodedata.category(text[0]) == "No":
            runs = _RUNS.findall(spelt := unicodedata.normalize("NFKC", text))
            if "⁄" in spelt and len(runs) == 2:
                return self.numerals.fraction(int(runs[0]), int(runs[1]), self.plain.case)
            text = runs[0] if runs else str(int(unicodedata.numeric(text, 0)))
        if not text.isdecimal():
            return self.number(_plain_digits(text), self.plain)
        if len(text) > _LONGEST_CODE or not int(text[0]):
            return self.one_by_one(text)
        return self.number(text, self.plain)

    def _group(self, digits: str) -> str:
        rest = digits.lstrip("0")
        zeros = self.one_by_one(digits[: len(digits) - len(rest)])
        return f"{zeros} {self.number(rest, self.plain) if rest else ''}"

    def _stem(self, digits: str, word: str) -> str:
        """The first of a numeral's stems stands before a vowel, and the last elsewhere."""
        if int(digits) >= GROUP:
            return self._tables.said["stem"].get(digits) or self.number(digits, self.plain) + "-"
        is_open = word and word[0] in self._language.archive.conventions.vowels
        return self.numerals.stems(int(digits))[0 if is_open else -1]

    def _roman(self, letters: str) -> str:
        values = [
            ROMAN_VALUES[self._tables.said["roman"].get(letter, letter)] for letter in letters
        ]
        pairs = zip(values, [*values[1:], 0], strict=False)
        return str(sum(-one if one < other else one for one, other in pairs) or "")

    def ordinal(self, noun: Mapping[str, str], case: str, number: str = "Sing") -> NumeralCell:
        """The cell of an ordinal before a noun with these features."""
        gender = noun.get("Gender", "") if number == "Sing" else ""
        return NumeralCell(ORDINAL, case, gender, number, noun.get("Animacy", ""))


def _things_first(forms: list[Reading]) -> list[Reading]:
    """A unit may share its name with a word for a person, which declines otherwise."""
    return sorted(forms, key=lambda form: (form.pos, form.features.get("Animacy")) != _THING)


def _unchanged(text: str) -> Reading:
    return Reading(text, text, "NOUN", Features(), None, 0.0, "none", ())


def _plain_digits(written: str) -> str:
    """A mark that stands twice parts groups, and one that stands once starts the decimals."""
    if written.isascii() and written.isdecimal():
        return written
    whole, fraction = written, ""
    if (match := _DECIMAL.fullmatch(written)) and written.count(written[match.end(1)]) == 1:
        whole, fraction = match[1], f".{match[2]}"
    return "".join(_RUNS.findall(whole)) + fraction


def _cut(run: str) -> list[str]:
    """Digits in threes, with pairs at the end: 067 123 45 67."""
    if len(run) <= 3:
        return [run]
    pairs = {0: 0, 1: 2, 2: 1}[len(run) % 3]
    cuts = [*range(0, len(run) - 2 * pairs, 3), *range(len(run) - 2 * pairs, len(run) + 1, 2)]
    return [run[start:end] for start, end in itertools.pairwise(cuts)]
