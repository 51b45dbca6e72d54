"""The statements about paradigm lexicons, and about words as people type them."""

import re
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from slovoform.conventions import CASINGS, PLAIN_KINDS, AgreementRow, Grid, Scheme, SchemeLine
from slovoform.errors import Mistake, Place, Problem, suggest
from slovoform.features import POS, Features
from slovoform.grammar import cells, formation, locate, model, paradigms
from slovoform.grammar.model import Bundle
from slovoform.grammar.syntax import Line


class Body(NamedTuple):
    """How to read the indented lines under a statement."""

    start: str
    add: Callable[[Line], None]


class _Statements:
    def __init__(self, grammar: model.Grammar) -> None:
        self.grammar = grammar
        self.problems: list[Problem] = []
        self._place = grammar.place

    def _path(self, name: str) -> Path:
        return locate.resolve(name, Path(self._place.file))

    def _named(self, bundle: Bundle, place: Place | None = None) -> Features:
        self.grammar.paradigms.named.append((Features(bundle), place or self._place))
        return Features(bundle)


class ParadigmStatements(_Statements):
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
                tags, start = (frozenset(part.split()) for part in line.parts[:2])
                package.splits.append(paradigms.Split(tags, start, bool(line.parts[2])))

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

    def on_analogy(self, parts: Sequence[str]) -> None:
        self._named({POS: "|".join(parts)})
        self.grammar.paradigms.analogy += parts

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


class FormationStatements(_Statements):
    def on_models(self, name: str) -> None:
        for each in formation.read_models(self._path(name), self._place, self.problems):
            self.grammar.formation.add(each)
            for bundle in (each.word, each.base, each.style):
                self._named(bundle, each.place)

    def on_base_stem(self, bundle: Bundle, *endings: str) -> None:
        self.grammar.formation.stems.append((self._named(bundle), list(endings)))

    def on_shift(self, name: str) -> Body:
        lines = self.grammar.formation.shifts.setdefault(name, [])

        def add(line: Line) -> None:
            test, *gives = map(self._named, line.parts)
            lines.append((test, gives[0] if gives else None))

        return Body("shift_line", add)

    def on_underived(self, *words: str) -> None:
        self.grammar.formation.underived += words


class ConventionStatements(_Statements):
    def on_fold(self, *texts: str) -> None:
        *typed, meant = texts
        characters = [_character(text) for text in typed]
        self.grammar.conventions.folds |= dict.fromkeys(characters, meant and _character(meant))

    def on_loose(self, typed: str, meant: str) -> None:
        self.grammar.conventions.alternates[_character(typed)] = _character(meant)

    def on_lookalikes(self, typed: str, meant: str) -> None:
        if len(typed) != len(meant):
            raise Mistake("the two rows of letters differ in length", "Pair them one to one.")
        self.grammar.conventions.lookalikes |= zip(typed, meant, strict=True)

    def on_sample(self, text: str) -> None:
        self.grammar.conventions.samples.append(text)

    def on_joiner(self, joiner: str) -> None:
        self.grammar.conventions.joiner = _character(joiner)

    def on_particles(self, *particles: str) -> None:
        self.grammar.conventions.particles += particles

    def on_capitals(self, casing: str, bundle: Bundle) -> None:
        if casing not in CASINGS:
            raise Mistake(f"unknown use of capitals {casing!r}", suggest(casing, CASINGS))
        self.grammar.conventions.capitals.append((casing, self._named(bundle)))

    def on_marked(self, bundle: Bundle) -> None:
        self.grammar.conventions.marked.append(self._named(bundle))

    def on_plain(self, kind: str, bundle: Bundle) -> None:
        if kind not in PLAIN_KINDS:
            raise Mistake(f"unknown kind of token {kind!r}", suggest(kind, PLAIN_KINDS))
        self.grammar.conventions.plain[kind] = self._named(bundle)

    def on_ordinals(self, *models: str) -> None:
        self.grammar.conventions.ordinal_models += models

    def on_phrases(self, head: Bundle, *modifiers: Bundle) -> None:
        self.grammar.conventions.phrase_heads.append(self._named(head))
        self.grammar.conventions.phrase_modifiers += map(self._named, modifiers)

    def on_agreement(self, name: str, defaults: Bundle | None) -> None:
        def agreement(row: dict[str, str], place: Place) -> AgreementRow:
            return AgreementRow(
                numbers=row["numbers"].split(),
                lemmas=row["lemmas"].split(),
                when=self._named(cells.read_bundle(row["if"]), place),
                gives=self._named(cells.read_bundle(row["gives"]), place),
                forms=row["forms"].split(),
            )

        columns = ["numbers", "gives"], ["if", "lemmas", "forms"]
        table = cells.rows(self._path(name), *columns, self._place, self.problems)
        conventions = self.grammar.conventions
        conventions.agreement += cells.converted(table, agreement, self.problems)
        conventions.agreement_defaults |= self._named(defaults or {})


def _character(text: str) -> str:
    """One character, written as itself or as U+0301."""
    if re.fullmatch(r"U\+(0?[0-9A-Fa-f]{4,5}|10[0-9A-Fa-f]{4})", text):
        return chr(int(text[2:], 16))
    if len(text) != 1:
        raise Mistake(f"{text!r} is not one character", 'Write the character, or "U+0301".')
    return text
