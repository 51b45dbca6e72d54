"""The design of a context model: what it looks at in a sentence.

The model is linear. A reading's score is the sum of one weight for each feature template, and the
tagger looks for the path through the sentence whose readings score highest.

An *attribute* is one number that describes a reading, such as the hash of its lemma. A *view* is an
attribute that the design makes of some features of the tag. The attributes of a reading are its
*row*.

A *position* picks a row, as seen from the token that is being scored. It is a neighbour at a fixed
offset, one of the two readings chosen last, or a *landmark*: the nearest reading of some sort, such
as the last preposition.

A *feature template* joins a *context*, which is some attributes of some positions, to a *label*,
which is some attributes of the reading that is being scored. The model has a weight for each
combination of their values. A line gives a context, a colon, and a label for each template:

    governor.lemma : case, animate    two templates, each with the governor's lemma as its context
    -1.word +1.kinds : lemma+kind     a context of two terms, and a label of two attributes
    : tag                             no context, so it learns how common each tag is
    last.kind : kind ~ last           `~` adds how the reading agrees with a position
    next_noun.distance : kind         `distance` is how many tokens away a position is
    subject~verb : kind_case          how two positions agree, and which of them comes first

Stored models spell their designs with the names in this module, so these must not change.
"""

from typing import NamedTuple

TOKEN_ATTRIBUTES = (
    "word",  # The token in lower case.
    "end1",  # Its last letter,
    "end2",  # its last two,
    "end3",  # and its last three.
    "start",  # Its first three letters.
    "shape",  # Whether it has capitals, digits and so on, and whether it opens the sentence.
    "kinds",  # The set of values that its readings have in the design's first view,
    "cases",  # and in the second.
)
"""The attributes that all the readings of a token share."""

READING_ATTRIBUTES = (
    "lemma",
    "lemma_end",  # The last three letters of the lemma.
    "lag",  # The offset of its weight from that of the token's first reading, in buckets.
    "rarity",  # Its own weight, in buckets.
    "source",  # Whether it comes from the lexicon, a rule or a guess.
)
"""The attributes of each reading, apart from the views of its tag."""

NEIGHBOUR_OFFSETS = {"-2": -2, "-1": -1, "0": 0, "+1": 1, "+2": 2, "+3": 3}
"""The positions at a fixed offset from the token. Each has the row of its token's first reading."""
CHOSEN_POSITIONS = ("last", "second_last")
"""The positions of the readings that were chosen for the two tokens before."""

DISTANCE = "distance"
"""In a context, this stands in the place of an attribute."""
KIND = "kind"
"""A feature that every reading gets: its part of speech, unless `ModelDesign.kinds` has another."""
WHOLE_TAG = "*"
"""In a view, this stands for all the features."""

Condition = dict[str, str]
"""The features that a reading must have. A value may offer several, as `Nom|Acc` does."""


class Landmark(NamedTuple):
    """A position that holds the nearest reading of some sort, or else is blank."""

    set_by: list[Condition]
    """A reading that meets any of these becomes the landmark."""
    cleared_by: list[Condition]
    """The landmark is not looked for past a reading that meets any of these."""
    blocked_by: str = ""
    """The name of another landmark behind. While that one has a reading, this one takes none."""


class ModelDesign(NamedTuple):
    """The attributes, positions and feature templates of a model, and how widely it searches."""

    kinds: list[tuple[str, Condition]]
    """The readings that act as another part of speech. The first that fits gives the `kind`."""
    views: dict[str, list[str]]
    """The name of each view, and the features that it is made of."""
    agreeing: list[str]
    """The features that `~` compares."""
    behind: dict[str, Landmark]
    """The landmarks among the readings that have been chosen."""
    ahead: dict[str, Landmark]
    """The landmarks among the first readings of the tokens to come."""
    templates: list[str]
    """The lines of feature templates."""
    beam: int
    """The most hypotheses that the search keeps after each token."""
    threshold: int
    """A hypothesis whose score is further than this below the best one is dropped."""
