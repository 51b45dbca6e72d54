"""The statements about paradigm lexicons."""

from collections.abc import Sequence
from typing import Any

from slovoform.conventions import Grid, Scheme, SchemeLine
from slovoform.errors import Mistake, suggest
from slovoform.features import POS
from slovoform.grammar import locate, model, paradigms
from slovoform.grammar.model import Bundle
from slovoform.grammar.statements.base import Body, Statements
from slovoform.grammar.syntax import Line


class ParadigmStatements(Statements):
    def on_paradigm_type(
        self, name: str, parts: Sequence[str], inflecting: Sequence[str] | None
    ) -> Body:
        self._named({POS: "|".join(parts)})
        kind = paradigms.ParadigmType(name, parts, inflecting or (), self._place)
        self.grammar.paradigms.types.append(kind)
        conventions = self.grammar.conventions

        def add(line: Line) -> None:
            first, bundle = line.parts[0], self._named(line.parts[1])
            if line.kind == "grid":
                conventions.grids.append(Grid(pos=list(parts), title=first, cells=bundle))
            else:
                conventions.counted_as.append(
                    (self._named({POS: "|".join(parts), **first}), bundle)
                )

        return Body("type_line", add)

    def on_paradigms(self, name: str) -> Body | None:
        if not locate.DICTIONARY_NAME.fullmatch(name):
            entries = paradigms.read_entries(self._path(name), self._place, self.problems)
            self.grammar.paradigms.entries += entries
            return None
        package = paradigms.Package(name, place=self._place)
        self.grammar.paradigms.packages.append(package)

        def add(line: Line) -> None:
            table = self._path(line.parts[0]), self._place, self.problems
            if line.kind == "tag_table":
                package.tags += paradigms.read_tag_rows(*table)
            elif line.kind == "link_table":
                package.links += paradigms.read_links(*table)
            else:
                tags, start, lemmas = (frozenset((part or "").split()) for part in line.parts[:3])
                package.splits.append(paradigms.Split(tags, start, bool(line.parts[3]), lemmas))

        return Body("package_line", add)

    def on_lemma_is_base_of(self, bundle: Bundle) -> None:
        self.grammar.conventions.based_on_lemma.append(self._named(bundle))

    def on_frequencies(self, language: str) -> None:
        self.grammar.paradigms.frequencies = language

    def on_vocabulary(self, language: str, size: str) -> None:
        if not size.isdecimal():
            raise Mistake(f"{size!r} is not a number of words", "Write one such as 50000.")
        self.grammar.paradigms.vocabularies[language] = int(size)

    def on_counts(self, name: str) -> None:
        counted = paradigms.read_observations(self._path(name), self._place, self.problems)
        self.grammar.paradigms.observations += counted

    def on_analogy(self, parts: Sequence[str]) -> Body:
        self._named({POS: "|".join(parts)})
        analogy = self.grammar.paradigms.analogy
        analogy.parts_of_speech += parts

        def add(line: Line) -> None:
            features = self._named(line.parts[0])
            if line.kind == "complete":
                analogy.completed.append(features)
            else:
                endings = tuple((line.parts[1] or "").split()) or ("",)
                weight = -line.parts[2] if line.kind == "favour" else line.parts[2]
                analogy.biases.append(paradigms.Bias(features, endings, weight))

        return Body("analogy_line", add)

    def on_analogy_by_cells(self) -> None:
        self.grammar.conventions.by_cells = True

    def on_analytic(self, name: str, gives: Bundle) -> Body:
        scheme = Scheme(name=name, gives=self._named(gives), lines=[])
        self.grammar.conventions.schemes.append(scheme)

        def add(line: Line) -> None:
            *components, after = line.parts
            pairs: list[list[Any]] = [["", *item.parts][-2:] for item in components]
            words: list[tuple[str, dict[str, str]]] = [
                (lemma, self._named(test or {})) for lemma, test in pairs
            ]
            if [lemma for lemma, _ in words].count("") != 1:
                hint = "Give the main word by its features alone, and the others by their lemmas."
                raise Mistake("an analytic form has one main word", hint)
            classes = self.grammar.letter_classes()
            if after and after not in classes:
                raise Mistake(f"unknown letter class {after!r}", suggest(after, classes))
            scheme["lines"].append(SchemeLine(words=words, after=list(classes.get(after, ()))))

        return Body("scheme_line", add)

    def on_cite(self, bundle: Bundle, kind: str, ending: str, weight: float) -> Body:
        citation = model.Citation(bundle, kind, ending, weight, place=self._place)
        self.grammar.citation = citation
        return Body(
            "cite_line",
            lambda line: citation.traces.append((line.parts[0], line.parts[1] or line.parts[0])),
        )
