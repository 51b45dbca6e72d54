"""The command that writes transducers for other toolkits."""

import functools
import warnings
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from pathlib import Path

import click

import slovoform
from slovoform.cli import file_arguments, options, output
from slovoform.cli.declarations import (
    NOT_A_PATH,
    FileWriter,
)
from slovoform.grammar import locate
from slovoform.io import files, progress
from slovoform.morphology import Morphology

_RULES_WITH_TAGS = (None, "inflect")
"""Plain words and this rule show their features. The other rules give only text."""


@click.command(cls=FileWriter)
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
@options.pos
@click.option(
    "-f", "--features", type=NOT_A_PATH, default="", help="Keep the forms that have these features."
)
@click.option(
    "--guess/--no-guess", default=False, help="Add derived and guessed words, at higher weights."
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
    # Without pynini this import fails, before any grammar is loaded.
    from slovoform.export import sentence_rules, transducers

    morphology = slovoform.load(grammar, lexicon=lexicon, stems=stems)
    file_arguments.refuse_to_replace(locate.find(grammar), target)
    if rule == "verbalize":
        _export_verbalize_rule(morphology, abbreviations, target)
    elif rule == "stress":
        _export_stress_rule(morphology, target)
    else:
        with _warnings_shown_afterwards(), _progress_of(morphology) as report:
            report("choosing words", 0.1)
            shows_tags = rule in _RULES_WITH_TAGS
            exporter = transducers.Exporter(morphology, features, pos, guess, shows_tags=shows_tags)
            report("spelling them out", 0.3)
            if rule:
                with files.replacing(target) as stream:
                    stream.write(sentence_rules.RULES[rule](exporter).write_to_string())
            elif _is_att(layout, target):
                transducers.write_att(exporter, direction, target)
            else:
                transducers.write_far(exporter, target)
    output.report_written(target)


def _export_verbalize_rule(morphology: Morphology, abbreviations: str | None, target: str) -> None:
    """Write the transducer that spells out numbers and abbreviations."""
    from slovoform.export.verbalize import rule

    verbalizer = morphology.verbalizer(abbreviations)
    with _progress_of(morphology), files.replacing(target) as stream:
        stream.write(rule.build(morphology, verbalizer).write_to_string())


def _export_stress_rule(morphology: Morphology, target: str) -> None:
    """Write the transducer that marks stress."""
    from slovoform.export import stress_rule

    word_stress = morphology.word_stress
    stress_alone = functools.partial(morphology.stress, context=False)
    with _progress_of(morphology), files.replacing(target) as stream:
        stream.write(stress_rule.build(morphology, word_stress, stress_alone).write_to_string())


def _is_att(layout: str | None, target: str) -> bool:
    """Tell whether --format, or else the file's name, asks for AT&T text."""
    if layout:
        return layout == "att"
    return Path(target).suffix == ".att"


def _progress_of(morphology: Morphology) -> AbstractContextManager[progress.Report]:
    return progress.shown(f"Exporting {morphology.name}")


@contextmanager
def _warnings_shown_afterwards() -> Iterator[None]:
    """Hold the block's warnings back until it has succeeded, and its progress bar is gone."""
    with warnings.catch_warnings(record=True) as held:
        yield
    for warning in held:
        click.echo(warning.message, err=True)


COMMANDS = (export,)
