"""Commands about word formation."""

import functools
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import click

import slovoform
from slovoform.cli import options, output, word_input
from slovoform.cli.declarations import (
    GrammarArgument,
)
from slovoform.grammar import locate
from slovoform.io import progress
from slovoform.loading import DEFAULT_GRAMMAR
from slovoform.morphology import Morphology

if TYPE_CHECKING:
    from slovoform.formation.translation import Translator
    from slovoform.grammar.model import Grammar

_COLUMNS = ("input", "word", "pos", "base", "model", "meaning", "through", "attested", "weight")
_TRANSLATION_COLUMNS = ("input", "base", "translation", "meaning", "built")
_NO_TARGET = "none"
"""The value of --target for translations in a language that has no grammar."""
_LEAST_SHARE_SPELT = 0.95
"""A grammar is that of the translations if it spells this share. The rest may be foreign names."""

# By default a candidate model needs one pair for every so many words, since a larger lexicon has
# more pairs that are alike by chance. One pair alone is never a pattern.
_WORDS_PER_NEEDED_PAIR = 5000
_FEWEST_PAIRS = 2

_Rows = list[list[str]]


@click.command()
@click.argument("words", nargs=-1)
@options.grammar
@click.option("--reverse", is_flag=True, help="Give the derivatives of WORDS instead.")
@click.option("--meaning", help="Give the derivatives with this meaning, such as 'female person'.")
@click.option("--dictionary", metavar="FILE", help="Translate by this table of two columns.")
@click.option("--target", metavar="NAME|PATH", help="The grammar of the translations, or 'none'.")
@options.limit
@word_input.input_options
@options.output_format
def derive(
    morphology: Morphology,
    words: Sequence[str],
    reverse: bool,
    meaning: str | None,
    dictionary: str | None,
    target: str | None,
    limit: int | None,
    inputs: Sequence[str],
    encoding: str | None,
    layout: str | None,
) -> None:
    """Explain WORDS by the words that they come from."""
    if (dictionary and (reverse or meaning)) or (target and not dictionary):
        raise click.UsageError(
            "--target goes with --dictionary, and --reverse and --meaning do not"
        )
    words = " ".join(words).split()
    batches = word_input.batches(morphology, words, inputs, encoding, as_words=True)
    if dictionary:
        translator = _translator(morphology, dictionary, target, encoding)
        rows_of = functools.partial(_translation_rows, translator, limit)
        _print_batches(batches, _TRANSLATION_COLUMNS, rows_of, layout)
    else:
        rows_of = functools.partial(_derivation_rows, morphology, reverse, meaning, limit)
        _print_batches(batches, _COLUMNS, rows_of, layout)


def _print_batches(
    batches: Iterable[list[str]],
    columns: Sequence[str],
    rows_of: Callable[[str], _Rows],
    layout: str | None,
) -> None:
    """Print the rows of each word. A word with none gets a row that is otherwise empty."""
    empty_cells = [""] * (len(columns) - 1)
    for batch in batches:
        rows = []
        for word in batch:
            with output.skipping(word):
                rows += rows_of(word) or [[word, *empty_cells]]
        output.print_rows(columns, rows, output.choose_layout(layout))


def _derivation_rows(
    morphology: Morphology, reverse: bool, meaning: str | None, limit: int | None, word: str
) -> _Rows:
    """Make the rows, under _COLUMNS, of a word's bases or of its derivatives."""
    if reverse or meaning:
        derivatives = morphology.derivatives(word, meaning)
    else:
        derivatives = morphology.derive(word)
    return [
        [
            word,
            derivative.word,
            derivative.pos,
            derivative.base,
            derivative.model,
            derivative.meaning,
            " ".join(step.word for step in derivative.steps[:-1]),
            "yes" if derivative.attested else "no",
            f"{derivative.weight:.2f}",
        ]
        for derivative in derivatives[:limit]
    ]


def _translation_rows(translator: "Translator", limit: int | None, word: str) -> _Rows:
    """Make the rows, under _TRANSLATION_COLUMNS, of a word's translations."""
    return [
        [found.word, found.base, found.translation, " + ".join(found.meanings), found.built or ""]
        for found in translator.translate(word)[:limit]
    ]


