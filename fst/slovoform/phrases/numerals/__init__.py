"""Write numbers in words, and read them back.

`rules` and `words` read the grammar's two tables. `layout` puts the words of a number in a row.
`spelling`, which is the way in, takes forms from that row. `reading` has `parser` find the number
that some words name, and then checks the words against the same row.

`amounts` writes a number with its unit. It has `sums` check the number, and `units` find the noun.
"""
