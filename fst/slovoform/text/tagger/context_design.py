"""What a context model looks at. A model carries its design, so this one only shapes new models.

Each reading of each token is a row of numbers, one for each *column*. A *place* picks a row: that
of a token nearby, or of a reading that the path has chosen. A *clue* joins some columns of some
places to a *key* of the reading that is being scored, and the model holds a weight for each value
that a clue can take. All names of features are those of Universal Dependencies.
"""

import functools
import zlib
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from slovoform.features import POS, agrees, spell

TOKEN_COLUMNS = ("word", "end1", "end2", "end3", "start", "shape", "kinds", "cases")
"""The last two are the sets of values that the token's readings have in the first two views."""
READING_COLUMNS = ("lemma", "lemma_end", "lag", "rarity", "source")
"""`lag` is how much heavier it is than the token's first reading."""
NEIGHBOURS = {"-2": -2, "-1": -1, "0": 0, "+1": 1, "+2": 2, "+3": 3}
"""Places of tokens. Each has the row of the token's first reading."""
CHOSEN = ("last", "second_last")
DISTANCE = "distance"
"""Stands for a column, and tells how far away the place is."""
KIND, WHOLE_TAG = "kind", "*"
_MOST_PARTS = 1 << 12

Bundle = dict[str, str]


class Landmark(NamedTuple):
    """The nearest reading that fits `is_at`, unless one that fits `ends_at` is nearer."""

    is_at: list[Bundle]
    ends_at: list[Bundle]
    unless: str = ""
    """Another landmark behind. While that one has a reading, this one takes none."""


class Design(NamedTuple):
    kinds: list[tuple[str, Bundle]]
    """Readings that act as another part of speech. The first that fits gives the feature `kind`."""
    views: dict[str, list[str]]
    """Further columns, each of some features of the reading."""
    agreeing: list[str]
    behind: dict[str, Landmark]
    """Places among the readings that the path has chosen."""
    ahead: dict[str, Landmark]
    """Places among the first readings of the tokens to come."""
    clues: list[str]
    """`last.case last.lemma : kind, case ~ noun` has two clues. `~` adds how the reading agrees
    with that place, and `+` joins columns into one key. `subject~verb` before the colon is
    the order of two places and how they agree.
    """
    beam: int
    threshold: int
    """A path that is so far behind the best one is dropped."""


class TagRows:
    """Turns a tag into numbers. Tags share most of their parts, so each is worked out only once."""

    def __init__(self, design: Design) -> None:
        self._design, self._numbers = design, dict[str | None, int]({None: 0})
        self._landmarks = [*design.behind.values(), *design.ahead.values()]
        tests = [one for each in self._landmarks for one in (*each.is_at, *each.ends_at)]
        self._tested = sorted({name for test in tests for name in test})
        self._view = functools.lru_cache(_MOST_PARTS)(_view)
        self._bits = functools.lru_cache(_MOST_PARTS)(self._find_bits)
        self._names = list(map(tuple, design.views.values()))

    def __call__(self, pos: str, own: Mapping[str, str]) -> list[int]:
        """The views of a tag, its agreeing values a byte each, and the landmarks' bits."""
        design, numbers, features = self._design, self._numbers, {POS: pos, **own}
        features[KIND] = next((kind for kind, test in design.kinds if agrees(test, features)), pos)
        views = [
            zlib.crc32(spell(features).encode())
            if WHOLE_TAG in names
            else self._view(names, *map(features.get, names))
            for names in self._names
        ]
        values = [
            numbers.setdefault(features.get(name), len(numbers) % 255 + 1)
            for name in design.agreeing
        ]
        return [
            *views,
            int.from_bytes(values, "little"),
            *self._bits(*map(features.get, self._tested)),
        ]

    def _find_bits(self, *values: str | None) -> list[int]:
        features = _present(self._tested, values)
        return [
            sum(any(agrees(one, features) for one in tests) << n for n, tests in enumerate(side))
            for side in (
                [each.is_at for each in self._landmarks],
                [each.ends_at for each in self._landmarks],
            )
        ]


def _view(names: Sequence[str], *values: str | None) -> int:
    return zlib.crc32(spell(_present(names, values)).encode())


def _present(names: Sequence[str], values: Sequence[str | None]) -> Bundle:
    return {name: value for name, value in zip(names, values, strict=True) if value is not None}


def _kinds(names: str, **more: str) -> list[Bundle]:
    return [{KIND: "|".join(names.split()), **more}]


_NOUNS, _VERBS, _BREAKS = "NOUN PROPN PRON", "VERB AUX INF", "PUNCT SCONJ CCONJ"

