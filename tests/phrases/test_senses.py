"""The words that depend on a noun choose among its rival forms. The labels are model-labelled."""

import pytest

import slovoform
from slovoform.phrases.facts import read_facts
from slovoform.phrases.senses import by_sense


@pytest.fixture(scope="module")
def senses(uk):
    return read_facts(uk.archive).senses


def forms_beside(uk, senses, noun, dependents, features="Case=Gen"):
    readings = [reading for word in dependents.split() for reading in uk.analyze(word)]
    return by_sense(uk.generate(noun, features), readings, senses)


@pytest.mark.parametrize(
    ("noun", "dependents", "genitive"),
    [
        ("апарат", "телефонний", "апарата"),
        ("апарат", "новий касовий", "апарата"),
        ("апарат", "державний", "апарату"),
        ("папір", "цінний", "папера"),
        ("папір", "туалетний", "паперу"),
        ("акт", "терористичний", "акту"),
        ("блок", "живлення", "блока"),
        ("орган", "слуху", "органа"),
        ("термін", "юридичний", "терміна"),
        ("замок", "дверний", "замка"),
    ],
)
def test_a_dependent_puts_its_form_well_ahead(uk, senses, noun, dependents, genitive):
    forms = forms_beside(uk, senses, noun, dependents)
    rival = next(form for form in forms if form.text != genitive)
    assert forms[0].text == genitive
    assert forms[0].weight == uk.generate(noun, "Case=Gen")[0].weight
    assert rival.weight > forms[0].weight + 2


@pytest.mark.parametrize("dependents", ["", "новий", "державний телефонний"])
def test_dependents_that_tell_nothing_change_nothing(uk, senses, dependents):
    assert forms_beside(uk, senses, "апарат", dependents) == uk.generate("апарат", "Case=Gen")


def test_other_cells_are_left_alone(uk, senses):
    # Папера is a rare accusative too.
    assert forms_beside(uk, senses, "папір", "цінний", "Case=Acc") == uk.generate(
        "папір", "Case=Acc"
    )


def test_every_listed_form_has_a_rival(uk, senses):
    genitive = "Case=Gen|Number=Sing|Gender=Masc|Animacy=Inan"
    for text in senses:
        lemma = uk.lemmatize(text, genitive)
        spellings = {form.text.lower() for form in uk.generate(lemma, genitive)}
        assert spellings > {text}


@pytest.mark.parametrize("row", ["sense\tred\t", "sense\t\tcats", "sense\tred\tcat cats"])
def test_a_row_needs_one_form_and_some_lemmas(write_grammar, row):
    grammar = write_grammar(
        'format 3\nalphabet acts\nfeature pos = NOUN\nparadigms from "words.tsv"\n'
        'companion phrases from "phrases.tsv"\n',
        words="lemma\tfeatures\ncat\tpos=NOUN\n",
        phrases=f"role\tlemmas\tform\n{row}\n",
    )
    with pytest.raises(slovoform.GrammarError, match="one word under 'form'"):
        slovoform.load(grammar)
