"""Import pynini, or say how to install it. No other module imports it directly."""

from slovoform.errors import MissingDependencyError

try:
    import pynini
    import pywrapfst
except ImportError:
    raise MissingDependencyError(
        "this needs pynini, which is not installed. On Linux x86-64: pip install pynini. "
        "Elsewhere: conda install -c conda-forge pynini. "
        "Lookup in a compiled .far or a data wheel needs neither"
    ) from None

__all__ = ["pynini", "pywrapfst"]
