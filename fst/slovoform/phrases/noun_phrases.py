"""Inflect a phrase: its head, and the words on either side that agree with it."""

from collections.abc import Callable, Mapping, Sequence

from slovoform.conventions import Conventions
from slovoform.features import Features, agrees
from slovoform.lookup.inflection import tag_of, word_of
from slovoform.readings import Reading

_MOST_WORDS = 20


def phrase_forms(
    words: Sequence[str],
    analyze: Callable[[str], list[Reading]],
    forms_like: Callable[[str, str], list[Reading]],
    conventions: Conventions,
) -> list[Reading]:
    """`forms_like(lemma, word)` gives all the lemma's forms, in the letter case of `word`."""
    if len(words) > _MOST_WORDS:
        return []
    analyses = [analyze(word) for word in words]
    modifiers = [_fitting(readings, conventions.phrase_modifiers) for readings in analyses]

    def modifier(place: int, head: Reading) -> Reading | None:
        return next((item for item in modifiers[place] if _concord(item, head, conventions)), None)

    # The head is the last word that all those before it agree with.
    heads = [
        (place, head)
        for place in reversed(range(len(words)))
        for head in _fitting(analyses[place], conventions.phrase_heads)
        if all(modifier(before, head) for before in range(place))
    ]
    if not heads:
        return []
    place, head = heads[0]
    agreeing = {}
    for other in range(len(words)):
        if other != place:
            if not (reading := modifier(other, head)):
                break
            agreeing[other] = reading, _own_forms(reading, words[other], forms_like, conventions)
    found = []
    for form in _own_forms(head, words[place], forms_like, conventions):
        texts = [*words[:place], form.text, *words[place + 1 :]]
        for other, (reading, forms) in agreeing.items():
            fitting = [item for item in forms if _concord(item, form, conventions)]
            texts[other] = next((item.text for item in fitting if _akin(item, reading, form)), "")
        if all(texts):
            lemma, base = " ".join(words), form.lemma
            found.append(form._replace(text=" ".join(texts), lemma=lemma, base=base, cuts=()))
    return [form._replace(source="derived") if form.source != "guess" else form for form in found]


def _fitting(readings: Sequence[Reading], kinds: Sequence[Mapping[str, str]]) -> list[Reading]:
    return [item for item in readings if any(agrees(kind, tag_of(item)) for kind in kinds)]


def _own_forms(
    reading: Reading,
    word: str,
    forms_like: Callable[[str, str], list[Reading]],
    conventions: Conventions,
) -> list[Reading]:
    own = word_of(reading, conventions)[1]
    return [f for f in forms_like(reading.lemma, word) if word_of(f, conventions)[1] == own]


def _concord(modifier: Reading, head: Reading, conventions: Conventions) -> bool:
    """It has what the head inflects for, and contradicts it in nothing that it inflects for."""
    own, heads = modifier.features, head.features
    return all(
        own.get(name) == heads.get(name) for name in conventions.inflecting.get(head.pos, ())
    ) and all(
        own[name] == heads.get(name, own[name])
        for name in conventions.inflecting.get(modifier.pos, ())
        if name in own
    )


def _akin(form: Reading, original: Reading, head: Reading) -> bool:
    """Features that the head does not dictate, such as degree or voice, stay as they were."""

    def rest(features: Features) -> dict[str, str]:
        return {name: value for name, value in features.items() if name not in head.features}

    return rest(form.features) == rest(original.features)
