"""The former facts that a grammar in format 3 states in the notation."""

import dataclasses
from typing import Any

from slovoform.conventions import Conventions

_FORMER_LINES: tuple[dict[str, Any], ...] = (
    {"longest_ordinal_ending": 3},
    {"longest_said_acronym": 5, "wordlike_shapes": "CVCVC CVCCV"},
    {"longest_spelt_acronym": 8, "spelt_shapes": "CCCC* *CCCCC* *CCCC VCCCVV* VCCC?VV* CCVCCC"},
    {"longest_rare_acronym": 4},
    {"unchanging_shapes": "CC*C"},
    {"declining_shapes": "*C"},
    {"usually_declining_shapes": "VC ?*V*C"},
    {"acronym_links": "'’ʼ"},
    {"longest_capital_ending": 3},
    {"roman_digits": "IVX"},
)
"""The fields that each line of the notation fills, with the values that the engine assumed."""


def added_to(conventions: Conventions) -> Conventions:
    """Give an older grammar's conventions the facts of each line that it does not state.

    It may state some, itself or in a file of a bundled grammar that it includes.
    """
    unstated: dict[str, Any] = {}
    for line in _FORMER_LINES:
        if not any(getattr(conventions, name) for name in line):
            unstated |= line
    return dataclasses.replace(conventions, **unstated)
