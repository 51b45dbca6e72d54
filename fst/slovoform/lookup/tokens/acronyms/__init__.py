"""Acronyms, known or not. They stay whole and in capitals, and take their endings in lower case.

`reader` is the way in. It asks `recognition` whether a word is an acronym, and takes the forms from
the `dictionary`, or else makes them with the endings of the `model_words`.
"""
