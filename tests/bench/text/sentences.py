"""F1 on sentence ends, with the ordinary sentences of a corpus joined into one line.

python tests/bench sentences [--errors] GRAMMAR FILE...

A file is CoNLL-U, or BrUK's .tsv.gz, whose spaces are put back by rule. An ordinary sentence has a
capital or a digit first and a stop last, quotes, brackets and dashes aside, and some small letter.
`--errors` lists the misses: use it on training files only.
"""

import gzip
import itertools
import sys
from pathlib import Path

import regex

import slovoform
from slovoform.io import files, treebanks
from slovoform.text.tokenizer.pieces import Piece
from slovoform.text.tokenizer.sentence_ends import Splitter

TEXT_COMMENT = "# text = "
ORDINARY = regex.compile(r"[\p{P}\s]*(?=.*\p{Ll})[\p{Lu}\d].*[.!?…][\"»”“)]*")


def texts(path):
    """Give the text of each sentence of a corpus."""
    if path.suffix == ".gz":
        for block in gzip.decompress(path.read_bytes()).decode().split("\n\n"):
            text = " ".join(line.partition("\t")[0] for line in block.splitlines())
            text = regex.sub(r'" (.*?) "', r'"\1"', text)
            yield regex.sub(r" (?=[.,;:!?…»”)\]])|(?<=[«„(\[]) ", "", text)
        return
    for sentence in treebanks.sentences(files.read_file_blocks(path), path.name):
        for comment in sentence.comments:
            if comment.startswith(TEXT_COMMENT):
                yield comment.removeprefix(TEXT_COMMENT)


def report(splitter, path, with_errors):
    """Print how well the ends of one corpus are found."""
    sentences = list(filter(ORDINARY.fullmatch, texts(path)))
    line = " ".join(sentences)
    gold = set(itertools.accumulate(len(text) + 1 for text in sentences[:-1]))
    found = {spans[0].start for spans in splitter.sentences(Piece(line, 0))} - {0}
    right = len(gold & found)
    print(
        f"{path.name}: {len(gold)} ends, precision {right / len(found):.2%},",
        f"recall {right / len(gold):.2%}, F1 {2 * right / (len(gold) + len(found)):.2%}",
    )
    for at in sorted(gold ^ found) if with_errors else ():
        print(
            "missed" if at in gold else "extra ",
            line[max(at - 35, 0) : at],
            "|",
            line[at : at + 25],
        )


if __name__ == "__main__":
    grammar, *names = (argument for argument in sys.argv[1:] if argument != "--errors")
    for name in names:
        report(Splitter(slovoform.load(grammar)), Path(name), "--errors" in sys.argv)
