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


class ShippedGrammar(WorkerPlugin):
    """Dask sends it once to each worker, also to those that join later."""

    name = "slovoform"

    def __init__(self, archive: Path) -> None:
        self._data = archive.read_bytes()

    def setup(self, worker: Any) -> None:
        path = Path(worker.local_directory) / "grammar.far"
        with files.replacing(path) as stream:
            stream.write(self._data)
        self._data, self.morphology = b"", slovoform.load(path)


def annotate(text: str) -> str:
    """The archive holds the context model too, so readings are chosen as on one machine."""
    plugin: Any = get_worker().plugins["slovoform"]
    sentences = enumerate(slovoform.annotate(plugin.morphology, text), 1)
    return "".join(f"# sent_id = {number}\n{sentence}" for number, sentence in sentences)


def annotate_corpus(client: Any, grammar: str, paths: Iterable[Path], folder: Path) -> None:
    """Each file is a task. Few are under way at a time, so the corpus need not fit in memory."""
    client.register_plugin(ShippedGrammar(slovoform.load(grammar).archive.path))
    running: Any = as_completed()
    targets, window = dict[Any, Path](), 4 * sum(client.nthreads().values())

    def save_one() -> None:
        future = next(running)
        files.write_text(targets.pop(future), future.result())

    for path in paths:
        text = "".join(files.read_file_blocks(path, verbatim=True))
        future = client.submit(annotate, text, pure=False)
        targets[future] = folder / f"{path.name}.conllu"
        running.add(future)
        if len(targets) > window:
            save_one()
    while targets:
        save_one()


if __name__ == "__main__":
    if len(sys.argv) < 5:
        raise SystemExit(__doc__)
    scheduler, grammar_name, output, *names = sys.argv[1:]
    if len({Path(name).name for name in names}) < len(names):
        raise SystemExit("Two files have the same name, so their results would too.")
    annotate_corpus(Client(scheduler), grammar_name, map(Path, names), Path(output))
