"""The command that makes a text ready for a voice."""

import contextlib
import functools
import json
import sys
from collections.abc import Iterable, Iterator, Sequence

import click

from slovoform.cli import options
from slovoform.io import files, progress
from slovoform.morphology import Morphology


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
@click.option("-o", "--output", "target", metavar="FILE", help="Write to this file.")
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
    job = functools.partial(_spoken, morphology, abbreviations, stress, layout)
    job((0, ""))  # A missing table or missing stress shows before any input is read.
    with contextlib.ExitStack() as stack:
        stream = stack.enter_context(files.replacing(target)) if target else sys.stdout.buffer
        counted = stack.enter_context(progress.counting("Verbalizing", inputs, bool(target)))

        def blocks() -> Iterator[str]:
            if text:
                yield " ".join(text) + "\n"
            for path in inputs or ([] if text else ["-"]):
                yield from counted(options.blocks_of(path, encoding, verbatim=True))

        results = parallel.mapped(job, _with_offsets(blocks()), jobs)
        for result in stack.enter_context(contextlib.closing(results)):
            stream.write(result.encode(errors="replace"))
            stream.flush()


def _with_offsets(blocks: Iterable[str]) -> Iterator[tuple[int, str]]:
    offset = 0
    for block in blocks:
        yield offset, block
        offset += len(block)


def _spoken(
    morphology: Morphology,
    abbreviations: str | None,
    stress: bool,
    layout: str,
    task: tuple[int, str],
) -> str:
    offset, block = task
    if layout == "text":
        spoken = morphology.verbalize(block, abbreviations=abbreviations)
        return morphology.stress(spoken) if stress else spoken
    spans = [
        span._replace(start=offset + span.start, end=offset + span.end)
        for span in morphology.verbalize_spans(block, abbreviations=abbreviations)
    ]
    if layout == "json":
        return "".join(json.dumps(span._asdict(), ensure_ascii=False) + "\n" for span in spans)
    return "".join("\t".join(map(str, span)) + "\n" for span in spans)


COMMANDS = (verbalize,)
