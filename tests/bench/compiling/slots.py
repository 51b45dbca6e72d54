"""Compile a grammar of many slots, beside lexd, each in a fresh process.

python tests/bench slots [--stems 10000] [--slots 8] [--prefixes 4] [--rules] [--agreement]

Each slot has ten morphemes and a feature of its own. With --rules, each slot also has a constraint
and a rule that test its feature; lexd has no rules, and is left out. With --agreement,
each morpheme of a prefix slot also needs its like in a suffix slot.
"""

import argparse
import os
import random
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import slovoform

CONSONANTS, VOWELS = "bdfgklmnprstvz", "aeiou"
MORPHEMES = 10


def made_up(rng, count, syllables):
    found = {}
    while len(found) < count:
        found["".join(rng.choice(CONSONANTS) + rng.choice(VOWELS) for _ in range(syllables))] = 0
    return list(found)


def write_sources(folder, stems, slots, prefixes, rules, agreement):
    order = [f"slot{n}" for n in range(len(slots))]
    order.insert(prefixes, "stem")
    ours = ["format 2", f"alphabet {CONSONANTS}{VOWELS}", f"word = {' '.join(order)}"]
    ours += ["class stem", *(f"    {stem}" for stem in stems)]
    theirs = ["PATTERNS", " ".join(order), "LEXICON stem", *stems]
    for n, forms in enumerate(slots):
        ours.append(f"feature F{n} = {' | '.join(f'v{v}' for v in range(MORPHEMES))}")
        ours += [f"class slot{n} has F{n}", *(f"    {f} [F{n}=v{v}]" for v, f in enumerate(forms))]
        theirs += [f"LEXICON slot{n}", *(f"<F{n}v{v}>:{f}" for v, f in enumerate(forms))]
        if rules:
            other = (n + 1) % len(slots)
            ours.append(f"forbid c{n} slot{n}[F{n}=v0] with slot{other}[F{other}=v1]")
            ours.append(f"rule r{n}: a -> e  in slot{n}  if slot{other}[F{other}=v2]")
        if agreement and n < min(prefixes, len(slots) - prefixes):
            other = prefixes + n
            for v in range(MORPHEMES):
                needed = f"slot{other}[F{other}=v{v}]"
                ours.append(f"require a{n}-{v} slot{n}[F{n}=v{v}] has {needed}")
    (folder / "grammar.slovo").write_text("\n".join(ours) + "\n")
    (folder / "grammar.lexd").write_text("\n".join(theirs) + "\n")


def measure(name, command, output):
    start = time.perf_counter()
    process = subprocess.Popen([*command, output], stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"{name} failed")
    seconds, cpu = time.perf_counter() - start, usage.ru_utime + usage.ru_stime
    memory, size = usage.ru_maxrss / 1024, output.stat().st_size / 1e6
    print(f"{name:10} {seconds:6.2f} s  {cpu:6.2f} s CPU  {memory:5.0f} MB  file {size:.2f} MB")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--stems", type=int, default=10_000)
    parser.add_argument("--slots", type=int, default=8)
    parser.add_argument("--prefixes", type=int, default=4, help="how many stand before the stem")
    parser.add_argument("--rules", action="store_true")
    parser.add_argument("--agreement", action="store_true")
    options, rng = parser.parse_args(), random.Random(0)
    stems = made_up(rng, options.stems, 3)
    slots = [made_up(rng, MORPHEMES, 1) for _ in range(options.slots)]
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        write_sources(folder, stems, slots, options.prefixes, options.rules, options.agreement)
        compiler = [sys.executable, "-m", "slovoform", "compile", folder, "-o"]
        measure("slovoform", compiler, folder / "slots.far")
        if shutil.which("lexd") and not options.rules and not options.agreement:
            measure("lexd", ["lexd", folder / "grammar.lexd"], folder / "slots.att")
        morphemes = [forms[5] for forms in slots]
        morphemes.insert(options.prefixes, stems[0])
        morphology, word = slovoform.load(folder / "slots.far"), "".join(morphemes)
        (reading,) = morphology.analyze(word)
        forms = [form.text for form in morphology.generate(stems[0], reading.features)]
        if (reading.lemma, forms) != (stems[0], [word]):
            sys.exit(f"{word} is read as {reading}, which gives {forms}")


if __name__ == "__main__":
    main()
