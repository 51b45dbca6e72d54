"""`derive`, `derivatives`, translation through a base, and the discovery of models."""

import pickle

import pytest

import slovoform
from support import table


@pytest.mark.parametrize(
    ("language", "word", "lemma", "base", "meaning"),
    [
        ("uk", "стримерками", "стримерка", "стример", "female person"),
        ("uk", "вчителька", "вчителька", "вчитель", "female person"),
        ("uk", "читання", "читання", "читати", "action"),
        ("uk", "цінність", "цінність", "цінний", "quality"),
        ("uk", "акторський", "акторський", "актор", "relation"),
        ("uk", "антикешбеком", "антикешбек", "кешбек", "opposition"),
        ("ru", "учительницей", "учительница", "учитель", "female person"),
        ("ru", "кратковременно", "кратковременно", "кратковременный", "manner"),
    ],
)
def test_the_first_base(request, language, word, lemma, base, meaning):
    first = request.getfixturevalue(language).derive(word)[0]
    assert (first.word, first.base, first.meaning) == (lemma, base, meaning)
    assert pickle.loads(pickle.dumps(first)) == first


def test_two_steps_chain(uk):
    steps = uk.derive("кешбековість")[0].steps
    assert [(step.word, step.base) for step in steps] == [
        ("кешбековий", "кешбек"),
        ("кешбековість", "кешбековий"),
    ]


def test_analysis_tries_the_lexicon_then_suffixes_then_prefixes_then_analogy(uk):
    words = ["вчителька", "стримерками", "антикешбеком", "зюзюрками"]
    best = [readings[0] for readings in uk.analyze_many(words)]
    assert [(reading.source, reading.base) for reading in best] == [
        ("lexicon", None),
        ("derived", "стример"),
        ("derived", "кешбек"),
        ("guess", None),
    ]
    assert uk.analyze("стримерками", guess=False)[0].lemma == "стримерка"
    assert uk.generate("стримерка", "Case=Dat|Number=Sing")[0].text == "стримерці"


def test_exceptions_hold(uk):
    assert uk.derive("ложка") == uk.derive("лелека") == []
    assert "nationality" not in {step.type for d in uk.derive("голубка") for step in d.steps}
    assert uk.derive("українка")[0].steps[-1].type == "nationality"


def test_derivatives_by_meaning(uk):
    found = uk.derivatives("вчитель", "female person")
    assert (found[0].word, found[0].attested) == ("вчителька", True)
    assert {item.meaning for item in found} == {"female person"}
    with pytest.raises(slovoform.InputError, match="Did you mean diminutive"):
        uk.derivatives("стіл", "diminutiv")


@pytest.mark.parametrize(
    ("language", "words"),
    [("uk", "комара лопата сорока сокира кабан"), ("ru", "закона лопата сорока мука барабан")],
)
def test_a_chance_ending_gives_no_base(request, language, words):
    morphology = request.getfixturevalue(language)
    assert [word for word in words.split() if morphology.derive(word)] == []


@pytest.mark.parametrize(
    ("man", "woman"),
    [
        ("кравець", "кравчиня"),
        ("борець", "борчиня"),
        ("виборець", "виборчиня"),
        ("китаєць", "китаянка"),
        ("поляк", "полька"),
        ("турок", "туркеня"),
        ("письменник", "письменниця"),
        ("красень", "красуня"),
    ],
)
def test_the_end_of_a_base_alternates(uk, man, woman):
    assert uk.derivatives(man, "female person")[0].word == woman


def test_no_derivative_is_unpronounceable(uk):
    words = {item.word for item in uk.derivatives("учень")}
    assert "учениця" in words
    assert not words & {"учнка", "учнша"}


@pytest.mark.parametrize("word", ["місто", "робота", "мати"])
def test_a_word_with_many_derivatives_is_within_the_limits(uk, word):
    attested = [item.attested for item in uk.derivatives(word)]
    assert attested[0]
    assert attested == sorted(attested, reverse=True)


def test_a_word_that_only_looks_derived_is_no_derivative(uk):
    assert "комар" not in {item.word for item in uk.derivatives("кома") if item.attested}


