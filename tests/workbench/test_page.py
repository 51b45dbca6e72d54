"""The page itself, served by the real command and driven in Chromium."""

import contextlib
import os
import subprocess
import sys

import pytest

from support import consumer

pytestmark = pytest.mark.xdist_group("page")
QUIET = "--headless --disable-gpu --disable-quic --no-first-run --disable-sync \
    --disable-background-networking --disable-component-update"


class Page:
    def __init__(self, driver, address):
        self.driver, self.address = driver, address

    def open(self, view):
        self.driver.get("about:blank")
        self.driver.get(f"{self.address}#{view}")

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


def test_readings_derivations_and_blocks(driver):
    with served(driver, "-g", "uk-participles-paper") as page:
        page.open("analyse")
        page.find("input").send_keys("люблена, розфарбованої")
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
    editor.shows(".readings .source", "lexicon")


@pytest.mark.parametrize(
    "view", ["analyse?text=cats", "paradigm?lemma=cat", "register", "measures"]
)
def test_each_view_fits_a_phone_and_loads_nothing_foreign(editor, view):
    metrics = {"width": 360, "height": 700, "deviceScaleFactor": 1, "mobile": False}
    editor.driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", metrics)
    editor.open(view)
    editor.find(".card")
    run = editor.driver.execute_script
    assert run("return document.documentElement.scrollWidth") <= 360
    loaded = run("return performance.getEntriesByType('resource').map((entry) => entry.name)")
    assert loaded and all(name.startswith(editor.address) for name in loaded)
    editor.driver.execute_cdp_cmd("Emulation.clearDeviceMetricsOverride", {})
