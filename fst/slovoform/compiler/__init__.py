"""Build the transducers of a grammar. `build.py` takes the steps in order.

Every machine here has the analysis (a lemma, then symbols) on its upper side, which is OpenFst's
input, and the written word on its lower side, which is the output. Weights are tropical: they add
up along a path, and the lowest is the best.

The tries of a paradigm lexicon are built without pynini. The rules need it.
"""
