"""Get from a grammar's name to its archive, compiling only when there is need."""

import os
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from slovoform.archive import cache, wheels
from slovoform.archive.open_archive import open_archive
from slovoform.archive.reader import Archive
from slovoform.errors import GrammarError, InputError
from slovoform.features import FeatureSpec
from slovoform.grammar import locate
from slovoform.io import files
from slovoform.io.files import StrPath
from slovoform.morphology import Morphology

if TYPE_CHECKING:
    from slovoform.explain.derivations import Derivation
    from slovoform.grammar.model import Grammar
    from slovoform.io.treebanks import Sentence

DEFAULT_GRAMMAR = "uk"
Paths = StrPath | Sequence[StrPath]


def load(
    grammar: "StrPath | Grammar" = DEFAULT_GRAMMAR,
    *,
    lexicon: Paths = (),
    stems: Paths = (),
    attestation: bool = True,
    context: StrPath | None = None,
) -> Morphology:
    """Open a grammar for lookup. One that is not compiled yet is compiled, and then cached.

    Args:
        grammar: A bundled name, a grammar's folder, a store, a `.far` archive, or a `Grammar`.
        lexicon: Tables of your own words. They are laid over the archive, with no compiling.
        stems: Tables of further stems for the rules.
        attestation: If False, no list of finished forms affects the rules' weights.
        context: A file that `slovoform train` wrote, for `tag` to use in place of the grammar's.

    Raises:
        InputError: There is no such grammar, table or model.
        GrammarError: The grammar or a table has mistakes. Its `problems` holds them all.
        ArchiveError: The archive is damaged, foreign or in a newer format.
        MissingDependencyError: The grammar must be compiled, and pynini is not installed.

    Example:
        >>> slovoform.load("ru").lemmatize("людьми")
        'человек'
    """
    entries = []
    if lexicon:
        from slovoform.grammar.paradigms import read_tables

        entries = read_tables(_paths(lexicon))
    model = b""
    if context is not None:
        from slovoform.text.tagger.context_model import ContextModel

        ContextModel.from_bytes(model := files.read_bytes(context), context)
    return Morphology(_archive(grammar, _paths(stems), attestation), entries, model)


def _archive(grammar: "StrPath | Grammar", stems: Sequence[Path], attestation: bool) -> Archive:
    def build(output: Path) -> None:
        from slovoform.compiling import compile_grammar

        compile_grammar(grammar, output, stems, attestation, lean=True)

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


def is_uncompiled(grammar: StrPath, stems: Paths = ()) -> bool:
    """Whether this is a grammar's source that `load` would first have to compile."""
    if isinstance(grammar, str) and not stems and wheels.installed(grammar):
        return False
    path = locate.find(grammar)
    return locate.is_source(path) and not cache.path_for(path, _paths(stems)).exists()


def load_for_examples(grammar: "Grammar") -> Morphology | None:
    """Compile only what the examples need, outside the cache. None if they need the whole."""
    import tempfile

    from slovoform.archive.writer import write_archive
    from slovoform.compiler import excerpts
    from slovoform.compiler.build import build

    if (excerpt := excerpts.for_examples(grammar)) is None:
        return None
    try:
        compiled = build(excerpt)
    except GrammarError:
        # An excerpt may have no words. If the fault is the grammar's, the whole will report it.
        return None
    with tempfile.TemporaryDirectory() as folder:
        write_archive(path := Path(folder) / "excerpt.far", compiled, lean=True)
        return Morphology(Archive(path))


def compile(
    grammar: "StrPath | Grammar",
    output: StrPath,
    *,
    stems: Paths = (),
    attestation: bool = True,
    train: Paths = (),
) -> None:
    """Compile a grammar into a FAR archive, which `load`, pynini and OpenFst's tools open.

    Args:
        grammar: A bundled name, a grammar's folder, a store, or a `Grammar`.
        output: The file to write. What was there stays until the new archive is whole.
        stems: Tables of further stems for the rules.
        attestation: If False, no list of finished forms affects the rules' weights.
        train: CoNLL-U files, to whose lemmas and tags the weights are adapted.

    Raises:
        GrammarError: The grammar or a table has mistakes. Its `problems` holds them all.
        MissingDependencyError: pynini is not installed.
        Error: The file cannot be written.

    Example:
        >>> slovoform.compile("uk-participles-paper", "paper.far")
        >>> slovoform.load("paper.far").lemmatize("несено")
        'нести'
    """
    from slovoform.compiling import compile_grammar

    compile_grammar(grammar, output, _paths(stems), attestation, _paths(train), lean=False)


def explain(morphology: Morphology, word: str, features: FeatureSpec = None) -> "list[Derivation]":
    """Show how the rules build a word, step by step, or which constraints block it.

    Args:
        morphology: A grammar that has rules.
        word: A written word, right or wrong, or a lemma.
        features: Those of the form that is meant, if `word` is a lemma.

    Returns:
        The derivations, best first. One that is blocked names the constraints in `blocked_by`.

    Raises:
        InputError: The grammar has no rules.
        MissingDependencyError: pynini is not installed.

    Example:
        >>> [step.name for step in slovoform.explain(uk, "люблений")[0].steps]
        ['IV.7']
    """
    from slovoform.explain.derivations import Explainer

    return Explainer(morphology).explain(word, features)


def annotate(
    morphology: Morphology,
    text: str | Iterable[str],
    *,
    context: bool = True,
    flat_tree: bool = False,
) -> "Iterator[Sentence]":
    """Split a text into sentences and tokens, and give each token its lemma and tags.

    Args:
        morphology: The grammar of the text's language.
        text: The text, or its lines. They are read as the result is.
        context: If False, each word gets the reading that is likeliest when it stands alone.
        flat_tree: Hang every token on the first word, for tools that refuse a file with no tree.

    Returns:
        The sentences. `str` of one is CoNLL-U.

    Example:
        >>> [token.lemma for token in next(slovoform.annotate(uk, "Діти читали.")).tokens]
        ['дитина', 'читати', '.']
    """
    from slovoform.text.conllu import annotation
    from slovoform.text.tokenizer.pieces import pieces

    annotator = annotation.Annotator(morphology, context=context, flat_tree=flat_tree)
    for piece in pieces([text] if isinstance(text, str) else text):
        yield from annotator.of_text(piece)


def _paths(paths: Paths) -> list[Path]:
    return [Path(path) for path in ([paths] if isinstance(paths, str | os.PathLike) else paths)]
