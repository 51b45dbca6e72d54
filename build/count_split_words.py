"""Write a grammar's split-counts.tsv: how common the words are that wordfreq counts in pieces.

python build/count_split_words.py GRAMMAR CREDIT FILE.conllu... \\
    > grammars/GRAMMAR/lexicon/split-counts.tsv
"""

import sys
from collections import Counter

import slovoform
from slovoform.io import treebanks
from slovoform.lexicon.split_words import is_split

FEWEST = 2
NOT_WORDS = ("PUNCT", "SYM", "X")


def main(name: str, credit: str, *paths: str) -> None:
    morphology = slovoform.load(name)
    words = [t for path in paths for t in treebanks.words(path) if t.upos not in NOT_WORDS]
    counts = Counter(
        (form, morphology.fold(token.lemma), token.upos.partition("|")[0])
        for token in words
        if is_split(form := morphology.fold(token.form))
    )
    print(f"# Times in a million words, by build/count_split_words.py, in\n# {credit}.")
    print("form\tlemma\tfeatures\tcount")
    for (form, lemma, pos), count in sorted(counts.items()):
        listed = (r.text for r in morphology.analyze(form) if r.source == "lexicon")
        if count >= FEWEST and any(map(is_split, listed)):
            print(form, lemma, f"pos={pos}", round(count * 1e6 / len(words)), sep="\t")


if __name__ == "__main__":
    main(*sys.argv[1:])
