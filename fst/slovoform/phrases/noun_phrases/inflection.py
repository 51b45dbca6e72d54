"""Put a noun phrase into another case or number, or after a number."""

from collections.abc import Mapping
from typing import TYPE_CHECKING

from slovoform.conventions import Conventions
from slovoform.features import Features, agrees
from slovoform.lookup.inflection import tag_of
from slovoform.lookup.ranking import WEIGHT_DIGITS
from slovoform.phrases.concord import (
    ANIMACY,
    CASE,
    GENDER,
    NOMINATIVE,
    NUMBER,
    concord_with,
    in_concord,
    selected,
)
from slovoform.phrases.noun_phrases.heads import NounGroup
from slovoform.phrases.noun_phrases.parsing import PhraseParse, parses_of
from slovoform.phrases.noun_phrases.tagged_phrase import TaggedPhrase
from slovoform.phrases.specialists import Specialists
from slovoform.phrases.tokens import phrase_units
from slovoform.phrases.word_forms import WordForms
from slovoform.readings import Reading

if TYPE_CHECKING:
    from slovoform.text.tagger.tagging import Tagger

_MOST_UNITS = 40
"""A longer text is taken for no phrase. Parsing tries each word as the head of those before it."""

_PHRASE_WEIGHT = 30.0
"""The weight of a result, to which the cost of its parse and the penalties below are added. It
changes no order. It need only exceed the rewards for a phrase's modifiers, so that the sum stays
above zero."""
_OTHER_NUMBER_PENALTY = 8.0
"""For a change of number that was not asked for. It exceeds the beam, so such a form comes after
those of every parse that keep the number."""
_MARKED_PENALTY = 16.0
"""For a marked form of the head, which comes even after a standard one in the other number."""
_RANK_PENALTY = 0.01
"""For each form of the head that comes before this one. It keeps their order, and does no more."""
_NOMINATIVE_REWARD = 1.0
"""Taken off a parse in the nominative when a phrase is put after a number. That settles a doubt
between two forms of one word, but is too little to choose another word."""

_Changes = dict[range, str]
"""New texts for runs of units."""


class _TypedPhrase:
    """A phrase as it was typed, in which units can be replaced while all else stays."""

    def __init__(self, text: str) -> None:
        self.text = text
        self.units = phrase_units(text)

    def text_of(self, indexes: range) -> str:
        return self.text[self.units[indexes[0]].start : self.units[indexes[-1]].end]

    def changed(self, changes: _Changes) -> str:
        """Make the changes from right to left, so that the offsets of the rest hold."""
        text = self.text
        for indexes in sorted(changes, key=lambda indexes: -indexes.start):
            start = self.units[indexes[0]].start
            end = self.units[indexes[-1]].end
            text = text[:start] + changes[indexes] + text[end:]
        return text


