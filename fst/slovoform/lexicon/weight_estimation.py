"""Estimate P(word) and P(inflection | class) from untagged frequencies, by EM.

Each text's frequency is shared among its readings by their current probabilities, and the shares
give the next probabilities. Where a corpus tells how a text is read, that outweighs the model.
"""

import functools
import itertools
import math
from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable, Mapping, Sequence

import numpy as np

from slovoform.conventions import Conventions
from slovoform.features import POS, Features, agrees, of_tag, spell
from slovoform.grammar.paradigms import Becomes, Link, Observation
from slovoform.lexicon.paradigms import Lexicon, ParadigmClass, Weights
from slovoform.lexicon.reading_arrays import Indices, Numbers, Readings, first_cells, readings_of
from slovoform.lexicon.split_words import rejoined
from slovoform.strings import shared_length, under

_ROUNDS = 12
_UNSEEN = 3e-9
"""The probability of a word that no text shows: somewhat below the rarest that wordfreq lists."""
_KEPT_SHARE = 0.02
"""Of a word's first estimate. It keeps a homonym from dying out altogether."""
_SHADOWED, _LARGER = 0.3, 1.4
"""A word in the shadow of a larger one, as an adjective used as a noun is, fits any excess of its
texts too easily. Each round it keeps only this much of its share."""
_COMMON, _MARGIN = 1e-6, 1.1
_ONE_SIGHTING, _MOST_SIGHTINGS = 1e-7, 100.0
"""Tags are learnt from many words alike, and not from the few commonest."""
_SMOOTHING = 3.0
_MODEL_VOTES = 1.0
"""How many corpus sightings the model's own opinion of a text is worth."""
_SMALLEST_CORPUS = 1e6
_HEADWORD_LEAD = 0.125
# Where frequencies cannot tell homonyms apart, these odds stay as they were at the start.
_MARKED_ODDS, _NAME_ODDS, _UNCHANGING_ODDS = 0.03, 0.15, 0.03


def estimate(
    lexicon: Lexicon,
    frequencies: Mapping[str, float],
    observations: Sequence[Observation],
    conventions: Conventions,
    links: Sequence[Link] = (),
) -> Weights:
    gained = [link.features for link in links if link.becomes is Becomes.DERIVATIVE]
    borrowed = [link.features for link in links if link.becomes is Becomes.BORROWER]
    totals = _frequencies(lexicon, frequencies, observations, conventions)
    texts, frequency = list(totals), np.array(list(totals.values()))
    readings = readings_of(texts, lexicon, conventions.alternates)
    cells = _CellModel(lexicon, observations, conventions, {n for each in gained for n in each})
    corpus = _Corpus(observations, texts, readings, lexicon, conventions)
    lemmas = _numbered(map(lexicon.lemma, lexicon.words))[readings.words]
    doubts = np.ones(len(lexicon.words))
    doubts[_shadowed(readings, lexicon, borrowed)] = _SHADOWED
    odds = np.array([_odds(paradigm, conventions) for paradigm in lexicon.classes])
    odds = odds[[word.number for word in lexicon.words]]
    odds[_with_further_bases(lexicon)] *= _MARKED_ODDS

    def shares() -> Numbers:
        joint = words[readings.words] * cells.probabilities()[readings.cells]
        return _normalised(joint * readings.likelihoods, readings.texts)

    # A word with a weight of its own takes no more of a text than that weight allows.
    given = np.exp([math.nan if word.weight is None else -word.weight for word in lexicon.words])
    is_given = given > 0
    words, floor = np.where(is_given, given, odds), None
    for _ in range(_ROUNDS):
        mass = corpus.corrected(shares()) * frequency[readings.texts]
        words = _sums(readings.words, mass, len(words))
        sightings = np.minimum(1 / _ONE_SIGHTING, _MOST_SIGHTINGS / np.maximum(words, _UNSEEN))
        cells.learn(readings.cells, mass * sightings[readings.words])
        floor = words * _KEPT_SHARE + odds * _UNSEEN if floor is None else floor
        words = np.where(is_given, given, (words + floor) * doubts)

    firsts, cell_weights = first_cells(lexicon), -np.log(cells.probabilities())
    by_class = np.split(cell_weights, firsts[1:-1])
    for paradigm, part in zip(lexicon.classes, by_class, strict=True):
        # Asked for by its base, a linked word should answer with its headword.
        if any(each and agrees(each, of_tag(paradigm.inflections[0].tag)) for each in gained):
            part[0] = min(part[0], part[1:].min(initial=math.inf) - _HEADWORD_LEAD)
    corrections: dict[int, dict[int, float]] = defaultdict(dict)
    for reading, correction in corpus.corrections(shares(), lemmas, frequency):
        word = int(readings.words[reading])
        cell = readings.cells[reading] - firsts[lexicon.words[word].number]
        corrections[word][int(cell)] = correction
    return Weights(
        [
            max(estimated, 0.0) if word.weight is None else word.weight
            for word, estimated in zip(lexicon.words, (-np.log(words)).tolist(), strict=True)
        ],
        [tuple(part.tolist()) for part in by_class],
        dict(corrections),
    )


