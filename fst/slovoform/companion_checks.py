"""Find the mistakes in a new archive's tables, by having each layer read its own."""

from collections.abc import Callable, Mapping
from pathlib import Path

from slovoform.archive import companions
from slovoform.archive.reader import Archive
from slovoform.compat import former_companions
from slovoform.errors import GrammarError, Problem
from slovoform.lookup.word_lookup import WordLookup
from slovoform.phrases import facts
from slovoform.phrases.specialists import Specialists
from slovoform.speech.stress import tables as stress_tables
from slovoform.speech.verbalize import tables as spoken_tables
from slovoform.text.conllu.features_table import ConlluTable
from slovoform.text.tagger.candidates import Candidates
from slovoform.text.tokenizer import sentence_ends

_READERS: dict[tuple[str, ...], Callable[[WordLookup], object]] = {
    ("candidates",): Candidates,
    ("conllu",): lambda words: ConlluTable(words.archive),
    ("name-orders", "name-words"): lambda words: Specialists(words).names,
    ("numerals", "numeral-rules"): lambda words: Specialists(words).numerals,
    ("phrases",): lambda words: facts.read_facts(words.archive),
    ("sentence-ends",): lambda words: sentence_ends.read_roles(words.archive),
    ("spoken-abbreviations", "spoken-government", "spoken-tokens", "spoken-words"): (
        lambda words: spoken_tables.SpokenTables(words.archive)
    ),
    ("stress", "stress-rules", "stress-source"): lambda words: stress_tables.check(words.archive),
}
"""For each group of roles, what reads their tables and raises a GrammarError at a mistake."""


def check_tables(archive: Archive, paths: Mapping[str, Path]) -> None:
    """Raise one GrammarError with the mistakes in all the tables that the grammar names.

    Args:
        paths: Where the files lie. An archive knows only their names within their grammar.
    """
    words = WordLookup(archive)
    problems: list[Problem] = []
    for roles, read in _READERS.items():
        if any(_is_checked(archive, role) for role in roles):
            try:
                read(words)
            except GrammarError as error:
                problems += error.problems
    if problems:
        raise GrammarError([_at_path(problem, paths) for problem in problems])


def _at_path(problem: Problem, paths: Mapping[str, Path]) -> Problem:
    """Name a problem's file by a path that the writer can open."""
    name = problem.place.file
    place = problem.place._replace(file=str(paths.get(name, name)))
    return problem._replace(place=place)


def _is_checked(archive: Archive, role: str) -> bool:
    """Tell whether a mistake stops the compile. In older formats, most show only on first use."""
    return companions.is_declared(archive, role) or role in former_companions.CHECKED_WHEN_COMPILED
