"""Turn entries into paradigm classes, stems and weights. Nothing here builds an automaton."""
