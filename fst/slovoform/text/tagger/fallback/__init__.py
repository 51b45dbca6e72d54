"""The decoder in Python, for machines with no C compiler.

Each module mirrors the file of its name in ../native/, and must give the same results.
"""
