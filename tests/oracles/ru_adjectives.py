"""The full non-possessive adjectives of pymorphy3-dicts-ru, to hold ru-adjectives to."""

from collections import defaultdict

from slovoform.importers.pymorphy import dictionary as pymorphy

TAGS = {
    "Number": {"sing": "Sing", "plur": "Plur"},
    "Gender": {"masc": "Masc", "femn": "Fem", "neut": "Neut"},
    "Animacy": {"anim": "Anim", "inan": "Inan"},
    "Case": {
        "nomn": "Nom", "gent": "Gen", "datv": "Dat", "accs": "Acc", "ablt": "Ins", "loct": "Loc"
    },
}  # fmt: skip
NOT_STANDARD = {"Abbr", "Arch", "Dist", "Erro", "Infr", "Slng", "Litr"}
NOT_IN_THE_PAPER = {"Poss", "Apro", "Fixd"}


def adjectives():
    """Each lemma with its standard forms. A superlative is an adjective of its own."""
    for paradigm, stems in pymorphy.read("pymorphy3-dicts-ru").groups(frozenset({"ADJF"})):
        words = []
        for cell in paradigm if not paradigm[0].tags & NOT_IN_THE_PAPER else ():
            if "ADJF" in cell.tags and not cell.tags & NOT_STANDARD:
                if not words or {"masc", "nomn"} <= cell.tags:
                    words.append([])
                words[-1].append(cell)
        for cells in words:
            wanted = [
                {name: v for name, tags in TAGS.items() for t, v in tags.items() if t in cell.tags}
                for cell in cells
            ]
            for stem in stems:
                yield (
                    cells[0].spell(stem),
                    [*zip([c.spell(stem) for c in cells], wanted, strict=True)],
                )


def missed(morphology, lemma, forms):
    ours = defaultdict(list)
    for form in morphology.paradigm(lemma):
        ours[form.text].append(form.features)
    return [
        text
        for text, wanted in forms
        if not any(all(wanted.get(n, v) == v for n, v in own.items()) for own in ours[text])
    ]
