"""Compare ru-adjectives with the full non-possessive adjectives of pymorphy3-dicts-ru.

python tests/bench adjectives
"""

from collections import Counter

import slovoform
from oracles.ru_adjectives import adjectives, missed


def main():
    morphology, counts, misses = slovoform.load("ru-adjectives"), Counter(), {}
    for lemma, forms in adjectives():
        lost = missed(morphology, lemma, forms)
        counts.update(words=1, forms=len(forms), lost=len(lost))
        misses |= {lemma: lost} if lost else {}
    share = 1 - counts["lost"] / counts["forms"]
    print(f"{counts['words']:,} adjectives, {counts['forms']:,} forms, {share:.3%} generated")
    for lemma, lost in sorted(misses.items(), key=lambda item: item[0][::-1]):
        print(f"  {lemma}: {len(lost)}, such as {lost[-1]}")


if __name__ == "__main__":
    main()
