"""Read the statements that take stems from tables and dictionaries, and infer them from lemmas."""

import functools
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from slovoform.errors import Mistake, Place, Problem, suggest
from slovoform.features import POS
from slovoform.grammar import file_errors, model, tables
from slovoform.grammar.model import Bundle, Morpheme
from slovoform.grammar.patterns import ANYWHERE, Pattern
from slovoform.grammar.statements.base import Body, Statements, tag_set
from slovoform.grammar.syntax import Line
from slovoform.io.files import StrPath
from slovoform.io.tables import parse_rows


class _NamedLexicon(NamedTuple):
    """A table of morphemes for the class `kind`, which is not read yet."""

    kind: str
    path: Path
    named_at: Place


class StemStatements(Statements):
    """Reads `lexicon`, `dictionary`, `shapes`, `guess` and `attest`."""

    def __init__(self, grammar: model.Grammar) -> None:
        super().__init__(grammar)
        self._lexicons: list[_NamedLexicon] = []

    def on_lexicon(self, kind: str, name: str) -> None:
        """Read `lexicon stem from "stems.tsv"`. The table waits for `read_lexicons`."""
        self._lexicons.append(_NamedLexicon(kind, self._path(name), self._place))

    def add_stem_table(self, table: StrPath) -> None:
        """Add a table that no statement names to the stem class of the first word formula."""
        words = self.grammar.words
        kind = self.grammar.stem_of(words[0]) if words else "stem"
        self._lexicons.append(_NamedLexicon(kind, Path(table), Place(str(table))))

    def read_lexicons(self) -> None:
        """Add the rows of each table to its class. Call this once all the classes are declared."""
        classes = {kind.name: kind for kind in self.grammar.classes}
        for lexicon in self._lexicons:
            rows = []
            with file_errors.gathered(lexicon.named_at, self.problems):
                rows = tables.read_lexicon(lexicon.path, self.problems)
            if lexicon.kind in classes:
                self._add_lexicon_rows(classes[lexicon.kind], rows)
            else:
                message = f"unknown class {lexicon.kind!r}"
                hint = suggest(lexicon.kind, classes)
                self.problems.append(Problem(lexicon.named_at, message, hint))

    def _add_lexicon_rows(
        self, kind: model.MorphemeClass, rows: Sequence[tables.LexiconRow]
    ) -> None:
        """Add the rows that give a form as morphemes, and the others as lemmas for the shapes."""
        morphemes = [row.morpheme for row in rows if row.gives_form]
        self._warn_of_missing_pos(kind, morphemes)
        kind.morphemes += morphemes
        if lemmas := [row.morpheme for row in rows if not row.gives_form]:
            self._inference(kind.name).lemmas += lemmas

    def _warn_of_missing_pos(
        self, kind: model.MorphemeClass, morphemes: Sequence[Morpheme]
    ) -> None:
        """Warn of the first morpheme with no part of speech, if no other class can give one."""
        with_pos = [other.name for other in self.grammar.classes if POS in other.features]
        if with_pos != [kind.name]:
            return
        for morpheme in morphemes:
            if POS not in morpheme.features:
                word = morpheme.lemma or morpheme.form
                message = f"{word!r} has no part of speech, so it is read as X"
                hint = "Give it pos=… under 'features'."
                self.warnings.append(Problem(morpheme.place, message, hint))
                return

    def on_dictionary(self, kind: str, package: str, tags: str) -> Body:
        """Read `dictionary stem from "PACKAGE" tagged "VERB"`, and then the lines under it."""
        dictionary = model.Dictionary(package, tag_set(tags), place=self._place)
        self._inference(kind).dictionaries.append(dictionary)
        return Body("dictionary_line", functools.partial(_add_dictionary_line, dictionary))

    def on_shapes(self, kind: str) -> Body:
        """Read `shapes stem`, and then the lines under it."""
        return Body("shapes_line", functools.partial(self._add_shapes_line, self._inference(kind)))

    def _add_shapes_line(self, inference: model.Inference, line: Line) -> None:
        """Read a postfix, a table of roots, a shape, or a further stem for the shape above."""
        match line.kind, line.parts:
            case "postfix", [form, bundle, weight]:
                inference.postfixes.append(self._morpheme(form, bundle, weight))
            case "roots", [name, prefix]:
                rows = self._rows(name, tables.ROOT_COLUMNS)
                roots = parse_rows(rows, tables.root_in, self.problems)
                inference.shapes += tables.shapes_of_roots(roots, prefix)
            case "alternative", [bundle, weight]:
                self._add_parallel_stem(inference.shapes, bundle, weight)
            case "shape", [endings, left, tests, bundle, weight]:
                for ending, form in endings:
                    outcome = self._morpheme(form, bundle, weight)
                    shape = tables.shape_from(ending, outcome, left or ANYWHERE, tests or ())
                    inference.shapes.append(shape)

    def _add_parallel_stem(
        self, shapes: Sequence[model.Shape], bundle: Bundle, weight: float | None
    ) -> None:
        """Read `or [stress=root]`: copy the first stem of the line above, with these features."""
        if not shapes:
            raise Mistake("no shape stands above this 'or'", "Put it under a shape.")
        # A line with several endings has made a shape for each.
        line_above = shapes[-1].place
        for shape in shapes:
            if shape.place == line_above:
                first = shape.outcomes[0]
                features = {**first.features, **bundle}
                shape.outcomes.append(self._morpheme(first.form, features, weight))

    def _morpheme(self, form: str, features: Bundle, weight: float | None) -> Morpheme:
        """Make a morpheme that stands at this line, which need not give a weight."""
        return Morpheme(form, features, weight or 0.0, place=self._place)

    def on_guess(
        self,
        kind: str,
        pattern: Pattern,
        exception: Pattern | None,
        facts: Bundle,
        weight: float,
        for_analysis: str | None,
    ) -> None:
        """Read `guess stem like Letter* ize unless like size gives [pos=VERB] weight 20`."""
        guess = model.Guess(pattern, facts, weight, self._place, exception, bool(for_analysis))
        self._inference(kind).guesses.append(guess)

    def on_attest(self, first: str, last: str, package: str, weight: float) -> Body:
        """Read `attest stem to suffix in "PACKAGE" otherwise weight 4`, and then its forms."""
        attestation = model.Attestation(package, first, last, weight, place=self._place)
        self.grammar.attestation = attestation
        return Body("attest_line", functools.partial(_add_attested_form, attestation))


def _add_dictionary_line(dictionary: model.Dictionary, line: Line) -> None:
    """Read `tagged "perf" gives [Aspect=Perf]`, or `form present tagged "3per" or "1per"`."""
    match line.kind, line.parts:
        case "fact", [tags, features]:
            dictionary.facts.append((tag_set(tags), features))
        case "principal_form", [name, *alternatives]:
            dictionary.forms[name] = [tag_set(tags) for tags in alternatives]


def _add_attested_form(attestation: model.Attestation, line: Line) -> None:
    """Read `tagged "pssv" less ed`."""
    tags, ending = line.parts
    attestation.forms.append((tag_set(tags), ending))
