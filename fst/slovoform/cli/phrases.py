"""Commands that put names, phrases and numbers into a form."""

import functools
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, Literal, NamedTuple

import click

from slovoform import features as feature_sets
from slovoform.cli import bare_features, input_text, list_rows, lists, options, output
from slovoform.cli.declarations import (
    NOT_A_PATH,
)
from slovoform.cli.people import CellKind, People
from slovoform.doubts import doubt
from slovoform.errors import InputError
from slovoform.io import word_lists
from slovoform.lookup.tokens.digits import OPTIONAL_FRACTION, SIGN
from slovoform.morphology import Morphology
from slovoform.phrases.concord import CASE, NOMINATIVE
from slovoform.phrases.names.roles import NAME_TYPE
from slovoform.readings import Reading

_NUMBER = rf"{SIGN}?\d+(?:\s\d{{3}}(?!\d))*{OPTIONAL_FRACTION}"
"""Such as 5, -2.5 or 1 000."""
_NUMBER_THEN_WORDS = re.compile(rf"(?P<number>{_NUMBER})\s(?P<words>.+)")
_WORDS_THEN_NUMBER = re.compile(rf"(?P<words>.+?)\s(?P<number>{_NUMBER})")
_AMOUNT = rf"{SIGN}?\d(?:[\d\s.,]*\d)?"
"""Any run of digits, spaces and marks. `spell_amount` says what is wrong with a bad one."""
_UNIT_START = r"[^-+−\d\s.,]"
_AMOUNT_THEN_UNIT = re.compile(rf"(?P<amount>{_AMOUNT})\s*(?P<unit>{_UNIT_START}.*)")
_UNIT_THEN_AMOUNT = re.compile(
    rf"(?P<sign>{SIGN}?)(?P<unit>[^-+−\w\s.,]|[A-Z]{{3}})\s*(?P<amount>{_AMOUNT})"
)
"""Only a sign or an ISO code stands first: -$5, USD 5."""
_HAS_NUMBER = re.compile(r"(?<!\w)\d|[A-Z]{3}\d")
"""A digit that ends a unit, as in m2, is no number."""
_ALLOW_NEGATIVE_NUMBERS = {"ignore_unknown_options": True}
"""click's settings under which -5 is an argument."""

_NUMERAL_TYPES = ("Card", "Ord", "Sets")
"""The values that Universal Dependencies gives to NumType."""

_FormsOf = Callable[[str, str], list[Reading]]
"""Takes an item and the wanted features, and gives its forms, best first."""

_DoubtOf = Callable[[str, list[Reading]], str | None]
"""Takes an item and its forms, and says why the first should be checked."""

_item_options = options.together(
    options.grammar,
    click.option(
        "-f",
        "--features",
        type=NOT_A_PATH,
        default="",
        help="Such as 'Case=Gen|Number=Plur', or Gen.",
    ),
    options.limit,
    options.input_files,
    options.output_file,
    options.output_format,
)


class _StreamOptions(NamedTuple):
    """The options that say where items come from, and how their results are written."""

    inputs: Sequence[str]
    encoding: str | None
    target: str | None
    layout: str | None
    limit: int | None


@click.command()
@click.argument("arguments", nargs=-1, metavar="[NAMES | LIST]... FEATURES")
@_item_options
@lists.list_options
@lists.doubt_option
def name(morphology: Morphology, **values: Any) -> None:
    """Put people's NAMES into a case, or add a column of them to a CSV or xlsx LIST.

    For example: slovoform name "Шевченко Тарас Григорович" Gen
    """
    _inflect_items_or_list(morphology, expects_names=True, **values)


def _name_forms(morphology: Morphology, people: People, item: str, wanted: str) -> list[Reading]:
    """Decline an item that is a name, with any post beside it.

    Raises:
        NotAnItem: It is no name.
    """
    forms = morphology.decline_name(item, wanted)
    features = feature_sets.parse(wanted)
    if NAME_TYPE in features:
        return forms  # The user says that it is a name.
    if people.kind_of(item) in (CellKind.NOBODY, CellKind.PHRASE):
        raise list_rows.NotAnItem(list_rows.NO_NAME)
    parts = people.parts_of(item)
    if len(parts) == 1:
        return forms

    first, second = parts
    name, post = (first, second) if first.is_name else (second, first)
    found = []
    for form in morphology.decline_name(name.text, wanted):
        post_forms = list_rows.forms_of_post(morphology, post.text, {CASE: form.features[CASE]})
        for of_post in post_forms[:1]:
            texts = [form.text, of_post.text] if first.is_name else [of_post.text, form.text]
            found.append(form._replace(text=" ".join(texts), lemma=item))
    return found


