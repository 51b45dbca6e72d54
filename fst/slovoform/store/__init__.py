"""A paradigm lexicon in a SQLite file, after Lyubchenko, Shevchenko and Shyrokov."""
