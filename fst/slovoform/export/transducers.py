"""Export a grammar as plain transducers over text, for pynini, Thrax, foma and HFST."""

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
from slovoform.features import NO_POS, POS, TAG, Features, FeatureSpec, agrees, of_tag
from slovoform.importers.att.steps import REST
from slovoform.importers.att.text import HFST_EPSILON, HFST_SPACE
from slovoform.io import far, files
from slovoform.labels import EPSILON, FIRST_SYMBOL, Kind
from slovoform.lookup import open_ended
from slovoform.lookup.interface import Lookup
from slovoform.lookup.walker.tables import Casing
from slovoform.readings import MARKED_COST

_FALLBACK_WEIGHT = 100.0
"""For each step down the order of sources, so that a guess ranks after every listed word."""
_LOOSE_WEIGHT = 10.0
"""For each letter that is read as another, where lookup does so only for unknown words."""
_LEXICON_SOURCE = "lexicon"
"""A tier whose name starts so has the listed words again, for a looser reading of letters."""
_DIRECTIONS = (reader.ANALYZE, reader.GENERATE)


def tag_text(tag: Mapping[str, str]) -> str:
    """Spell a tag as the exports do: `+NOUN+Case=Gen+Number=Plur`."""
    if TAG in tag:
        items = [tag[TAG]]
    else:
        names = sorted(tag.keys() - {POS}, key=str.lower)
        items = [tag.get(POS, NO_POS), *(f"{name}={tag[name]}" for name in names)]
    return without_brackets("".join(f"+{item}" for item in items))


def without_brackets(text: str) -> str:
    """Spell `Person[psor]` as `Person.psor`, since pynini reads brackets as syntax."""
    return text.replace("[", ".").replace("]", "")


class CasedWords(NamedTuple):
    """The words that a dictionary writes in one letter case."""

    casing: Casing
    fst: Fst
    """Maps the letters of a word to the archive's labels for its reading."""


