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
from slovoform.text.tagger.evaluation import Judge

ROOT = Path(__file__).parents[3]
LONG_TEXT = 16_000
"""Sentences of BrUK's training part, which are about 300,000 tokens."""
CALLS = (
    "import slovoform; m = slovoform.load(sys.argv[1]); run = m.tag_many",
    "import pymorphy3; m = pymorphy3.MorphAnalyzer(lang=sys.argv[1])\n"
    "run = lambda sentences: [[m.parse(word)[0] for word in words] for words in sentences]",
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
    import natasha

    return natasha.NewsMorphTagger(natasha.NewsEmbedding()), natasha.MorphVocab()


def natasha_tags(words):
    tagger, vocabulary = natasha_parts()
    return [
        slovoform.Reading(
            token.text,
            vocabulary.lemmatize(token.text, token.pos, token.feats),
            token.pos,
            Features(token.feats),
            *(None, 0.0, "", ()),
        )
        for token in tagger(words).tokens
    ]


def speed(title, language, sentences, folder):
    text = "\n".join("\t".join(token.form for token in tokens) for tokens in sentences)
    (folder / "sentences.txt").write_text(text, encoding="utf-8")

    def runner(call):
        command = [sys.executable, "-c", TIMED.format(call), language, folder / "sentences.txt"]
        return lambda: float(subprocess.check_output(command))

    report(f"tag, {title}", sum(map(len, sentences)), *race(*map(runner, CALLS)))


def main(data, folder):
    bruk = folder / "bruk-dev.conllu"
    converter = [sys.executable, ROOT / "build/bruk_to_conllu.py", data / "corpora/bruk-dev.tsv.gz"]
    bruk.write_bytes(subprocess.check_output(converter))
    for language, more in {"uk": [bruk], "ru": []}.items():
        morphology, everything = slovoform.load(language), []
        taggers = {
            "alone": lambda words, m=morphology: [found[0] for found in m.tagger.lattice(words)],
            "slovoform": morphology.tag,
            **({"natasha": natasha_tags} if language == "ru" else {}),
        }
        for path in [*sorted(data.glob(f"treebanks/{language}_*-dev.conllu")), *more]:
            everything += (sentences := list(treebanks.word_rows(path)))
            print(path.name)
            for name, tag in taggers.items():
                full, lemma, offered, _ = Judge(morphology).in_context(sentences, tag)
                on_offer = f", on offer {offered:.2f}" * (name == "alone")
                print(f"  {name:10} full reading {full:.2f}, lemma {lemma:.2f}{on_offer}")
        speed("these files", language, everything, folder)
    train = subprocess.check_output([*converter[:2], data / "corpora/bruk-train.tsv.gz"])
    (folder / "train.conllu").write_bytes(train)
    rows = itertools.islice(treebanks.word_rows(folder / "train.conllu"), LONG_TEXT)
    speed("a long text", "uk", list(rows), folder)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(sys.argv[1]), Path(scratch))
