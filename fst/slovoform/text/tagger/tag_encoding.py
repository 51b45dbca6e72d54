"""Turn a reading's tag into the numbers that the decoders work with."""

import functools
import zlib
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from slovoform.features import POS, agrees, spell
from slovoform.text.tagger.context_design import KIND, WHOLE_TAG, Condition, ModelDesign

_CACHED_PARTS = 1 << 12
"""Tags share most of their parts, so far fewer parts than tags need to be worked out."""
_ABSENT = 0
"""The number of an agreeing feature that a tag does not have."""
_HIGHEST_BYTE = 255


class EncodedTag(NamedTuple):
    """A tag as numbers. native/lattice.c reads the fields in this order."""

    views: tuple[int, ...]
    """The hash of each view."""
    agreeing: int
    """A byte for each agreeing feature, lowest first, with the number of its value."""
    sets_landmarks: int
    """A bit for each landmark that such a reading becomes. Those behind have the lowest bits."""
    clears_landmarks: int
    """A bit for each landmark that is not looked for past such a reading."""


class TagEncoder:
    """Encodes tags for one design."""

    def __init__(self, design: ModelDesign) -> None:
        self._design = design
        self._views = [tuple(names) for names in design.views.values()]
        self._value_numbers: dict[str | None, int] = {None: _ABSENT}
        self._landmarks = [*design.behind.values(), *design.ahead.values()]
        tested: set[str] = set()
        for landmark in self._landmarks:
            tested.update(*landmark.set_by, *landmark.cleared_by)
        self._tested_features = sorted(tested)
        self._hash_view = functools.lru_cache(_CACHED_PARTS)(_hash_view)
        self._landmark_bits = functools.lru_cache(_CACHED_PARTS)(self._find_landmark_bits)

    def encode(self, pos: str, features: Mapping[str, str]) -> EncodedTag:
        """Encode a part of speech with its features."""
        tag = {POS: pos, **features}
        tag[KIND] = self._kind_of(pos, tag)
        sets, clears = self._landmark_bits(*map(tag.get, self._tested_features))
        return EncodedTag(self._hash_views(tag), self._pack_agreeing(tag), sets, clears)

    def _kind_of(self, pos: str, tag: Mapping[str, str]) -> str:
        """Return the part of speech that a tag acts as."""
        for kind, condition in self._design.kinds:
            if agrees(condition, tag):
                return kind
        return pos

    def _hash_views(self, tag: Mapping[str, str]) -> tuple[int, ...]:
        """Hash each view of a tag."""
        hashes = []
        for names in self._views:
            if WHOLE_TAG in names:
                hashes.append(_hash_features(tag))
            else:
                hashes.append(self._hash_view(names, *map(tag.get, names)))
        return tuple(hashes)

    def _pack_agreeing(self, tag: Mapping[str, str]) -> int:
        """Pack the values of the agreeing features into a byte each.

        The numbers are only compared with each other, so values are numbered as they are met.
        """
        numbers = self._value_numbers
        packed = []
        for name in self._design.agreeing:
            next_number = len(numbers) % _HIGHEST_BYTE + 1
            packed.append(numbers.setdefault(tag.get(name), next_number))
        return int.from_bytes(packed, "little")

    def _find_landmark_bits(self, *values: str | None) -> tuple[int, int]:
        """Return the landmarks set, and those cleared, by these values of the tested features."""
        features = _present_features(self._tested_features, values)
        sets = 0
        clears = 0
        for bit, landmark in enumerate(self._landmarks):
            if _meets_any(landmark.set_by, features):
                sets |= 1 << bit
            if _meets_any(landmark.cleared_by, features):
                clears |= 1 << bit
        return sets, clears


def _meets_any(conditions: Sequence[Condition], features: Mapping[str, str]) -> bool:
    return any(agrees(condition, features) for condition in conditions)


def _hash_view(names: Sequence[str], *values: str | None) -> int:
    """Hash the values that a tag has for the features of a view."""
    return _hash_features(_present_features(names, values))


def _hash_features(features: Mapping[str, str]) -> int:
    """Hash features by their spelling, which is the same in every process."""
    return zlib.crc32(spell(features).encode())


def _present_features(names: Sequence[str], values: Sequence[str | None]) -> dict[str, str]:
    """Pair names with values, and leave out those that have none."""
    return {name: value for name, value in zip(names, values, strict=True) if value is not None}
