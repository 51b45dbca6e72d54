"""Agreement with `hunspell -s`, wrong acceptances and speed: python tests/bench/hunspell.py en_US

No test word comes from the transducer. Forms are made by putting affixes on random entries with
no regard to conditions, so that many are no words; slips are such forms with one letter changed.
"""

import argparse
import os
import random
import subprocess
import tempfile
import time
import warnings
from collections import defaultdict
from pathlib import Path

import slovoform
from slovoform.importers.hunspell.affixes import read_affixes
from slovoform.importers.hunspell.entries import read_entries
from slovoform.importers.hunspell.grammar_folder import import_dictionary

INSTALLED = Path("/usr/share/hunspell")


def run_hunspell(base, option, words):
    return subprocess.run(
        ["hunspell", "-d", str(base), "-i", "UTF-8", option],
        input="\n".join(words).encode() + b"\n",
        capture_output=True,
        check=True,
        env=os.environ | {"LC_ALL": "C.UTF-8"},
    ).stdout.decode(errors="replace")


def stems_by_hunspell(base, words):
    """For the words that Hunspell takes as one token."""
    output = run_hunspell(base, "-s", words)
    stems = defaultdict(set)
    for word, *stem in filter(None, map(str.split, output.splitlines())):
        stems[word].update(stem)
    return {word: stems[word] for word in words if word in stems}


def samples(base, count):
    affixes = read_affixes(base.with_suffix(".aff"))
    entries, chance = read_entries(base.with_suffix(".dic"), affixes), random.Random(1)

    def rule_for(classes, flags, fits):
        rules = [rule for flag in sorted(flags) for rule in classes.get(flag, ()) if fits(rule)]
        return chance.choice(rules) if rules else None

    def form(entry):
        word, flags, seen = entry.word, entry.flags, entry.flags
        if chance.random() < 0.1:
            flags = chance.choice(entries).flags
        for share in (0.85, 0.5):
            rule = rule_for(affixes.suffixes, flags, lambda r, w=word: w.endswith(r.strip))
            if not rule or chance.random() > share:
                break
            word, flags = word.removesuffix(rule.strip) + rule.text, rule.continuation
            seen |= flags
        rule = rule_for(affixes.prefixes, seen, lambda r: word.startswith(r.strip))
        return rule.text + word.removeprefix(rule.strip) if rule and chance.random() < 0.4 else word

    def slip(word):
        at = chance.randrange(len(word))
        return word[:at] + chance.choice(["", chance.choice(word).lower()]) + word[at + 1 :]

    forms = list(filter(None, map(form, chance.choices(entries, k=count))))
    recasings = (str.capitalize, str.upper, str.lower)
    return {
        "forms": forms,
        "recased": [chance.choice(recasings)(word) for word in forms[::4]],
        "slips": list(map(slip, forms[::2])),
    }


def compare(morphology, expected):
    """The words that Hunspell knows, those with other lemmas here, and the wrongly accepted."""
    readings = morphology.analyze_many(list(expected))
    found = {w: {item.lemma for item in own} for w, own in zip(expected, readings, strict=True)}
    known = [word for word in expected if expected[word]]
    differing = [word for word in known if found[word] != expected[word]]
    return known, differing, [word for word in expected if found[word] and not expected[word]]


def measure(name, count, texts, shown):
    base = INSTALLED / name
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings():
        warnings.simplefilter("ignore")
        import_dictionary(base.with_suffix(".aff"), base.with_suffix(".dic"), f"{folder}/grammar")
        started = time.process_time()
        slovoform.compile(f"{folder}/grammar", f"{folder}/words.far")
        print(f"{name}: compiled in {time.process_time() - started:.1f} s of CPU")
        morphology = slovoform.load(f"{folder}/words.far")
    sets = samples(base, count) | {path.name: path.read_text().split() for path in texts}
    for kind, listed in sets.items():
        words = list(dict.fromkeys(listed))
        before = os.times()
        expected = stems_by_hunspell(base, words)
        theirs = sum(os.times()[2:4]) - sum(before[2:4])
        started = time.process_time()
        morphology.lemmatize_many(words)
        ours = time.process_time() - started
        known, differing, accepted = compare(morphology, expected)
        # Hunspell's stemmer and its checker do not take quite the same words.
        wrong = set(run_hunspell(base, "-l", differing + accepted).split())
        print(
            f"  {kind}: same lemmas for {1 - len(differing) / max(len(known), 1):.2%}"
            f" of {len(known):,} ({len(wrong.intersection(differing)):,} of the rest are misspelt);"
            f" accepted {len(accepted):,} of {len(expected) - len(known):,} with no stem"
            f" ({len(wrong.intersection(accepted)):,} misspelt);"
            f" CPU {ours:.3f} s, hunspell with its start {theirs:.2f} s"
        )
        missed = [word for word in differing if word not in wrong]
        for word in missed[:shown] + [word for word in accepted if word in wrong][:shown]:
            lemmas = {item.lemma for item in morphology.analyze(word)}
            print(f"      {word}: {sorted(lemmas)}, hunspell {sorted(expected[word])}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", default=["uk_UA", "pl_PL", "en_US"])
    parser.add_argument("--count", type=int, default=20_000)
    parser.add_argument("--words", type=Path, action="append", default=[], help="A further list.")
    parser.add_argument("--show", type=int, default=0, help="How many differences to print.")
    given = parser.parse_args()
    for dictionary in given.names:
        measure(dictionary, given.count, given.words, given.show)
