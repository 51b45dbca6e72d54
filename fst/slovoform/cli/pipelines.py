"""Commands that feed other people's systems."""

import contextlib
import functools
import itertools
import re
import sys
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import click

import slovoform
from slovoform import files, progress, treebanks
from slovoform.cli import options, output
from slovoform.grammar import locate
from slovoform.lookup.morphology import Morphology

if TYPE_CHECKING:
    from slovoform.pipelines.annotation import Annotator
    from slovoform.pipelines.tokenising import Piece

_CONLLU = re.compile(r"\s*+(#.*+\s++)*+[\d.-]+(\t[^\t\n]*+){9}")
_SENTENCES_A_TASK = 200
_NUMBER = "\ud800"
"""Holds the place of a sentence's number, which only the parent knows. No text has it."""


@click.command()
@options.grammar_argument()
@click.option(
    "-o", "--output", "target", required=True, metavar="FILE", help="X.far, X.att or X.fst."
)
@click.option(
    "--rule",
    type=click.Choice(["lemmatize", "segment", "inflect"]),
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
    lexicon: Sequence[str],
    stems: Sequence[str],
) -> None:
    """Write GRAMMAR for pynini, NeMo and Thrax, for foma and HFST, or for sherpa-onnx."""
    if rule and layout:
        raise click.UsageError("--rule writes a binary transducer, and takes no --format")
    from slovoform.pipelines import portable, sentence_rules

    morphology = slovoform.load(grammar, lexicon=lexicon, stems=stems)
    options.refuse_to_replace(locate.find(grammar), target)
    with progress.shown(f"Exporting {morphology.name}") as report:
        report("choosing words", 0.1)
        exporter = portable.Exporter(morphology, features, pos, guess)
        report("spelling them out", 0.3)
        if rule:
            with files.replacing(target) as stream:
                stream.write(sentence_rules.RULES[rule](exporter).write_to_string())
        elif (layout or Path(target).suffix[1:]) == "att":
            portable.write_att(exporter, direction, target)
        else:
            portable.write_far(exporter, target)
    output.report_written(target)


@click.command()
@options.grammar
@options.input_files
@click.option(
    "--from", "source", type=click.Choice(["text", "conllu"]), help="By default, detected."
)
@click.option("--format", "layout", type=click.Choice(["conllu", "json"]), default="conllu")
@click.option("--overwrite", is_flag=True, help="Replace the lemmas that CoNLL-U has already.")
@click.option("-j", "--jobs", type=click.IntRange(1, 256), default=1, help="Processes to use (1).")
@click.option("-o", "--output", "target", metavar="FILE", help="Write to this file.")
def annotate(
    morphology: Morphology,
    inputs: Sequence[str],
    encoding: str | None,
    source: str | None,
    layout: str,
    overwrite: bool,
    jobs: int,
    target: str | None,
) -> None:
    """Tokenise plain text, or fill in CoNLL-U, with lemmas, parts of speech and features."""
    from slovoform.pipelines import annotation, parallel

    job = functools.partial(_annotated, annotation.Annotator(morphology, overwrite), layout)
    numbers = itertools.count(1)
    with contextlib.ExitStack() as stack:
        stream = stack.enter_context(files.replacing(target)) if target else sys.stdout.buffer
        counted = stack.enter_context(progress.counting("Annotating", inputs, bool(target)))
        tasks = (
            task
            for path in inputs or ["-"]
            for task in _tasks(
                options.blocks_of(path, encoding, verbatim=True), path, source, counted
            )
        )
        results = stack.enter_context(contextlib.closing(parallel.mapped(job, tasks, jobs)))
        for texts in results:
            stream.write("".join(t.replace(_NUMBER, str(next(numbers)), 1) for t in texts).encode())
            stream.flush()


def _tasks(
    blocks: Iterable[str], name: str, source: str | None, counted: progress.Counter
) -> "Iterator[Piece | list[treebanks.Sentence]]":
    from slovoform.pipelines import tokenising

    blocks, head = counted(blocks), ""
    for block in blocks:
        head += block
        if any(line.strip() and line[0] != "#" for line in block.split("\n")):
            break
    blocks = itertools.chain([head], blocks)
    if source == "text" or not (source or name.endswith(".conllu") or _CONLLU.match(head)):
        yield from tokenising.pieces(blocks)
        return
    sentences = treebanks.sentences(blocks, "standard input" if name == "-" else name)
    while batch := list(itertools.islice(sentences, _SENTENCES_A_TASK)):
        yield batch


def _annotated(
    annotator: "Annotator", layout: str, task: "Piece | list[treebanks.Sentence]"
) -> list[str]:
    from slovoform.pipelines.annotation import as_json

    if isinstance(task, list):
        sentences = list(map(annotator.filled, task))
    else:
        sentences = list(annotator.of_text(task))
        for sentence in sentences:
            sentence.comments.insert(0, f"# sent_id = {_NUMBER}")
    return list(map(as_json if layout == "json" else str, sentences))


COMMANDS = (export, annotate)
