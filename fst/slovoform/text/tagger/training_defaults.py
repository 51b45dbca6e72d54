"""What training does unless it is told otherwise.

This is apart from `training` so that the command line can show it without importing numpy.
"""

ROUNDS = 6
"""The passes over the data."""
