"""Compile morphemes, constraints and ordered rules into the transducer of a rule grammar.

The construction is the classical one: a lexicon transducer composed with a cascade of rewrite
rules. `cascade.py` puts it together. These terms are used throughout:

    head    A label that follows the letters of a morpheme. It tells the morpheme's class and
            features, and so is also the boundary that a rule writes as `+`.
    chain   A word as a string of morphemes: `fox<stem>s<ending Number=Plur>`.
    trait   A feature that only constraints and rules see, and that no result shows.
    stage   The transducer of one constraint or rule, from chains to chains.
    mark    What is left of a head once the rules have run: only the morpheme's class.
    tag     The label that ends a path, and holds the word's features.

The word "foxes" passes through these forms, each the lower side of one machine and the upper side
of the next:

    fox                                         the lemma
    fox<stem>s<ending Number=Plur>              after the morphotactics
    fox<stem>es<ending Number=Plur>             after the stages
    fox<mark>es<mark><tag Number=Plur>          after `path_tags.tagged`

Last, `path_tags.raised` moves the marks and the tag to the upper side, and leaves `foxes` below.
"""