class Exporter:
    """Selects words of a grammar, and builds transducers over them.

    Those have Unicode code points as labels, until they go through `finished`.

    Args:
        features, pos: Keep only the forms that have these.
        guess: Whether to add derived and guessed words.
        lemmas: Keep only these words.
        shows_tags: False promises that no result will show tags. That spares the work of
            spelling out all their combinations.

    Raises:
        InputError: No word is selected.
        LimitError: Features and flags combine in too many ways.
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
        self._generators = [archive_members.member(morphology.archive, reader.GENERATE)]
        self._generators += [automata.deserialised(far.serialised(fst)) for fst in overlays]
        wanted = feature_sets.checked(features, pos, morphology.archive.metadata["features"])
        self._lemmas = None if lemmas is None else [morphology.fold(lemma) for lemma in lemmas]

        # A gate is the label with which the paths of a tier, such as the guesser's, start.
        gates = self.labels.of_kind(Kind.SOURCE)
        fallbacks = [gate for gate, name in gates.items() if not name.startswith(_LEXICON_SOURCE)]
        self._open_gates = fallbacks if guess else []
        has_loose_tier = len(fallbacks) < len(gates)

        if whole_tags.is_needed(self.labels):
            self._make_tags_whole(wanted, shows_tags)
        self.tags = self._tags_with(wanted)
        """The features of each selected tag, by its label."""
        loose_weight = _LOOSE_WEIGHT if has_loose_tier else 0.0
        self.orthography = Orthography(self.conventions, list(self.tags), loose_weight)
        self.parts = list(self._words_by_casing())
        if not self.parts:
            raise InputError(f"{morphology.name} lists no such words; try adding its guesses")

    def member(self, name: str, token_type: str = "byte") -> Fst:
        """Build the finished transducer of one direction: "analyze" or "generate"."""
        if name not in _DIRECTIONS:
            raise InputError(f"the direction is 'analyze' or 'generate', not {name!r}")
        fst = self.analyzer() if name == reader.ANALYZE else self.generator()
        return self.finished(fst, token_type)

    def analyzer(self, spell_tag: Callable[[Mapping[str, str]], str] = tag_text) -> Fst:
        """Map a word as it is typed to its lemma and the text of its tag."""
        words = automata.union(
            automata.compose(self.orthography.typed(casing), self._to_lemma(fst, casing))
            for casing, fst in self.parts
        )
        texts = {label: spell_tag(tag) for label, tag in self.tags.items()}
        return through(words, self._speller(texts))

    def generator(self) -> Fst:
        """Map a lemma and the text of a tag to the word as a dictionary prints it."""
        texts = {label: tag_text(tag) for label, tag in self.tags.items()}
        return through(self.printed(), self._speller(texts)).invert()

    def printed(self, by_base: bool = False) -> Fst:
        """Map a word as a dictionary prints it to its lemma, or its base, and its tag's label."""
        marked_weights = self._marked_weights()
        parts = []
        for casing, fst in self.parts:
            # A word that may have any case is printed in small letters.
            printed_casing = Casing.LOWER if casing == Casing.TYPED else casing
            to_own_letters = self.orthography.written(printed_casing).invert()
            readings = self._to_lemma(self._without_oneway(fst), casing, by_base)
            readings = automata.compose(readings, marked_weights)
            parts.append(automata.compose(to_own_letters, readings))
        return automata.union(parts)

    def characters(self) -> set[str]:
        """All the characters that words and tags are spelt with."""
        return self.orthography.characters.union(*map(tag_text, self.tags.values()))

    def finished(self, fst: Fst, token_type: str = "byte", also: str = "") -> Fst:
        """Give a transducer its final labels, and sort its arcs by input.

        Args:
            token_type: "byte" for the bytes of UTF-8, or "utf8" to keep code points.
            also: Characters that the transducer has besides those of words and tags, and "-".
        """
        if token_type == "byte":
            fst = orthography.to_bytes(fst, {*self.characters(), *also, "-"})
        elif token_type != "utf8":
            raise InputError(f"token_type is 'byte' or 'utf8', not {token_type!r}")
        return fst.arcsort("ilabel")

    def _make_tags_whole(self, wanted: Features, shows_tags: bool) -> None:
        """Join the features along each path into one tag. If need be, leave phrases out."""
        selection = self._selection(wanted, shows_tags)
        try:
            self._join_tags(selection)
        except LimitError:
            # Each phrase of an imported machine multiplies all the forms of its first word.
            narrower = self._without_phrases(selection)
            if narrower is None or REST in wanted:
                raise
            self._join_tags(narrower)
            message = f"The phrases with the feature {REST} are left out, as there are too many."
            warnings.warn(message, stacklevel=4)  # At the caller of Morphology.fst.

    def _selection(self, wanted: Features, shows_tags: bool) -> whole_tags.Selection:
        """Say which symbols, lemmas and features the export has a use for."""
        allowed = bytearray(open_ended.allowed_for(wanted, self.labels, self.conventions))
        for gate in self.labels.of_kind(Kind.SOURCE):
            allowed[gate - FIRST_SYMBOL] = 1 if gate in self._open_gates else 0
        names = None
        if not shows_tags:
            # The features that select forms, or decide their capitals, matter even then.
            names = set(wanted)
            for _, capitalised in self.conventions.capitals:
                names.update(capitalised)
        return whole_tags.Selection(bytes(allowed), self._lemmas, names)

    def _without_phrases(self, selection: whole_tags.Selection) -> whole_tags.Selection | None:
        """Disallow the symbols that have the feature REST. None means that there are none."""
        phrases = [
            index for index, text in enumerate(self.labels.texts) if f"|{REST}=" in f"|{text}"
        ]
        if not phrases:
            return None
        allowed = bytearray(selection.allowed)
        for index in phrases:
            allowed[index] = 0
        return selection._replace(allowed=bytes(allowed))

    def _join_tags(self, selection: whole_tags.Selection) -> None:
        """Replace the transducers and the labels by ones with whole tags."""
        joiner = whole_tags.TagJoiner(self.labels, selection)
        self._generators = [joiner.with_whole_tags(fst) for fst in self._generators]
        self.labels = joiner.labels

    def _tags_with(self, wanted: Features) -> dict[int, dict[str, str]]:
        """Find the tags that agree with these features, by their labels."""
        tags = {label: of_tag(text) for label, text in self.labels.of_kind(Kind.TAG).items()}
        return {label: tag for label, tag in tags.items() if agrees(wanted, tag)}

    def _words_by_casing(self) -> Iterator[CasedWords]:
        """Split the selected words by the letter case that their tags give them."""
        tags_by_casing: dict[Casing, list[int]] = {}
        for label, tag in self.tags.items():
            name = self.conventions.casing(tag) or "lower"
            tags_by_casing.setdefault(Casing[name.upper()], []).append(label)
        for casing, tags in sorted(tags_by_casing.items()):
            allowed = self._path_filter(tags)
            fst = automata.union(pynini.compose(allowed, own) for own in self._generators)
            if not automata.is_empty(fst):
                yield CasedWords(casing, fst.invert())

    def _path_filter(self, tags: list[int]) -> Fst:
        """Let through the paths that have one of these tags, and weigh the open gates."""
        letters = automata.codes(self.conventions.alphabet)
        others = [label for label, (kind, _) in self.labels if kind not in (Kind.TAG, Kind.SOURCE)]
        allowed = automata.any_of([*letters, *others, *tags])
        state = allowed.start()
        for rank, gate in enumerate(self._open_gates, 1):
            automata.add_arc(allowed, state, (EPSILON, gate), state, _FALLBACK_WEIGHT * rank)
        return allowed.arcsort("olabel")

    def _marked_weights(self) -> Fst:
        """Accept a lemma and a tag, and weigh a marked tag as lookup does in generation."""
        fst = automata.any_of(map(ord, self.orthography.characters))
        state = fst.start()
        for label, tag in self.tags.items():
            weight = MARKED_COST if self.conventions.is_marked(tag) else 0.0
            automata.add_arc(fst, state, (label, label), state, weight)
        return fst

    def _to_lemma(self, fst: Fst, casing: Casing, by_base: bool = False) -> Fst:
        """Change a transducer's output from the archive's labels to a lemma and a tag's label."""
        if not by_base:
            fst = through(fst, self._lemma_speller([Kind.OWN, Kind.TAIL]))
        elif self.labels.of_kind(Kind.BASE):
            fst = through(self._only_with_base(fst), self._lemma_speller([Kind.BASE]))
        else:
            return pynini.Fst()
        if self._lemmas is not None:
            wanted_readings = automata.strings(self._lemmas) + automata.one_of(self.tags)
            fst = automata.compose(fst, wanted_readings)
        if casing in (Casing.TITLE, Casing.UPPER):
            fst = automata.compose(fst, self.orthography.written(casing))
        return fst

    def _without_oneway(self, fst: Fst) -> Fst:
        """Drop the paths that are only for analysis. They are all among the guesses."""
        if not self._open_gates or Kind.ONEWAY not in self.labels.kinds:
            return fst
        letters = automata.codes(self.conventions.alphabet)
        symbols = [label for label, (kind, _) in self.labels if kind != Kind.ONEWAY]
        return automata.compose(fst, automata.any_of([*letters, *symbols]))

    def _only_with_base(self, fst: Fst) -> Fst:
        """Keep the paths that name the base of their word."""
        letters = automata.codes(self.conventions.alphabet)
        symbols = [label for label, _ in self.labels]
        anything = automata.any_of([*letters, *symbols])
        base = automata.one_of(self.labels.of_kind(Kind.BASE))
        return automata.compose(fst, automata.minimal(anything + base + anything))

    def _lemma_speller(self, spelt_kinds: list[Kind]) -> Fst:
        """Spell out the symbols of these kinds, keep letters and tags, and drop other symbols."""
        texts = {}
        for label, (kind, text) in self.labels:
            if kind != Kind.TAG:
                texts[label] = text if kind in spelt_kinds else ""
        speller = self._speller(texts)
        state = speller.start()
        for label in self.tags:
            automata.add_arc(speller, state, (label, label), state)
        return speller

    def _speller(self, texts: Mapping[int, str]) -> Fst:
        """Replace these labels by their texts, and keep letters."""
        letters = {ord(letter): letter for letter in sorted(self.orthography.characters)}
        return orthography.spelling({**letters, **texts})


