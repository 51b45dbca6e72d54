"""Write the table of how BrUK reads the Ukrainian words that several nouns or the like share.

python build/count_corpus.py bruk-train.tsv.gz > corpus-counts.tsv

It leaves out the words of counts.tsv, and any word that may be a pronoun, conjunction or particle:
the corpus classes those otherwise than the treebanks do.

A row gives animacy where that alone tells two masculine nouns apart, and so decides their
accusative: метр is "metre" or "maître".
"""

import itertools
import sys
from collections import Counter, defaultdict
from pathlib import Path
from typing import NamedTuple

import bruk
from slovoform.features import POS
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
ANIMACIES = {"anim": "Anim", "inanim": "Inan"}
FEWEST_USES = 3


class Word(NamedTuple):
    """What tells one word from another that has the same form."""

    lemma: str
    pos: str
    animacy: str = ""
    """It is given for common nouns only."""

    def features(self) -> str:
        """Spell the features as the table has them."""
        return f"pos={self.pos} Animacy={self.animacy}" if self.animacy else f"pos={self.pos}"


def part_of_speech(word: bruk.TaggedWord) -> str:
    """The word's part of speech as UD names it, or nothing if it is not comparable."""
    if "prop" in word.tags:
        return "PROPN"
    if "pron" in word.tags:
        return ""
    return PARTS.get(word.part_of_speech, "")


def word_of(tagged: bruk.TaggedWord, folding: dict[int, str]) -> Word:
    """The word that a token of the corpus is a form of."""
    pos = part_of_speech(tagged)
    animacy = next((ANIMACIES[tag] for tag in tagged.tags if tag in ANIMACIES), "")
    return Word(tagged.lemma.translate(folding), pos, animacy if pos == "NOUN" else "")


def counted(corpus: str, folding: dict[int, str]) -> dict[str, Counter[Word]]:
    """For each form, how often the corpus reads it as each word."""
    counts: dict[str, Counter[Word]] = defaultdict(Counter)
    for tagged in itertools.chain.from_iterable(bruk.sentences(corpus)):
        counts[tagged.form.translate(folding)][word_of(tagged, folding)] += 1
    return counts


def rivals(texts: list[str], lexicon: Lexicon) -> dict[str, set[Word]]:
    """For each text, the words of the lexicon that it may be a form of."""
    heads = [paradigm.head_features() for paradigm in lexicon.classes]
    readings = reading_arrays.readings_of(texts, lexicon, {})
    found = defaultdict(set)
    for text, index in zip(readings.texts.tolist(), readings.words.tolist(), strict=True):
        word = lexicon.words[index]
        if word.weight is not None:
            continue  # The grammar has ranked this word itself.
        head = heads[word.class_number]
        is_masculine_noun = head[POS] == "NOUN" and head.get("Gender") == "Masc"
        animacy = head.get("Animacy", "") if is_masculine_noun else ""
        found[texts[text]].add(Word(lexicon.lemma(word), head[POS], animacy))
    return found


def has_both_animacies(word: Word, ours: set[Word]) -> bool:
    """Tell whether the lexicon has this noun as a being and as a thing."""
    return all(word._replace(animacy=animacy) in ours for animacy in ANIMACIES.values())


def without_needless_animacy(theirs: Counter[Word], ours: set[Word]) -> Counter[Word]:
    """Keep the animacy of only those nouns that it tells from a homonym."""
    merged = Counter[Word]()
    for word, count in theirs.items():
        merged[word if has_both_animacies(word, ours) else word._replace(animacy="")] += count
    return merged


def is_comparable(ours: set[Word], theirs: Counter[Word]) -> bool:
    """Tell whether the corpus classes these rivals as the treebanks do."""
    # The corpus has млн "million" as a noun, and the treebanks as a numeral.
    if any(word.pos == "NOUN" and Word(word.lemma, "NUM") in ours for word in theirs):
        return False
    return all(word.pos in COMPARABLE_PARTS for word in ours | theirs.keys())


def fewest_uses(text: str, ours: set[Word]) -> int:
    """How often the corpus must have a text for its counts to be written."""
    # One sighting tells whether a noun is a name, of which the dictionary says nothing.
    may_be_a_name = {"NOUN", "PROPN"} <= {word.pos for word in ours if word.lemma == text}
    return 1 if may_be_a_name else FEWEST_USES


def main(corpus: str) -> None:
    grammar = reader.read("uk")
    table = Path(grammar.place.file).parent / "lexicon/counts.tsv"
    in_treebank = {item.word for item in paradigms.read_observations(table, grammar.place, [])}
    counts = counted(corpus, grammar.conventions.folding())
    lexicon, _ = from_grammar.assemble(grammar)
    print(HEADER)
    for text, ours in rivals(sorted(counts.keys() - in_treebank), lexicon).items():
        theirs = without_needless_animacy(counts[text], ours)
        is_frequent = theirs.total() >= fewest_uses(text, ours)
        if len(ours) > 1 and is_frequent and is_comparable(ours, theirs):
            for word, count in sorted(theirs.items()):
                print(text, word.lemma, word.features(), count, sep="\t")


if __name__ == "__main__":
    main(*sys.argv[1:])
