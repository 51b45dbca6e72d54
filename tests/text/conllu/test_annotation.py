"""Annotating plain text and CoNLL-U, from the command line, spaCy and Dask."""

import json
import re

import conllu
import pytest
from hypothesis import given
from hypothesis import strategies as st

import slovoform
from support import consumer, table

TEXT = "  Коти їли м’ясо, будь-що... Т. Шевченко жив у 1860 р. тут!\r\n\r\n«Так?» Ні\u00a0—\t3,14"
ESCAPES = {"s": " ", "t": "\t", "r": "\r", "n": "\n"}


def rebuilt(output):
    """Spell the original text from CoNLL-U, and check each token's range on the way."""

    def spaces(text):
        return re.sub(r"\\(u....|.)", lambda m: ESCAPES.get(m[1]) or chr(int(m[1][1:], 16)), text)

    text = ""
    for token in (token for sentence in conllu.parse(output) for token in sentence):
        misc = token["misc"]
        text += spaces(misc.get("SpacesBefore", ""))
        written = spaces(misc["Written"]) if "Written" in misc else token["form"]
        assert misc["TokenRange"] == f"{len(text)}:{len(text) + len(written)}"
        usual_space = "" if "SpaceAfter" in misc else " "
        text += written + spaces(misc.get("SpacesAfter", usual_space))
    return text


def test_text_is_tokenised_and_can_be_rebuilt(cli, uk):
    output = cli("annotate", stdin=TEXT.encode()).stdout
    sentences = conllu.parse(output)
    assert [" ".join(token["form"] for token in sentence) for sentence in sentences] == [
        "Коти їли м’ясо , будь-що ...",
        "Т . Шевченко жив у 1860 р . тут !",
        "« Так ? »",
        "Ні — 3,14",
    ]
    assert [sentence.metadata["sent_id"] for sentence in sentences] == list("1234")
    meat = sentences[0][2]
    assert (meat["lemma"], meat["upos"], meat["feats"]["Gender"]) == ("м'ясо", "NOUN", "Neut")
    assert rebuilt(output) == TEXT


@given(st.text(st.sampled_from("кіТa1_#'-.\u0301\u00ad\u2028\x1c\x85😀 \t\r\n")).filter(str.strip))
def test_any_text_is_rebuilt_however_it_arrives(uk, text):
    whole = "".join(map(str, slovoform.annotate(uk, text)))
    assert rebuilt(whole) == text
    assert "".join(map(str, slovoform.annotate(uk, re.split("(?<=\n)", text)))) == whole


def test_jobs_change_nothing(cli, uk, tmp_path):
    (tmp_path / "in.txt").write_text((TEXT + "\n") * 2000 + "я" * 5000, encoding="utf-8")
    cli("annotate", "-i", tmp_path / "in.txt", "-j", 2, "-o", tmp_path / "out.conllu")
    output = cli("annotate", "-i", tmp_path / "in.txt").stdout
    assert (tmp_path / "out.conllu").read_text(encoding="utf-8") == output
    assert output.count("# sent_id") == 8001


def test_json_lines_have_offsets(cli, uk):
    lines = cli("annotate", "--format", "json", stdin=TEXT.encode()).stdout.splitlines()
    tokens = [token for line in lines for token in json.loads(line)["tokens"]]
    assert [TEXT[t["start"] : t["end"]] for t in tokens] == [t["form"] for t in tokens]
    assert tokens[1]["lemma"] == "їсти"


def test_conllu_is_filled_in_by_its_own_tags(cli, uk):
    rows = ["1  мати  _  NOUN  x  _  0  root  _  A=b", "2  мати  _  VERB  _  _  1  obj  _  _"]
    rows += ["3-4  коти  _  _  _  _  _  _  _  _", "3  мала  stays  VERB  _  _  1  dep  _  _"]
    source = "# note = kept\n" + table(*rows)
    sentence = conllu.parse(cli("annotate", stdin=source).stdout)[0]
    assert [token["lemma"] for token in sentence] == ["мати", "мати", "_", "stays"]
    assert (sentence[0]["feats"]["Gender"], sentence[1]["feats"]["VerbForm"]) == ("Fem", "Inf")
    assert (sentence.metadata, sentence[0]["misc"]) == ({"note": "kept"}, {"A": "b"})
    assert "мала\tмати\tVERB" in cli("annotate", "--overwrite", stdin=source).stdout
    broken = cli("annotate", stdin=source + "5\tкіт\n")
    assert (broken.exit_code, "input:6" in broken.stderr) == (1, True)


