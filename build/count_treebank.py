"""Write a grammar's counts.tsv from a training treebank.

python build/count_treebank.py GRAMMAR CREDIT TRAIN.conllu > grammars/GRAMMAR/lexicon/counts.tsv

It keeps the rates of features, and the readings of words that have several lemmas or parts of
speech. Inflectional features are left out of those rows.
"""

import sys
from collections import Counter

import slovoform
from slovoform.io import treebanks


def main(grammar: str, credit: str, treebank: str) -> None:
    morphology = slovoform.load(grammar)
    inflecting = morphology.archive.conventions.inflecting
    counts = Counter[tuple[str, str, str]]()
    for token in treebanks.words(treebank):
        for name, value in token.features.items():
            if name in inflecting.get(token.upos, ()):
                counts["", "", f"pos={token.upos} {name}={value}"] += 1
        readings = morphology.analyze(token.form, guess=False)
        rival_words = {(reading.lemma.lower(), reading.pos) for reading in readings}
        if len(rival_words) > 1:
            form = morphology.fold(token.form)
            counts[form, morphology.fold(token.lemma), f"pos={token.upos}"] += 1
    print(f"# Counted by build/count_treebank.py in {credit}.")
    print("# A row with no form gives the rate of a feature.")
    print("form\tlemma\tfeatures\tcount")
    for row, count in sorted(counts.items()):
        print(*row, count, sep="\t")


if __name__ == "__main__":
    main(*sys.argv[1:])
