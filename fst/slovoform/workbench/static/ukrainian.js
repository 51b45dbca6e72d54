// The Ukrainian interface, with the names that school grammar gives to features.
export const NAME = "Українська";

export const FEATURES = {
  pos: { NOUN: "іменник", PROPN: "власна назва", VERB: "дієслово", AUX: "допоміжне дієслово", ADJ: "прикметник",
    DET: "займенник-прикметник", PRON: "займенник", NUM: "числівник", ADV: "прислівник", ADP: "прийменник",
    CCONJ: "сполучник сурядності", SCONJ: "сполучник підрядності", PART: "частка", INTJ: "вигук",
    PUNCT: "розділовий знак", SYM: "символ", X: "інше" },
  Case: { Nom: "називний", Gen: "родовий", Dat: "давальний", Acc: "знахідний", Ins: "орудний",
    Loc: "місцевий", Voc: "кличний", Abl: "відкладний", Par: "частковий" },
  Number: { Sing: "однина", Plur: "множина" },
  Gender: { Masc: "чоловічий рід", Fem: "жіночий рід", Neut: "середній рід" },
  Animacy: { Anim: "істота", Inan: "неістота" },
  Aspect: { Imp: "недоконаний вид", Perf: "доконаний вид" },
  Tense: { Pres: "теперішній час", Past: "минулий час", Fut: "майбутній час" },
  Mood: { Ind: "дійсний спосіб", Imp: "наказовий спосіб", Cnd: "умовний спосіб" },
  Person: { 0: "безособова форма", 1: "1-ша особа", 2: "2-га особа", 3: "3-тя особа" },
  VerbForm: { Inf: "інфінітив", Fin: "способова форма", Part: "дієприкметник", Conv: "дієприслівник" },
  Voice: { Act: "активний стан", Pass: "пасивний стан", Mid: "зворотно-середній стан" },
  Degree: { Pos: "звичайний ступінь", Cmp: "вищий ступінь", Sup: "найвищий ступінь" },
  Variant: { Short: "коротка форма", Uncontr: "нестягнена форма", Attenuated: "пом’якшений ступінь",
    Prepositional: "після прийменника" },
  Style: { Coll: "розмовне", Arch: "застаріле", Slng: "жаргонне", Nonstd: "ненормативне", Rare: "рідковживане" },
  NameType: { Giv: "ім’я", Pat: "по батькові", Sur: "прізвище", Geo: "географічна назва", Com: "організація" },
  Polarity: { Neg: "заперечення" },
  Analyt: { Yes: "складена форма" },
  Abbr: { Yes: "скорочення" },
  Poss: { Yes: "присвійний" },
  Reflex: { Yes: "зворотність" },
  Orth: { Alt: "інший правопис" },
  "Animacy[gram]": { Inan: "як неістота" },
  PronType: { Prs: "особовий", Dem: "вказівний", Int: "питальний", Rel: "відносний", Ind: "неозначений",
    Neg: "заперечний", Tot: "означальний" },
  NumType: { Card: "кількісний", Ord: "порядковий" },
  Foreign: { Yes: "іншомовне" },
  Typo: { Yes: "з помилкою" },
};

export const QUESTIONS = {
  Nom: "хто? що?", Gen: "кого? чого?", Dat: "кому? чому?", Acc: "кого? що?", Ins: "ким? чим?", Loc: "на кому? на чому?",
};

export const COUNTED = {
  word: { one: "# слово", few: "# слова", other: "# слів" },
  reading: { one: "ще # розбір", few: "ще # розбори", other: "ще # розборів" },
};

