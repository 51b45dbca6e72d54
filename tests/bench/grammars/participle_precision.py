"""Measure the share of non-words among the participles that `uk-participles` generates.

python tests/bench participle_precision

It draws 300 participles, each as likely as its verb is frequent in wordfreq, and looks them up in
tests/cases/participle-labels.tsv. Those that have no label yet are printed, to be labelled.
"""

import csv
import random
import sys
from collections import Counter
from pathlib import Path

import wordfreq

import slovoform
from slovoform.importers.pymorphy import dictionary as pymorphy

LABELS = Path(__file__).parents[2] / "cases" / "participle-labels.tsv"
SAMPLE, VERBS = 300, 5000
# Other cells have many homographs among nouns.
TELLING_CELLS = ({"infn"}, {"3per", "plur"}, {"past", "plur"})


def commonest_verbs():
    frequencies, verbs = wordfreq.get_frequency_dict("uk"), Counter()
    for cells, stems in pymorphy.read("pymorphy3-dicts-uk").groups(frozenset({"VERB"})):
        telling = [cell for cell in cells if any(tags <= cell.tags for tags in TELLING_CELLS)]
        for stem in stems:
            forms = {cell.spell(stem) for cell in telling}
            verbs[cells[0].spell(stem)] = sum(frequencies.get(form, 0) for form in forms)
    return verbs.most_common(VERBS)


def sample(grammar):
    """Weighted draws with none repeated. A form keeps its lot when others come or go."""
    lots = {}
    for verb, frequency in commonest_verbs():
        for form in grammar.generate(verb, "VerbForm=Part|Case=Nom|Gender=Masc"):
            if "Polarity" not in form.features:
                kind = f"{form.features['Voice']} {form.features.get('Tense', '')}".strip()
                lot = random.Random(f"{verb} {form.text}").expovariate(frequency)
                lots[verb, form.text, kind] = lot
    return sorted(lots, key=lots.get)[:SAMPLE]


def main():
    with LABELS.open(encoding="utf-8") as table:
        rows = csv.DictReader(table, delimiter="\t")
        labels = {(row["verb"], row["form"]): row["label"] for row in rows}
    drawn = sample(slovoform.load("uk-participles"))
    if unlabelled := [row for row in drawn if row[:2] not in labels]:
        print(*("\t".join(row[:2]) for row in unlabelled), sep="\n")
        return f"{len(unlabelled)} forms have no label"
    for kind in ("Pass", "Act Past", "Act Pres", ""):
        rows = [row for row in drawn if row[2].startswith(kind)]
        wrong = [row[1] for row in rows if labels[row[:2]] != "word"]
        share = len(wrong) / max(len(rows), 1)
        print(f"{kind or 'All'}: {len(wrong)} non-words of {len(rows)}, {share:.1%}", *wrong)
    return None


if __name__ == "__main__":
    sys.exit(main())
