"""The roles that a word may have in a name, under their Universal Dependencies names."""

from typing import NamedTuple

NAME_TYPE = "NameType"
"""The feature whose values are the three kinds of part."""
GIVEN = "Giv"
PATRONYMIC = "Pat"
SURNAME = "Sur"
KINDS = (GIVEN, PATRONYMIC, SURNAME)
GENDERS = ("Masc", "Fem")


class NameRole(NamedTuple):
    """A kind of part in one gender, such as a woman's surname."""

    kind: str
    gender: str


ROLES = tuple(NameRole(kind, gender) for kind in KINDS for gender in GENDERS)
ROLE_INDEX: dict[tuple[str, str], int] = {role: index for index, role in enumerate(ROLES)}

RoleCosts = tuple[float, ...]
"""For each of ROLES, how unlikely a word is to have it. It is a tuple so as to be a cache key."""
