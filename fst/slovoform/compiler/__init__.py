"""Turn a grammar's model into transducers. Importing this package needs pynini."""

import importlib.util

from slovoform.errors import MissingDependencyError

if importlib.util.find_spec("pynini") is None:
    raise MissingDependencyError(
        "this needs pynini, which is not installed. On Linux x86-64: pip install pynini. "
        "Elsewhere: conda install -c conda-forge pynini. "
        "Lookup in a compiled .far or a data wheel needs neither"
    )
