"""Read grammar files into the model, gathering every mistake on the way."""

import dataclasses
import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from slovoform.errors import GrammarError, InputError, Mistake, Place, Problem, suggest, warn
from slovoform.features import POS
from slovoform.grammar import builders, checks, letters, locate, model, slips, syntax, tables
from slovoform.grammar.model import Bundle, Morpheme
from slovoform.grammar.patterns import ANYWHERE, Condition, Pattern
from slovoform.grammar.statements.base import Body
from slovoform.grammar.statements.companions import CompanionStatements
from slovoform.grammar.statements.conventions import ConventionStatements
from slovoform.grammar.statements.evidence import EvidenceStatements
from slovoform.grammar.statements.formation import FormationStatements
from slovoform.grammar.statements.imported import ImportStatements
from slovoform.grammar.statements.paradigms import ParadigmStatements
from slovoform.grammar.statements.words import WordStatements
from slovoform.grammar.syntax import Line
from slovoform.io import files

_COMMENT = re.compile(r'("[^"]*")|#.*')
_FORMAT = re.compile(r"format\s+([123])")
_DECLARATION = re.compile(r"(?:feature|trait|letters|class|part)\s+([\w\[\]]+)")


def read(grammar: files.StrPath, stems: Sequence[files.StrPath] = ()) -> model.Grammar:
    """Read and check a bundled grammar or a folder, with further tables of stems if given."""
    main_file = locate.find(grammar)
    if not locate.is_source(main_file):
        raise InputError(f"{main_file} is not a grammar's source; name its folder instead")
    reader = _Reader(main_file)
    reader.read_file(main_file, Place(str(main_file)))
    reader.spell_out_parts()
    for table in stems:
        kind = next(map(reader.grammar.stem_of, reader.grammar.words), "stem")
        reader.lexicons.append((kind, Path(table), Place(str(table))))
    reader.read_lexicons()
    problems = reader.problems + checks.problems(reader.grammar, reader.unreadable)
    if problems:
        raise GrammarError(problems)
    for problem in [*reader.doubts, *(slip for slip, _ in slips.in_grammar(reader.grammar))]:
        warn(problem)
    return reader.grammar


def _logical_lines(path: Path) -> Iterator[tuple[Place, str, str]]:
    """Each line and its comment. One that ends in a backslash is joined to the next."""
    start, text = 0, ""
    for number, line in enumerate([*files.read_lines(path), ""], 1):
        comment = next((match[0] for match in _COMMENT.finditer(line) if not match[1]), "")
        line = _COMMENT.sub(lambda match: match[1] or "", line).rstrip()
        start, text = (start, f"{text} {line.strip()}") if text else (number, line)
        if text.endswith("\\"):
            text = text[:-1]
        elif text:
            yield Place(str(path), start), text, comment.rstrip()
            text = ""


