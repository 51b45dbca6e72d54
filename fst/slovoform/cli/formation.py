"""Commands about word formation."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

import click

import slovoform
from slovoform.cli import options, output, word_input
from slovoform.grammar import locate
from slovoform.loading import DEFAULT_GRAMMAR
from slovoform.morphology import Morphology

if TYPE_CHECKING:
    from slovoform.grammar.model import Grammar

_COLUMNS = ("input", "word", "pos", "base", "model", "meaning", "through", "attested", "weight")
_TRANSLATION_COLUMNS = ("input", "base", "translation", "meaning", "built")


@click.command()
@click.argument("words", nargs=-1)
@options.grammar
@click.option("--reverse", is_flag=True, help="Give the derivatives of WORDS instead.")
@click.option("--meaning", help="Give the derivatives with this meaning, such as 'female person'.")
@click.option("--dictionary", metavar="FILE", help="Translate by this table of two columns.")
@click.option("--target", metavar="NAME|PATH", help="The grammar of the translations, or 'none'.")
@click.option("-n", "--limit", type=click.IntRange(1), help="Keep the best N results.")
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
    if dictionary:
        from slovoform.formation import translation

        pairs = translation.read_dictionary(dictionary, encoding)
        target = target or _language_of([text for _, text in pairs], morphology.name)
        grammar = None if target == "none" else slovoform.load(target)
        translator = translation.Translator(morphology, pairs, grammar)

    def rows(word: str) -> Iterator[list[str]]:
        if dictionary:
            for item in translator.translate(word)[:limit]:
                yield [*item[:3], " + ".join(item.meanings), item.built or ""]
            return
        found = (
            morphology.derivatives(word, meaning) if reverse or meaning else morphology.derive(word)
        )
        for each in found[:limit]:
            through = " ".join(step.word for step in each.steps[:-1])
            yield [word, *each[:5], through, "yes" if each.attested else "no", f"{each.weight:.2f}"]

    columns = _TRANSLATION_COLUMNS if dictionary else _COLUMNS
    words = " ".join(words).split()
    for batch in word_input.batches(morphology, words, inputs, encoding, as_words=True):
        table = []
        for word in batch:
            with output.skipping(word):
                table += list(rows(word)) or [[word, *[""] * (len(columns) - 1)]]
        output.print_rows(columns, table, output.choose(layout))


def _language_of(words: Sequence[str], source: str) -> str:
    """The bundled grammar with models whose alphabet spells nearly all the words."""
    from slovoform.grammar.reader import read

    for name in locate.bundled_names():
        if name != source and (grammar := read(name)).formation.models:
            spelt = [
                set(filter(str.isalpha, word.lower())) <= set(grammar.alphabet) for word in words
            ]
            if sum(spelt) >= 0.95 * len(spelt):
                return name
    return "none"


@click.command()
@click.argument("source", default=DEFAULT_GRAMMAR, metavar="[GRAMMAR|WORDS]")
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
    from slovoform.io import progress
    from slovoform.lexicon import from_grammar

    grammar = _grammar_of(source)
    if models and not grammar.formation.models:
        raise slovoform.InputError(f"{grammar.name} has no models of word formation")
    with progress.shown(f"Reading {grammar.name}") as report:
        report("inducing paradigm classes", 0.1)
        lexicon, _ = from_grammar.assemble(grammar)
        conventions, formation = from_grammar.conventions_of(grammar, lexicon), grammar.formation
        report("counting", 0.5)
        if ending is not None:
            listing = discovery.reverse_listing(lexicon, ending.lstrip("-"), conventions)
            found = discovery.Report([[word] for word in listing], 0, 0)
        elif models:
            found = discovery.grammar_report(lexicon, formation, conventions)
        else:
            fewest = fewest or max(2, len(lexicon.words) // 5000)
            found = discovery.candidates(lexicon, formation, conventions, fewest)
    output.print_table(
        discovery.HEADER if ending is None else ["lemma"], found.rows, layout, target
    )
    if ending is None:
        summary = f"{len(found.rows):,} models make {found.explained:,} of {found.words:,} entries"
        click.echo(f"{summary} unnecessary", err=True)


def _grammar_of(source: str) -> "Grammar":
    from slovoform.grammar import model, paradigms, reader

    path = locate.find(source)
    if locate.is_store(path):
        from slovoform.store import transfer

        with transfer.original_grammar(path) as main_file:
            return transfer.edited_grammar(path, main_file)
    if locate.is_source(path) or path.suffix == ".far":
        return reader.read(source)
    entries = paradigms.read_tables([path])
    letters = {letter for entry in entries for letter in (entry.lemma + entry.form).lower()}
    alphabet = "".join(sorted(letters))
    return model.Grammar(path.name, alphabet, paradigms=paradigms.Paradigms(entries=entries))


COMMANDS = (derive, discover)
