"""Build and survey large transducers, with no need of pynini."""
