"""Guess the forms that a known word lacks, by fuller words that have all the forms that it has.

A dictionary lists many a loanword as a name, with no plural. Such a guess has a known stem, so it
is surer than any other.
"""

import functools
import statistics
from collections import Counter, defaultdict
from collections.abc import Sequence

from slovoform.compiler.lexicon.lexicon_tries import Joiner, Part, rounded
from slovoform.features import Features, agrees, of_tag
from slovoform.labels import EPSILON
from slovoform.lexicon.paradigms import Form, Lexicon, induce

TIER = "guess/gaps"
BEAMS = 3.0, 1.0
_TAIL = 2
"""How many letters of the stem a fuller word must share."""
_FEWEST_WORDS = 5
_SMALLER = 0.6
"""A word has gaps if it has at most this share of the cells that is usual for its kind."""


def filler(joiner: Joiner, kinds: Sequence[Features]) -> int:
    """Add the missing forms of the words with these features. Returns their start state."""
    lexicon, network = joiner.lexicon, joiner.network
    heads = [paradigm.inflections[0].tag for paradigm in lexicon.classes]
    cells = {
        number: len({item.tag for item in lexicon.classes[number].inflections})
        for number, head in enumerate(heads)
        if any(agrees(kind, of_tag(head)) for kind in kinds)
    }
    words = [(index, word) for index, word in enumerate(lexicon.words) if word.number in cells]
    few = _SMALLER * statistics.median([cells[word.number] for _, word in words] or [0])
    full = {lexicon.lemma(word): word.number for _, word in words if cells[word.number] > few}
    models: dict[str, Counter[int]] = defaultdict(Counter)
    for lemma, number in full.items():
        models[lemma[-1:]][number] += 1

    @functools.cache
    def completion(number: int, tail: str) -> tuple[str, list[Part]]:
        lemma = lexicon.classes[number].lemma(tail)
        own = {form.text for form in lexicon.classes[number].forms(tail)}
        # A word that never changes is like no other.
        if len(own) == 1 or not (forms := _missing(lexicon, lemma, own, models[lemma[-1:]])):
            return "", []
        kept, paradigm = induce(lemma, forms)
        return kept, joiner.parts_like(paradigm, "")

    paths = []
    for index, word in words:
        if lexicon.lemma(word) not in full:
            kept, parts = completion(word.number, word.stem[-_TAIL:])
            weight = rounded(joiner.weights.words[index])
            paths += [part.path(word.stem[:-_TAIL] + kept, weight) for part in parts]
    weight, start = network.trie(paths)
    return network.add_state([(EPSILON, EPSILON, weight, start)])


def _missing(lexicon: Lexicon, lemma: str, own: set[str], models: Counter[int]) -> list[Form]:
    """What the common classes add, of those that miss at most one of the word's own forms."""
    missing = []
    for number, count in models.most_common():
        paradigm = lexicon.classes[number]
        if count >= _FEWEST_WORDS and (stem := paradigm.stem_of(lemma)) is not None:
            forms = paradigm.forms(stem)
            if len(own - {form.text for form in forms}) <= 1:
                missing += [form for form in forms if form.text not in own]
    return missing
