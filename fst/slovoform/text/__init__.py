"""Running text: split it into sentences and tokens, tag them, and write them as CoNLL-U."""
