"""The forms of the pymorphy3 dictionaries, and what became of each in our grammar."""

import functools

from slovoform.importers.pymorphy import dictionary as pymorphy

# Kept apart from the grammars' own tables, so that a slip in those shows.
CELLS = {
    "gent": "Case=Gen",
    "datv": "Case=Dat",
    "accs": "Case=Acc",
    "ablt": "Case=Ins",
    "loct": "Case=Loc",
    "voct": "Case=Voc",
    "impr": "Mood=Imp",
    "past": "Tense=Past",
    "futr": "Tense=Fut",
    "1per": "Person=1",
    "3per": "Person=3",
    "femn": "Gender=Fem",
}
UNINFLECTED = frozenset({"Apro", "Fixd", "Anph"})  # его, её and их have one reading each.


@functools.cache
def expected(tags):
    cells = () if tags >= UNINFLECTED else tags & CELLS.keys()
    # One Ukrainian passive participle is tagged as past by mistake.
    return {tuple(CELLS[tag].split("=")) for tag in cells if tag != "past" or "ADJF" not in tags}


def entries(language):
    dictionary = pymorphy.read(f"pymorphy3-dicts-{language}")
    return [(stem, cells) for cells, stems in zip(*dictionary, strict=True) for stem in stems]


def fates(morphology, stem, cells):
    """For each form: "kept", "moved" to another lemma as gerunds are, or "lost"."""
    stem = stem.replace("’", "'")
    headword = cells[0].spell(stem)
    paradigm = functools.cache(lambda lemma: by_text(morphology.paradigm(lemma, guess=False)))
    texts = [cell.spell(stem) for cell in cells]
    analyses = morphology.analyze_many(texts, guess=False)
    for cell, text, readings in zip(cells, texts, analyses, strict=True):
        lemmas = {
            reading.lemma.lower()
            for reading in readings
            if reading.source in ("lexicon", "rule")
            and reading.text.lower() == text
            and expected(cell.tags) <= reading.features.items()
            and (text, reading.features) in paradigm(reading.lemma.lower())
        }
        yield text, "kept" if headword in lemmas else "moved" if lemmas else "lost"


def by_text(forms):
    return {(form.text.lower(), form.features) for form in forms}
