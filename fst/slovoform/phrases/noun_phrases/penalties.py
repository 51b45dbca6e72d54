"""What a word costs in a parse, beside the weights of the grammar's patterns.

The parse with the lowest sum is the best. The patterns' weights are on the same scale.
"""

RARITY = 0.4
"""For each unit of weight that a reading has above the word's likeliest one."""
OTHER_FORM = 0.7
"""The context model chose another form of the same word. Forms are often spelt alike, and agreement
is the better evidence for them, so this is small."""
OTHER_WORD = 2.0
"""The context model chose another lemma or part of speech."""
OF_A_MODIFIER = 0.3
"""A modifier pays this share of those three, since it must agree with its noun, which has paid."""
ADJECTIVE_AS_NOUN = 2.0
"""The context model chose a noun that is also an adjective in that very form. If the next noun
agrees with it, that is seldom by chance: головне управління is "main office", and not "the main
thing of an office"."""
PLACE_AS_COMMON_NOUN = 4.0
"""A word with a capital is taken for a common noun, though a listed place has that form. The place
is far rarer, but the capital outweighs that."""
LATER_TOPONYM = 0.5
"""For each likelier place that has a form of this spelling."""
UNUSUAL_NAME = 0.3
"""For each unit of cost that the rules for names give to a person's name."""

ALREADY_IN_THAT_CASE = 0.5
"""The text may be in any case, and is taken to be in the one that is asked for. That is the less
likely request, so this breaks a tie."""

BEAM = 2.5
"""A match that costs more than this above the best of its kind is dropped."""
