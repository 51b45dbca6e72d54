"""Parse noun phrases by a grammar's patterns, and put them into other forms.

`typed_phrase` cuts a text into pieces, and `word_finder` finds the `words` that start at each.
`parser` matches the patterns against those words, which gives `matches`. `rewriting` changes the
words that a match names, and `inflection` ranks the results.
"""
