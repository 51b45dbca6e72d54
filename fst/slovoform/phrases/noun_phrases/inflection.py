"""Put a noun phrase into another case or number, or after a number."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple, Protocol

from slovoform.conventions import Conventions
from slovoform.features import Features, agrees
from slovoform.lookup.inflection import tag_of
from slovoform.phrases import agreement
from slovoform.phrases.noun_phrases.parsing import (
    ANIMACY,
    CASE,
    GENDER,
    NOMINATIVE,
    NUMBER,
    Facts,
    Group,
    Lattice,
    Parse,
    Parser,
    Token,
    in_concord,
    tokens_of,
)
from slovoform.phrases.word_forms import WordForms, concord_with
from slovoform.readings import Reading

MOST_TOKENS = 40
_PHRASE_WEIGHT = 30.0
_OTHER_NUMBER = 8.0
"""The cost of a change of number that nobody asked for."""

_Changes = dict[range, str]
"""New texts for spans of tokens."""
DeclineName = Callable[[str, Features, str], list[Reading]]
"""Takes a name, what is wanted, and the case that it is in."""


class Chooser(Protocol):
    """`text.tagging.Tagger` is one."""

    def lattice(self, words: Sequence[str]) -> Lattice: ...

    def choose(self, words: Sequence[str], lattice: Lattice) -> list[Reading]: ...


class _Phrase(NamedTuple):
    text: str
    tokens: list[Token]

    def of(self, span: range) -> str:
        last = self.tokens[span[-1]]
        return self.text[self.tokens[span[0]].start : last.start + len(last.text)]

    def changed(self, changes: _Changes) -> str:
        text = self.text
        for span in sorted(changes, key=lambda span: -span[0]):
            start = self.tokens[span[0]].start
            text = text[:start] + changes[span] + text[start + len(self.of(span)) :]
        return text


class NounPhrases:
    def __init__(
        self,
        chooser: Chooser,
        words: WordForms,
        facts: Facts,
        conventions: Conventions,
        decline_name: DeclineName,
    ) -> None:
        self._chooser, self._words, self._facts = chooser, words, facts
        self._conventions, self._decline_name = conventions, decline_name

    def forms(self, text: str, wanted: Features, case: str | None, guesses: bool) -> list[Reading]:
        """`case` is the one that the text is in, or None for any."""
        phrase, found = _Phrase(text, tokens_of(text)), []
        for parse in self._parses(phrase, case, guesses):
            group = parse.groups[0]
            own = [
                form
                for form in self._words.of(group.head, phrase.tokens[group.place].text)
                if agrees(wanted, tag_of(form)) and _may_take(parse, form, wanted)
            ]
            # A common phrase stands for its whole paradigm, but a name or a form keeps its number.
            if wanted and NUMBER not in wanted and (case is None or not text.islower()):
                own = [form for form in own if in_concord(form, group.head, (NUMBER,))]
            for rank, form in enumerate(own):
                if changes := self._changes(phrase, parse, form):
                    is_changed = form.features.get(NUMBER) != group.head.features.get(NUMBER)
                    cost = parse.cost + _OTHER_NUMBER * (is_changed and NUMBER not in wanted)
                    cost += self._marked_cost(form) + rank / 100
                    found.append(self._reading(phrase, parse, form, changes, cost))
        return _ranked(found)

    def after_number(
        self, text: str, digits: str, wanted: Features, guesses: bool
    ) -> list[Reading]:
        """The phrase may be in any form."""
        phrase, found = _Phrase(text, tokens_of(text)), []
        parses = self._parses(phrase, None, guesses, is_counted=True)
        parses.sort(
            key=lambda parse: parse.cost - (parse.groups[0].head.features[CASE] == NOMINATIVE)
        )
        for parse in parses[:1]:
            group, *others = parse.groups
            if others or group.names:
                continue
            heads = self._words.of(group.head, phrase.tokens[group.place].text)
            for rank, form in enumerate(self._counted(heads, digits, wanted)):
                changes = {_span(group.place): form.text}
                numbers = {item.features.get(NUMBER) for item in heads}
                setting = {n: v for n, v in concord_with(form).items() if n in (GENDER, ANIMACY)}
                for place, reading in (group.modifiers | group.appositions).items():
                    forms = self._words.of(reading, phrase.tokens[place].text)
                    forms = [item for item in forms if item.features.get(NUMBER) in numbers]
                    own = Features(wanted | setting) if place in group.modifiers else wanted
                    best = self._counted(forms, digits, own)
                    changes[_span(place)] = best[0].text if best else ""
                if all(changes.values()):
                    found.append(self._reading(phrase, parse, form, changes, rank / 100))
        return _ranked(found)

    def _counted(self, forms: list[Reading], digits: str, wanted: Features) -> list[Reading]:
        found = agreement.agree(forms, digits, wanted, self._conventions)
        return sorted(found, key=lambda form: (self._marked_cost(form), forms.index(form)))

    def _parses(
        self, phrase: _Phrase, case: str | None, guesses: bool, is_counted: bool = False
    ) -> list[Parse]:
        if not 0 < len(phrase.tokens) <= MOST_TOKENS:
            return []
        # What is quoted stands in the sentence as a name would, but its words are not read.
        words = ['"' if token.is_quoted else token.text for token in phrase.tokens]
        lattice = self._chooser.lattice(words)
        if lattice[0][0].source == "guess" and words[0].istitle():
            # The first word may owe its capital to its place alone.
            lattice[0] = lattice[0] + self._chooser.lattice([words[0].lower()])[0]
        parser = Parser(phrase.tokens, lattice, self._chooser.choose, self._facts)
        return [
            parse for parse in parser.parses(case, is_counted) if guesses or not _guesses(parse)
        ]

    def _changes(self, phrase: _Phrase, parse: Parse, head: Reading) -> _Changes | None:
        """None unless every word that must change can."""
        first, *others = parse.groups
        is_renumbered = head.features.get(NUMBER) != first.head.features.get(NUMBER)
        changes = self._of_group(phrase, first, head)
        for group in others:
            cell = {CASE: head.features[CASE]} | _kept(
                head if is_renumbered else group.head, NUMBER
            )
            forms = self._words.of(group.head, phrase.tokens[group.place].text)
            if not (form := self._words.agreeing(forms, cell | _kept(group.head, GENDER, ANIMACY))):
                return None
            changes |= self._of_group(phrase, group, form)
        return changes if all(changes.values()) else None

    def _of_group(self, phrase: _Phrase, group: Group, head: Reading) -> _Changes:
        """A word that has no fitting form gets an empty text."""
        changes, concord = {_span(group.place): head.text}, concord_with(head)
        for place, reading in (group.modifiers | group.appositions).items():
            wanted: Mapping[str, str] = concord
            if place in group.appositions:
                is_alike = in_concord(reading, group.head, (NUMBER,))
                wanted = _kept(head, CASE) | _kept(head if is_alike else reading, NUMBER)
            elif not in_concord(reading, group.head):
                wanted = concord | _kept(reading, NUMBER, GENDER)
            form = self._words.agreeing(self._words.of(reading, phrase.tokens[place].text), wanted)
            changes[_span(place)] = form.text if form else ""
        for span in group.names:
            # A word for a woman is feminine, but one for anybody is masculine.
            gender = _kept(head, GENDER) if head.features.get(GENDER) != "Masc" else {}
            wanted = Features(_kept(head, CASE) | gender)
            names = self._decline_name(phrase.of(span), wanted, group.head.features[CASE])
            changes[span] = names[0].text if names else ""
        return changes

    def _reading(
        self, phrase: _Phrase, parse: Parse, head: Reading, changes: _Changes, cost: float
    ) -> Reading:
        """Its lemma is the phrase in the nominative, and its base that of the head."""
        group, lemma = parse.groups[0], phrase.text
        if group.head.features[CASE] != NOMINATIVE:
            forms = self._words.of(group.head, phrase.tokens[group.place].text)
            cited = self._words.agreeing(forms, concord_with(group.head) | {CASE: NOMINATIVE})
            lemma = phrase.changed((cited and self._changes(phrase, parse, cited)) or {})
        source = "guess" if _guesses(parse) else "derived"
        weight = round(_PHRASE_WEIGHT + cost, 4)
        return Reading(phrase.changed(changes), lemma, *head[2:4], head.lemma, weight, source, ())

    def _marked_cost(self, form: Reading) -> float:
        return 2 * _OTHER_NUMBER * self._conventions.is_marked(tag_of(form))


def _may_take(parse: Parse, form: Reading, wanted: Features) -> bool:
    """Whether the head may change so much. An adjective that serves as a noun keeps its gender."""
    group = parse.groups[0]
    if GENDER not in wanted and not in_concord(form, group.head, (GENDER,)):
        return False
    is_bound = parse.has_clause or any(each.names for each in parse.groups)
    is_list = not all(in_concord(item, group.head) for item in group.modifiers.values())
    return in_concord(form, group.head, (NUMBER,)) or not (is_bound or is_list)


def _guesses(parse: Parse) -> bool:
    return any(
        reading.source == "guess"
        for group in parse.groups
        for reading in (group.head, *group.modifiers.values(), *group.appositions.values())
    )


def _kept(reading: Reading, *names: str) -> dict[str, str]:
    return {name: reading.features[name] for name in names if name in reading.features}


def _span(place: int) -> range:
    return range(place, place + 1)


def _ranked(found: list[Reading]) -> list[Reading]:
    best: dict[tuple[str, Features], Reading] = {}
    for reading in sorted(found, key=lambda reading: reading.weight):
        best.setdefault((reading.text, Features(_kept(reading, CASE, NUMBER))), reading)
    return list(best.values())