class NounPhrases:
    """Inflects the noun phrases of one grammar."""

    def __init__(
        self,
        tagger: "Tagger",
        word_forms: WordForms,
        specialists: Specialists,
        conventions: Conventions,
    ) -> None:
        self._tagger = tagger
        self._word_forms = word_forms
        self._specialists = specialists
        self._facts = specialists.phrase_facts
        self._conventions = conventions

    def forms(self, text: str, wanted: Features, case: str | None, guesses: bool) -> list[Reading]:
        """List the forms of a phrase that have the wanted features, best first.

        Args:
            case: The case that the text is in, or None for any.
            guesses: Whether a word that changes may be one that the dictionary lacks.
        """
        phrase = _TypedPhrase(text)
        # A lemma in small letters stands for its whole paradigm. A name or a form keeps its number.
        is_common_lemma = case is not None and text.islower()
        keeps_number = bool(wanted) and NUMBER not in wanted and not is_common_lemma

        found = []
        for parse in self._parses(phrase, case, guesses, is_counted=False):
            given = parse.main.head
            heads = self._head_forms(phrase, parse.main)
            heads = [head for head in heads if _may_become(parse, head, wanted)]
            if keeps_number:
                heads = [head for head in heads if in_concord(head, given, (NUMBER,))]
            for rank, head in enumerate(heads):
                changes = self._changes(phrase, parse, head)
                if changes is None:
                    continue
                cost = parse.cost + rank * _RANK_PENALTY
                if NUMBER not in wanted and _is_renumbered(head, given):
                    cost += _OTHER_NUMBER_PENALTY
                if self._is_marked(head):
                    cost += _MARKED_PENALTY
                found.append(self._reading(phrase, parse, head, changes, cost))
        return _best_of_each_form(found)

    def after_number(
        self, text: str, digits: str, wanted: Features, guesses: bool
    ) -> list[Reading]:
        """List the forms that a phrase has after a number, best first. It may come in any form.

        A phrase with coordinated nouns or a person's name has none.
        """
        phrase = _TypedPhrase(text)
        parses = self._parses(phrase, None, guesses, is_counted=True)
        if not parses:
            return []
        parse = min(parses, key=_cost_favouring_nominative)
        group = parse.main
        if len(parse.groups) > 1 or group.names:
            return []

        paradigm = self._head_forms(phrase, group)
        # The modifiers of a noun that has no singular stay in the plural, even after 1.
        numbers = {form.features.get(NUMBER) for form in paradigm}
        dependents = {}
        for index, reading in (group.modifiers | group.appositions).items():
            forms = self._word_forms.of(reading, phrase.units[index].text)
            dependents[index] = [form for form in forms if form.features.get(NUMBER) in numbers]

        found = []
        for rank, head in enumerate(self._counted(paradigm, digits, wanted)):
            changes = self._counted_changes(group, head, dependents, digits, wanted)
            if changes is not None:
                found.append(self._reading(phrase, parse, head, changes, rank * _RANK_PENALTY))
        return _best_of_each_form(found)

    def _counted_changes(
        self,
        group: NounGroup,
        head: Reading,
        dependents: Mapping[int, list[Reading]],
        digits: str,
        wanted: Features,
    ) -> _Changes | None:
        """Choose among the forms of each dependent by the number. Give None if one has none."""
        changes = {_only(group.index): head.text}
        of_modifier = Features(wanted | selected(concord_with(head), GENDER, ANIMACY))
        for index, forms in dependents.items():
            its_wanted = of_modifier if index in group.modifiers else wanted
            counted = self._counted(forms, digits, its_wanted)
            if not counted:
                return None
            changes[_only(index)] = counted[0].text
        return changes

    def _counted(self, forms: list[Reading], digits: str, wanted: Features) -> list[Reading]:
        """Choose the forms that follow the number. They keep their order, with marked ones last."""
        found = self._specialists.agreement.forms_after(digits, forms, wanted)
        return sorted(found, key=lambda form: (self._is_marked(form), forms.index(form)))

    def _parses(
        self, phrase: _TypedPhrase, case: str | None, guesses: bool, is_counted: bool
    ) -> list[PhraseParse]:
        if not 0 < len(phrase.units) <= _MOST_UNITS:
            return []
        tagged = TaggedPhrase(phrase.units, self._tagger, self._facts)
        parses = parses_of(tagged, case, is_counted)
        return [parse for parse in parses if guesses or not _has_guess(parse)]

    def _head_forms(self, phrase: _TypedPhrase, group: NounGroup) -> list[Reading]:
        return self._word_forms.of(group.head, phrase.units[group.index].text)

    def _changes(self, phrase: _TypedPhrase, parse: PhraseParse, head: Reading) -> _Changes | None:
        """Make the whole phrase follow a new form of its head. Give None if some word cannot."""
        changes = self._changes_in_group(phrase, parse.main, head)
        if changes is None:
            return None
        for group in parse.groups[1:]:
            # A conjunct keeps its own number, unless the head changes its.
            numbered = head if _is_renumbered(head, parse.main.head) else group.head
            wanted = selected(head.features, CASE) | selected(numbered.features, NUMBER)
            wanted |= selected(group.head.features, GENDER, ANIMACY)
            conjunct = self._word_forms.agreeing(self._head_forms(phrase, group), wanted)
            if conjunct is None:
                return None
            its_changes = self._changes_in_group(phrase, group, conjunct)
            if its_changes is None:
                return None
            changes |= its_changes
        return changes

    def _changes_in_group(
        self, phrase: _TypedPhrase, group: NounGroup, head: Reading
    ) -> _Changes | None:
        """Make one group follow a new form of its head. Give None if some word cannot."""
        changes = {_only(group.index): head.text}
        for index, reading in (group.modifiers | group.appositions).items():
            if index in group.appositions:
                wanted = _asked_of_apposition(reading, group.head, head)
            else:
                wanted = _asked_of_modifier(reading, group.head, head)
            forms = self._word_forms.of(reading, phrase.units[index].text)
            form = self._word_forms.agreeing(forms, wanted)
            if form is None:
                return None
            changes[_only(index)] = form.text

        for indexes in group.names:
            declined = self._declined_name(phrase.text_of(indexes), group.head, head)
            if not declined:
                return None
            changes[indexes] = declined[0].text
        return changes

    def _declined_name(self, name: str, old_head: Reading, head: Reading) -> list[Reading]:
        """Put a person's name from the case of the old head into that of the new one."""
        names = self._specialists.names
        if names is None:
            return []
        wanted = selected(head.features, CASE)
        if head.features.get(GENDER) not in self._facts.generic_genders:
            wanted |= selected(head.features, GENDER)
        return names.decline(name, Features(wanted), old_head.features[CASE])

    def _reading(
        self,
        phrase: _TypedPhrase,
        parse: PhraseParse,
        head: Reading,
        changes: _Changes,
        cost: float,
    ) -> Reading:
        """Make a result. It has the features of its head, and the head's lemma as its base."""
        return Reading(
            text=phrase.changed(changes),
            lemma=self._in_nominative(phrase, parse),
            pos=head.pos,
            features=head.features,
            base=head.lemma,
            weight=round(_PHRASE_WEIGHT + cost, WEIGHT_DIGITS),
            source="guess" if _has_guess(parse) else "derived",
            cuts=(),
        )

    def _in_nominative(self, phrase: _TypedPhrase, parse: PhraseParse) -> str:
        """Write the phrase in the nominative, or as it was typed if it has no such form."""
        group = parse.main
        if group.head.features[CASE] == NOMINATIVE:
            return phrase.text
        wanted = concord_with(group.head) | {CASE: NOMINATIVE}
        head = self._word_forms.agreeing(self._head_forms(phrase, group), wanted)
        if head is None:
            return phrase.text
        return phrase.changed(self._changes(phrase, parse, head) or {})

    def _is_marked(self, form: Reading) -> bool:
        return self._conventions.is_marked(tag_of(form))


