"""The front door: the object that users hold. It documents each call, and delegates it."""

from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from slovoform.archive.open_archive import open_archive
from slovoform.archive.reader import Archive
from slovoform.arguments import checked_batch, checked_limit
from slovoform.errors import ArchiveError, InputError, LimitError
from slovoform.features import FeatureSpec
from slovoform.io.files import StrPath
from slovoform.lookup import inflection
from slovoform.lookup.requests import Guess
from slovoform.readings import Derivative, Reading
from slovoform.services import Services
from slovoform.speech.stress.style import style_of
from slovoform.speech.stress.vowels import ACUTE

if TYPE_CHECKING:
    from decimal import Decimal

    from slovoform.grammar.paradigms import Entry
    from slovoform.phrases.names.declension import Names
    from slovoform.speech.stress.word_stress import WordStress
    from slovoform.speech.verbalize.verbalizer import SpokenSpan, Verbalizer
    from slovoform.text.tagger.tagging import Tagger


class Morphology:
    """Analyses and generates the words of one grammar. `slovoform.load` makes one.

    Threads may share it. It pickles as a reference to its archive, with the user's own words.

    Most methods take these hints:
        features: Keep the results that have these, as "Case=Gen|Number=Plur" or a mapping.
        pos: Keep the results with this part of speech.
        guess: True guesses at an unknown word, False never does, and "always" guesses at a
            known one too.

    They raise FeatureError for a feature or value that the grammar lacks, InputError for an
    argument of the wrong kind, and LimitError for a word past a limit. No result is an empty list.

    Attributes:
        name: The grammar's name.
        engine: The walker that is in use, "C" or "Python".
        archive: The compiled grammar, with its `path` and `metadata`.
        layers: For exports: the transducers of the user's own words, with their labels.
        has_stress: Whether there was stress for this grammar when it was loaded.
    """

    def __init__(
        self, archive: Archive, entries: "Sequence[Entry]" = (), context: bytes = b""
    ) -> None:
        # `entries` are the user's own words, and `context` is their context model.
        self._entries = list(entries)
        self._context = context
        self._services = Services(archive, self._entries, context)
        self._words = self._services.words
        self.archive = archive
        self.name = self._words.name
        self.engine = self._words.engine
        self.layers = self._words.layers
        self.has_stress = self._services.stress.exists

    def __repr__(self) -> str:
        return f"<Morphology {self.name}>"

    def __reduce__(self) -> tuple[Callable[..., "Morphology"], tuple[Any, ...]]:
        return _reopen, (self.archive.path, self.archive.checksum, self._entries, self._context)

    # Single words

    def analyze(
        self,
        word: str,
        features: FeatureSpec = None,
        *,
        pos: str | None = None,
        guess: Guess = True,
        limit: int | None = None,
    ) -> list[Reading]:
        """Find the readings of a word.

        Args:
            word: The word as it was typed, or an analytic form such as "буду писати".
            limit: Keep at most this many readings. The class describes the other hints and errors.

        Returns:
            The readings, best first.

        Example:
            >>> uk.analyze("котами")[0].lemma
            'кіт'
        """
        return self._words.analyze(word, features, pos, guess, limit)

    def generate(
        self,
        lemma: str,
        features: FeatureSpec = None,
        *,
        pos: str | None = None,
        guess: Guess = True,
        limit: int | None = None,
    ) -> list[Reading]:
        """Find the forms of a lemma, and of the words formed from it, such as its participles.

        Args:
            lemma: A dictionary form; or a noun phrase, a name or a numeral in the nominative.
                The forms keep its letter case.
            limit: Keep at most this many forms. The class describes the other hints and errors.

        Returns:
            The forms, best first. Those that keep the lemma's number, gender and case come before
            the others, unless these features are named. Negated words come last, unless asked for.

        Example:
            >>> uk.generate("кіт", "Case=Gen")[0].text
            'кота'
        """
        forms = self._services.phrases.generate(lemma, features, pos, guess)
        return forms if limit is None else forms[: checked_limit(limit)]

    def paradigm(self, lemma: str, *, pos: str | None = None, guess: Guess = True) -> list[Reading]:
        """Find every form of a lemma. The class describes the hints and errors.

        Returns:
            The forms, best first. `in_cell_order` sorts them as a table would.

        Example:
            >>> "книзі" in [form.text for form in uk.paradigm("книга")]
            True
        """
        return self.generate(lemma, pos=pos, guess=guess)

    def lemmatize(
        self,
        word: str,
        features: FeatureSpec = None,
        *,
        pos: str | None = None,
        guess: Guess = True,
    ) -> str:
        """Find the lemma of a word. The class describes the hints and errors.

        Returns:
            The lemma of the best reading, or the word itself if it has none.

        Example:
            >>> uk.lemmatize("мала", pos="ADJ")
            'малий'
        """
        return self._words.lemmatize(word, features, pos, guess)

    def analyze_many(
        self,
        words: Iterable[str],
        features: FeatureSpec = None,
        *,
        pos: str | None = None,
        guess: Guess = True,
    ) -> list[list[Reading]]:
        """Analyse many words in one call, which lets other threads run meanwhile.

        Args:
            words: A list or any iterable of words. The class describes the hints and errors.

        Returns:
            The readings of each word. One that is past a limit gets none, and raises nothing.

        Example:
            >>> [readings[0].pos for readings in uk.analyze_many(["кіт", "спить"])]
            ['NOUN', 'VERB']
        """
        return self._words.analyze_many(words, features, pos, guess)

    def lemmatize_many(
        self,
        words: Iterable[str],
        features: FeatureSpec = None,
        *,
        pos: str | None = None,
        guess: Guess = True,
    ) -> list[str]:
        """Lemmatise many words in one call. This is the quickest way through a text.

        Args:
            words: A list or any iterable of words. The class describes the hints and errors.

        Returns:
            A lemma for each word. One that has no reading, or is past a limit, is its own lemma.

        Example:
            >>> uk.lemmatize_many(["Києві", "котами"])
            ['Київ', 'кіт']
        """
        return self._words.lemmatize_many(words, features, pos, guess)

    def analyze_to_tsv(
        self,
        words: Iterable[str],
        features: FeatureSpec = None,
        *,
        pos: str | None = None,
        guess: Guess = True,
        limit: int | None = None,
        skipped: Callable[[str, LimitError], None] | None = None,
    ) -> bytes:
        """Analyse many words into the rows that the `analyze` command prints.

        Args:
            words: A list or any iterable of words. The class describes the hints and errors.
            limit: Give at most this many rows for a word.
            skipped: Is called with each word that is past a limit, and the error.

        Returns:
            TSV in UTF-8, with no header.

        Example:
            >>> uk.analyze_to_tsv(["котами"], limit=1).decode().split()[2:4]
            ['кіт', 'NOUN']
        """
        return self._words.analyze_to_tsv(words, features, pos, guess, limit, skipped)

    def in_cell_order(self, forms: Iterable[Reading]) -> list[Reading]:
        """Sort forms as a table would: word by word, in the order of the grammar's features.

        Example:
            >>> [form.text for form in uk.in_cell_order(uk.paradigm("книга"))][:3]
            ['книга', 'книги', 'книзі']
        """
        inventory = self.archive.metadata["features"]
        return inflection.in_cell_order(forms, inventory, self.archive.conventions)

    def is_listed(self, word: str) -> bool:
        """Tell at once whether the lexicon or the rules have this very form, with no guessing.

        Example:
            >>> uk.is_listed("котами"), uk.is_listed("зюзюрками")
            (True, False)
        """
        return self._words.is_listed(word)

    def fold(self, word: str) -> str:
        """Spell a word in the grammar's own letters: in lower case, with no stress marks.

        Example:
            >>> uk.fold("Здоро́в’я")
            "здоров'я"
        """
        return self._words.fold(word)

    # Word formation

    def derive(self, word: str) -> list[Derivative]:
        """Find the known words that a word may come from, in one or two steps.

        Args:
            word: Any form of a known or an unknown word.

        Returns:
            Each base with the steps from it, best first.

        Raises:
            InputError: The grammar has no models of word formation.

        Example:
            >>> uk.derive("стримерками")[0].base
            'стример'
        """
        return self._services.formation.derive(self._words.spelling.cleaned(word))

    def derivatives(
        self, lemma: str, meaning: str | None = None, *, steps: int = 1
    ) -> list[Derivative]:
        """Find the words that the models of word formation make of a lemma.

        Args:
            lemma: A word of the lexicon.
            meaning: Keep the words whose last step has this meaning, one of `meanings`.
            steps: Take up to this many steps, 1 or 2.

        Returns:
            The derivatives, with those that the lexicon has first.

        Raises:
            InputError: The grammar has no models, or none with that meaning.

        Example:
            >>> uk.derivatives("учень", "female person")[0].word
            'учениця'
        """
        return self._services.formation.derivatives(self.fold(lemma), meaning, steps)

    @property
    def meanings(self) -> set[str]:
        """The meanings that `derivatives` can be asked for, such as "diminutive"."""
        return set(self._services.formation.meanings)

    # Sentences

    def tag(self, words: Iterable[str], known: Iterable[FeatureSpec] = ()) -> list[Reading]:
        """Choose one reading for each token of a sentence, by its context.

        A grammar with no context model gives each token its reading of lowest weight.

        Args:
            words: The tokens, with the punctuation among them.
            known: For each token, None or what is known of it, such as "pos=NOUN|Case=Acc" or
                {"lemma": "мати"}. The readings that go least against it are chosen among.

        Returns:
            A reading for each token. If it has none, its own lemma with the source "none".

        Raises:
            InputError: `known` is not as long as `words`, or the model is damaged.
            FeatureError: `known` has a feature or value that the grammar lacks.

        Example:
            >>> [reading.pos for reading in uk.tag(["Мати", "хоче", "мати", "сина"])]
            ['NOUN', 'VERB', 'VERB', 'NOUN']
        """
        return self._services.tagging.tag(words, known)

    def tag_many(self, sentences: Iterable[Iterable[str]]) -> list[list[Reading]]:
        """Tag many sentences, as `tag` does one.

        Example:
            >>> sentences = [["до", "школи"], ["у", "школі"]]
            >>> [readings[1].features["Case"] for readings in uk.tag_many(sentences)]
            ['Gen', 'Loc']
        """
        return [self.tag(words) for words in checked_batch(sentences, "sentences")]

    @property
    def has_context(self) -> bool:
        """Whether there is a context model for `tag` to use."""
        return self._services.tagging.has_context

    @property
    def tagger(self) -> "Tagger":
        """What `tag` delegates to. It also chooses among readings that the caller has made."""
        return self._services.tagging.tagger

    # Phrases, names and numerals

    @property
    def name_rules(self) -> "Names | None":
        """What `decline_name` delegates to, if there is any. It also tells a name from a phrase."""
        return self._services.phrases.specialists.names

    def inflect(
        self, word: str, features: FeatureSpec, *, pos: str | None = None, guess: Guess = True
    ) -> list[Reading]:
        """Put a word or a phrase into another form. The class describes the hints and errors.

        Args:
            word: Any form of a word, a noun phrase, a name or a numeral.
            features: What the new form must have. The others change only if they must.

        Returns:
            The forms, best first.

        Example:
            >>> uk.inflect("котами", "Case=Dat")[0].text
            'котам'
            >>> uk.inflect("атомної бомби", "Case=Dat")[0].text
            'атомній бомбі'
        """
        return self._services.phrases.inflect(word, features, pos, guess)

    def agree(
        self,
        lemma: str,
        number: "int | float | Decimal | str",
        features: FeatureSpec = None,
        *,
        pos: str | None = None,
        guess: Guess = True,
    ) -> list[Reading]:
        """Find the form of a word or a noun phrase that follows a number.

        Args:
            lemma: A noun, an adjective or a noun phrase, in any form.
            number: The number, numpy's too, or its digits as a string.
            features: Those of the whole phrase, such as its case. Give an adjective its noun's
                gender and animacy.

        Returns:
            The forms, best first.

        Raises:
            InputError: The number is not in digits, or the grammar has no rules of agreement.

        Example:
            >>> uk.agree("кіт", 5)[0].text
            'котів'
            >>> uk.agree("робочий день", 2)[0].text
            'робочі дні'
        """
        return self._services.phrases.agree(lemma, number, features, pos, guess)

    def decline_name(self, name: str, features: FeatureSpec = None) -> list[Reading]:
        """Put a person's name into a case.

        Args:
            name: A given name, patronymic and surname, or some of them, in the nominative and in
                either order. It may have initials, and titles before it.
            features: The `Case`; by default, every case. `Gender` and `NameType` override what
                the name itself shows.

        Returns:
            The forms, best first, spelt as the name was typed. Where the gender stays open, those
            of both genders. A text that cannot be a name gives none.

        Raises:
            InputError: The grammar has no rules for names, or the name is not a string.
            FeatureError: The grammar lacks a feature or value.

        Example:
            >>> uk.decline_name("Шевченко Тарас Григорович", "Case=Gen")[0].text
            'Шевченка Тараса Григоровича'
        """
        return self._services.phrases.decline_name(name, features)

    def spell_number(
        self, number: "int | float | Decimal | str", features: FeatureSpec = None
    ) -> list[Reading]:
        """Write a number in words.

        Args:
            number: A whole or decimal number, numpy's too, or its digits as a string. It may be
                negative.
            features: Its `Case`, `Gender`, `Number` and `Animacy`, and `NumType=Ord` for an
                ordinal or `NumType=Sets` for a collective. By default it is a cardinal in the
                nominative.

        Returns:
            The ways to say it, best first. There are none for a decimal's ordinal, or for a
            collective that the language lacks.

        Raises:
            InputError: The number is not in digits, or the grammar has no table of numerals.
            FeatureError: A feature is unknown.
            LimitError: The number is too long to name.

        Example:
            >>> uk.spell_number(21, "Case=Ins|Gender=Fem")[0].text
            'двадцятьма однією'
        """
        return self._services.phrases.spell_number(number, features)

    def spell_amount(
        self,
        amount: "int | float | Decimal | str",
        unit: str,
        features: FeatureSpec = None,
        *,
        cents: Literal["words", "digits"] = "words",
    ) -> list[Reading]:
        """Write a sum of money, or any other amount, in words with its unit.

        Args:
            amount: A number, numpy's too, or its digits as a string, such as "1 234,56". It may
                be negative. It is never rounded, so a float such as 0.1 + 0.2 is refused.
            unit: An abbreviation, a sign, an ISO code, or any noun or noun phrase.
            features: The `Case` of the whole. By default it is the nominative.
            cents: How the hundredths of a currency are written: in "words" or in "digits".

        Returns:
            The ways to write it, best first.

        Raises:
            InputError: The amount is not in digits or cannot be written exactly, the unit is no
                noun, or the grammar has no table of numerals or of units.
            FeatureError: A feature is unknown, or is not `Case`.
            LimitError: The amount is too long to name.

        Example:
            >>> uk.spell_amount("21,50", "грн", "Case=Gen")[0].text
            "двадцяти однієї гривні п'ятдесяти копійок"
            >>> uk.spell_amount(2000, "USD", cents="digits")[0].text
            'дві тисячі доларів 00 центів'
        """
        return self._services.phrases.spell_amount(amount, unit, features, cents)

    # Speech

    def stress(
        self,
        text: str,
        *,
        mark: str = ACUTE,
        before: bool | None = None,
        doubtful: bool = True,
        monosyllables: bool = False,
        restore: bool = False,
        context: bool = True,
    ) -> str:
        """Mark the stressed vowel of each word in a text. A word that has a mark keeps it.

        Args:
            text: Any text. Nothing else in it is changed, unless `restore` is set.
            mark: What to write. By default U+0301, which ё does not take.
            before: Write it before the vowel. By default only "+" is.
            doubtful: If False, leave a word unmarked if it is guessed at or has rival meanings.
            monosyllables: Mark words of one vowel too.
            restore: Write the letters that typists leave out, as ё for е in Russian.
            context: If False, each word gets its likeliest stress alone, which is quicker.

        Returns:
            The text with its marks.

        Raises:
            InputError: No stress has been imported for the grammar, or an argument is no string.
            ArchiveError: The imported stress is damaged, or in a newer format.

        Example:
            >>> from pathlib import Path
            >>> _ = Path("mine.tsv").write_text("lemma,like,stress\\nдонат,завод,2", "utf-8")
            >>> slovoform.load("uk", lexicon="mine.tsv").stress("Донатами!", mark="+")
            'Дон+атами!'
        """
        style = style_of(mark, before, doubtful, monosyllables, restore)
        return self._services.stress.stress(text, style, context)

    def stressed(
        self,
        forms: Iterable[Reading],
        *,
        mark: str = ACUTE,
        before: bool | None = None,
        doubtful: bool = True,
        monosyllables: bool = False,
    ) -> list[Reading]:
        """Mark the stress in the `text` of readings, each by its own lemma and features.

        Args:
            forms: What `generate`, `paradigm`, `analyze` or the like gave. `stress` describes the
                options and errors.

        Returns:
            The same readings in the same order, with marks in their texts and morphemes.

        Example:
            >>> from pathlib import Path
            >>> _ = Path("mine.tsv").write_text("lemma,like,stress\\nдонат,завод,2", "utf-8")
            >>> mine = slovoform.load("uk", lexicon="mine.tsv")
            >>> mine.stressed(mine.generate("донат", "Case=Ins"))[0].text
            'дона́том'
        """
        style = style_of(mark, before, doubtful, monosyllables)
        return self._services.stress.stressed(forms, style)

    @property
    def word_stress(self) -> "WordStress":
        """What `stress` and `stressed` ask about each reading. It raises their errors."""
        return self._services.stress.word_stress

    def verbalize(self, text: str, *, abbreviations: StrPath | None = None) -> str:
        """Write out a text's numbers, dates, units and abbreviations, each in the case it needs.

        Args:
            text: Any text. All else in it stays as it is.
            abbreviations: A table of your own units and abbreviations, with the columns `written`
                and `spoken`. It is read again when it changes.

        Returns:
            The text with no digit in it.

        Raises:
            InputError: The text is no string, or the grammar has no tables for reading aloud.
            GrammarError: A table has a mistake.

        Example:
            >>> uk.verbalize("Посилка важить до 5 кг.")
            "Посилка важить до п'яти кілограмів."
        """
        return self.verbalizer(abbreviations).spoken(_checked_text(text))

    def verbalize_spans(
        self, text: str, *, abbreviations: StrPath | None = None
    ) -> "list[SpokenSpan]":
        """Find what `verbalize` replaces. The arguments and errors are the same.

        Returns:
            In order, each with its `start` and `end` in the text, `kind`, `written` and `spoken`.

        Example:
            >>> uk.verbalize_spans("о 9:30")
            [SpokenSpan(start=2, end=6, kind='time', written='9:30', spoken="дев'ятій тридцять")]
        """
        return self.verbalizer(abbreviations).spans(_checked_text(text))

    def verbalizer(self, abbreviations: StrPath | None = None) -> "Verbalizer":
        """What `verbalize` delegates to, and what its export is made from."""
        return self._services.verbalizing.verbalizer(self, abbreviations)

    # Transducers

    def fst(
        self,
        direction: Literal["analyze", "generate"] = "analyze",
        features: FeatureSpec = None,
        *,
        pos: str | None = None,
        lemmas: Iterable[str] | None = None,
        guess: bool = False,
        token_type: Literal["byte", "utf8"] = "byte",
        stage: str | None = None,
    ) -> Any:
        """Build a `pynini.Fst` between words and texts such as `кіт+NOUN+Case=Gen+…`.

        Args:
            direction: "analyze" has the word as its input, and "generate" the lemma and tags.
            lemmas: Keep these words only. `features` and `pos` narrow them further.
            guess: Add derived and guessed words, as paths of higher weight.
            token_type: Whether labels are bytes or code points.
            stage: Give this constraint or rule instead, in the labels of its symbol table.

        Raises:
            MissingDependencyError: pynini is not installed.
            InputError: No word is left, or there is no such stage.

        Example:
            >>> paper = slovoform.load("uk-participles-paper")
            >>> ("несено" @ paper.fst()).string().split("+")[:2]
            ['нести', 'VERB']
        """
        from slovoform.export import transducers

        if stage is not None:
            return transducers.labelled_stage(self.archive, stage)
        chosen = None if lemmas is None else checked_batch(lemmas)
        exporter = transducers.Exporter(self, features, pos, guess, chosen)
        return exporter.member(direction, token_type)

    @property
    def stages(self) -> list[str]:
        """The names of the constraints and rules, in the order in which they apply."""
        return [stage["name"] for stage in self.archive.metadata["stages"]]


def _checked_text(text: str) -> str:
    if not isinstance(text, str):
        raise InputError(f"give a text as a string, not {type(text).__name__}")
    return text


def _reopen(
    path: Path, checksum: str, entries: "Sequence[Entry]", context: bytes = b""
) -> Morphology:
    """Unpickle a Morphology. Pickles name this function, so it keeps its name and place."""
    archive = open_archive(path)
    if archive.checksum != checksum:
        raise ArchiveError(f"{path} has changed since this Morphology was pickled; load it anew")
    return Morphology(archive, entries, context)