def labelled_stage(archive: reader.Archive, name: str) -> Fst:
    """Load one constraint or rule, with a symbol table that names its labels."""
    names = archive_members.member(archive, reader.LABELS).input_symbols()
    fst = archive_members.stage(archive, name)
    fst.set_input_symbols(names)
    fst.set_output_symbols(names)
    return fst


def write_far(exporter: Exporter, path: files.StrPath) -> None:
    """Write a FAR with the members `analyze` and `generate`."""
    members = {name: bytes(exporter.member(name).write_to_string()) for name in _DIRECTIONS}
    with files.replacing(path) as stream:
        far.write(stream, members)


def write_att(exporter: Exporter, direction: str, path: files.StrPath) -> None:
    """Write one direction as AT&T text. As in foma and HFST, the reading is the upper side."""
    fst = exporter.member(direction, "utf8")
    if direction == reader.ANALYZE:
        fst.invert()
    # Both tools take state 0 for the start, and the first state of a concatenation is that.
    fst = automata.path() + fst
    names = pywrapfst.SymbolTable()
    names.add_symbol(HFST_EPSILON, EPSILON)
    for character in exporter.characters():
        names.add_symbol(HFST_SPACE if character == " " else character, ord(character))
    files.write_text(path, fst.print(isymbols=names, osymbols=names, show_weight_one=True))
