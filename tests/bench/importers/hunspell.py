"""Compare imported Hunspell dictionaries with `hunspell -s`: lemmas, wrong acceptances and speed.

python tests/bench hunspell [NAME...] [--words FILE]

No test word comes from the transducer. Forms are made by putting affixes on random entries with
no regard to conditions, so that many are no words; typos are such forms with one letter changed.
"""

import argparse
import os
import tempfile
import time
import warnings
from pathlib import Path

import slovoform
from oracles.hunspell_tool import INSTALLED, compare, run_hunspell, samples, stems_by_hunspell
from slovoform.importers.hunspell.grammar_folder import import_dictionary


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
