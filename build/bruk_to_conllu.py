"""Write the disambiguated part of BrUK as CoNLL-U, with VESUM's tags turned into those of `uk`.

python build/bruk_to_conllu.py bruk-train.tsv.gz [--lenient] > bruk-train.conllu

Where VESUM does not tell two parts of speech apart, both are written, as `AUX|VERB`. For training,
--lenient does the same where the training part of UD Ukrainian-ParlaMint has another convention.
"""

import gzip
import itertools
import sys
from collections.abc import Iterator
from pathlib import Path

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


def token_of(number: int, line: str) -> Token:
    form, lemma, listed = line.split("\t")
    tags = listed.split(":")
    pos = next((pos for own, pos in PARTS.items() if set(own.split()) <= set(tags)), "X")
    features = {name: value for tag in tags for name, value in FEATURES.get(tag, {}).items()}
    if (tags[0] == "numr" and lemma != "один") or lemma == "себе":
        features.pop("Number", None)
    pos = BY_LEMMA.get((lemma, pos), pos)
    # VESUM cites a converb as itself, and we by its infinitive.
    lemma = "_" if tags[0] == "advp" else lemma
    return Token(str(number), form, lemma, pos, listed, spell(features) or "_")


def sentences(path: Path) -> Iterator[Sentence]:
    with gzip.open(path, "rt", encoding="utf-8") as stream:
        lines = (line.rstrip("\n") for line in stream)
        for is_sentence, group in itertools.groupby(lines, lambda line: line.count("\t") == 2):
            if is_sentence:
                yield Sentence([], list(itertools.starmap(token_of, enumerate(group, 1))))


if __name__ == "__main__":
    for sentence in sentences(Path(sys.argv[1])):
        for at, token in enumerate(sentence.tokens if "--lenient" in sys.argv else ()):
            if other := IN_PARLAMINT.get((token.lemma, token.upos)):
                sentence.tokens[at] = token._replace(upos=f"{token.upos}|{other}")
        sys.stdout.buffer.write(str(sentence).encode())
