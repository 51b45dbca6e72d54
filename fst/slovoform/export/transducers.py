"""A grammar as plain transducers over text, for other people's pynini, Thrax, foma and HFST."""

import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import NamedTuple

from slovoform import features as feature_sets
from slovoform.archive import reader
from slovoform.compiler import automata
from slovoform.compiler.automata import Fst
from slovoform.compiler.pynini_import import pynini, pywrapfst
from slovoform.errors import InputError, LimitError
from slovoform.export import archive_members, orthography, whole_tags
from slovoform.export.orthography import Orthography, through
from slovoform.features import POS, TAG, Features, FeatureSpec, agrees, of_tag
from slovoform.importers.att.analyses import REST
from slovoform.io import far, files
from slovoform.labels import EPSILON, FIRST_SYMBOL, Kind
from slovoform.lookup import open_ended
from slovoform.lookup.interface import Lookup
from slovoform.lookup.walker.tables import Casing
from slovoform.readings import MARKED_COST

_FALLBACK_WEIGHT = 100.0
_LOOSE_WEIGHT = 10.0
"""For each letter that is read as another, where lookup does so only for unknown words."""


def tag_text(tag: Mapping[str, str]) -> str:
    """Such as `+NOUN+Case=Gen+Number=Plur`."""
    names = sorted(tag.keys() - {POS}, key=str.lower)
    items = [tag[TAG]] if TAG in tag else [tag.get(POS, "X"), *(f"{n}={tag[n]}" for n in names)]
    return without_brackets("".join(f"+{item}" for item in items))


def without_brackets(text: str) -> str:
    """pynini reads them as syntax, so `Person[psor]` is spelt `Person.psor`."""
    return text.replace("[", ".").replace("]", "")


class Part(NamedTuple):
    """The words that are written in one letter case, still in the archive's labels."""

    casing: Casing
    fst: Fst


