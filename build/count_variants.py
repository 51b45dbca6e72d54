"""Write the table of how often two corpora use each rival spelling of a Ukrainian noun's case.

python build/count_variants.py bruk-train.tsv.gz uk_parlamint-train.conllu > variant-counts.tsv
"""

import itertools
import sys
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping
from pathlib import Path

import bruk
from slovoform.features import POS, agrees, of_tag
from slovoform.grammar import reader
from slovoform.io import treebanks
from slovoform.lexicon import from_grammar
from slovoform.lexicon.paradigms import Lexicon

HEADER = """\
# Counted by build/count_variants.py in the disambiguated part of BrUK (Starko, Rysin and others;
# CC BY-NC-SA 4.0) and the training part of UD Ukrainian-ParlaMint (Shvedova and Lukashevskyi;
# CC BY-SA 4.0).
form\tlemma\tfeatures\tcount"""
COMMON = {POS: "NOUN", "Gender": "Masc", "Animacy": "Inan", "Number": "Sing"}
PROPER = {POS: "PROPN", "Animacy": "Inan", "Number": "Sing"}
CELLS = [COMMON | {"Case": case} for case in ("Gen", "Acc", "Loc")]
CELLS += [PROPER | {"Case": case} for case in ("Gen", "Loc")]
"""The cells that are counted."""
BRUK_CASES = {"Gen": "v_rod", "Acc": "v_zna", "Loc": "v_mis"}
"""The tag of each case in VESUM."""


def is_in_cell(tags: Collection[str], cell: Mapping[str, str]) -> bool:
    """Tell whether VESUM's tags are those of one of CELLS."""
    if not {"noun", "inanim", BRUK_CASES[cell["Case"]]}.issubset(tags):
        return False
    if cell[POS] == "PROPN":
        return "prop" in tags and "p" not in tags
    return "prop" not in tags and "m" in tags


def forms_in(corpus: str, treebank: str, cell: Mapping[str, str]) -> Iterator[tuple[str, str]]:
    """Yield the lemma and the form of each noun in a cell."""
    for word in itertools.chain.from_iterable(bruk.sentences(corpus)):
        if is_in_cell(word.tags, cell):
            yield word.lemma, word.form
    for token in treebanks.words(Path(treebank)):
        if agrees(cell, {POS: token.upos, **token.features}):
            yield token.lemma, token.form


def listed_spellings(lexicon: Lexicon, cell: Mapping[str, str]) -> dict[str, set[str]]:
    """For each lemma, the spellings that its homonyms have for a cell."""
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
    for cell in CELLS:
        listed = listed_spellings(lexicon, cell)
        counts = Counter(
            (lemma.translate(folding), form.translate(folding))
            for lemma, form in forms_in(corpus, treebank, cell)
        )
        for (lemma, form), count in sorted(counts.items()):
            if len(listed[lemma]) > 1 and form in listed[lemma]:
                print(form, lemma, f"pos={cell[POS]} Case={cell['Case']}", count, sep="\t")


if __name__ == "__main__":
    main(*sys.argv[1:])
