"""The other forms of one word of a phrase, spelt as the word was typed."""

import functools
from collections.abc import Callable, Mapping, Sequence

from slovoform.conventions import Conventions
from slovoform.features import Features
from slovoform.lookup.inflection import tag_of, word_of
from slovoform.phrases.noun_phrases.parsing import AGREEING, ANIMACY, CASE, GENDER, NUMBER
from slovoform.readings import Reading
from slovoform.strings import shared_length

_STAND_INS = {"Voc": "Nom", "Par": "Gen"}
"""The case of a word that lacks the one that its head is in."""
_MOST_WORDS = 4096


class WordForms:
    def __init__(self, paradigm: Callable[[str], list[Reading]], conventions: Conventions) -> None:
        self._paradigm, self._conventions = functools.lru_cache(_MOST_WORDS)(paradigm), conventions
        loosely = {meant: typed for typed, meant in conventions.alternates.items()}
        folds = {typed: meant for typed, meant in conventions.folding().items() if meant}
        self._folding = {k: loosely.get(v, v) for k, v in folds.items()} | str.maketrans(loosely)

    def of(self, reading: Reading, typed: str) -> list[Reading]:
        """All that differ from the reading only in what agrees, best first."""
        word, rest = word_of(reading, self._conventions), self._rest(reading)
        forms = [
            form._replace(text=self.as_typed(form.text, typed))
            for form in self._paradigm(reading.lemma)
            if word_of(form, self._conventions)[1] == word[1] and self._rest(form) == rest
            if self._plain(form.lemma) == self._plain(reading.lemma)
            if ("Abbr" in form.features) == ("Abbr" in reading.features)
        ]
        if not forms and "Abbr" in reading.features and GENDER in reading.features:
            # Only the sentence tells an acronym's gender, so its own forms have none.
            bare = Features({n: v for n, v in reading.features.items() if n != GENDER})
            gender = {GENDER: reading.features[GENDER]}
            found = self.of(reading._replace(features=bare, pos="PROPN"), typed)
            return [form._replace(features=Features(form.features | gender)) for form in found]
        # Of several forms in its cell, the one that was typed stays.
        others = [form for form in forms if form[2:4] != reading[2:4] or form.text != typed]
        if "VerbForm" in reading.features:
            # A verb may have two participles of one kind.
            others.sort(key=lambda form: -shared_length(form.text, typed[:-3]))
        return [reading._replace(text=typed), *others]

    def agreeing(self, forms: Sequence[Reading], wanted: Mapping[str, str]) -> Reading | None:
        """The best form that has the case, and goes against nothing else that is wanted."""
        for case in (wanted[CASE], _STAND_INS.get(wanted[CASE])):
            fitting = [
                form
                for form in forms
                if form.features.get(CASE) == case
                if all(form.features.get(n, v) == v for n, v in wanted.items() if n != CASE)
            ]
            if fitting:
                return min(fitting, key=lambda form: self._conventions.is_marked(tag_of(form)))
        return None

    def as_typed(self, form: str, typed: str) -> str:
        """Each part keeps the letters that it shares with the typed one, and its letter case."""
        for mark in (" ", self._conventions.joiner):
            if mark and 0 < form.count(mark) == typed.count(mark):
                return mark.join(map(self.as_typed, form.split(mark), typed.split(mark)))
        shared = shared_length(self._plain(form), self._plain(typed))
        is_acronym = form[:shared].isupper() and shared > 1
        if typed.isupper() and len(typed) > 1 and not is_acronym:
            return typed[:shared] + form[shared:].upper()
        if not shared and typed[0].isupper():
            return form[0].upper() + form[1:]
        return typed[:shared] + form[shared:]

    def are_alike(self, first: str, second: str) -> bool:
        return self._plain(first) == self._plain(second)

    def _plain(self, text: str) -> str:
        return text.translate(self._folding)

    def _rest(self, reading: Reading) -> dict[str, str]:
        return {
            name: value
            for name, value in reading.features.items()
            if name not in AGREEING and not self._conventions.is_marked({name: value})
        }


def concord_with(head: Reading) -> Features:
    """What a head asks of its modifiers."""
    wanted = {name: head.features[name] for name in (CASE, NUMBER, GENDER) if name in head.features}
    animacy = head.features.get(f"{ANIMACY}[gram]") or head.features.get(ANIMACY)
    return Features(wanted | ({ANIMACY: animacy} if animacy else {}))
