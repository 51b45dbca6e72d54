"""Decline the toponyms in which a noun stands before the hyphen.

An example is Кам'янець-Подільський, "Kamianets of Podillia".

A dictionary may list such a name with a first part that never changes, or also as the adjective
that is formed from it, or not at all. The name is then declined by its parts.
"""

from collections.abc import Sequence

from slovoform.features import Features, agrees
from slovoform.lookup.inflection import tag_of
from slovoform.lookup.word_lookup import WordLookup
from slovoform.phrases.concord import CASE, NOUN_POS, NUMBER, concord_with, in_concord, is_animate
from slovoform.phrases.names.roles import NAME_TYPE
from slovoform.phrases.places.features import PLACE, as_inanimate, has_places
from slovoform.phrases.specialists import Specialists
from slovoform.phrases.word_forms import WordForms
from slovoform.readings import Reading


class HyphenatedToponyms:
    """Declines such names for one grammar, whose joiner is the hyphen."""

    def __init__(self, lookup: WordLookup, word_forms: WordForms, specialists: Specialists) -> None:
        self._lookup = lookup
        self._word_forms = word_forms
        self._specialists = specialists
        self._joiner = lookup.archive.conventions.joiner
        self._of_place = {NAME_TYPE: PLACE} if has_places(lookup) else {}

    def paradigm(self, typed: str) -> list[Reading]:
        """List all the forms of such a name, which may be in any case. Another word has none."""
        if not self._joiner or self._joiner not in typed.strip(self._joiner):
            return []
        return self.forms(typed, Features(), None)

    def forms(self, typed: str, wanted: Features, case: str | None) -> list[Reading]:
        """List the wanted forms of a hyphenated word, or none if it is no name of this kind.

        `case` is the case that the word is in, or None for any.
        """
        parts = typed.split(self._joiner)
        if not _is_spelt_as_name(parts):
            return []
        listed = [reading for reading in self._lookup.analyze(typed) if reading.source == "lexicon"]
        nouns = [reading for reading in listed if _is_noun_in(reading, case)]
        is_other_word = bool(listed) and not nouns
        if is_other_word or any(map(is_animate, nouns)):
            return []

        # The dictionary's forms will do if they decline the first part. Proper names go first.
        for noun in sorted(nouns, key=lambda noun: noun.pos != "PROPN"):
            forms = self._word_forms.of(noun, typed)
            first_parts = {form.text.split(self._joiner)[0] for form in forms}
            if len(first_parts) > 1:
                return _wanted_forms(forms, noun, wanted)
        return self._by_parts(parts, wanted, case)

    def _by_parts(self, parts: list[str], wanted: Features, case: str | None) -> list[Reading]:
        """Decline a known noun before a preposition or before its adjective.

        The first kind is Russian Камень-на-Оби, "Stone-on-the-Ob".
        """
        first, second, *further = parts
        seconds = self._known_readings(second)
        has_preposition = any(reading.pos == "ADP" for reading in seconds)
        adjectives = [item for item in seconds if item.pos == "ADJ" and CASE in item.features]

        for noun in self._known_readings(first):
            if not _is_noun_in(noun, case):
                continue
            heads = as_inanimate(self._word_forms.of(noun, first), self._specialists.phrase_facts)
            is_indeclinable = len({head.text for head in heads}) == 1
            if is_indeclinable:
                continue
            if further and has_preposition:
                forms = [self._joined(head, parts[1:], parts) for head in heads]
                return _wanted_forms(forms, noun, wanted)
            agreeing = [adjective for adjective in adjectives if in_concord(adjective, heads[0])]
            if agreeing and not further:
                return _wanted_forms(self._with_adjective(heads, agreeing[0], parts), noun, wanted)
        return []

    def _known_readings(self, word: str) -> list[Reading]:
        return [reading for reading in self._lookup.analyze(word) if reading.source != "guess"]

    def _with_adjective(
        self, heads: Sequence[Reading], adjective: Reading, parts: Sequence[str]
    ) -> list[Reading]:
        """Join each form of the noun to the form of the second part that agrees with it."""
        adjective_forms = self._word_forms.of(adjective, parts[1])
        forms = []
        for head in heads:
            if agreeing := self._word_forms.agreeing(adjective_forms, concord_with(head)):
                forms.append(self._joined(head, [agreeing.text], parts))
        return forms

    def _joined(self, head: Reading, rest: Sequence[str], typed_parts: Sequence[str]) -> Reading:
        return head._replace(
            text=self._joiner.join([head.text, *rest]),
            lemma=self._joiner.join(typed_parts),
            pos="PROPN",
            features=Features(head.features | self._of_place),
            base=head.lemma,
            source="derived",
        )


def _is_spelt_as_name(parts: Sequence[str]) -> bool:
    """Tell whether the outer parts have capitals, and any between them have only letters."""
    first, *middle, last = parts
    if not first[:1].isupper() or not last[:1].isupper():
        return False
    return all(part.isalpha() for part in middle if part)


def _is_noun_in(reading: Reading, case: str | None) -> bool:
    return reading.pos in NOUN_POS and case in (None, reading.features.get(CASE))


def _wanted_forms(forms: Sequence[Reading], given: Reading, wanted: Features) -> list[Reading]:
    """Keep the wanted forms, best first. A toponym has only the number that it came in."""
    fitting = [
        form
        for form in forms
        if agrees(wanted, tag_of(form)) and in_concord(form, given, (NUMBER,))
    ]
    return sorted(dict.fromkeys(fitting), key=lambda form: form.weight)
