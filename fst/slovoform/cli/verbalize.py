"""The command that makes a text ready for a voice."""

import contextlib
import functools
import itertools
import json
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import click

from slovoform.cli import input_text, options, output
from slovoform.io import progress
from slovoform.morphology import Morphology


class _PlacedBlock(NamedTuple):
    """Whole lines of the input, and the offset in all the input at which they start."""

    text: str
    offset: int


@click.command()
@click.argument("text", nargs=-1)
@options.grammar
@options.input_files
@click.option("--stress", is_flag=True, help="Mark the stressed vowels too.")
@click.option("--abbreviations", metavar="TSV", help="Add your own units and abbreviations.")
@click.option(
    "--format",
    "layout",
    type=click.Choice(["text", "tsv", "json"]),
    default="text",
    help="The whole text (the default), or a line for each span that is replaced.",
)
@options.jobs
@options.output_file
def verbalize(
    morphology: Morphology,
    text: Sequence[str],
    inputs: Sequence[str],
    encoding: str | None,
    stress: bool,
    abbreviations: str | None,
    layout: str,
    jobs: int,
    target: str | None,
) -> None:
    """Write out the numbers, dates and abbreviations in TEXT, files or standard input."""
    from slovoform.io import parallel

    if stress and layout != "text":
        raise click.UsageError("--stress marks a whole text, so it goes with --format text")
    if layout == "text":
        job = functools.partial(_spoken_text, morphology, abbreviations, stress)
    else:
        job = functools.partial(_span_lines, morphology, abbreviations, layout)
    job(_PlacedBlock("", 0))  # A missing table or missing stress fails before any input is read.
    with (
        output.byte_stream(target) as stream,
        progress.counting("Verbalizing", inputs, to_file=bool(target)) as counted,
    ):
        blocks = counted(input_text.verbatim_blocks(text, inputs, encoding))
        if text:
            blocks = itertools.chain([input_text.typed_line(text)], blocks)
        with contextlib.closing(parallel.mapped(job, _with_offsets(blocks), jobs)) as results:
            for result in results:
                stream.write(result.encode(errors="replace"))
                stream.flush()


def _with_offsets(blocks: Iterable[str]) -> Iterator[_PlacedBlock]:
    offset = 0
    for block in blocks:
        yield _PlacedBlock(block, offset)
        offset += len(block)


def _spoken_text(
    morphology: Morphology, abbreviations: str | None, stress: bool, block: _PlacedBlock
) -> str:
    """Verbalize a block, and mark its stress if that is asked for."""
    spoken = morphology.verbalize(block.text, abbreviations=abbreviations)
    return morphology.stress(spoken) if stress else spoken


def _span_lines(
    morphology: Morphology, abbreviations: str | None, layout: str, block: _PlacedBlock
) -> str:
    """Write a line of JSON or TSV for each replaced span, with its offsets in all the input."""
    lines = []
    for span in morphology.verbalize_spans(block.text, abbreviations=abbreviations):
        placed = span._replace(start=block.offset + span.start, end=block.offset + span.end)
        if layout == "json":
            lines.append(json.dumps(placed._asdict(), ensure_ascii=False) + "\n")
        else:
            lines.append("\t".join(map(str, placed)) + "\n")
    return "".join(lines)


COMMANDS = (verbalize,)
