"""Write the disambiguated part of BrUK as CoNLL-U, with VESUM's tags turned into those of `uk`.

python build/bruk_to_conllu.py bruk-train.tsv.gz [--lenient] > bruk-train.conllu

Where VESUM does not tell two parts of speech apart, both are written, as `AUX|VERB`. For training,
--lenient does the same where the training part of UD Ukrainian-ParlaMint has another convention.
"""

import sys

import bruk
from slovoform.features import spell
from slovoform.io.treebanks import Sentence, Token

PARTS_OF_SPEECH = {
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
"""Sets of VESUM's tags, with UD's part of speech. The first set that a word has in full decides."""
AUXILIARIES = {("бути", "VERB"): "AUX|VERB", ("б", "PART"): "AUX", ("би", "PART"): "AUX"}
"""VESUM has no auxiliaries. "To be" may be one, and the conditional particle always is."""
IN_PARLAMINT = {
    ("це", "PART"): "PRON",  # this
    ("просто", "ADV"): "PART",  # simply
    ("один", "NUM"): "DET",  # one
    ("багато", "ADV"): "DET",  # many
}
"""The part of speech that ParlaMint gives to a lemma where VESUM gives another."""
FEATURES = {
    "v_naz": {"Case": "Nom"},
    "v_rod": {"Case": "Gen"},
    "v_dav": {"Case": "Dat"},
    "v_zna": {"Case": "Acc"},
    "v_oru": {"Case": "Ins"},
    "v_mis": {"Case": "Loc"},
    "v_kly": {"Case": "Voc"},
    "m": {"Gender": "Masc", "Number": "Sing"},
    "f": {"Gender": "Fem", "Number": "Sing"},
    "n": {"Gender": "Neut", "Number": "Sing"},
    "s": {"Number": "Sing"},
    "p": {"Number": "Plur"},
    "1": {"Person": "1"},
    "2": {"Person": "2"},
    "3": {"Person": "3"},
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
"""The features for each of VESUM's tags. Where two tags set one feature, the later one wins."""


def part_of_speech_of(word: bruk.TaggedWord) -> str:
    """Return a word's part of speech in UD, or X if its tags name none."""
    tags = set(word.tags)
    for needed_tags, pos in PARTS_OF_SPEECH.items():
        if tags.issuperset(needed_tags.split()):
            return AUXILIARIES.get((word.lemma, pos), pos)
    return "X"


def features_of(word: bruk.TaggedWord) -> dict[str, str]:
    """Return a word's features as `uk` gives them."""
    features: dict[str, str] = {}
    for tag in word.tags:
        features |= FEATURES.get(tag, {})
    # In `uk`, neither the numerals other than "one" nor the pronoun "oneself" have a number.
    is_numeral_without_number = word.part_of_speech == "numr" and word.lemma != "один"
    if is_numeral_without_number or word.lemma == "себе":
        features.pop("Number", None)
    return features


def token_of(number: int, word: bruk.TaggedWord, lenient: bool) -> Token:
    """Turn one word of the corpus into a line of CoNLL-U."""
    # VESUM cites a converb as itself and `uk` by its infinitive, so its lemma is left unstated.
    lemma = "_" if word.part_of_speech == "advp" else word.lemma
    pos = part_of_speech_of(word)
    if lenient and (lemma, pos) in IN_PARLAMINT:
        pos = f"{pos}|{IN_PARLAMINT[lemma, pos]}"
    vesum_tags = ":".join(word.tags)
    features = spell(features_of(word)) or "_"
    return Token(str(number), word.form, lemma, pos, vesum_tags, features)


def main(corpus: str, lenient: bool) -> None:
    """Write the corpus to standard output, in UTF-8 whatever the locale."""
    for words in bruk.sentences(corpus):
        tokens = [token_of(number, word, lenient) for number, word in enumerate(words, 1)]
        sys.stdout.buffer.write(str(Sentence([], tokens)).encode())


if __name__ == "__main__":
    main(sys.argv[1], lenient="--lenient" in sys.argv)
