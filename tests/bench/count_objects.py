"""Write uk-participles/objects.tsv: how often each verb of BrUK has a direct object.

python tests/bench/count_objects.py DATA/corpora/bruk-train.tsv.gz > objects.tsv

The corpus has no syntax. An object is a noun or pronoun in the accusative that stands near the
verb in its clause, follows no preposition, and names no stretch of time or way.
"""

import gzip
import itertools
import sys
from collections import Counter

HEADER = """\
# Counted by tests/bench/count_objects.py in the training part of BrUK, the Ukrainian Brown corpus
# (Starko, Rysin and others; CC BY-NC-SA 4.0): a verb's uses, and those with an accusative object.
lemma\tuses\tcount"""
NO_OBJECTS = """рік день ніч час раз година хвилина секунда мить тиждень місяць доба вік століття
десятиліття життя літо зима весна осінь ранок вечір період строк термін кілометр метр крок дорога
шлях половина тисяча сотня десяток мільйон""".split()  # noqa: SIM905
CLAUSE_ENDS = ("punct", "conj", "verb", "advp")
REACH, FEWEST_USES = 4, 2


def sentences(path):
    with gzip.open(path, "rt", encoding="utf-8") as lines:
        for is_token, rows in itertools.groupby(lines, lambda line: "\t" in line):
            if is_token:
                cells = (row.rstrip("\n").split("\t") for row in rows)
                yield [(lemma, tags.split(":")) for _, lemma, tags in cells]


def bare_accusatives(sentence):
    places, governed = set(), False
    for place, (lemma, tags) in enumerate(sentence):
        is_accusative = "v_zna" in tags
        is_other_noun = tags[0] == "noun" and not is_accusative and "v_rod" not in tags
        if tags[0] == "noun" and is_accusative and not governed and lemma not in NO_OBJECTS:
            places.add(place)
        # A preposition reaches over genitives and lists: на його, її та нашу думку.
        if tags[0] == "prep" or lemma in ("як", "ніж"):
            governed = True
        elif tags[0] in ("verb", "advp") or is_other_noun:
            governed = False
    return places


def has_object(sentence, place, objects):
    for step, reach in (1, REACH), (-1, 1):
        for other in range(place + step, place + step * (reach + 1), step):
            if not 0 <= other < len(sentence) or sentence[other][1][0] in CLAUSE_ENDS:
                break
            # Before a verb that leads an infinitive, the object is the infinitive's.
            leads = any("inf" in tags for _, tags in sentence[place + 1 : place + REACH + 2])
            if other in objects and not leads:
                return True
    return False


def main(path):
    uses, counts = Counter(), Counter()
    for sentence in sentences(path):
        objects = bare_accusatives(sentence)
        for place, (lemma, tags) in enumerate(sentence):
            is_negated = place and sentence[place - 1][0] == "не"  # Its object is a genitive.
            if tags[0] == "verb" and not {"rev", "impers"} & {*tags} and not is_negated:
                uses[lemma] += 1
                counts[lemma] += has_object(sentence, place, objects)
    print(HEADER)
    for lemma in sorted(uses):
        if uses[lemma] >= FEWEST_USES or counts[lemma]:
            print(lemma, uses[lemma], counts[lemma], sep="\t")


if __name__ == "__main__":
    main(sys.argv[1])
