"""Show that two versions give the same results on all words and sentences of the dev sets.

    OLD_PYTHON tests/bench same_results record DATA uk old.tsv
    python tests/bench same_results record DATA uk new.tsv
    python tests/bench same_results compare old.tsv new.tsv

`record` uses the public calls alone, so any release can run it. It covers imported stress too.
"""

import argparse
import hashlib
import json
import sys
from collections import Counter
from pathlib import Path

import slovoform
from slovoform.io import treebanks

SHOWN_CHARACTERS = 400
SHOWN_DIFFERENCES = 8
SENTENCES_A_PARAGRAPH = 8
LONGEST_PHRASE = 6
CASES = ("Nom", "Gen", "Dat", "Acc", "Ins", "Loc")
NUMBERS = (0, 1, 2, 4, 5, 11, 21, 22, 100, 1000, "2.5")


class DevData:
    """The sentences, words and phrases of one language's dev sets."""

    def __init__(self, folder, language):
        self.folder = Path(folder)
        self.language = language
        paths = sorted(self.folder.glob(f"treebanks/{language}_*-dev.conllu"))
        self.sentences = [tokens for path in paths for tokens in treebanks.word_rows(path)]
        self.tokens = [token for tokens in self.sentences for token in tokens]
        self.words = sorted({token.form for token in self.tokens})
        self.lemmas = sorted({token.lemma for token in self.tokens})
        self.texts = list(map(text_of, self.sentences))
        self.paragraphs = [
            " ".join(self.texts[start : start + SENTENCES_A_PARAGRAPH])
            for start in range(0, len(self.texts), SENTENCES_A_PARAGRAPH)
        ]

    def lines(self, pattern):
        paths = sorted(self.folder.glob(pattern.format(self.language)))
        return [line for path in paths for line in path.read_text("utf-8").splitlines()]

    def phrases(self, *parts_of_speech):
        """The stretch of the sentence that hangs on each such word, if it is short."""
        found = set()
        for tokens in self.sentences:
            for head in tokens:
                if head.upos in parts_of_speech:
                    places = subtree(tokens, head)
                    found.add(text_of(tokens[min(places) - 1 : max(places)]))
        return sorted(text for text in found if len(text.split()) <= LONGEST_PHRASE)


def subtree(tokens, head):
    """The numbers of a word and of all that hangs on it, but for a preposition or the like."""
    places = [int(head.id)]
    for token in tokens:
        if token.head == head.id and token.deprel not in ("case", "cc", "punct"):
            places += subtree(tokens, token)
    return places


def text_of(tokens):
    spaced = (t.form if t.notes.get("SpaceAfter") == "No" else f"{t.form} " for t in tokens)
    return "".join(spaced).strip()


def word_calls(morphology, data):
    for word in data.words:
        yield "analyze", word
        yield "lemmatize", word
        yield "inflect", word, "Case=Dat"
    for start in range(0, len(data.words), 10):
        for method in ("analyze_many", "lemmatize_many", "analyze_to_tsv"):
            yield method, data.words[start : start + 10]
    for lemma in data.lemmas:
        yield "generate", lemma
        yield "generate", lemma, "Case=Gen"


def formation_calls(morphology, data):
    for lemma in data.lemmas:
        yield "derive", lemma
    for lemma in data.lemmas[::10]:
        yield "derivatives", lemma


def sentence_calls(morphology, data):
    for tokens in data.sentences:
        yield "tag", [token.form for token in tokens]
    for text in data.paragraphs:
        yield "annotate", text


def phrase_calls(morphology, data):
    for number, text in enumerate(data.phrases("NOUN", "PROPN", "NUM")):
        yield "inflect", text, "Case=Nom"
        yield "inflect", text, f"Case={CASES[number % len(CASES)]}"
        yield "agree", text, NUMBERS[number % len(NUMBERS)]
    names = [line.split("\t")[0] for line in data.lines("names/{}-*.tsv")]
    for name in sorted({*names, *data.phrases("PROPN")}):
        yield "decline_name", name
    for number in [*range(0, 3000, 7), 10**6 + 21, "3.14", "-0.5"]:
        for features in ("", "Case=Ins|Gender=Fem", "NumType=Ord|Case=Gen"):
            yield "spell_number", number, features


def verbalize_calls(morphology, data):
    texts = [json.loads(line)["text"] for line in data.lines("speech/{}-*.jsonl")]
    for text in [*data.texts, *data.paragraphs, *sorted(set(texts)), *data.lines("speech/{}*.txt")]:
        yield "verbalize", text


def stress_calls(morphology, data):
    unmarked = [line.replace("\u0301", "") for line in data.lines("stress/{}-dev.txt")]
    for text in [*data.texts, *data.paragraphs, *unmarked] if morphology.has_stress else ():
        yield "stress", text


SUBJECTS = {
    "words": word_calls,
    "formation": formation_calls,
    "sentences": sentence_calls,
    "phrases": phrase_calls,
    "verbalize": verbalize_calls,
    "stress": stress_calls,
}


def result_of(morphology, method, arguments):
    try:
        if method == "annotate":
            return repr("".join(map(str, slovoform.annotate(morphology, *arguments))))
        return json.dumps(getattr(morphology, method)(*arguments), ensure_ascii=False, default=str)
    except slovoform.Error as error:
        return type(error).__name__


def record(options):
    morphology = slovoform.load(options.grammar or options.language)
    data = DevData(options.data, options.language)
    with Path(options.output).open("w", encoding="utf-8") as output:
        for subject in options.only:
            for method, *arguments in SUBJECTS[subject](morphology, data):
                result = result_of(morphology, method, arguments)
                digest = hashlib.sha1(result.encode()).hexdigest()
                shown = result if isinstance(arguments[0], str) else ""
                shown = shown if method in ("stress", "verbalize") else shown[:SHOWN_CHARACTERS]
                print(method, repr(arguments), digest, shown, sep="\t", file=output)


def recorded(path):
    with Path(path).open(encoding="utf-8", newline="\n") as lines:
        rows = (line.rstrip("\n").split("\t") for line in lines)
        return {(method, arguments): (digest, shown) for method, arguments, digest, shown in rows}


def compare(options):
    """Each call of the second file must be in the first, with the same result."""
    old = recorded(options.old)
    calls = Counter()
    changed = Counter()
    for call, (digest, shown) in recorded(options.new).items():
        method = call[0]
        calls[method] += 1
        old_digest, old_shown = old.get(call, ("", "not recorded"))
        if digest != old_digest:
            changed[method] += 1
            if changed[method] <= SHOWN_DIFFERENCES:
                print(*call, f"\n  was {old_shown}\n  now {shown}")
    for method, count in calls.items():
        print(f"{method}: {changed[method]} of {count:,} calls differ")
    sys.exit(bool(changed) or not calls)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    commands = parser.add_subparsers(required=True)
    recording = commands.add_parser("record")
    for name in ("data", "language", "output"):
        recording.add_argument(name)
    recording.add_argument("--grammar", help="an archive or a folder, in place of the bundled one")
    recording.add_argument("--only", nargs="+", choices=SUBJECTS, default=SUBJECTS)
    recording.set_defaults(run=record)
    comparing = commands.add_parser("compare")
    comparing.add_argument("old")
    comparing.add_argument("new")
    comparing.set_defaults(run=compare)
    options = parser.parse_args()
    options.run(options)


if __name__ == "__main__":
    main()
