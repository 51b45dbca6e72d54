"""Names of places in which a noun comes before the hyphen, and is declined."""

from collections.abc import Callable

from slovoform.features import Features, agrees
from slovoform.lookup.inflection import tag_of
from slovoform.phrases.noun_phrases.parsing import ANIMACY, CASE, NUMBER, in_concord, is_animate
from slovoform.phrases.word_forms import WordForms, concord_with
from slovoform.readings import Reading

_NOUNS = ("NOUN", "PROPN")
_THING = {ANIMACY: "Inan"}


class HyphenatedPlaces:
    """A dictionary may list such a name with a first part that never changes, or also as the
    adjective that is formed from it, or not at all.
    """

    def __init__(
        self, analyze: Callable[[str], list[Reading]], words: WordForms, joiner: str
    ) -> None:
        self._analyze, self._words, self._joiner = analyze, words, joiner

    def forms(self, typed: str, wanted: Features, case: str | None) -> list[Reading]:
        """Nothing if the word is not of this kind."""
        first, *middle, last = parts = typed.split(self._joiner)
        if not (
            first[0].isupper() and last[:1].isupper() and all(map(str.isalpha, "".join(middle)))
        ):
            return []
        listed = [item for item in self._analyze(typed) if item.source == "lexicon"]
        nouns = [r for r in listed if r.pos in _NOUNS and case in (None, r.features.get(CASE))]
        nouns.sort(key=lambda noun: noun.pos != "PROPN")
        if (listed and not nouns) or any(map(is_animate, nouns)):
            return []
        for noun in nouns:
            forms = self._words.of(noun, typed)
            if len({form.text.partition(self._joiner)[0] for form in forms}) > 1:
                return _wanted(forms, noun, wanted)
        return self._by_parts(parts, wanted, case)

    def _by_parts(self, parts: list[str], wanted: Features, case: str | None) -> list[Reading]:
        """The second part is an adjective that agrees, or a preposition."""
        seconds = [item for item in self._analyze(parts[1]) if item.source != "guess"]
        for noun in self._analyze(parts[0]):
            if noun.pos not in _NOUNS or noun.source == "guess":
                continue
            if case not in (None, noun.features.get(CASE)):
                continue
            heads = _as_thing(self._words.of(noun, parts[0]))
            if len({head.text for head in heads}) == 1:
                continue
            if len(parts) > 2 and any(second.pos == "ADP" for second in seconds):
                return _wanted([self._joined(h, parts[1:], parts) for h in heads], noun, wanted)
            adjectives = [s for s in seconds if s.pos == "ADJ" and CASE in s.features]
            if len(parts) == 2 and (fit := [a for a in adjectives if in_concord(a, heads[0])]):
                others = self._words.of(fit[0], parts[1])
                forms = [
                    self._joined(head, [other.text], parts)
                    for head in heads
                    if (other := self._words.agreeing(others, concord_with(head)))
                ]
                return _wanted(forms, noun, wanted)
        return []

    def _joined(self, head: Reading, rest: list[str], typed: list[str]) -> Reading:
        text, lemma = self._joiner.join([head.text, *rest]), self._joiner.join(typed)
        return head._replace(text=text, lemma=lemma, pos="PROPN", base=head.lemma, source="derived")


def _as_thing(forms: list[Reading]) -> list[Reading]:
    """A town that is named after a bird still has the accusative of a thing."""
    if not is_animate(forms[0]):
        return forms
    nominatives = {f.features[NUMBER]: f.text for f in forms if f.features[CASE] == "Nom"}
    genitives = {form.text for form in forms if form.features[CASE] == "Gen"}
    return [
        form._replace(
            text=nominatives.get(form.features[NUMBER], form.text)
            if form.features[CASE] == "Acc" and form.text in genitives
            else form.text,
            features=Features(form.features | _THING),
        )
        for form in forms
    ]


def _wanted(forms: list[Reading], given: Reading, wanted: Features) -> list[Reading]:
    """A place has the one number that it was given in."""
    fitting = [f for f in forms if agrees(wanted, tag_of(f)) and in_concord(f, given, (NUMBER,))]
    return sorted(dict.fromkeys(fitting), key=lambda form: form.weight)