export const TEXTS = {
  // The frame
  "Analyse": "Розбір", "Decline": "Відмінювання", "Paradigm": "Парадигма", "Derivation": "Творення",
  "Register": "Реєстр", "Measures": "Показники", "Views": "Розділи", "read only": "лише читання",
  "Ukrainian": "Українська мова", "Russian": "Російська мова",
  "The server does not answer. Is it still running?": "Сервер не відповідає. Чи він іще працює?",
  "Copy": "Копіювати", "Copied": "Скопійовано", "Not copied": "Не скопійовано", "Close": "Закрити",
  "Stress marks": "Наголоси",

  // Analyse
  "Text": "Текст", "A word, a sentence or a text": "Слово, речення або текст",
  "Type a word or a text to see how each word is read.": "Введіть слово або текст, щоб побачити розбір кожного слова.",
  "No reading.": "Розбору немає.", "Stressed": "З наголосами", "Spoken": "Уголос",
  "lexicon": "зі словника", "rule": "за правилом", "by rule": "за правилом", "guess": "здогад",
  "derived": "похідне", "user": "ваше слово", "weight {0}": "вага {0}",
  "morphemes, found by rules": "морфеми, знайдені за правилами",
  "the letters that all forms share, and the rest: not morphemes":
    "літери, спільні для всіх форм, і решта: це не морфеми",

  // Kinds of morphemes, and what models of word formation mean
  "stem": "основа", "ending": "закінчення", "base": "твірна основа", "prefix": "префікс", "suffix": "суфікс",
  "postfix": "постфікс", "theme": "тематичний голосний", "verb suffix": "суфікс дієслова",
  "participle suffix": "суфікс дієприкметника", "quasi-stem": "квазіоснова", "quasi-ending": "квазіфлексія",
  "quasi-prefix": "квазіпрефікс", "action": "дія", "agent": "діяч", "approach": "наближення",
  "augmentative": "збільшеність", "bare stem": "без суфікса", "becoming": "набуття ознаки", "completion": "завершення",
  "compound": "складання", "coverage": "охоплення", "diminutive": "зменшеність", "doctrine": "вчення",
  "doing": "діяльність", "female person": "фемінітив", "field": "галузь", "high degree": "висока міра",
  "imperfective": "недоконаний вид", "inhabitant": "мешканець", "instrument": "знаряддя", "making": "надання ознаки",
  "manner": "спосіб дії", "nationality": "національність", "negation": "заперечення", "occupation": "заняття",
  "of a name": "від імені", "opposition": "протидія", "person": "особа", "place": "місце", "position": "розташування",
  "possession": "належність", "quality": "якість", "reflexive": "зворотність", "relation": "відношення",
  "repetition": "повторення", "result": "результат", "reversal": "зворотна дія", "separation": "відокремлення",
  "shortfall": "недостатність", "slight degree": "слабка міра", "specialist": "фахівець", "state": "стан",
  "term": "термін", "thing": "предмет", "young": "маля",

  // Decline
  "A name or a phrase": "Ім’я або словосполучення", "Read it as": "Читати як", "whatever fits": "будь-що",
  "a person’s name": "ім’я людини", "Gender": "Рід", "as it shows": "за текстом", "Copy the table": "Копіювати таблицю",
  "Type a name, a job title or an institution to see it in every case.":
    "Введіть ім’я, посаду чи назву установи, щоб побачити всі відмінки.",
  "This is no name or noun phrase that can be declined.": "Це не ім’я й не іменне словосполучення, яке можна відмінити.",
  "Click a form to copy it. The first in a cell is the usual one.":
    "Клацніть форму, щоб скопіювати її. Перша в клітинці — найуживаніша.",

  // Paradigm
  "Word": "Слово", "A word": "Слово", "Type a word to see all its forms.": "Введіть слово, щоб побачити всі його форми.",
  "This form does not exist": "Такої форми немає", "{0} more": "ще {0}", "Lacks: {0}.": "Немає: {0}.",
  "The lexicon lacks this word. ": "Цього слова немає у словнику. ", "Add it": "Додати його",
  "It has no forms.": "Форм немає.", "several forms": "кілька форм", "— no such form": "— форми немає",
  "Declension": "Відмінювання", "Future": "Майбутній час", "Gerunds": "Дієприслівники",
  "Imperative": "Наказовий спосіб", "Impersonal": "Безособова форма", "Infinitive": "Інфінітив",
  "Participles": "Дієприкметники", "Past": "Минулий час", "Present": "Теперішній час", "Short forms": "Короткі форми",

  // Derivation
  "A form, right or wrong, or a lemma": "Форма, правильна чи хибна, або лема", "Features": "Ознаки",
  "Features, such as Case=Gen": "Ознаки, як-от Case=Gen", "parts": "частини", "word": "слово", "blocked": "заборонено",
  "See rule by rule how a word is built, or which constraint blocks it.":
    "Подивіться крок за кроком, як твориться слово або яке обмеження його забороняє.",
  "No morphemes and rules make this word.": "Жодні морфеми й правила не творять цього слова.",

  // Register
  "Search": "Пошук", "Begins with, or in reverse order ends in": "Початок слова, а в інверсному порядку — кінець",
  "Add a word": "Додати слово", "Order": "Порядок", "forward": "прямий", "reverse": "інверсний",
  "Part of speech": "Частина мови", "all": "усі", "only": "лише вони", "none": "без них", "Homonyms": "Омоніми",
  "Names": "Власні назви", "Class": "Клас", "Grammatical class": "Граматичний клас", "Has homonyms": "Має омоніми",
  "No word fits.": "Таких слів немає.", "{0} of {1}": "{0} з {1}", "First": "На початок", "Previous": "Назад",
  "Next": "Далі", "Last": "У кінець", "Edit": "Змінити",

  // Editors
  "Lemma": "Лема", "like {0}": "як {0}", "like ": "як ", "class {0}": "клас {0}", "class {0}, {1} in -{2}": "клас {0}, {1} на -{2}",
  "Type its dictionary form. Give a name its capital.": "Введіть початкову форму. Власну назву пишіть з великої літери.",
  "No word ends like it. Give a class.": "Жодне слово так не закінчується. Укажіть клас.",
  "Class, if none below fits": "Клас, якщо жоден нижче не підходить", "Add": "Додати",
  "Choose a paradigm, or give a class.": "Виберіть парадигму або вкажіть клас.", "Edit {0}": "Змінити слово «{0}»",
  "Formed from": "Утворено від", "Weight": "Вага", "estimated": "за оцінкою", "Stress class": "Акцентний клас",
  "Delete": "Вилучити", "Delete {0}?": "Вилучити слово «{0}»?", "Save": "Зберегти", "Class {0}": "Клас {0}",
  "Form": "Форма", "Remove": "Прибрати", ", with the analytic {0}": ", зі складеними формами {0}",
  ". A star stands for the stem.": ". Зірочка позначає основу.", "Features of all forms": "Ознаки всіх форм",
  "Add a form": "Додати форму", "Delete class {0}?": "Вилучити клас {0}?", "Save as new": "Зберегти як новий",

  // Import and export
  "Import": "Імпорт", "Export": "Експорт", "Import words": "Імпорт слів", "Export words": "Експорт слів", "File": "Файл",
  "Add the ticked words": "Додати позначені слова", "No word is ticked.": "Жодного слова не позначено.",
  "A list of words, or a table with the column lemma and perhaps like or class: txt, csv, tsv or xlsx. You see each word before it is stored.":
    "Список слів або таблиця зі стовпцем «лема» і, за бажанням, «зразок» чи «клас»: txt, csv, tsv або xlsx. Кожне слово ви побачите перед збереженням.",
  "new": "нове", "guessed": "клас підібрано", "changed": "нова вага чи наголос", "row {0}": "рядок {0}",
  "In the store already: {0}.": "Уже є у словнику: {0}.", "Added: {0}. Changed: {1}.": "Додано: {0}. Змінено: {1}.",
  "The words that were added or edited": "Додані та змінені слова",
  "All the words that the filters show": "Усі слова, які показують фільтри",
  "A table that a spreadsheet opens, and that Import reads back.":
    "Таблиця, яку відкриває табличний редактор і приймає імпорт.",

  // Measures
  "There are none.": "Таких немає.", "Paradigm classes": "Парадигматичні класи",
  "By part of speech. The defective ones, in amber, lack some cell.":
    "За частинами мови. Дефектним, позначеним жовтим, бракує якоїсь форми.",
  "Largest classes": "Найбільші класи", "Words in each.": "Кількість слів у кожному.", "Defectiveness": "Дефектність",
  "Words by the cells that they lack. Kinds in all: {0}.": "Слова за формами, яких їм бракує. Усього типів: {0}.",
  "Variability": "Варіативність",
  "Words by the cells that have several forms. Kinds in all: {0}.": "Слова за клітинками з кількома формами. Усього типів: {0}.",
};
