"""Write a grammar's split-counts.tsv: how common the words are that wordfreq counts in pieces.

python build/count_split_words.py GRAMMAR CREDIT FILE.conllu... \\
    > grammars/GRAMMAR/lexicon/split-counts.tsv
"""

import sys
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import slovoform
from slovoform.io import treebanks
from slovoform.lexicon.split_words import is_split

FEWEST_USES = 2
"""A single use says too little about how common a word is."""
NOT_WORDS = ("PUNCT", "SYM", "X")
MILLION = 1e6


class SplitWord(NamedTuple):
    """A form with a hyphen or a final full stop, in one of its readings."""

    form: str
    lemma: str
    pos: str


def words_in(paths: Iterable[str]) -> Iterator[treebanks.Token]:
    """Yield the words of the treebanks, without punctuation, symbols and unclassified tokens."""
    for path in paths:
        for token in treebanks.words(path):
            if token.upos not in NOT_WORDS:
                yield token


def count_split_words(
    morphology: slovoform.Morphology, words: Iterable[treebanks.Token]
) -> Counter[SplitWord]:
    """Count the words that wordfreq would cut into pieces, in the grammar's folded spelling."""
    counts = Counter[SplitWord]()
    for token in words:
        form = morphology.fold(token.form)
        if is_split(form):
            # Of alternatives such as `NUM|ADJ`, the first counts.
            pos, _, _ = token.upos.partition("|")
            counts[SplitWord(form, morphology.fold(token.lemma), pos)] += 1
    return counts


def is_listed_as_split(morphology: slovoform.Morphology, form: str) -> bool:
    """Tell whether the lexicon lists this form with its hyphen or full stop."""
    readings = morphology.analyze(form)
    return any(reading.source == "lexicon" and is_split(reading.text) for reading in readings)


def main(grammar: str, credit: str, *paths: str) -> None:
    """Print the table for a grammar, with `credit` as the name of the treebanks."""
    morphology = slovoform.load(grammar)
    words = list(words_in(paths))
    counts = count_split_words(morphology, words)
    print(f"# Times in a million words, by build/count_split_words.py, in\n# {credit}.")
    print("form\tlemma\tfeatures\tcount")
    for word, count in sorted(counts.items()):
        if count >= FEWEST_USES and is_listed_as_split(morphology, word.form):
            per_million = round(count * MILLION / len(words))
            print(word.form, word.lemma, f"pos={word.pos}", per_million, sep="\t")


if __name__ == "__main__":
    main(*sys.argv[1:])
