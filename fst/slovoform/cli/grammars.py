"""Commands that work on a whole grammar."""

import warnings
from collections.abc import Sequence
from typing import TYPE_CHECKING

import click

import slovoform
from slovoform import loading
from slovoform.cli import options, output, word_input
from slovoform.errors import GrammarWarning, Place
from slovoform.grammar import locate
from slovoform.io import files
from slovoform.loading import DEFAULT_GRAMMAR

if TYPE_CHECKING:
    from slovoform.grammar.model import Grammar

_HEADLINE = ("name", "about", "format", "lemmas", "classes")


@click.command("compile")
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
    target = target or f"{locate.name_of(locate.find(grammar))}.far"
    options.refuse_to_replace(locate.find(grammar), target)
    slovoform.compile(grammar, target, stems=stems, attestation=not no_attestation, train=train)
    output.report_written(target)
    return target


@click.command()
@options.grammar_argument()
@click.option("-o", "--output", "folder", default=".", metavar="FOLDER", help="Where to put it.")
@options.output_format
def wheel(grammar: str, folder: str, layout: str | None) -> None:
    """Pack GRAMMAR as a data wheel. Once that is installed, `load` needs no compiling."""
    from slovoform.archive import wheels

    path = wheels.write(slovoform.load(locate.find(grammar)).archive, slovoform.__version__, folder)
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
    from slovoform.grammar.reader import read

    model, path = read(grammar, stems), locate.find(grammar)
    excerpt = loading.load_for_examples(model) if loading.is_uncompiled(path, stems) else None
    morphology = excerpt or slovoform.load(path, stems=stems)

    def generator(source: slovoform.Morphology) -> examples.Generate:
        return lambda lemma, features: [form.text for form in source.generate(lemma, features)]

    outcomes = examples.run(model, generator(morphology))
    failed = [outcome for outcome in outcomes if outcome.failure]
    rows = [
        [str(each.place), "failed", f"{each.failure}{_lost_forms(model, morphology, each.place)}"]
        if each.failure
        else [str(each.place), "passed", ""]
        for each in outcomes
    ]
    for place, _, failure in [] if layout else rows:
        if failure:
            print(f"{place}: {failure}")
    unneeded = []
    if redundant and examples.needs_compiling(model):
        with warnings.catch_warnings(action="ignore", category=GrammarWarning):
            unneeded = examples.unneeded_by_compiling(model, lambda g: generator(slovoform.load(g)))
    elif redundant:
        unneeded = examples.unneeded_stages(model)
    if layout:
        rows += [["", "unneeded", name] for name in unneeded]
        output.print_table(["place", "outcome", "detail"], rows, layout)
    else:
        for name in unneeded:
            print(f"no word example needs {name}")
    click.echo(
        f"{len(outcomes) - len(failed)} examples passed, {len(failed)} failed", err=bool(layout)
    )
    if not outcomes:
        raise slovoform.Error(f"{model.name} has no examples")
    if failed:
        raise click.exceptions.Exit(1)


def _lost_forms(model: "Grammar", morphology: slovoform.Morphology, place: Place) -> str:
    """Say so if an example fails because an abstract symbol is left in its form."""
    from slovoform.explain.derivations import Explainer

    example = next((item for item in model.examples if item.place == place), None)
    if not model.symbols or not model.words or not example or example.claim == "never":
        return ""
    lost = Explainer(morphology).lost_forms(example.lemma, example.features)
    return f" ({lost[0].chain}: {lost[0].text})" if lost else ""


@click.command()
@options.grammar_argument(default=DEFAULT_GRAMMAR)
@click.option("--rule", metavar="NAME", help="Draw this rule or constraint, as Graphviz.")
@click.option("--word", help="Draw the lattice of this word's readings, as Graphviz.")
@click.option("-o", "--output", "target", metavar="FILE", help="Write to this file.")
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
    if not rule and not word:
        with output.printing_to(target):
            _describe(morphology, output.choose(layout))
        return
    from slovoform.explain import drawing

    dot = (
        drawing.draw_stage(morphology, rule) if rule else drawing.draw_word(morphology, word or "")
    )
    if target:
        files.write_text(target, dot)
    else:
        print(dot, end="")


def _describe(morphology: slovoform.Morphology, layout: str) -> None:
    archive, metadata = morphology.archive, morphology.archive.metadata
    facts = {
        "walker": morphology.engine,
        "archive": str(archive.path),
        "bytes": archive.size,
        "states": archive.image.header.state_count,
        "arcs": archive.image.header.arc_count,
    }
    if layout == "json":
        output.print_json(metadata | facts)
        return
    headline = {key: metadata[key] for key in _HEADLINE if key in metadata}
    rows = [[key, str(value)] for key, value in (headline | facts).items()]
    rows += [["feature", f"{name} = {' '.join(v)}"] for name, v in metadata["features"].items()]
    for kind in ("constraint", "rule"):
        if names := [stage["name"] for stage in metadata["stages"] if stage["kind"] == kind]:
            rows.append([f"{kind}s", " ".join(names)])
    rows += [["source", f"{s['name']}. Licence: {s['licence']}"] for s in metadata["sources"]]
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
    from slovoform.grammar.reader import read

    if lemmas or inputs:
        batches = word_input.batches(None, lemmas, inputs, encoding)
        lemmas = [lemma for batch in batches for lemma in batch]
    else:
        model = read(grammar)
        stems = [kind for kind in model.classes if kind.name in model.stem_classes()]
        lemmas = [example.lemma for example in model.examples]
        lemmas += [stem.lemma or stem.form for kind in stems for stem in kind.morphemes]
    rows = [
        [str(number), " ".join(kind.affixes), str(len(kind.lemmas)), ", ".join(kind.lemmas)]
        for number, kind in enumerate(affix_classes(slovoform.load(grammar), lemmas), 1)
    ]
    output.print_table(["class", "affixes", "words", "lemmas"], rows, layout)


COMMANDS = (compile_, wheel, test, info, classes)
