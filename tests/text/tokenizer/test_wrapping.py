"""Text that was wrapped at a margin reads as it did before the wrapping."""

import json
import textwrap

import pytest

import slovoform

PROSE = (
    "Учора ми довго гуляли старим містом і розмовляли про українську літературу. Потім зайшли до "
    "Олени Петрівни, яка живе на вул. Франка вже багато років, і пили чай. Повернулися пізно."
)


def sentences(uk, text):
    return [s.comments[0].removeprefix("# text = ") for s in slovoform.annotate(uk, text)]


@pytest.mark.parametrize("width", [30, 37, 45, 52, 60, 72, 80])
def test_any_margin_gives_the_same_sentences(uk, width):
    wrapped = "Розділ перший\n\n" + textwrap.fill(PROSE, width) + "\n"
    expected = ["Розділ перший", *sentences(uk, PROSE)]
    assert sentences(uk, wrapped) == expected
    assert sentences(uk, wrapped.replace("\n", "\r\n").splitlines(keepends=True)) == expected


@pytest.mark.parametrize(
    ("broken", "forms"),
    [
        ("роз-\nмовляли", ["розмовляли"]),
        ("роз\xad\nмовляли", ["розмовляли"]),
        ("роз- \r\n\f  мовляли", ["розмовляли"]),
        ("лі-\nтера-\nтуру", ["літературу"]),
        ("зюзь-\nками", ["зюзьками"]),
        ("будь-\nякий", ["будь-який"]),
        ("котами-\nпрограмістами", ["котами-програмістами"]),
        ("Івано-\nФранківськ", ["Івано-Франківськ"]),
        ("1990-\nго", ["1990-го"]),
        ("аудіо-\nі", ["аудіо", "-", "і"]),
    ],
)
def test_a_broken_word_is_whole_and_keeps_its_offsets(cli, uk, broken, forms):
    text = f"Учора ми довго гуляли і {broken} потім.\n"
    (line,) = cli("annotate", "--format", "json", stdin=text.encode()).stdout.splitlines()
    tokens = json.loads(line)["tokens"][5:-2]
    assert [token["form"] for token in tokens] == forms
    assert text[tokens[0]["start"] : tokens[-1]["end"]] == broken
    assert ("Written" in tokens[0]["misc"]) == (len(forms) == 1)


@pytest.mark.parametrize(
    "text",
    [
        "Новини нашого міста за тиждень\nУчора відкрили новий міст.\nЙого будували два роки.",
        "коти пили молоко у дворі\nсобаки гавкали на перехожих\nІван пішов додому",
        "коти пили молоко у дворі .\nсобаки гавкали на перехожих .",
        "Реве та стогне Дніпр широкий,\nСердитий вітер завива.",
        "Треба зробити ось що сьогодні:\nкупити хліб і свіже молоко;\nзварити борщ.",
        "Список справ на цей довгий день\nа) купити хліб.",
        "Київ\nкіт\nпес.",
    ],
)
def test_a_sentence_a_line_stays_so(uk, text):
    assert sentences(uk, text) == text.split("\n")


def test_an_option_settles_it(cli, uk):
    def count(text, *options):
        return cli("annotate", *options, stdin=text).stdout.count("# text")

    assert count("ми пішли\nдодому\n", "--wrapped") == 1
    assert count("Учора ми довго гуляли і роз-\nмовляли.\n", "--no-wrapped") == 2


def test_analyze_joins_broken_words_too(cli, uk):
    lines = cli("analyze", "-n", 1, stdin="ми роз-\nмовляли.\nпри-\nкіт\n").stdout.splitlines()
    assert [line.split("\t")[0] for line in lines] == ["ми", "розмовляли", "при-", "кіт"]


def test_analyze_joins_a_word_that_is_broken_twice(cli, uk):
    lines = cli("analyze", "-n", 1, stdin="про лі-\nтера-\nтуру.\n").stdout.splitlines()
    assert [line.split("\t")[0] for line in lines] == ["про", "літературу"]
