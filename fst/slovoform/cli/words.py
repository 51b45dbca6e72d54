"""Commands that look words up."""

import functools
import re
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import click

import slovoform
from slovoform import loading
from slovoform.cli import input_text, options, output, word_input
from slovoform.cli.bare_features import WordAwareSplitter
from slovoform.cli.declarations import (
    NOT_A_PATH,
)
from slovoform.io.word_lists import WordList
from slovoform.morphology import Morphology
from slovoform.readings import Reading

if TYPE_CHECKING:
    from slovoform.explain.derivations import Derivation, Explainer

_DELIMITER_BEFORE_FEATURES = re.compile(r"(?<=[^\0-\x7f])[,;](?=[A-Z])|[,;](?=[A-Z][\w\[\]]*=)")
"""A comma or semicolon between a lemma and its features, as a spreadsheet saves them.

Before a bare value it counts only after a letter that is not ASCII, or it would cut up N;GEN;SG.
"""

_features = click.option(
    "-f",
    "--features",
    type=NOT_A_PATH,
    default="",
    help="Such as 'Case=Gen|Number=Plur', or 'Gen Plur'.",
)


class _FormRequest(NamedTuple):
    """A lemma, and the features of the forms that are wanted of it."""

    lemma: str
    features: str


def _splitter_for(morphology: Morphology) -> WordAwareSplitter:
    """Make the splitter that tells this grammar's features from its words."""
    is_word = functools.partial(word_input.is_known, morphology)
    return WordAwareSplitter(morphology.archive.metadata["features"], is_word)


def _answer(
    look_up: Callable[..., list[Reading]], word: str, *arguments: Any, **hints: Any
) -> output.Answer:
    """Look a word up. One that is past a limit is reported, and gets no readings."""
    readings = []
    with output.skipping(word):
        readings = look_up(word, *arguments, **hints)
    return output.Answer(word, readings)


@click.command()
@click.argument("words", nargs=-1)
@options.grammar
@_features
@options.lookup_hints
@click.option("--lines", is_flag=True, help="Take each line whole, as arguments are taken.")
@word_input.input_options
@options.output_format
def analyze(
    morphology: Morphology,
    words: Sequence[str],
    features: str,
    lines: bool,
    inputs: Sequence[str],
    encoding: str | None,
    layout: str | None,
    **hints: Any,
) -> None:
    """Give the readings of WORDS, best first."""
    words, features = _splitter_for(morphology).split(words, features, first_is_item=not inputs)
    batches = word_input.batches(morphology, words, inputs, encoding, as_words=not lines)
    layout = output.choose_layout(layout)
    if layout == "tsv":
        # This is the fast path: the walker writes the rows itself, and no Reading is made.
        output.write_in_background(
            morphology.analyze_to_tsv(batch, features, skipped=output.report_skipped, **hints)
            for batch in batches
        )
        return
    for batch in batches:
        answers = [_answer(morphology.analyze, word, features, **hints) for word in batch]
        output.print_answers(answers, layout, hidden=["form"])


@click.command()
@click.argument("arguments", nargs=-1, metavar="[LEMMAS]... [FEATURES]")
@options.grammar
@_features
@options.lookup_hints
@word_input.input_options
@options.output_format
def generate(
    morphology: Morphology,
    arguments: Sequence[str],
    features: str,
    inputs: Sequence[str],
    encoding: str | None,
    layout: str | None,
    **hints: Any,
) -> None:
    """Give the forms of LEMMAS that have FEATURES, best first.

    A line of input holds a lemma, and may go on with features of its own.
    """
    splitter = _splitter_for(morphology)
    word_list = word_input.word_list(morphology)
    lemmas, features = splitter.split(arguments, features, first_is_item=False)
    for index, block in enumerate(input_text.text_blocks(lemmas, inputs, encoding)):
        holds_arguments = bool(lemmas) and index == 0
        is_verbatim = holds_arguments or word_input.is_verbatim()
        answers = []
        for line in block.splitlines():
            requests = _requests_in(line, features, splitter, None if is_verbatim else word_list)
            for lemma, wanted in requests:
                answers.append(_answer(morphology.generate, lemma, wanted, **hints))
        output.print_answers(answers, output.choose_layout(layout), hidden=["lemma", "base"])


def _requests_in(
    line: str, features: str, splitter: WordAwareSplitter, word_list: WordList | None
) -> list[_FormRequest]:
    """Read the lemmas of a line, and add the line's own features to those of the command.

    Args:
        word_list: Strips the line of numbering and punctuation. With none, it is one lemma.
    """
    parts = _DELIMITER_BEFORE_FEATURES.sub(" ", line).split()
    words, own_features = splitter.split(parts, "")
    if word_list is None:
        lemmas = input_text.lines_of(" ".join(words))
    elif own_features:
        lemmas = word_list.items(" ".join(words))
    else:
        lemmas = word_list.items(line)  # Its tabs and commas still separate items.
    wanted = "|".join(filter(None, (features, own_features)))
    return [_FormRequest(lemma, wanted) for lemma in lemmas]


