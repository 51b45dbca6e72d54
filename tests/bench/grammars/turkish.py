"""Measure tr-nouns on a UniMorph file, with and without its table of marks.

python tests/bench turkish turkish-dev.tsv
"""

import sys

import slovoform
from turkish_marks import grammar_without, is_right, nouns_in


def score(path):
    rows = nouns_in(path)
    plain = [row for row in rows if " " not in row.lemma and "LGSPEC1" not in row.tag]
    for title, left_out in ("no marks", ["marks.tsv"]), ("marks from the training file", []):
        tr = slovoform.load(grammar_without("common.tsv", *left_out))
        for name, part in ("one-word case and possession", plain), ("all", rows):
            right = sum(is_right(tr, row.lemma, row) for row in part)
            print(f"{title}, {name}: {right} of {len(part)}, {right / len(part):.1%}")


if __name__ == "__main__":
    score(sys.argv[1])
