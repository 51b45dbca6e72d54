"""Measure `uk` and `ru` beside their peers, on public data that no weight was fitted to.

python tests/bench accuracy DATA [--misses]

DATA holds treebanks/*-dev.conllu and inflection/{ukrainian,russian}-dev.tsv.
"""

import argparse
from collections import defaultdict
from pathlib import Path

import pymorphy3
import simplemma

import slovoform
from slovoform.io import treebanks
from slovoform.text.tagger.evaluation import TreebankScorer

LANGUAGES = {"uk": "ukrainian", "ru": "russian"}
UNIMORPH = {
    **{case.upper(): ("Case", case) for case in ("Nom", "Gen", "Dat", "Acc", "Ins", "Voc")},
    "ESS": ("Case", "Loc"),
    "SG": ("Number", "Sing"),
    "PL": ("Number", "Plur"),
    "ANIM": ("Animacy", "Anim"),
    "INAN": ("Animacy", "Inan"),
}


def share(marks):
    marks = list(marks)
    return f"{100 * sum(marks) / len(marks):.1f}"


def lemmas(morphology, peer, path):
    scorer, language = TreebankScorer(morphology), morphology.name
    is_same = scorer.is_same_lemma
    tokens = list(filter(scorer.is_scored, treebanks.words(path)))
    lemmatisers = {
        "slovoform": morphology.lemmatize,
        "pymorphy3": lambda word: peer.parse(word)[0].normal_form,
        "simplemma": lambda word: simplemma.lemmatize(word, language),
    }
    unknown = [
        token
        for token in tokens
        if any(item.source in ("guess", "derived") for item in morphology.analyze(token.form))
        and not peer.word_is_known(morphology.fold(token.form))
    ]
    for title, part in [(path.name, tokens), (f"  {len(unknown)} in neither dictionary", unknown)]:
        scores = (
            f"{name} {share(is_same(lemma(token.form), token.lemma) for token in part)}"
            for name, lemma in lemmatisers.items()
        )
        print(f"{title}:", *scores)
    print("  " + ", ".join(f"{k} {v:.2f}" for k, v in scorer.score(tokens)._asdict().items()))


def inflection(morphology, peer, path, show):
    is_same = TreebankScorer(morphology).is_same_lemma
    misses = defaultdict(list)
    unknown = []
    rows = [line.split("\t") for line in path.read_text(encoding="utf-8").splitlines()]
    for lemma, form, _ in rows:
        readings = morphology.analyze(form)
        if readings and readings[0].source in ("guess", "derived") and " " not in form:
            unknown += [] if peer.word_is_known(form.lower()) else [(form, lemma)]
    nouns = [row for row in rows if row[2].split(";")[0] == "N"]
    for lemma, form, tags in nouns:
        wanted = dict(UNIMORPH[tag] for tag in tags.split(";") if tag in UNIMORPH)
        pos = "PROPN" if lemma[0].isupper() else "NOUN"
        forms = (
            morphology.generate(lemma, wanted, pos=pos)
            or morphology.generate(lemma, wanted)
            or morphology.generate(lemma, wanted, guess="always")
        )
        right = [is_same(ours.text, form) for ours in forms]
        if right[:1] != [True]:
            cause = "the file has another form"
            if " " in lemma or not forms or forms[0].source != "lexicon":
                cause = "the dictionary lacks the word or the cell"
            elif any(right):
                cause = "a parallel form or a homonym comes first"
            misses[cause].append(f"{form}:{forms[0].text if forms else ''}")
    wrong = sum(map(len, misses.values()))
    print(f"{path.name}: {100 - 100 * wrong / len(nouns):.1f} of {len(nouns)} nouns at first try")
    for cause, examples in misses.items():
        print(f"  {len(examples)}: {cause}:", *examples[: None if show else 3])
    print(
        f"  {len(unknown)} forms in neither dictionary:",
        f"slovoform {share(is_same(morphology.lemmatize(w), to) for w, to in unknown)}",
        f"pymorphy3 {share(is_same(peer.parse(w)[0].normal_form, to) for w, to in unknown)}",
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("--misses", action="store_true", help="list every miss in generation")
    options = parser.parse_args()
    for language, name in LANGUAGES.items():
        morphology, peer = slovoform.load(language), pymorphy3.MorphAnalyzer(lang=language)
        for path in sorted(options.data.glob(f"treebanks/{language}_*-dev.conllu")):
            lemmas(morphology, peer, path)
        inflection(morphology, peer, options.data / f"inflection/{name}-dev.tsv", options.misses)


if __name__ == "__main__":
    main()
