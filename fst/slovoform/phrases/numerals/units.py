"""Find what an amount counts, from an abbreviation, a sign, a code or a noun in any form."""

import functools
import re
from collections.abc import Callable
from typing import NamedTuple

from slovoform.archive import companions
from slovoform.errors import InputError
from slovoform.features import Features, FeatureSpec
from slovoform.io.tables import Columns
from slovoform.lookup.requests import Guess
from slovoform.lookup.word_lookup import WordLookup
from slovoform.phrases.concord import ANIMACY, ANIMATE, CASE, INANIMATE, NOMINATIVE, is_animate
from slovoform.phrases.conditions import matches
from slovoform.phrases.numerals.values import shown
from slovoform.phrases.numerals.words import CARDINAL, GROUP, NumeralWords
from slovoform.readings import Reading

Agree = Callable[[str, str, FeatureSpec, str | None, Guess], list[Reading]]
"""`PhraseService.agree`, which takes a text, a number, features, a part of speech and `guess`."""

COMPANION = "spoken-abbreviations"
"""The table that `verbalize` reads its units from too."""
NOUN = "NOUN"
GUESS = "guess"

_COLUMNS = Columns(required=["written", "spoken"], optional=["use", "cents"])
_USES_OF_UNITS = ("", "unit", "sum")
_ACCUSATIVE = "Acc"
_FIRST_WORD = re.compile(r"(?P<first>[^\s.]+)[\s.]+(?P<rest>[^\s.].*)")
_CACHE_SIZE = 1 << 12


class MeasureUnit(NamedTuple):
    """A noun or a noun phrase that is counted."""

    name: str
    """In the nominative, as it stands after "one"."""
    animacy: str
    """It is fixed once, since a thing and a person may be spelt alike: франк, "franc, Frank"."""
    cents: "MeasureUnit | None" = None
    scale: int = 1
    """1000 for тис. грн, "thousand hryvnias"."""


