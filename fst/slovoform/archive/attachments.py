"""Files beside a grammar's source that go into its archive as they are."""

from pathlib import Path

from slovoform.grammar import locate

CONTEXT = "context"
"""The key of the member that holds the context model."""
SENTENCE_ENDS, CONLLU = "sentence-ends", "conllu"
"""The keys of the tables for running text."""
FILE_NAMES = {CONTEXT: "context.model", SENTENCE_ENDS: "sentence-ends.tsv", CONLLU: "conllu.tsv"}


def beside(main_file: Path) -> dict[str, Path]:
    """Those that are there, by the keys of their members."""
    if main_file.name != locate.MAIN_FILE:
        return {}
    paths = {key: main_file.with_name(name) for key, name in FILE_NAMES.items()}
    return {key: path for key, path in paths.items() if path.is_file()}
