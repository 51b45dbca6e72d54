"""Annotate a corpus on a Dask cluster. Workers need slovoform, but no pynini and no shared disk.

python examples/dask_corpus.py SCHEDULER GRAMMAR OUTPUT_FOLDER TEXT_FILE...
"""

import sys
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from dask.distributed import Client, WorkerPlugin, as_completed, get_worker

import slovoform
from slovoform.io import files

TASKS_PER_THREAD = 4
"""Enough tasks are under way to keep each worker busy, and few enough to fit in memory."""


class ShippedGrammar(WorkerPlugin):
    """A compiled grammar that Dask sends once to each worker, also to those that join later."""

    name = "slovoform"

    def __init__(self, archive: Path) -> None:
        self._archive_bytes = archive.read_bytes()

    def setup(self, worker: Any) -> None:
        """Write the archive to the worker's own disk, and load it from there."""
        path = Path(worker.local_directory) / "grammar.far"
        with files.replacing(path) as stream:
            stream.write(self._archive_bytes)
        self.morphology = slovoform.load(path)
        self._archive_bytes = b""  # The file holds them now, so the memory can be freed.


def annotate(text: str) -> str:
    """Turn a text into CoNLL-U. This runs on a worker.

    The archive holds the context model too, so readings are chosen as on one machine.
    """
    plugin: Any = get_worker().plugins[ShippedGrammar.name]
    sentences = enumerate(slovoform.annotate(plugin.morphology, text), 1)
    return "".join(f"# sent_id = {number}\n{sentence}" for number, sentence in sentences)


def annotate_corpus(client: Any, grammar: str, paths: Iterable[Path], folder: Path) -> None:
    """Annotate each file as one task, and write its result to `folder` as NAME.conllu."""
    archive = slovoform.load(grammar).archive.path
    client.register_plugin(ShippedGrammar(archive))
    most_tasks = TASKS_PER_THREAD * sum(client.nthreads().values())
    running: Any = as_completed()
    output_paths: dict[Any, Path] = {}

    def save_next_result() -> None:
        """Wait for any task to finish, and write its result."""
        future = next(running)
        files.write_text(output_paths.pop(future), future.result())

    for path in paths:
        text = "".join(files.read_file_blocks(path, verbatim=True))
        # Dask would merge pure tasks for two files with the same text into one.
        future = client.submit(annotate, text, pure=False)
        output_paths[future] = folder / f"{path.name}.conllu"
        running.add(future)
        if len(output_paths) > most_tasks:
            save_next_result()
    while output_paths:
        save_next_result()


def main(arguments: list[str]) -> None:
    """Check the command line, and annotate the files that it names."""
    try:
        scheduler, grammar, folder, first_file, *other_files = arguments
    except ValueError:
        raise SystemExit(__doc__) from None
    paths = [Path(name) for name in (first_file, *other_files)]
    if len({path.name for path in paths}) < len(paths):
        raise SystemExit("Two files have the same name, so their results would too.")
    annotate_corpus(Client(scheduler), grammar, paths, Path(folder))


if __name__ == "__main__":
    main(sys.argv[1:])