class Units:
    """The units of one grammar, and their forms after numbers."""

    def __init__(self, lookup: WordLookup, numeral_words: NumeralWords, agree: Agree) -> None:
        self._lookup = lookup
        self._agree = agree
        self._rules = numeral_words.rules
        self._has_animacy = ANIMACY in numeral_words.inventory
        self._names: dict[str, str] = {}
        """The name of a unit for each of its spellings, as listed and as `_key` writes them."""
        self._cents: dict[str, str] = {}
        self._scales: dict[str, int] = {}
        """The value of each form and abbreviation of "thousand" and the like."""
        self._read_scales(numeral_words)
        self._read_table()
        self.find = functools.lru_cache(_CACHE_SIZE)(self._find)
        self.form = functools.lru_cache(_CACHE_SIZE)(self._find_form)

    def _read_scales(self, numeral_words: NumeralWords) -> None:
        scale = GROUP
        while scale < numeral_words.limit:
            for form in numeral_words.paradigm(CARDINAL, scale):
                self._scales[form.text] = scale
            scale *= GROUP

    def _read_table(self) -> None:
        """Read the rows of units and scales. The compiler has checked them for `verbalize`."""
        for _, cells in companions.rows(self._lookup.archive, COMPANION, _COLUMNS):
            name = cells["spoken"]
            spellings = [written.strip() for written in cells["written"].split("|")]
            if cells["use"] in _USES_OF_UNITS:
                for written in (name, name.lower(), *spellings):
                    self._names[written] = name
                    self._names.setdefault(_key(written), name)
                if cells["cents"]:
                    self._cents[name] = cells["cents"]
            elif cells["use"] == "scale" and name in self._scales:
                self._scales |= dict.fromkeys(map(_key, spellings), self._scales[name])

    def _find(self, typed: str) -> MeasureUnit:
        """Find the unit that a caller means.

        Raises:
            InputError: It is neither in the table nor a noun or a noun phrase.
        """
        text = " ".join(typed.split())
        scale = 1
        words = _FIRST_WORD.fullmatch(text)
        if words and words["first"].lower() in self._scales:
            scale = self._scales[words["first"].lower()]
            text = words["rest"]

        name = self._listed_name(text)
        noun = self._noun(name or text) if name or self._may_be_noun(text) else None
        if noun is None:
            raise InputError(f"{shown(typed)} is neither a unit of {self._lookup.name} nor a noun")
        # A word that was typed in another form is found in the table only by its nominative.
        name = name or self._listed_name(noun.text)
        # A currency that is not listed has the cents of its head: "Singapore dollar".
        cents = self._cents.get(name or noun.base or "")
        return MeasureUnit(
            name=name or noun.text,
            animacy=self._animacy_of(noun, is_listed=bool(name or cents)),
            cents=MeasureUnit(cents, INANIMATE) if cents else None,
            scale=scale,
        )

    def _listed_name(self, text: str) -> str | None:
        """Look a unit up as it is typed, then with no stops, then in small letters and capitals."""
        if text in self._names:
            return self._names[text]  # A stop may matter: с is "second", and с. is "page".
        key = _key(text)
        if key in self._names:
            return self._names[key]
        if not all(word.islower() or word.isupper() or word.istitle() for word in text.split()):
            return None  # Mixed case has a meaning: мВт, "milliwatt", is not МВт, "megawatt".
        return self._names.get(key.lower()) or self._names.get(key.upper())

    def _noun(self, text: str) -> Reading | None:
        """Find the form that a noun or a noun phrase has after "one", if the text is either."""
        forms = self._forms(text, "1", NOMINATIVE)
        if not forms or forms[0].pos != NOUN:
            return None
        return forms[0]

    def _may_be_noun(self, text: str) -> bool:
        """Tell whether a text is words, a known noun, or an unknown one that is typed as its lemma.

        A guess at any other unknown word would put a lemma that was made up into a document.
        """
        if not text or any(character.isdecimal() for character in text):
            return False
        if " " in text:
            return True
        if known := self._lookup.analyze(text, None, None, False):
            return any(reading.pos == NOUN for reading in known)
        guesses = self._lookup.analyze(text, None, NOUN, True)
        lemmas = [guess.lemma for guess in guesses if "Abbr" not in guess.features]
        return self._lookup.fold(text) in map(self._lookup.fold, lemmas[:1])

    def _animacy_of(self, noun: Reading, is_listed: bool) -> str:
        """Decide whether a unit is a thing or a person, by the case in which they differ."""
        head = noun.base if noun.base and " " in noun.text else noun.text
        forms = self._forms(head, "1", _ACCUSATIVE, INANIMATE if is_listed else None)
        return ANIMATE if forms and is_animate(forms[0]) else INANIMATE

    def _find_form(self, unit: MeasureUnit, digits: str, case: str) -> Reading | None:
        """Choose the best form of a unit after a number."""
        forms = self._forms(unit.name, digits, case, unit.animacy)
        if not forms:
            return self._unchanging_form(unit, case)
        preferred = self._rules.patterns("prefer", Features({CASE: case}))
        best = next((form for form in forms if matches(form.text, preferred)), forms[0])
        if unit.animacy == ANIMATE:
            return best
        if case == _ACCUSATIVE:
            # Some things have a colloquial accusative too, which is spelt as their genitive.
            plain = {form.text for form in self._forms(unit.name, digits, NOMINATIVE, INANIMATE)}
            return next((form for form in forms if form.text in plain), best)
        return best

    def _unchanging_form(self, unit: MeasureUnit, case: str) -> Reading | None:
        """Find the singular of a noun that never changes. It serves for a plural that is unlisted.

        The dictionary has only the singular of some acronyms, such as ВВП, "GDP".
        """
        paradigm = self._lookup.paradigm(unit.name, NOUN)
        if any(form.text != unit.name for form in paradigm):
            return None
        return next(iter(self._forms(unit.name, "1", case, unit.animacy)), None)

    def _forms(
        self, name: str, digits: str, case: str, animacy: str | None = None
    ) -> list[Reading]:
        """List the forms after a number: those of this animacy, or any if there are none."""
        pos = None if " " in name else NOUN  # A phrase would ask it of its adjectives too.
        if animacy and self._has_animacy:
            if forms := self._agree(name, digits, {CASE: case, ANIMACY: animacy}, pos, True):
                return forms
        return self._agree(name, digits, {CASE: case}, pos, True)


def _key(written: str) -> str:
    """Drop the spaces and stops of an abbreviation, which writers put in or leave out at will."""
    return "".join(written.replace(".", " ").split())
