"""Measure `tag`: its accuracy beside natasha, and its speed beside pymorphy3, in one run.

python tests/bench context DATA

DATA holds treebanks/*-dev.conllu and corpora/bruk-*.tsv.gz. The time includes reading the model.
"""

import functools
import itertools
import subprocess
import sys
import tempfile
from pathlib import Path

import slovoform
from bench.words.speed import race, report
from slovoform.features import Features
from slovoform.io import treebanks
from slovoform.text.tagger.evaluation import TreebankScorer

ROOT = Path(__file__).parents[3]
LONG_TEXT = 16_000
"""Sentences of BrUK's training part, which are about 300,000 tokens."""
OUR_SETUP = "import slovoform; m = slovoform.load(sys.argv[1]); run = m.tag_many"
PYMORPHY_SETUP = (
    "import pymorphy3; m = pymorphy3.MorphAnalyzer(lang=sys.argv[1])\n"
    "run = lambda sentences: [[m.parse(word)[0] for word in words] for words in sentences]"
)
TIMED = """
import sys, time
{}
sentences = [line.split("\\t") for line in open(sys.argv[2], encoding="utf-8").read().split("\\n")]
started = time.perf_counter()
results = run(sentences)
print(time.perf_counter() - started)
"""


@functools.cache
def natasha_parts():
    """Load natasha's tagger and its vocabulary."""
    import natasha

    return natasha.NewsMorphTagger(natasha.NewsEmbedding()), natasha.MorphVocab()


def natasha_tags(words):
    """Tag a sentence with natasha, and return its tags as readings."""
    tagger, vocabulary = natasha_parts()
    return [
        slovoform.Reading(
            text=token.text,
            lemma=vocabulary.lemmatize(token.text, token.pos, token.feats),
            pos=token.pos,
            features=Features(token.feats),
            base=None,
            weight=0.0,
            source="",
            cuts=(),
        )
        for token in tagger(words).tokens
    ]


def print_accuracy(morphology, language, sentences):
    """Print the scores of first readings, of `tag`, and for Russian of natasha."""

    def first_readings(words):
        return [readings[0] for readings in morphology.tagger.lattice(words)]

    taggers = {"alone": first_readings, "slovoform": morphology.tag}
    if language == "ru":
        taggers["natasha"] = natasha_tags
    for name, tag in taggers.items():
        scores = TreebankScorer(morphology).in_context(sentences, tag)
        line = f"  {name:10} full reading {scores.full_reading:.2f}"
        line += f", lemma {scores.lemma_in_context:.2f}"
        if name == "alone":
            line += f", on offer {scores.full_reading_offered:.2f}"
        print(line)


def print_speed(title, language, sentences, folder):
    """Time `tag_many` and pymorphy3 on the sentences, each in a new process."""
    path = folder / "sentences.txt"
    text = "\n".join("\t".join(token.form for token in tokens) for tokens in sentences)
    path.write_text(text, encoding="utf-8")

    def runner(setup):
        command = [sys.executable, "-c", TIMED.format(setup), language, path]
        return lambda: float(subprocess.check_output(command))

    times = race(runner(OUR_SETUP), runner(PYMORPHY_SETUP))
    report(f"tag, {title}", sum(map(len, sentences)), *times)


def bruk_as_conllu(data, part, folder):
    """Convert a part of BrUK, `dev` or `train`, and return the path of the result."""
    source = data / f"corpora/bruk-{part}.tsv.gz"
    path = folder / f"bruk-{part}.conllu"
    command = [sys.executable, ROOT / "build/bruk_to_conllu.py", source]
    path.write_bytes(subprocess.check_output(command))
    return path


def main(data, folder):
    for language in ("uk", "ru"):
        morphology = slovoform.load(language)
        paths = sorted(data.glob(f"treebanks/{language}_*-dev.conllu"))
        if language == "uk":
            paths.append(bruk_as_conllu(data, "dev", folder))
        all_sentences = []
        for path in paths:
            sentences = list(treebanks.word_rows(path))
            all_sentences += sentences
            print(path.name)
            print_accuracy(morphology, language, sentences)
        print_speed("these files", language, all_sentences, folder)
    training_part = treebanks.word_rows(bruk_as_conllu(data, "train", folder))
    print_speed("a long text", "uk", list(itertools.islice(training_part, LONG_TEXT)), folder)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(sys.argv[1]), Path(scratch))