@click.command()
@click.argument("arguments", nargs=-1, metavar="[PHRASES | LIST]... FEATURES")
@_item_options
@lists.list_options
@lists.doubt_option
def inflect(morphology: Morphology, **values: Any) -> None:
    """Put words or PHRASES into another form, or add a column of them to a CSV or xlsx LIST.

    For example: slovoform inflect "атомної бомби" Dat Plur
    """
    _inflect_items_or_list(morphology, expects_names=False, **values)


def _doubt_of_name(people: People, item: str, forms: list[Reading]) -> str | None:
    """Give the doubt about a name. With no column around it, one common word may be a heading."""
    if people.kind_of(item) is CellKind.WORD:
        return "; ".join(filter(None, [list_rows.COMMON_WORD, doubt(forms)]))
    return doubt(forms)


def _doubt_of_forms(_item: str, forms: list[Reading]) -> str | None:
    return doubt(forms)


def _phrase_forms(
    morphology: Morphology, people: People, arguments: frozenset[str], item: str, wanted: str
) -> list[Reading]:
    """Inflect an item. One of the command's arguments is always meant, but a line may not be.

    Raises:
        NotAnItem: It is the label of a total.
    """
    if item not in arguments and people.is_total(item):
        raise list_rows.NotAnItem(list_rows.LABEL_OF_TOTAL)
    return morphology.inflect(item, wanted)


def _inflect_items_or_list(
    morphology: Morphology,
    expects_names: bool,
    arguments: Sequence[str],
    features: str,
    columns: Sequence[str],
    title: str | None,
    sheet: str | None,
    header: bool | None,
    gender_column: str | None,
    doubt_column: bool | None,
    **values: Any,
) -> None:
    """Print the forms of items, or copy a list with a new column if the input is one."""
    list_options = lists.ListOptions(columns, title, sheet, header, gender_column)
    streams = _StreamOptions(**values)
    items, wanted = _split_checked(arguments, features, morphology.archive.metadata["features"])
    sources = [*streams.inputs, *filter(lists.is_list, items)]
    has_list_options = list_options != lists.ListOptions()
    is_list = has_list_options or any(map(lists.is_list, sources))
    if not wanted and (is_list or items):
        raise click.UsageError("name the form that you want, such as Gen or Case=Gen")
    people = People(morphology, NOMINATIVE if expects_names else None)
    if not is_list:
        doubt_of: _DoubtOf = _doubt_of_forms
        if expects_names:
            forms_of = functools.partial(_name_forms, morphology, people)
            doubt_of = functools.partial(_doubt_of_name, people)
        else:
            forms_of = functools.partial(_phrase_forms, morphology, people, frozenset(items))
        batches = _unframed_batches(items, streams)
        _print_forms(batches, forms_of, wanted, streams, doubt_of, bool(doubt_column))
        return
    if len(streams.inputs) + len(items) > 1 or not all(map(lists.is_list, items)):
        raise click.UsageError("give one list at a time, and no other items beside it")
    if streams.layout:
        raise click.UsageError("a list keeps its own format, so leave --format out")
    lists.add_column(
        source=sources[0] if sources else input_text.STANDARD_INPUT,
        target=streams.target,
        encoding=streams.encoding,
        chosen=list_options,
        task=lists.ListTask(
            morphology, people, feature_sets.parse(wanted), expects_names, doubt_column
        ),
    )


@click.command(context_settings=_ALLOW_NEGATIVE_NUMBERS)
@click.argument("arguments", nargs=-1, metavar="[NUMBERS]... [PHRASES]... [FEATURES]")
@_item_options
def agree(morphology: Morphology, arguments: Sequence[str], features: str, **values: Any) -> None:
    """Give the forms of words or PHRASES that follow NUMBERS.

    A phrase may have a number of its own, before or after it. For example:
    slovoform agree 5 "робочий день"
    """
    streams = _StreamOptions(**values)
    _refuse_unknown_options(arguments)
    items, wanted = _split_checked(arguments, features, morphology.archive.metadata["features"])
    numbers = [item for item in items if re.fullmatch(_NUMBER, item)]
    phrases = [item for item in items if item not in numbers]
    if not morphology.archive.conventions.agreement:
        raise InputError(f"{morphology.name} has no rules of agreement with numbers")
    batches = (_with_each_number(lines, numbers) for lines in _batches(phrases, streams))
    _print_forms(batches, functools.partial(_agreeing_forms, morphology), wanted, streams)


