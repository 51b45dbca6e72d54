"""Turn the hints of a call, such as its features, into what a walker takes."""

from collections.abc import Callable, Sequence
from typing import Literal, NamedTuple

from slovoform import features as feature_sets
from slovoform.archive.reader import Archive
from slovoform.errors import InputError
from slovoform.features import CLEARED, POS, Features, FeatureSpec
from slovoform.labels import DOUBTED, Kind, LabelTable
from slovoform.lookup import open_ended
from slovoform.lookup.walker import tables
from slovoform.lookup.walker.tables import TagIndex
from slovoform.readings import Reading

Guess = bool | Literal["always"]
FormsOf = Callable[[str], list[Reading]]
_MOST_REQUESTS = 4096


class Request(NamedTuple):
    """The checked hints of one call."""

    wanted: Features
    allowed: bytes | None
    """A byte for each symbol, or None for any tag."""
    flags: int
    guesses: bool
    first_pass_flags: int = 0
    """`flags`, and those that make the walker leave the words that need Python's judgement."""
    analytic: FormsOf | None = None
    """Gives a lemma's forms of several words, if any such form may have the wanted features."""
    kept: Sequence[tuple[str, str | None]] = ()
    """The features of a lemma that generation was not asked to change."""


class Requests:
    """Checks hints, and remembers the requests that it made of them."""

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
        self._made: dict[object, Request] = {}

        self._fallback_flags = 0
        if archive.conventions.acronym:
            self._fallback_flags |= tables.CAPITALS_FALL_BACK
        if knows_stress:
            self._fallback_flags |= tables.MARKS_FALL_BACK

        self.tiers: dict[str, int] = {}
        """For each source, such as `guess`, the flags that pick its tiers."""
        for number, tier in enumerate(tables.tiers_of(archive.labels, archive.conventions)):
            self.tiers[tier.source] = self.tiers.get(tier.source, 0) | 1 << number
        self.unhinted = self.get(None, None, True)

    def get(
        self, features: FeatureSpec, pos: str | None, guess: Guess, generating: bool = False
    ) -> Request:
        """The request for these hints. Raises FeatureError or InputError for a wrong one."""
        try:
            hints = tuple(features.items()) if isinstance(features, dict) else features
            key = hints, pos, guess, generating
            return self._made[key]
        except KeyError:
            if len(self._made) >= _MOST_REQUESTS:
                self._made.clear()
            request = self._made[key] = self._make(features, pos, guess, generating)
            return request
        except TypeError:  # A hint cannot be hashed.
            return self._make(features, pos, guess, generating)

    def _make(
        self, features: FeatureSpec, pos: str | None, guess: Guess, generating: bool
    ) -> Request:
        wanted = feature_sets.checked(features, pos, self._inventory)
        allowed = self._allowed(wanted) if wanted else None
        flags = self._flags(guess, generating)
        request = Request(wanted, allowed, flags, bool(guess))
        if generating:
            return request._replace(analytic=self._analytic(request), kept=self._kept_by(wanted))
        first_pass_flags = flags | self._fallback_flags
        if not wanted and guess is True:
            first_pass_flags |= tables.REMEMBERED
        return request._replace(first_pass_flags=first_pass_flags)

    def _flags(self, guess: Guess, generating: bool) -> int:
        """The flags that pick the tiers to search."""
        if guess not in (True, False, "always"):
            raise InputError(f"guess is True, False or 'always', not {guess!r}")
        flags = sum(self.tiers.values())
        if not guess:
            flags &= ~self.tiers.get("guess", 0)
        if guess == "always":
            flags |= tables.EVERY_TIER
        elif generating:
            flags &= ~self._doubted_tier
        return flags

    def _allowed(self, wanted: Features) -> bytes:
        if Kind.FEATURE in self._labels.kinds:
            return open_ended.allowed_for(wanted, self._labels, self._conventions)
        return self._index.fitting(wanted)

    def _kept_by(self, wanted: Features) -> list[tuple[str, str | None]]:
        """The headword's features that `wanted` leaves alone. A request for all forms has none."""
        if not wanted.keys() - {POS}:
            return []
        usual = self._conventions.headword | self._conventions.headword_defaults
        return [
            (name, None if value == CLEARED else value)
            for name, value in usual.items()
            if name not in wanted
        ]
