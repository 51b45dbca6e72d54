"""Test words for a Hunspell dictionary, and the stems that `hunspell` itself gives them."""

import os
import random
import subprocess
from collections import defaultdict
from pathlib import Path

from slovoform.importers.hunspell.affixes import read_affixes
from slovoform.importers.hunspell.entries import read_entries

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

    def typo(word):
        at = chance.randrange(len(word))
        return word[:at] + chance.choice(["", chance.choice(word).lower()]) + word[at + 1 :]

    forms = list(filter(None, map(form, chance.choices(entries, k=count))))
    recasings = (str.capitalize, str.upper, str.lower)
    return {
        "forms": forms,
        "recased": [chance.choice(recasings)(word) for word in forms[::4]],
        "typos": list(map(typo, forms[::2])),
    }


def compare(morphology, expected):
    """The words that Hunspell knows, those with other lemmas here, and the wrongly accepted."""
    readings = morphology.analyze_many(list(expected))
    found = {w: {item.lemma for item in own} for w, own in zip(expected, readings, strict=True)}
    known = [word for word in expected if expected[word]]
    differing = [word for word in known if found[word] != expected[word]]
    return known, differing, [word for word in expected if found[word] and not expected[word]]
