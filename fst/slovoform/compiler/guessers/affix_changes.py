"""Learn from pairs of words how the start and the end of one change to give the other.

From "try, tried" and "cry, cried", the model of endings learns that -y becomes -ied after an r.
"""

import functools
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from slovoform.lexicon.paradigms import Form, induce
from slovoform.strings import shared_length

ENDING_CONTEXT = 4
"""A change of ending is conditioned on up to this many letters before it: about a syllable."""
_PREFIX_CONTEXT = 4
"""A change of prefix is conditioned on up to this many first letters, enough for most prefixes."""
_BACKOFF_COUNTS = 2.0
"""The estimate for the next shorter context is worth this many words, so that a single word with a
long context does not overturn it."""
_FEWEST_PREFIXED = 3
"""A change of prefix needs this many words behind it. Fewer may be irregular, or misaligned."""
_IDENTITY_SHARE = 0.85
"""Two cells are syncretic if this share of the words spell them alike. It allows for exceptions."""

WordPair = tuple[str, str]
"""A source, such as a lemma, and the form that is made of it."""


class AffixChange(NamedTuple):
    """The replacement of some letters at one end of a word."""

    old: str
    new: str

    @classmethod
    def between(cls, source: str, target: str) -> "AffixChange":
        """Find the shortest change of ending that turns the source into the target."""
        shared = shared_length(source, target)
        return cls(source[shared:], target[shared:])


_NO_CHANGE = AffixChange("", "")


class EndingModel:
    """Estimates P(change of ending | last letters of the source).

    It is a suffix model with recursive Dirichlet smoothing: the counts for an end are interpolated
    with the estimate for that end less its first letter.
    """

    def __init__(self, pairs: Iterable[WordPair]) -> None:
        self.counts_by_end: dict[str, Counter[AffixChange]] = defaultdict(Counter)
        self.pair_count = 0
        for source, target in pairs:
            self.pair_count += 1
            change = AffixChange.between(source, target)
            # An end counts for a change only if it holds all the letters that are replaced.
            shortest = len(change.old)
            longest = min(shortest + ENDING_CONTEXT, len(source))
            for length in range(shortest, longest + 1):
                self.counts_by_end[source[len(source) - length :]][change] += 1
        self._longest_end = max(map(len, self.counts_by_end), default=0)
        self.probabilities = functools.cache(self._smoothed_probabilities)

    def is_identity(self) -> bool:
        """Tell whether the target is nearly always spelt as the source is."""
        unchanged_count = self.counts_by_end.get("", Counter())[_NO_CHANGE]
        return unchanged_count / (self.pair_count + _BACKOFF_COUNTS) >= _IDENTITY_SHARE

    def predictions(self, source: str) -> dict[str, float]:
        """Give each form that may be made of a word its probability."""
        probabilities = self.probabilities(self._longest_known_end(source))
        return {
            source.removesuffix(old) + new: probability
            for (old, new), probability in probabilities.items()
        }

    def _longest_known_end(self, word: str) -> str:
        """Find the longest end of a word that has counts. It may be the empty one."""
        for start in range(max(len(word) - self._longest_end, 0), len(word)):
            if word[start:] in self.counts_by_end:
                return word[start:]
        return ""

    def _smoothed_probabilities(self, end: str) -> dict[AffixChange, float]:
        """Estimate the probability of each change, for a word with this end."""
        backoff = self.probabilities(end[1:]) if end else {}
        counts = self.counts_by_end.get(end)
        if not counts:
            return backoff
        total = counts.total() + _BACKOFF_COUNTS
        return {
            change: (counts[change] + _BACKOFF_COUNTS * backoff.get(change, 0.0)) / total
            for change in [*counts, *backoff]
        }


