"""Drive the page in Chromium, as the real command serves it."""

import contextlib
import csv
import os
import subprocess
import sys

import pytest

from support import NOUN_ROWS, NOUNS, consumer, table

pytestmark = pytest.mark.xdist_group("page")

CHROMIUM_FLAGS = [
    "--headless",
    "--accept-lang=en",
    "--disable-gpu",
    "--no-first-run",
    # The browser itself must not reach for the network.
    "--disable-quic",
    "--disable-sync",
    "--disable-background-networking",
    "--disable-component-update",
]
TIMEOUT_SECONDS = 30
POLL_SECONDS = 0.05
PHONE_WIDTH = 360


class BrowserPage:
    """The workbench at one address, open in a browser."""

    def __init__(self, driver, address):
        self.driver = driver
        self.address = address

    def open(self, view, query=""):
        """Load the page anew at a view, so that nothing is left of the previous one."""
        self.driver.get("about:blank")
        self.driver.get(f"{self.address}{query}#{view}")

    def switch_tab(self, tab):
        """Click a tab, and return the text that its view has in the search box."""
        self.driver.find_element("link text", tab).click()
        self.shows("nav [aria-current]", tab)
        return self.find(".search > *").get_property("value")

    def clipboard_text(self):
        """Wait until a button confirms that it has copied, and read the clipboard."""
        self.find("[data-said]")
        permission = {"permissions": ["clipboardReadWrite", "clipboardSanitizedWrite"]}
        self.driver.execute_cdp_cmd("Browser.grantPermissions", permission)
        return self.driver.execute_script("return navigator.clipboard.readText()")

    def wait(self, condition):
        """Call `condition` until it returns something true, and return that."""
        from selenium.webdriver.support.wait import WebDriverWait

        waiting = WebDriverWait(self.driver, TIMEOUT_SECONDS, POLL_SECONDS)
        return waiting.until(lambda _: condition())

    def find(self, selector):
        """Wait for an element that matches a CSS selector, and return the first."""
        return self.wait(lambda: self.driver.find_elements("css selector", selector))[0]

    def press(self, text):
        """Click the last button with this text, which is the dialog's if one is open."""
        path = f"(//button[text()='{text}'])[last()]"
        self.wait(lambda: self.driver.find_elements("xpath", path))[0].click()

    def texts(self, selector):
        """Return the text of each element that matches a CSS selector now."""
        script = "return [...document.querySelectorAll(arguments[0])].map((e) => e.textContent)"
        return self.driver.execute_script(script, selector)

    def shows(self, selector, *texts):
        """Assert that the first elements which match a CSS selector come to have these texts."""
        expected = list(texts)

        def first_texts():
            return self.texts(selector)[: len(expected)]

        # After a timeout the assertion fails, and it tells what the page shows instead.
        with contextlib.suppress(Exception):
            self.wait(lambda: first_texts() == expected)
        assert first_texts() == expected


@pytest.fixture(scope="module")
def driver():
    """A headless Chromium, shared by all the tests."""
    consumer("selenium")
    from selenium import webdriver

    options = webdriver.ChromeOptions()
    options.binary_location = consumer("chromium")
    for flag in CHROMIUM_FLAGS:
        options.add_argument(flag)
    if os.geteuid() == 0:
        options.add_argument("--no-sandbox")  # Chromium's sandbox does not run as root.
    service = webdriver.ChromeService(consumer("chromedriver"))
    with webdriver.Chrome(options, service) as browser:
        yield browser


@contextlib.contextmanager
def served(driver, *arguments):
    """Run `slovoform serve` with these arguments on a free port, and give its page."""
    command = [sys.executable, "-m", "slovoform", "serve", "--port", "0", *map(str, arguments)]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as server:
        try:
            announcement = next(line for line in server.stderr if line.startswith("Serving"))
            address = announcement.split()[1]
            assert address.startswith("http://127.0.0.1:")
            yield BrowserPage(driver, address)
        finally:
            server.kill()