def _frequencies(
    lexicon: Lexicon,
    listed: Mapping[str, float],
    observations: Sequence[Observation],
    conventions: Conventions,
) -> dict[str, float]:
    """Those of the list and of the corpus together."""
    corpus_size = max(_SMALLEST_CORPUS, sum(item.times for item in observations if not item.tags))
    counted: dict[str, float] = defaultdict(float)
    for item in observations:
        if item.word:
            counted[item.word] += item.times / corpus_size if not item.tags else _UNSEEN
    totals = rejoined(listed, counted, lexicon, conventions.alternates)
    for text, frequency in counted.items():
        totals[text] = totals.get(text, 0.0) + frequency
    return totals


def _sums(groups: Indices, values: Numbers, count: int = 0) -> Numbers:
    return np.bincount(groups, values, count).astype(np.float64, copy=False)


def _normalised(values: Numbers, groups: Indices) -> Numbers:
    return values / _sums(groups, values)[groups]


def _numbered(keys: Iterable[Hashable]) -> Indices:
    numbers: dict[Hashable, int] = {}
    return np.array([numbers.setdefault(key, len(numbers)) for key in keys], np.intp)


def _shadowed(readings: Readings, lexicon: Lexicon, borrowed: Sequence[Features]) -> list[int]:
    """The words that inflect, borrowed forms aside, of whose texts a larger word reads most."""
    count = len(lexicon.words)
    # Sorting what is nearly in order is far quicker than np.unique, which hashes.
    both = np.sort(readings.texts * count + readings.words)
    texts, words = np.divmod(both[np.diff(both, prepend=-1) > 0], count)
    sizes, pairs = np.bincount(words, minlength=count), []
    for gap in itertools.count(1):
        together = np.flatnonzero(texts[gap:] == texts[:-gap])
        if not len(together):
            break
        one, other = words[together], words[together + gap]
        pairs += [one * count + other, other * count + one]
    pair, shared = np.unique(np.concatenate(pairs or [words[:0]]), return_counts=True)
    word, rival = np.divmod(pair, count)
    covered = word[(shared >= 0.8 * sizes[word]) & (sizes[rival] >= _LARGER * sizes[word])]
    is_own = functools.cache(lambda tag: not any(agrees(each, of_tag(tag)) for each in borrowed))
    inflects = [
        len({item[1:] for item in each.inflections if is_own(item.tag)}) > 1
        for each in lexicon.classes
    ]
    return [index for index in covered.tolist() if inflects[lexicon.words[index].number]]


