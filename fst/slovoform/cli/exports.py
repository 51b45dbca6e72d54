"""The command that writes transducers for other toolkits."""

import functools
import warnings
from collections.abc import Sequence
from pathlib import Path

import click

import slovoform
from slovoform.cli import options, output
from slovoform.grammar import locate
from slovoform.io import files, progress


@click.command()
@options.grammar_argument()
@click.option(
    "-o", "--output", "target", required=True, metavar="FILE", help="X.far, X.att or X.fst."
)
@click.option(
    "--rule",
    type=click.Choice(["lemmatize", "segment", "inflect", "stress", "verbalize"]),
    help="Write one transducer over whole sentences.",
)
@click.option("--format", "layout", type=click.Choice(["far", "att"]), help="By default, as named.")
@click.option(
    "--direction",
    type=click.Choice(["analyze", "generate"]),
    default="analyze",
    help="What AT&T text is for (analyze).",
)
@click.option("--pos", help="Keep this part of speech only.")
@click.option("-f", "--features", default="", help="Keep the forms that have these features.")
@click.option(
    "--guess/--no-guess", default=False, help="Add derived and guessed words, as heavier."
)
@click.option("--abbreviations", metavar="TSV", help="Your own units, for --rule verbalize.")
@options.lexicon
@options.stems
@options.table_encoding
def export(
    grammar: str,
    target: str,
    rule: str | None,
    layout: str | None,
    direction: str,
    pos: str | None,
    features: str,
    guess: bool,
    abbreviations: str | None,
    lexicon: Sequence[str],
    stems: Sequence[str],
) -> None:
    """Write GRAMMAR for pynini, NeMo and Thrax, for foma and HFST, or for sherpa-onnx."""
    if rule and layout:
        raise click.UsageError("--rule writes a binary transducer, and takes no --format")
    if abbreviations and rule != "verbalize":
        raise click.UsageError("--abbreviations goes with --rule verbalize")
    if rule in ("stress", "verbalize") and (pos or features or guess):
        raise click.UsageError(f"--rule {rule} takes no --pos, --features or --guess")
    from slovoform.export import sentence_rules, stress_rule, transducers
    from slovoform.export.verbalize import rule as verbalize_rule

    morphology = slovoform.load(grammar, lexicon=lexicon, stems=stems)
    options.refuse_to_replace(locate.find(grammar), target)
    if rule == "verbalize":
        verbalizer = morphology.verbalizer(abbreviations)
        with progress.shown(f"Exporting {morphology.name}"), files.replacing(target) as stream:
            stream.write(verbalize_rule.build(morphology, verbalizer).write_to_string())
        output.report_written(target)
        return
    if rule == "stress":
        words = morphology.word_stress
        with progress.shown(f"Exporting {morphology.name}"), files.replacing(target) as stream:
            alone = functools.partial(morphology.stress, context=False)
            stream.write(stress_rule.build(morphology, words, alone).write_to_string())
        output.report_written(target)
        return
    with (
        progress.shown(f"Exporting {morphology.name}") as report,
        warnings.catch_warnings(record=True) as notes,
    ):
        report("choosing words", 0.1)
        exporter = transducers.Exporter(
            morphology, features, pos, guess, shows_tags=rule in (None, "inflect")
        )
        report("spelling them out", 0.3)
        if rule:
            with files.replacing(target) as stream:
                stream.write(sentence_rules.RULES[rule](exporter).write_to_string())
        elif (layout or Path(target).suffix[1:]) == "att":
            transducers.write_att(exporter, direction, target)
        else:
            transducers.write_far(exporter, target)
    for note in notes:
        click.echo(note.message, err=True)
    output.report_written(target)


COMMANDS = (export,)
