"""Search a lookup image for a word's paths, in C or with the Python fallback."""
