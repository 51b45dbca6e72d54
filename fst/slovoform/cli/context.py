"""Commands that score a grammar on treebanks, and that fit its context model."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import click

from slovoform.cli import file_arguments, options, output
from slovoform.cli.declarations import (
    FileWriter,
)
from slovoform.compat.former_notation import FORMAT_WITH_COMPANION_LINES
from slovoform.errors import InputError
from slovoform.grammar import locate
from slovoform.grammar.companions import MODEL_ROLE
from slovoform.io import files, progress
from slovoform.io.treebanks import Token, word_rows
from slovoform.loading import load
from slovoform.morphology import Morphology
from slovoform.text.tagger.training_defaults import ROUNDS

_NEW_MODEL_FILE = "context.model"
"""A grammar in format 1 or 2 has no `companion` lines, and finds its model only by this name."""

_treebanks = click.argument("treebanks", nargs=-1, required=True, metavar="CONLLU...")


@click.command()
@_treebanks
@options.grammar
@click.option(
    "--confusions",
    "most_confusions",
    type=click.IntRange(0),
    default=5,
    help="How many to list (5).",
)
@options.encoding
@options.output_format
def evaluate(
    morphology: Morphology,
    treebanks: Sequence[str],
    most_confusions: int,
    encoding: str | None,
    layout: str | None,
) -> None:
    """Score a grammar against CoNLL-U files.

    For each word alone, it prints the percentages of right lemmas and parts of speech; of words
    with the right lemma, and with the right reading, among those given; of guessed words; and
    readings a word. For the reading chosen in context, it prints how often all of it is right, how
    often its lemma is, how often the right one was on offer, and the commonest confusions.
    """
    from slovoform.text.tagger.evaluation import TreebankScorer

    scorer = TreebankScorer(morphology)
    records = []
    for path in treebanks:
        sentences = list(word_rows(path, encoding))
        alone = scorer.score(token for tokens in sentences for token in tokens)
        in_context = scorer.in_context(sentences, morphology.tag)
        record = {"file": path, **alone._asdict(), **in_context._asdict()}
        record["confusions"] = dict(in_context.confusions[:most_confusions])
        records.append(record)
    _print_scores(records, output.choose_layout(layout))


def _print_scores(records: list[dict[str, Any]], layout: str) -> None:
    """Print the scores of each file. On a terminal a file gets a column, and elsewhere a line."""
    if layout == "json":
        for record in records:
            output.print_json(record)
        return
    lines = [[name.replace("_", " ") for name in records[0]]]
    for record in records:
        with_short_name = record | {"file": Path(record["file"]).name}
        lines.append([_score_cell(value) for value in with_short_name.values()])
    if layout == "table":
        lines = [list(column) for column in zip(*lines, strict=True)]
    header, *rows = lines
    output.print_table(header, rows, layout)


def _score_cell(value: object) -> str:
    """Write a score, a count or the confusions as a cell."""
    if isinstance(value, dict):
        return "; ".join(f"{kind} ({count})" for kind, count in value.items())
    if isinstance(value, float):
        return f"{value:.2f}"
    return str(value)


@click.command(cls=FileWriter)
@_treebanks
@options.grammar_source
@click.option(
    "-o", "--output", "target", metavar="FILE", help="By default, in the grammar's folder."
)
@click.option(
    "--rounds",
    type=click.IntRange(1, 100),
    default=ROUNDS,
    help=f"Passes over the data ({ROUNDS}).",
)
@click.option(
    "--credit", nargs=2, multiple=True, metavar="NAME LICENCE", help="Of the data, for the archive."
)
@click.option("--score/--no-score", default=True, help="First fit on 90%, to score on the rest.")
@options.encoding
def train(
    treebanks: Sequence[str],
    grammar: str,
    lexicon: Sequence[str],
    stems: Sequence[str],
    target: str | None,
    rounds: int,
    credit: Sequence[tuple[str, str]],
    score: bool,
    encoding: str | None,
) -> Path:
    """Fit the model that chooses readings in context. Name a file twice to make it count double."""
    from slovoform.text.tagger import training

    model_file = Path(target) if target else _default_model_file(grammar)
    sentences = _training_sentences(treebanks, encoding, model_file)
    morphology = load(grammar, lexicon=lexicon, stems=stems)
    sources = [{"name": name, "licence": licence} for name, licence in credit]
    # The file is opened first, so that one that cannot be written fails before the training.
    with (
        files.replacing(model_file) as stream,
        progress.shown(f"Training {morphology.name}") as report,
    ):
        model, token_count, scores = training.train(
            morphology, sentences, report, rounds=rounds, hold_out=score
        )
        stream.write(model._replace(sources=sources).to_bytes())
    if not target:
        _declare_model(grammar, model_file)
    if scores:
        before, after = (item.full_reading for item in scores)
        text = f"Full reading on held-out sentences: {after:.2f}%, from {before:.2f}%"
        # With --format, standard output holds only the table of what was written.
        click.echo(text, err=bool(output.shared_layout()))
    elif score:
        click.echo("There are too few sentences to hold any out for a score", err=True)
    click.echo(f"Wrote {model_file}, fitted on {token_count:,} tokens", err=True)
    return model_file


def _training_sentences(
    treebanks: Sequence[str], encoding: str | None, model_file: Path
) -> list[list[Token]]:
    """Read the treebanks, after checking that the model would overwrite none of them."""
    for treebank in treebanks:
        if Path(treebank).exists():
            file_arguments.refuse_to_replace(treebank, str(model_file))
    return [sentence for treebank in treebanks for sentence in word_rows(treebank, encoding)]


def _default_model_file(grammar: str) -> Path:
    """Choose the model's file in a grammar's folder: the one that it has, or else a new one."""
    main_file = locate.find(grammar)
    if grammar in locate.bundled_names() or main_file.name != locate.MAIN_FILE:
        raise InputError(
            f"{grammar} is not a folder of your own, so name the model's file with -o. "
            "Then use it as load(…, context=FILE), or with --model FILE"
        )
    from slovoform.grammar import reader

    for companion in reader.read(main_file).companions:
        # One that comes from an included grammar is not ours to replace.
        is_own = companion.path.resolve().is_relative_to(main_file.parent.resolve())
        if companion.role == MODEL_ROLE and is_own:
            return companion.path
    return main_file.with_name(_NEW_MODEL_FILE)


def _declare_model(grammar: str, model_file: Path) -> None:
    """Add a `companion` line for the model to the grammar, unless it finds the model already."""
    from slovoform.grammar import reader

    main_file = locate.find(grammar)
    source = reader.read(main_file)
    if source.is_older_than(FORMAT_WITH_COMPANION_LINES):
        return
    if model_file in [companion.path for companion in source.companions]:
        return
    line = f'companion {MODEL_ROLE} from "{model_file.name}"'
    text = "".join(files.read_file_blocks(main_file))
    files.write_text(main_file, f"{text}\n{line}\n")
    click.echo(f"Added to {main_file}: {line}", err=True)


COMMANDS = (evaluate, train)
