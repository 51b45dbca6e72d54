"""Mark the stress in running text.

Every word is first marked as it would be alone, which for most is final. The few whose stress
depends on their context are then marked again, and only the words around those go to the tagger.
"""

from slovoform.features import POS
from slovoform.lookup.interface import Lookup
from slovoform.readings import Reading
from slovoform.speech.stress import addresses
from slovoform.speech.stress.marks import Marks
from slovoform.speech.stress.style import Style
from slovoform.speech.stress.surroundings import MODIFIERS, MOST_WORDS_TO_NOUN, Surroundings
from slovoform.speech.stress.tables import NO_CONTEXT, StressRule, WordContext
from slovoform.speech.stress.windows import windows
from slovoform.speech.stress.word_marking import ContextNeed, WordMarker
from slovoform.speech.stress.word_stress import WordStress
from slovoform.text.service import TaggingService
from slovoform.text.tokenizer.tokens import Tokenizer, is_word

_MOST_REMEMBERED = 1 << 18
"""Past this many different tokens, all are forgotten, which bounds the memory."""


class _MarkedAlone(dict[str, str]):
    """Each token that has been met, as it is marked when it stands alone.

    It is a dict so that a whole text is looked up by one `map`, with no Python for a known token.

    Attributes:
        need_context: The tokens that must be looked at again in their context.
        need_tagger: Those of them whose reading the tagger must choose.
    """

    def __init__(self, marker: WordMarker) -> None:
        self._marker = marker
        self.need_context: set[str] = set()
        self.need_tagger: set[str] = set()

    def __missing__(self, token: str) -> str:
        marked = token
        if is_word(token):
            marked, need = self._marker.alone(token)
            if need is not ContextNeed.NONE:
                self.need_context.add(token)
            if need is ContextNeed.TAGGER:
                self.need_tagger.add(token)
        self[token] = marked
        return marked


class TextStress:
    """Marks texts and readings in one style. It remembers the words that it has met."""

    def __init__(
        self, lookup: Lookup, word_stress: WordStress, tagging: TaggingService, style: Style
    ) -> None:
        self._lookup = lookup
        self._word_stress = word_stress
        self._tagging = tagging
        self._marks = Marks(style, word_stress.vowels, lookup.layers.conventions)
        self._marker = WordMarker(lookup, word_stress, self._marks)
        self._alone = _MarkedAlone(self._marker)
        # Fine tokens let the rules see the last part of a number, such as the 3 of 2,3.
        self._tokenizer = Tokenizer(self._marks.pattern_in_word(), fine=True)

    def marked(self, text: str, context: bool) -> str:
        """Mark every word of a text. With no `context`, each gets its likeliest stress alone."""
        if len(self._alone) > _MOST_REMEMBERED:
            # Another thread may still be reading the old one, so it is not cleared.
            self._alone = _MarkedAlone(self._marker)
        alone = self._alone
        tokenized = self._tokenizer.tokenize(text)
        tokens = tokenized.tokens
        marked = list(map(alone.__getitem__, tokens))
        if context and not alone.need_context.isdisjoint(tokens):
            surroundings = Surroundings(tokenized, self._marker.likeliest_reading)
            self._choose_readings(surroundings, alone.need_tagger)
            revision = _Revision(self._marker, surroundings, marked)
            for at, token in enumerate(tokens):
                if token in alone.need_context:
                    revision.revise(at)
        for at in addresses.token_indexes(text, tokenized):
            marked[at] = tokens[at]
        return tokenized.with_tokens(marked)

    def form(self, reading: Reading) -> Reading:
        """Give a reading with marks in its text, by its own lemma and features."""
        if self._marks.has_stress_mark(reading.text):
            return reading
        if " " in reading.text:
            marked = self._phrase(reading)
        else:
            marked = self._marker.as_read(reading.text, reading)
        return self._marks.with_cuts_moved(reading, marked)

    def _phrase(self, reading: Reading) -> str:
        """Mark a reading of several words as a text, but the lemma's words by its features."""
        in_context = self.marked(reading.text, context=True)
        tokenized = self._tokenizer.tokenize(reading.text)
        marked = self._tokenizer.tokenize(in_context).tokens
        if len(marked) != len(tokenized.tokens):
            return in_context
        known = {POS: reading.pos, **reading.features}
        lemmas = reading.lemma.lower().split()
        for at, token in enumerate(tokenized.tokens):
            readings = self._lookup.analyze(token) if is_word(token) else []
            if of_lemma := [own for own in readings if own.lemma.lower() in lemmas]:
                nearest = self._tagging.tagger.nearest(of_lemma, known)[0]
                marked[at] = self._marker.as_read(token, nearest)
        return tokenized.with_tokens(marked)

    def _choose_readings(self, text: Surroundings, wanted: set[str]) -> None:
        """Tag the windows around the wanted words, and put their readings in `text.chosen`."""
        if wanted.isdisjoint(text.tokens):
            return
        for indexes in windows(text.tokens, text.boundaries, wanted):
            readings = self._tagged([text.tokens[at] for at in indexes])
            text.chosen.update(zip(indexes, readings, strict=True))

    def _tagged(self, tokens: list[str]) -> list[Reading]:
        """Choose a reading for each token. One that is marked gets a reading that fits its mark."""
        tagger = self._tagging.tagger
        if not self._marks.has_stress_mark(" ".join(tokens)):
            return tagger.choose(tokens, tagger.lattice(tokens))
        plain = list(map(self._marks.removed, tokens))
        lattice = [
            self._word_stress.narrowed(self._marks.as_acutes(token), readings)
            for token, readings in zip(tokens, tagger.lattice(plain), strict=True)
        ]
        return tagger.choose(plain, lattice)


