"""Add the rows of word tables to a lexicon: explicit paradigms, and words like other words.

A row either lists one form of a word, or says that a whole word inflects `like` a model word.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple, Protocol

from slovoform import features as feature_sets
from slovoform.conventions import Conventions
from slovoform.errors import GrammarError, Mistake
from slovoform.features import POS, Features, agrees, of_tag
from slovoform.grammar.paradigms import Entry
from slovoform.lexicon.paradigms import Form, Lexicon, LexiconWord, ParadigmClass, induce


class ModelFinder(Protocol):
    """Finds model words: in a lexicon while compiling, and in an archive for a user's words."""

    def __call__(self, lemma: str, /) -> Sequence[Sequence[Form]]:
        """Give the forms of each word that has this lemma, the likeliest word first."""


class _CopiedClass(NamedTuple):
    """The class that words take from a model word, and its number in the lexicon."""

    paradigm: ParadigmClass
    number: int


def add_entries(
    lexicon: Lexicon, entries: Sequence[Entry], conventions: Conventions, models: ModelFinder
) -> None:
    """Add the words of these rows. A word whose forms they list may serve as a model too.

    Raises:
        GrammarError: Some rows name a model that is unknown, or that does not fit their word.
    """
    form_rows = [entry for entry in entries if not entry.like]
    like_rows = [entry for entry in entries if entry.like]
    listed_words = _add_listed_words(lexicon, form_rows, conventions)
    _add_words_like_others(lexicon, like_rows, conventions, listed_words, models)


def model_forms(entry: Entry, homonyms: Sequence[Sequence[Form]]) -> list[Form]:
    """Choose the model that shares the most features with the row, and give it the row's.

    Args:
        homonyms: The forms of each word with the lemma that the row names under `like`.

    Raises:
        Mistake: There is no such word.
    """
    if not homonyms:
        hint = "Give the lemma of a word that the grammar knows."
        raise Mistake(f"no word has the lemma {entry.like!r}", hint)

    def shared_feature_count(forms: Sequence[Form]) -> int:
        return len(of_tag(forms[0].tag).items() & entry.features.items())

    forms = []
    for text, tag in max(homonyms, key=shared_feature_count):
        forms += _forms_for(text, feature_sets.overlaid(of_tag(tag), entry.features))
    return forms


def _add_listed_words(
    lexicon: Lexicon, entries: Sequence[Entry], conventions: Conventions
) -> dict[str, list[list[Form]]]:
    """Add the words whose forms the rows list. Returns the forms of each, by folded lemma."""
    rows_by_word: dict[tuple[str, str, str], list[Entry]] = defaultdict(list)
    for entry in entries:
        rows_by_word[entry.lemma, entry.features.get(POS, ""), entry.homonym].append(entry)

    folding = conventions.folding()
    listed_words: dict[str, list[list[Form]]] = defaultdict(list)
    for (written_lemma, _, _), rows in rows_by_word.items():
        forms = []
        for row in rows:
            forms += _forms_for(row.form.translate(folding), row.features)
        forms = _with_name_features(written_lemma, forms, conventions)
        # Any one of a word's rows may give its weight, or its stress.
        weight = next((row.weight for row in rows if row.weight is not None), None)
        stress = max(row.stress for row in rows)
        lemma = written_lemma.translate(folding)
        lexicon.add(lemma, forms, weight, stress)
        listed_words[lemma].append(forms)
    return listed_words


def _add_words_like_others(
    lexicon: Lexicon,
    entries: Sequence[Entry],
    conventions: Conventions,
    listed_words: Mapping[str, Sequence[Sequence[Form]]],
    models: ModelFinder,
) -> None:
    """Add each row's word to the class of its model, and report the mistakes of all the rows."""
    folding = conventions.folding()
    copied_classes: dict[tuple[str, Features, bool], _CopiedClass] = {}

    def class_for(entry: Entry) -> _CopiedClass:
        is_capitalised = entry.lemma[0].isupper()
        key = (entry.like, entry.features, is_capitalised)
        if key not in copied_classes:
            model_lemma = entry.like.translate(folding)
            forms = model_forms(entry, listed_words.get(model_lemma) or models(entry.like))
            _, paradigm = induce(model_lemma, _with_name_features(entry.lemma, forms, conventions))
            copied_classes[key] = _CopiedClass(paradigm, lexicon.number_of(paradigm))
        return copied_classes[key]

    problems = []
    for entry in entries:
        try:
            paradigm, number = class_for(entry)
            stem = _stem_in(paradigm, entry, folding)
        except Mistake as mistake:
            problems.append(mistake.at(entry.place))
        else:
            word = LexiconWord(stem, number, weight=entry.weight, stress=entry.stress)
            lexicon.words.append(word)
    if problems:
        raise GrammarError(problems)


def _stem_in(paradigm: ParadigmClass, entry: Entry, folding: Mapping[int, str]) -> str:
    """Find the stem that a row's word has in its model's class, or raise a Mistake."""
    stem = paradigm.stem_of(entry.lemma.translate(folding))
    if stem is None:
        raise Mistake(
            f"{entry.lemma} cannot inflect like {entry.like}, whose forms change "
            f"all but the * of {paradigm.lemma('*')}",
            "Choose a model that ends as the word does, or list its forms.",
        )
    return stem


def _forms_for(text: str, features: Mapping[str, str]) -> list[Form]:
    """Make a form for each choice among values that are written `A|B`."""
    return [Form(text, feature_sets.spell(choice)) for choice in feature_sets.expand(features)]


def _with_name_features(lemma: str, forms: list[Form], conventions: Conventions) -> list[Form]:
    """Give a word whose lemma has capitals the features of the words that are written so.

    A user's "Kyiv" becomes `PROPN` in this way, even if its model is a common noun.
    """
    is_all_capitals = lemma.isupper() and len(lemma) > 1
    casing = "upper" if is_all_capitals else "title"
    wanted = next((features for kind, features in conventions.capitals if kind == casing), None)
    if not wanted or not lemma[0].isupper():
        return forms
    if agrees(wanted, of_tag(forms[0].tag)):
        return forms
    first_choice = next(feature_sets.expand(wanted))
    return [Form(text, feature_sets.spell(of_tag(tag) | first_choice)) for text, tag in forms]
