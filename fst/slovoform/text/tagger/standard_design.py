"""The design that new context models get. `context_design` explains its terms and its notation.

A stored model carries its own design, so a change here affects only the models trained after it.
All names of features are those of Universal Dependencies.
"""

from slovoform.features import POS
from slovoform.text.tagger.context_design import (
    KIND,
    WHOLE_TAG,
    Condition,
    Landmark,
    ModelDesign,
)

_BEAM = 4
"""Tagging takes time in proportion to the hypotheses that it keeps, so it keeps few."""
_THRESHOLD = 160
"""Training aims at a lead of 100 for the right reading, so one this far behind seldom recovers."""

_KINDS = [
    # A short participle is a predicate, as a finite verb is.
    ("VERB", {"VerbForm": "Part", "Variant": "Short"}),
    ("PARTICIPLE", {"VerbForm": "Part"}),
    # An infinitive or a converb governs an object, but has no subject.
    ("INF", {"VerbForm": "Inf|Conv"}),
]

_LEADING_VIEWS = {
    # The attribute `kinds` is the set of a token's values in the first view,
    "kind": [KIND],
    # and `cases` the set of those in the second.
    "kind_case": [KIND, "Case"],
}
"""The decoder finds these two by their position, so they must come first, in this order."""

_VIEWS = {
    **_LEADING_VIEWS,
    "case": ["Case"],
    "cell": ["Case", "Number", "Gender"],
    "case_number": ["Case", "Number"],
    "animate": [KIND, "Case", "Animacy"],
    "form": [POS, "VerbForm", "Tense", "Mood", "Person", "Voice", "Degree", "Variant"],
    "tag": [WHOLE_TAG],
}

_NOUNS = ("NOUN", "PROPN")
_NOMINALS = (*_NOUNS, "PRON")
_ARGUMENTS = (*_NOMINALS, "DET", "NUM")
"""What may stand as a subject or an object."""
_MODIFIERS = ("ADJ", "DET", "NUM", "PARTICIPLE")
_FINITE_VERBS = ("VERB", "AUX")
_VERBS = (*_FINITE_VERBS, "INF")
_CLAUSE_BREAKS = ("PUNCT", "SCONJ")
_BREAKS = (*_CLAUSE_BREAKS, "CCONJ")


def _any_of(*kinds: str, **features: str) -> list[Condition]:
    """Return the conditions for a reading that is of any of these kinds, and has these features."""
    return [{KIND: "|".join(kinds), **features}]


_NOTHING: list[Condition] = []

_LANDMARKS_BEHIND = {
    # The preposition whose noun has not come yet.
    "preposition": Landmark(_any_of("ADP"), cleared_by=_any_of(*_NOMINALS, *_VERBS, "SCONJ")),
    "verb": Landmark(_any_of(*_VERBS), cleared_by=_NOTHING),
    # The finite verb of this clause.
    "finite": Landmark(_any_of(*_FINITE_VERBS), cleared_by=_any_of(*_CLAUSE_BREAKS)),
    # The verb or preposition that may govern the next noun.
    "governor": Landmark(_any_of(*_VERBS, "ADP"), cleared_by=_any_of(*_NOMINALS, "SCONJ")),
    # The modifier whose noun has not come yet.
    "modifier": Landmark(_any_of(*_MODIFIERS), cleared_by=_any_of(*_NOUNS, *_VERBS)),
    "noun": Landmark(_any_of(*_NOMINALS), cleared_by=_NOTHING),
    # The head of the last noun phrase. A genitive is skipped, since it mostly depends on a head.
    "head": Landmark(_any_of(*_NOMINALS, Case="Nom|Dat|Acc|Ins|Loc|Voc"), cleared_by=_NOTHING),
    # The last head that no preposition governs.
    "free_head": Landmark(
        _any_of(*_NOMINALS, Case="Nom|Dat|Acc|Ins"), cleared_by=_NOTHING, blocked_by="preposition"
    ),
    "subject": Landmark(_any_of(*_NOMINALS, Case="Nom"), cleared_by=_NOTHING),
    # The subject of this clause.
    "near_subject": Landmark(_any_of(*_ARGUMENTS, Case="Nom"), cleared_by=_any_of(*_CLAUSE_BREAKS)),
    # The direct object of this clause.
    "object": Landmark(
        _any_of(*_ARGUMENTS, Case="Acc"), cleared_by=_any_of(*_BREAKS), blocked_by="preposition"
    ),
    "break": Landmark(_any_of(*_BREAKS, *_VERBS), cleared_by=_NOTHING),
    # A punctuation mark or a conjunction with no noun or verb after it yet.
    "comma": Landmark(_any_of(*_BREAKS), cleared_by=_any_of(*_NOMINALS, *_VERBS)),
}

_LANDMARKS_AHEAD = {
    # The next verb of this clause.
    "next_verb": Landmark(_any_of(*_VERBS), cleared_by=_any_of(*_CLAUSE_BREAKS)),
    # The next finite verb of any clause.
    "far_verb": Landmark(_any_of(*_FINITE_VERBS), cleared_by=_NOTHING),
    # The noun that a modifier here would belong to.
    "next_noun": Landmark(_any_of(*_NOUNS), cleared_by=_any_of(*_VERBS, "ADP", "PUNCT")),
    "next_subject": Landmark(_any_of(*_NOMINALS, Case="Nom"), cleared_by=_any_of(*_CLAUSE_BREAKS)),
    "next_break": Landmark(_any_of(*_BREAKS, *_VERBS), cleared_by=_NOTHING),
}

