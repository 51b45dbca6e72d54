"""Show how a grammar works: derivations, what blocks a word, classes of lemmas, and drawings."""
