import mimetypes

import pytest

from slovoform.cli.serve import open_bench
from slovoform.workbench.app import create_app
from slovoform.workbench.server_state import Bench


@pytest.fixture
def client(store):
    return create_app(open_bench(None, store), ["lab.example"]).test_client()


def readings(client, text):
    tokens = client.get("/api/analyze", query_string={"text": text}).json["tokens"]
    return [{(item["lemma"], item["source"]) for item in token["readings"]} for token in tokens]


def forms(client, lemma):
    word = client.get("/api/paradigm", query_string={"lemma": lemma}).json["words"][0]
    cells = [cell for row in word["tables"][0]["rows"] for cell in row["cells"]]
    return [(cell["state"], *(form["text"] for form in cell["forms"])) for cell in cells]


def test_a_paradigm_marks_missing_and_variant_cells(client):
    expected = [("one", "mud"), ("missing",), ("variant", "mudz", "mudu"), ("missing",)]
    assert forms(client, "mud") == forms(client, "mudu") == expected
    assert forms(client, "cat")[1][:4] == ("variant", "cats", "many cats", "caten")


def test_edits_show_at_once(client):
    assert readings(client, "rats") == [{("rat", "guess")}]
    chosen = client.get("/api/suggestions?lemma=rat").json["suggestions"][0]["class_id"]
    added = client.post("/api/words", json={"lemma": "rat", "class_id": chosen})
    assert (added.status_code, readings(client, "rats")) == (201, [{("rat", "lexicon")}])

    kind = client.get(f"/api/classes/{chosen}").json
    changed = [item | {"form": item["form"].replace("*s", "*i")} for item in kind["forms"]]
    assert client.patch(f"/api/classes/{chosen}", json={"forms": changed}).status_code == 200
    assert readings(client, "rati cati") == [{("rat", "lexicon")}, {("cat", "lexicon")}]
    assert ("cat", "lexicon") not in readings(client, "cats")[0]

    cat = client.get("/api/words?q=cat").json["words"][0]
    client.delete(f"/api/words/{cat['id']}")
    assert ("cat", "lexicon") not in readings(client, "cat")[0]
    assert client.get(f"/api/words/{cat['id']}").status_code == 404


def test_scripts_keep_their_type_whatever_the_system_says(client, monkeypatch):
    monkeypatch.setattr(mimetypes, "guess_type", lambda *_: ("text/plain", None))
    for route, kind in ("/static/main.js", "text/javascript"), ("/static/style.css", "text/css"):
        with client.get(route) as response:
            assert response.mimetype == kind


@pytest.mark.parametrize(
    ("query", "datives"),
    [
        ({"text": "Т. Бойко"}, ["Т. Бойку", "Т. Бойко"]),
        ({"text": "Т. Бойко", "gender": "Fem"}, ["Т. Бойко"]),
        ({"text": "робочих днів"}, ["робочим дням", "робочому дню"]),
        ({"text": "голова ради Олена Петренко"}, ["голові ради Олені Петренко"]),
        ({"text": "Київ"}, ["Києву"]),
        ({"text": "Тиха Вода", "name": "true", "gender": "Fem"}, ["Тихій Воді"]),
        ({"text": "бігти"}, []),
    ],
)
def test_declension(uk, query, datives):
    answer = create_app(Bench(uk)).test_client().get("/api/decline", query_string=query).json
    assert [column["cases"]["Dat"][0] for column in answer["columns"]] == datives


def test_the_sentence_adds_readings(uk):
    client, text = create_app(Bench(uk)).test_client(), "Це сказав пан Зошит учора ."
    tokens = client.get("/api/analyze", query_string={"text": text}).json["tokens"]
    chosen = [(token["readings"][0]["lemma"], token["readings"][0]["pos"]) for token in tokens]
    assert chosen == [(reading.lemma, reading.pos) for reading in uk.tag(text.split())]
    assert chosen[3] == ("Зошит", "PROPN")


def test_pages_cover_the_register_in_order(client):
    whole = client.get("/api/words").json["words"]
    pages = [client.get(f"/api/words?offset={n}&limit=4").json for n in (0, 4, 8)]
    assert [word for page in pages for word in page["words"]] == whole
    assert {page["total"] for page in pages} == {6}


@pytest.mark.parametrize(
    ("route", "change"), [("/api/words/1", {"stress": "b"}), ("/api/classes/1", {"lemma": "*"})]
)
def test_a_stale_edit_is_refused(client, route, change):
    revision = client.get(route).json["revision"]
    statuses = [client.patch(route, json=change | {"revision": revision}).status_code for _ in "ab"]
    assert statuses == [200, 409]
    assert client.delete(f"{route}?revision={revision}").status_code == 409


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({"Origin": "http://localhost"}, 200),
        ({"Host": "lab.example:80", "Origin": "http://lab.example:80"}, 200),
        ({"Origin": "http://other.example"}, 403),
        ({"Origin": "http://localhost:9"}, 403),
        ({"Origin": "null"}, 403),
        ({"Sec-Fetch-Site": "cross-site"}, 403),
        ({"Host": "other.example", "Origin": "http://other.example"}, 403),
    ],
)
def test_only_the_pages_own_origin_writes(client, headers, status):
    assert client.delete("/api/words/1", headers=headers).status_code == status
    assert client.get("/api/words/1").status_code == (404 if status == 200 else 200)


def test_only_a_named_store_is_edited(nouns, store):
    for grammar in (nouns, store):
        reader = create_app(open_bench(grammar, None)).test_client()
        assert reader.get("/api/words").json["total"] == 6
        assert "--store" in reader.delete("/api/words/1").json["error"]


@pytest.mark.parametrize(
    ("method", "route", "options", "status", "message"),
    [
        ("get", "/api/analyze", {}, 400, "text is missing"),
        ("get", "/api/analyze?text=" + "a" * 5001, {}, 400, "limit"),
        ("get", "/api/words?offset=-1", {}, 400, "whole number"),
        ("get", "/api/words?pos=NUON", {}, 400, "NOUN"),
        ("get", "/api/words/" + "9" * 30, {}, 404, "that large"),
        ("get", "/api/explain?word=cat", {}, 400, "no rules"),
        ("get", "/api/decline?text=cat&name=1", {}, 400, "no rules for the names"),
        ("post", "/api/import/preview", {"data": b""}, 400, "no words"),
        ("post", "/api/import", {"json": {"words": ["rat"]}}, 400, "JSON object"),
        ("post", "/api/words", {"json": []}, 400, "JSON object"),
        ("post", "/api/words", {"json": {"lemma": 1, "class_id": 1}}, 400, "must be text"),
        ("post", "/api/words", {"json": {"lemma": "\ud800", "class_id": 1}}, 400, "control"),
        ("post", "/api/words", {"json": {"lemma": "a" * 10**6}}, 413, "limit"),
        (
            "post",
            "/api/words",
            {"data": "[" * 10**5, "content_type": "application/json"},
            400,
            "nested",
        ),
        ("post", "/api/words", {"data": "lemma=a"}, 415, "json"),
        ("post", "/api/classes", {"json": {"forms": [{"form": "*"}]}}, 400, "features is missing"),
    ],
    ids=lambda value: str(value)[:24],
)
def test_bad_requests(client, method, route, options, status, message):
    response = getattr(client, method)(route, **options)
    assert (response.status_code, message in response.json["error"]) == (status, True)
