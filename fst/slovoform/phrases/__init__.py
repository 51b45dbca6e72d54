"""Forms of several words: analytic forms, noun phrases, names, numerals and agreement with numbers.

`service` is the way in. It asks `dispatch` what kind of text it was given, and the folders `names`,
`numerals` and `noun_phrases` each inflect one kind.

Examples in this package are Ukrainian, unless they are said to be Russian.
"""
