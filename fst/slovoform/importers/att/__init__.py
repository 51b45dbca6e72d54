"""Read, import and compile transducers from HFST, foma, lttoolbox and OpenFst.

The entry points are attributes of the package. Each is imported when it is first used.
"""

from slovoform.io import imports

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

__getattr__ = imports.lazy_attributes(__name__, _MODULE_OF)
