"""Commands that work on a whole grammar: compile it, pack it, test it and describe it."""

import warnings
from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

import click

import slovoform
from slovoform import loading
from slovoform.cli import file_arguments, options, output, word_input
from slovoform.cli.declarations import (
    NOT_A_PATH,
    FileWriter,
)
from slovoform.errors import GrammarWarning, Place
from slovoform.grammar import locate
from slovoform.io import files
from slovoform.loading import DEFAULT_GRAMMAR
from slovoform.morphology import Morphology

if TYPE_CHECKING:
    from slovoform.compiler.examples import Generate, Outcome
    from slovoform.grammar.model import Grammar

_HEADLINE_KEYS = ("name", "about", "format", "lemmas", "classes")
"""The fields of an archive's metadata that `info` prints first."""


class _TestRow(NamedTuple):
    """A row of the report of `test`. The fields are its columns."""

    place: str
    outcome: str
    detail: str


@click.command("compile", cls=FileWriter)
@options.grammar_argument()
@click.option("-o", "--output", "target", metavar="FAR", help="By default the grammar's name.far.")
@options.stems
@options.table_encoding
@click.option("--no-attestation", is_flag=True, help="Let no list of finished forms set weights.")
@click.option("--train", multiple=True, metavar="CONLLU", help="Adapt the weights to this corpus.")
def compile_(
    grammar: str,
    target: str | None,
    stems: Sequence[str],
    no_attestation: bool,
    train: Sequence[str],
) -> str:
    """Compile GRAMMAR, a bundled name, a folder or a store, into a FAR archive."""
    source = locate.find(grammar)
    target = target or f"{locate.name_of(source)}.far"
    file_arguments.refuse_to_replace(source, target)
    slovoform.compile(grammar, target, stems=stems, attestation=not no_attestation, train=train)
    output.report_written(target)
    return target


@click.command(cls=FileWriter)
@options.grammar_argument()
@click.option("-o", "--output", "folder", default=".", metavar="FOLDER", help="Where to put it.")
@options.output_format
def wheel(grammar: str, folder: str, layout: str | None) -> None:
    """Pack GRAMMAR as a data wheel. Once that is installed, `load` needs no compiling."""
    from slovoform.archive import wheels

    morphology = slovoform.load(locate.find(grammar))
    path = wheels.write(morphology.archive, slovoform.__version__, folder)
    if layout:
        output.print_table(["written"], [[str(path)]], layout)
    else:
        print(path)


@click.command()
@options.grammar_argument(default=DEFAULT_GRAMMAR)
@options.stems
@options.table_encoding
@click.option("--redundant", is_flag=True, help="List the constraints and rules no example needs.")
@options.output_format
def test(grammar: str, stems: Sequence[str], redundant: bool, layout: str | None) -> None:
    """Run the examples that GRAMMAR carries."""
    from slovoform.compiler import examples
    from slovoform.grammar import reader

    model = reader.read(grammar, stems)
    morphology = _morphology_for_examples(model, grammar, stems)
    outcomes = examples.run(model, _generator_of(morphology))
    rows = [_test_row(outcome, model, morphology) for outcome in outcomes]
    failures = [row for row in rows if row.outcome == "failed"]
    if not layout:
        # These are printed at once, since --redundant may take long.
        for row in failures:
            print(f"{row.place}: {row.detail}")
    unneeded = _unneeded_stages(model) if redundant else []
    if layout:
        rows += [_TestRow("", "unneeded", name) for name in unneeded]
        output.print_table(_TestRow._fields, rows, layout)
    else:
        for name in unneeded:
            print(f"no word example needs {name}")
    summary = f"{len(outcomes) - len(failures)} examples passed, {len(failures)} failed"
    click.echo(summary, err=bool(layout))
    if not outcomes:
        raise slovoform.Error(f"{model.name} has no examples")
    if failures:
        raise click.exceptions.Exit(1)


def _morphology_for_examples(model: "Grammar", grammar: str, stems: Sequence[str]) -> Morphology:
    """Load a grammar. If it is not compiled yet, compile only what its examples need, if we can."""
    path = locate.find(grammar)
    if loading.is_uncompiled(path, stems):
        if excerpt := loading.load_for_examples(model):
            return excerpt
    return slovoform.load(path, stems=stems)


def _generator_of(morphology: Morphology) -> "Generate":
    """Make the function through which examples ask for the forms of a lemma."""
    return lambda lemma, features: [form.text for form in morphology.generate(lemma, features)]


def _test_row(outcome: "Outcome", model: "Grammar", morphology: Morphology) -> _TestRow:
    if not outcome.failure:
        return _TestRow(str(outcome.place), "passed", "")
    detail = outcome.failure + _lost_form_note(model, morphology, outcome.place)
    return _TestRow(str(outcome.place), "failed", detail)


