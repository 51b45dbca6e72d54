"""The statements that say what acronyms and ordinals look like, and their mistakes."""

import pytest

import slovoform
from slovoform.compat.former_facts.conventions import added_to
from slovoform.conventions import Conventions
from slovoform.grammar import read
from support import NOUN_ROWS, NOUNS, table, texts

WORDS = table(
    *NOUN_ROWS,
    "stap  stap  .  pos=NOUN Number=Sing Case=Nom",
    "sofa  sofa  .  pos=NOUN Number=Sing Case=Nom",
)
HEAD = NOUNS + "feature Abbr = Yes\njoiner -\nplain roman [pos=ADV]\nacronyms like cat\n"
ACRONYMS = 'acronyms [pos=NOUN Abbr=Yes] with vowels "aeiou"\n'
SAID = "said up to 4 letters"


def text_with(*lines, notation=3, statements=""):
    """Write a grammar that has these lines under `acronyms`, as its last ones."""
    indented = "".join(f"    {line}\n" for line in lines)
    return f"format {notation}\n{HEAD}{statements}{ACRONYMS}{indented}"


@pytest.fixture
def load(write_grammar):
    def load(*lines, words=WORDS, **options):
        return slovoform.load(write_grammar(text_with(*lines, **options), words=words))

    return load


def acronyms_among(morphology, words):
    """Keep the words whose best reading is that of an acronym."""
    readings = {word: morphology.analyze(word, limit=1) for word in words.split()}
    return [word for word, found in readings.items() if found and "Abbr" in found[0].features]


def test_with_no_lines_only_the_listed_are_acronyms(load):
    own = load(statements="acronyms include NATO\n")
    assert acronyms_among(own, "NATO NASA DVD STAP") == ["NATO"]
    assert set(texts(own.paradigm("NATO"))) == {"NATO"}


def test_said(load):
    own = load('said up to 4 letters unless shaped "CVCV V*"')
    assert acronyms_among(own, "RAM SCUB SCUBA NASA APEC DVD") == ["RAM", "SCUB"]


def test_spelt(load):
    own = load('spelt up to 5 letters if shaped "CCC?*"')
    assert acronyms_among(own, "DVD HTTPS HTTPSS HDMI DoD RAM") == ["DVD", "HTTPS", "HDMI", "DoD"]


@pytest.mark.parametrize(("letters", "expected"), [(4, ["YAKS"]), (3, [])])
def test_rare_words(load, letters, expected):
    words = table(
        "lemma  form  features  weight",
        "cat  cat  pos=NOUN Number=Sing Case=Nom  5",
        "cat  cats  pos=NOUN Number=Plur Case=Nom  5",
        "yak  yak  pos=NOUN Number=Sing Case=Nom  25",
        "yak  yaks  pos=NOUN Number=Plur Case=Nom  25",
    )
    own = load(f"rare words up to {letters} letters", words=words)
    assert acronyms_among(own, "CATS YAKS") == expected


def test_unchanging_words(load):
    own = load(SAID, 'unchanging words if shaped "CC*C"')
    assert acronyms_among(own, "STAP SOFA CAT") == ["STAP"]


def test_which_decline_and_which_usually_do(load):
    own = load(SAID, 'decline if shaped "*C"', 'usually decline if shaped "CVC"')

    def genitives(lemma):
        return texts(own.generate(lemma, "Case=Gen|Number=Sing"))

    assert genitives("RAM") == ["RAMz", "RAM"]
    assert genitives("APEC") == ["APEC", "APECz"]
    assert genitives("NASA") == ["NASA"]


def test_endings_after_a_sign(load):
    words = ["RAMs", "RAM-s", "RAM:s", "RAM's"]
    assert load(SAID, 'endings after ":"').lemmatize_many(words) == ["RAM", "RAM", "RAM", "RAM's"]


def test_endings_in_capitals(load):
    words = table(
        "lemma  form  features",
        "cat  cat  pos=NOUN Number=Sing Case=Nom",
        "cat  caten  pos=NOUN Number=Plur Case=Nom",
    )
    lines = "spelt up to 3 letters", 'decline if shaped "*C"'
    assert load(*lines, words=words).lemmatize("DVDEN") != "DVD"
    assert (
        load(*lines, "endings in capitals up to 2 letters", words=words).lemmatize("DVDEN") == "DVD"
    )


def test_roman_numerals(load):
    own = load(SAID, 'except roman numerals of "I V X"')
    assert acronyms_among(own, "XIV MIX VIV") == ["MIX", "VIV"]
    assert own.analyze("XIV")[0].pos == "ADV"


@pytest.mark.parametrize(("letters", "lemma"), [(2, "5-t"), (1, "5-tz")])
def test_the_endings_of_ordinals(load, letters, lemma):
    own = load(statements=f"ordinals have endings up to {letters} letters\nordinals like cat\n")
    assert own.lemmatize("5-z") == "5-t"
    assert own.lemmatize("5-tz", guess=False) == lemma


@pytest.mark.parametrize("notation", [1, 2])
def test_an_older_grammar_is_given_the_lines(load, notation):
    own = load(notation=notation, statements="ordinals like cat\n")
    assert acronyms_among(own, "NASA DVD STAP DONAT XIV") == ["NASA", "DVD", "STAP"]
    assert own.lemmatize_many(["DVD's", "5-z"]) == ["DVD", "5-t"]


def test_an_older_grammar_keeps_a_line_that_it_states(load):
    own = load("said up to 6 letters", notation=2)
    assert acronyms_among(own, "DONAT UNESCO DVD") == ["DONAT", "UNESCO", "DVD"]


@pytest.mark.parametrize("language", ["uk", "ru"])
def test_the_bundled_grammars_state_every_former_fact(language, request):
    stated = request.getfixturevalue(language).archive.metadata["conventions"]
    unstated = vars(Conventions())
    former = vars(added_to(Conventions()))
    facts = [name for name, value in former.items() if value != unstated[name]]
    assert facts and all(stated[name] for name in facts)


@pytest.mark.parametrize(
    ("line", "message", "suggestion"),
    [
        ("    siad up to 4 letters", "unexpected 'siad'", "Did you mean said?"),
        ("    said up to 4", "ends too early", "'letters'"),
        ("    said up to four letters", "'four' cannot be the number", "from 2 to 99"),
        ("    spelt up to 1 letters", "'1' cannot be the number", "from 2 to 99"),
        ("    rare words up to 100 letters", "'100' cannot be the number", "from 2 to 99"),
        ('    decline if shaped ""', "no shape is given", "C for a consonant"),
        ('    decline if shaped "*c"', "the shape *c has the sign 'c'", "C for a consonant"),
        ('    decline if shaped "*С"', "(U+0421)", "the Latin C"),
        ('    endings after " "', "no sign is given", "List the signs"),
        ('    endings after "s"', "'s' is a letter", "List the signs"),
        ('    except roman numerals of ""', "no Roman digit", "IVXLCDM"),
        ('    except roman numerals of "IХ"', "(U+0425) is not a Roman digit", "IVXLCDM"),
        ("ordinals have endings up to 0 letters", "'0' cannot be the number", "from 1 to 99"),
        ("ordinals like cat", "how long the ending", "ordinals have endings"),
    ],
)
def test_a_mistake_has_its_line_and_cause(write_grammar, line, message, suggestion):
    text = text_with() + line
    with pytest.raises(slovoform.GrammarError) as caught:
        read(write_grammar(text, words=WORDS))
    (problem,) = caught.value.problems
    assert problem.place.line == len(text.splitlines())
    assert message in problem.message
    assert suggestion in problem.suggestion
