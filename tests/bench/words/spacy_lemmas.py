"""Lemma accuracy in spaCy with gold tags: our component, and spaCy's own pymorphy3 lemmatiser.

python tests/bench spacy_lemmas TREEBANKS

TREEBANKS holds {uk,ru}_*-dev.conllu.
"""

import sys
from pathlib import Path

import spacy
from spacy.tokens import Doc

import slovoform
from slovoform.io import treebanks
from slovoform.text.tagger.evaluation import TreebankScorer


def main(folder):
    for path in sorted(folder.glob("*-dev.conllu")):
        scorer, nlp = TreebankScorer(slovoform.load(path.name[:2])), spacy.blank(path.name[:2])
        tokens = list(filter(scorer.is_scored, treebanks.words(path)))
        print(path.name, end="")
        for name in ("slovoform", "lemmatizer"):
            words, tags, morphs = zip(
                *((t.form, t.upos, str(t.features)) for t in tokens), strict=True
            )
            doc = nlp.add_pipe(name)(
                Doc(nlp.vocab, list(words), pos=list(tags), morphs=list(morphs))
            )
            right = sum(
                scorer.is_same_lemma(a.lemma_, b.lemma) for a, b in zip(doc, tokens, strict=True)
            )
            print(f"  {name} {right / len(tokens):.1%}", end="")
        print()


if __name__ == "__main__":
    main(Path(sys.argv[1]))
