"""Check spelt numbers against num2words and by round trip, and time both in CPU seconds.

python tests/bench numerals uk
"""

import functools
import random
import sys
import time
from collections import Counter

from num2words import num2words

import slovoform

CASES = ("Nom", "Gen", "Dat", "Acc", "Ins", "Loc")
AGREEMENT = ("Gender=Masc", "Gender=Fem", "Gender=Neut", "Number=Plur", "Animacy=Anim")
COMPARISONS = (
    ("cardinals", "", {}),
    ("genitives", "Case=Gen", {"case": "genitive"}),
    ("ordinals", "NumType=Ord", {"to": "ordinal"}),
)
"""A title, our features, and the same request as options of num2words."""
SHOWN_DIFFERENCES = 4
ROUND_TRIP_STEP = 20
"""Reading is slower than spelling, so one number in this many is read back."""


def our_text(morphology, features, number):
    return morphology.spell_number(number, features)[0].text


def peer_text(language, options, number):
    try:
        return num2words(number, lang=language, **options)
    except LookupError:
        return "(fails)"


def timed(spell, numbers):
    """Spell the numbers, and give the texts and how many were spelt in a second."""
    start = time.process_time()
    texts = [spell(number) for number in numbers]
    return texts, len(numbers) / (time.process_time() - start)


def compare(title, numbers, ours, theirs):
    """Print how often two spellers agree, their speeds, and a few of their differences."""
    our_texts, our_speed = timed(ours, numbers)
    their_texts, their_speed = timed(theirs, numbers)
    pairs = zip(our_texts, their_texts, strict=True)
    differing = [(our, their) for our, their in pairs if our != their]
    print(f"{title}: {len(numbers) - len(differing):,} of {len(numbers):,} as in num2words")
    print(f"  a second: ours {our_speed:,.0f}, num2words {their_speed:,.0f}")
    step = len(differing) // SHOWN_DIFFERENCES + 1
    for our, their in differing[::step]:
        print(f"  ours: {our}; num2words: {their}")


def reads_back(numerals, form, digits):
    """Tell whether a form reads as its own number alone, with its features among the readings."""
    found = numerals.read(form.text.split())
    if {each.digits for each in found} != {digits}:
        return False
    return any(each.reading.features == form.features for each in found)


def round_trip(morphology, numbers, chance):
    """Spell each number in a random cell, and count the forms that read back."""
    numerals = morphology._services.phrases.specialists.numerals
    asked = [(str(number), kind) for number in numbers for kind in ("Card", "Ord")]
    asked += [(f"-{number}.{chance.randrange(1000):02}", "Card") for number in numbers]
    asked += [(str(number), "Sets") for number in range(2, 11)]
    counts = Counter(unspelt=0)
    for digits, kind in asked:
        features = f"NumType={kind}|Case={chance.choice(CASES)}|{chance.choice(AGREEMENT)}"
        forms = morphology.spell_number(digits, features)
        if not forms:
            counts["unspelt"] += 1
        for form in forms:
            counts["right" if reads_back(numerals, form, digits) else "wrong"] += 1
    print("round trip:", dict(counts))


def sample(chance):
    """List small, long and round numbers. Each comes once, so no result is taken from a cache."""
    long = [chance.randrange(10 ** chance.randint(5, 15)) for _ in range(10_000)]
    whole_scales = [chance.randrange(1, 1000) * 1000 ** chance.randint(1, 4) for _ in range(500)]
    return list(dict.fromkeys([*range(1, 10_000), *long, *whole_scales, 10**15]))


def main(language):
    morphology = slovoform.load(language)
    chance = random.Random(1)
    numbers = sample(chance)
    for title, features, options in COMPARISONS:
        ours = functools.partial(our_text, morphology, features)
        theirs = functools.partial(peer_text, language, options)
        compare(title, numbers, ours, theirs)
    round_trip(morphology, [*numbers[::ROUND_TRIP_STEP], 10**15], chance)


if __name__ == "__main__":
    main(sys.argv[1])
