"""Put the noun phrases of treebanks into the nominative and back, and compare.

python tests/bench phrases DATA [--train] [--misses]

A phrase is the whole subtree of a noun that is not in the nominative, less any preposition,
conjunction or punctuation at its edges. It has from two to ten tokens, and no finite verb. Its gold
head tells the case and number to go back to. Parallel forms count, since the text may have either.
"""

import argparse
from collections import Counter, defaultdict
from pathlib import Path

import slovoform
from slovoform.io import treebanks
from slovoform.text.tagger.evaluation import TreebankScorer

OUTSIDE = {"case", "cc", "punct", "mark", "cop", "nsubj", "discourse", "parataxis", "orphan", "aux"}


def phrases(path):
    for tokens in treebanks.word_rows(path):
        children = defaultdict(list)
        for token in tokens:
            children[token.head].append(token)

        def subtree(token, children=children):
            return [token, *(item for child in children[token.id] for item in subtree(child))]

        for head in tokens:
            if head.upos not in ("NOUN", "PROPN") or head.features.get("Case") in (None, "Nom"):
                continue
            inside = [
                child
                for child in children[head.id]
                if child.deprel.split(":")[0] not in OUTSIDE
                if not any(item.deprel == "case" for item in children[child.id])
                or child.deprel != "conj"
            ]
            places = [int(item.id) for child in inside for item in subtree(child)] + [int(head.id)]
            span = tokens[min(places) - 1 : max(places)]
            while span[-1].form in ",.;:—–-" and span[-1] is not head:
                span.pop()
            own = {item.id for item in subtree(head)}
            # A preposition inside would go on governing its case.
            if any(item.head == head.id and item.deprel == "case" for item in span):
                continue
            if 2 <= len(span) <= 10 and all(item.id in own for item in span):
                if not any(item.features.get("VerbForm") == "Fin" for item in span):
                    spelt = (t.form + " " * (t.notes.get("SpaceAfter") != "No") for t in span)
                    yield "".join(spelt).strip(), head, wanted_of(head, inside)


def wanted_of(head, children):
    """A numeral that governs its noun has the case of the whole, and settles the number."""
    for child in children:
        if child.deprel in ("nummod:gov", "det:numgov"):
            return {"Case": child.features.get("Case", "Nom")}
    number = head.features.get("Number", "").replace("Ptan", "Plur")
    return {"Case": head.features["Case"]} | ({"Number": number} if number else {})


def outcome(morphology, text, head, wanted):
    """The nominative must have the head in its nominative, or the way back would prove nothing."""
    plain = TreebankScorer(morphology).normalize
    if not (nominatives := morphology.inflect(text, "Case=Nom")):
        return "no result", ""
    nominative = nominatives[0].text
    cited = [head.lemma, *(form.text for form in morphology.inflect(head.form, "Case=Nom"))]
    is_counted = any(r.features.get("NumType") == "Card" for r in morphology.tag(text.split()))
    if not is_counted and not any(plain(form) in plain(nominative) for form in cited):
        return "another head", nominative
    back = [form.text for form in morphology.generate(nominative, wanted)]
    if plain(text) in map(plain, back):
        return "first" if plain(back[0]) == plain(text) else "parallel form", nominative
    return "wrong" if back else "no result", f"{nominative} > {back[:1]}"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("--train", action="store_true", help="use the training files instead")
    parser.add_argument("--misses", action="store_true")
    options = parser.parse_args()
    for path in sorted(
        options.data.glob(f"treebanks/*-{'train' if options.train else 'dev'}.conllu")
    ):
        morphology, counts = slovoform.load(path.name[:2]), Counter()
        for text, head, wanted in phrases(path):
            kind, shown = outcome(morphology, text, head, wanted)
            counts[kind] += 1
            if options.misses and kind not in ("first", "parallel form"):
                print(f"  {kind}: {text} [{head.form} {head.features['Case']}] {shown}")
        shares = ", ".join(f"{kind} {n / counts.total():.1%}" for kind, n in counts.most_common())
        print(f"{path.name}: {counts.total():,} phrases; {shares}")


if __name__ == "__main__":
    main()
