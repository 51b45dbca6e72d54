"""Write the table of how often two corpora use each genitive of a Ukrainian noun that has two.

python build/count_genitives.py bruk-train.tsv.gz uk_parlamint-train.conllu > genitive-counts.tsv
"""

import itertools
import sys
from collections import Counter, defaultdict
from collections.abc import Iterator
from pathlib import Path

import bruk
from slovoform.features import POS, Features, agrees, of_tag
from slovoform.grammar import reader
from slovoform.io import treebanks
from slovoform.lexicon import from_grammar
from slovoform.lexicon.paradigms import Lexicon

HEADER = """\
# Counted by build/count_genitives.py in the disambiguated part of BrUK (Starko, Rysin and others;
# CC BY-NC-SA 4.0) and the training part of UD Ukrainian-ParlaMint (Shvedova and Lukashevskyi;
# CC BY-SA 4.0).
form\tlemma\tfeatures\tcount"""
CELL = Features({POS: "NOUN", "Gender": "Masc", "Animacy": "Inan", "Number": "Sing", "Case": "Gen"})
BRUK_TAGS = {"noun", "m", "inanim", "v_rod"}
"""The same cell, as VESUM tags it."""


def genitives_in(corpus: str, treebank: str) -> Iterator[tuple[str, str]]:
    """Yield the lemma and the form of each common noun in the cell."""
    for word in itertools.chain.from_iterable(bruk.sentences(corpus)):
        if BRUK_TAGS.issubset(word.tags) and "prop" not in word.tags:
            yield word.lemma, word.form
    for token in treebanks.words(Path(treebank)):
        if agrees(CELL, {POS: token.upos, **token.features}):
            yield token.lemma, token.form


def listed_genitives(lexicon: Lexicon) -> dict[str, set[str]]:
    """For each lemma, the spellings that its homonyms have for the cell."""
    inflections_by_class = [
        [item for item in paradigm.inflections if agrees(CELL, of_tag(item.tag))]
        for paradigm in lexicon.classes
    ]
    spellings = defaultdict(set)
    for word in lexicon.words:
        for _, prefix, ending in inflections_by_class[word.class_number]:
            spellings[lexicon.lemma(word)].add(prefix + word.stem + ending)
    return spellings


def main(corpus: str, treebank: str) -> None:
    grammar = reader.read("uk")
    folding = from_grammar.conventions_of(grammar).folding()
    lexicon, _ = from_grammar.assemble(grammar)
    listed = listed_genitives(lexicon)
    counts = Counter(
        (lemma.translate(folding), form.translate(folding))
        for lemma, form in genitives_in(corpus, treebank)
    )
    print(HEADER)
    for (lemma, form), count in sorted(counts.items()):
        if len(listed[lemma]) > 1 and form in listed[lemma]:
            print(form, lemma, "Case=Gen", count, sep="\t")


if __name__ == "__main__":
    main(*sys.argv[1:])
