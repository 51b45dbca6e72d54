"""The command that annotates running text or CoNLL-U."""

import contextlib
import functools
import itertools
import re
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, TypeAlias

import click

from slovoform.cli import input_text, options, output
from slovoform.cli.declarations import (
    FileReader,
)
from slovoform.io import progress, treebanks
from slovoform.morphology import Morphology

if TYPE_CHECKING:
    from slovoform.text.conllu.annotation import Annotator
    from slovoform.text.tokenizer.pieces import Piece

_Task: TypeAlias = "Piece | list[treebanks.Sentence]"
"""What a worker annotates at one go: a piece of plain text, or some sentences of CoNLL-U."""

_CONLLU_START = re.compile(r"\s*+(#.*+\s++)*+[\d.-]+(\t[^\t\n]*+){9}")
"""Any comments, and then a line of ten columns that starts with a number."""
_BLOCK_OF_LINES = re.compile(r"(?s:.){1,65536}.*\n?")
"""Whole lines, about as many as a file gives at a time."""
_SENTENCES_PER_TASK = 200
"""Enough that sending them to a worker costs little beside annotating them."""
_NUMBER_PLACEHOLDER = "\ud800"
"""Stands for a sentence's number, which a worker cannot know. No text holds a lone surrogate."""


@click.command(cls=FileReader)
@click.argument("arguments", nargs=-1, metavar="[FILES | TEXT]...")
@options.grammar
@options.input_files
@click.option(
    "--from",
    "source",
    type=click.Choice(["text", "conllu", "markdown", "html"]),
    help="By default, detected.",
)
@click.option("--format", "layout", type=click.Choice(["conllu", "json", "tsv"]), default="conllu")
@click.option(
    "--wrapped/--no-wrapped",
    default=None,
    help="Whether lines end at a margin. By default, detected.",
)
@click.option("--overwrite", is_flag=True, help="Replace the lemmas that CoNLL-U has already.")
@click.option("--no-context", is_flag=True, help="Give each word its likeliest reading alone.")
@click.option("--flat-tree", is_flag=True, help="Give a placeholder tree where there is none.")
@options.jobs
@options.output_file
def annotate(
    morphology: Morphology,
    arguments: Sequence[str],
    inputs: Sequence[str],
    encoding: str | None,
    source: str | None,
    layout: str,
    wrapped: bool | None,
    overwrite: bool,
    no_context: bool,
    flat_tree: bool,
    jobs: int,
    target: str | None,
) -> None:
    """Tokenise plain text, or fill in CoNLL-U, with lemmas, parts of speech and features."""
    from slovoform.io import parallel
    from slovoform.text.conllu import annotation

    annotator = annotation.Annotator(morphology, overwrite, not no_context, flat_tree, wrapped)
    job = functools.partial(_annotated, annotator, layout)
    numbers = itertools.count(1)
    with (
        output.byte_stream(target) as stream,
        progress.counting("Annotating", inputs, to_file=bool(target)) as counted,
    ):
        tasks = _all_tasks(arguments, inputs, encoding, source, counted)
        with contextlib.closing(parallel.mapped(job, tasks, jobs)) as results:
            for sentences in results:
                texts = [
                    text.replace(_NUMBER_PLACEHOLDER, str(next(numbers))) for text in sentences
                ]
                stream.write("".join(texts).encode())
                stream.flush()


def _all_tasks(
    arguments: Sequence[str],
    inputs: Sequence[str],
    encoding: str | None,
    named_kind: str | None,
    counted: progress.Counter,
) -> Iterator[_Task]:
    """Cut the typed text, and then each input, into tasks."""
    if arguments:
        blocks = counted([input_text.typed_line(arguments)])
        yield from _tasks_of(blocks, input_text.STANDARD_INPUT, named_kind)
    for path in input_text.paths_to_read(arguments, inputs):
        blocks = counted(input_text.blocks_of(path, encoding, verbatim=True))
        yield from _tasks_of(blocks, path, named_kind)


def _tasks_of(blocks: Iterator[str], path: str, named_kind: str | None) -> Iterator[_Task]:
    """Detect the kind of one input, unless --from has named it, and cut it into tasks."""
    from slovoform.text.tokenizer.pieces import pieces

    start = _read_past_comments(blocks)
    blocks = itertools.chain([start], blocks)
    if markup_kind := input_text.markup_of(path, start, named_kind):
        yield from _pieces_of_markup("".join(blocks), markup_kind)
    elif _is_conllu(path, start, named_kind):
        sentences = treebanks.sentences(blocks, input_text.name_of(path))
        while batch := list(itertools.islice(sentences, _SENTENCES_PER_TASK)):
            yield batch
    else:
        yield from pieces(blocks)


def _read_past_comments(blocks: Iterator[str]) -> str:
    """Take blocks until one has a line that is neither empty nor a comment, and join them."""
    taken = []
    for block in blocks:
        taken.append(block)
        if any(line.strip() and not line.startswith("#") for line in block.split("\n")):
            break
    return "".join(taken)


def _is_conllu(path: str, start: str, named_kind: str | None) -> bool:
    """Tell whether --from, or else the file's name or its start, says that it is CoNLL-U."""
    if named_kind:
        return named_kind == "conllu"
    return path.endswith(".conllu") or bool(_CONLLU_START.match(start))


def _pieces_of_markup(source: str, kind: str) -> "Iterator[Piece]":
    """Cut the text of HTML or Markdown into pieces that know their characters' file offsets."""
    from slovoform.io import markup
    from slovoform.text.tokenizer.pieces import pieces

    extract = markup.read(source, kind)
    for piece in pieces(_BLOCK_OF_LINES.findall(extract.text)):
        span = slice(piece.start, piece.start + len(piece.text))
        yield piece._replace(places=(extract.starts[span], extract.ends[span]))


def _annotated(annotator: "Annotator", layout: str, task: _Task) -> list[str]:
    """Annotate a task, and write each sentence with a placeholder for its number."""
    from slovoform.text.conllu.annotation import as_json

    if isinstance(task, list):
        sentences = [annotator.filled(sentence) for sentence in task]
    else:
        sentences = list(annotator.of_text(task))
        for sentence in sentences:
            sentence.comments.insert(0, f"# sent_id = {_NUMBER_PLACEHOLDER}")
    if layout == "tsv":
        return [_as_tsv(sentence) for sentence in sentences]
    if layout == "json":
        return [as_json(sentence) for sentence in sentences]
    return [str(sentence) for sentence in sentences]


def _as_tsv(sentence: treebanks.Sentence) -> str:
    """Write a line for each token: its sentence's number, and then its columns of CoNLL-U."""
    return "".join("\t".join([_NUMBER_PLACEHOLDER, *token]) + "\n" for token in sentence.tokens)


COMMANDS = (annotate,)