@click.command()
@click.argument("lemmas", nargs=-1)
@options.grammar
@options.lookup_hints
@word_input.input_options
@options.output_format
def paradigm(
    morphology: Morphology,
    lemmas: Sequence[str],
    inputs: Sequence[str],
    encoding: str | None,
    layout: str | None,
    limit: int | None,
    **hints: Any,
) -> None:
    """Give every form of LEMMAS, in the order of a grammar book."""
    lemmas, features = _splitter_for(morphology).split(lemmas, "", first_is_item=not inputs)
    if features:
        raise click.UsageError(f"a paradigm has every form. For {features}, use generate")
    for batch in word_input.batches(morphology, lemmas, inputs, encoding):
        for lemma in batch:
            forms = _answer(morphology.paradigm, lemma, **hints).readings
            answer = output.Answer(lemma, morphology.in_cell_order(forms[:limit]))
            output.print_answers([answer], output.choose_layout(layout), hidden=["input", "base"])


@click.command()
@click.argument("arguments", nargs=-1, metavar="[WORDS]... [FEATURES]")
@options.grammar_source
@_features
@click.option("-n", "--limit", type=click.IntRange(1), default=3, help="Show N derivations (3).")
@word_input.input_options
@options.output_format
def explain(
    grammar: str,
    lexicon: Sequence[str],
    stems: Sequence[str],
    arguments: Sequence[str],
    features: str,
    limit: int,
    inputs: Sequence[str],
    encoding: str | None,
    layout: str | None,
) -> None:
    """Show rule by rule how a word is built, or name the constraint that blocks it.

    Give a written word, right or wrong, or a lemma and FEATURES.
    """
    tools = None
    # Words from a file or a pipe may be many, and are not known beforehand.
    if arguments and not inputs and not lexicon and loading.is_uncompiled(grammar, stems):
        tools = _tools_from_source(grammar, stems, arguments, features)
    if tools is None:
        tools = _tools_from_archive(grammar, lexicon, stems)
    words, features = tools.splitter.split(arguments, features, first_is_item=not inputs)
    for batch in word_input.batches(tools.morphology, words, inputs, encoding):
        for word in batch:
            derivations = tools.explainer.explain(word, features)
            if not derivations:
                condition = " with these features" if features.strip("|") else ""
                raise slovoform.InputError(f"no morphemes and rules make {word!r}{condition}")
            for derivation in derivations[:limit]:
                _print_derivation(derivation, output.choose_layout(layout))


class _ExplainTools(NamedTuple):
    """What `explain` works with."""

    explainer: "Explainer"
    splitter: WordAwareSplitter
    morphology: Morphology | None
    """None if the grammar was not compiled."""


def _tools_from_source(
    grammar: str, stems: Sequence[str], arguments: Sequence[str], features: str
) -> _ExplainTools | None:
    """Prepare to explain a few words without compiling the whole grammar, if that can be done."""
    from slovoform.explain.from_source import explainer_for
    from slovoform.grammar import reader

    model = reader.read(grammar, stems)
    splitter = WordAwareSplitter(model.inventory(), is_word=lambda _: False)
    words = input_text.lines_of("\n".join(splitter.split(arguments, features).items))
    explainer = explainer_for(model, words) if words else None
    if explainer is None:
        return None
    return _ExplainTools(explainer, splitter, None)


def _tools_from_archive(
    grammar: str, lexicon: Sequence[str], stems: Sequence[str]
) -> _ExplainTools:
    """Load a grammar, compiling it if need be, to explain any of its words."""
    from slovoform.explain.derivations import Explainer

    morphology = slovoform.load(grammar, lexicon=lexicon, stems=stems)
    return _ExplainTools(Explainer(morphology), _splitter_for(morphology), morphology)


def _print_derivation(derivation: "Derivation", layout: str) -> None:
    if layout == "json":
        output.print_json(derivation.as_json())
    else:
        output.print_rows(["step", "result", "why"], _derivation_rows(derivation), layout)
        print()


def _derivation_rows(derivation: "Derivation") -> list[list[str]]:
    """Make rows for the lemma and the morphemes, and then for each rule or for what blocks them."""
    morpheme_texts = "+".join(morpheme.text for morpheme in derivation.morphemes)
    morpheme_kinds = " + ".join(morpheme.kind for morpheme in derivation.morphemes)
    rows = [
        ["guess" if derivation.guessed else "lemma", derivation.lemma, str(derivation.traits)],
        ["morphemes", morpheme_texts, morpheme_kinds],
    ]
    if derivation.blocked_by:
        for stage in derivation.blocked_by:
            rows.append([f"blocked by {stage.name}", f"*{derivation.word}", stage.text])
        return rows
    for step in derivation.steps:
        added_weight = f" (+{step.weight:g})" if step.weight else ""
        rows.append([step.name, step.chain, step.text + added_weight])
    rows.append(["word", derivation.word, f"{derivation.features} weight {derivation.weight:g}"])
    return rows


COMMANDS = (analyze, generate, paradigm, explain)
