"""Write the table of how BrUK reads the Ukrainian words that several nouns or the like share.

python tests/bench/count_corpus.py DATA/corpora/bruk-train.tsv.gz \\
    > grammars/uk/lexicon/corpus-counts.tsv

It leaves out the words of counts.tsv, and any word that may be a pronoun, conjunction or particle:
the corpus classes those otherwise than the treebanks do.
"""

import gzip
import sys
from collections import Counter, defaultdict
from pathlib import Path

from slovoform.features import of_tag
from slovoform.grammar import paradigms, reader
from slovoform.lexicon import from_grammar, reading_arrays

CREDIT = """\
# Counted by tests/bench/count_corpus.py in the disambiguated part of BrUK, the Ukrainian Brown
# corpus (Starko, Rysin and others; CC BY-NC-SA 4.0)."""
PARTS = {"noun": "NOUN", "adj": "ADJ", "adv": "ADV", "verb": "VERB", "numr": "NUM", "prep": "ADP"}
FEWEST = 3


def counted(corpus, folding):
    counts = defaultdict(Counter)
    with gzip.open(corpus, "rt", encoding="utf-8") as lines:
        for form, lemma, tags in (line[:-1].split("\t") for line in lines if line.count("\t") == 2):
            tags = tags.split(":")
            pos = "PROPN" if "prop" in tags else None if "pron" in tags else PARTS.get(tags[0])
            counts[form.translate(folding)][lemma.translate(folding), pos] += 1
    return counts


def rivals(texts, lexicon):
    """The lemmas and parts of speech that each text may have."""
    found, parts = defaultdict(set), [of_tag(c.inflections[0].tag)["pos"] for c in lexicon.classes]
    read = reading_arrays.readings_of(texts, lexicon, {})
    for text, index in zip(read.texts.tolist(), read.words.tolist(), strict=True):
        word = lexicon.words[index]
        found[texts[text]].add((lexicon.lemma(word), parts[word.number]))
    return found


def main(corpus):
    grammar = reader.read("uk")
    table = Path(grammar.place.file).with_name("counts.tsv")
    treebank = paradigms.read_observations(table, grammar.place, [])
    counts = counted(corpus, grammar.conventions.folding())
    texts = sorted(counts.keys() - {item.word for item in treebank})
    print(CREDIT, "form\tlemma\tfeatures\tcount", sep="\n")
    for text, ours in rivals(texts, from_grammar.assemble(grammar)[0]).items():
        theirs = counts[text]
        is_open = all(pos in (*PARTS.values(), "PROPN") for _, pos in ours | theirs.keys())
        # One sighting tells whether a noun is a name, of which the dictionary says nothing.
        fewest = 1 if {(text, "NOUN"), (text, "PROPN")} <= ours else FEWEST
        if len(ours) > 1 and is_open and theirs.total() >= fewest:
            for (lemma, pos), count in sorted(theirs.items()):
                print(text, lemma, f"pos={pos}", count, sep="\t")


if __name__ == "__main__":
    main(*sys.argv[1:])