def _with_each_number(lines: list[str], numbers: list[str]) -> list[str]:
    """Put each of the numbers before each line. With no numbers, the lines have their own."""
    if not numbers:
        return lines
    return [f"{number} {line}" for line in lines for number in numbers]


def _agreeing_forms(morphology: Morphology, item: str, wanted: str) -> list[Reading]:
    """Find the forms of an item's words that agree with the number before or after them."""
    match = _NUMBER_THEN_WORDS.fullmatch(item) or _WORDS_THEN_NUMBER.fullmatch(item)
    if not match:
        raise InputError("give a number and a word, such as 5 and a noun")
    return morphology.agree(match["words"], match["number"], wanted)


@click.command(context_settings=_ALLOW_NEGATIVE_NUMBERS)
@click.argument("arguments", nargs=-1, metavar="[NUMBERS]... [UNIT] [FEATURES]")
@click.option(
    "--unit",
    type=NOT_A_PATH,
    help="The currency or other unit of every number that has none of its own.",
)
@click.option(
    "--cents",
    type=click.Choice(["words", "digits"]),
    default="words",
    show_default=True,
    help="How the hundredths of a currency are written.",
)
@_item_options
def number(
    morphology: Morphology,
    arguments: Sequence[str],
    features: str,
    unit: str | None,
    cents: Literal["words", "digits"],
    **values: Any,
) -> None:
    """Write NUMBERS in words, or sums with their UNIT.

    Ord asks for ordinals, and Sets for collectives. A number may have a unit of its own, before or
    after it. For example: slovoform number 21 Ins Fem, or slovoform number 1234.56 UAH Gen
    """
    streams = _StreamOptions(**values)
    inventory = {**morphology.archive.metadata["features"], "NumType": _NUMERAL_TYPES}
    morphology.spell_number(0)  # A grammar with no numerals fails once, not at every item.
    _refuse_unknown_options([each for each in arguments if not _UNIT_THEN_AMOUNT.fullmatch(each)])
    items, wanted = _split_checked(arguments, features, inventory)
    if unit is None:
        items, unit = _split_off_unit(items)
    if unit is not None:
        morphology.spell_amount(0, unit, wanted)  # So does a unit that cannot be used.
    spelt = functools.partial(_spelt_number, morphology, unit, cents)
    _print_forms(_batches(items, streams), spelt, wanted, streams)


def _split_off_unit(items: list[str]) -> tuple[list[str], str | None]:
    """Take the words that follow the last number among the arguments for the unit."""
    numbers = [index for index, item in enumerate(items) if _HAS_NUMBER.search(item)]
    if not numbers:
        return items, None
    end = numbers[-1] + 1
    return items[:end], " ".join(items[end:]) or None


def _spelt_number(
    morphology: Morphology,
    unit: str | None,
    cents: Literal["words", "digits"],
    item: str,
    wanted: str,
) -> list[Reading]:
    """Write an item as a sum if it has a unit, its own or the command's, and else as a number."""
    if match := _AMOUNT_THEN_UNIT.fullmatch(item):
        return morphology.spell_amount(match["amount"], match["unit"], wanted, cents=cents)
    if match := _UNIT_THEN_AMOUNT.fullmatch(item):
        amount = match["sign"] + match["amount"]
        return morphology.spell_amount(amount, match["unit"], wanted, cents=cents)
    if unit is not None:
        return morphology.spell_amount(item, unit, wanted, cents=cents)
    return morphology.spell_number(item, wanted)


def _split_checked(
    arguments: Sequence[str], features: str, inventory: feature_sets.Inventory
) -> bare_features.SplitArguments:
    """Split arguments into items and features. A wrong feature fails before any item is read."""
    split = bare_features.split(arguments, features, inventory)
    feature_sets.checked(split.features, None, inventory)
    return split


def _refuse_unknown_options(arguments: Sequence[str]) -> None:
    """Refuse the unknown options that click let through along with negative numbers."""
    for argument in arguments:
        if re.match(r"-\D", argument):
            raise click.NoSuchOption(argument)