def test_derivatives_in_two_steps(uk):
    assert "кешбековість" in {item.word for item in uk.derivatives("кешбек", "quality", steps=2)}


@pytest.mark.parametrize("parts", ["стример-ками", "кешбек-овий", "хештеж-ний"])
def test_the_base_keeps_its_last_letters(uk, parts):
    first = uk.analyze(parts.replace("-", ""))[0]
    assert "-".join(map(str, first.morphemes)) == parts


def test_a_capital_makes_a_name_likelier_than_a_derivative(uk, ru):
    assert ru.lemmatize("Балеевой") == "Балеева"
    assert uk.lemmatize("Стримерками") == "стримерка"


def test_a_ranking_accepts_and_refuses_bases(write_grammar):
    def bases(*rows):
        source = 'include "en/formation.slovo"\nparadigms from "words.tsv"\n'
        folder = write_grammar(
            source + 'ranking from "ranking.tsv"',
            words="near\nnearly\nsoft\nsoftly\n",
            ranking="\n".join(["clue\tscore", *rows]),
        )
        english = slovoform.load(folder)
        return [item.base for word in ("nearly", "softly") for item in english.derive(word)[:1]]

    assert bases("always\t1") == ["near", "soft"]
    assert bases("always\t1", "underived nearly\t-20") == ["soft"]
    with pytest.raises(slovoform.GrammarError, match="'much' is not a score"):
        bases("always\tmuch")


def test_a_grammar_with_no_models_says_so(paper):
    with pytest.raises(slovoform.InputError, match="no models"):
        paper.derive("читання")


def test_own_words_are_bases_too(tmp_path):
    (tmp_path / "own.tsv").write_text(table("lemma  like", "зюзюкер  актор"), encoding="utf-8")
    own = slovoform.load("uk", lexicon=tmp_path / "own.tsv")
    assert own.analyze("зюзюкерками")[0].base == "зюзюкер"


def test_a_base_may_be_barred_from_several_prefixes(write_grammar):
    grammar = 'include "en/formation.slovo"\nparadigms from "words.tsv"\nunderived relock unlock'
    english = slovoform.load(write_grammar(grammar, words="lock\npack\n"))
    for prefix in "re", "un":
        assert english.derive(f"{prefix}pack")[0].base == "pack"
        assert english.derive(f"{prefix}lock") == []


def test_english_models_work_over_any_word_list(write_grammar):
    folder = write_grammar(
        'include "en/formation.slovo"\nparadigms from "words.tsv"', words="near\nglorpy\n"
    )
    english = slovoform.load(folder)
    assert [english.derive(word)[0].base for word in ("nearly", "glorpiness")] == ["near", "glorpy"]
    assert slovoform.load("en").derive("nearly")[0].base == "near"


def test_translation_through_a_base(cli, tmp_path, uk, ru):
    (tmp_path / "d.csv").write_text("вчитель;учитель\nстіл;стол\n", encoding="utf-8")
    result = cli("derive", "--dictionary", tmp_path / "d.csv", "вчителька", "столом", "ложка")
    assert result.stdout.splitlines() == [
        "вчителька\tвчитель\tучитель\tfemale person\tучительница",
        "столом\tстіл\tстол\t_\tстол",
        "ложка\t_\t_\t_\t_",
    ]


def test_a_discovered_table_can_be_added_to_a_grammar(cli, write_grammar):
    words = "kind kindness dark darkness soft softness bold".replace(" ", "\n")
    source = 'alphabet abcdefghijklmnopqrstuvwxyz\nparadigms from "words.tsv"\n'
    folder = write_grammar(source, words=words)
    result = cli("discover", folder / "words.tsv", "-o", folder / "found.tsv")
    assert "make 3 of 7 entries unnecessary" in result.stderr
    write_grammar(source + 'models from "found.tsv"')
    assert slovoform.load(folder).derive("boldness")[0].base == "bold"
    listing = cli("discover", folder, "--ending", "ness").stdout.split()
    assert listing == ["lemma", "kindness", "darkness", "softness"]
    assert "\t3\t" in cli("discover", folder, "--models").stdout