@pytest.fixture
def editor(driver, store):
    """The page of a small store that can be edited."""
    with served(driver, "--store", store) as page:
        yield page


@pytest.fixture(scope="module")
def ukrainian(driver, uk):
    """The page of the grammar `uk`, read only."""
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
    assert ukrainian.clipboard_text() == "Оленою Коваль"
    ukrainian.open("decline?text=атомної бомби")
    ukrainian.press("Copy the table")
    assert ukrainian.clipboard_text().splitlines()[:3] == [
        "\tsingular\tplural",
        "nominative\tатомна бомба\tатомні бомби",
        "genitive\tатомної бомби\tатомних бомб",
    ]


def test_numbers_are_spoken(ukrainian):
    ukrainian.open("analyse?text=Посилка важить до 5 кг.")
    spoken = ukrainian.find(".spoken p").text
    assert spoken.replace("\u0301", "") == "Посилка важить до п'яти кілограмів."


@pytest.mark.parametrize(
    ("stress", "lines"), [("", []), ("a", []), ("бана\u0301н", ["2 бана\u0301н"])]
)
def test_stress_shows_only_where_there_is_some(driver, write_grammar, stress, lines):
    rows = table(NOUN_ROWS[0], f"банан  банан  .  pos=NOUN Number=Sing Case=Nom  {stress}".strip())
    grammar = write_grammar(NOUNS.replace("abc", "абнabc"), words=rows)
    with served(driver, "-g", grammar) as page:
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
        assert editor.switch_tab("Парадигма") == "catz"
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
    assert editor.switch_tab("Paradigm") == "mudu"
    editor.shows(".word h2", "mud")
    assert editor.switch_tab("Register") == "mud"
    assert editor.switch_tab("Analyse") == "mudu cats."
    editor.find(".token:last-child summary").click()
    editor.find(".others .reading")
    assert editor.switch_tab("Decline") == "cats"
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
        box.value = "bud";
        box.dispatchEvent(new Event("input"));
        box.form.requestSubmit()"""
    )
    editor.shows("td .form", "bud", "budu", "budz")


def test_words_are_imported_and_exported(editor, tmp_path):
    word_list = tmp_path / "mine.txt"
    word_list.write_text("rat\nbud\ncat\nhat\nqqq\n")
    editor.open("register")
    editor.press("Import")
    editor.find("[type=file]").send_keys(str(word_list))
    editor.shows(".proposal b", "qqq", "rat", "bud", "hat")
    editor.find(".proposal:last-child input").click()
    editor.press("Add the ticked words")
    editor.shows(".notice", "Added: 2. Changed: 0.")
    editor.shows("td.lemma a", "bud", "cat")
    saving = {"behavior": "allow", "downloadPath": str(tmp_path)}
    editor.driver.execute_cdp_cmd("Browser.setDownloadBehavior", saving)
    editor.press("Export")
    editor.find("dialog a").click()
    saved = tmp_path / "words.tsv"
    editor.wait(saved.exists)
    rows = csv.DictReader(saved.read_text("utf-8-sig").splitlines(), delimiter="\t")
    assert [(row["lemma"], row["like"]) for row in rows] == [("bud", "mud"), ("rat", "cat")]


@pytest.mark.parametrize("language", ["en", "uk"])
def test_each_view_fits_a_phone_and_loads_nothing_foreign(editor, language):
    metrics = {"width": PHONE_WIDTH, "height": 700, "deviceScaleFactor": 1, "mobile": False}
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
        assert run("return document.documentElement.scrollWidth") <= PHONE_WIDTH
        loaded = run("return performance.getEntriesByType('resource').map((entry) => entry.name)")
        assert loaded
        assert all(name.startswith(editor.address) for name in loaded)
    editor.driver.execute_cdp_cmd("Emulation.clearDeviceMetricsOverride", {})
