"""Files and streams: encodings, tables, CoNLL-U, OpenFst's binary layouts, progress."""
