"""Put the noun phrases of treebanks into the nominative and back, and compare.

python tests/bench phrases DATA [--train] [--misses]

A phrase is the whole subtree of a noun that is not in the nominative, less any preposition,
conjunction or punctuation at its edges. It has from two to ten tokens, and no finite verb. Its gold
head tells the case and number to go back to. Parallel forms count, since the text may have either.
"""

import argparse
from collections import Counter, defaultdict
from pathlib import Path
from typing import NamedTuple

import slovoform
from slovoform.io import treebanks
from slovoform.text.tagger.evaluation import TreebankScorer

OUTSIDE = {"case", "cc", "punct", "mark", "cop", "nsubj", "discourse", "parataxis", "orphan", "aux"}
"""A word in such a relation to the noun is no part of its phrase."""
TRAILING_MARKS = ",.;:—–-"
LENGTHS = range(2, 11)
RIGHT_OUTCOMES = ("first", "parallel form")


class GoldPhrase(NamedTuple):
    text: str
    head: object
    """The treebank's token."""
    wanted: dict[str, str]
    """The features that should give the text back."""


class Tree:
    """The dependencies of one sentence."""

    def __init__(self, tokens):
        self.tokens = tokens
        self.children = defaultdict(list)
        for token in tokens:
            self.children[token.head].append(token)

    def subtree(self, token):
        """List a token and all that depend on it."""
        found = [token]
        for child in self.children[token.id]:
            found += self.subtree(child)
        return found

    def is_inside(self, child):
        """Tell whether a dependent is in the phrase. A conjunct with a preposition is not."""
        if child.deprel.split(":")[0] in OUTSIDE:
            return False
        has_preposition = any(item.deprel == "case" for item in self.children[child.id])
        return not (child.deprel == "conj" and has_preposition)

    def span(self, head, dependents):
        """List the tokens from the first to the last of a phrase, less any marks at its end."""
        places = [int(head.id)]
        for dependent in dependents:
            places += [int(item.id) for item in self.subtree(dependent)]
        span = self.tokens[min(places) - 1 : max(places)]
        while span[-1].form in TRAILING_MARKS and span[-1] is not head:
            span.pop()
        return span

    def is_phrase(self, span, head):
        """Tell whether a span is short, wholly the head's, and can stand in the nominative."""
        own = {item.id for item in self.subtree(head)}
        if len(span) not in LENGTHS or not all(item.id in own for item in span):
            return False
        # A preposition inside would go on governing its case.
        if any(item.head == head.id and item.deprel == "case" for item in span):
            return False
        return not any(item.features.get("VerbForm") == "Fin" for item in span)


def phrases(path):
    """Go through the phrases of a treebank."""
    for tokens in treebanks.word_rows(path):
        tree = Tree(tokens)
        for head in tokens:
            if head.upos not in ("NOUN", "PROPN") or head.features.get("Case") in (None, "Nom"):
                continue
            dependents = list(filter(tree.is_inside, tree.children[head.id]))
            span = tree.span(head, dependents)
            if tree.is_phrase(span, head):
                yield GoldPhrase(text_of(span), head, wanted_of(head, dependents))


def text_of(tokens):
    text = ""
    for token in tokens:
        text += token.form
        if token.notes.get("SpaceAfter") != "No":
            text += " "
    return text.strip()


def wanted_of(head, dependents):
    """Find the case and number of a phrase. A numeral that governs its noun has those."""
    for dependent in dependents:
        if dependent.deprel in ("nummod:gov", "det:numgov"):
            return {"Case": dependent.features.get("Case", "Nom")}
    wanted = {"Case": head.features["Case"]}
    if number := head.features.get("Number"):
        wanted["Number"] = number.replace("Ptan", "Plur")
    return wanted


def has_its_head(morphology, phrase, nominative, plain):
    """Tell whether the gold head was put into the nominative. If not, the way back is no test."""
    tagged = morphology.tag(phrase.text.split())
    if any(reading.features.get("NumType") == "Card" for reading in tagged):
        return True  # A counted noun need not be in the nominative.
    cited = [phrase.head.lemma]
    cited += [form.text for form in morphology.inflect(phrase.head.form, "Case=Nom")]
    return any(plain(form) in plain(nominative) for form in cited)


def outcome(morphology, phrase):
    """Put a phrase into the nominative and back. Give how that ended, and the forms on the way."""
    plain = TreebankScorer(morphology).normalize
    nominatives = morphology.inflect(phrase.text, "Case=Nom")
    if not nominatives:
        return "no result", ""
    nominative = nominatives[0].text
    if not has_its_head(morphology, phrase, nominative, plain):
        return "another head", nominative

    back = [form.text for form in morphology.generate(nominative, phrase.wanted)]
    if not back:
        return "no result", f"{nominative} > []"
    if plain(back[0]) == plain(phrase.text):
        return "first", nominative
    if plain(phrase.text) in map(plain, back):
        return "parallel form", nominative
    return "wrong", f"{nominative} > {back[:1]}"


def measure(path, shows_misses):
    """Print the share of each outcome on a treebank, whose name starts with its language."""
    morphology = slovoform.load(path.name[:2])
    counts = Counter()
    for phrase in phrases(path):
        kind, shown = outcome(morphology, phrase)
        counts[kind] += 1
        if shows_misses and kind not in RIGHT_OUTCOMES:
            head = phrase.head
            print(f"  {kind}: {phrase.text} [{head.form} {head.features['Case']}] {shown}")
    shares = ", ".join(f"{kind} {n / counts.total():.1%}" for kind, n in counts.most_common())
    print(f"{path.name}: {counts.total():,} phrases; {shares}")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("--train", action="store_true", help="use the training files instead")
    parser.add_argument("--misses", action="store_true")
    options = parser.parse_args()
    part = "train" if options.train else "dev"
    for path in sorted(options.data.glob(f"treebanks/*-{part}.conllu")):
        measure(path, options.misses)


if __name__ == "__main__":
    main()
