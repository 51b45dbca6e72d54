"""Stress that depends on context, with the bundled grammars and their tables.

The source is a small table that has the gaps of the real ones. The answers are model-labelled.
"""

import pytest

import slovoform
from slovoform.importers.stress import sources
from slovoform.speech.stress.importing import import_stress
from support import texts

ACUTE = "\u0301"
SECOND_LOCATIVE = "Case=Loc|Variant=Prepositional"
WITH_SECOND_LOCATIVE = ("кро́в", "те́н", "це́п", "но́ч", "две́р")
RUSSIAN_FORMS = "свя́зи пы́ли Тве́ри у́тра у́тру у́трам хо́ду ча́са бела́ стои́т сто́ит"
RUSSIAN = [
    *(f"{stem}и\t\tNOUN\tCase=Loc" for stem in WITH_SECOND_LOCATIVE),
    *(f"{stem.replace(ACUTE, '')}и́\t\tNOUN\t{SECOND_LOCATIVE}" for stem in WITH_SECOND_LOCATIVE),
    "бо́ку\t\tNOUN\tCase=Dat",
    f"боку́\t\tNOUN\t{SECOND_LOCATIVE}",
    *RUSSIAN_FORMS.split(),
]
UKRAINIAN_FORMS = "пла́кати плати́ти плачу́ пла́чу вага́ ва́за вазі́ ва́зі замо́к за́мок"
UKRAINIAN = [
    *(f"{form}\t\tNOUN\tNumber=Sing|Case=Gen" for form in ("руки́", "сестри́", "стіни́")),
    *(f"{form}\t\tNOUN\tNumber=Plur" for form in ("ру́ки", "се́стри", "сті́ни")),
    *UKRAINIAN_FORMS.split(),
]


@pytest.fixture(scope="module")
def stressed(uk, ru, tmp_path_factory):
    """The bundled grammars by name, with stress that is imported into a folder of its own."""
    folder = tmp_path_factory.mktemp("stress")
    loaded = {}
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("SLOVOFORM_CACHE", str(folder))
        for morphology, rows in ((uk, UKRAINIAN), (ru, RUSSIAN)):
            path = folder / f"{morphology.name}.tsv"
            path.write_text("\n".join(rows), "utf-8")
            import_stress(morphology, sources.read(path))
            loaded[morphology.name] = slovoform.Morphology(morphology.archive)
            loaded[morphology.name].stress("")  # This reads the file, while it can be found.
    return loaded


def assert_marks(morphology, expected):
    """Check the words that have a mark in `expected`. The small source lacks the others."""
    marked = morphology.stress(expected.replace(ACUTE, ""))
    for given, right in zip(marked.split(), expected.split(), strict=True):
        if ACUTE in right:
            assert given == right


@pytest.mark.parametrize(
    "expected",
    [
        "Руки были в крови́.",
        "Храм на Крови́ стоит у канала.",
        "Собака сидит на цепи́.",
        "в ночи́",
        "В его крови́ нашли алкоголь.",
        "Рубашка в запекшейся крови́.",
        "Мы отдыхали в прохладной, густой тени́.",
        "В очень густой тени́ трава не растет.",
        "в «крови́»",
        "Книги лежали в густой пыли́.",
        "Он родился в Твери́.",
        "В связи́ с этим собрание перенесли.",
        # The same forms, where they are no second locative.
        "Он говорил о кро́ви.",
        "Анализ кро́ви готов.",
        "Он приехал из Тве́ри.",
        "Оставайтесь на свя́зи.",
        "Они проснулись в два часа но́чи.",
        "Он постучал в две́ри.",
        "Они играют в ко́сти.",
        "Он ворочался с бо́ку на бок.",
    ],
)
def test_the_second_locative(stressed, expected):
    assert_marks(stressed["ru"], expected)


def test_a_generated_second_locative(stressed):
    ru = stressed["ru"]
    assert texts(ru.stressed(ru.generate("связь", SECOND_LOCATIVE))) == ["связи́"]


@pytest.mark.parametrize(
    "expected",
    [
        "до самого утра́",
        "К утру́ дождь стих.",
        "По утра́м она бегает.",
        "начало у́тра",
        "Он ел на ходу́.",
        "Магазин открыт 24 часа́.",
        "Мы ждали около ча́са.",
        "средь бе́ла дня",
        "Сто́ит отметить этот факт.",
        "Время не стои́т на месте.",
    ],
)
def test_russian_set_phrases(stressed, expected):
    assert_marks(stressed["ru"], expected)


@pytest.mark.parametrize(
    "expected",
    [
        "Немає руки́, а ру́ки болять.",
        "Бракує руки́.",
        "Тут не було стіни́.",
        "Я пла́чу від щастя.",
        "Я плачу́ за навчання.",
        "Я пла́чу за тобою.",
        "Квіти стоять у ва́зі.",
        "Він додав у вазі́.",
        "Король повернувся в за́мок.",
        # A word counts only within its sentence, and within five words.
        "Прийшов король. Замо́к зламався.",
        "Король довго не міг відімкнути цей замо́к.",
    ],
)
def test_ukrainian_cases_and_meanings(stressed, expected):
    assert_marks(stressed["uk"], expected)


def test_a_counted_noun_keeps_its_plural_reading(stressed):
    uk = stressed["uk"]
    assert uk.stress("дві сестри") == "дві сестри́"
    assert uk.verbalize("У ме́не 2 руки́.") == "У ме́не дві руки́."
    assert uk.inflect("дві сестри́", "Case=Dat")[0].text == "двом сестрам"
    assert uk.generate("три великі стіни́", "Case=Ins")[0].text == "трьома великими стінами"
    assert uk.tag(["2", "руки́"])[1].features["Number"] == "Plur"
    assert uk.tag(["біля", "руки́"])[1].features["Number"] == "Sing"
    with pytest.raises(slovoform.InputError, match="must be a string"):
        uk.tag(["руки́", None])
