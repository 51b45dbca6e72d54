"""Look words up in a compiled archive. Nothing here imports pynini."""
