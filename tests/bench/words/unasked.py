"""Count the calls in which a form with a feature that was not asked for comes before the plain one.

python tests/bench unasked [--every N] [uk] [ru]

Each lemma of the dictionary, or every Nth, is put to `generate` and `inflect` with requests that
leave features open. A call fails if its first result has an unasked value, such as `Polarity=Neg`,
and a later form of the same word, or of one formed from it, has only some of the first one's.
A value that the given word may have itself counts as asked for: діти "children" stays plural.
"""

import argparse
import sys
from collections import defaultdict
from collections.abc import Iterator, Sequence

import slovoform
from slovoform import Morphology, Reading
from slovoform.importers.pymorphy import dictionary as pymorphy

# Kept apart from the grammars' own `headword` and `marked` lines, so that a slip in those shows.
PLAIN_VALUES = {
    "Polarity": (),
    "Degree": ("Pos",),
    "VerbForm": ("Inf", "Fin"),
    "Mood": ("Ind",),
    "Number": ("Sing",),
    "Gender": ("Masc",),
    "Case": ("Nom",),
    "Variant": (),
    "Abbr": (),
}
"""The values that need no asking. To have no value is plain too."""
STYLES = ("Style", "Orth", "Typo", "Animacy[gram]")
"""These change no meaning, so they count only between forms that are otherwise as plain."""
NOUNS = ("NOUN", "PROPN")

VERB_REQUESTS = (
    "Voice=Pass",
    "Voice=Pass|Gender=Masc|Case=Nom",
    "Voice=Act|VerbForm=Part|Number=Plur|Case=Gen",
    "VerbForm=Part|Gender=Fem",
    "Tense=Past",
    "Gender=Fem",
    "Number=Plur",
)
FINITE_REQUESTS = ("Person=2|Number=Sing", "Person=1|Number=Plur")
NOUN_REQUESTS = ("Case=Gen", "Case=Loc", "Number=Plur", "Case=Acc|Number=Plur")
ADJECTIVE_REQUESTS = ("Case=Gen", "Gender=Fem", "Number=Plur", "Degree=Cmp")
REQUESTS = {
    "VERB": VERB_REQUESTS + FINITE_REQUESTS,
    "INFN": VERB_REQUESTS + FINITE_REQUESTS,
    "NOUN": NOUN_REQUESTS,
    "NPRO": NOUN_REQUESTS,
    "NUMR": NOUN_REQUESTS,
    "ADJF": ADJECTIVE_REQUESTS,
}
"""By the dictionary's tag of the headword."""
EXAMPLES_SHOWN = 6


def lemmas_and_requests(language: str) -> list[tuple[str, Sequence[str]]]:
    """List the headwords of a language's dictionary, each with the requests to make of it."""
    found = set()
    for cells, stems in zip(*pymorphy.read(f"pymorphy3-dicts-{language}"), strict=True):
        for tag in cells[0].tags & REQUESTS.keys():
            found.update((cells[0].spell(stem), REQUESTS[tag]) for stem in stems)
    return sorted(found)


def unasked(form: Reading, request: str) -> set[str]:
    """Name the features of a form that are not plain, and that the request leaves open."""
    names = set()
    for name, value in form.features.items():
        if name in PLAIN_VALUES and value not in PLAIN_VALUES[name] and f"{name}=" not in request:
            names.add(name)
    return names


def styles(form: Reading) -> set[str]:
    """Name the features that mark a form's style."""
    return form.features.keys() & STYLES


def are_rivals(first: Reading, other: Reading, lemma: str) -> bool:
    """Tell whether two forms are of one word or its derivatives, and not of two homonyms."""
    if first.pos in NOUNS or other.pos in NOUNS:
        constants = ("Gender", "Animacy", "NameType")
        if any(first.features.get(name) != other.features.get(name) for name in constants):
            return False
    if (first.lemma, first.pos) == (other.lemma, other.pos):
        return True
    return first.base == lemma and lemma in (other.lemma, other.base)


def faults(forms: Sequence[Reading], lemma: str, request: str) -> Iterator[tuple[str, Reading]]:
    """Yield each needless feature of the first form, with a later form that does without it."""
    first = forms[0]
    first_unasked = unasked(first, request)
    if "Polarity" in first_unasked and first.lemma != lemma and first.text != lemma:
        # A negation is wrong even where there is no plain form to put before it.
        yield "Polarity", forms[-1]
        return
    if not first_unasked and not styles(first):
        return
    for other in forms[1:]:
        if other.text == first.text or not are_rivals(first, other, lemma):
            continue
        other_unasked = unasked(other, request)
        needless = set()
        if other_unasked < first_unasked:
            needless = first_unasked - other_unasked
        elif other_unasked == first_unasked and not styles(other):
            needless = styles(first)
        if needless:
            yield from ((name, other) for name in needless)
            return


def is_given(name: str, form: Reading, word: str, morphology: Morphology, call: str) -> bool:
    """Tell whether a form keeps this feature from a reading of the word that was given."""
    if call == "generate" and form.lemma.lower() == word:
        return False
    return any(
        reading.lemma == form.lemma and reading.features.get(name) == form.features[name]
        for reading in morphology.analyze(word)
    )


def report(morphology: Morphology, lemmas: Sequence[tuple[str, Sequence[str]]]) -> None:
    """Print how many calls fail by each feature, with examples."""
    for call in (morphology.generate, morphology.inflect):
        answered = 0
        examples = defaultdict(list)
        for lemma, requests in lemmas:
            for request in requests:
                forms = call(lemma, request)
                if not forms:
                    continue
                answered += 1
                if call == morphology.inflect:  # It may have left the plain form out.
                    forms += morphology.generate(lemma, request)
                for name, plain in faults(forms, lemma, request):
                    if is_given(name, forms[0], lemma, morphology, call.__name__):
                        continue
                    examples[name].append(f"{lemma} {request}: {forms[0].text}, {plain.text}")
        print(f"{morphology.name} {call.__name__}: {len(lemmas):,} lemmas, {answered:,} answers")
        for name in (*PLAIN_VALUES, *STYLES):
            if found := examples[name]:
                step = max(1, len(found) // EXAMPLES_SHOWN)
                print(f"  {name}: {len(found):,}", *found[::step][:EXAMPLES_SHOWN], sep="\n    ")


def main(arguments: Sequence[str]) -> None:
    parser = argparse.ArgumentParser()
    parser.add_argument("languages", nargs="*", default=["uk", "ru"])
    parser.add_argument("--every", type=int, default=1)
    options = parser.parse_args(arguments)
    for language in options.languages:
        report(slovoform.load(language), lemmas_and_requests(language)[:: options.every])


if __name__ == "__main__":
    main(sys.argv[1:])
