"""Decline the names of people.

`layout` splits a name into titles and parts. `parsing` finds the kind of each part and the gender,
by the costs in `penalties`. `words` and `titles` decline single words, and `declension`, which is
the way in, puts them together. `evidence` tells a name from a phrase that looks like one.
"""