class Exporter:
    """Its transducers have Unicode code points as labels, until `finished` is through.

    A result that shows no tags says so with `shows_tags`, which spares it their combinations.
    """

    def __init__(
        self,
        morphology: Lookup,
        features: FeatureSpec = None,
        pos: str | None = None,
        guess: bool = False,
        lemmas: Iterable[str] | None = None,
        shows_tags: bool = True,
    ) -> None:
        self.conventions, self.labels, overlays = morphology.layers
        self._guess = guess
        self._members = [archive_members.member(morphology.archive, reader.GENERATE)]
        self._members += [automata.deserialised(far.serialised(member)) for member in overlays]
        wanted = feature_sets.checked(features, pos, morphology.archive.metadata["features"])
        self._lemmas = None if lemmas is None else [morphology.fold(lemma) for lemma in lemmas]
        sources = self.labels.of_kind(Kind.SOURCE)
        self._gates = [gate for gate, name in sources.items() if not name.startswith("lexicon")]
        loose_weight = _LOOSE_WEIGHT * (len(self._gates) < len(sources))
        if whole_tags.is_needed(self.labels):
            self._join_tags(wanted, shows_tags)
        tags = {label: of_tag(text) for label, text in self.labels.of_kind(Kind.TAG).items()}
        self.tags = {label: tag for label, tag in tags.items() if agrees(wanted, tag)}
        self.orthography = Orthography(self.conventions, list(self.tags), loose_weight)
        self.parts = list(self._parts())
        if not self.parts:
            raise InputError(f"{morphology.name} lists no such words; try adding its guesses")

    def analyzer(self, spelt: Callable[[Mapping[str, str]], str] = tag_text) -> Fst:
        """From a word as it is typed to its lemma and tag."""
        words = automata.union(
            automata.compose(self.orthography.typed(casing), self._to_lemma(fst, casing))
            for casing, fst in self.parts
        )
        return through(words, self._spelling({n: spelt(tag) for n, tag in self.tags.items()}))

    def generator(self) -> Fst:
        """From a lemma and tag to the word as a dictionary prints it."""
        texts = {label: tag_text(tag) for label, tag in self.tags.items()}
        return through(self.printed(), self._spelling(texts)).invert()

    def printed(self, by_base: bool = False) -> Fst:
        """From a word as a dictionary prints it to its lemma, or its base, and its tag's label."""
        burden = automata.any_of(map(ord, self.orthography.characters))
        for label, tag in self.tags.items():
            weight = MARKED_COST * self.conventions.is_marked(tag)
            automata.add_arc(burden, 0, (label, label), 0, weight)
        return automata.union(
            automata.compose(
                self.orthography.written(
                    Casing.LOWER if casing == Casing.TYPED else casing
                ).invert(),
                automata.compose(self._to_lemma(fst, casing, by_base), burden),
            )
            for casing, fst in self.parts
        )

    def characters(self) -> set[str]:
        """All that words and tags are spelt with."""
        return self.orthography.characters.union(*map(tag_text, self.tags.values()))

    def finished(self, fst: Fst, token_type: str = "byte", also: str = "") -> Fst:
        if token_type == "byte":
            fst = orthography.to_bytes(fst, {*self.characters(), *also, "-"})
        elif token_type != "utf8":
            raise InputError(f"token_type is 'byte' or 'utf8', not {token_type!r}")
        return fst.arcsort("ilabel")

    def _join_tags(self, wanted: Features, shows_tags: bool) -> None:
        allowed = bytearray(open_ended.allowed_for(wanted, self.labels, self.conventions))
        for gate in self.labels.of_kind(Kind.SOURCE):
            allowed[gate - FIRST_SYMBOL] = self._guess and gate in self._gates
        names = {*wanted, *(name for _, tag in self.conventions.capitals for name in tag)}
        selection = whole_tags.Selection(
            bytes(allowed), self._lemmas, None if shows_tags else names
        )
        try:
            self._join(selection)
        except LimitError:
            # Each phrase of an imported machine multiplies all the forms of its first word.
            phrases = [n for n, text in enumerate(self.labels.texts) if f"|{REST}=" in f"|{text}"]
            if not phrases or REST in wanted:
                raise
            for symbol in phrases:
                allowed[symbol] = 0
            self._join(selection._replace(allowed=bytes(allowed)))
            message = f"The phrases with the feature {REST} are left out, as there are too many."
            warnings.warn(message, stacklevel=4)

    def _join(self, selection: whole_tags.Selection) -> None:
        joiner = whole_tags.Joiner(self.labels, selection)
        self._members = [joiner.with_whole_tags(member) for member in self._members]
        self.labels = joiner.labels

    def _parts(self) -> Iterator[Part]:
        by_casing: dict[Casing, list[int]] = {}
        for label, tag in self.tags.items():
            casing = Casing[(self.conventions.casing(tag) or "lower").upper()]
            by_casing.setdefault(casing, []).append(label)
        others = [n for n, (kind, _) in self.labels if kind not in (Kind.TAG, Kind.SOURCE)]
        for casing, tags in sorted(by_casing.items()):
            allowed = automata.any_of([*automata.codes(self.conventions.alphabet), *others, *tags])
            for rank, gate in enumerate(self._gates if self._guess else (), 1):
                automata.add_arc(allowed, 0, (EPSILON, gate), 0, _FALLBACK_WEIGHT * rank)
            allowed.arcsort("olabel")
            fst = automata.union(pynini.compose(allowed, member) for member in self._members)
            if not automata.is_empty(fst):
                yield Part(casing, fst.invert())

    def _to_lemma(self, fst: Fst, casing: Casing, by_base: bool = False) -> Fst:
        spelt = (Kind.BASE,) if by_base else (Kind.OWN, Kind.TAIL)
        if by_base:
            if not self.labels.of_kind(Kind.BASE):
                return pynini.Fst()
            anything = automata.any_of(
                [*automata.codes(self.conventions.alphabet), *dict(self.labels)]
            )
            bases = automata.one_of(self.labels.of_kind(Kind.BASE))
            fst = automata.compose(fst, automata.minimal(anything + bases + anything))
        texts = {n: text * (kind in spelt) for n, (kind, text) in self.labels if kind != Kind.TAG}
        mapper = self._spelling(texts)
        for pair in automata.kept(self.tags):
            automata.add_arc(mapper, 0, pair, 0)
        fst = through(fst, mapper)
        if self._lemmas is not None:
            fst = automata.compose(fst, automata.strings(self._lemmas) + automata.one_of(self.tags))
        is_cased = casing in (Casing.TITLE, Casing.UPPER)
        return automata.compose(fst, self.orthography.written(casing)) if is_cased else fst

    def _spelling(self, texts: Mapping[int, str]) -> Fst:
        letters = {ord(letter): letter for letter in sorted(self.orthography.characters)}
        return orthography.spelling({**letters, **texts})

    def member(self, name: str, token_type: str = "byte") -> Fst:
        if name not in (reader.ANALYZE, reader.GENERATE):
            raise InputError(f"the direction is 'analyze' or 'generate', not {name!r}")
        fst = self.analyzer() if name == reader.ANALYZE else self.generator()
        return self.finished(fst, token_type)


def labelled_stage(archive: reader.Archive, name: str) -> Fst:
    names = archive_members.member(archive, reader.LABELS).input_symbols()
    return archive_members.stage(archive, name).set_input_symbols(names).set_output_symbols(names)


def write_far(exporter: Exporter, path: files.StrPath) -> None:
    names = reader.ANALYZE, reader.GENERATE
    written = {name: bytes(exporter.member(name).write_to_string()) for name in names}
    with files.replacing(path) as stream:
        far.write(stream, written)


def write_att(exporter: Exporter, direction: str, path: files.StrPath) -> None:
    """The lemma and tag are on the upper side in either direction, as foma and HFST have them."""
    fst = exporter.member(direction, "utf8")
    names = pywrapfst.SymbolTable()
    names.add_symbol("@0@", EPSILON)
    for letter in exporter.characters():
        names.add_symbol("@_SPACE_@" if letter == " " else letter, ord(letter))
    # Both take state 0 for the start.
    fst = automata.path() + (fst.invert() if direction == reader.ANALYZE else fst)
    files.write_text(path, fst.print(isymbols=names, osymbols=names, show_weight_one=True))
