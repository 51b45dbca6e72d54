"""Check spelt numbers against num2words and by round trip, and time both in CPU seconds.

python tests/bench numerals uk
"""

import random
import sys
import time
from collections import Counter

from num2words import num2words

import slovoform

CASES = ("Nom", "Gen", "Dat", "Acc", "Ins", "Loc")
AGREEMENT = ("Gender=Masc", "Gender=Fem", "Gender=Neut", "Number=Plur", "Animacy=Anim")


def peer(number, language, options):
    try:
        return num2words(number, lang=language, **options)
    except LookupError:
        return "(fails)"


def compare(title, numbers, ours, theirs):
    """Each number comes once, so no whole result is taken from a cache."""
    texts, speeds = [], []
    for spell in ours, theirs:
        start = time.process_time()
        texts.append([spell(number) for number in numbers])
        speeds.append(len(numbers) / (time.process_time() - start))
    differing = [pair for pair in zip(*texts, strict=True) if pair[0] != pair[1]]
    print(f"{title}: {len(numbers) - len(differing):,} of {len(numbers):,} as in num2words")
    print(f"  a second: ours {speeds[0]:,.0f}, num2words {speeds[1]:,.0f}")
    for pair in differing[:: len(differing) // 4 + 1]:
        print("  ours: {}; num2words: {}".format(*pair))


def round_trip(morphology, numbers, chance):
    """A form must read back as its own number alone, with its features among the readings."""
    asked = [(str(number), kind) for number in numbers for kind in ("Card", "Ord")]
    asked += [(f"-{number}.{chance.randrange(1000):02}", "Card") for number in numbers]
    asked += [(str(number), "Sets") for number in range(2, 11)]
    counts = Counter()
    for digits, kind in asked:
        features = f"NumType={kind}|Case={chance.choice(CASES)}|{chance.choice(AGREEMENT)}"
        forms = morphology.spell_number(digits, features)
        counts["unspelt"] += not forms
        for form in forms:
            found = morphology._services.phrases.specialists.numerals.read(form.text.split())
            right = {(digits, form.features)} <= {(d, r.features) for d, r in found}
            counts["right" if right and {d for d, _ in found} == {digits} else "wrong"] += 1
    print("round trip:", dict(counts))


def main(language):
    morphology, chance = slovoform.load(language), random.Random(1)
    long = [chance.randrange(10 ** chance.randint(5, 15)) for _ in range(10_000)]
    whole_scales = [chance.randrange(1, 1000) * 1000 ** chance.randint(1, 4) for _ in range(500)]
    numbers = list(dict.fromkeys([*range(1, 10_000), *long, *whole_scales, 10**15]))
    for title, features, options in (
        ("cardinals", "", {}),
        ("genitives", "Case=Gen", {"case": "genitive"}),
        ("ordinals", "NumType=Ord", {"to": "ordinal"}),
    ):
        compare(
            title,
            numbers,
            lambda number: morphology.spell_number(number, features)[0].text,  # noqa: B023
            lambda number: peer(number, language, options),  # noqa: B023
        )
    round_trip(morphology, [*numbers[::20], 10**15], chance)


if __name__ == "__main__":
    main(sys.argv[1])
