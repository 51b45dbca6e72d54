"""Commands that score a grammar on treebanks, and that fit its context model."""

from collections.abc import Sequence
from pathlib import Path

import click

from slovoform.cli import options, output
from slovoform.compat import former_companions
from slovoform.errors import InputError
from slovoform.grammar import locate
from slovoform.grammar.companions import FORMAT_WITH_COMPANION_LINES, MODEL_ROLE
from slovoform.io import files, progress
from slovoform.io.treebanks import word_rows
from slovoform.loading import load
from slovoform.morphology import Morphology

_treebanks = click.argument("treebanks", nargs=-1, required=True, metavar="CONLLU...")


@click.command()
@_treebanks
@options.grammar
@click.option(
    "--confusions", "most", type=click.IntRange(0), default=5, help="How many to list (5)."
)
@options.encoding
@options.output_format
def evaluate(
    morphology: Morphology,
    treebanks: Sequence[str],
    most: int,
    encoding: str | None,
    layout: str | None,
) -> None:
    """Score a grammar against CoNLL-U files.

    For each word alone, it prints the percentages of right lemmas and parts of speech; of words
    with the right lemma, and with the right reading, among those given; of guessed words; and
    readings a word. For the reading chosen in context, it prints how often all of it is right, how
    often its lemma is, how often the right one was on offer, and the commonest confusions.
    """
    from slovoform.text.tagger.evaluation import Judge

    judge, records = Judge(morphology), []
    for path in treebanks:
        sentences = list(word_rows(path, encoding))
        alone = judge.score(token for tokens in sentences for token in tokens)
        chosen = judge.in_context(sentences, morphology.tag)._asdict()
        chosen["confusions"] = dict(chosen["confusions"][:most])
        records.append({"file": path, **alone._asdict(), **chosen})
    if output.choose(layout) == "json":
        for record in records:
            output.print_json(record)
        return
    columns = [name.replace("_", " ") for name in records[0]]
    rows = [[Path(path).name, *map(_cell, rest)] for path, *rest in map(dict.values, records)]
    if output.choose(layout) == "table":
        columns, *rows = map(list, zip(columns, *rows, strict=True))
    output.print_table(columns, rows, layout)


def _cell(value: object) -> str:
    if isinstance(value, dict):
        return "; ".join(f"{kind} ({count})" for kind, count in value.items())
    return f"{value:.2f}" if isinstance(value, float) else str(value)


@click.command()
@_treebanks
@options.grammar_source
@click.option(
    "-o", "--output", "target", metavar="FILE", help="By default, in the grammar's folder."
)
@click.option("--rounds", type=click.IntRange(1, 100), default=6, help="Passes over the data (6).")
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

    path = Path(target) if target else _place_in_folder(grammar)
    for treebank in filter(Path.exists, map(Path, treebanks)):
        options.refuse_to_replace(treebank, str(path))
    sentences = [row for treebank in treebanks for row in word_rows(treebank, encoding)]
    morphology = load(grammar, lexicon=lexicon, stems=stems)
    with files.replacing(path) as stream, progress.shown(f"Training {morphology.name}") as report:
        model, tokens, scores = training.train(
            morphology, sentences, report, rounds=rounds, hold_out=score
        )
        sources = [{"name": name, "licence": licence} for name, licence in credit]
        stream.write(model._replace(sources=sources).to_bytes())
    if not target:
        _name_in_grammar(grammar, path)
    if scores:
        without, with_model = (item.full_reading for item in scores)
        text = f"Full reading on held-out sentences: {with_model:.2f}%, from {without:.2f}%"
        click.echo(text, err=bool(output.asked()))
    elif score:
        click.echo("There are too few sentences to hold any out for a score", err=True)
    click.echo(f"Wrote {path}, fitted on {tokens:,} tokens", err=True)
    return path


def _place_in_folder(grammar: str) -> Path:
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
    return main_file.with_name(former_companions.FILE_NAMES[MODEL_ROLE])


def _name_in_grammar(grammar: str, model_file: Path) -> None:
    """Add a line for the model to the grammar, unless it finds the model already."""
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
