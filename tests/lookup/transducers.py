"""Random transducers in the archive's conventions, and pynini's own answers about any archive."""

import itertools

from slovoform import features as feature_sets
from slovoform.archive.writer import write_archive
from slovoform.compiler import automata
from slovoform.compiler.compiled import CompiledGrammar
from slovoform.conventions import Conventions
from slovoform.labels import EPSILON, FIRST_SYMBOL, Kind, LabelTable
from slovoform.network import path_survey

LETTERS = "abc"
SPREAD_SYMBOLS = [(Kind.FEATURE, text) for text in ("Case=x", "Case=_", "pos=V", "+", "_")]
SPREAD_SYMBOLS += [(Kind.FLAG, f"{operator}.f.{value}") for operator in "PNRDU" for value in "vw"]
SHORT_WORDS = [
    "".join(word) for length in range(1, 5) for word in itertools.product(LETTERS, repeat=length)
]
HINTS = [{}, {"pos": "V"}, {"guess": "always"}, {"features": "Case=y", "guess": False}]


def random_transducer(rng, *, cyclic=False, more_symbols=()):
    """Make a transducer of one to three tiers, and return it with its label table."""
    table = LabelTable()
    tags = [table.label(Kind.TAG, f"Case={case}|pos={pos}") for case in "xy" for pos in "NV"]
    symbols = [table.label(Kind.MORPHEME, kind) for kind in ("stem", "ending")]
    for kind in (Kind.BASE, Kind.OWN, Kind.TAIL):
        symbols += [table.label(kind, text) for text in ("", "a", "bc")]
    symbols += [table.label(*symbol) for symbol in more_symbols]

    fst = automata.started()
    final = fst.add_state()
    fst.set_final(final, rng.choice([0, 0.5]))
    for source in ("", "guess", "guess/rules")[: rng.randint(1, 3)]:
        states = [fst.add_state() for _ in range(rng.randint(2, 7))]
        gate = table.label(Kind.SOURCE, source) if source else EPSILON
        automata.add_arc(fst, 0, (gate, EPSILON), states[0])
        for index, state in enumerate(states):
            targets = states if cyclic else states[index + 1 :]
            if targets:
                _add_random_arcs(rng, fst, state, targets, symbols)
            fewest_tags = 0 if targets else 1
            for tag in rng.sample(tags, rng.randint(fewest_tags, 2)):
                automata.add_arc(fst, state, (tag, EPSILON), final, _random_weight(rng))
    return fst.connect(), table


def _add_random_arcs(rng, fst, state, targets, symbols):
    """Add a few arcs that copy, insert, delete or change a letter, or that carry a symbol."""
    letters = automata.codes(LETTERS)
    for _ in range(rng.randint(1, 4)):
        lower = rng.choice([EPSILON, *letters])
        upper = rng.choice([lower, lower, EPSILON, rng.choice(letters), rng.choice(symbols)])
        automata.add_arc(fst, state, (upper, lower), rng.choice(targets), _random_weight(rng))


def _random_weight(rng):
    """Pick a multiple of a quarter, so that sums are exact."""
    return rng.randrange(8) / 4


def random_archive(rng, path, *, cyclic=False, conventions=None):
    """Write the archive of a random transducer, and return its path."""
    fst, table = random_transducer(rng, cyclic=cyclic)
    conventions = Conventions(LETTERS, detailed_tags=[0, 1, 2, 3], **conventions or {})
    return archive_of(fst, table, path, conventions)


def archive_of(fst, table, path, conventions=None):
    """Write the archive of a transducer, and return its path."""
    if not conventions:
        conventions = Conventions(
            LETTERS, detailed_tags=[n - FIRST_SYMBOL for n in table.of_kind(Kind.TAG)]
        )
        path_survey.survey(automata.as_const(fst), table, conventions)
    metadata = {
        "name": "random",
        "features": {"pos": ["N", "V"], "Case": ["x", "y"]},
        "conventions": vars(conventions),
        "symbols": "",
        "sources": [],
        "stages": [],
    }
    write_archive(path, CompiledGrammar(automata.as_const(fst), table, metadata, {}))
    return path


class Oracle:
    """Finds results by composition with the first tier, as {(text, lemma, tag): weight}."""

    def __init__(self, morphology):
        self._table = morphology.archive.labels
        self._analyzer, self._generator = (
            automata.deserialised(morphology.archive.transducer(key))
            for key in ("analyze", "generate")
        )
        self._plain = [n for n, symbol in self._table if symbol.kind != Kind.SOURCE]
        self._letters = automata.codes(morphology.archive.conventions.alphabet)
        self._ungated = automata.any_of([*self._letters, *self._plain]).arcsort("ilabel")

    def analyze(self, spellings):
        """Find the readings of any of these spellings."""
        lattice = automata.strings(spellings) @ self._analyzer @ self._ungated
        return self._results(lattice.invert())

    def generate(self, lemma):
        """Find the forms of a lemma, which letters and symbols may spell. Bases are ignored."""
        spelling = automata.strings([lemma])
        for label, (kind, text) in self._table:
            for at in range(len(lemma) + 1):
                if kind in (Kind.TAG, Kind.MORPHEME, Kind.BASE):
                    automata.add_arc(spelling, at, (label, label), at)
                elif kind in (Kind.OWN, Kind.TAIL) and lemma.startswith(text, at):
                    automata.add_arc(spelling, at, (label, label), at + len(text))
        return self._results(spelling @ self._generator)

    def _results(self, lattice):
        """Read the results off a lattice, each with its lowest weight."""
        found = {}
        for weight, upper, lower in automata.paths(lattice):
            symbols = [self._table[n] if n >= FIRST_SYMBOL else (Kind.OWN, chr(n)) for n in upper]
            lemma = "".join(text for kind, text in symbols if kind in (Kind.OWN, Kind.TAIL))
            (tag,) = (text for kind, text in symbols if kind == Kind.TAG)
            key = "".join(map(chr, lower)), lemma, tag
            found[key] = min(weight, found.get(key, weight))
        return found


def as_oracle(readings):
    """Put readings in the shape in which an Oracle answers."""
    return {
        (
            r.text.lower(),
            r.lemma.lower(),
            feature_sets.spell({"pos": r.pos, **r.features}),
        ): r.weight
        for r in readings
    }


def answers(morphology, words, hints):
    """Collect what every kind of call gives for the words, under each set of hints."""
    return [
        (
            morphology.analyze_many(words, **hint),
            morphology.lemmatize_many(words, **hint),
            morphology.analyze_to_tsv(words, limit=2, **hint),
            [morphology.generate(word, **hint) for word in words],
        )
        for hint in hints
    ]
