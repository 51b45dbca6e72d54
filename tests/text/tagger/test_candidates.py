"""The readings that a token has only in a sentence, and the table that states them."""

import pytest

import slovoform
from support import table

HEADER = "token  if  gives  weight"
NAMES = """\
alphabet abcdefghijklmnopqrstuvwxyz.
feature pos = NOUN | PROPN
feature Gender = Masc | Fem | Neut
feature Case = Nom | Gen
feature Number = Sing
feature Abbr = Yes
capitals title [pos=PROPN]
word = stem
class stem has pos Gender Case
    oslo [pos=PROPN Gender=Neut Case=Nom]
    kim  [pos=PROPN Gender=Masc Case=Nom|Gen]
type name = PROPN by Case
    cells "Names" [Gender=Masc|Neut Case=Nom|Gen]
"""
ACRONYMS = 'acronyms [pos=PROPN Abbr=Yes] with vowels "aeiou"\n'


def with_table(write_grammar, *rows, grammar=NAMES):
    """Load a grammar in the present format that has these rows as its table `candidates`."""
    text = f'format 3\n{grammar}companion candidates from "candidates.tsv"\n'
    return slovoform.load(write_grammar(text, candidates=table(HEADER, *rows)))


def offered(morphology, sentence, place):
    """Return the lemma, part of speech, gender and case of each reading of one token."""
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


def test_a_row_gives_its_tags_and_its_weight(write_grammar):
    names = with_table(write_grammar, "initial  .  pos=PROPN Gender=Fem Case=*  7")
    assert offered(names, "A . Kim", 0) >= {"A. PROPN Fem Nom", "A. PROPN Fem Gen"}
    assert "A. PROPN Masc Nom" not in offered(names, "A . Kim", 0)
    assert names.tag(["A", ".", "Kim"])[0].weight == 7


def test_the_first_row_that_fits_a_name_applies(write_grammar):
    names = with_table(
        write_grammar,
        "indeclinable  .  Gender=Fem Case=Gen",
        "lemma  Gender=Neut|Masc Abbr=_  Gender=Neut Case=Gen",
    )
    assert offered(names, "Oslo", 0) == {"Oslo PROPN Neut Nom", "Oslo PROPN Neut Gen"}
    assert offered(names, "Kim", 0) == {
        "Kim PROPN Masc Nom",
        "Kim PROPN Masc Gen",
        "Kim PROPN Fem Gen",
    }


def test_a_grammar_in_the_present_format_gets_only_what_it_states(write_grammar):
    names = slovoform.load(write_grammar(f"format 3\n{NAMES}{ACRONYMS}"))
    assert offered(names, "Oslo", 0) == {"Oslo PROPN Neut Nom"}
    assert "A. PROPN Masc Gen" not in offered(names, "A . Kim", 0)


@pytest.mark.parametrize("acronyms", ["", ACRONYMS])
def test_an_older_grammar_gets_the_former_facts_that_fit_it(write_grammar, acronyms):
    names = slovoform.load(write_grammar(f"format 2\n{NAMES}{acronyms}"))
    assert "Oslo PROPN Neut Gen" in offered(names, "Oslo", 0)
    initials = {reading for reading in offered(names, "A . Kim", 0) if reading.startswith("A. ")}
    # Initials came with the line for acronyms, and only in the genders that the grids have.
    assert initials == ({"A. PROPN Masc Nom", "A. PROPN Masc Gen"} if acronyms else set())


MISTAKES = {
    "inital  .  pos=PROPN": "Did you mean initial?",
    "lemma  .  Gendre=Fem": "the grammar has no feature Gendre",
    "lemma  Case=Dat  Gender=Fem": "Case has no value Dat",
    "lemma  .  Gender=_": "Gender has no value _",
    "lemma  .  Gender": "cannot read 'Gender'",
    "lemma  .  Number=*": "Number=* stands for no value",
    "lemma  Gender=Fem": "the row gives nothing",
    "lemma  .  Gender=Fem  heavy": "'heavy' is not a weight",
    "unknown  .  Gender=Fem": "needs a part of speech",
    "initial  Case=Nom  pos=PROPN": "no reading for 'if' to test",
    "acronym  .  Gender=*": "the grammar has no acronyms",
    "unknown-vowel-final  .  pos=PROPN": "the grammar names no vowels",
}


def test_every_mistake_in_the_table_is_reported_with_its_line(write_grammar):
    with pytest.raises(slovoform.GrammarError) as raised:
        with_table(write_grammar, *MISTAKES)
    problems = zip(raised.value.problems, MISTAKES.values(), strict=True)
    for line, (problem, cause) in enumerate(problems, 2):
        assert str(problem.place).endswith(f"toy/candidates.tsv:{line}")
        assert cause in f"{problem.message}. {problem.suggestion}"


def test_the_table_needs_a_grammar_that_writes_capitals(write_grammar):
    grammar = NAMES.replace("capitals title [pos=PROPN]\n", "")
    with pytest.raises(slovoform.GrammarError, match="no word with a capital"):
        with_table(write_grammar, "lemma  .  Gender=Fem", grammar=grammar)
