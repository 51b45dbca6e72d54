"""Add the rows of word tables to a lexicon: explicit paradigms, and words like other words."""

from collections import defaultdict
from collections.abc import Callable, Sequence

from slovoform import features as feature_sets
from slovoform.conventions import Conventions
from slovoform.errors import GrammarError, Mistake
from slovoform.features import POS, agrees, of_tag
from slovoform.grammar.paradigms import Entry
from slovoform.lexicon.paradigms import Form, Lexicon, Word, induce

Models = Callable[[str], Sequence[Sequence[Form]]]
"""Gives the forms of each word that has a lemma, the likeliest word first."""


def add_entries(
    lexicon: Lexicon, entries: Sequence[Entry], conventions: Conventions, models: Models
) -> None:
    """A word of the same table may serve as a model too."""
    folding = conventions.folding()
    paradigms: dict[tuple[str, str, str], list[Entry]] = defaultdict(list)
    for entry in entries:
        if not entry.like:
            paradigms[entry.lemma, entry.features.get(POS, ""), entry.homonym].append(entry)
    listed: dict[str, list[Sequence[Form]]] = defaultdict(list)
    for (lemma, _, _), rows in paradigms.items():
        forms = [
            Form(row.form.translate(folding), feature_sets.spell(features))
            for row in rows
            for features in feature_sets.expand(row.features)
        ]
        forms = _as_name(lemma, forms, conventions)
        weight = next((row.weight for row in rows if row.weight is not None), None)
        lexicon.add(lemma.translate(folding), forms, weight, max(row.stress for row in rows))
        listed[lemma.translate(folding)].append(forms)

    problems, patterns = [], {}
    for entry in filter(lambda entry: entry.like, entries):
        lemma, like = entry.lemma.translate(folding), entry.like.translate(folding)
        key = entry.like, entry.features, entry.lemma[0].isupper()
        try:
            if key not in patterns:
                forms = model_forms(entry, listed.get(like) or models(entry.like))
                _, paradigm = induce(like, _as_name(entry.lemma, forms, conventions))
                patterns[key] = paradigm, lexicon.number_of(paradigm)
            paradigm, number = patterns[key]
            if (stem := paradigm.stem_of(lemma)) is None:
                raise Mistake(
                    f"{entry.lemma} cannot inflect like {entry.like}, whose forms change "
                    f"all but the * of {paradigm.lemma('*')}",
                    "Choose a model that ends as the word does, or list its forms.",
                )
            lexicon.words.append(Word(stem, number, weight=entry.weight, stress=entry.stress))
        except Mistake as mistake:
            problems.append(mistake.at(entry.place))
    if problems:
        raise GrammarError(problems)


def model_forms(entry: Entry, homonyms: Sequence[Sequence[Form]]) -> list[Form]:
    """The row's features choose among homonyms, and then replace the model's own."""
    if not homonyms:
        hint = "Give the lemma of a word that the grammar knows."
        raise Mistake(f"no word has the lemma {entry.like!r}", hint)
    forms = max(
        homonyms, key=lambda forms: len(of_tag(forms[0].tag).items() & entry.features.items())
    )
    return [
        Form(text, feature_sets.spell(features))
        for text, tag in forms
        for features in feature_sets.expand(feature_sets.overlaid(of_tag(tag), entry.features))
    ]


def _as_name(lemma: str, forms: list[Form], conventions: Conventions) -> list[Form]:
    """A lemma with a capital gets the features that the grammar writes so."""
    casing = "upper" if lemma.isupper() and len(lemma) > 1 else "title"
    wanted = next((features for kind, features in conventions.capitals if kind == casing), None)
    if not wanted or not lemma[0].isupper() or agrees(wanted, of_tag(forms[0].tag)):
        return forms
    named = next(feature_sets.expand(wanted))
    return [Form(text, feature_sets.spell(of_tag(tag) | named)) for text, tag in forms]
