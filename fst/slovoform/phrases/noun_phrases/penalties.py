"""What a parse of a noun phrase costs. The parse with the lowest sum is the best.

The penalties stand together here because each has meaning only beside the others.
"""

# For each reading that a parse uses.

RARITY = 0.4
"""For each unit of weight that the reading has above the word's likeliest one."""
OTHER_FORM = 0.7
"""The context model chose another form of the same word. Forms are often spelt alike, and agreement
is the better evidence for them, so this is the smallest penalty."""
OTHER_WORD = 2.0
"""The context model chose another lemma or part of speech."""

# For the head. Few phrases have these, so each must lose to a parse with a plain noun.

PLURAL_NAME_AS_HEAD = 3.0
"""The head is the plural of a proper name. This outweighs OTHER_WORD."""
PRONOUN_AS_HEAD = 6.0
"""The head is a pronoun, which more often modifies a noun after it."""
MODIFIER_AS_HEAD = 9.0
"""The head is an adjective that serves as a noun, which is the last resort."""

# For each word before the head.

MODIFIER_REWARD = 2.5
"""Taken off for a modifier that agrees. It exceeds OTHER_WORD, so agreement can overrule the
context model."""
LOOSE_AGREEMENT = 0.7
"""The modifier agrees only as one in a list or after a number may. Full agreement wins over it."""
INTERVENING_WORD = 3.0
"""The word depends on a modifier, as думой does in Russian принятый думой закон, "a law passed by
the Duma". It also forfeits one MODIFIER_REWARD, so that no parse gains by reaching over a word for
a modifier."""
DECLINED_AS_INVARIABLE = 6.0
"""The word is passed over as an adverb or a particle, though the context model gave it a case."""

# For a noun that is coordinated with the head.

CONJUNCT_IN_OTHER_NUMBER = 2.0
"""Its number is not the head's. This chooses among the conjunct's readings, and outweighs
OTHER_FORM. It does not count towards the parse."""

BEAM = 2.5
"""A parse that costs more than this above the best one is dropped."""
