"""The page itself, served by the real command and driven in Chromium."""

import contextlib
import os
import subprocess
import sys

import pytest

from support import NOUN_ROWS, NOUNS, consumer, table

pytestmark = pytest.mark.xdist_group("page")
QUIET = "--headless --accept-lang=en --disable-gpu --disable-quic --no-first-run --disable-sync \
    --disable-background-networking --disable-component-update"


class Page:
    def __init__(self, driver, address):
        self.driver, self.address = driver, address

    def open(self, view, query=""):
        self.driver.get("about:blank")
        self.driver.get(f"{self.address}{query}#{view}")

    def turn_to(self, tab):
        self.driver.find_element("link text", tab).click()
        self.shows("nav [aria-current]", tab)
        return self.find(".search > *").get_property("value")

    def copied(self):
        self.find("[data-said]")
        permission = {"permissions": ["clipboardReadWrite", "clipboardSanitizedWrite"]}
        self.driver.execute_cdp_cmd("Browser.grantPermissions", permission)
        return self.driver.execute_script("return navigator.clipboard.readText()")

    def wait(self, condition):
        from selenium.webdriver.support.wait import WebDriverWait

        return WebDriverWait(self.driver, 30, 0.05).until(lambda _: condition())

    def find(self, selector):
        return self.wait(lambda: self.driver.find_elements("css selector", selector))[0]

    def press(self, text):
        path = f"(//button[text()='{text}'])[last()]"
        self.wait(lambda: self.driver.find_elements("xpath", path))[0].click()

    def texts(self, selector):
        script = "return [...document.querySelectorAll(arguments[0])].map((e) => e.textContent)"
        return self.driver.execute_script(script, selector)

    def shows(self, selector, *texts):
        with contextlib.suppress(Exception):
            self.wait(lambda: self.texts(selector)[: len(texts)] == list(texts))
        assert self.texts(selector)[: len(texts)] == list(texts)


@pytest.fixture(scope="module")
def driver():
    consumer("selenium")
    from selenium import webdriver

    options = webdriver.ChromeOptions()
    options.binary_location = consumer("chromium")
    for flag in QUIET.split() + ["--no-sandbox"] * (os.geteuid() == 0):
        options.add_argument(flag)
    with webdriver.Chrome(options, webdriver.ChromeService(consumer("chromedriver"))) as own:
        yield own


@contextlib.contextmanager
def served(driver, *arguments):
    command = [sys.executable, "-m", "slovoform", "serve", "--port", "0", *map(str, arguments)]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as server:
        try:
            address = next(line for line in server.stderr if line.startswith("Serving")).split()[1]
            assert address.startswith("http://127.0.0.1:")
            yield Page(driver, address)
        finally:
            server.kill()


@pytest.fixture
def editor(driver, store):
    with served(driver, "--store", store) as page:
        yield page


@pytest.fixture(scope="module")
def ukrainian(driver, uk):
    with served(driver, "-g", uk.archive.path) as page:
        yield page


def test_readings_derivations_and_blocks(driver):
    with served(driver, "-g", "uk-participles-paper") as page:
        page.open("analyse")
        page.find("textarea").send_keys("люблена, розфарбованої")
        page.shows(".token:last-child h2 b", "розфарб", "ова", "н", "ої")
        parts = driver.find_elements("css selector", ".token:last-child h2 b")
        assert len({part.value_of_css_property("color") for part in parts}) == 4
        page.find(".source a").click()
        page.shows(".steps .name", "parts", "IV.7", "word")
        page.open("derivation?word=побудувати&features=Voice=Act|Tense=Pres")
        page.shows(".steps .blocked .name", "II.4")


def test_the_register_and_a_paradigm(editor):
    editor.open("register")
    editor.shows("td.lemma a", "cat", "çot", "dot")
    editor.find("[name=reverse] [value=true]").click()
    editor.shows("td.lemma a", "mud", "cat", "Pat")
    editor.find("td.lemma a").click()
    editor.shows("td.variant .form", "mudz", "mudu")
    assert editor.texts("td.missing") == ["—", "—"]
    editor.open("register?homonyms=true&pos=ADV")
    editor.shows(".pager span", "1–1 of 1")