def _lost_form_note(model: "Grammar", morphology: Morphology, place: Place) -> str:
    """Explain a failed example whose form still holds an abstract symbol. Others get no note."""
    from slovoform.explain.derivations import Explainer

    if not model.symbols or not model.words:
        return ""
    example = next((example for example in model.examples if example.place == place), None)
    if not example or example.claim == "never":
        return ""
    lost_forms = Explainer(morphology).lost_forms(example.lemma, example.features)
    if not lost_forms:
        return ""
    return f" ({lost_forms[0].chain}: {lost_forms[0].text})"


def _unneeded_stages(model: "Grammar") -> list[str]:
    """Name the constraints and rules without which all the word examples would still pass."""
    from slovoform.compiler import examples

    if not examples.needs_compiling(model):
        return examples.unneeded_stages(model)
    # A grammar that lacks one of its stages may earn warnings that the real one does not.
    with warnings.catch_warnings(action="ignore", category=GrammarWarning):
        return examples.unneeded_by_compiling(
            model, lambda variant: _generator_of(slovoform.load(variant))
        )


@click.command()
@options.grammar_argument(default=DEFAULT_GRAMMAR)
@click.option(
    "--rule", type=NOT_A_PATH, metavar="NAME", help="Draw this rule or constraint, as Graphviz."
)
@click.option(
    "--word", type=NOT_A_PATH, help="Draw the lattice of this word's readings, as Graphviz."
)
@options.output_file
@options.stems
@options.table_encoding
@options.output_format
def info(
    grammar: str,
    rule: str | None,
    word: str | None,
    target: str | None,
    stems: Sequence[str],
    layout: str | None,
) -> None:
    """Describe GRAMMAR: its size, features, rules, sources and licences."""
    if rule and word:
        raise click.UsageError("a drawing takes either --rule or --word")
    morphology = slovoform.load(grammar, stems=stems)
    if rule:
        from slovoform.explain import drawing

        _print_drawing(drawing.draw_stage(morphology, rule), target)
    elif word:
        from slovoform.explain import drawing

        _print_drawing(drawing.draw_word(morphology, word), target)
    else:
        with output.printing_to(target):
            _print_description(morphology, output.choose_layout(layout))


def _print_drawing(graphviz: str, target: str | None) -> None:
    if target:
        files.write_text(target, graphviz)
    else:
        print(graphviz, end="")


def _print_description(morphology: Morphology, layout: str) -> None:
    """Print a row for each fact of a grammar, or in JSON all its metadata."""
    archive = morphology.archive
    metadata = archive.metadata
    archive_facts = {
        "walker": morphology.engine,
        "archive": str(archive.path),
        "bytes": archive.size,
        "states": archive.image.header.state_count,
        "arcs": archive.image.header.arc_count,
    }
    if layout == "json":
        output.print_json(metadata | archive_facts)
        return
    headline = {key: metadata[key] for key in _HEADLINE_KEYS if key in metadata}
    rows = [[key, str(value)] for key, value in (headline | archive_facts).items()]
    for name, values in metadata["features"].items():
        rows.append(["feature", f"{name} = {' '.join(values)}"])
    for kind in ("constraint", "rule"):
        names = [stage["name"] for stage in metadata["stages"] if stage["kind"] == kind]
        if names:
            rows.append([f"{kind}s", " ".join(names)])
    for source in metadata["sources"]:
        rows.append(["source", f"{source['name']}. Licence: {source['licence']}"])
    output.print_rows(["fact", "value"], rows, layout)


@click.command()
@click.argument("lemmas", nargs=-1)
@click.option("-g", "--grammar", required=True, metavar="NAME|PATH", help="Such as tr-nouns.")
@word_input.input_options
@options.output_format
def classes(
    lemmas: Sequence[str],
    grammar: str,
    inputs: Sequence[str],
    encoding: str | None,
    layout: str | None,
) -> None:
    """List the A-equivalence classes of LEMMAS: those that take the same affixes.

    By default, of the lemmas that the grammar lists or has as examples.
    """
    from slovoform.explain.affix_classes import affix_classes

    if lemmas or inputs:
        batches = word_input.batches(None, lemmas, inputs, encoding)
        lemmas = [lemma for batch in batches for lemma in batch]
    else:
        lemmas = _own_lemmas(grammar)
    rows = [
        [str(number), " ".join(found.affixes), str(len(found.lemmas)), ", ".join(found.lemmas)]
        for number, found in enumerate(affix_classes(slovoform.load(grammar), lemmas), 1)
    ]
    output.print_table(["class", "affixes", "words", "lemmas"], rows, layout)


def _own_lemmas(grammar: str) -> list[str]:
    """List the lemmas of a grammar's examples, and then those of its stems."""
    from slovoform.grammar import reader

    model = reader.read(grammar)
    lemmas = [example.lemma for example in model.examples]
    for morpheme_class in model.classes:
        if morpheme_class.name in model.stem_classes():
            lemmas += [stem.lemma or stem.form for stem in morpheme_class.morphemes]
    return lemmas


COMMANDS = (compile_, wheel, test, info, classes)
