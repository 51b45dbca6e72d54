"""Write the table of how BrUK reads the Ukrainian words that several nouns or the like share.

python build/count_corpus.py bruk-train.tsv.gz > corpus-counts.tsv

It leaves out the words of counts.tsv, and any word that may be a pronoun, conjunction or particle:
the corpus classes those otherwise than the treebanks do.
"""

import itertools
import sys
from collections import Counter, defaultdict
from pathlib import Path

import bruk
from slovoform.features import POS, of_tag
from slovoform.grammar import paradigms, reader
from slovoform.lexicon import from_grammar, reading_arrays
from slovoform.lexicon.paradigms import Lexicon

HEADER = """\
# Counted by build/count_corpus.py in the disambiguated part of BrUK, the Ukrainian Brown
# corpus (Starko, Rysin and others; CC BY-NC-SA 4.0).
form\tlemma\tfeatures\tcount"""
PARTS = {"noun": "NOUN", "adj": "ADJ", "adv": "ADV", "verb": "VERB", "numr": "NUM", "prep": "ADP"}
COMPARABLE_PARTS = {*PARTS.values(), "PROPN"}
"""The parts of speech on which the corpus and the treebanks agree."""
FEWEST_USES = 3

LemmaAndPart = tuple[str, str]


def part_of_speech(word: bruk.TaggedWord) -> str:
    """The word's part of speech as UD names it, or nothing if it is not comparable."""
    if "prop" in word.tags:
        return "PROPN"
    if "pron" in word.tags:
        return ""
    return PARTS.get(word.part_of_speech, "")


def counted(corpus: str, folding: dict[int, str]) -> dict[str, Counter[LemmaAndPart]]:
    """For each form, how often the corpus reads it as each word."""
    counts: dict[str, Counter[LemmaAndPart]] = defaultdict(Counter)
    for word in itertools.chain.from_iterable(bruk.sentences(corpus)):
        lemma = word.lemma.translate(folding)
        counts[word.form.translate(folding)][lemma, part_of_speech(word)] += 1
    return counts


def rivals(texts: list[str], lexicon: Lexicon) -> dict[str, set[LemmaAndPart]]:
    """For each text, the words of the lexicon that it may be a form of."""
    parts = [of_tag(paradigm.inflections[0].tag)[POS] for paradigm in lexicon.classes]
    readings = reading_arrays.readings_of(texts, lexicon, {})
    found = defaultdict(set)
    for text, index in zip(readings.texts.tolist(), readings.words.tolist(), strict=True):
        word = lexicon.words[index]
        found[texts[text]].add((lexicon.lemma(word), parts[word.class_number]))
    return found


def main(corpus: str) -> None:
    grammar = reader.read("uk")
    table = Path(grammar.place.file).parent / "lexicon/counts.tsv"
    in_treebank = {item.word for item in paradigms.read_observations(table, grammar.place, [])}
    counts = counted(corpus, grammar.conventions.folding())
    lexicon, _ = from_grammar.assemble(grammar)
    print(HEADER)
    for text, ours in rivals(sorted(counts.keys() - in_treebank), lexicon).items():
        theirs = counts[text]
        is_comparable = all(pos in COMPARABLE_PARTS for _, pos in ours | theirs.keys())
        # One sighting tells whether a noun is a name, of which the dictionary says nothing.
        fewest = 1 if {(text, "NOUN"), (text, "PROPN")} <= ours else FEWEST_USES
        if len(ours) > 1 and is_comparable and theirs.total() >= fewest:
            for (lemma, pos), count in sorted(theirs.items()):
                print(text, lemma, f"pos={pos}", count, sep="\t")


if __name__ == "__main__":
    main(*sys.argv[1:])
