"""Turn the hints of a call, such as its features, into what a walker takes."""

from collections.abc import Callable, Sequence
from typing import Literal, NamedTuple

from slovoform import features as feature_sets
from slovoform.archive.reader import Archive
from slovoform.conventions import Conventions
from slovoform.errors import InputError
from slovoform.features import CLEARED, POS, Features, FeatureSpec
from slovoform.labels import DOUBTED, Kind, LabelTable
from slovoform.lookup import open_ended
from slovoform.lookup.walker import tables
from slovoform.lookup.walker.tables import TagIndex
from slovoform.readings import Reading

Guess = bool | Literal["always"]
"""Whether to guess: at unknown words, at none, or at known ones too."""
FormsOf = Callable[[str], list[Reading]]
"""Gives the forms of a lemma."""
KeptFeatures = Sequence[tuple[str, Sequence[str]]]
"""The name of each feature that a form should keep, and its usual values. It may also have none."""
_MOST_REQUESTS = 4096
"""Each takes a byte for every symbol, so this bounds the memory of a server that gets any hints."""


class Request(NamedTuple):
    """The checked hints of one call."""

    wanted: Features
    """The features that results must have, with any part of speech as `pos`."""
    allowed: bytes | None
    """A byte for each symbol, or None for any tag."""
    flags: int
    """The tiers to search, and how. `walker.tables` names the bits."""
    guesses: bool
    first_pass_flags: int = 0
    """`flags`, and those that make the walker leave the words that need Python's judgement."""
    analytic: FormsOf | None = None
    """Gives a lemma's forms of several words, if any such form may have the wanted features."""
    kept: KeptFeatures = ()
    """The features of a lemma that generation was not asked to change."""
    unasked: Sequence[str] = ()
    """Those of `added_features` that generation was not asked for."""


def added_features(conventions: Conventions) -> list[str]:
    """Name the features that no headword usually has, and that no word inflects for.

    Only another word can add one, and it means something else, as a negated participle does.
    """
    return [
        name
        for name, usual in conventions.headword_defaults.items()
        if usual == CLEARED and not any(name in names for names in conventions.inflecting.values())
    ]


def without_hints(request: Request, flags: int) -> Request:
    """Make a request for any features in the given tiers. It guesses if `request` does."""
    return Request(Features(), None, flags, request.guesses)


class Requests:
    """Checks hints, and remembers the requests that it made of them.

    Args:
        analytic: Is `tokens.reader.SeveralWords.analytic`.
        knows_stress: Whether a stress mark can narrow the readings of a word.
    """

    def __init__(
        self,
        archive: Archive,
        labels: LabelTable,
        index: TagIndex,
        analytic: Callable[[Request], FormsOf | None],
        knows_stress: bool,
    ) -> None:
        self._inventory = archive.metadata["features"]
        self._conventions = archive.conventions
        self._labels = labels
        self._index = index
        self._analytic = analytic
        self._doubted_tier = tables.tier_bit(archive.labels, DOUBTED)
        self._added_features = added_features(archive.conventions)
        self._made: dict[object, Request] = {}

        self._fallback_flags = 0
        if archive.conventions.acronym or archive.conventions.preferences:
            self._fallback_flags |= tables.CAPITALS_FALL_BACK
        if knows_stress:
            self._fallback_flags |= tables.SKIP_STRESSED

        self.tiers: dict[str, int] = {}
        """For each source, such as `guess`, the flags that pick its tiers."""
        for number, tier in enumerate(tables.tiers_of(archive.labels, archive.conventions)):
            tier_bit = 1 << number
            self.tiers[tier.source] = self.tiers.get(tier.source, 0) | tier_bit
        self.unhinted = self.get(features=None, pos=None, guess=True)

    def get(
        self, features: FeatureSpec, pos: str | None, guess: Guess, generating: bool = False
    ) -> Request:
        """Find the request for these hints. Raises FeatureError or InputError for a wrong one."""
        try:
            hints = tuple(features.items()) if isinstance(features, dict) else features
            key = hints, pos, guess, generating
            return self._made[key]
        except KeyError:
            if len(self._made) >= _MOST_REQUESTS:
                self._made.clear()
            request = self._make(features, pos, guess, generating)
            self._made[key] = request
            return request
        except TypeError:  # A hint cannot be hashed.
            return self._make(features, pos, guess, generating)

    def _make(
        self, features: FeatureSpec, pos: str | None, guess: Guess, generating: bool
    ) -> Request:
        """Check hints, and make their request anew."""
        wanted = feature_sets.checked(features, pos, self._inventory)
        allowed = self._allowed(wanted) if wanted else None
        flags = self._flags(guess, generating)
        request = Request(wanted, allowed, flags, bool(guess))
        if generating:
            return request._replace(
                analytic=self._analytic(request),
                kept=self._kept_by(wanted),
                unasked=[name for name in self._added_features if name not in wanted],
            )
        first_pass_flags = flags | self._fallback_flags
        if not wanted and guess is True:
            first_pass_flags |= tables.REMEMBERED
        return request._replace(first_pass_flags=first_pass_flags)

    def _flags(self, guess: Guess, generating: bool) -> int:
        """Find the flags that pick the tiers to search."""
        if guess not in (True, False, "always"):
            raise InputError(f"guess is True, False or 'always', not {guess!r}")
        flags = sum(self.tiers.values())
        if not guess:
            flags &= ~self.tiers.get("guess", 0)
        if guess == "always":
            flags |= tables.EVERY_TIER
        elif generating:  # A doubted word is understood, but is not offered.
            flags &= ~self._doubted_tier
        return flags

    def _allowed(self, wanted: Features) -> bytes:
        """Mark the symbols that a path with the wanted features may have."""
        if Kind.FEATURE in self._labels.kinds:
            return open_ended.allowed_for(wanted, self._labels, self._conventions)
        return self._index.fitting(wanted)

    def _kept_by(self, wanted: Features) -> KeptFeatures:
        """Find the headword's features that `wanted` leaves alone. A whole paradigm keeps none."""
        if not wanted.keys() - {POS}:
            return []
        usual = self._conventions.headword | self._conventions.headword_defaults
        return [
            (name, values.split("|"))
            for name, values in usual.items()
            if name not in wanted and name not in self._added_features
        ]
