"""What a parse of a name costs. The parse with the lowest sum is the best.

The grammar's weights for the ends of words, and its costs of orders, are on the same scale.
"""

from slovoform.phrases.names.roles import GIVEN, PATRONYMIC, SURNAME

# For each part.

UNLISTED = {GIVEN: 5.0, PATRONYMIC: 0.5, SURNAME: 2.0}
"""The dictionary does not list the word as this kind of name. It has most given names but few of
all surnames, and a patronymic is known by its end."""
RARITY = 0.5
"""For each unit of weight that a listed name has above the likeliest name of the same spelling."""
HIGHEST_RARITY = 3.0
"""RARITY adds no more, so that a rare given name still costs less than an unlisted one."""
UNCHANGED_GIVEN_NAME = 1.0
"""A form more often comes from a given name that declines than from one that does not."""
INITIAL_AS_SURNAME = 3.0
"""An initial nearly always stands for a given name or a patronymic."""

# For the whole name.

OBLIQUE_CASE = 0.25
"""The name is not in the nominative, and its case was not given. Most names come in the nominative.
But many other forms also look like some rare nominative, so this only breaks a tie."""
TITLE_WITH_CAPITAL = 1.5
"""The last title has a capital, and so may as well be the surname."""
AGAINST_TITLE = 8.0
"""The gender is not the one that a title shows. This outweighs any one unlisted part."""

BEAM = 1.75
"""A gender or a case that costs less than this above the best one gives results too. It is less
than the cost of an unlisted surname."""