def _with_further_bases(lexicon: Lexicon) -> list[int]:
    """The words that repeat an earlier one under another base."""
    firsts: dict[tuple[str, int], int] = {}
    based = ((index, word) for index, word in enumerate(lexicon.words) if word.base)
    return [index for index, word in based if firsts.setdefault(word[:2], index) != index]


def _odds(paradigm: ParadigmClass, conventions: Conventions) -> float:
    features, inflections = of_tag(paradigm.inflections[0].tag), paradigm.inflections
    unchanging = len(inflections) > 1 and len({item[1:] for item in inflections}) == 1
    return (
        _MARKED_ODDS ** conventions.is_marked(features)
        * _NAME_ODDS ** bool(conventions.casing(features))
        * _UNCHANGING_ODDS**unchanging
    )


class _CellModel:
    """A tag has one strength in all classes, and so has each rival ending within a cell.

    Tags that differ only in the `ignored` features share a strength. Else a cell that is always
    spelt as another word is, as a neuter comparative is an adverb, could take any share of both.
    """

    def __init__(
        self,
        lexicon: Lexicon,
        observations: Sequence[Observation],
        conventions: Conventions,
        ignored: Collection[str],
    ) -> None:
        @functools.cache
        def shared(tag: str) -> str:
            return spell({n: value for n, value in of_tag(tag).items() if n not in ignored})

        cells = [(n, item) for n, each in enumerate(lexicon.classes) for item in each.inflections]
        endings = defaultdict(list)
        for number, item in cells:
            endings[number, item.tag].append(item.ending)
        alike = {slot: shared_length(*rivals) for slot, rivals in endings.items()}
        self._slots = _numbered((number, item.tag) for number, item in cells)
        self._slot_classes = np.array([number for number, _ in endings], np.intp)
        self._slot_tags = _numbered(shared(tag) for _, tag in endings)
        self._rivals = _numbered(
            (
                item.tag,
                item.prefix,
                item.ending[alike[number, item.tag] :],
                len(endings[number, item.tag]) > 1,
            )
            for number, item in cells
        )
        tags = list(dict.fromkeys(shared(tag) for _, tag in endings))
        self._prior = self._tag_strengths = np.array(_priors(tags, observations, conventions))
        self._rival_strengths = np.ones(self._rivals.max() + 1)

    def probabilities(self) -> Numbers:
        slots = _normalised(self._tag_strengths[self._slot_tags], self._slot_classes)
        return slots[self._slots] * _normalised(self._rival_strengths[self._rivals], self._slots)

    def learn(self, cells: Indices, counts: Numbers) -> None:
        by_cell = _sums(cells, counts, len(self._slots))
        by_slot = _sums(self._slots, by_cell)
        self._tag_strengths = _strengths(
            self._tag_strengths, self._slot_tags, self._slot_classes, by_slot, self._prior
        )
        self._rival_strengths = _strengths(
            self._rival_strengths, self._rivals, self._slots, by_cell, 1.0
        )


def _strengths(
    old: Numbers, kinds: Indices, groups: Indices, counts: Numbers, prior: Numbers | float
) -> Numbers:
    """One step for choices within groups, where each is taken in proportion to its strength."""
    chances = (_sums(groups, counts) / _sums(groups, old[kinds]))[groups]
    return (_sums(kinds, counts) + _SMOOTHING) / (_sums(kinds, chances) + _SMOOTHING / prior)


def _priors(
    tags: Sequence[str], observations: Sequence[Observation], conventions: Conventions
) -> list[float]:
    """Features are taken to be independent, at the rates that a corpus has for each."""
    counts: dict[tuple[str, str], dict[str, float]] = defaultdict(lambda: defaultdict(float))
    for item in observations:
        for name, value in item.features.items():
            counts[item.features.get(POS, ""), name][value] += item.times

    def prior(features: Mapping[str, str]) -> float:
        rates = [
            (seen.get(value, 0) + 1) / (sum(seen.values()) + len(seen))
            for name, value in features.items()
            if (seen := counts.get((features.get(POS, ""), name)))
        ]
        return math.prod(rates) * _MARKED_ODDS ** conventions.is_marked(features)

    return [prior(of_tag(tag)) for tag in tags]


