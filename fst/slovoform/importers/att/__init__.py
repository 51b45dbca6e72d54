"""Transducers from HFST, foma, lttoolbox and OpenFst: reading, importing and compiling."""
