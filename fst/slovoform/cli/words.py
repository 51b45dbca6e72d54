"""Commands that look words up."""

import functools
import re
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

import click

import slovoform
from slovoform import loading
from slovoform.cli import bare_features, options, output, word_input
from slovoform.morphology import Morphology
from slovoform.readings import Reading

if TYPE_CHECKING:
    from slovoform.explain.derivations import Derivation

_LAST_CELL = re.compile(r"(?<=[^\0-\x7f])[,;](?=[A-Z])|[,;](?=[A-Z][\w\[\]]*=)")
"""A comma or semicolon between a lemma and its features, as a spreadsheet saves them."""
_features = click.option(
    "-f", "--features", default="", help="Such as 'Case=Gen|Number=Plur', or 'Gen Plur'."
)


def _among_words(morphology: Morphology) -> bare_features.AmongWords:
    is_word = functools.partial(word_input.is_known, morphology)
    return bare_features.AmongWords(morphology.archive.metadata["features"], is_word)


def _answer(word: str, look_up: Callable[[], list[Reading]]) -> output.Answer:
    with output.skipping(word):
        return word, look_up()
    return word, []


@click.command()
@click.argument("words", nargs=-1)
@options.grammar
@_features
@options.narrowing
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
    words, features = _among_words(morphology).split(words, features, first=0 if inputs else 1)
    batches = word_input.batches(morphology, words, inputs, encoding, as_words=not lines)
    if output.choose(layout) == "tsv":
        output.write_in_background(
            morphology.analyze_to_tsv(batch, features, skipped=output.report_skipped, **hints)
            for batch in batches
        )
        return
    for batch in batches:
        answers = [
            _answer(word, lambda: morphology.analyze(word, features, **hints))  # noqa: B023
            for word in batch
        ]
        output.print_answers(answers, output.choose(layout), hidden=["form"])


@click.command()
@click.argument("arguments", nargs=-1, metavar="[LEMMAS]... [FEATURES]")
@options.grammar
@_features
@options.narrowing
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
    among, listed = _among_words(morphology), word_input.word_list(morphology)
    lemmas, features = among.split(arguments, features, first=0)

    def requests(line: str, as_typed: bool) -> list[tuple[str, str]]:
        words, own = among.split(_LAST_CELL.sub(" ", line).split(), "")
        wanted = "|".join(filter(None, (features, own)))
        text = " ".join(words) if own or as_typed else line
        return [(item, wanted) for item in (options.lines_of if as_typed else listed.items)(text)]

    for index, block in enumerate(options.text_blocks(lemmas, inputs, encoding)):
        as_typed = word_input.is_verbatim() or bool(lemmas and not index)
        answers = [
            _answer(lemma, lambda: morphology.generate(lemma, wanted, **hints))  # noqa: B023
            for line in block.splitlines()
            for lemma, wanted in requests(line, as_typed)
        ]
        output.print_answers(answers, output.choose(layout), hidden=["lemma", "base"])


@click.command()
@click.argument("lemmas", nargs=-1)
@options.grammar
@options.narrowing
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
    lemmas, features = _among_words(morphology).split(lemmas, "", first=0 if inputs else 1)
    if features:
        raise click.UsageError(f"a paradigm has every form. For {features}, use generate")
    for batch in word_input.batches(morphology, lemmas, inputs, encoding):
        for lemma in batch:
            _, forms = _answer(lemma, lambda: morphology.paradigm(lemma, **hints))  # noqa: B023
            answer = lemma, morphology.in_cell_order(forms[:limit])
            output.print_answers([answer], output.choose(layout), hidden=["input", "base"])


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
    from slovoform.explain.derivations import Explainer

    explainer = morphology = None
    # Words from a file or a pipe may be many, and are not known beforehand.
    if arguments and not inputs and not lexicon and loading.is_uncompiled(grammar, stems):
        from slovoform.explain.from_source import explainer_for
        from slovoform.grammar.reader import read

        model = read(grammar, stems)
        among = bare_features.AmongWords(model.inventory(), lambda _: False)
        if words := options.lines_of("\n".join(among.split(arguments, features)[0])):
            explainer = explainer_for(model, words)
    if explainer is None:
        morphology = slovoform.load(grammar, lexicon=lexicon, stems=stems)
        explainer, among = Explainer(morphology), _among_words(morphology)
    words, features = among.split(arguments, features, first=0 if inputs else 1)
    for batch in word_input.batches(morphology, words, inputs, encoding):
        for word in batch:
            derivations = explainer.explain(word, features)
            if not derivations:
                asked = " with these features" if features.strip("|") else ""
                raise slovoform.InputError(f"no morphemes and rules make {word!r}{asked}")
            for derivation in derivations[:limit]:
                _print_derivation(derivation, output.choose(layout))


def _print_derivation(derivation: "Derivation", layout: str) -> None:
    if layout == "json":
        output.print_json(derivation.as_json())
        return
    morphemes = derivation.morphemes
    rows = [
        ["guess" if derivation.guessed else "lemma", derivation.lemma, str(derivation.traits)],
        ["morphemes", "+".join(m.text for m in morphemes), " + ".join(m.kind for m in morphemes)],
    ]
    if derivation.blocked_by:
        rows += [
            [f"blocked by {s.name}", f"*{derivation.word}", s.text] for s in derivation.blocked_by
        ]
    else:
        for step in derivation.steps:
            rows.append(
                [step.name, step.chain, step.text + f" (+{step.weight:g})" * bool(step.weight)]
            )
        rows.append(
            ["word", derivation.word, f"{derivation.features} weight {derivation.weight:g}"]
        )
    output.print_rows(["step", "result", "why"], rows, layout)
    print()


COMMANDS = (analyze, generate, paradigm, explain)
