"""Build the fallbacks that guess at words which no lexicon has."""
