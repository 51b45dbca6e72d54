"""Change the words of a match so that they follow a new form of its head."""

import functools
from collections.abc import Iterator, Mapping, Sequence

from slovoform import phrase_patterns as notation
from slovoform.features import Features
from slovoform.lookup.inflection import tag_of
from slovoform.lookup.word_lookup import WordLookup
from slovoform.phrases.concord import (
    ANIMACY,
    CASE,
    GENDER,
    NOMINATIVE,
    NUMBER,
    PLURAL,
    SINGULAR,
    concord_with,
    selected,
)
from slovoform.phrases.noun_phrases.matches import Kind, Match, PhraseWord
from slovoform.phrases.noun_phrases.shapes import Shapes
from slovoform.phrases.noun_phrases.typed_phrase import Changes, TypedPhrase
from slovoform.phrases.senses import by_sense
from slovoform.phrases.specialists import Specialists
from slovoform.phrases.word_forms import WordForms
from slovoform.readings import Reading


class PhraseRewriter:
    """Finds the forms of the words of one phrase, and the changes that they bring."""

    def __init__(
        self,
        phrase: TypedPhrase,
        shapes: Shapes,
        lookup: WordLookup,
        word_forms: WordForms,
        specialists: Specialists,
    ) -> None:
        self._phrase = phrase
        self._concords = shapes.concords
        self._conventions = lookup.archive.conventions
        self._cases: Sequence[str] = lookup.archive.metadata["features"].get(CASE, ())
        self._word_forms = word_forms
        self._specialists = specialists
        self.forms_of = functools.cache(self._find_forms)

    def _find_forms(self, word: PhraseWord) -> list[Reading]:
        """List the forms of a word, best first. The text of each replaces all the word's pieces."""
        typed = self._phrase.text_of(word.span)
        match word.kind:
            case Kind.FIXED:
                as_typed = word.reading._replace(text=typed)
                return [_with_features(as_typed, {CASE: case}) for case in self._cases]
            case Kind.NAME:
                assert self._specialists.names is not None
                own = word.reading.features
                return self._specialists.names.decline(typed, _only(own, GENDER), own[CASE])
            case Kind.TOPONYM:
                return list(word.paradigm)
            case Kind.NUMBER_WITH_NOUN:
                cases = sorted(self._cases, key=lambda case: case != word.reading.features[CASE])
                return [form for case in cases for form in self._counted_forms(word, case)]
        forms = self._word_forms.of(word.reading, typed)
        return by_sense(forms, word.neighbours, self._specialists.phrase_facts.senses)

    def changes(self, match: Match, head: Reading) -> Changes | None:
        """Give the head this form, and have the rest follow. Give None if some word cannot."""
        changes = {match.known_head.span: head.text}
        for role, follower in match.followers:
            its_changes = self._following(follower, head, self._concords.get(role, [CASE]))
            if its_changes is None:
                return None
            changes |= its_changes
        return changes

    def _following(self, follower: Match, head: Reading, shared: Sequence[str]) -> Changes | None:
        """Give a follower the head's values of the shared features. The rest stay its own."""
        wanted = follower.features | selected(concord_with(head), *shared)
        wanted.setdefault(CASE, head.features.get(CASE, NOMINATIVE))
        if follower.known_head.kind is Kind.NUMBER_WITH_NOUN:
            wanted = selected(wanted, CASE)
        forms = self.forms_of(follower.known_head)
        preferred = [form for form in forms if is_preferred(form, follower)]
        form = self._word_forms.agreeing(preferred, wanted)
        form = form or self._word_forms.agreeing(forms, wanted)
        return self.changes(follower, form) if form else None

    # Nouns after numbers

    def counted(self, count: PhraseWord, noun: Match) -> Iterator[PhraseWord]:
        """Make one word of a number and its noun, for each case in which the noun fits it."""
        if noun.known_head.kind is Kind.NUMBER_WITH_NOUN:
            return
        span = range(count.span.start, noun.end)
        own_case = count.reading.features.get(CASE)
        for case in [own_case] if own_case else self._cases:
            if self._fits_number(count.digits, noun.known_head, case):
                reading = _as_whole(noun.known_head.reading, count.digits, case)
                tag = {**noun.known_head.tag, **reading.features}
                yield PhraseWord(
                    span, Kind.NUMBER_WITH_NOUN, reading, 0.0, tag, count=count, noun=noun
                )

    def _fits_number(self, digits: str, noun: PhraseWord, case: str) -> bool:
        """Tell whether a noun has a form that a number asks for in this case."""
        if noun.kind is Kind.FIXED:
            return True
        forms = self._after_number(self.forms_of(noun), digits, Features({CASE: case}))
        own = selected(noun.reading.features, CASE, NUMBER)
        typed = self._phrase.text_of(noun.span)
        return any(
            form.text == typed and selected(form.features, CASE, NUMBER) == own for form in forms
        )

    def _counted_forms(self, word: PhraseWord, case: str) -> Iterator[Reading]:
        """Go through the forms of a number with its noun in one case, best first."""
        assert word.count and word.noun
        if case == word.reading.features[CASE]:
            yield word.reading._replace(text=self._phrase.text_of(word.span))
        wanted = Features({CASE: case})
        for noun, changes in self.after_number(word.noun, word.count.digits, wanted):
            whole = _as_whole(noun, word.count.digits, case)
            for number in self._forms_of_count(word.count, whole):
                text = self._phrase.changed(word.span, {**changes, word.count.span: number})
                yield whole._replace(text=text)

    def _forms_of_count(self, count: PhraseWord, whole: Reading) -> list[str]:
        """List the ways to write a count with the case, gender and animacy of the whole."""
        typed = self._phrase.text_of(count.span)
        wanted = _only(concord_with(whole), CASE, GENDER, ANIMACY)
        if count.kind is Kind.NUMERAL:
            assert self._specialists.numerals is not None
            own_case = count.reading.features[CASE]
            forms = self._specialists.numerals.forms(typed.split(), wanted, own_case)
            return [self._word_forms.as_typed(form.text, typed) for form in forms]
        form = self._word_forms.agreeing(self.forms_of(count), wanted)
        return [form.text] if form else []

    def after_number(
        self, match: Match, digits: str, wanted: Features
    ) -> Iterator[tuple[Reading, Changes]]:
        """Go through the forms that a head has after a number, each with all that changes then."""
        paradigm = self.forms_of(match.known_head)
        # The modifiers of a noun that has no singular stay in the plural, even after 1.
        numbers = {form.features.get(NUMBER) for form in paradigm}
        for head in self._heads_after_number(match.known_head, digits, wanted):
            changes = self._counted_changes(match, head, digits, wanted, numbers)
            if changes is not None:
                yield head, changes

    def _heads_after_number(self, word: PhraseWord, digits: str, wanted: Features) -> list[Reading]:
        if word.kind is Kind.FIXED:
            return [_with_features(word.reading, wanted)]
        return self._after_number(self.forms_of(word), digits, wanted)

    def _counted_changes(
        self, match: Match, head: Reading, digits: str, wanted: Features, numbers: set[str | None]
    ) -> Changes | None:
        """Do what `changes` does, where the number decides the form of each follower."""
        changes = {match.known_head.span: head.text}
        for role, follower in match.followers:
            shared = self._concords.get(role, ())
            its_wanted = wanted
            if role == notation.COUNTED or GENDER in shared:
                its_wanted = Features(wanted | selected(concord_with(head), GENDER, ANIMACY))
            if follower.known_head.kind is Kind.FIXED:
                continue
            paradigm = self.forms_of(follower.known_head)
            forms = [form for form in paradigm if form.features.get(NUMBER) in numbers]
            counted = self._after_number(forms or paradigm, digits, its_wanted)
            if not counted:
                return None
            its_changes = self._counted_changes(follower, counted[0], digits, its_wanted, numbers)
            if its_changes is None:
                return None
            changes |= its_changes
        return changes

    def _after_number(self, forms: list[Reading], digits: str, wanted: Features) -> list[Reading]:
        """Choose the forms that follow the number. They keep their order, with marked ones last."""
        found = self._specialists.agreement.forms_after(digits, forms, wanted)
        is_marked = self._conventions.is_marked
        return sorted(found, key=lambda form: (is_marked(tag_of(form)), forms.index(form)))


