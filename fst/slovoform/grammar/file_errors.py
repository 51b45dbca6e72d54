"""Count a file that cannot be read among a grammar's mistakes, so that reading can go on."""

import contextlib
from collections.abc import Iterator

from slovoform.errors import GrammarError, InputError, Place, Problem


@contextlib.contextmanager
def gathered(named_at: Place, problems: list[Problem]) -> Iterator[None]:
    """Add to `problems` what stops a file from being read, and leave the block.

    Args:
        named_at: The line that names the file. It is blamed if the file cannot be opened.
    """
    try:
        yield
    except GrammarError as error:
        problems += error.problems
    except InputError as error:
        problems.append(Problem(named_at, str(error), "Check the file and its name."))
