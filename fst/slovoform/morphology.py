"""The front door: the object that users hold. The packages below it do the work."""

import functools
import sys
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from slovoform.archive.open_archive import open_archive
from slovoform.archive.reader import Archive
from slovoform.errors import ArchiveError, InputError, LimitError
from slovoform.features import FeatureSpec
from slovoform.lookup import inflection
from slovoform.lookup.requests import Guess
from slovoform.lookup.word_lookup import WordLookup
from slovoform.phrases import agreement
from slovoform.phrases.several_words import PhraseReader
from slovoform.readings import Derivative, Reading

if TYPE_CHECKING:
    from decimal import Decimal

    from slovoform.formation.derivation import WordFormation
    from slovoform.grammar.paradigms import Entry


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
    """

    def __init__(self, archive: Archive, entries: "Sequence[Entry]" = ()) -> None:
        self.archive, self._entries = archive, list(entries)
        self.name: str = archive.metadata["name"]
        self._words = WordLookup(archive, self._entries, PhraseReader)
        self.engine, self.layers = self._words.engine, self._words.layers
        self._request = self._words.requests.get

    def __repr__(self) -> str:
        return f"<Morphology {self.name}>"

    def __reduce__(self) -> tuple[Callable[..., "Morphology"], tuple[Any, ...]]:
        return _reopen, (self.archive.path, self.archive.checksum, self._entries)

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
        words = self._words
        if features is None and pos is None and guess is True and limit is None:
            return words.walker.analyze_or(word, None, words.unhinted_flags, words.read_unhinted)
        return words.tokens.read(word, self._request(features, pos, guess))[: _checked(limit)]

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
            lemma: A dictionary form or a noun phrase. The forms keep its letter case.
            limit: Keep at most this many forms. The class describes the other hints and errors.

        Returns:
            The forms, best first. Those that keep the lemma's number, gender and case come before
            the others, unless these features are named.

        Example:
            >>> uk.generate("кіт", "Case=Gen")[0].text
            'кота'
        """
        found = self._words.generate(lemma, features, pos, guess)
        return found if limit is None else found[: _checked(limit)]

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
        return self._words.lemmatize(word, self._request(features, pos, guess))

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
        return self._words.analyze_many(_batch(words), self._request(features, pos, guess))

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
        return self._words.lemmatize_many(_batch(words), self._request(features, pos, guess))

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
        request, most = self._request(features, pos, guess), _checked(limit) or sys.maxsize
        return self._words.rows(_batch(words), request, most, skipped)

    def inflect(
        self, word: str, features: FeatureSpec, *, pos: str | None = None, guess: Guess = True
    ) -> list[Reading]:
        """Put a word into another form. The class describes the hints and errors.

        Args:
            word: Any form of the word.
            features: What the new form must have. The others change only if they must.

        Returns:
            The forms, best first.

        Example:
            >>> uk.inflect("котами", "Case=Dat")[0].text
            'котам'
        """
        return self._words.inflect(word, features, pos, guess)

    def agree(
        self,
        lemma: str,
        number: "int | float | Decimal | str",
        features: FeatureSpec = None,
        *,
        pos: str | None = None,
        guess: Guess = True,
    ) -> list[Reading]:
        """Find the form of a word that follows a number.

        Args:
            lemma: A noun or an adjective.
            number: The number, or its digits as a string.
            features: Those of the whole phrase, such as its case. Give an adjective its noun's
                gender and animacy.

        Returns:
            The forms, best first.

        Raises:
            InputError: The number is not in digits, or the grammar has no rules of agreement.

        Example:
            >>> uk.agree("кіт", 5)[0].text
            'котів'
        """
        conventions = self.archive.conventions
        if not conventions.agreement:
            raise InputError(f"{self.name} has no rules of agreement with numbers")
        wanted, digits = self._request(features, pos, guess).wanted, agreement.digits_of(number)
        forms = self.generate(lemma, pos=pos, guess=guess)
        own = [form for form in forms if form.base is None] or forms
        return agreement.agree(own, digits, wanted, conventions) or agreement.agree(
            forms, digits, wanted, conventions
        )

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
        return self._formation.derive(self._words.tokens.cleaned(word))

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
        return self._formation.derivatives(self.fold(lemma), meaning, steps)

    @property
    def meanings(self) -> set[str]:
        """The meanings that `derivatives` can be asked for, such as "diminutive"."""
        return set(self._formation.meanings)

    @functools.cached_property
    def _formation(self) -> "WordFormation":
        from slovoform.formation.derivation import WordFormation
        from slovoform.lookup.derived_paths import DerivedPaths

        if not (data := self.archive.formation):
            raise InputError(f"{self.name} has no models of word formation")
        words = self._words
        headwords = words.index.among(data["headwords"])
        paths = DerivedPaths(words.walker, words.requests.tiers["derived"], headwords)
        return WordFormation(paths, data["formation"])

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
            guess: Add derived and guessed words, as heavier paths.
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
        chosen = None if lemmas is None else _batch(lemmas)
        exporter = transducers.Exporter(self, features, pos, guess, chosen)
        return exporter.member(direction, token_type)

    @property
    def stages(self) -> list[str]:
        """The names of the constraints and rules, in the order in which they apply."""
        return [stage["name"] for stage in self.archive.metadata["stages"]]

    def in_cell_order(self, forms: Iterable[Reading]) -> list[Reading]:
        """Sort forms as a table would: word by word, in the order of the grammar's features.

        Example:
            >>> [form.text for form in uk.in_cell_order(uk.paradigm("книга"))][:3]
            ['книга', 'книги', 'книзі']
        """
        inventory = self.archive.metadata["features"]
        return inflection.in_cell_order(forms, inventory, self.archive.conventions)

    def fold(self, word: str) -> str:
        """Spell a word in the grammar's own letters: in lower case, with no stress marks.

        Example:
            >>> uk.fold("Здоро́в’я")
            "здоров'я"
        """
        return self._words.tokens.fold(word)


def _reopen(path: Path, checksum: str, entries: "Sequence[Entry]") -> Morphology:
    archive = open_archive(path)
    if archive.checksum != checksum:
        raise ArchiveError(f"{path} has changed since this Morphology was pickled; load it anew")
    return Morphology(archive, entries)


def _checked(limit: int | None) -> int | None:
    if limit is not None and (not isinstance(limit, int) or limit < 1):
        raise InputError(f"limit must be a whole number from 1 up, not {limit!r}")
    return limit


def _batch(words: Iterable[str]) -> Iterable[str]:
    if isinstance(words, str | bytes) or not isinstance(words, Iterable):
        raise InputError(f"give a list of words, not one {type(words).__name__}")
    return words