def in_order_of_preference(forms: list[Reading], match: Match) -> list[Reading]:
    """In each cell, put first the forms of a match's head that its pattern prefers."""
    if not match.preferred:
        return forms
    cells = [selected(form.features, CASE, NUMBER, GENDER) for form in forms]

    def place(form: Reading) -> tuple[int, bool]:
        first_of_cell = cells.index(selected(form.features, CASE, NUMBER, GENDER))
        return first_of_cell, not is_preferred(form, match)

    return sorted(forms, key=place)


def is_preferred(form: Reading, match: Match) -> bool:
    """Tell whether a pattern prefers some forms of its head, and this is one."""
    return bool(match.preferred) and match.preferred.items() <= tag_of(form).items()


def _as_whole(noun: Reading, digits: str, case: str) -> Reading:
    """Give a counted noun the features that it and its number have together.

    They are singular only if the noun is, and agrees with a whole number, as after 21.
    """
    own = noun.features
    is_singular = own.get(NUMBER) == SINGULAR and own.get(CASE) == case and digits.isdecimal()
    number = SINGULAR if is_singular else PLURAL
    return _with_features(noun, {CASE: case, NUMBER: number})


def _with_features(reading: Reading, features: Mapping[str, str]) -> Reading:
    return reading._replace(features=Features({**reading.features, **features}))


def _only(features: Mapping[str, str], *names: str) -> Features:
    return Features(selected(features, *names))
