"""Explain a few words of a grammar that is not compiled yet, by compiling only an excerpt of it."""

import unicodedata
from collections.abc import Iterable, Sequence

from slovoform.compiler import excerpts
from slovoform.compiler.rules.cascade import Cascade
from slovoform.errors import GrammarError
from slovoform.explain.cascade_parts import CascadeParts
from slovoform.explain.derivations import Explainer
from slovoform.grammar import checks
from slovoform.grammar.model import Grammar
from slovoform.labels import LabelTable
from slovoform.lexicon.from_grammar import conventions_of
from slovoform.lookup.walker.tables import MAX_WORD

MOST_WORDS = 50
"""For more words than this, compiling the whole grammar takes less time."""


def explainer_for(grammar: Grammar, words: Sequence[str]) -> Explainer | None:
    """Return an explainer that answers for these words as that of the compiled grammar would.

    Returns:
        None if the whole grammar must be compiled for that.

    Raises:
        GrammarError: The grammar has mistakes.
    """
    if problems := checks.problems(grammar):
        raise GrammarError(problems)
    if not grammar.words or len(words) > MOST_WORDS:
        return None
    if any(len(word) > MAX_WORD for word in words):
        return None

    folding = conventions_of(grammar).folding()

    def fold(word: str) -> str:
        # Normalising may compose a letter that is itself folded, so fold on both sides of it.
        word = word.strip().translate(folding)
        return unicodedata.normalize("NFC", word).translate(folding)

    folded = [fold(word) for word in words]
    if _lookup_may_correct(folded, grammar):
        return None
    excerpt = excerpts.for_words(grammar, folded)
    if excerpt is None:
        return None
    cascade = Cascade(excerpt, LabelTable())
    parts = CascadeParts(
        alphabet=cascade.alphabet,
        written=grammar.alphabet,
        inventory=grammar.inventory(),
        stages=[*cascade.stages, *cascade.weights],
        listed=cascade.listed,
        guessed=cascade.guessed,
        reasons=lambda: cascade.reasons,
        fold=fold,
    )
    return Explainer(parts)


def _lookup_may_correct(words: Iterable[str], grammar: Grammar) -> bool:
    """Tell whether the words have a character outside the alphabet that lookup might replace."""
    foreign = set("".join(words)) - set(grammar.alphabet)
    if not foreign:
        return False
    if grammar.conventions.lookalikes or grammar.paradigms:
        return True
    return any(unicodedata.decomposition(character) for character in foreign)
