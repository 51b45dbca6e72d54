"""From a paradigm lexicon to its transducer, with the words that are derived from it."""
