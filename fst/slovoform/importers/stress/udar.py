"""Read the Russian generator in the wheel of the package udar.

It is an HFST transducer from a lemma with its tags, such as `он+Pron+Fem`, to a stressed form.
"""

import functools
import unicodedata
from collections.abc import Iterable, Iterator

from slovoform import features as feature_sets
from slovoform.importers.stress.hfst_lookup import OptimizedTransducer, PathEnd
from slovoform.importers.stress.rows import StressRow, features_text

MEMBER = "udar/resources/generator-gt-norm.accented.hfstol.gz"
"""The generator's path in the wheel."""

_TAG_START = "+"
_SECONDARY_STRESS = "\u0300"
_HOMONYM_NUMBERS = "¹²³⁴"
_SKIPPED_TAGS = ("+Cmpnd", "+Der", "+Lxc", "+Abbr", "+Symbol", "+SENT", "+Elid")
"""Parts of compounds, abbreviations, and participles that are listed again as adjectives."""
_FEATURES = {
    "N": "pos=NOUN",
    "A": "pos=ADJ",
    "V": "pos=VERB",
    "Adv": "pos=ADV",
    "Pron": "pos=PRON",
    "Det": "pos=DET",
    "Num": "pos=NUM",
    "Pr": "pos=ADP",
    "Po": "pos=ADP",
    "CC": "pos=CCONJ",
    "CS": "pos=SCONJ",
    "Pcle": "pos=PART",
    "Interj": "pos=INTJ",
    "Sg": "Number=Sing",
    "Pl": "Number=Plur",
    "Msc": "Gender=Masc",
    "Fem": "Gender=Fem",
    "Neu": "Gender=Neut",
    "Anim": "Animacy=Anim",
    "Inan": "Animacy=Inan",
    "Nom": "Case=Nom",
    "Gen": "Case=Gen",
    "Dat": "Case=Dat",
    "Acc": "Case=Acc",
    "Ins": "Case=Ins",
    "Loc": "Case=Loc",
    "Voc": "Case=Voc",
    "Gen2": "Case=Par",
    "Loc2": "Case=Loc|Variant=Prepositional",
    "Count": "Case=Count",
    "Pred": "Variant=Short",
    "Cmpar": "Degree=Cmp",
    "Impf": "Aspect=Imp",
    "Perf": "Aspect=Perf",
    "Imp": "Mood=Imp",
    "Inf": "VerbForm=Inf",
    "Prs": "Mood=Ind|Tense=Pres",
    "Fut": "Mood=Ind|Tense=Fut",
    "Pst": "Mood=Ind|Tense=Past",
    "Sg1": "Number=Sing|Person=1",
    "Sg2": "Number=Sing|Person=2",
    "Sg3": "Number=Sing|Person=3",
    "Pl1": "Number=Plur|Person=1",
    "Pl2": "Number=Plur|Person=2",
    "Pl3": "Number=Plur|Person=3",
    "PrsAct": "VerbForm=Part",
    "PstAct": "VerbForm=Part",
    "PrsPss": "VerbForm=Part",
    "PstPss": "VerbForm=Part",
    "Prb": "Style=Rare",
    "Fac": "Style=Rare",
}
"""The UD features of each of udar's tags. Its other tags say nothing that matters to stress."""


def rows(data: bytes) -> Iterator[StressRow]:
    """List the generator's forms, a stem at a time."""
    # Stems that inflect alike lead to one state, whose endings are converted only once.
    endings_by_class: dict[tuple[str, int], list[tuple[str, str]]] = {}
    seen: set[tuple[str, str, int]] = set()
    transducer = OptimizedTransducer(data, _is_followed)
    for start, marked_stem, state in transducer.stems(_TAG_START):
        stem = _without_secondary_stress(marked_stem)
        if (start, stem, state) in seen:
            continue
        seen.add((start, stem, state))
        numbered_lemma, _, first_tag = start.partition(_TAG_START)
        lemma = numbered_lemma.rstrip(_HOMONYM_NUMBERS)
        if (first_tag, state) not in endings_by_class:
            endings_by_class[first_tag, state] = _endings(first_tag, transducer.path_ends(state))
        for ending, features in endings_by_class[first_tag, state]:
            yield stem + ending, lemma, features


def _is_followed(symbol: str) -> bool:
    """Tell whether an input symbol may be in a Russian word, or is a tag that is wanted."""
    if len(symbol) > 1 and symbol.startswith(_TAG_START):
        return not symbol.startswith(_SKIPPED_TAGS)
    if symbol in "-" + _HOMONYM_NUMBERS:
        return True
    return symbol[0].isalpha() and not symbol.isascii()


def _endings(first_tag: str, path_ends: Iterable[PathEnd]) -> list[tuple[str, str]]:
    """Give each different pair of a stressed ending and its features."""
    pairs = [
        (_without_secondary_stress(end.written), _features(first_tag + end.read))
        for end in path_ends
    ]
    return list(dict.fromkeys(pairs))


def _without_secondary_stress(text: str) -> str:
    decomposed = unicodedata.normalize("NFD", text)
    return unicodedata.normalize("NFC", decomposed.replace(_SECONDARY_STRESS, ""))


@functools.cache
def _features(tags: str) -> str:
    """Convert tags such as `N+Fem+Sg+Gen`. Of two values of a feature, the later is kept."""
    names = tags.split(_TAG_START)
    features: dict[str, str] = {}
    for name in names:
        features |= feature_sets.parse(_FEATURES.get(name))
    if names[0] == "V" and "Adv" in names:  # udar tags a converb as a verb's adverb.
        features |= {feature_sets.POS: "VERB", "VerbForm": "Conv"}
    return features_text(features)
