"""Measure decline_name beside shevchenko (Ukrainian) and pytrovich (Russian).

python tests/bench names DATA [--node FOLDER] [--misses]

DATA holds names/. FOLDER is where `npm install shevchenko` was run.
"""

import argparse
import csv
import importlib.util
import json
import random
import subprocess
import time
from collections import defaultdict
from pathlib import Path
from typing import NamedTuple

import slovoform
from slovoform.archive import companions
from slovoform.importers.pymorphy import dictionary as pymorphy
from slovoform.lookup.word_lookup import WordLookup

# The peer needs to be told the parts, and finds the gender where a row does not give it.
SHEVCHENKO = """
const s = require("shevchenko"), rows = JSON.parse(require("fs").readFileSync(0, "utf8"));
const calls = {Gen: s.inGenitive, Dat: s.inDative, Acc: s.inAccusative, Ins: s.inAblative,
               Loc: s.inLocative, Voc: s.inVocative};
const fields = {Giv: "givenName", Pat: "patronymicName", Sur: "familyName"};
(async () => {
  const forms = [], start = performance.now();
  for (const [words, kinds, given, wanted] of rows) {
    const name = Object.fromEntries(kinds.map((kind, at) => [fields[kind], words[at]]));
    const gender = {Masc: "masculine", Fem: "feminine"}[given] ?? await s.detectGender(name);
    const form = gender ? await calls[wanted]({...name, gender}) : {};
    forms.push(kinds.map(kind => form[fields[kind]]).join(" "));
  }
  console.log(JSON.stringify([forms, (performance.now() - start) / 1000]));
})();
"""
KINDS = {"Surn": "Sur", "Name": "Giv", "Patr": "Pat"}
GENDERS = {"masc": "Masc", "femn": "Fem"}
TELLING_CASES = {"gent": "Gen", "ablt": "Ins"}
"""These two cases show a name's class. The keys, as those above, are the dictionary's tags."""
WHOLE = ["Sur", "Giv", "Pat"]
CASES = ["Gen", "Dat", "Acc", "Ins", "Loc"]
COMMON_FIRST_NAMES = 300
"""A real list of people repeats a few hundred given names and patronymics."""
PEER_JOBS = 2000
"""A peer is timed on this many names."""


class Job(NamedTuple):
    """What a peer is asked. The script for shevchenko reads the fields in this order."""

    words: list[str]
    kinds: list[str]
    gender: str | None
    case: str


class PeerResult(NamedTuple):
    forms: list[str]
    seconds: float


def table(path):
    with path.open(encoding="utf-8") as lines:
        return list(csv.DictReader(lines, delimiter="\t", quoting=csv.QUOTE_NONE))


def noun_classes(language):
    """Go through the dictionary's paradigms of nouns: the cells of each, and its stems."""
    return pymorphy.read(f"pymorphy3-dicts-{language}").groups(frozenset({"NOUN"}))


def first_singular(cells, *tags):
    """Find the first cell in the singular that has these tags, or None."""
    fitting = (cell for cell in cells if cell.tags.issuperset(tags) and "plur" not in cell.tags)
    return next(fitting, None)


def rows_of_class(cells, stems, kind):
    """Go through the test rows for the names of one paradigm."""
    for gender_tag, gender in GENDERS.items():
        nominative = first_singular(cells, gender_tag, "nomn")
        for case_tag, case in TELLING_CASES.items():
            oblique = first_singular(cells, gender_tag, case_tag)
            if nominative is None or oblique is None:
                continue
            features = {"NameType": kind, "Gender": gender, "Case": case}
            for stem in stems:
                name = nominative.spell(stem).title()
                if name.isalpha():
                    yield features | {"name": name, "form": oblique.spell(stem).title()}


def dictionary_rows(language, count=4000):
    """Take a sample of the forms of the dictionary's names."""
    rows = []
    for cells, stems in noun_classes(language):
        for tag in sorted(cells[0].tags & KINDS.keys()):
            rows += rows_of_class(cells, stems, KINDS[tag])
    return random.Random(0).sample(rows, count)


def job_of(row):
    """Make a job of a row, which holds either one part with its gender, or a whole name."""
    if "NameType" in row:
        return Job([row["name"]], [row["NameType"]], row["Gender"], row["Case"])
    return Job(row["name"].split(), WHOLE, None, row["Case"])


def shevchenko(jobs, folder):
    """Run the Ukrainian peer, which is installed in this folder."""
    command = ["node", "-e", SHEVCHENKO]
    done = subprocess.run(
        command, input=json.dumps(jobs), cwd=folder, capture_output=True, text=True, check=True
    )
    return PeerResult(*json.loads(done.stdout.splitlines()[-1]))


