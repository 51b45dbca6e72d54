"""Get from a grammar's name to its archive, compiling only when there is need."""

import os
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from slovoform import progress
from slovoform.archive import cache, wheels
from slovoform.archive.open_archive import open_archive
from slovoform.archive.reader import Archive
from slovoform.errors import InputError
from slovoform.features import FeatureSpec
from slovoform.files import StrPath
from slovoform.grammar import locate
from slovoform.lookup.morphology import Morphology

if TYPE_CHECKING:
    from slovoform.grammar.model import Grammar
    from slovoform.pipelines.explain import Derivation
    from slovoform.treebanks import Sentence

DEFAULT_GRAMMAR = "uk"
Paths = StrPath | Sequence[StrPath]


def load(
    grammar: "StrPath | Grammar" = DEFAULT_GRAMMAR,
    *,
    lexicon: Paths = (),
    stems: Paths = (),
    attestation: bool = True,
) -> Morphology:
    """Open a bundled grammar, a folder, a store, a `.far` archive or a model built in Python.

    All but an archive or an installed data wheel are compiled on first use, and then cached.
    `lexicon` names tables of your own words, which are laid over the archive with no compiling.
    `stems` names tables of further stems for the rules. With `attestation=False`, no finished
    forms affect the rules' weights.
    """
    entries = []
    if lexicon:
        from slovoform.grammar.paradigms import read_tables

        entries = read_tables(_paths(lexicon))
    return Morphology(_archive(grammar, _paths(stems), attestation), entries)


def _archive(grammar: "StrPath | Grammar", stems: Sequence[Path], attestation: bool) -> Archive:
    def build(output: Path) -> None:
        _compile(grammar, output, stems, attestation, (), lean=True)

    if not isinstance(grammar, str | os.PathLike):
        return cache.adopt(build)
    if isinstance(grammar, str) and not stems and attestation:
        if packaged := wheels.installed(grammar):
            return open_archive(packaged)
    path = locate.find(grammar)
    if locate.is_source(path) or locate.is_store(path):
        variant = "" if attestation else "unattested"
        source = " ".join([variant, *(str(file.resolve()) for file in [path, *stems])])
        return cache.fetch(cache.path_for(path, stems, variant), build, source)
    if stems or not attestation:
        raise InputError(f"{path} is already compiled; name the grammar's folder to change it")
    return open_archive(path)


def compile(
    grammar: "StrPath | Grammar",
    output: StrPath,
    *,
    stems: Paths = (),
    attestation: bool = True,
    train: Paths = (),
) -> None:
    """Compile a grammar into a FAR archive. What was at `output` stays until the new is whole.

    `train` names CoNLL-U files, to whose lemmas and tags the weights are adapted.
    """
    _compile(grammar, output, stems, attestation, train, lean=False)


def _compile(
    grammar: "StrPath | Grammar",
    output: StrPath,
    stems: Paths,
    attestation: bool,
    train: Paths,
    *,
    lean: bool,
) -> None:
    import dataclasses

    from slovoform.grammar import model, paradigms, reader

    if isinstance(grammar, str | os.PathLike) and locate.is_store(locate.find(grammar)):
        from slovoform.store.transfer import edited_grammar

        if stems:
            raise InputError("a store takes no further stems")
        grammar = edited_grammar(grammar)
    elif isinstance(grammar, str | os.PathLike):
        grammar = reader.read(grammar, _paths(stems))
    elif not isinstance(grammar, model.Grammar):
        raise InputError(f"a grammar is a name, a path or a Grammar, not {type(grammar).__name__}")
    elif stems:
        raise InputError("add stems to a grammar built in Python through its classes")
    if not attestation:
        grammar = dataclasses.replace(grammar, attestation=None)
    corpus = [item for path in _paths(train) for item in paradigms.read_corpus(path)]
    from slovoform.compiler.build import build

    with progress.shown(f"Compiling {grammar.name}") as report:
        build(grammar, output, report, corpus, lean=lean)


def explain(morphology: Morphology, word: str, features: FeatureSpec = None) -> "list[Derivation]":
    """How the rules build a written word, or a lemma's form with these features, step by step.

    If constraints block it, each derivation names them in `blocked_by`. Needs pynini.
    """
    from slovoform.pipelines.explain import Explainer

    return Explainer(morphology).explain(word, features)


def annotate(morphology: Morphology, text: str | Iterable[str]) -> "Iterator[Sentence]":
    """The sentences of a text, or of its lines, with lemmas and tags. `str` of one is CoNLL-U."""
    from slovoform.pipelines import annotation, tokenising

    annotator = annotation.Annotator(morphology)
    for piece in tokenising.pieces([text] if isinstance(text, str) else text):
        yield from annotator.of_text(piece)


def _paths(paths: Paths) -> list[Path]:
    return [Path(path) for path in ([paths] if isinstance(paths, str | os.PathLike) else paths)]