class _Reader(
    CompanionStatements,
    EvidenceStatements,
    ParadigmStatements,
    FormationStatements,
    ConventionStatements,
    ImportStatements,
    WordStatements,
):
    """Has one method `on_<kind>` for each kind of statement in notation/."""

    def __init__(self, main_file: Path) -> None:
        super().__init__(model.Grammar(locate.name_of(main_file), place=Place(str(main_file), 1)))
        self.unreadable: set[str] = set()
        self.lexicons: list[tuple[str, Path, Place]] = []
        self._folder = main_file.resolve().parent
        self._seen: set[Path] = set()
        self._text, self._depth, self._format = "", 0, 1
        self.doubts: list[Problem] = []

    def read_file(self, path: Path, named_at: Place) -> None:
        if path.resolve() in self._seen:
            raise Mistake(f"{path.name} is included twice", "Remove this line.")
        self._seen.add(path.resolve())
        try:
            lines = list(_logical_lines(path))
        except InputError as error:
            raise GrammarError([Problem(named_at, str(error), "Check the file.")]) from None
        body: Body | None = None
        broken_header = False
        declared = [int(found[1]) for _, text, _ in lines if (found := _FORMAT.fullmatch(text))]
        if not self._depth:
            self.grammar.format = next(iter(declared), None)
        is_beside = path.resolve().parent == Path(named_at.file).resolve().parent
        own_format = next(iter(declared), self._format if is_beside else 1)
        for self._place, text, comment in lines:
            self._format = own_format
            self._text = " ".join(text.split())
            try:
                if not text[0].isspace():
                    body, broken_header = None, True
                    slips.check_comment(text, comment, [kind.name for kind in self.grammar.classes])
                    line = syntax.parse(text, "statement")
                    body, broken_header = getattr(self, f"on_{line.kind}")(*line.parts), False
                elif body:
                    body.add(syntax.parse(text, body.start))
                elif not broken_header:
                    raise Mistake("this line is indented", "Start a statement at the margin.")
            except Mistake as mistake:
                self.problems.append(mistake.at(self._place))
                # Uses of a name whose declaration is broken are not mistakes of their own.
                self.unreadable.update(_DECLARATION.findall(text)[:1])
            except GrammarError as error:
                self.problems += error.problems

    def read_lexicons(self) -> None:
        classes = {kind.name: kind for kind in self.grammar.classes}
        for name, path, place in self.lexicons:
            whole, lemmas = tables.read_lexicon(path, place, self.problems)
            if name not in classes:
                self.problems.append(
                    Problem(place, f"unknown class {name!r}", suggest(name, classes))
                )
                continue
            bare = next((item for item in whole if POS not in item.features), None)
            if bare and [kind for kind in classes if POS in classes[kind].features] == [name]:
                message = f"{bare.lemma or bare.form!r} has no part of speech, so it is read as X"
                self.doubts.append(Problem(bare.place, message, "Give it pos=… under 'features'."))
            classes[name].morphemes += whole
            if lemmas:
                self._inference(name).lemmas += lemmas

    def _inference(self, kind: str) -> model.Inference:
        return self.grammar.inference.setdefault(kind, model.Inference(place=self._place))

    def on_format(self, version: str) -> None:
        if version not in map(str, range(1, model.NOTATION_FORMAT + 1)):
            hint = f"This slovoform reads formats up to {model.NOTATION_FORMAT}; upgrade it."
            raise Mistake(f"the file is in format {version}", hint)

    def on_about(self, text: str) -> None:
        self.grammar.about = self.grammar.about or text

    def on_source(self, name: str, licence: str) -> None:
        self.grammar.sources.append(model.Source(name, licence))

    def on_include(self, name: str) -> None:
        if not locate.is_source(self._path(name)):
            hint = suggest(name, locate.bundled_names(), "Name a .slovo file or a bundled grammar.")
            raise Mistake(f"cannot include {name!r}", hint)
        if self._depth == syntax.MAX_NESTING:
            raise Mistake(f"includes nest past the limit of {self._depth}", "Flatten them.")
        self._depth += 1
        try:
            self.read_file(self._path(name), self._place)
        finally:
            self._depth -= 1

    def on_alphabet(self, *groups: str) -> None:
        grammar = self.grammar
        digraphs, characters = letters.digraphs_among(groups, grammar.alphabet), "".join(groups)
        if self._format > 1:
            grammar.digraphs += digraphs
            own = [group for group in groups if group not in digraphs]
            characters = "".join(dict.fromkeys("".join([*own, *digraphs])))
            characters = "".join(c for c in characters if c not in grammar.alphabet)
        elif digraphs and grammar.format is None:
            message = f"format 1 reads {digraphs[0]} as separate letters"
            self.doubts.append(Problem(self._place, message, "Start the file with: format 2"))
        grammar.alphabet = letters.with_composed(grammar.alphabet + characters)

    def on_symbols(self, *groups: str) -> None:
        self.grammar.symbols += "".join(groups)

    def on_letters(self, name: str, *members: str) -> None:
        self.grammar.letters.append(model.LetterClass(name, members, self._place))

    def on_feature(self, name: str, values: Sequence[str]) -> None:
        features = self.grammar.features
        for index, earlier in enumerate(features):
            # A grammar may add values to a feature of one that it includes.
            if earlier.name == name and earlier.public and earlier.place.file != self._place.file:
                merged = list(dict.fromkeys([*earlier.values, *values]))
                features[index] = dataclasses.replace(earlier, values=merged)
                return
        features.append(model.Feature(name, values, True, self._place))

    def on_trait(self, name: str, values: Sequence[str]) -> None:
        self.grammar.features.append(model.Feature(name, values, False, self._place))

    def on_morpheme_class(self, name: str, features: Sequence[str] | None) -> Body:
        kind = model.MorphemeClass(name, features or (), place=self._place)
        self.grammar.classes.append(kind)

        def add(line: Line) -> None:
            form, lemma, bundle, weight = line.parts
            declared = {item.name: "|".join(item.values) for item in self.grammar.features}
            own = {n: declared.get(n, v) if v == "*" else v for n, v in (bundle or {}).items()}
            kind.morphemes.append(Morpheme(form, own, weight or 0.0, lemma, self._place))

        return Body("class_line", add)

    def on_lemma_is_base(self) -> None:
        self.grammar.lemma_is_base = True

    def on_lexicon(self, kind: str, name: str) -> None:
        self.lexicons.append((kind, self._path(name), self._place))

    def on_dictionary(self, kind: str, package: str, tags: str) -> Body:
        dictionary = model.Dictionary(package, frozenset(tags.split()), place=self._place)
        self._inference(kind).dictionaries.append(dictionary)

        def add(line: Line) -> None:
            if line.kind == "fact":
                dictionary.facts.append((frozenset(line.parts[0].split()), line.parts[1]))
            else:
                name, *choices = line.parts
                dictionary.forms[name] = [frozenset(tags.split()) for tags in choices]

        return Body("dictionary_line", add)

    def on_shapes(self, kind: str) -> Body:
        inference = self._inference(kind)
        return Body("shapes_line", lambda line: self._add_shape(inference, line))

    def _add_shape(self, inference: model.Inference, line: Line) -> None:
        place = self._place
        match line.kind, line.parts:
            case "postfix", [form, bundle, weight]:
                inference.postfixes.append(Morpheme(form, bundle, weight or 0.0, place=place))
            case "roots", [name, prefix]:
                inference.shapes += tables.read_roots(
                    self._path(name), prefix, place, self.problems
                )
            case "alternative", [bundle, weight]:
                if not inference.shapes:
                    raise Mistake("no shape stands above this 'or'", "Put it under a shape.")
                for shape in inference.shapes:
                    if shape.place == inference.shapes[-1].place:
                        form, features = shape.outcomes[0].form, shape.outcomes[0].features
                        outcome = Morpheme(form, {**features, **bundle}, weight or 0.0, place=place)
                        shape.outcomes.append(outcome)
            case _, [endings, left, evidence, bundle, weight]:
                for ending, form in endings:
                    outcome = Morpheme(form, bundle, weight or 0.0, place=place)
                    shape = tables.shape_from(ending, outcome, left or ANYWHERE, evidence or ())
                    inference.shapes.append(shape)

    def on_guess(self, kind: str, pattern: Pattern, facts: Bundle, weight: float) -> None:
        self._inference(kind).guesses.append(model.Guess(pattern, facts, weight, self._place))

    def on_attest(self, first: str, last: str, package: str, weight: float) -> Body:
        attestation = model.Attestation(package, first, last, weight, place=self._place)
        self.grammar.attestation = attestation
        return Body(
            "attest_line",
            lambda line: attestation.forms.append(
                (frozenset(line.parts[0].split()), line.parts[1])
            ),
        )

    def on_forbid(
        self, name: str, when: Condition, unless: Sequence[Condition], weight: float | None = None
    ) -> Body:
        constraint = model.Constraint(name, when, unless, weight, self._text, self._place)
        self.grammar.constraints.append(constraint)
        return self.on_examples()

    on_avoid = on_forbid

    def on_doubt(self, name: str, when: Condition, unless: Sequence[Condition]) -> Body:
        constraint = model.Constraint(name, when, unless, None, self._text, self._place, True)
        self.grammar.constraints.append(constraint)
        return self.on_examples()

    def on_require(
        self, name: str, when: Condition, needed: Condition | None, unless: Sequence[Condition]
    ) -> Body:
        if needed is None:
            if len(when) > 1 or when[0].negated or not when[0].neighbour:
                hint = "Write: require NAME A has B, or A after B, or A before B."
                raise Mistake("nothing is required", hint)
            elsewhere = dataclasses.replace(when[0].neighbour, negated=True)
            offence = dataclasses.replace(when[0], neighbour=elsewhere)
            return self.on_forbid(name, (offence,), unless)
        return self.on_forbid(name, when, (needed, *unless))

    def on_rule(self, name: str, _title: str | None, rewrite: Line) -> Body:
        rule = builders.rule_from(name, rewrite, self._text, self._place, self._format)
        self.grammar.rules.append(rule)
        return self.on_examples(rule)

    def on_examples(self, rule: model.Rule | None = None) -> Body:
        return Body("example_line", lambda line: self._add_example(line, rule))

    def _add_example(self, line: Line, rule: model.Rule | None) -> None:
        chain: Sequence[Morpheme] = line.parts[0]
        forms = line.parts[1] if len(line.parts) > 1 else ()
        claim: Any = line.kind.removesuffix("_example")
        if claim in ("rule", "unchanged"):
            if rule is None:
                raise Mistake("this example needs a rule", "Here write: LEMMA gives FORM.")
            results = forms or ["+".join(link.form for link in chain)]
            placed = [dataclasses.replace(link, place=self._place) for link in chain]
            rule.examples.append(model.RuleExample(placed, results, self._place))
        # Another grammar's word examples speak of its lexicon, which this one may lack.
        elif Path(self._place.file).resolve().is_relative_to(self._folder):
            claim = "only" if claim == "nothing" else claim
            if any(link.features for link in chain[:-1]):
                raise Mistake("features follow the whole lemma", "Write: de+el [pos[2]=DET]")
            lemma, features = "+".join(link.form for link in chain), chain[-1].features
            example = model.WordExample(lemma, features, claim, forms, self._place)
            self.grammar.examples.append(example)
