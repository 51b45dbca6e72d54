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
GIVEN_NAME_AS_SURNAME = 2.0
"""The surname is a given name of the gender that the table lists under `rare surname`. Богдан,
"Bohdan", is a common surname and Оксана, "Oksana", is not, so Богдан Оксана is a woman."""
NOUN_AND_GIVEN_NAME_AS_SURNAME = 1.0
"""The same, where the given name is a common noun too, as many surnames are: Лілія, "lily"."""
NO_SURNAME = 1.0
"""The surname is listed under `no surname`. So Петро Лілія is a man, and Богдан Лілія a woman."""

# For each part, if the case of the name was not given.

FORM_OF_ANOTHER_NAME = 2.0
"""The word is taken for a nominative, and the dictionary has it only as another case of a name."""
FAR_RARER = 4.0
"""A woman's given name may be spelt as a case of a man's. If it weighs this much more, as Russian
Дмитрия does beside "of Dmitry", it pays RARITY even where a nominative is to be expected."""
GIVEN_NAME_OF_TABLE = 1.0
"""The table alone has this given name, so it is rarer than one that the dictionary spells alike.
Russian Кира Муратова is a woman, though Кира is also "of Kir"."""
SURNAME_LIKE_ANOTHER_CASE = 1.5
"""The nominative is asked for, and the word is taken for one. But it is no listed surname, its end
is not typical of one, and it may as well be a case of another: Russian Стармера, "of Starmer"."""

# For the whole name.

UNEXPECTED_CASE = 0.25
"""The case of the name was not given, and is not the one to expect. Most names come in the
nominative, save those whose nominative is asked for. But many forms of one name look like the
nominative of another, so this only breaks a tie."""
LOCATIVE_CASE = 0.75
"""The case of the name was not given, and is the locative, which seldom comes with no preposition.
So Russian Байденом is the instrumental of Байден, and not the locative of an adjective."""
TITLE_WITH_CAPITAL = 1.5
"""The last title has a capital, and so may as well be the surname."""
AGAINST_TITLE = 8.0
"""The gender is not the one that a title shows. This outweighs any one unlisted part."""

BEAM = 1.75
"""A gender or a case that costs less than this above the best one gives results too. It is less
than the cost of an unlisted surname."""
