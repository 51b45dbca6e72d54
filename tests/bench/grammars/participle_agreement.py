"""Count the verbs for which `uk` and `uk-participles` give the same participles.

python tests/bench participle_agreement

The verbs are those of the dictionary, and new ones: every seventh of them under a prefix, where the
dictionary lacks the result. The grammars agree on a verb if the first form of `uk` is one that
`uk-participles` gives too, or if neither has any. Negated forms are left out.
"""

from collections.abc import Sequence

import slovoform
from slovoform import Morphology
from slovoform.importers.pymorphy import dictionary as pymorphy

REQUESTS = {
    "passive": "Voice=Pass|Gender=Masc|Case=Nom",
    "active": "Voice=Act|Gender=Masc|Case=Nom",
    "-но/-то": "Person=0",
}
PREFIXES = ("за", "пере", "від", "по", "недо")
NEW_VERB_STEP = 7
EXAMPLES_SHOWN = 8


def listed_verbs() -> list[str]:
    groups = pymorphy.read("pymorphy3-dicts-uk").groups(frozenset({"VERB"}))
    return sorted({cells[0].spell(stem) for cells, stems in groups for stem in stems})


def new_verbs(listed: Sequence[str]) -> list[str]:
    """Put the prefixes in turn on some of the listed verbs, and keep the unlisted results."""
    bases = listed[::NEW_VERB_STEP]
    prefixed = {PREFIXES[number % len(PREFIXES)] + base for number, base in enumerate(bases)}
    return sorted(prefixed - set(listed))


def plain_forms(grammar: Morphology, verb: str, request: str) -> list[str]:
    forms = grammar.generate(verb, request)
    return [form.text for form in forms if "Polarity" not in form.features]


def main() -> None:
    uk = slovoform.load("uk")
    participles = slovoform.load("uk-participles")
    listed = listed_verbs()
    for group, verbs in (("listed", listed), ("new", new_verbs(listed))):
        for kind, request in REQUESTS.items():
            same_first = 0
            disagreements = []
            for verb in verbs:
                first = plain_forms(uk, verb, request)[:1]
                others = plain_forms(participles, verb, request)
                if first == others[:1]:
                    same_first += 1
                elif not first or first[0] not in others:
                    disagreements.append(f"{verb}: {''.join(first)} / {''.join(others[:1])}")
            agreed = 1 - len(disagreements) / len(verbs)
            print(
                f"{len(verbs):,} {group} verbs, {kind}: {agreed:.2%} agree, "
                f"{same_first / len(verbs):.2%} on the first form too"
            )
            step = max(1, len(disagreements) // EXAMPLES_SHOWN)
            print("   ", *disagreements[::step][:EXAMPLES_SHOWN], sep=" | ")


if __name__ == "__main__":
    main()
