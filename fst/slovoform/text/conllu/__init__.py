"""Write text and its readings as CoNLL-U."""
