"""Read a word with a capital as a name, where a rare form of another word would hide it.

The Russian surname Маратов is in no dictionary, and is spelt like "of the Marats". Lookup stops at
the first tier that knows a word, so it would never guess at the surname. A grammar's `prefer` lines
name such pairs, and the walker leaves their words to this module.
"""

from slovoform.conventions import Conventions, Preference
from slovoform.features import POS, agrees
from slovoform.lookup.inflection import having
from slovoform.lookup.ranking import by_weight, with_cost, without_duplicates
from slovoform.lookup.requests import Request
from slovoform.lookup.tokens.spelling import TypedSpelling
from slovoform.lookup.walker.interface import Walker
from slovoform.lookup.walker.tables import EVERY_TIER, FIRST_TIER, TagIndex
from slovoform.readings import Reading

_LEAD = 1.0
"""How far a preferred name is put ahead of its rival. It is little, so that context can undo it."""


class PreferredNames:
    """Applies the `prefer` lines of one grammar."""

    def __init__(
        self, walker: Walker, index: TagIndex, conventions: Conventions, spelling: TypedSpelling
    ) -> None:
        self._walker = walker
        self._index = index
        self._preferences = conventions.preferences
        self._fold = spelling.fold
        self._allowed_by_line: dict[int, bytes] = {}

    def may_apply_to(self, typed: str) -> bool:
        """Tell whether the grammar has any such line, and the word starts with a capital."""
        return bool(self._preferences) and typed.lstrip()[:1].isupper()

    def put_first(self, word: str, request: Request, found: list[Reading]) -> list[Reading]:
        """Put a name before the readings that were found, by the first line that fits the best."""
        if not found:
            return found
        rival = found[0]
        for line, preference in enumerate(self._preferences):
            if not self._fits(preference, word, rival):
                continue
            names = having(request.wanted, self._names(line, word, request))
            if not names or names[0].weight > rival.weight + preference["weight"]:
                return found
            gain = max(0.0, names[0].weight - rival.weight + _LEAD)
            promoted = [with_cost(name, -gain) for name in names]
            return without_duplicates(by_weight(promoted + found))
        return found

    def _fits(self, preference: Preference, word: str, rival: Reading) -> bool:
        """Tell whether a line speaks of this word and its best reading."""
        if not agrees(preference["rival"], {**rival.features, POS: rival.pos}):
            return False
        endings = tuple(preference["endings"])
        return not endings or self._fold(word).endswith(endings)

    def _names(self, line: int, word: str, request: Request) -> list[Reading]:
        """Read a word as the kind of name that a line prefers: a listed one, or else a guess."""
        if line not in self._allowed_by_line:
            self._allowed_by_line[line] = self._index.fitting(self._preferences[line]["name"])
        allowed = self._allowed_by_line[line]
        listed = self._walker.analyze(word, allowed, FIRST_TIER)
        return listed or self._walker.analyze(word, allowed, request.flags | EVERY_TIER)
