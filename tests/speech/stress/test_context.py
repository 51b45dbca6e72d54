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
WITH_SECOND_LOCATIVE = ("кро́в", "те́н", "це́п", "но́ч", "две́р", "сте́п", "ще́л", "пе́ч", "се́т")
RUSSIAN_FORMS = "свя́зи пы́ли Тве́ри у́тра у́тру у́трам хо́ду ча́са бела́ стои́т сто́ит по́чта"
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


@pytest.mark.parametrize(
    "expected",
    [
        "Он долго смотрел на две́ри.",
        "Гости вошли в две́ри.",
        "Она указала на две́ри.",
        "В две́ри громко постучали.",
        "Кочевники ушли в сте́пи.",
        "Рыба попалась в се́ти.",
        "Ветер дул в ще́ли.",
        "Пленника заковали в це́пи.",
        "Он оглянулся на две́ри.",
        "Дело в свя́зи между ними.",
        "Он вбежал в открытые две́ри.",
        "Цены на две́ри выросли.",
        "Хлеб ставили в пе́чи.",
        "Они вернулись в родные сте́пи.",
        "Он бросил взгляд на две́ри.",
        "Мы смотрели на окна и на две́ри.",
        "Вода затекала в ще́ли.",
        "Табличка висела на двери́.",
        "Ключ торчал в двери́.",
        "Он смотрел на табличку на двери́.",
        "Он вошёл и увидел в двери́ записку.",
        "Мы заночевали в степи́.",
        "В степи́ дул ветер.",
        "Он ушёл, а мы остались в тени́.",
        "Пирог стоял в печи́.",
        "Собака рвалась на цепи́.",
        "Он попал в аварию в степи́.",
        "Она смотрела кино в сети́.",
        "В связи́ с этим он ушёл.",
        "Дед спал на печи́.",
        "Он вошёл в дом в степи́.",
        "Монета застряла в щели́.",
        "В бескрайней степи́ паслись кони.",
        "На двери́ висел замок.",
        "Мальчик с опаской покосился на две́ри.",
        "Толпа ломилась в две́ри магазина.",
        "Кто-то забарабанил в две́ри.",
        "Все повернулись и уставились на две́ри.",
        "Птицы угодили в се́ти.",
        "Тараканы уползли в ще́ли.",
        "Войско двинулось в сте́пи.",
        "Он навалился плечом на две́ри.",
        "Скидки на пе́чи закончились.",
        "Снег набивался в ще́ли.",
        "Атомы соединяются в це́пи.",
        "Уголь загружают в пе́чи.",
        "Он ищет смысл в свя́зи между словами.",
        "Директор ушёл в связи́ с болезнью.",
        "На двери́ была царапина.",
        "Она прочла объявление на двери́.",
        "В степи́ горели костры.",
        "Он долго бродил в степи́.",
        "Дрова трещали в печи́.",
        "Он вернулся в лагерь в степи́.",
        "Новость появилась в сети́.",
        "Старик уехал, а пёс остался на цепи́.",
        "В тени́ было прохладно.",
        "В двери́ повернулся ключ.",
        "Он заглянул в глазок в двери́.",
        "Ток в цепи́ растёт.",
        "Паук сидел в щели́.",
        "Мы ехали всю ночь и заблудились в степи́.",
    ],
)
def test_a_plural_is_told_from_the_second_locative(stressed, expected):
    assert_marks(stressed["ru"], expected)


@pytest.mark.parametrize(
    "address",
    [
        "почта@почта.рф",
        "моя.почта+почта@mail.ru",
        "@почта",
        "почта.рф",
        "почта.online",
        "почта.москва:80/почта?почта=1",
        "ftp://почта/почта",
        "HTTP://ПОЧТА.РФ",
    ],
)
def test_an_address_is_left_as_it_is(stressed, address):
    text = f"  почта\nпочта ({address}), почта"
    assert stressed["ru"].stress(text) == f"  по́чта\nпо́чта ({address}), по́чта"


@pytest.mark.parametrize("expected", ["по́чта.По́чта", "по́чта.по́чта", "по́чта/по́чта"])
def test_words_with_no_space_between_them_are_no_address(stressed, expected):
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
        "Он гол как соко́л.",
        "Он положил зубы на по́лку.",
        "Он идёт на поводу́ у толпы.",
        "Поговорим по душа́м.",
        "тише воды́, ниже травы",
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