_TOKEN_TEMPLATES = [
    ": tag, kind_case, cell, lemma+kind, lemma+case, lag, lag+kind, lag+source, rarity+source",
    "0.word : tag, lemma+kind, case",
    "0.end1 : tag",
    "0.end2 : tag, lemma_end+kind",
    "0.end3 : kind, lemma_end+kind",
    "0.start : kind",
    "0.shape : kind+source, tag",
    "0.shape -1.shape +1.shape : kind+source, tag",
    "0.cases : kind_case, lag",
]
"""The reading's own tag and weight, and the letters of its token."""

_NEIGHBOUR_TEMPLATES = [
    "-1.word : kind_case, animate, lemma+kind",
    "+1.word : kind_case, lemma+kind",
    "-2.word : kind_case",
    "+2.word : kind",
    "+1.end2 : kind_case",
    "+1.cases : kind_case",
    "+1.form : kind_case, lemma+kind",
    "+1.kinds +2.kinds : kind_case",
    "+1.kind +2.kind +3.kind : kind_case",
    "+1.kind +2.kind : lemma+kind",
    "-1.word +1.kinds : kind_case, lemma+kind",
    "+1.kind : kind ~ +1",
    "next_verb.lemma : case",
    "next_verb.form : animate ~ next_verb",
    "next_noun.distance : kind ~ next_noun",
    "next_noun.cases : kind_case",
    "next_break.word next_break.distance : lemma+kind, kind_case",
]
"""The tokens on either side, and the landmarks ahead."""

_HISTORY_TEMPLATES = [
    "last.kind : kind ~ last, kind_case ~ last",
    "last.kind_case : kind_case, lemma+kind",
    "last.tag : tag",
    "last.form : form",
    "last.lemma last.kind : kind_case, case_number",
    "last.kind last.shape 0.shape : kind ~ last",
    "last.kind last.end1 last.shape : case_number",
    "last.kind second_last.kind : kind ~ second_last",
    "last.kind_case second_last.kind_case : kind_case",
    "last.word second_last.kind : kind ~ second_last",
]
"""The two readings that were chosen last, as in a trigram tagger."""

_GOVERNMENT_TEMPLATES = [
    "governor.lemma : case, animate",
    "governor.lemma governor.kind : lemma+case",
    "governor.lemma_end governor.kind : case",
    "governor.form last.kind : animate",
    "preposition.lemma verb.lemma : case",
    "verb.lemma preposition.kind break.kind : case",
    "verb.form preposition.kind break.kind object.case : animate",
    "verb.lemma_end preposition.kind comma.kind object.case : animate",
]
"""The case that a verb or a preposition asks for."""

_NOUN_PHRASE_TEMPLATES = [
    "modifier.kind last.kind : kind ~ modifier",
    "modifier.lemma modifier.case : case_number",
    "noun.kind last.word : kind ~ noun",
    "noun.kind_case last.kind preposition.kind : kind_case ~ noun",
    "noun.lemma last.kind preposition.kind : case",
    "noun.lemma_end last.kind : case",
    "noun.case comma.word preposition.kind : kind ~ noun",
    "head.case comma.word preposition.kind : kind ~ head",
    "free_head.case comma.word preposition.kind next_verb.kind : kind ~ free_head",
]
"""Agreement inside a noun phrase, and between coordinated ones."""

_CLAUSE_TEMPLATES = [
    "finite.kind near_subject~finite preposition.kind comma.kind : kind_case ~ finite",
    "verb.kind subject~verb break.kind preposition.kind : kind_case ~ verb",
    "near_subject.kind finite.kind comma.kind preposition.kind : kind_case ~ near_subject",
    "near_subject.kind object.case finite.kind : form ~ near_subject, lemma+kind",
    "subject.kind near_subject.case break.word : form ~ subject",
    "object.kind finite.kind comma.kind preposition.kind : kind_case, form",
    "near_subject.case finite.kind next_verb.kind preposition.kind comma.word : kind_case",
    "near_subject.case finite.kind preposition.kind next_subject~next_verb : kind_case ~ next_verb",
    "finite.kind verb.kind next_verb.kind far_verb.kind preposition.kind : kind_case ~ far_verb",
    "next_verb.lemma_end near_subject.case finite.kind preposition.kind : case",
    "break.word break.distance : form, lemma+kind",
    "finite.kind near_subject.case next_verb.kind next_subject.kind : lemma+kind",
    "verb.lemma break.kind last.kind : lemma+kind",
]
"""Whether the clause has its subject, verb and object yet, and how they agree."""

STANDARD = ModelDesign(
    kinds=_KINDS,
    views=_VIEWS,
    agreeing=["Case", "Number", "Gender", "Person"],
    behind=_LANDMARKS_BEHIND,
    ahead=_LANDMARKS_AHEAD,
    templates=[
        *_TOKEN_TEMPLATES,
        *_NEIGHBOUR_TEMPLATES,
        *_HISTORY_TEMPLATES,
        *_GOVERNMENT_TEMPLATES,
        *_NOUN_PHRASE_TEMPLATES,
        *_CLAUSE_TEMPLATES,
    ],
    beam=_BEAM,
    threshold=_THRESHOLD,
)