def _batches(items: Sequence[str], streams: _StreamOptions) -> Iterator[list[str]]:
    """Yield the items that were typed, and then the lines of the inputs."""
    for block in input_text.text_blocks(items, streams.inputs, streams.encoding):
        yield input_text.lines_of(block)


def _unframed_batches(items: Sequence[str], streams: _StreamOptions) -> Iterator[list[str]]:
    """Do as `_batches` does, but strip the inputs' lines of their numbering and counts."""
    if items:
        yield input_text.lines_of("\n".join(items))
    if streams.inputs or not items:
        for block in input_text.text_blocks((), streams.inputs, streams.encoding):
            lines = map(word_lists.unframed, block.split("\n"))
            yield input_text.lines_of("\n".join(lines))


def _print_forms(
    batches: Iterable[list[str]],
    forms_of: _FormsOf,
    wanted: str,
    streams: _StreamOptions,
    doubt_of: _DoubtOf | None = None,
    has_doubt_column: bool = False,
) -> None:
    """Print the forms of each line's item.

    Args:
        has_doubt_column: Whether doubts go into the output, and not to standard error.

    Raises:
        InputError: Every item was unusable. Anything less is only reported.
    """
    answerer = _LineAnswerer(forms_of, wanted, streams.limit, doubt_of, not has_doubt_column)
    hidden = ["lemma", "base", "weight"]
    with output.printing_to(streams.target):
        for lines in batches:
            layout = output.choose_layout(streams.layout)
            answers = map(answerer.answer, lines)
            if has_doubt_column:
                output.print_doubted_answers(answers, layout, hidden)
            else:
                output.print_answers((answer for answer, _ in answers), layout, hidden)
        if answerer.unusable_count and answerer.unusable_count == answerer.item_count:
            raise InputError("none of the input could be used")
    answerer.report_counts()


class _LineAnswerer:
    """Finds the forms for lines of input, and reports the items that get none or are in doubt."""

    def __init__(
        self,
        forms_of: _FormsOf,
        wanted: str,
        limit: int | None,
        doubt_of: _DoubtOf | None,
        reports_doubts: bool,
    ) -> None:
        self._forms_of = forms_of
        self._wanted = wanted
        self._limit = limit
        self._doubt_of = doubt_of
        self._reports_doubts = reports_doubts
        self._skipped_count = 0
        self._doubted_count = 0
        self.item_count = 0
        self.unusable_count = 0

    def answer(self, line: str) -> tuple[output.Answer, str | None]:
        """Answer a line, which may have features of its own, such as `1000 Gender=Fem`.

        The second result is the doubt, or the reason why there is no form.
        """
        self.item_count += 1
        words = line.split()
        own_features = [word for word in words if bare_features.NAMED_FEATURE.match(word)]
        item = " ".join(word for word in words if word not in own_features)
        try:
            features = feature_sets.parse(self._wanted) | feature_sets.parse("|".join(own_features))
            forms = self._forms_of(item, feature_sets.spell(features))
        except list_rows.NotAnItem as reason:
            return self._skipped(item, str(reason))
        except InputError as error:
            self.unusable_count += 1
            return self._skipped(item, str(error))
        if not forms:
            return self._skipped(item, "it has no such form")
        return output.Answer(item, forms[: self._limit]), self._noted_doubt(item, forms)

    def report_counts(self) -> None:
        """Count what is to be checked, if there were several items and any is."""
        needs_checking = self._skipped_count or self._doubted_count
        if self._doubt_of and self.item_count > 1 and needs_checking:
            click.echo(
                f"Items inflected: {self.item_count - self._skipped_count}. "
                f"Skipped: {self._skipped_count}. In doubt: {self._doubted_count}.",
                err=True,
            )

    def _noted_doubt(self, item: str, forms: list[Reading]) -> str | None:
        reason = self._doubt_of(item, forms) if self._doubt_of else None
        if reason:
            self._doubted_count += 1
            if self._reports_doubts:
                click.echo(f"Check {item[: lists.QUOTED_CHARACTERS]!r}: {reason}", err=True)
        return reason

    def _skipped(self, item: str, reason: str) -> tuple[output.Answer, str]:
        self._skipped_count += 1
        click.echo(f"Skipped {item[: lists.QUOTED_CHARACTERS]!r}: {reason}", err=True)
        return output.Answer(item, []), reason


COMMANDS = (name, inflect, agree, number)
