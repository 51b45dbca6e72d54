"""Build a sentence rule that gives each listed word its likeliest stress, whatever its context."""

from collections.abc import Iterable, Iterator
from typing import Protocol

from slovoform.compiler import automata
from slovoform.compiler.automata import Fst
from slovoform.export import orthography, sentence_rules
from slovoform.labels import EPSILON
from slovoform.lookup.interface import Lookup
from slovoform.lookup.walker.tables import Casing
from slovoform.speech.stress.data import VARIES, StressData, decoded
from slovoform.speech.stress.vowels import ACUTE
from slovoform.speech.stress.word_stress import WordStress

_MARK = ord(ACUTE)
_COMMON_WORD_WEIGHT = 20.0
"""More than any cost of letter case, so a word with a capital takes its own entry if it has one."""


class MarksAlone(Protocol):
    """Marks the stress of a word that stands alone, as `stress` does with no context."""

    def __call__(self, word: str, /) -> str: ...


def build(morphology: Lookup, words: WordStress, stressed: MarksAlone) -> Fst:
    """Build the transducer, over bytes, from a text to the same text with its stress marked."""
    conventions = morphology.layers.conventions
    spelling = orthography.Orthography(conventions, [_MARK])
    common_words = set()
    names = set()
    for form, marked in _marked_forms(words, stressed):
        if form.islower():
            common_words.add(marked.lower())
        else:
            names.add(marked.lower())

    # A name's pattern takes capitals anywhere, which a heading needs for common words too.
    typed = spelling.typed(Casing.TITLE)
    common_spellings = _spellings(typed, common_words) + automata.path(weight=_COMMON_WORD_WEIGHT)
    name_spellings = automata.compose(_capitalised(spelling), _spellings(typed, names))
    marked_words = automata.union([common_spellings, name_spellings])

    # Reading nothing where a word has its mark turns the acceptor into a rule that inserts it.
    marking = automata.relabelled(marked_words, {_MARK: EPSILON}, {})
    marking = orthography.to_bytes(marking, {*spelling.characters, ACUTE}).arcsort("ilabel")
    return sentence_rules.in_sentences(marking, conventions, spelling.characters)


def _spellings(typed: Fst, words: Iterable[str]) -> Fst:
    """Accept every way to type these words, at no cost."""
    typed_words = automata.compose(typed, automata.word_list(sorted(words)))
    return automata.unweighted(typed_words).project("input")


def _capitalised(spelling: orthography.Orthography) -> Fst:
    """Accept any word that starts with a capital."""
    capitals = filter(str.isupper, spelling.characters)
    rest = automata.any_of([*map(ord, spelling.characters), _MARK])
    return automata.one_of(map(ord, capitals)) + rest


def _marked_forms(words: WordStress, stressed: MarksAlone) -> Iterator[tuple[str, str]]:
    """Give each form of the tables and of the import, without and with its mark.

    A word with a self-stressed vowel needs no mark, and so passes as any unknown word does.
    """
    listed = words.listed_forms()
    self_stressed = set(words.vowels.self_stressed)
    for form in listed:
        if self_stressed.isdisjoint(form):
            yield form, stressed(form)
    if not words.data:
        return
    for form, code in words.data.forms():
        small = form.lower()
        if form in listed or not self_stressed.isdisjoint(small):
            continue
        marked = None if small in listed else _marked_by_code(form, code, words.data)
        yield form, marked or stressed(form)


def _marked_by_code(form: str, code: int, data: StressData) -> str | None:
    """Mark a form by its code, which is quick. Give None if it may have more than one stress."""
    small = form.lower()
    has_rival = small != form and data.code_of(small) not in (None, code)
    ends = data.vowels.ends(form)
    stress = decoded(code, len(ends))
    if code & VARIES or has_rival or len(stress) > 1:
        return None
    if len(ends) == 1:
        return form
    end = ends[stress[0]]
    return form[:end] + ACUTE + form[end:]
