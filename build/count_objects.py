"""Write uk-participles/objects.tsv: how often each verb of BrUK has a direct object.

python build/count_objects.py bruk-train.tsv.gz > grammars/uk-participles/objects.tsv

The corpus has no syntax. An object is a noun or pronoun in the accusative that stands near the
verb in its clause, follows no preposition, and names no stretch of time or distance.
"""

import sys
from collections import Counter

import bruk
from bruk import TaggedWord

HEADER = """\
# Counted by build/count_objects.py in the training part of BrUK, the Ukrainian Brown corpus
# (Starko, Rysin and others; CC BY-NC-SA 4.0): a verb's uses, and those with an accusative object.
lemma\tuses\tcount"""
MEASURE_NOUNS = """
рік день ніч час раз година хвилина секунда мить тиждень місяць доба вік століття
десятиліття життя літо зима весна осінь ранок вечір період строк термін кілометр метр крок дорога
шлях половина тисяча сотня десяток мільйон
""".split()  # noqa: SIM905
"""Nouns of time, distance and amount. Their accusative is no object, as in "slept all night"."""
COMPARISONS = ("як", "ніж")
"""The words "as" and "than". Like a preposition, they introduce a noun that is no object."""
NEGATION = "не"
# VESUM's tags for two cases, and for verbs and converbs.
ACCUSATIVE = "v_zna"
GENITIVE = "v_rod"
VERBS = ("verb", "advp")
CLAUSE_ENDS = ("punct", "conj", *VERBS)
REACH = 4
"""How many words after a verb its object may stand. Before the verb it must be the neighbour."""
FEWEST_USES = 2
"""A verb that is rarer than this is listed only if it has an object."""


def bare_accusatives(sentence: list[TaggedWord]) -> set[int]:
    """Return the places of the nouns in the accusative that no preposition governs."""
    places = set()
    is_governed = False
    for place, word in enumerate(sentence):
        is_noun = word.part_of_speech == "noun"
        is_accusative = ACCUSATIVE in word.tags
        if is_noun and is_accusative and not is_governed and word.lemma not in MEASURE_NOUNS:
            places.add(place)
        # A preposition reaches over genitives and lists, as in "на його, її та нашу думку"
        # (in his, her and our opinion). A verb or a noun in any other case ends its reach.
        is_in_other_case = is_noun and not is_accusative and GENITIVE not in word.tags
        if word.part_of_speech == "prep" or word.lemma in COMPARISONS:
            is_governed = True
        elif word.part_of_speech in VERBS or is_in_other_case:
            is_governed = False
    return places


def has_object(sentence: list[TaggedWord], verb: int, accusatives: set[int]) -> bool:
    """Tell whether one of the accusatives is the object of the verb at this place."""
    start = verb + 1
    end = start + REACH
    # An infinitive within reach, or just beyond it, takes the object for itself.
    if any("inf" in word.tags for word in sentence[start : end + 1]):
        return False
    for place, word in enumerate(sentence[start:end], start):
        if word.part_of_speech in CLAUSE_ENDS:
            break
        if place in accusatives:
            return True
    return verb - 1 in accusatives


def may_have_object(sentence: list[TaggedWord], place: int) -> bool:
    """Tell whether the word at this place is a verb in a form that can take an accusative.

    Reflexive and impersonal forms tell nothing, and a negated verb's object is a genitive.
    """
    word = sentence[place]
    is_negated = place > 0 and sentence[place - 1].lemma == NEGATION
    is_active = "rev" not in word.tags and "impers" not in word.tags
    return word.part_of_speech == "verb" and is_active and not is_negated


def main(corpus: str) -> None:
    """Count each verb's uses and objects in the corpus, and print the table."""
    uses = Counter[str]()
    with_object = Counter[str]()
    for sentence in bruk.sentences(corpus):
        accusatives = bare_accusatives(sentence)
        for place, word in enumerate(sentence):
            if may_have_object(sentence, place):
                uses[word.lemma] += 1
                if has_object(sentence, place, accusatives):
                    with_object[word.lemma] += 1
    print(HEADER)
    for lemma in sorted(uses):
        if uses[lemma] >= FEWEST_USES or with_object[lemma]:
            print(lemma, uses[lemma], with_object[lemma], sep="\t")


if __name__ == "__main__":
    main(sys.argv[1])
