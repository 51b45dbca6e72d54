import pytest


def offered(morphology, sentence, place):
    readings = morphology.tagger.lattice(sentence.split())[place]
    return {
        " ".join([r.lemma, r.pos, *(r.features.get(n, "_") for n in ("Gender", "Case"))])
        for r in readings
    }


@pytest.mark.parametrize(
    ("language", "sentence", "place", "reading"),
    [
        ("uk", "на вул . Садовій", 1, "вул. NOUN Fem Loc"),
        ("uk", "вірші Л . Костенко", 1, "Л. PROPN Fem Gen"),
        ("uk", "вірші Т. Шевченка", 1, "Т. PROPN Masc Gen"),
        ("ru", "письмо Ф. Тютчеву", 1, "Ф. PROPN Masc Dat"),
        ("uk", "у партії « Злагода »", 3, "Злагода PROPN Fem Nom"),
        ("ru", "в журнале « Огонёк »", 3, "Огонёк PROPN Masc Nom"),
        ("ru", "директор ЗКТБ", 1, "ЗКТБ PROPN Neut Gen"),
        ("uk", "у нашій ДЮКФП", 2, "ДЮКФП NOUN Fem Loc"),
        ("ru", "говорил с Мбвандизи", 2, "Мбвандизи PROPN Masc Ins"),
        ("uk", "лист до пані Шмульдорф", 3, "Шмульдорф PROPN Fem Gen"),
        ("ru", "письмо Анне Петренко", 2, "Петренко PROPN Fem Dat"),
        ("ru", "живёт в Строгино", 2, "Строгино PROPN Neut Loc"),
    ],
)
def test_the_sentence_allows_more_readings(request, language, sentence, place, reading):
    assert reading in offered(request.getfixturevalue(language), sentence, place)


def test_what_it_does_not_allow(uk, ru):
    assert not any("PROPN" in reading for reading in offered(ru, "Огонёк погас", 0))
    # A man's name that ends in a consonant declines.
    assert "Шмульдорф PROPN Masc Dat" not in offered(uk, "лист Шмульдорф", 1)
    assert "рис. NOUN Masc Nom" not in offered(uk, "рис варять", 0)


def test_a_full_stop_marks_an_abbreviation_for_sure_only_inside_a_sentence(uk):
    assert {r.split()[0] for r in offered(uk, "на рис . 5", 1)} == {"рис."}
    lattice = uk.tagger.lattice(["Зварили", "рис", "."])
    assert lattice[1][0] == uk.analyze("рис")[0]
    assert "рис." in {reading.lemma for reading in lattice[1]}
    assert {reading.text for reading in lattice[1]} == {"рис"}
