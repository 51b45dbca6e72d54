"""Write the disambiguated part of BrUK as CoNLL-U, with VESUM's tags turned into those of `uk`.

python build/bruk_to_conllu.py bruk-train.tsv.gz [--lenient] > bruk-train.conllu

Where VESUM does not tell two parts of speech apart, both are written, as `AUX|VERB`. For training,
--lenient does the same where the training part of UD Ukrainian-ParlaMint has another convention.
"""

import sys

import bruk
from slovoform.features import spell
from slovoform.io.treebanks import Sentence, Token

# The first whose tags a token has decides.
PARTS = {
    "noun pron": "PRON",
    "noun prop": "PROPN",
    "noun": "NOUN",
    "adj pron": "DET",
    "adj": "ADJ",
    "numr pron": "DET",
    "numr": "NUM",
    "number": "NUM|ADJ",
    "verb": "VERB",
    "advp": "VERB",
    "adv": "ADV",
    "noninfl predic": "ADV",
    "prep": "ADP",
    "conj coord": "CCONJ",
    "conj": "SCONJ",
    "part": "PART",
    "intj": "INTJ",
    "onomat": "INTJ",
    "punct": "PUNCT",
    "symb": "SYM",
}
BY_LEMMA = {("бути", "VERB"): "AUX|VERB", ("б", "PART"): "AUX", ("би", "PART"): "AUX"}
IN_PARLAMINT = {
    ("це", "PART"): "PRON",
    ("просто", "ADV"): "PART",
    ("один", "NUM"): "DET",
    ("багато", "ADV"): "DET",
}
CASES = {"naz": "Nom", "rod": "Gen", "dav": "Dat", "zna": "Acc", "oru": "Ins", "mis": "Loc"}
FEATURES = {
    **{f"v_{tag}": {"Case": case} for tag, case in (CASES | {"kly": "Voc"}).items()},
    "m": {"Gender": "Masc", "Number": "Sing"},
    "f": {"Gender": "Fem", "Number": "Sing"},
    "n": {"Gender": "Neut", "Number": "Sing"},
    "s": {"Number": "Sing"},
    "p": {"Number": "Plur"},
    **{person: {"Person": person} for person in "123"},
    "pres": {"Tense": "Pres"},
    "futr": {"Tense": "Fut"},
    "past": {"Tense": "Past"},
    "impers": {"Person": "0"},
    "impr": {"Mood": "Imp"},
    "inf": {"VerbForm": "Inf"},
    "advp": {"VerbForm": "Conv"},
    "perf": {"Aspect": "Perf"},
    "imperf": {"Aspect": "Imp"},
    "anim": {"Animacy": "Anim"},
    "inanim": {"Animacy": "Inan"},
    "ranim": {"Animacy": "Anim"},
    "rinanim": {"Animacy": "Inan"},
    "fname": {"NameType": "Giv"},
    "pname": {"NameType": "Pat"},
    "lname": {"NameType": "Sur"},
}


def token_of(number: int, word: bruk.TaggedWord, lenient: bool) -> Token:
    """Turn one word of the corpus into a line of CoNLL-U."""
    tags = set(word.tags)
    pos = next((pos for needed, pos in PARTS.items() if tags.issuperset(needed.split())), "X")
    pos = BY_LEMMA.get((word.lemma, pos), pos)
    features: dict[str, str] = {}
    for tag in word.tags:
        features |= FEATURES.get(tag, {})
    if (word.part_of_speech == "numr" and word.lemma != "один") or word.lemma == "себе":
        features.pop("Number", None)
    # VESUM cites a converb as itself, and we by its infinitive.
    lemma = "_" if word.part_of_speech == "advp" else word.lemma
    if lenient and (lemma, pos) in IN_PARLAMINT:
        pos = f"{pos}|{IN_PARLAMINT[lemma, pos]}"
    return Token(str(number), word.form, lemma, pos, ":".join(word.tags), spell(features) or "_")


def main(corpus: str, lenient: bool) -> None:
    for words in bruk.sentences(corpus):
        tokens = [token_of(number, word, lenient) for number, word in enumerate(words, 1)]
        sys.stdout.buffer.write(str(Sentence([], tokens)).encode())


if __name__ == "__main__":
    main(sys.argv[1], lenient="--lenient" in sys.argv)
