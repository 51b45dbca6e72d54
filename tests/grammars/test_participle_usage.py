"""Which participles a verb has. The verbs are model-labelled."""

import pytest

import slovoform
from support import texts

PASSIVE = "VerbForm=Part|Voice=Pass|Case=Nom|Gender=Masc"


@pytest.fixture(params=["uk", "participles"])
def grammar(request):
    return request.getfixturevalue(request.param)


@pytest.mark.parametrize(
    "verb",
    [
        "бути",
        "йти",
        "могти",
        "померти",
        "зникати",
        "сумніватися",
        "кашляти",
        "шелестіти",
        "завмерти",
        "приповзти",
        "панікувати",
        "запобігати",
        "хропіти",
        "ночувати",
        "боятися",
        "коштувати",
        "посміхатися",
        "червоніти",
    ],
)
def test_an_intransitive_verb_has_no_passive(grammar, verb):
    assert grammar.generate(verb, PASSIVE) == []


@pytest.mark.parametrize(
    ("verb", "form"),
    [
        ("видаляти", "видаляний"),
        ("закривати", "закриваний"),
        ("затуляти", "затуляний"),
        ("запостити", "запощений"),
        ("нагуглити", "нагуглений"),
        ("розпаковувати", "розпаковуваний"),
        ("зафоловити", "зафоловлений"),
    ],
)
def test_a_transitive_verb_keeps_its_passive(grammar, verb, form):
    assert texts(grammar.generate(verb, PASSIVE))[:1] == [form]


@pytest.mark.parametrize("verb", ["сидіти", "плавати", "приїхати", "посидіти", "зуміти", "летіти"])
def test_the_past_active_needs_a_change_of_state(grammar, verb):
    assert grammar.generate(verb, "VerbForm=Part|Voice=Act|Tense=Past") == []


@pytest.mark.parametrize(
    ("verb", "features", "form"),
    [("бути", PASSIVE, "бутий"), ("померти", PASSIVE, "помертий"), ("могти", "Person=0", "можено")],
)
def test_a_doubted_form_is_only_ever_a_guess(grammar, verb, features, form):
    assert grammar.generate(verb, features) == grammar.analyze(form, guess=False) == []
    assert (form, "guess") in [
        (item.text, item.source) for item in grammar.generate(verb, features, guess="always")
    ]
    assert (grammar.analyze(form)[0].base, grammar.analyze(form)[0].source) == (verb, "guess")


def test_a_verb_with_only_doubted_forms_is_not_guessed_at(participles):
    assert participles.paradigm("приїхати") == []


@pytest.mark.parametrize(
    ("form", "constraint", "reason"),
    [
        ("намаганий", "no-passive", "it has the postfix -ся"),
        ("сприяний", "no-passive", "BrUK hardly ever has it with an accusative object"),
        ("йшлий", "no-past-active", "it is imperfective"),
    ],
)
def test_explain_names_the_constraint_and_the_evidence(grammar, form, constraint, reason):
    (block,) = slovoform.explain(grammar, form)[0].blocked_by
    assert block.name == constraint
    assert reason in block.text


def test_mistakes_in_evidence_are_named(write_grammar):
    folder = write_grammar(
        """
        alphabet abc
        trait big = yes
        word = stem
        class stem has big
        shapes stem
            a -> 0  gives []
        evidence stem
            relate partner by a -> b
            "why"  if has partnr  gives [big=yes]
            "why"  if counted in "counts.tsv" over half of 2  gives [big=no]
        """
    )
    with pytest.raises(slovoform.GrammarError) as raised:
        slovoform.load(folder)
    assert "Did you mean partner?" in str(raised.value)
    assert "'half' is not a number" in str(raised.value)