def pytrovich(jobs, _folder):
    """Run the Russian peer."""
    from pytrovich.enums import Case, Gender, NamePart
    from pytrovich.maker import PetrovichDeclinationMaker

    names = ["GENITIVE", "DATIVE", "ACCUSATIVE", "INSTRUMENTAL", "PREPOSITIONAL"]
    cases = {case: Case[name] for case, name in zip(CASES, names, strict=True)}
    parts = {"Sur": NamePart.LASTNAME, "Giv": NamePart.FIRSTNAME, "Pat": NamePart.MIDDLENAME}
    genders = {"Masc": Gender.MALE, "Fem": Gender.FEMALE}
    make = PetrovichDeclinationMaker().make

    start = time.perf_counter()
    forms = []
    for job in jobs:
        declined = [
            make(parts[kind], genders[job.gender], cases[job.case], word)
            for word, kind in zip(job.words, job.kinds, strict=True)
        ]
        forms.append(" ".join(declined))
    return PeerResult(forms, time.perf_counter() - start)


def plain(text):
    """Take out the differences of spelling that do not count as errors."""
    return text.replace("’", "'").replace("ʼ", "'").replace("ё", "е")


def our_texts(decline, row):
    """Decline a row's name. If the rules alone are asked, their first choice goes first."""
    names = ("NameType", "Gender", "Case") if "NameType" in row else ("Case",)
    found = decline(row["name"], {name: row[name] for name in names})
    found.sort(key=lambda form: "Choice" in form.features)
    return [plain(form.text) for form in found]


def peer_accuracy(peer, rows, options):
    """Give the share of the rows that a peer gets right."""
    forms = peer(list(map(job_of, rows)), options.node).forms
    hits = [row for form, row in zip(forms, rows, strict=True) if plain(form) == plain(row["form"])]
    return len(hits) / len(rows)


def accuracy(title, decline, rows, peer, options):
    """Print how often the right form is our first one, and how often it is among ours."""
    first = 0
    later = 0
    for row in rows:
        texts = our_texts(decline, row)
        right = plain(row["form"])
        if texts[:1] == [right]:
            first += 1
            continue
        if right in texts:
            later += 1
        if options.misses:
            print("   ", "later " if right in texts else "absent", *row.values(), "|", *texts[:1])

    count = len(rows)
    line = f"{title}, {count} rows: first {first / count:.1%}, any {(first + later) / count:.1%}"
    if peer:
        line += f"; {peer.__name__} {peer_accuracy(peer, rows, options):.1%}"
    print(line)


def listed_parts(language):
    """List the dictionary's names in the nominative, by their kind and gender."""
    parts = defaultdict(list)
    for cells, stems in noun_classes(language):
        for cell in cells:
            if "nomn" not in cell.tags or "plur" in cell.tags:
                continue
            gender = "Fem" if "femn" in cell.tags else "Masc"
            for tag in cell.tags & KINDS.keys():
                parts[KINDS[tag], gender] += [cell.spell(stem).title() for stem in stems]
    return parts


def people(language, count=20_000):
    """Make random whole names of the dictionary's parts. Most surnames come only once or twice."""
    parts = listed_parts(language)
    chance = random.Random(0)
    for kind, gender in sorted(parts):
        if kind != "Sur":
            parts[kind, gender] = chance.sample(parts[kind, gender], COMMON_FIRST_NAMES)
    jobs = []
    for gender in chance.choices(["Masc", "Fem"], k=count):
        words = [chance.choice(parts[kind, gender]) for kind in WHOLE]
        jobs.append(Job(words, WHOLE, gender, "Dat"))
    return jobs


def speed(language, peer, options):
    """Print how many names are declined in a second, with empty caches and then with full ones."""
    jobs = people(language)
    morphology = slovoform.load(language)
    names = [" ".join(job.words) for job in jobs]
    for title in "first pass", "second pass":
        start = time.perf_counter()
        for name in names:
            morphology.decline_name(name, "Case=Dat")
        print(f"{language}, {title}: {len(names) / (time.perf_counter() - start):,.0f} names/s")
    if peer:
        seconds = peer(jobs[:PEER_JOBS], options.node).seconds
        print(f"  {peer.__name__}: {PEER_JOBS / seconds:,.0f} names/s")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("--node", type=Path)
    parser.add_argument("--misses", action="store_true", help="list the rows that differ")
    parser.add_argument("--no-speed", action="store_true")
    options = parser.parse_args()
    peers = {
        "uk": shevchenko if options.node else None,
        "ru": pytrovich if importlib.util.find_spec("pytrovich") else None,
    }
    if not options.no_speed:
        for language, peer in peers.items():
            speed(language, peer, options)
    uk = slovoform.load("uk")
    for name in "uk-people-dev", "uk-parts-dev":
        rows = table(options.data / "names" / f"{name}.tsv")
        accuracy(name, uk.decline_name, rows, peers["uk"], options)
    for language, peer in peers.items():
        rules = WordLookup(companions.grammar(slovoform.load(language).archive, "names"))
        rows = dictionary_rows(language)
        accuracy(f"{language} rules alone, on the dictionary", rules.generate, rows, peer, options)


if __name__ == "__main__":
    main()
