"""Write the table of how often two corpora use each rival spelling of a Ukrainian noun's case.

python build/count_variants.py bruk-train.tsv.gz uk_parlamint-train.conllu > variant-counts.tsv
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
# Counted by build/count_variants.py in the disambiguated part of BrUK (Starko, Rysin and others;
# CC BY-NC-SA 4.0) and the training part of UD Ukrainian-ParlaMint (Shvedova and Lukashevskyi;
# CC BY-SA 4.0).
form\tlemma\tfeatures\tcount"""
NOUNS = Features({POS: "NOUN", "Gender": "Masc", "Animacy": "Inan", "Number": "Sing"})
BRUK_NOUNS = {"noun", "m", "inanim"}
"""The same nouns, as VESUM tags them."""
BRUK_CASES = {"Gen": "v_rod", "Acc": "v_zna", "Loc": "v_mis"}
"""The cases that are counted, each with its tag in VESUM."""


def forms_in(corpus: str, treebank: str, case: str) -> Iterator[tuple[str, str]]:
    """Yield the lemma and the form of each such common noun in a case."""
    for word in itertools.chain.from_iterable(bruk.sentences(corpus)):
        if (
            BRUK_NOUNS.issubset(word.tags)
            and BRUK_CASES[case] in word.tags
            and "prop" not in word.tags
        ):
            yield word.lemma, word.form
    for token in treebanks.words(Path(treebank)):
        if agrees(NOUNS | {"Case": case}, {POS: token.upos, **token.features}):
            yield token.lemma, token.form


def listed_spellings(lexicon: Lexicon, case: str) -> dict[str, set[str]]:
    """For each lemma, the spellings that its homonyms have for a case."""
    cell = NOUNS | {"Case": case}
    inflections_by_class = [
        [item for item in paradigm.inflections if agrees(cell, of_tag(item.tag))]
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
    print(HEADER)
    for case in BRUK_CASES:
        listed = listed_spellings(lexicon, case)
        counts = Counter(
            (lemma.translate(folding), form.translate(folding))
            for lemma, form in forms_in(corpus, treebank, case)
        )
        for (lemma, form), count in sorted(counts.items()):
            if len(listed[lemma]) > 1 and form in listed[lemma]:
                print(form, lemma, f"Case={case}", count, sep="\t")


if __name__ == "__main__":
    main(*sys.argv[1:])
