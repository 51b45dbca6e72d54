"""Build the transducer of a paradigm lexicon, and of the words that are derived from it.

The machines are tries of paths. A path is a key, in which each character stands for a pair of
labels, and one closing arc, which may lead into a trie that was built before. Arcs stay plain
tuples of upper label, lower label, weight and next state, as there are millions of them.
"""
