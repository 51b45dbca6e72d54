"""Hunspell spelling dictionaries: reading, importing and compiling."""
