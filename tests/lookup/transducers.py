"""Random transducers in the archive's conventions, and pynini's own answers about any archive."""

from slovoform import features as feature_sets
from slovoform.archive.writer import write_archive
from slovoform.compiler import automata
from slovoform.compiler.compiled import CompiledGrammar
from slovoform.conventions import Conventions
from slovoform.labels import FIRST_SYMBOL, Kind, LabelTable
from slovoform.network import path_survey

LETTERS = "abc"
SPREAD_SYMBOLS = [(Kind.FEATURE, text) for text in ("Case=x", "Case=_", "pos=V", "+", "_")]
SPREAD_SYMBOLS += [(Kind.FLAG, f"{operator}.f.{value}") for operator in "PNRDU" for value in "vw"]


def random_transducer(rng, *, cyclic=False, more_symbols=()):
    table, fst = LabelTable(), automata.started()
    tags = [table.label(Kind.TAG, f"Case={case}|pos={pos}") for case in "xy" for pos in "NV"]
    symbols = [table.label(Kind.MORPHEME, kind) for kind in ("stem", "ending")]
    symbols += [
        table.label(k, t) for k in (Kind.BASE, Kind.OWN, Kind.TAIL) for t in ("", "a", "bc")
    ]
    symbols += [table.label(*symbol) for symbol in more_symbols]
    letters, final = automata.codes(LETTERS), fst.add_state()
    fst.set_final(final, rng.choice([0, 0.5]))
    for source in ("", "guess", "guess/rules")[: rng.randint(1, 3)]:
        states = [fst.add_state() for _ in range(rng.randint(2, 7))]
        automata.add_arc(fst, 0, (table.label(Kind.SOURCE, source) if source else 0, 0), states[0])
        for index, state in enumerate(states):
            onward = states if cyclic else states[index + 1 :]
            for _ in range(rng.randint(1, 4) if onward else 0):
                lower = rng.choice([0, *letters])
                upper = rng.choice([lower, lower, 0, rng.choice(letters), rng.choice(symbols)])
                automata.add_arc(
                    fst, state, (upper, lower), rng.choice(onward), rng.randrange(8) / 4
                )
            for tag in rng.sample(tags, rng.randint(not onward, 2)):
                automata.add_arc(fst, state, (tag, 0), final, rng.randrange(8) / 4)
    return fst.connect(), table


def random_archive(rng, path, *, cyclic=False, conventions=None):
    fst, table = random_transducer(rng, cyclic=cyclic)
    conventions = Conventions(LETTERS, detailed_tags=[0, 1, 2, 3], **conventions or {})
    return archive_of(fst, table, path, conventions)


def archive_of(fst, table, path, conventions=None):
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
    """Results as {(text, lemma, tag): weight}, from composition with the first tier."""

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
        lattice = automata.strings(spellings) @ self._analyzer @ self._ungated
        return self._results(lattice.invert())

    def generate(self, lemma):
        """By the lemma alone, which may be spelt by letters and by pieces."""
        spelling = automata.strings([lemma])
        for label, (kind, text) in self._table:
            for at in range(len(lemma) + 1):
                if kind in (Kind.TAG, Kind.MORPHEME, Kind.BASE):
                    automata.add_arc(spelling, at, (label, label), at)
                elif kind in (Kind.OWN, Kind.TAIL) and lemma.startswith(text, at):
                    automata.add_arc(spelling, at, (label, label), at + len(text))
        return self._results(spelling @ self._generator)

    def _results(self, lattice):
        found = {}
        for weight, upper, lower in automata.paths(lattice):
            symbols = [self._table[n] if n >= FIRST_SYMBOL else (Kind.OWN, chr(n)) for n in upper]
            lemma = "".join(text for kind, text in symbols if kind in (Kind.OWN, Kind.TAIL))
            (tag,) = (text for kind, text in symbols if kind == Kind.TAG)
            key = "".join(map(chr, lower)), lemma, tag
            found[key] = min(weight, found.get(key, weight))
        return found


def as_oracle(readings):
    return {
        (
            r.text.lower(),
            r.lemma.lower(),
            feature_sets.spell({"pos": r.pos, **r.features}),
        ): r.weight
        for r in readings
    }
