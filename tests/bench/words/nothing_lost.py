"""Check that every form of both dictionaries is analysed and generated, in its own cell.

python tests/bench nothing_lost [uk] [ru]
"""

import sys
from collections import Counter

import slovoform
from oracles.dictionary_forms import entries, fates


def main(languages):
    lost = []
    for language in languages:
        morphology, counts = slovoform.load(language), Counter()
        for stem, cells in entries(language):
            for text, fate in fates(morphology, stem, cells):
                counts[fate] += 1
                lost += [text] * (fate == "lost")
        print(
            f"{language}: {counts.total():,} forms; {counts['moved']:,} under another lemma, "
            f"{counts['lost']:,} lost"
        )
    print(*lost[:100])
    return bool(lost)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:] or ["uk", "ru"]))
