"""Read the statements about paradigm lexicons, which docs/paradigms.md describes."""

import functools
from collections.abc import Sequence

from slovoform.conventions import Grid, Scheme, SchemeLine
from slovoform.errors import Mistake, suggest
from slovoform.features import POS
from slovoform.grammar import locate, model, paradigms
from slovoform.grammar.model import Bundle
from slovoform.grammar.statements.base import Body, Statements, tag_set
from slovoform.grammar.syntax import Line
from slovoform.io.tables import parse_rows

_MAIN_WORD = ""
"""Stands in an analytic form, among the lemmas of its auxiliaries, for the word that inflects."""
_ANY_ENDING = ("",)
"""Every word ends in the empty string."""


class ParadigmStatements(Statements):
    """Reads the statements of notation/paradigms.lark."""

    def on_paradigm_type(
        self, name: str, parts_of_speech: Sequence[str], inflecting: Sequence[str] | None
    ) -> Body:
        """Read `type nominal = NOUN PROPN by Number Case`, and then the lines under it."""
        self._named(_any_of(parts_of_speech))
        declared = paradigms.ParadigmType(name, parts_of_speech, inflecting or (), self._place)
        self.grammar.paradigms.types.append(declared)
        return Body("type_line", functools.partial(self._add_type_line, parts_of_speech))

    def _add_type_line(self, parts_of_speech: Sequence[str], line: Line) -> None:
        """Read `cells "TITLE" [Case=Nom|Gen]`, or `count [Case=Par] as [Case=Gen]`."""
        conventions = self.grammar.conventions
        match line.kind, line.parts:
            case "grid", [title, cells]:
                grid = Grid(pos=list(parts_of_speech), title=title, cells=self._named(cells))
                conventions.grids.append(grid)
            case "counted_as", [test, counted]:
                counted_as = self._named(counted)
                forms = self._named({**_any_of(parts_of_speech), **test})
                conventions.counted_as.append((forms, counted_as))

    def on_paradigms(self, name: str) -> Body | None:
        """Read `paradigms from "NAME"`: a word table, or a package with lines under it."""
        if locate.DICTIONARY_NAME.fullmatch(name):
            package = paradigms.Package(name, place=self._place)
            self.grammar.paradigms.packages.append(package)
            return Body("package_line", functools.partial(self._add_package_line, package))
        entries = paradigms.read_entries(self._path(name), self._place, self.problems)
        self.grammar.paradigms.entries += entries
        return None

    def _add_package_line(self, package: paradigms.Package, line: Line) -> None:
        """Read `tags from "FILE"`, `links from "FILE"` or `split "TAGS" at "TAGS"`."""
        match line.kind, line.parts:
            case "tag_table", [name]:
                rows = self._rows(name, paradigms.TAG_COLUMNS)
                package.tags += parse_rows(rows, paradigms.tag_row_in, self.problems)
            case "link_table", [name]:
                rows = self._rows(name, paradigms.LINK_COLUMNS)
                package.links += parse_rows(rows, paradigms.link_in, self.problems)
            case "split", [tags, start, lemmas, spelling]:
                split = paradigms.Split(
                    tags=tag_set(tags),
                    start=tag_set(start),
                    spelling=spelling is not None,
                    lemmas=frozenset(lemmas.split() if lemmas else ()),
                )
                package.splits.append(split)

    def on_lemma_is_base_of(self, bundle: Bundle) -> None:
        """Read `lemma is base of [VerbForm=Conv]`."""
        self.grammar.conventions.based_on_lemma.append(self._named(bundle))

    def on_frequencies(self, language: str) -> None:
        """Read `frequencies for "en"`."""
        self.grammar.paradigms.frequencies = language

    def on_vocabulary(self, language: str, size: str) -> None:
        """Read `vocabulary for "en" 50000`."""
        if not size.isdecimal():
            raise Mistake(f"{size!r} is not a number of words", "Write one such as 50000.")
        self.grammar.paradigms.vocabularies[language] = int(size)

    def on_counts(self, name: str) -> None:
        """Read `counts from "counts.tsv"`, and the table that it names."""
        observations = paradigms.read_observations(self._path(name), self._place, self.problems)
        self.grammar.paradigms.observations += observations

    def on_variants(self, bundle: Bundle, only: str | None, name: str | None) -> None:
        """Read `variants of [Case=Gen] counted in "counts.tsv"`, and any table that it names."""
        observations = []
        if name is not None:
            observations = paradigms.read_observations(self._path(name), self._place, self.problems)
        variants = paradigms.Variants(self._named(bundle), observations, uses_list=only is None)
        self.grammar.paradigms.variants += (variants,)

    def on_analogy(self, parts_of_speech: Sequence[str]) -> Body:
        """Read `analogy for NOUN ADJ`, and then the lines under it."""
        self._named(_any_of(parts_of_speech))
        self.grammar.paradigms.analogy.parts_of_speech += parts_of_speech
        return Body("analogy_line", self._add_analogy_line)

    def _add_analogy_line(self, line: Line) -> None:
        """Read `complete` or `keep` with `[…]`, or `favour` or `doubt` with a weight too."""
        match line.kind, line.parts:
            case "complete", [bundle]:
                self.grammar.paradigms.analogy.completed.append(self._named(bundle))
            case "keep", [bundle]:
                self.grammar.paradigms.analogy.kept += (self._named(bundle),)
            case "favour", [forms, bundle, endings, weight]:
                self._add_bias(bundle, endings or "", -weight, is_of_forms=bool(forms))
            case "doubt", [forms, bundle, endings, weight]:
                self._add_bias(bundle, endings or "", weight, is_of_forms=bool(forms))

    def _add_bias(self, bundle: Bundle, endings: str, weight: float, is_of_forms: bool) -> None:
        listed_endings = tuple(endings.split()) or _ANY_ENDING
        bias = paradigms.Bias(self._named(bundle), listed_endings, weight, is_of_forms)
        self.grammar.paradigms.analogy.biases.append(bias)

    def on_analogy_by_cells(self) -> None:
        """Read `analogy by cells`."""
        self.grammar.conventions.by_cells = True

    def on_analytic(self, name: str, gives: Bundle) -> Body:
        """Read `analytic future gives [Tense=Fut]`, and then the ways to build that form."""
        scheme = Scheme(name=name, gives=self._named(gives), lines=[])
        self.grammar.conventions.schemes.append(scheme)
        return Body("scheme_line", functools.partial(self._add_scheme_line, scheme))

    def _add_scheme_line(self, scheme: Scheme, line: Line) -> None:
        """Read `will + [VerbForm=Inf]`, which may end in `after` and a letter class."""
        *components, after = line.parts
        words = [self._scheme_word(component) for component in components]
        lemmas = [lemma for lemma, _ in words]
        if lemmas.count(_MAIN_WORD) != 1:
            hint = "Give the main word by its features alone, and the others by their lemmas."
            raise Mistake("an analytic form has one main word", hint)
        classes = self.grammar.letter_classes()
        if after and after not in classes:
            raise Mistake(f"unknown letter class {after!r}", suggest(after, classes))
        scheme["lines"].append(SchemeLine(words=words, after=list(classes.get(after, ()))))

    def _scheme_word(self, component: Line) -> tuple[str, dict[str, str]]:
        """Read the lemma and the features of one word of an analytic form."""
        if len(component.parts) == 1:
            [bundle] = component.parts
            return _MAIN_WORD, self._named(bundle)
        lemma, bundle = component.parts
        return lemma, self._named(bundle or {})

    def on_cite(self, bundle: Bundle, kind: str, ending: str, weight: float) -> Body:
        """Read `cite [VerbForm=Part] by CLASS ENDING weight 1`, and then its traces."""
        citation = model.Citation(bundle, kind, ending, weight, place=self._place)
        self.grammar.citation = citation
        return Body("cite_line", functools.partial(_add_trace, citation))


def _any_of(parts_of_speech: Sequence[str]) -> Bundle:
    """The bundle that fits a word of any of these parts of speech."""
    return {POS: "|".join(parts_of_speech)}


def _add_trace(citation: model.Citation, line: Line) -> None:
    """Read `trace [A] as [B]`. With no `as`, the rules must give the word's own features."""
    in_dictionary, by_rules = line.parts
    citation.traces.append((in_dictionary, by_rules or in_dictionary))
