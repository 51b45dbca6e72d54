"""The search for a word's paths in a lookup image, in C and in Python."""
