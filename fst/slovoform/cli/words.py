"""Commands that look words up."""

import re
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

import click

import slovoform
from slovoform import loading
from slovoform.cli import options, output
from slovoform.features import TAG
from slovoform.morphology import Morphology
from slovoform.readings import Reading

if TYPE_CHECKING:
    from slovoform.explain.derivations import Derivation

_FEATURE = re.compile(r"[A-Za-z][\w\[\]]*=")
_features = click.option("-f", "--features", default="", help="Such as 'Case=Gen|Number=Plur'.")


def _split(arguments: Sequence[str], features: str, own_tags: bool) -> tuple[list[str], str]:
    """Arguments such as Case=Gen are features, and so is N;GEN where a grammar has such tags."""
    given = [item for item in arguments if _FEATURE.match(item) or (own_tags and ";" in item)]
    return [item for item in arguments if item not in given], "|".join([features, *given])


def _has_own_tags(morphology: Morphology) -> bool:
    return TAG in morphology.archive.metadata["features"]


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
@options.input_files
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
    words, features = _split(words, features, _has_own_tags(morphology))
    blocks = options.text_blocks(words, inputs, encoding)
    split = options.lines_of if lines or (words and not inputs) else str.split
    if output.choose(layout) == "tsv":
        output.write_in_background(
            morphology.analyze_to_tsv(
                split(block), features, skipped=output.report_skipped, **hints
            )
            for block in blocks
        )
        return
    for block in blocks:
        answers = [
            _answer(word, lambda: morphology.analyze(word, features, **hints))  # noqa: B023
            for word in split(block)
        ]
        output.print_answers(answers, output.choose(layout), hidden=["form"])


@click.command()
@click.argument("arguments", nargs=-1, metavar="[LEMMAS]... [FEATURES]")
@options.grammar
@_features
@options.narrowing
@options.input_files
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
    lemmas, features = _split(arguments, features, _has_own_tags(morphology))
    for block in options.text_blocks(lemmas, inputs, encoding):
        answers = [
            _answer(lemma, lambda: morphology.generate(lemma, wanted, **hints))  # noqa: B023
            for line in block.splitlines()
            for words, wanted in [_split(line.split(), features, _has_own_tags(morphology))]
            if (lemma := " ".join(words))
        ]
        output.print_answers(answers, output.choose(layout), hidden=["lemma", "base"])


@click.command()
@click.argument("lemmas", nargs=-1)
@options.grammar
@options.narrowing
@options.input_files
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
    for block in options.text_blocks(lemmas, inputs, encoding):
        for lemma in options.lines_of(block):
            _, forms = _answer(lemma, lambda: morphology.paradigm(lemma, **hints))  # noqa: B023
            answer = lemma, morphology.in_cell_order(forms[:limit])
            output.print_answers([answer], output.choose(layout), hidden=["input", "base"])


@click.command()
@click.argument("arguments", nargs=-1, metavar="[WORDS]... [FEATURES]")
@options.grammar_source
@_features
@click.option("-n", "--limit", type=click.IntRange(1), default=3, help="Show N derivations (3).")
@options.input_files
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

    explainer = None
    # Words from a file or a pipe may be many, and are not known beforehand.
    if arguments and not inputs and not lexicon and loading.is_uncompiled(grammar, stems):
        from slovoform.explain.from_source import explainer_for
        from slovoform.grammar.reader import read

        model = read(grammar, stems)
        own_tags = TAG in model.inventory()
        if words := options.lines_of("\n".join(_split(arguments, features, own_tags)[0])):
            explainer = explainer_for(model, words)
    if explainer is None:
        morphology = slovoform.load(grammar, lexicon=lexicon, stems=stems)
        explainer, own_tags = Explainer(morphology), _has_own_tags(morphology)
    words, features = _split(arguments, features, own_tags)
    for block in options.text_blocks(words, inputs, encoding):
        for word in options.lines_of(block):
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
