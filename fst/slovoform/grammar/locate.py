"""Find grammars and the files they depend on, without parsing them."""

import contextlib
import re
from pathlib import Path

from slovoform.compat import former_paths
from slovoform.errors import InputError, suggest
from slovoform.io.files import StrPath, read_lines

MAIN_FILE = "grammar.slovo"
SUFFIX = ".slovo"
# A grammar is data, so it may name dictionaries only, never an arbitrary package.
DICTIONARY_NAME = re.compile(r"pymorphy3-dicts-[a-z]+")
_PACKAGE = Path(__file__).resolve().parents[1]
# A wheel holds the grammars inside the package; a checkout holds them at its top.
BUNDLED = next(
    (folder for folder in [_PACKAGE / "grammars"] if folder.is_dir()),
    _PACKAGE.parents[1] / "grammars",
)
_SQLITE = b"SQLite format 3\0"
_QUOTED = re.compile(r'\b(?:include|from|roots|in)(?:\s|\\\s*(?:#.*)?\n)*+"([^"\n]{1,255})"')


def bundled_names() -> list[str]:
    return sorted(path.parent.name for path in BUNDLED.glob(f"*/{MAIN_FILE}"))


def find(grammar: StrPath) -> Path:
    """The main file of a bundled grammar or a folder, or else the file that was named."""
    if isinstance(grammar, str) and grammar in bundled_names():
        return BUNDLED / grammar / MAIN_FILE
    path = Path(grammar)
    try:
        if path.is_dir() and not (path / MAIN_FILE).is_file():
            raise InputError(f"{path} is not a grammar: it holds no {MAIN_FILE}")
        if path.exists():
            return path / MAIN_FILE if path.is_dir() else path
    except OSError as error:
        raise InputError(f"cannot open {path}: {error.strerror}") from None
    names = bundled_names()
    hint = suggest(str(grammar), names, f"The bundled grammars are {', '.join(names)}.")
    raise InputError(f"no grammar, folder or archive is called {str(grammar)!r}. {hint}")


def is_source(path: Path) -> bool:
    return path.suffix.lower() == SUFFIX


def is_store(path: Path) -> bool:
    with contextlib.suppress(OSError), path.open("rb") as stream:
        return stream.read(len(_SQLITE)) == _SQLITE
    return False


def name_of(main_file: Path) -> str:
    return main_file.resolve().parent.name if main_file.name == MAIN_FILE else main_file.stem


def resolve(name: str, beside: Path) -> Path:
    """Where a name in a grammar file leads: beside that file, or else to a bundled grammar."""
    for root in (beside.parent, BUNDLED):
        for path in (root / name, root / name / MAIN_FILE):
            if is_file(path):
                return path
    if present_name := former_paths.present_name(name):
        return BUNDLED / present_name
    return beside.parent / name


def is_file(path: Path) -> bool:
    """As `Path.is_file`, but a name that the system refuses is simply no file."""
    try:
        return path.is_file()
    except (OSError, ValueError):
        return False


def dependencies(main_file: Path) -> tuple[list[Path], list[str]]:
    """Every file that the grammar names, directly or not, and the other sources that it names."""
    paths, names = [main_file.resolve()], []
    for path in paths:
        if not is_source(path):
            continue
        for name in _QUOTED.findall("\n".join(read_lines(path))):
            target = resolve(name, path)
            if not is_file(target):
                names.append(name)
            elif target.resolve() not in paths:
                paths.append(target.resolve())
    return paths, names
