"""The former facts that a grammar now states in the notation."""

from slovoform.conventions import Conventions


def added_to(conventions: Conventions) -> Conventions:
    """The conventions of an older grammar, with the facts that it leaves unsaid."""
    return conventions
