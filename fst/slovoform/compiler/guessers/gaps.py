"""Guess the forms that a known word lacks, by fuller words that have all the forms that it has.

A dictionary lists many a loanword as a name, with no plural. Such a guess has a known stem, so it
is surer than any other.
"""

import functools
import statistics
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from slovoform.compiler.lexicon.lexicon_tries import (
    Beams,
    ClassBranch,
    StemJoiner,
    rounded,
    start_state,
)
from slovoform.features import Features, agrees
from slovoform.lexicon.paradigms import Form, Lexicon, induce

TIER = "guess/gaps"
BEAMS = Beams(analysis=3.0, generation=1.0)
"""Analysis keeps a wide choice for context. Generation keeps only the close homonyms."""
_TAIL_LENGTH = 2
"""This many last letters of a stem are matched with the fuller classes, and may alternate. Words
with the same class and tail share the work."""
_FEWEST_WORDS = 5
"""A class serves as a model if this many of its lemmas have the last letter. Fewer may be
exceptions."""
_PARTIAL_SHARE = 0.6
"""A word has gaps if it has at most this share of the median count of cells for its kind. A noun
with only one of two numbers has half."""
_MOST_UNEXPLAINED_FORMS = 1
"""A model may lack this many of the word's own forms, since a cell may have rival endings."""


class _Completion(NamedTuple):
    """The missing forms of the words with one class and one tail."""

    stem_end: str
    """What stands in the place of the tail in all those forms."""
    branches: list[ClassBranch]


def add_guesser(joiner: StemJoiner, kinds: Sequence[Features]) -> int:
    """Add the missing forms of the words with these features, and return their start state."""
    lexicon = joiner.lexicon
    cell_counts = _cell_counts(lexicon, kinds)
    words = {
        index: word for index, word in enumerate(lexicon.words) if word.class_number in cell_counts
    }
    usual_count = statistics.median(
        [cell_counts[word.class_number] for word in words.values()] or [0]
    )
    class_by_full_lemma = {
        lexicon.lemma(word): word.class_number
        for word in words.values()
        if cell_counts[word.class_number] > _PARTIAL_SHARE * usual_count
    }
    models_by_last_letter: dict[str, Counter[int]] = defaultdict(Counter)
    for lemma, number in class_by_full_lemma.items():
        models_by_last_letter[lemma[-1:]][number] += 1

    completion_of = functools.cache(functools.partial(_completion, joiner, models_by_last_letter))
    paths = []
    for index, word in words.items():
        if lexicon.lemma(word) in class_by_full_lemma:
            continue  # The word is full, or a homonym has the forms already.
        completion = completion_of(word.class_number, word.stem[-_TAIL_LENGTH:])
        stem = word.stem[:-_TAIL_LENGTH] + completion.stem_end
        weight = rounded(joiner.weights.words[index])
        paths += [branch.path(stem, weight) for branch in completion.branches]
    return start_state(joiner.network, joiner.network.trie(paths))


def _cell_counts(lexicon: Lexicon, kinds: Sequence[Features]) -> dict[int, int]:
    """Count the filled cells of each class whose headword is of any of these kinds."""
    counts = {}
    for number, paradigm in enumerate(lexicon.classes):
        if any(agrees(kind, paradigm.head_features()) for kind in kinds):
            counts[number] = len({inflection.tag for inflection in paradigm.inflections})
    return counts


def _completion(
    joiner: StemJoiner, models_by_last_letter: Mapping[str, Counter[int]], number: int, tail: str
) -> _Completion:
    """Build the forms that a class lacks, taking the tail of a stem for a whole stem."""
    partial_class = joiner.lexicon.classes[number]
    lemma = partial_class.lemma(tail)
    own_texts = {form.text for form in partial_class.forms(tail)}
    if len(own_texts) == 1:
        return _Completion("", [])  # A word that never changes is like no other.
    forms = _missing_forms(joiner.lexicon, lemma, own_texts, models_by_last_letter[lemma[-1:]])
    if not forms:
        return _Completion("", [])
    stem_end, paradigm = induce(lemma, forms)
    return _Completion(stem_end, joiner.branches_like(paradigm, ""))


def _missing_forms(
    lexicon: Lexicon, lemma: str, own_texts: set[str], models: Counter[int]
) -> list[Form]:
    """List the further forms that a lemma has in the common classes that explain its own.

    Args:
        models: For the number of each full class, how many of its lemmas end as this one does.
    """
    missing = []
    for number, word_count in models.most_common():
        if word_count < _FEWEST_WORDS:
            break
        model = lexicon.classes[number]
        stem = model.stem_of(lemma)
        if stem is None:
            continue
        forms = model.forms(stem)
        unexplained = own_texts - {form.text for form in forms}
        if len(unexplained) <= _MOST_UNEXPLAINED_FORMS:
            missing += [form for form in forms if form.text not in own_texts]
    return missing