def test_spacy_uses_a_taggers_tags(uk):
    spacy = consumer("spacy")
    nlp = spacy.blank("uk")
    component = nlp.add_pipe("slovoform")
    assert [(t.lemma_, t.pos_, t.morph.get("Case")) for t in nlp("котами")] == [
        ("кіт", "NOUN", ["Ins"])
    ]
    words = ["мала", "мала", "коти"]
    tags = ["VERB", "ADJ", "NOUN"]
    doc = component(spacy.tokens.Doc(nlp.vocab, words, pos=tags, morphs=["", "", "Case=Voc"]))
    assert [token.lemma_ for token in doc] == ["мати", "малий", "кіт"]
    assert (doc[2].morph.get("Case"), doc[2].morph.get("Number")) == (["Voc"], ["Plur"])


def test_spacy_saves_its_grammar_and_runs_in_two_processes(toy_far, tmp_path):
    spacy = consumer("spacy")
    (tmp_path / "own.tsv").write_text(table("lemma  like", "box  fox"), encoding="utf-8")
    nlp = spacy.blank("en")
    nlp.add_pipe(
        "slovoform", config={"grammar": str(toy_far), "lexicon": [str(tmp_path / "own.tsv")]}
    )
    nlp.to_disk(tmp_path / "model")
    toy_far.unlink()
    (tmp_path / "own.tsv").unlink()
    docs = spacy.load(tmp_path / "model").pipe(["cats boxes"] * 8, n_process=2, batch_size=2)
    assert [[token.lemma_ for token in doc] for doc in docs] == [["cat", "box"]] * 8


@pytest.mark.filterwarnings("ignore")
def test_the_dask_recipe(toy_far, tmp_path):
    distributed = consumer("distributed")
    from dask_corpus import annotate_corpus

    paths = [tmp_path / f"{n}.txt" for n in range(20)]
    for number, path in enumerate(paths, 1):
        path.write_text("cats foxes\n" * number)
    options = {"n_workers": 2, "threads_per_worker": 1, "dashboard_address": None}
    with (
        distributed.LocalCluster(host="127.0.0.1", **options) as cluster,
        cluster.get_client() as client,
    ):
        annotate_corpus(client, str(toy_far), paths, tmp_path / "out")
        copies = client.run(
            lambda dask_worker: dask_worker.plugins["slovoform"].morphology.archive.path
        )
    assert len(set(copies.values()) - {toy_far}) == 2
    results = [(tmp_path / "out" / f"{path.name}.conllu").read_text() for path in paths]
    assert [text.count("\tfox\t") for text in results] == list(range(1, 21))


def test_context_chooses_unless_it_is_turned_off(cli, uk):
    text = "Мати хоче мати сина"

    def tags(*options):
        sentence = conllu.parse(cli("annotate", *options, stdin=text).stdout)[0]
        return [token["upos"] for token in sentence]

    alone = [uk.analyze(word)[0].pos for word in text.split()]
    assert tags() == tags("-j", 2) == ["NOUN", "VERB", "VERB", "NOUN"] != alone
    assert tags("--no-context") == tags("--no-context", "-j", 2) == alone
    assert [t.upos for t in next(slovoform.annotate(uk, text, context=False)).tokens] == alone


def test_the_page_leads_with_the_reading_in_context(uk):
    from slovoform.cli.serve import open_bench
    from slovoform.workbench.app import create_app

    client = create_app(open_bench(str(uk.archive.path), None), []).test_client()
    found = client.get("/api/analyze", query_string={"text": "Мати хоче мати будь-що"}).json
    assert [token["readings"][0]["pos"] for token in found["tokens"]] == [
        "NOUN",
        "VERB",
        "VERB",
        "PRON",
    ]
    assert len(found["tokens"][0]["readings"]) == len(uk.analyze("Мати"))
