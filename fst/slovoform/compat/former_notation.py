"""Where formats 1 and 2 of the notation differ from the current one.

The reader and the checks ask here whether an older meaning applies. A file that declares no format
is read as format 1, and gets a warning wherever it seems to mean a later one. The functions that
make those warnings take the `current` format, which they tell the writer to declare.
"""

from pathlib import Path

from slovoform.errors import Place, Problem

UNDECLARED_FORMAT = 1
"""The format of a file that declares none, and of a rule that is built in Python."""
FORMAT_WITH_COMPANION_LINES = 3
"""In earlier formats, companions are found by the names of their files."""
_FIRST_FORMAT = 1


def reads_digraphs_as_separate_letters(format: int) -> bool:
    """Tell whether `alphabet c cs s` only lists characters, as in format 1."""
    return format <= _FIRST_FORMAT


def boundary_matches_at_word_end(format: int) -> bool:
    """Tell whether the context `_ +` needs no letter after the boundary, as in format 1."""
    return format <= _FIRST_FORMAT


def only_warns_of_pitfalls(format: int) -> bool:
    """Tell whether `C+`, or letters that look like a misspelt class, pass as in format 1."""
    return format <= _FIRST_FORMAT


def may_drop_forms_by_symbols(declared: int | None) -> bool:
    """Tell whether a form that keeps an abstract symbol is dropped with no warning.

    A grammar that declares format 1 may filter its forms so on purpose.
    """
    return declared == _FIRST_FORMAT


def takes_first_class_for_stem(declared: int | None) -> bool:
    """Tell whether an unclear stem is the word's first obligatory class, as in format 1."""
    return (declared or UNDECLARED_FORMAT) == _FIRST_FORMAT


def ignores_companion_line(line: Place, main_file: Place, declared: int | None) -> bool:
    """Tell whether a grammar that declares this format ignores the `companion` line at `line`.

    In formats 1 and 2, a grammar gets no companions from one in another folder that it includes.
    """
    if (declared or UNDECLARED_FORMAT) >= FORMAT_WITH_COMPANION_LINES:
        return False
    folder = Path(main_file.file).resolve().parent
    return not Path(line.file).resolve().is_relative_to(folder)


def digraph_warning(place: Place, digraph: str, current: int) -> Problem:
    """Make the warning for an `alphabet` line that seems to list a digraph."""
    message = f"format 1 reads {digraph} as separate letters"
    return Problem(place, message, f"Start the file with: format {current}")


def boundary_warning(place: Place, current: int) -> Problem:
    """Make the warning for a rule whose right context is only `+`."""
    message = "in format 1, _ + matches at the end of the word too"
    hint = f"Start the file with 'format {current}' to stop that, or with 'format 1' to keep it."
    return Problem(place, message, hint)


def stem_warning(place: Place, taken: str, likelier: str) -> Problem:
    """Make the warning for a word whose first obligatory class does not look like its stem."""
    message = f"{taken} is taken for the stem, as it is the first obligatory class"
    return Problem(place, message, f"Say which it is: lemma from {likelier}")
