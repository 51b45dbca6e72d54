"""Turn a grammar into an archive: its transducer, and all that travels with it."""

import contextlib
import dataclasses
import functools
import json
import os
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from slovoform.archive import companions, stress_file
from slovoform.archive.writer import write_archive
from slovoform.companion_checks import check_tables
from slovoform.compat import former_companions
from slovoform.compat.former_notation import FORMAT_WITH_COMPANION_LINES
from slovoform.compiler.build import build
from slovoform.compiler.compiled import CompiledGrammar
from slovoform.errors import GrammarError, InputError, Place, Problem, warn
from slovoform.grammar import locate, paradigms, reader
from slovoform.grammar.companions import (
    GRAMMAR_ROLES,
    MODEL_ROLE,
    NEEDED_ROLES,
    Companion,
)
from slovoform.grammar.model import Grammar
from slovoform.io import far, files, progress
from slovoform.io.files import StrPath
from slovoform.text.tagger.context_model import ContextModel


class _Source(NamedTuple):
    """What is compiled."""

    grammar: Grammar
    stress_cells: list[tuple[str, str]]
    """The lemma and `stress` of each of its words that has one."""


def compile_grammar(
    grammar: StrPath | Grammar,
    output: StrPath,
    stems: Sequence[Path],
    attestation: bool,
    train: Sequence[Path] = (),
    *,
    lean: bool,
) -> None:
    """Write a grammar's archive. `slovoform.compile` describes the arguments and errors.

    A lean archive is for the cache. It does without imported stress, which `load` finds where it
    lies.
    """
    with _opened(grammar, stems) as source:
        model = source.grammar
        if not attestation:
            model = dataclasses.replace(model, attestation=None)
        _check_needed_companions(model)
        corpus = [item for path in train for item in paradigms.read_corpus(path)]
        with progress.shown(f"Compiling {model.name}") as report:
            compiled = build(model, report, corpus)
            _add_companions(compiled, model)
            _add_own_stress(compiled, source.stress_cells)
            if not lean:
                _add_imported_stress(compiled)
            report("writing the archive", 0.9)
            check = None
            if paths := _companion_paths(model):
                check = functools.partial(check_tables, paths=paths)
            write_archive(output, compiled, lean=lean, check=check)


@contextlib.contextmanager
def _opened(grammar: StrPath | Grammar, stems: Sequence[Path]) -> Iterator[_Source]:
    """Read a grammar of any kind. A store's files lie in a scratch folder meanwhile."""
    if isinstance(grammar, Grammar):
        if stems:
            raise InputError("add stems to a grammar built in Python through its classes")
        yield _Source(grammar, _stress_cells(grammar))
    elif not isinstance(grammar, str | os.PathLike):
        raise InputError(f"a grammar is a name, a path or a Grammar, not {type(grammar).__name__}")
    elif locate.is_store(locate.find(grammar)):
        from slovoform.store import transfer

        if stems:
            raise InputError("a store takes no further stems")
        with transfer.original_grammar(grammar) as main_file:
            model = transfer.edited_grammar(grammar, main_file)
            yield _Source(model, transfer.stress_cells(grammar))
    else:
        model = reader.read(grammar, stems)
        yield _Source(model, _stress_cells(model))


def _stress_cells(grammar: Grammar) -> list[tuple[str, str]]:
    return [(entry.lemma, entry.stress) for entry in grammar.paradigms.entries if entry.stress]


def _undeclared_companions(grammar: Grammar) -> dict[str, Path]:
    """The files that lie where older formats had companions, and that no line names."""
    named = [companion.path.resolve() for companion in grammar.companions]
    found = former_companions.files_beside(Path(grammar.place.file))
    return {role: path for role, path in found.items() if path.resolve() not in named}


def _check_needed_companions(grammar: Grammar) -> None:
    """Refuse a companion that would be of no use, because the grammar lacks another."""
    roles = [companion.role for companion in grammar.companions]
    problems = []
    for role in roles:
        needed = NEEDED_ROLES.get(role)
        if needed and needed not in roles:
            message = f"the companion {role} needs the companion {needed}"
            hint = f'Add the line: companion {needed} from "FILE"'
            problems.append(Problem(grammar.place, message, hint))
    if problems:
        raise GrammarError(problems)


def _companion_paths(grammar: Grammar) -> dict[str, Path]:
    """The path of each companion, by the name under which an archive knows its file."""
    undeclared = _undeclared_companions(grammar).items()
    paths = {former_companions.FILE_NAMES[role]: path for role, path in undeclared}
    return paths | {companion.name: companion.path for companion in grammar.companions}


def _add_companions(compiled: CompiledGrammar, grammar: Grammar) -> None:
    """Put each companion into a member, and the name of its file into the metadata."""
    declared = {companion.role: companion for companion in grammar.companions}
    for role, path in _undeclared_companions(grammar).items():
        name = former_companions.FILE_NAMES[role]
        key = former_companions.member_key(role)
        if key and role not in declared and grammar.is_older_than(FORMAT_WITH_COMPANION_LINES):
            _add_companion(compiled, key, Companion(role, path, name))
        else:
            hint = f'To use it, add the line: companion {role} from "{name}"'
            warn(Problem(Place(grammar.place.file, 1), f"{name} is not used", hint))
    for role, companion in declared.items():
        _add_companion(compiled, companions.member_key(role), companion)
    compiled.metadata[companions.FILE_NAMES] = {role: item.name for role, item in declared.items()}


def _add_companion(compiled: CompiledGrammar, key: str, companion: Companion) -> None:
    if companion.role in GRAMMAR_ROLES:
        data = _lean_archive_of(companion.path)
    elif companion.role == MODEL_ROLE:
        data = files.read_bytes(companion.path)
        # A damaged model is reported when it is used, so that it can be trained again.
        with contextlib.suppress(InputError):
            compiled.metadata["sources"] += ContextModel.from_bytes(data, companion.path).sources
    else:
        data = "\n".join(files.read_lines(companion.path)).encode()
    compiled.members[key] = far.carrying(data)


def _lean_archive_of(main_file: Path) -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        output = Path(folder) / "companion.far"
        write_archive(output, build(reader.read(main_file)), lean=True)
        return output.read_bytes()


def _add_own_stress(compiled: CompiledGrammar, cells: Sequence[tuple[str, str]]) -> None:
    if cells:
        compiled.members[stress_file.OWN_WORDS] = far.carrying(json.dumps(cells).encode())


def _add_imported_stress(compiled: CompiledGrammar) -> None:
    if imported := stress_file.imported(compiled.metadata["name"]):
        compiled.members[stress_file.MEMBER] = far.carrying(imported.data)
        compiled.metadata["sources"] += imported.header["sources"]
