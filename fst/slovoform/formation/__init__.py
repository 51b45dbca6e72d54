"""Word formation: how productive the models are, which base a word has, and what it gives.

At compile time, `productivity` counts each model's pairs in the lexicon, and `discovery` mines new
models. At lookup, `candidates` finds the possible bases of a word, `ranking` scores them, and
`derivation` makes the results. `translation` builds on those.
"""
