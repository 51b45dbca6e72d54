"""Decline the names of people."""

import functools
from typing import TYPE_CHECKING

from slovoform.archive import companions
from slovoform.calls.base import Calls
from slovoform.errors import InputError
from slovoform.features import FeatureSpec
from slovoform.readings import Reading

if TYPE_CHECKING:
    from slovoform.phrases.names import Names


class NameCalls(Calls):
    def decline_name(self, name: str, features: FeatureSpec = None) -> list[Reading]:
        """Put a person's name into a case.

        Args:
            name: A given name, patronymic and surname, or some of them, in the nominative and in
                either order. It may have initials, and titles before it.
            features: The `Case`; by default, every case. `Gender` and `NameType` override what
                the name itself shows.

        Returns:
            The forms, best first, spelt as the name was typed. Where the gender stays open, those
            of both genders. A text that cannot be a name gives none.

        Raises:
            InputError: The grammar has no rules for names, or the name is not a string.
            FeatureError: The grammar lacks a feature or value.

        Example:
            >>> uk.decline_name("Шевченко Тарас Григорович", "Case=Gen")[0].text
            'Шевченка Тараса Григоровича'
        """
        if (names := self._names) is None:
            raise InputError(f"{self.name} has no rules for the names of people")
        return names.decline(name, self._request(features, None, True).wanted)

    @functools.cached_property
    def _names(self) -> "Names | None":
        if not companions.has(self.archive, "names"):
            return None
        from slovoform.phrases.names import Names

        return Names(
            self.archive, self._words, Calls(companions.grammar(self.archive, "names"))._words
        )
