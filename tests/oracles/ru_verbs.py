"""Model-labelled underived Russian verbs, with the five features that should give the suffix."""

import csv
import re
from collections import defaultdict
from pathlib import Path
from typing import NamedTuple

FEATURES = ("Infinitive", "Conjugation", "Stressed", "Soft", "Last")


class Verb(NamedTuple):
    infinitive: str
    stem: str
    suffix: str
    features: dict


def verbs():
    """The table writes each as stem-suffix-ending, with а for я."""
    with (Path(__file__).parents[1] / "cases" / "verbs.tsv").open(encoding="utf-8") as table:
        for row in csv.DictReader(table, delimiter="\t"):
            for written in row["verbs"].split():
                stem, suffix, ending = written.split("-")
                if row["soft"] == "Yes":
                    written = re.sub("(?<![чщ])-а-", "я", written)
                values = ending, row["conjugation"], row["stressed"], row["soft"], stem[-1]
                features = dict(zip(FEATURES, values, strict=True))
                yield Verb(written.replace("-", ""), stem, suffix or "None", features)


def clashes(names):
    """The groups of verbs that agree in these features and differ in suffix."""
    cells = defaultdict(lambda: defaultdict(list))
    for verb in verbs():
        cells[tuple(verb.features[name] for name in names)][verb.suffix].append(verb.infinitive)
    return {key: cell for key, cell in cells.items() if len(cell) > 1}


def parted_only_by(name):
    """Pairs with different suffixes that differ in no other feature."""
    return [
        (a.infinitive, b.infinitive)
        for a in verbs()
        for b in verbs()
        if a.suffix < b.suffix
        and [other for other in FEATURES if a.features[other] != b.features[other]] == [name]
    ]
