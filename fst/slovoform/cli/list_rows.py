"""Inflect the rows of a list: its names as names, and its posts as phrases."""

import itertools
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from slovoform.cli.list_layout import ListLayout, Rows, cell_at, joined, sample_of
from slovoform.cli.people import CellKind, CellPart, People
from slovoform.doubts import doubt
from slovoform.errors import InputError
from slovoform.features import Features
from slovoform.morphology import Morphology
from slovoform.phrases.concord import CASE, GENDER, is_animate
from slovoform.phrases.names.roles import NAME_TYPE, SURNAME
from slovoform.readings import Reading

NO_NAME = "it is no name"
LABEL_OF_TOTAL = "it is the label of a total"
COMMON_WORD = "it is a common word, and may be no name"

_NAMES_AMONG_HEADINGS = 2 / 3
"""If names fill this share of a column, its other phrases are headings. With fewer names, `inflect`
takes it for a mixed list, such as one of people and firms."""


class NotAnItem(InputError):
    """A cell holds a total, a heading or the like, which is to stay as it is."""


class RowForm(NamedTuple):
    """The best form of a row's item."""

    text: str
    doubts: list[str]


class _ColumnGroup(NamedTuple):
    """Columns that are asked for one after another, and whose cells are inflected as one text."""

    columns: list[int]
    has_names: bool
    has_posts: bool = False
    """It has posts or other common words, so that one with a capital is no surname."""
    is_mixed: bool = False
    """Its names stand among other phrases, which are inflected too."""
    has_whole_names: bool = False
    """Most rows have several words here, so that one common word is a heading and no surname."""


