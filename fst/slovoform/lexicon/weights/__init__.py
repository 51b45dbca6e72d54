"""Estimate the weights of words and inflections from frequencies. Start at `estimation`.

The code is vectorised, as a lexicon has millions of readings. Every array has one axis, which its
name or docstring gives:

    text        a string of the frequency list, such as "leaves"
    word        an entry of the lexicon, such as the noun "leaf"
    cell        a place in the paradigm of one class, such as its plural
    inflection  one of the variants that fill a cell, numbered through all the classes in turn
    reading     one way to read a text: a word with an inflection

An array called `x_of_y` has an item for each y, which is the number of an x. So
`frequency_by_text[text_of_reading]` has an item for each reading.
"""
