"""Build every automaton. The tries of a paradigm lexicon need no pynini; the rules do."""