def _translator(
    morphology: Morphology, dictionary: str, target: str | None, encoding: str | None
) -> "Translator":
    """Read a dictionary, and load the grammar of its translations if there is one."""
    from slovoform.formation import translation

    pairs = translation.read_dictionary(dictionary, encoding)
    if not target:
        translations = [translated for _, translated in pairs]
        target = _grammar_that_spells(translations, other_than=morphology.name)
    target_morphology = None if target == _NO_TARGET else slovoform.load(target)
    return translation.Translator(morphology, pairs, target_morphology)


def _grammar_that_spells(words: Sequence[str], other_than: str) -> str:
    """Find a bundled grammar with models of formation whose alphabet spells nearly all words."""
    from slovoform.grammar import reader

    for name in locate.bundled_names():
        if name == other_than:
            continue
        grammar = reader.read(name)
        if not grammar.formation.models:
            continue
        alphabet = set(grammar.alphabet)
        spelt = [word for word in words if _letters_of(word) <= alphabet]
        if len(spelt) >= _LEAST_SHARE_SPELT * len(words):
            return name
    return _NO_TARGET


def _letters_of(word: str) -> set[str]:
    return {character for character in word.lower() if character.isalpha()}


@click.command()
@click.argument("source", cls=GrammarArgument, default=DEFAULT_GRAMMAR, metavar="[GRAMMAR|WORDS]")
@click.option("--fewest", type=click.IntRange(1), help="Pairs that a candidate needs.")
@click.option("--models", is_flag=True, help="Report on the grammar's own models instead.")
@click.option("--ending", help="List the words with this ending instead, sorted from their ends.")
@click.option("-o", "--output", "target", metavar="TSV", help="Write the table to this file.")
@options.table_encoding
@options.output_format
def discover(
    source: str,
    fewest: int | None,
    models: bool,
    ending: str | None,
    target: str | None,
    layout: str | None,
) -> None:
    """Mine models of word formation from a grammar's lexicon, a word table or a word list.

    Fill in the meanings of the rows you keep, and add the table with: models from "FILE".
    """
    from slovoform.formation import discovery
    from slovoform.lexicon import from_grammar

    grammar = _grammar_of(source)
    if models and not grammar.formation.models:
        raise slovoform.InputError(f"{grammar.name} has no models of word formation")
    with progress.shown(f"Reading {grammar.name}") as report:
        report("inducing paradigm classes", 0.1)
        lexicon, _ = from_grammar.assemble(grammar)
        conventions = from_grammar.conventions_of(grammar, lexicon)
        report("counting", 0.5)
        if ending is not None:
            lemmas = discovery.reverse_listing(lexicon, ending.lstrip("-"), conventions)
        elif models:
            found = discovery.grammar_report(lexicon, grammar.formation, conventions)
        else:
            fewest = fewest or max(_FEWEST_PAIRS, len(lexicon.words) // _WORDS_PER_NEEDED_PAIR)
            found = discovery.candidates(lexicon, grammar.formation, conventions, fewest)
    if ending is not None:
        output.print_table(["lemma"], [[lemma] for lemma in lemmas], layout, target)
        return
    output.print_table(discovery.HEADER, found.rows, layout, target)
    summary = f"{len(found.rows):,} models make {found.explained:,} of {found.words:,} entries"
    click.echo(f"{summary} unnecessary", err=True)


def _grammar_of(source: str) -> "Grammar":
    """Read a store, a grammar, or a table or list of words as a grammar."""
    from slovoform.grammar import reader

    path = locate.find(source)
    if locate.is_store(path):
        from slovoform.store import transfer

        with transfer.original_grammar(path) as main_file:
            return transfer.edited_grammar(path, main_file)
    # The reader refuses an archive, with the right advice.
    if locate.is_source(path) or path.suffix == ".far":
        return reader.read(source)
    return _grammar_of_words(path)


def _grammar_of_words(path: Path) -> "Grammar":
    """Make a grammar that has only the words of a table, and their letters as its alphabet."""
    from slovoform.grammar import model, paradigms

    entries = paradigms.read_tables([path])
    letters = {letter for entry in entries for letter in (entry.lemma + entry.form).lower()}
    alphabet = "".join(sorted(letters))
    return model.Grammar(path.name, alphabet, paradigms=paradigms.Paradigms(entries=entries))


COMMANDS = (derive, discover)
