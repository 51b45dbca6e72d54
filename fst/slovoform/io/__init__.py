"""Files, streams and processes: encodings, tables, CoNLL-U, OpenFst's layouts, and progress."""
