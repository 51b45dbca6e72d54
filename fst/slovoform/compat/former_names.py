"""Keep the modules of earlier releases importable, since programs and pickles name them."""

import functools
import importlib
import sys
from collections.abc import Sequence
from importlib.machinery import ModuleSpec
from pathlib import Path
from types import ModuleType

from slovoform.io.tables import Columns, read_table

_PREFIX = "slovoform."
_DISSOLVED_PACKAGES = ("calls", "pipelines")


@functools.cache
def moved_modules() -> dict[str, str]:
    """The present name of each module that has moved, such as `io.files` for `files`."""
    table = Path(__file__).with_name("former_modules.tsv")
    rows = read_table(table, Columns(["former", "present"]))
    return {row.cells["former"]: row.cells["present"] for row in rows}


class _FormerModuleFinder:
    """Comes last among the finders, so it is asked only about modules that have no file."""

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if not name.startswith(_PREFIX):
            return None
        former = name.removeprefix(_PREFIX)
        is_package = former in _DISSOLVED_PACKAGES
        if not is_package and former not in moved_modules():
            return None
        return ModuleSpec(name, self, is_package=is_package)  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        """Put the present module in the place of the empty one that Python has made."""
        if present := moved_modules().get(module.__name__.removeprefix(_PREFIX)):
            sys.modules[module.__name__] = importlib.import_module(_PREFIX + present)


def install() -> None:
    """Have `import` find the former names from now on."""
    sys.meta_path.append(_FormerModuleFinder())