class _Corpus:
    """Pairs each observation with the readings that fit it best."""

    def __init__(
        self,
        observations: Sequence[Observation],
        texts: Sequence[str],
        readings: Readings,
        lexicon: Lexicon,
        conventions: Conventions,
    ) -> None:
        loosely = str.maketrans({meant: typed for typed, meant in conventions.alternates.items()})
        observed = {item.word for item in observations}
        positions = {text: position for position, text in enumerate(texts) if text in observed}
        bounds = np.searchsorted(readings.texts, np.arange(len(texts) + 1)).tolist()
        tags = [item.tag for paradigm in lexicon.classes for item in paradigm.inflections]

        def fit(item: Observation, reading: int) -> tuple[bool, bool, int]:
            tag = tags[readings.cells[reading]]
            if item.tags:
                head = lexicon.classes[lexicon.words[readings.words[reading]].number].inflections[0]
                return tag in item.tags, under(head.tag, tag) in item.tags, 0
            lemma, features = lexicon.lemma(lexicon.words[readings.words[reading]]), of_tag(tag)
            return (
                lemma.translate(loosely) == item.lemma.translate(loosely),
                features.get(POS) == item.features.get(POS),
                len(features.items() & item.features.items()),
            )

        fitting, owners, times = [], [], list[float]()
        for item in filter(lambda item: item.word, observations):
            span = range(bounds[positions[item.word]], bounds[positions[item.word] + 1])
            fits = {reading: fit(item, reading) for reading in span if len(span) > 1}
            if fits and (best := max(fits.values()))[0]:
                chosen = [reading for reading in span if fits[reading] == best]
                fitting += chosen
                owners += [len(times)] * len(chosen)
                times.append(item.times)
        self._texts = readings.texts
        self._fitting, self._owners = np.array(fitting, np.intp), np.array(owners, np.intp)
        self._times = np.array(times)[self._owners]

    def corrected(self, shares: Numbers) -> Numbers:
        votes = _normalised(shares[self._fitting], self._owners) * self._times
        return _normalised(
            _sums(self._fitting, votes, len(shares)) + _MODEL_VOTES * shares, self._texts
        )

    def corrections(
        self, shares: Numbers, lemmas: Indices, frequency: Numbers
    ) -> Iterable[tuple[int, float]]:
        """Weights to add to single forms, where the model would put another reading first."""
        wanted, texts = self.corrected(shares), self._texts
        starts = np.flatnonzero(np.diff(texts, prepend=-1))
        sizes = np.diff(starts, append=len(texts))

        def firsts(*keys: Numbers) -> Indices:
            """For each text, its first reading of those with the greatest keys."""
            is_best = np.ones(len(texts), bool)
            for key in keys:
                key = np.where(is_best, key, -np.inf)
                is_best &= key == np.repeat(np.maximum.reduceat(key, starts), sizes)
            best = np.flatnonzero(is_best)
            return best[np.searchsorted(best, starts)]

        # A lemma that is spread over many cells may be the likeliest with no cell of it on top.
        groups = np.unique(texts * (lemmas.max(initial=0) + 1) + lemmas, return_inverse=True)[1]
        top, best = firsts(wanted), firsts(_sums(groups, wanted)[groups], wanted)
        lifted = (top != best) & (frequency[texts[starts]] > _COMMON)
        wanted[best[lifted]] = wanted[top[lifted]] * _MARGIN**2
        overruled = texts[starts[wanted[firsts(wanted)] > _MARGIN * wanted[firsts(shares)]]]
        notable = np.flatnonzero(np.isin(texts, overruled) & (np.maximum(shares, wanted) > 0.05))
        changes = np.log(shares[notable] / wanted[notable])
        return zip(notable.tolist(), changes.tolist(), strict=True)