def test_a_word_is_added_as_text_edited_and_deleted(editor):
    word = "<img src=x>at"
    editor.open("register")
    editor.press("Add a word")
    editor.find("dialog [name=lemma]").send_keys(word)
    editor.shows(".choice b", "cat")
    editor.press("Add")
    editor.shows("td .form", word, f"{word}s")
    assert editor.texts("main img") == []
    editor.open("register?q=mud")
    editor.press("Edit")
    editor.find("dialog [name=lemma]").clear()
    editor.find("dialog [name=lemma]").send_keys("muddle\n")
    editor.shows("td.lemma a", "muddle")
    editor.open("register?q=cat")
    editor.press("Edit")
    editor.press("Delete")
    editor.driver.switch_to.alert.accept()
    editor.shows(".empty", "No word fits.")


def test_a_class_is_edited_but_not_deleted_in_use(editor):
    editor.open("register?q=cat")
    editor.press("1")
    editor.press("Delete")
    editor.driver.switch_to.alert.accept()
    assert "in use" in editor.find("dialog .problem").text
    editor.find(".inflection:nth-child(2) input").send_keys("o")
    editor.press("Save")
    editor.wait(lambda: not editor.texts("dialog"))
    editor.open("analyse?text=dotzo")
    editor.shows(".reading .source", "lexicon")


def test_a_text_shows_the_readings_that_its_context_chose(ukrainian):
    ukrainian.open("analyse?text=Мати хоче мати сина.")
    ukrainian.shows(".token .tag.pos", "noun", "verb", "verb", "noun")
    ukrainian.find(".token:nth-child(3) summary").click()
    ukrainian.find(".token:nth-child(3) .others .reading")
    assert "noun" in ukrainian.texts(".token:nth-child(3) .others .tag.pos")


def test_a_name_is_declined_and_copied(ukrainian):
    ukrainian.open("decline?text=Олена Коваль")
    ukrainian.shows("td .form", "Олена Коваль", "Олени Коваль", "Олені Коваль")
    ukrainian.press("Оленою Коваль")
    assert ukrainian.copied() == "Оленою Коваль"
    ukrainian.open("decline?text=атомної бомби")
    ukrainian.press("Copy the table")
    assert ukrainian.copied().splitlines()[:3] == [
        "\tsingular\tplural",
        "nominative\tатомна бомба\tатомні бомби",
        "genitive\tатомної бомби\tатомних бомб",
    ]


def test_numbers_are_spoken(ukrainian):
    ukrainian.open("analyse?text=Посилка важить до 5 кг.")
    spoken = ukrainian.find(".spoken p").text
    assert spoken.replace("\u0301", "") == "Посилка важить до п'яти кілограмів."


@pytest.mark.parametrize(
    ("cell", "lines"), [("", []), ("a", []), ("бана\u0301н", ["2 бана\u0301н"])]
)
def test_stress_shows_only_where_there_is_some(driver, write_grammar, cell, lines):
    rows = table(NOUN_ROWS[0], f"банан  банан  .  pos=NOUN Number=Sing Case=Nom  {cell}".strip())
    with served(driver, "-g", write_grammar(NOUNS.replace("abc", "абнabc"), words=rows)) as page:
        page.open("analyse?text=2 банан")
        page.find(".token")
        assert page.texts(".speech p, .problem") == lines


