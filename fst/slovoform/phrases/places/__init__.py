"""Decline one word as the name of a place.

`declension` does that for most names, and `hyphenated` for those with a noun before the hyphen.
`features` gives the forms of another word the features of a place.
"""
