"""Test Bondarenko and Burkova's claim on model-labelled verbs: five features give the suffix.

python tests/bench verb_suffixes
"""

import slovoform
from oracles.ru_verbs import FEATURES, clashes, parted_only_by, verbs


def main():
    grammar, listed = slovoform.load("ru-verb-suffixes"), list(verbs())
    given = [[form.text for form in grammar.generate(v.stem, v.features)] for v in listed]
    among = sum(verb.infinitive in forms for verb, forms in zip(listed, given, strict=True))
    later = [v.infinitive for v, forms in zip(listed, given, strict=True) if forms[:1] != [v[0]]]
    print(f"{len(listed)} verbs: {among} generated, all first but {len(later)}:", *later)
    for key, cell in clashes(FEATURES).items():
        print("same features", *key, "|", "; ".join(" ".join(words) for words in cell.values()))
    for name in FEATURES:
        print(f"{name} alone parts {len(pairs := parted_only_by(name))} pairs:", *pairs[:3])


if __name__ == "__main__":
    main()