class FormPredictor:
    """Predicts one cell: a lemma's first letters pick a change of prefix, and its last the rest."""

    def __init__(self, pairs: Sequence[WordPair]) -> None:
        lemmas = [lemma for lemma, _ in pairs]
        prefix_changes = [_prefix_change(lemma, form) for lemma, form in pairs]
        self.prefix_rules = _prefix_rules(lemmas, prefix_changes)
        """For a beginning of a lemma, the probability of each change of prefix."""

        known_changes = {change for changes in self.prefix_rules.values() for change in changes}
        pairs_by_change = defaultdict(list)
        for (lemma, form), own_change in zip(pairs, prefix_changes, strict=True):
            change = own_change if own_change in known_changes else _NO_CHANGE
            pairs_by_change[change].append((lemma[len(change.old) :], form[len(change.new) :]))
        self.ending_models = {change: EndingModel(own) for change, own in pairs_by_change.items()}
        """A model for each change of prefix, since a prefix that the lemma loses may turn up at
        the end: German "aufhören" gives "hört auf"."""

    def predictions(self, lemma: str) -> dict[str, float]:
        """Give each form that a lemma may have in this cell its probability."""
        beginning = _longest_beginning(lemma, self.prefix_rules)
        forms = {}
        for change, prefix_probability in self.prefix_rules[beginning].items():
            if change not in self.ending_models:
                continue
            rests = self.ending_models[change].predictions(lemma[len(change.old) :])
            for rest, ending_probability in rests.items():
                forms[change.new + rest] = prefix_probability * ending_probability
        return forms


def _prefix_change(lemma: str, form: str) -> AffixChange:
    """Find what stands before the stem in a lemma and in its form."""
    _, paradigm = induce(lemma, [Form(form, "")])
    return AffixChange(paradigm.lemma_prefix, paradigm.inflections[0].prefix)


def _prefix_rules(
    lemmas: Sequence[str], changes: Sequence[AffixChange]
) -> dict[str, dict[AffixChange, float]]:
    """Learn a decision list of prefix changes, in which the longest fitting beginning decides.

    The empty beginning has the relative frequencies of the changes that any lemma may get. A longer
    one is listed only if it is an exception to the shorter ones, and has one certain change.
    """
    counts_by_beginning = _counts_by_beginning(lemmas, changes)
    general_counts = counts_by_beginning.pop("", Counter())
    default = max(general_counts, key=general_counts.__getitem__, default=_NO_CHANGE)

    change_by_beginning = {"": default}
    for beginning in sorted(counts_by_beginning, key=len):
        counts = counts_by_beginning[beginning]
        commonest = max(counts, key=counts.__getitem__)
        inherited = change_by_beginning[_longest_beginning(beginning, change_by_beginning)]
        if counts[commonest] - counts[inherited] >= _FEWEST_PREFIXED:
            change_by_beginning[beginning] = commonest

    rules = {beginning: {change: 1.0} for beginning, change in change_by_beginning.items()}
    rules[""] = {
        change: count / len(lemmas)
        for change, count in general_counts.items()
        if count >= _FEWEST_PREFIXED or change in (default, _NO_CHANGE)
    }
    return rules


def _counts_by_beginning(
    lemmas: Sequence[str], changes: Sequence[AffixChange]
) -> dict[str, Counter[AffixChange]]:
    """Count each change under the beginnings of its lemma that hold the prefix which it removes."""
    longest_removed = max(len(change.old) for change in changes)
    context_length = max(longest_removed, _PREFIX_CONTEXT)
    counts: dict[str, Counter[AffixChange]] = defaultdict(Counter)
    for lemma, change in zip(lemmas, changes, strict=True):
        longest = min(context_length, len(lemma) - 1)  # A whole lemma is no beginning.
        for length in range(len(change.old), longest + 1):
            counts[lemma[:length]][change] += 1
    return counts


def _longest_beginning(word: str, rules: Mapping[str, object]) -> str:
    """Find the longest key that a word starts with. The empty string is always among them."""
    return max([beginning for beginning in rules if word.startswith(beginning)], key=len)