def _cost_favouring_nominative(parse: PhraseParse) -> float:
    cost = parse.cost
    if parse.main.head.features[CASE] == NOMINATIVE:
        cost -= _NOMINATIVE_REWARD
    return cost


def _may_become(parse: PhraseParse, form: Reading, wanted: Features) -> bool:
    """Tell whether a form of the head is wanted, and the rest of the phrase can follow it."""
    group = parse.main
    if not agrees(wanted, tag_of(form)):
        return False
    # An adjective that serves as a noun keeps its gender.
    if GENDER not in wanted and not in_concord(form, group.head, (GENDER,)):
        return False
    if in_concord(form, group.head, (NUMBER,)):
        return True
    # A clause, a name, and singular adjectives that share a plural noun cannot change number.
    if parse.has_clause or any(each.names for each in parse.groups):
        return False
    return all(in_concord(modifier, group.head) for modifier in group.modifiers.values())


def _asked_of_modifier(modifier: Reading, old_head: Reading, head: Reading) -> Mapping[str, str]:
    """Find what a modifier must become. One that agreed loosely keeps its number and gender."""
    if in_concord(modifier, old_head):
        return concord_with(head)
    return concord_with(head) | selected(modifier.features, NUMBER, GENDER)


def _asked_of_apposition(noun: Reading, old_head: Reading, head: Reading) -> Mapping[str, str]:
    """Find what an apposition must become. One with a number of its own keeps it.

    In місто Суми, "the city of Sumy", the name is a plural.
    """
    numbered = head if in_concord(noun, old_head, (NUMBER,)) else noun
    return selected(head.features, CASE) | selected(numbered.features, NUMBER)


def _is_renumbered(form: Reading, given: Reading) -> bool:
    return form.features.get(NUMBER) != given.features.get(NUMBER)


def _has_guess(parse: PhraseParse) -> bool:
    """Tell whether a word that changes, other than a name, is one that the dictionary lacks."""
    for group in parse.groups:
        readings = [group.head, *group.modifiers.values(), *group.appositions.values()]
        if any(reading.source == "guess" for reading in readings):
            return True
    return False


def _only(index: int) -> range:
    return range(index, index + 1)


def _best_of_each_form(found: list[Reading]) -> list[Reading]:
    """Sort results by weight, and keep the best for each text, case and number."""
    best: dict[tuple[str, str | None, str | None], Reading] = {}
    for reading in sorted(found, key=lambda reading: reading.weight):
        features = reading.features
        best.setdefault((reading.text, features.get(CASE), features.get(NUMBER)), reading)
    return list(best.values())