class RowInflector:
    """Inflects the rows of one list.

    Args:
        rows: The rows below the header, by which the columns are judged.
        expects_names: Whether the command is for names, which are then in the nominative.
    """

    def __init__(
        self,
        morphology: Morphology,
        people: People,
        wanted: Mapping[str, str],
        layout: ListLayout,
        rows: Rows,
        expects_names: bool,
    ) -> None:
        self._morphology = morphology
        self._people = people
        self._wanted = dict(wanted)
        self._expects_names = expects_names
        self._lists_people = expects_names or layout.gender_column is not None
        self._groups = self._grouped(layout.columns, sample_of(rows))
        self._lists_people |= any(group.has_names for group in self._groups)

    def form_of(self, row: list[str], gender: str | None) -> RowForm:
        """Inflect a row's item. The gender, if the list states one, is that of its name.

        Raises:
            NotAnItem: The row is to be left alone.
            InputError: It has no such form.
        """
        parts = []
        for group in self._groups:
            if text := joined(row, group.columns):
                parts += [(part, group) for part in self._parts_of(text, group)]

        texts = []
        doubts = []
        for part, group in parts:
            form = self._name(part.text, gender) if part.is_name else self._phrase(part.text, group)
            texts.append(form.text)
            doubts += form.doubts
        return RowForm(" ".join(texts), doubts)

    def _grouped(self, columns: Sequence[int], sample: Rows) -> list[_ColumnGroup]:
        """Part the columns of names from those of posts. Without names, all make one phrase."""
        if not self._expects_names and not self._can_decline_names():
            return [_ColumnGroup(list(columns), has_names=False)]
        posts = {column for column in columns if self._holds_posts(column, sample)}
        groups = []
        for holds_posts, run in itertools.groupby(columns, posts.__contains__):
            if holds_posts:
                groups.append(_ColumnGroup(list(run), has_names=False, has_posts=True))
            else:
                groups.append(self._judged(list(run), sample))
        if any(group.has_names for group in groups):
            return groups
        return [_ColumnGroup(list(columns), has_names=False, has_posts=bool(posts))]

    def _can_decline_names(self) -> bool:
        """Tell whether the rules for names could serve. They change a name's case, and no more."""
        asks_for_case = CASE in self._wanted and self._wanted.keys() <= {CASE, GENDER}
        return asks_for_case and self._morphology.name_rules is not None

    def _holds_posts(self, column: int, sample: Rows) -> bool:
        cells = [cell_at(row, column) for row in sample]
        return NAME_TYPE not in self._wanted and self._people.are_posts(cells)

    def _judged(self, columns: list[int], sample: Rows) -> _ColumnGroup:
        """Find whether columns that hold no posts hold names, and whole ones."""
        texts = [joined(row, columns) for row in sample]
        texts = [text for text in texts if self._people.kind_of(text) is not CellKind.NOBODY]
        names = [text for text in texts if self._people.is_name(text)]
        has_names = self._lists_people or len(names) * 2 >= max(len(texts), 1)
        whole_names = [name for name in names if len(name.replace(".", " ").split()) > 1]
        return _ColumnGroup(
            columns,
            has_names,
            is_mixed=not self._lists_people and len(names) < len(texts) * _NAMES_AMONG_HEADINGS,
            has_whole_names=len(whole_names) * 2 > len(names),
        )

    def _parts_of(self, text: str, group: _ColumnGroup) -> list[CellPart]:
        """Split the text of one group of columns into what is inflected together."""
        if text.startswith("="):
            raise InputError("it starts with =, and is no word or has no stored result")
        if not group.has_names:
            if self._people.is_total(text):
                raise NotAnItem(LABEL_OF_TOTAL)
            return [CellPart(text, is_name=False)]

        kind = self._people.kind_of(text)
        if NAME_TYPE in self._wanted and kind is not CellKind.NOBODY:
            return [CellPart(text, is_name=True)]
        is_heading = kind is CellKind.WORD and group.has_whole_names
        if kind in (CellKind.NOBODY, CellKind.PHRASE) or is_heading:
            if kind is CellKind.NOBODY or not group.is_mixed:
                raise NotAnItem(NO_NAME)
            return [CellPart(text, is_name=False)]
        return self._people.parts_of(text)

    def _name(self, name: str, gender: str | None) -> RowForm:
        """Decline a name, in the gender that the list states if it does."""
        forms = self._name_forms(name, self._wanted)
        rules = self._morphology.name_rules
        if not forms and rules and (letters := rules.foreign_letters(name)):
            grammar = self._morphology.name
            raise InputError(f"{grammar} has no letter {letters[0]}. Is --grammar the right one?")
        doubts = []
        if gender:
            genders_shown = {form.features.get(GENDER) for form in forms}
            forms = self._name_forms(name, self._wanted | {GENDER: gender})
            if genders_shown and gender not in genders_shown:
                if not forms:
                    raise InputError("the name cannot be of the gender that is stated")
                doubts.append("the name seems to be of the other gender than is stated")
        form = _best(forms)
        return RowForm(form.text, doubts or form.doubts)

    def _name_forms(self, name: str, wanted: Mapping[str, str]) -> list[Reading]:
        if self._expects_names:
            return self._morphology.decline_name(name, wanted)
        return name_in_any_case(self._morphology, name, wanted)

    def _phrase(self, text: str, group: _ColumnGroup) -> RowForm:
        if self._lists_people and not group.is_mixed:
            return _best(forms_of_post(self._morphology, text, self._wanted))
        forms = self._morphology.inflect(text, self._wanted)
        return _best(_as_common_word(forms) if group.has_posts else forms)


def name_in_any_case(morphology: Morphology, name: str, wanted: Mapping[str, str]) -> list[Reading]:
    """Inflect what is known to be a name, even if `inflect` would take it for a common word."""
    names = morphology.name_rules
    forms = names.decline(name, Features(wanted), None) if names else []
    return forms or morphology.inflect(name, wanted)


def forms_of_post(morphology: Morphology, post: str, wanted: Mapping[str, str]) -> list[Reading]:
    """Inflect a post, which has a gender of its own, and names a person if it can."""
    own = {name: value for name, value in wanted.items() if name not in (GENDER, NAME_TYPE)}
    forms = _as_common_word(morphology.inflect(post, own))
    of_person = [form for form in forms if is_animate(form) and form.lemma == forms[0].lemma]
    return of_person or forms


def _as_common_word(forms: list[Reading]) -> list[Reading]:
    """Drop the forms of a surname, if it has those of a noun too: Кухар, "Cook"."""
    if not any(form.pos == "NOUN" for form in forms):
        return forms
    return [form for form in forms if form.features.get(NAME_TYPE) != SURNAME]


def _best(forms: list[Reading]) -> RowForm:
    if not forms:
        raise InputError("it has no such form")
    reason = doubt(forms)
    return RowForm(forms[0].text, [reason] if reason else [])
