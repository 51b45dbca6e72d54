"""Turn the hints of a call, such as its features, into what a walker takes."""

from collections.abc import Callable, Sequence
from typing import Literal, NamedTuple

from slovoform import features as feature_sets
from slovoform.archive.reader import Archive
from slovoform.errors import InputError
from slovoform.features import CLEARED, POS, Features, FeatureSpec
from slovoform.labels import DOUBTED, Kind, LabelTable
from slovoform.lookup import open_ended, walker_tables
from slovoform.lookup.walker_tables import TagIndex
from slovoform.readings import Reading

Guess = bool | Literal["always"]
FormsOf = Callable[[str], list[Reading]]
_MOST_REQUESTS = 4096


class Request(NamedTuple):
    wanted: Features
    allowed: bytes | None
    """A byte for each symbol, or None for any tag."""
    flags: int
    guesses: bool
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
    ) -> None:
        self._inventory, self._conventions = archive.metadata["features"], archive.conventions
        self._labels, self._index, self._analytic = labels, index, analytic
        self._doubted = walker_tables.tier_bit(archive.labels, DOUBTED)
        self._made: dict[object, Request] = {}
        self.tiers: dict[str, int] = {}
        """For each source, such as `guess`, the flags that pick its tiers."""
        for number, tier in enumerate(walker_tables.tiers_of(archive.labels, archive.conventions)):
            self.tiers[tier.source] = self.tiers.get(tier.source, 0) | 1 << number
        self.unhinted = Request(Features(), None, sum(self.tiers.values()), True)

    def get(
        self, features: FeatureSpec, pos: str | None, guess: Guess, generating: bool = False
    ) -> Request:
        try:
            hints = tuple(features.items()) if isinstance(features, dict) else features
            key = hints, pos, guess, generating
            return self._made[key]
        except KeyError:
            if len(self._made) >= _MOST_REQUESTS:
                self._made.clear()
            request = self._made[key] = self._make(features, pos, guess, generating)
            return request
        except TypeError:
            return self._make(features, pos, guess, generating)

    def flags_with_fallback(self, request: Request) -> int:
        """The flags for a walker's call whose fallback is `TokenReader.left_over`."""
        return (
            request.flags
            | walker_tables.REMEMBERED * (request[:4] == self.unhinted[:4])
            | walker_tables.CAPITALS_FALL_BACK * bool(self._conventions.acronym)
        )

    def _make(
        self, features: FeatureSpec, pos: str | None, guess: Guess, generating: bool
    ) -> Request:
        wanted = feature_sets.checked(features, pos, self._inventory)
        if guess not in (True, False, "always"):
            raise InputError(f"guess is True, False or 'always', not {guess!r}")
        flags = self.unhinted.flags & ~(0 if guess else self.tiers.get("guess", 0))
        if guess == "always":
            flags |= walker_tables.EVERY_TIER
        elif generating:
            flags &= ~self._doubted
        request = Request(wanted, self._allowed(wanted) if wanted else None, flags, bool(guess))
        if not generating:
            return request
        return request._replace(analytic=self._analytic(request), kept=self._kept_by(wanted))

    def _allowed(self, wanted: Features) -> bytes:
        if Kind.FEATURE in self._labels.kinds:
            return open_ended.allowed_for(wanted, self._labels, self._conventions)
        return self._index.fitting(wanted)

    def _kept_by(self, wanted: Features) -> list[tuple[str, str | None]]:
        """A request for all forms keeps nothing."""
        usual = self._conventions.headword | self._conventions.headword_defaults
        return [
            (name, None if value == CLEARED else value)
            for name, value in usual.items()
            if name not in wanted and wanted.keys() - {POS}
        ]