def test_the_interface_follows_the_browser_and_then_the_reader(editor):
    agent = editor.driver.execute_script("return navigator.userAgent")
    override = "Emulation.setUserAgentOverride"
    editor.driver.execute_cdp_cmd(override, {"userAgent": agent, "acceptLanguage": "de,uk-UA,en"})
    try:
        editor.open("analyse?text=catz")
        editor.shows(".tags > *", "іменник", "родовий", "однина", "NOUN Case=Gen Number=Sing")
        assert editor.turn_to("Парадигма") == "catz"
        editor.shows("tbody th", "називнийNom", "родовийGen")
        editor.press("ENG")
        editor.shows("tbody th", "nominativeNom", "genitiveGen")
        editor.open("register")
        editor.shows("nav [aria-current]", "Register")
    finally:
        editor.driver.execute_cdp_cmd(override, {"userAgent": ""})


def test_the_word_follows_from_view_to_view(editor):
    editor.open("analyse")
    editor.find("textarea").send_keys("mudu cats.")
    assert editor.turn_to("Paradigm") == "mudu"
    editor.shows(".word h2", "mud")
    assert editor.turn_to("Register") == "mud"
    assert editor.turn_to("Analyse") == "mudu cats."
    editor.find(".token:last-child summary").click()
    editor.find(".others .reading")
    assert editor.turn_to("Decline") == "cats"
    editor.driver.refresh()
    editor.shows("td .form", "cats")
    editor.driver.back()
    editor.shows(".token h2 b", "mud", "u")


def test_a_quasi_stem_has_no_morphemes_colours(editor):
    editor.open("analyse?text=cats")
    editor.shows(".token h2 small", "quasi‑stem", "quasi‑ending")
    for part in editor.driver.find_elements("css selector", ".token h2 b"):
        assert part.value_of_css_property("background-color") == "rgba(0, 0, 0, 0)"


def test_saving_at_once_takes_the_class_of_the_new_word(editor):
    editor.open("register?q=rat")
    editor.press("Add a word")
    editor.shows(".choice b", "cat")
    editor.driver.execute_script(
        """const box = document.querySelector("dialog [name=lemma]");
        box.value = "bud"; box.dispatchEvent(new Event("input")); box.form.requestSubmit()"""
    )
    editor.shows("td .form", "bud", "budu", "budz")


def test_words_are_imported_and_exported(editor, tmp_path):
    (listed := tmp_path / "mine.txt").write_text("rat\nbud\ncat\nhat\nqqq\n")
    editor.open("register")
    editor.press("Import")
    editor.find("[type=file]").send_keys(str(listed))
    editor.shows(".proposal b", "qqq", "rat", "bud", "hat")
    editor.find(".proposal:last-child input").click()
    editor.press("Add the ticked words")
    editor.shows(".notice", "Added: 2. Changed: 0.")
    editor.shows("td.lemma a", "bud", "cat")
    saving = {"behavior": "allow", "downloadPath": str(tmp_path)}
    editor.driver.execute_cdp_cmd("Browser.setDownloadBehavior", saving)
    editor.press("Export")
    editor.find("dialog a").click()
    editor.wait((saved := tmp_path / "words.tsv").exists)
    rows = [line.split("\t") for line in saved.read_text("utf-8-sig").splitlines()]
    assert [(row[0], row[4]) for row in rows] == [("lemma", "like"), ("bud", "mud"), ("rat", "cat")]


@pytest.mark.parametrize("language", ["en", "uk"])
def test_each_view_fits_a_phone_and_loads_nothing_foreign(editor, language):
    metrics = {"width": 360, "height": 700, "deviceScaleFactor": 1, "mobile": False}
    editor.driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", metrics)
    for view in [
        "analyse?text=cats",
        "decline?text=cat",
        "paradigm?lemma=cat",
        "register",
        "measures",
    ]:
        editor.open(view, f"?lang={language}")
        editor.find(".card")
        run = editor.driver.execute_script
        assert run("return document.documentElement.scrollWidth") <= 360
        loaded = run("return performance.getEntriesByType('resource').map((entry) => entry.name)")
        assert loaded and all(name.startswith(editor.address) for name in loaded)
    editor.driver.execute_cdp_cmd("Emulation.clearDeviceMetricsOverride", {})
