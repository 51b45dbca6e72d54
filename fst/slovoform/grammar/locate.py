"""Find grammars and the files they depend on, without parsing them.

Every `load` comes through here to compute its cache key, so this module imports little.
"""

import contextlib
import re
from pathlib import Path

from slovoform.compat import former_paths
from slovoform.errors import InputError, suggest
from slovoform.io.files import StrPath, read_lines

MAIN_FILE = "grammar.slovo"
SUFFIX = ".slovo"
DICTIONARY_NAME = re.compile(r"pymorphy3-dicts-[a-z]+")
"""A grammar is data, so it may name dictionaries only, never an arbitrary package."""
_SQLITE_HEADER = b"SQLite format 3\0"
_NAMED_SOURCE = re.compile(
    r"""
    \b(?:include|from|roots|in)     # a keyword that the name of a source follows
    (?:\s|\\\s*(?:\#.*)?\n)*+       # spaces, or a backslash that continues the line
    "([^"\n]{1,255})"               # the name, which is no longer than a file's can be
    """,
    re.VERBOSE,
)


def _bundled_folder() -> Path:
    """Find the bundled grammars: a wheel holds them in the package, and a checkout at its top."""
    package = Path(__file__).resolve().parents[1]
    in_wheel = package / "grammars"
    if in_wheel.is_dir():
        return in_wheel
    checkout = package.parents[1]
    return checkout / "grammars"


BUNDLED = _bundled_folder()


def bundled_names() -> list[str]:
    """The names of the grammars that come with the package, sorted."""
    return sorted(path.parent.name for path in BUNDLED.glob(f"*/{MAIN_FILE}"))


def find(grammar: StrPath) -> Path:
    """Find the main file of a bundled grammar or a folder, or else the file that was named.

    Raises:
        InputError: There is no such grammar or file.
    """
    if isinstance(grammar, str) and grammar in bundled_names():
        return BUNDLED / grammar / MAIN_FILE
    path = Path(grammar)
    try:
        if path.is_dir():
            if not (path / MAIN_FILE).is_file():
                raise InputError(f"{path} is not a grammar: it holds no {MAIN_FILE}")
            return path / MAIN_FILE
        if path.exists():
            return path
    except OSError as error:
        raise InputError(f"cannot open {path}: {error.strerror}") from None
    names = bundled_names()
    hint = suggest(str(grammar), names, f"The bundled grammars are {', '.join(names)}.")
    raise InputError(f"no grammar, folder or archive is called {str(grammar)!r}. {hint}")


def is_source(path: Path) -> bool:
    """Tell by its name whether a file is written in the notation."""
    return path.suffix.lower() == SUFFIX


def is_store(path: Path) -> bool:
    """Tell by its first bytes whether a file is a lexicon store, which is an SQLite database."""
    with contextlib.suppress(OSError), path.open("rb") as stream:
        return stream.read(len(_SQLITE_HEADER)) == _SQLITE_HEADER
    return False


def name_of(main_file: Path) -> str:
    """Name a grammar after its folder or, if its main file has a name of its own, after that."""
    if main_file.name == MAIN_FILE:
        return main_file.resolve().parent.name
    return main_file.stem


def resolve(name: str, beside: Path) -> Path:
    """Find the file that a name in the file `beside` stands for.

    It is looked for in that file's folder, and then among the bundled grammars. The name of a
    folder stands for its main file. If nothing is found, the result is a path that does not exist.
    """
    for root in (beside.parent, BUNDLED):
        for path in (root / name, root / name / MAIN_FILE):
            if is_file(path):
                return path
    if present_name := former_paths.present_name(name):
        return BUNDLED / present_name
    return beside.parent / name


def is_file(path: Path) -> bool:
    """Tell whether there is such a file. A name that the system refuses is simply no file."""
    try:
        return path.is_file()
    except (OSError, ValueError):
        return False


def dependencies(main_file: Path) -> tuple[list[Path], list[str]]:
    """Find all that a grammar names, directly or through the files that it includes.

    Returns:
        The files, with the main file first; and the names that are no files, such as packages.
    """
    paths = [main_file.resolve()]
    other_names = []
    # The list grows during the loop, so that included files are searched in their turn.
    for path in paths:
        if not is_source(path):
            continue
        text = "\n".join(read_lines(path))
        for name in _NAMED_SOURCE.findall(text):
            target = resolve(name, path)
            if not is_file(target):
                other_names.append(name)
            elif target.resolve() not in paths:
                paths.append(target.resolve())
    return paths, other_names
