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
from pathlib import Path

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
WHOLE = ["Sur", "Giv", "Pat"]
CASES = ["Gen", "Dat", "Acc", "Ins", "Loc"]


def table(path):
    with path.open(encoding="utf-8") as lines:
        return list(csv.DictReader(lines, delimiter="\t", quoting=csv.QUOTE_NONE))


def dictionary_rows(language, count=4000):
    """A sample of the dictionary's names in the genitive and instrumental, which show the class."""
    rows = []
    for cells, stems in pymorphy.read(f"pymorphy3-dicts-{language}").groups(frozenset({"NOUN"})):
        for tag in sorted(cells[0].tags & KINDS.keys()):
            for own, gender in ("masc", "Masc"), ("femn", "Fem"):
                singular = [cell for cell in cells if own in cell.tags and "plur" not in cell.tags]
                first = {t: cell for cell in reversed(singular) for t in cell.tags}
                for own_case, case in ("gent", "Gen"), ("ablt", "Ins"):
                    for stem in stems if {"nomn", own_case} <= first.keys() else ():
                        name, form = (first[t].spell(stem).title() for t in ("nomn", own_case))
                        tags = {"NameType": KINDS[tag], "Gender": gender, "Case": case}
                        rows += [tags | {"name": name, "form": form}] * name.isalpha()
    return random.Random(0).sample(rows, count)


def job(row):
    """The words, their kinds, the gender if it is given, and the case."""
    if "NameType" in row:
        return [row["name"]], [row["NameType"]], row["Gender"], row["Case"]
    return row["name"].split(), WHOLE, None, row["Case"]


def shevchenko(jobs, folder):
    command = ["node", "-e", SHEVCHENKO]
    done = subprocess.run(
        command, input=json.dumps(jobs), cwd=folder, capture_output=True, text=True, check=True
    )
    return json.loads(done.stdout.splitlines()[-1])


def pytrovich(jobs, _):
    from pytrovich.enums import Case, Gender, NamePart
    from pytrovich.maker import PetrovichDeclinationMaker

    names = ["GENITIVE", "DATIVE", "ACCUSATIVE", "INSTRUMENTAL", "PREPOSITIONAL"]
    cases = {case: Case[name] for case, name in zip(CASES, names, strict=True)}
    parts = {"Sur": NamePart.LASTNAME, "Giv": NamePart.FIRSTNAME, "Pat": NamePart.MIDDLENAME}
    genders, make = {"Masc": Gender.MALE, "Fem": Gender.FEMALE}, PetrovichDeclinationMaker().make
    start = time.perf_counter()
    forms = [
        " ".join(
            make(parts[kind], genders[gender], cases[case], word)
            for word, kind in zip(words, kinds, strict=True)
        )
        for words, kinds, gender, case in jobs
    ]
    return forms, time.perf_counter() - start


def plain(text):
    return text.replace("’", "'").replace("ʼ", "'").replace("ё", "е")


def accuracy(title, decline, rows, peer, options):
    first = among = 0
    theirs = peer([job(row) for row in rows], options.node)[0] if peer else None
    for row in rows:
        names = ("NameType", "Gender", "Case") if "NameType" in row else ("Case",)
        found = decline(row["name"], {name: row[name] for name in names})
        found.sort(key=lambda form: "Choice" in form.features)
        texts, right = [plain(form.text) for form in found], plain(row["form"])
        first, among = first + (texts[:1] == [right]), among + (right in texts)
        if options.misses and texts[:1] != [right]:
            print("   ", "later " if right in texts else "absent", *row.values(), "|", *texts[:1])
    line = f"{title}, {len(rows)} rows: first {first / len(rows):.1%}, any {among / len(rows):.1%}"
    if theirs:
        hits = sum(plain(a) == plain(row["form"]) for a, row in zip(theirs, rows, strict=True))
        line += f"; {peer.__name__} {hits / len(rows):.1%}"
    print(line)


def people(language, count=20_000):
    """Random whole names from the dictionary's parts. Most surnames come only once or twice."""
    parts = {}
    for cells, stems in pymorphy.read(f"pymorphy3-dicts-{language}").groups(frozenset({"NOUN"})):
        for cell in (cell for cell in cells if "nomn" in cell.tags and "plur" not in cell.tags):
            for tag in cell.tags & KINDS.keys():
                key = KINDS[tag], "Fem" if "femn" in cell.tags else "Masc"
                parts.setdefault(key, []).extend(cell.spell(stem).title() for stem in stems)
    chance = random.Random(0)
    for kind, gender in sorted(parts):
        # A real list repeats a few hundred given names.
        if kind != "Sur":
            parts[kind, gender] = chance.sample(parts[kind, gender], 300)
    genders = chance.choices(["Masc", "Fem"], k=count)
    return [([chance.choice(parts[k, g]) for k in WHOLE], WHOLE, g, "Dat") for g in genders]


def speed(language, peer, options):
    jobs, morphology = people(language), slovoform.load(language)
    names = [" ".join(words) for words, *_ in jobs]
    for title in "first pass", "second pass":
        start = time.perf_counter()
        for name in names:
            morphology.decline_name(name, "Case=Dat")
        print(f"{language}, {title}: {len(names) / (time.perf_counter() - start):,.0f} names/s")
    if peer:
        print(f"  {peer.__name__}: {2000 / peer(jobs[:2000], options.node)[1]:,.0f} names/s")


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
    for language, peer in peers.items() if not options.no_speed else ():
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
