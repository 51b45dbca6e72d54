"""Commands that put names, phrases and numbers into a form."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, NamedTuple

import click

from slovoform import features as feature_sets
from slovoform.cli import bare_features, lists, options, output
from slovoform.errors import InputError
from slovoform.io import word_lists
from slovoform.morphology import Morphology
from slovoform.readings import Reading

_NUMBER = r"[-+−]?\d+(?:\s\d{3}(?!\d))*(?:[.,]\d+)?"
_COUNTED = (
    re.compile(rf"(?P<number>{_NUMBER})\s(?P<words>.+)"),
    re.compile(rf"(?P<words>.+?)\s(?P<number>{_NUMBER})"),
)
_NEGATIVE_NUMBERS = {"ignore_unknown_options": True}

Call = Callable[[str, str], list[Reading]]
"""From an item and its features to the results."""

_item_options = options.together(
    options.grammar,
    click.option("-f", "--features", default="", help="Such as 'Case=Gen|Number=Plur', or Gen."),
    click.option("-n", "--limit", type=click.IntRange(1), help="Keep the best N results."),
    options.input_files,
    click.option("-o", "--output", "target", metavar="FILE", help="Write to this file."),
    options.output_format,
)


class _Streams(NamedTuple):
    """Where items come from, and how their results are written."""

    inputs: Sequence[str]
    encoding: str | None
    target: str | None
    layout: str | None
    limit: int | None


@click.command()
@click.argument("arguments", nargs=-1, metavar="[NAMES | LIST]... FEATURES")
@_item_options
@lists.list_options
def name(morphology: Morphology, **given: Any) -> None:
    """Put people's NAMES into a case, or add a column of them to a CSV or xlsx LIST.

    For example: slovoform name "Шевченко Тарас Григорович" Gen
    """

    def is_name(text: str) -> bool:
        words = [word for word in text.split() if "." not in word]
        best = [found[0] for found in morphology.analyze_many(words) if found]
        known = [r for r in best if r.features.get("NameType") in ("Giv", "Pat", "Sur")]
        return any(reading.source == "lexicon" for reading in known) and 2 * len(known) >= len(
            words
        )

    _inflect_all(morphology, morphology.decline_name, is_name, **given)


@click.command()
@click.argument("arguments", nargs=-1, metavar="[PHRASES | LIST]... FEATURES")
@_item_options
@lists.list_options
def inflect(morphology: Morphology, **given: Any) -> None:
    """Put words or PHRASES into another form, or add a column of them to a CSV or xlsx LIST.

    For example: slovoform inflect "атомної бомби" Dat Plur
    """
    _inflect_all(morphology, morphology.inflect, None, **given)


@click.command(context_settings=_NEGATIVE_NUMBERS)
@click.argument("arguments", nargs=-1, metavar="[NUMBERS]... [PHRASES]... [FEATURES]")
@_item_options
def agree(morphology: Morphology, arguments: Sequence[str], features: str, **given: Any) -> None:
    """Give the forms of words or PHRASES that follow NUMBERS.

    A phrase may have a number of its own, before or after it. For example:
    slovoform agree 5 "робочий день"
    """
    streams, inventory = _Streams(**given), morphology.archive.metadata["features"]
    items, wanted = _split(_without_options(arguments), features, inventory)
    numbers = [item for item in items if re.fullmatch(_NUMBER, item)]
    phrases = [item for item in items if item not in numbers]
    if not morphology.archive.conventions.agreement:
        raise InputError(f"{morphology.name} has no rules of agreement with numbers")

    def counted(lines: list[str]) -> list[str]:
        return [f"{number} {line}" for line in lines for number in numbers] or lines

    def call(item: str, wanted: str) -> list[Reading]:
        for pattern in _COUNTED:
            if match := pattern.fullmatch(item):
                return morphology.agree(match["words"], match["number"], wanted)
        raise InputError("give a number and a word, such as 5 and a noun")

    _answer_all(map(counted, _batches(phrases, streams)), call, wanted, streams)


@click.command(context_settings=_NEGATIVE_NUMBERS)
@click.argument("arguments", nargs=-1, metavar="[NUMBERS]... [FEATURES]")
@_item_options
def number(morphology: Morphology, arguments: Sequence[str], features: str, **given: Any) -> None:
    """Write NUMBERS in words. Ord asks for ordinals, and Sets for collectives.

    For example: slovoform number 21 Ins Fem
    """
    streams = _Streams(**given)
    inventory = {**morphology.archive.metadata["features"], "NumType": ("Card", "Ord", "Sets")}
    morphology.spell_number(0)  # A grammar with no numerals fails once, not at every item.
    items, wanted = _split(_without_options(arguments), features, inventory)
    _answer_all(_batches(items, streams), morphology.spell_number, wanted, streams)


def _inflect_all(
    morphology: Morphology,
    call: Call,
    is_item: lists.Test | None,
    arguments: Sequence[str],
    features: str,
    **given: Any,
) -> None:
    chosen = lists.ListOptions(*(given.pop(field) for field in lists.ListOptions._fields))
    streams = _Streams(**given)
    items, wanted = _split(arguments, features, morphology.archive.metadata["features"])
    sources = [*streams.inputs, *filter(lists.is_list, items)]
    is_list = any(map(lists.is_list, sources)) or chosen != lists.ListOptions()
    if not wanted and (is_list or items):
        raise click.UsageError("name the form that you want, such as Gen or Case=Gen")
    if not is_list:
        _answer_all(_listed(items, streams), call, wanted, streams)
        return
    if len(streams.inputs) + len(items) > 1 or not all(map(lists.is_list, items)):
        raise click.UsageError("give one list at a time, and no other items beside it")
    if streams.layout:
        raise click.UsageError("a list keeps its own format, so leave --format out")
    (source,) = sources or ["-"]
    label = " ".join(feature_sets.parse(wanted).values())
    lists.add_column(
        source, streams.target, streams.encoding, chosen, lambda t: call(t, wanted), label, is_item
    )


def _split(
    arguments: Sequence[str], features: str, inventory: feature_sets.Inventory
) -> tuple[list[str], str]:
    """A wrong feature fails here, before any item is read."""
    items, wanted = bare_features.split(arguments, features, inventory)
    feature_sets.checked(wanted, None, inventory)
    return items, wanted


def _without_options(arguments: Sequence[str]) -> Sequence[str]:
    """Unknown options come through as arguments, since negative numbers look like them."""
    for argument in arguments:
        if re.match(r"-\D", argument):
            raise click.NoSuchOption(argument)
    return arguments


def _batches(items: Sequence[str], streams: _Streams) -> Iterator[list[str]]:
    return map(options.lines_of, options.text_blocks(items, streams.inputs, streams.encoding))


def _listed(items: Sequence[str], streams: _Streams) -> Iterator[list[str]]:
    """As `_batches`, but the lines of files lose their numbering and counts."""
    if items:
        yield options.lines_of("\n".join(items))
    if streams.inputs or not items:
        for block in options.text_blocks((), streams.inputs, streams.encoding):
            yield options.lines_of("\n".join(map(word_lists.unframed, block.split("\n"))))


def _answer_all(batches: Iterable[list[str]], call: Call, wanted: str, streams: _Streams) -> None:
    """A line may go on with features of its own. An item that fails stops nothing."""
    failed = answered = False

    def answer(line: str) -> output.Answer:
        nonlocal failed, answered
        own = [word for word in line.split() if bare_features.NAMED.match(word)]
        item = " ".join(word for word in line.split() if word not in own)
        try:
            features = feature_sets.parse(wanted) | feature_sets.parse("|".join(own))
            if not (forms := call(item, feature_sets.spell(features))):
                click.echo(f"Skipped {item[:60]!r}: it has no such form", err=True)
        except InputError as error:
            click.echo(f"Skipped {item[:60]!r}: {error}", err=True)
            failed = True
            return item, []
        answered = True
        return item, forms[: streams.limit]

    with output.printing_to(streams.target):
        for lines in batches:
            layout = output.choose(streams.layout)
            output.print_answers(map(answer, lines), layout, hidden=["lemma", "base", "weight"])
        if failed and not answered:
            raise InputError("none of the input could be used")


COMMANDS = [name, inflect, agree, number]
