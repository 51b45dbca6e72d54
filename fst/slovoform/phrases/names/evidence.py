"""Tell a person's name from a phrase that could be declined like one."""

from slovoform.phrases.names.layout import ADDRESS, Layouts, Parse
from slovoform.phrases.names.words import (
    GIVEN,
    KINDS,
    PATRONYMIC,
    PLACE_OF,
    SURNAME,
    UNLISTED,
    NameWords,
)


def is_sure(parse: Parse, words: NameWords, layouts: Layouts) -> bool:
    """Something must point to a person, and no word may be only another kind of word."""
    layout, case = parse.layout, parse.case
    if not all(word in layouts.listed["abbreviation"] for word in layout.abbreviations):
        return False
    for title in layout.titles[-1:]:
        if title.folded not in layouts.titles:
            if not any(reading.pos == "NOUN" for reading in words.readings(title.folded, case)):
                return False
    initials = layout.parts.count([])
    is_introduced = (
        initials > 1
        or bool(layout.gender or layout.abbreviations)
        or any(title.folded in layouts.listed[ADDRESS] for title in layout.titles)
        or (PATRONYMIC in parse.kinds and len(parse.kinds) > 1)
    )
    is_person = follows_first_name = is_introduced
    for part, kind in zip(layout.parts, parse.kinds, strict=True):
        for word in (word for word in part if not word.is_fixed):
            readings, fitting = words.readings(word.folded), words.readings(word.folded, case)
            is_chiefly_name = bool(readings) and readings[0].features.get("NameType") in KINDS
            costs, nominatives = words.sources(word.folded, case)
            place = PLACE_OF[kind, parse.gender]
            if kind == GIVEN and nominatives[place] in words.given:
                is_person = follows_first_name = True
            elif word is part[0] and layout.tokens[word.at].islower() and not is_chiefly_name:
                return False
            elif any(reading.features.get("NameType") == kind for reading in fitting):
                is_person |= is_chiefly_name or bool(layout.titles or initials)
                follows_first_name |= is_chiefly_name and kind != SURNAME
            elif not readings or is_chiefly_name:
                is_person |= bool(initials or (layout.titles and costs[place] <= UNLISTED[kind]))
            elif (
                kind != SURNAME
                or not follows_first_name
                or (not fitting and not (parse.gender == "Fem" and words.nominatives(word.folded)))
            ):
                return False
    return is_person