STANDARD = Design(
    kinds=[
        ("VERB", {"VerbForm": "Part", "Variant": "Short"}),
        ("PARTICIPLE", {"VerbForm": "Part"}),
        ("INF", {"VerbForm": "Inf|Conv"}),
    ],
    views={
        "kind": [KIND],
        "kind_case": [KIND, "Case"],
        "case": ["Case"],
        "cell": ["Case", "Number", "Gender"],
        "number": ["Case", "Number"],
        "animate": [KIND, "Case", "Animacy"],
        "form": [POS, "VerbForm", "Tense", "Mood", "Person", "Voice", "Degree", "Variant"],
        "tag": [WHOLE_TAG],
    },
    agreeing=["Case", "Number", "Gender", "Person"],
    behind={
        "preposition": Landmark(_kinds("ADP"), _kinds(f"{_NOUNS} {_VERBS} SCONJ")),
        "verb": Landmark(_kinds(_VERBS), []),
        "finite": Landmark(_kinds("VERB AUX"), _kinds("PUNCT SCONJ")),
        "governor": Landmark(_kinds(f"{_VERBS} ADP"), _kinds(f"{_NOUNS} SCONJ")),
        "modifier": Landmark(_kinds("ADJ DET NUM PARTICIPLE"), _kinds(f"NOUN PROPN {_VERBS}")),
        "noun": Landmark(_kinds(_NOUNS), []),
        "head": Landmark(_kinds(_NOUNS, Case="Nom|Dat|Acc|Ins|Loc|Voc"), []),
        "free_head": Landmark(_kinds(_NOUNS, Case="Nom|Dat|Acc|Ins"), [], "preposition"),
        "subject": Landmark(_kinds(_NOUNS, Case="Nom"), []),
        "near_subject": Landmark(_kinds(f"{_NOUNS} DET NUM", Case="Nom"), _kinds("PUNCT SCONJ")),
        "object": Landmark(_kinds(f"{_NOUNS} DET NUM", Case="Acc"), _kinds(_BREAKS), "preposition"),
        "break": Landmark(_kinds(f"{_BREAKS} {_VERBS}"), []),
        "comma": Landmark(_kinds(_BREAKS), _kinds(f"{_NOUNS} {_VERBS}")),
    },
    ahead={
        "next_verb": Landmark(_kinds(_VERBS), _kinds("PUNCT SCONJ")),
        "far_verb": Landmark(_kinds("VERB AUX"), []),
        "next_noun": Landmark(_kinds("NOUN PROPN"), _kinds(f"{_VERBS} ADP PUNCT")),
        "next_subject": Landmark(_kinds(_NOUNS, Case="Nom"), _kinds("PUNCT SCONJ")),
        "next_break": Landmark(_kinds(f"{_BREAKS} {_VERBS}"), []),
    },
    clues=[
        # The token itself.
        ": tag, kind_case, cell, lemma+kind, lemma+case, lag, lag+kind, lag+source, rarity+source",
        "0.word : tag, lemma+kind, case",
        "0.end1 : tag",
        "0.end2 : tag, lemma_end+kind",
        "0.end3 : kind, lemma_end+kind",
        "0.start : kind",
        "0.shape : kind+source, tag",
        "0.shape -1.shape +1.shape : kind+source, tag",
        "0.cases : kind_case, lag",
        # Its neighbours.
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
        # The readings just chosen.
        "last.kind : kind ~ last, kind_case ~ last",
        "last.kind_case : kind_case, lemma+kind",
        "last.tag : tag",
        "last.form : form",
        "last.lemma last.kind : kind_case, number",
        "last.kind last.shape 0.shape : kind ~ last",
        "last.kind last.end1 last.shape : number",
        "last.kind second_last.kind : kind ~ second_last",
        "last.kind_case second_last.kind_case : kind_case",
        "last.word second_last.kind : kind ~ second_last",
        # Government.
        "governor.lemma : case, animate",
        "governor.lemma governor.kind : lemma+case",
        "governor.lemma_end governor.kind : case",
        "governor.form last.kind : animate",
        "preposition.lemma verb.lemma : case",
        "verb.lemma preposition.kind break.kind : case",
        "verb.form preposition.kind break.kind object.case : animate",
        "verb.lemma_end preposition.kind comma.kind object.case : animate",
        # Noun phrases, and their coordination.
        "modifier.kind last.kind : kind ~ modifier",
        "modifier.lemma modifier.case : number",
        "noun.kind last.word : kind ~ noun",
        "noun.kind_case last.kind preposition.kind : kind_case ~ noun",
        "noun.lemma last.kind preposition.kind : case",
        "noun.lemma_end last.kind : case",
        "noun.case comma.word preposition.kind : kind ~ noun",
        "head.case comma.word preposition.kind : kind ~ head",
        "free_head.case comma.word preposition.kind next_verb.kind : kind ~ free_head",
        # Clauses.
        "finite.kind near_subject~finite preposition.kind comma.kind : kind_case ~ finite",
        "verb.kind subject~verb break.kind preposition.kind : kind_case ~ verb",
        "near_subject.kind finite.kind comma.kind preposition.kind : kind_case ~ near_subject",
        "near_subject.kind object.case finite.kind : form ~ near_subject, lemma+kind",
        "subject.kind near_subject.case break.word : form ~ subject",
        "object.kind finite.kind comma.kind preposition.kind : kind_case, form",
        "near_subject.case finite.kind next_verb.kind preposition.kind comma.word : kind_case",
        "near_subject.case finite.kind preposition.kind next_subject~next_verb"
        " : kind_case ~ next_verb",
        "finite.kind verb.kind next_verb.kind far_verb.kind preposition.kind"
        " : kind_case ~ far_verb",
        "next_verb.lemma_end near_subject.case finite.kind preposition.kind : case",
        "break.word break.distance : form, lemma+kind",
        "finite.kind near_subject.case next_verb.kind next_subject.kind : lemma+kind",
        "verb.lemma break.kind last.kind : lemma+kind",
    ],
    beam=4,
    threshold=160,
)
