"""Transducers for other toolkits. These need pynini."""
