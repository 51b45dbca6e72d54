"""Word formation: how productive the models are, which base a word has, and what it gives."""
