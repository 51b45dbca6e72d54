"""From entries to paradigm classes, stems and weights. Nothing here builds an automaton."""
