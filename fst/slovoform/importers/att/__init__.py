"""Read, import and compile transducers from HFST, foma, lttoolbox and OpenFst.

The entry points are attributes of the package. Each is imported when it is first used.
"""

import importlib
from typing import Any

_MODULE_OF = {
    "CAPITALS": "settings",
    "SIDES": "settings",
    "Summary": "grammar_folder",
    "analysis_first": "machines",
    "import_machine": "grammar_folder",
    "read": "machines",
    "usual_lemma": "machines",
    "written_side": "machines",
}


def __getattr__(name: str) -> Any:
    """Import the module that defines an entry point, and return the entry point."""
    if name not in _MODULE_OF:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(importlib.import_module(f"{__name__}.{_MODULE_OF[name]}"), name)
