"""Explain a few words of a grammar that is not compiled, from an excerpt of it."""

import unicodedata
from collections.abc import Sequence

from slovoform.compiler import excerpts
from slovoform.compiler.rules.cascade import Cascade
from slovoform.errors import GrammarError
from slovoform.explain.derivations import Explainer, Rules
from slovoform.grammar import checks
from slovoform.grammar.model import Grammar
from slovoform.labels import LabelTable
from slovoform.lexicon.from_grammar import conventions_of
from slovoform.lookup.walker.tables import MAX_WORD

MOST_WORDS = 50
"""For more, compiling the whole grammar costs less."""


def explainer_for(grammar: Grammar, words: Sequence[str]) -> Explainer | None:
    """One that answers for these words as the compiled grammar would, or None if it is needed."""
    if problems := checks.problems(grammar):
        raise GrammarError(problems)
    conventions, folding = grammar.conventions, conventions_of(grammar).folding()

    def fold(word: str) -> str:
        return unicodedata.normalize("NFC", word.strip().translate(folding)).translate(folding)

    if not grammar.words or len(words) > MOST_WORDS or any(len(word) > MAX_WORD for word in words):
        return None
    folded = [fold(word) for word in words]
    # Only lookup knows how to mend a word with stray letters.
    stray = set("".join(folded)) - set(grammar.alphabet)
    may_mend = conventions.lookalikes or grammar.paradigms
    if any(may_mend or unicodedata.decomposition(character) for character in stray):
        return None
    if (excerpt := excerpts.for_words(grammar, folded)) is None:
        return None
    cascade = Cascade(excerpt, LabelTable())
    return Explainer(
        Rules(
            cascade.alphabet,
            grammar.alphabet,
            grammar.inventory(),
            [*cascade.stages, *cascade.weights],
            cascade.listed,
            cascade.guessed,
            lambda: cascade.reasons,
            fold,
        )
    )
