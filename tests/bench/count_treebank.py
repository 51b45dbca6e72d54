"""Write a grammar's counts.tsv from a training treebank.

python tests/bench/count_treebank.py uk TRAIN.conllu > counts.tsv

It keeps the rates of features, and the readings of words that have several lemmas or parts of
speech. Inflectional features are left out of those rows.
"""

import sys
from collections import Counter

import slovoform
from slovoform.io import treebanks


def main(grammar, treebank):
    morphology = slovoform.load(grammar)
    inflecting = morphology.archive.conventions.inflecting
    features, words = Counter(), Counter()
    for token in treebanks.words(treebank):
        for name, value in token.features.items():
            if name in inflecting.get(token.upos, ()):
                features["", "", f"pos={token.upos} {name}={value}"] += 1
        readings = morphology.analyze(token.form, guess=False)
        if len({(reading.lemma.lower(), reading.pos) for reading in readings}) > 1:
            form, lemma = morphology.fold(token.form), morphology.fold(token.lemma)
            words[form, lemma, f"pos={token.upos}"] += 1
    print("form\tlemma\tfeatures\tcount")
    for row, count in [*sorted(features.items()), *sorted(words.items())]:
        print(*row, count, sep="\t")


if __name__ == "__main__":
    main(*sys.argv[1:])
