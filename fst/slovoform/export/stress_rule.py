"""A sentence rule that gives each listed word its likeliest stress, with no regard to context."""

from collections.abc import Callable, Iterator

from slovoform.compiler import automata
from slovoform.compiler.automata import Fst
from slovoform.export import orthography, sentence_rules
from slovoform.labels import EPSILON
from slovoform.lookup.interface import Lookup
from slovoform.lookup.walker.tables import Casing
from slovoform.speech.stress.data import VARIES, decoded
from slovoform.speech.stress.vowels import ACUTE
from slovoform.speech.stress.word_stress import WordStress

_MARK = ord(ACUTE)
_COMMON_WEIGHT = 20.0
"""More than any cost of letter case, so a word with a capital takes its own entry if it has one."""


def build(morphology: Lookup, words: WordStress, stressed: Callable[[str], str]) -> Fst:
    """`stressed` marks a word that stands alone."""
    conventions = morphology.layers.conventions
    spelling = orthography.Orthography(conventions, [_MARK])
    common, names = list[str](), list[str]()
    for form, marked in _marked_forms(words, stressed):
        (common if form.islower() else names).append(marked.lower())
    first = automata.one_of(map(ord, filter(str.isupper, spelling.characters)))
    capitalised = first + automata.any_of([*map(ord, spelling.characters), _MARK])
    # A name's pattern takes capitals anywhere, which a heading needs for common words too.
    typed = spelling.typed(Casing.TITLE)
    parts = [
        automata.unweighted(automata.compose(typed, automata.word_list(sorted(set(texts)))))
        for texts in (common, names)
    ]
    known = automata.union(
        [
            parts[0].project("input") + automata.path(weight=_COMMON_WEIGHT),
            automata.compose(capitalised, parts[1].project("input")),
        ]
    )
    known = automata.relabelled(known, {_MARK: EPSILON}, {})
    known = orthography.to_bytes(known, {*spelling.characters, ACUTE}).arcsort("ilabel")
    return sentence_rules.in_sentences(known, conventions, spelling.characters)


def _marked_forms(words: WordStress, stressed: Callable[[str], str]) -> Iterator[tuple[str, str]]:
    """A word with a self-stressed vowel needs no mark, and so passes as any unknown word does."""
    vowels, data = words.vowels, words.data
    special, self_stressed = words.listed_forms(), set(vowels.self_stressed)
    for form in special:
        if self_stressed.isdisjoint(form):
            yield form, stressed(form)
    for form, code in data.forms() if data else ():
        small = form.lower()
        if form in special or not self_stressed.isdisjoint(small):
            continue
        ends = vowels.ends(form)
        stress = decoded(code, len(ends))
        has_rival = small != form and data and data.code_of(small) not in (None, code)
        if code & VARIES or has_rival or len(stress) > 1 or small in special:
            yield form, stressed(form)
        else:
            end = ends[stress[0]]
            yield form, form[:end] + ACUTE * (len(ends) > 1) + form[end:]