class _Revision:
    """The second pass over one text, which marks words again in their context."""

    def __init__(self, marker: WordMarker, text: Surroundings, marked: list[str]) -> None:
        """`marked` is changed in place."""
        self._marker = marker
        self._text = text
        self._marked = marked
        self._counted: set[int] = set()
        """The indexes of the nouns whose stress a numeral has settled."""

    def revise(self, at: int) -> None:
        """Mark the word at this index again, and the noun that it counts, if it is a numeral."""
        if at in self._counted:
            return
        word = self._text.tokens[at]
        reading = self._text.reading(at)
        governor = self._text.governor(at) if at in self._text.chosen else ""
        if governor:
            reading = self._marker.governed(word, reading, governor)
        is_listed = word.lower() in self._marker.listed_forms
        context = self._context(at, reading, governor) if is_listed else NO_CONTEXT
        if marked := self._marker.in_context(word, reading, context):
            self._marked[at] = marked
        for rule in self._marker.counting_rules:
            if rule.pattern.search(reading.text.lower()):
                self._mark_counted_noun(at, rule)

    def _mark_counted_noun(self, numeral: int, rule: StressRule) -> None:
        """Mark the noun after a numeral, which may follow a few adjectives."""
        for at in range(numeral + 1, numeral + 1 + MOST_WORDS_TO_NOUN):
            if not self._text.adjoin(at - 1, at):
                return
            if marked := self._marker.after_numeral(self._text.tokens[at], rule):
                self._marked[at] = marked
                self._counted.add(at)
                return
            if self._text.reading(at).pos not in MODIFIERS:
                return

    def _context(self, at: int, reading: Reading, governor: str) -> WordContext:
        """Gather what the rows of the table `stress` may ask about a word."""
        neighbours = self._text.word_after(at)
        if at - 1 not in self._counted:
            neighbours += self._text.word_before(at)
        wanted_cues = self._marker.cues_for(reading)
        cues = self._text.cues(at, wanted_cues) if wanted_cues else frozenset()
        wanted_heads = self._marker.heads_for(reading)
        heads = self._text.heads(at) & wanted_heads if wanted_heads else frozenset()
        _, _, last_word = governor.rpartition(" ")
        return WordContext(frozenset(neighbours), last_word, cues, heads)
