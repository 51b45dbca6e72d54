"""Commands that read running text."""

import contextlib
import functools
import itertools
import re
import sys
from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING

import click

from slovoform.cli import options
from slovoform.io import files, progress, treebanks
from slovoform.morphology import Morphology

if TYPE_CHECKING:
    from slovoform.text.conllu.annotation import Annotator
    from slovoform.text.tokenizer.tokens import Piece

_CONLLU = re.compile(r"\s*+(#.*+\s++)*+[\d.-]+(\t[^\t\n]*+){9}")
_BLOCK = re.compile(r"(?s:.){1,65536}.*\n?")
_SENTENCES_A_TASK = 200
_NUMBER = "\ud800"
"""Holds the place of a sentence's number, which only the parent knows. No text has it."""


@click.command()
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
@click.option("-o", "--output", "target", metavar="FILE", help="Write to this file.")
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
    with contextlib.ExitStack() as stack:
        stream = stack.enter_context(files.replacing(target)) if target else sys.stdout.buffer
        counted = stack.enter_context(progress.counting("Annotating", inputs, bool(target)))
        typed = [("-", [" ".join(arguments) + "\n"])] if arguments else []
        named = (
            (path, options.blocks_of(path, encoding, verbatim=True))
            for path in inputs or ([] if arguments else ["-"])
        )
        tasks = (
            task
            for path, blocks in itertools.chain(typed, named)
            for task in _tasks(blocks, path, source, counted)
        )
        results = stack.enter_context(contextlib.closing(parallel.mapped(job, tasks, jobs)))
        for texts in results:
            stream.write("".join(t.replace(_NUMBER, str(next(numbers))) for t in texts).encode())
            stream.flush()


def _tasks(
    blocks: Iterable[str], name: str, source: str | None, counted: progress.Counter
) -> "Iterator[Piece | list[treebanks.Sentence]]":
    from slovoform.text.tokenizer import tokens as tokenising

    blocks, head = counted(blocks), ""
    for block in blocks:
        head += block
        if any(line.strip() and line[0] != "#" for line in block.split("\n")):
            break
    blocks = itertools.chain([head], blocks)
    if kind := options.markup_of(name, head, source):
        yield from _pieces_of_markup("".join(blocks), kind)
        return
    if source == "text" or not (source or name.endswith(".conllu") or _CONLLU.match(head)):
        yield from tokenising.pieces(blocks)
        return
    sentences = treebanks.sentences(blocks, "standard input" if name == "-" else name)
    while batch := list(itertools.islice(sentences, _SENTENCES_A_TASK)):
        yield batch


def _pieces_of_markup(source: str, kind: str) -> "Iterator[Piece]":
    from slovoform.io import markup
    from slovoform.text.tokenizer import tokens as tokenising

    extract = markup.read(source, kind)
    for piece in tokenising.pieces(_BLOCK.findall(extract.text)):
        own = slice(piece.start, piece.start + len(piece.text))
        yield piece._replace(places=(extract.starts[own], extract.ends[own]))


def _annotated(
    annotator: "Annotator", layout: str, task: "Piece | list[treebanks.Sentence]"
) -> list[str]:
    from slovoform.text.conllu.annotation import as_json

    if isinstance(task, list):
        sentences = list(map(annotator.filled, task))
    else:
        sentences = list(annotator.of_text(task))
        for sentence in sentences:
            sentence.comments.insert(0, f"# sent_id = {_NUMBER}")
    if layout == "tsv":
        return [
            "".join("\t".join([_NUMBER, *token]) + "\n" for token in sentence.tokens)
            for sentence in sentences
        ]
    return list(map(as_json if layout == "json" else str, sentences))


COMMANDS = (annotate,)
