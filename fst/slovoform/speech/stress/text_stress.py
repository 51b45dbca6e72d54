"""Mark the stress in running text.

Most words have one stress whatever their reading, which the index of forms gives at once. Only the
stretch around one of the others goes through the tagger.
"""

import functools
import re
import unicodedata
from collections.abc import Callable, Sequence

from slovoform.lookup.interface import Lookup
from slovoform.lookup.walker.tables import MAX_WORD
from slovoform.readings import Reading
from slovoform.speech.stress.data import VARIES, decoded
from slovoform.speech.stress.style import Style
from slovoform.speech.stress.tables import NEXT, fits
from slovoform.speech.stress.vowels import ACUTE, Stress, has_mark, unmarked
from slovoform.speech.stress.word_stress import Found, WordStress, bare
from slovoform.text.service import TaggingService

_LETTERS = r"\w\u0300-\u036f\xad\u200b-\u200d\u2060"
_JOINERS = "'’‘`´′‐‑-"
_ADDRESS = r"(?:https?://|www\.)\S++"
_HYPHEN = re.compile("[‐‑-]")
_PUNCTUATION = re.compile(r"[.!?…]+|\S")
_SENTENCE_END = re.compile(r"[\n\r]|[.!?…]\S*\s")
_REACH = 5
"""The most words on either side that the tagger sees. More would change one word in 25,000."""
_HOPELESS = 7.0
"""A reading that is this much heavier than the best is not worth asking the tagger about."""
_MOST_WORDS, _LONGEST_ORDINAL_ENDING = 1 << 18, 3
_MODIFIERS = ("ADJ", "DET")
_MOST_CACHED = 1 << 14
_SETTLED = bare("")
"""Takes the place of the reading of a word whose stress a numeral before it has decided."""
_FIXED, _BY_NEIGHBOURS, _BY_TAGGER = range(3)
"""What the stress of a word depends on. A numeral is of the second kind, for its noun's sake."""


class _Memo(dict[str, str]):
    """Each word as it is marked when alone. Context may change those in `contextual`."""

    def __init__(self, alone: Callable[[str], tuple[str, int]]) -> None:
        self._alone = alone
        self.contextual: set[str] = set()
        self.varying: set[str] = set()
        """Those of them that need the tagger."""

    def __missing__(self, word: str) -> str:
        marked, kind = self._alone(word)
        if kind != _FIXED:
            self.contextual.add(word)
        if kind == _BY_TAGGER:
            self.varying.add(word)
        self[word] = marked
        return marked


class TextStress:
    def __init__(
        self, morphology: Lookup, words: WordStress, tagging: TaggingService, style: Style
    ) -> None:
        self._morphology, self._words, self._tagging, self._style = (
            morphology,
            words,
            tagging,
            style,
        )
        self._vowels, conventions = words.vowels, morphology.layers.conventions
        self._lookalikes, self._alternates = conventions.lookalikes, conventions.alternates
        own_mark = rf"|{re.escape(style.mark)}(?=[^\W\d])" * style.before
        if not style.before and not re.fullmatch(f"[{_LETTERS}]+", style.mark):
            own_mark = rf"|(?<=[{re.escape(self._vowels.letters + self._vowels.letters.upper())}_])"
            own_mark += re.escape(style.mark)
        run = f"(?:[{_LETTERS}]++{own_mark})++" if own_mark else f"[{_LETTERS}]++"
        self._split = re.compile(f"({_ADDRESS}|{run}(?:[{_JOINERS}]{run})*+)").split
        self._counted = words.tables.rules("counted")
        self._is_counter = re.compile(
            "|".join(f"(?:{rule.pattern.pattern})" for rule in self._counted) or "(?!)"
        ).search
        is_indexed = words.data and not (style.restore or style.monosyllables)
        self._code_of = words.data.code_of if words.data and is_indexed else lambda _: None
        self._special = words.listed_forms()
        self._memo = _Memo(self._alone)
        cached = functools.lru_cache(_MOST_CACHED)
        self._placed, self._after_counter = cached(self._in_place), cached(self._counted_form)
        self._likeliest, self._readings = cached(self._likeliest_reading), cached(self._read)

    def marked(self, text: str, context: bool) -> str:
        if len(self._memo) > _MOST_WORDS:
            self._memo = _Memo(self._alone)  # Another thread may still be reading the old one.
        memo, parts = self._memo, self._split(text)
        words = parts[1::2]
        marked = list(map(memo.__getitem__, words))
        if context and not memo.contextual.isdisjoint(words):
            if not memo.varying.isdisjoint(words):
                places = [at for at, word in enumerate(words) if word in memo.varying]
                chosen = self._tagged(parts, _windows(places, parts[2::2], words))
            else:
                chosen = {}
            for at in [at for at, word in enumerate(words) if word in memo.contextual]:
                self._revise(parts, marked, at, chosen)
        parts[1::2] = marked
        return "".join(parts)

    def form(self, reading: Reading) -> Reading:
        """The reading with marks in its text. A mark belongs to the morpheme of its vowel."""
        text, mark = self._text_of(reading), self._style.mark
        if not reading.cuts or text == reading.text:
            return reading._replace(text=text)
        letter = f"(?:{re.escape(mark)})?." if self._style.before else f".(?:{re.escape(mark)})?"
        ends = [0, *(match.end() for match in re.finditer(letter, text))]
        cuts = tuple((ends[min(at, len(ends) - 1)], kind) for at, kind in reading.cuts)
        return reading._replace(text=text, cuts=cuts)

    def _text_of(self, reading: Reading) -> str:
        """Of several words, those of the lemma take the reading's cell."""
        if self._is_marked(reading.text):
            return reading.text
        if " " not in reading.text:
            return self._written(reading.text, reading, self._words.of(reading))
        parts = self._split(reading.text)
        marked = self._split(self.marked(reading.text, context=True))
        known = {"pos": reading.pos, **reading.features}
        lemmas = reading.lemma.lower().split()
        for at in range(1, len(parts), 2) if len(parts) == len(marked) else ():
            own = [r for r in self._morphology.analyze(parts[at]) if r.lemma.lower() in lemmas]
            if own:
                best = self._tagging.tagger.nearest(own, known)[0]
                marked[at] = self._written(parts[at], best, self._words.of(best))
        return "".join(marked)

    def _alone(self, word: str) -> tuple[str, int]:
        """The marked word, and what its stress depends on."""
        small = word.lower()
        code = self._code_of(small)
        if small != word and (named := self._code_of(word.capitalize())):
            code = named if code in (None, named) else VARIES
        if code and not code & VARIES and small not in self._special:
            ends = self._vowels.ends(word)
            if len(ends) < 2:
                return word, bool(self._is_counter(small))
            stress = decoded(code, len(ends))
            if len(stress) == 1 and self._style.mark == ACUTE:
                end = ends[stress[0]]
                if small[end - 1] not in self._vowels.self_stressed:
                    return word[:end] + ACUTE + word[end:], bool(self._is_counter(small))
            return self._with_marks(word, stress), bool(self._is_counter(small))
        return self._by_readings(word)

    def _by_readings(self, word: str) -> tuple[str, int]:
        is_counter = bool(self._is_counter(self._plain(word).lower()))
        if not (readings := self._readings(word)):
            return word, is_counter
        near = [r for r in readings if r.weight < readings[0].weight + _HOPELESS]
        if near[0].source == "guess":
            near = near[:1]
        found = [(reading, self._words.of(reading)) for reading in near]
        # Any reading whose stress is known says more than a guess at a likelier one.
        found = [pair for pair in found if not pair[1].is_guess] or found[:1]
        rivals = {(own.best, self._style.restore and item.text.lower()) for item, own in found}
        (reading, best), varies = found[0], len(rivals) > 1
        choices = self._words.tables.forms.get(reading.text.lower(), ())
        is_placed = is_counter or any(choice.neighbours for choice in choices)
        marked = self._written(word, reading, Found(best.options, best.is_guess or varies))
        return marked, _BY_TAGGER if varies else is_placed

    def _read(self, word: str) -> list[Reading]:
        """None for a word that must stay as it is."""
        if len(word) > MAX_WORD or self._is_marked(word) or "/" in word or "." in word:
            return []
        folded = self._morphology.fold(word)
        count = self._vowels.count(folded)
        if not count or (count == 1 and not (self._style.monosyllables or self._style.restore)):
            return []
        number, _, rest = folded.rpartition("-")
        if number.isdigit() and len(rest) <= _LONGEST_ORDINAL_ENDING:
            return []
        loose = self._words.loosely(folded)
        readings = self._morphology.analyze_many([word])[0]
        # A stress is a number of a vowel, so it serves only a reading that is spelt as the word is.
        own = [r for r in readings if self._words.loosely(r.text.lower()) == loose]
        return own or [bare(folded if word.islower() else folded.capitalize())]

    def _tagged(self, parts: list[str], windows: list[tuple[int, int]]) -> dict[int, Reading]:
        """The readings that the tagger chooses, by the numbers of the words in these windows."""
        tagger, chosen = self._tagging.tagger, dict[int, Reading]()
        for start, end in windows:
            tokens: list[str] = []
            places = []
            for at in range(start, end):
                places.append(len(tokens))
                tokens.append(parts[2 * at + 1])
                if (gap := parts[2 * at + 2]) != " ":
                    tokens += _PUNCTUATION.findall(gap)[:_REACH]
            plain = list(map(self._plain, tokens)) if self._is_marked(" ".join(tokens)) else tokens
            lattice = tagger.lattice(plain)
            if plain is not tokens:
                lattice = list(map(self._narrowed, tokens, lattice))
            path = tagger.choose(plain, lattice)
            chosen.update(zip(range(start, end), map(path.__getitem__, places), strict=True))
        return chosen

    def _revise(
        self, parts: list[str], marked: list[str], at: int, chosen: dict[int, Reading]
    ) -> None:
        """Mark a word again in its context, and the noun that it counts, if it does."""

        def reading_at(place: int) -> Reading:
            return chosen.get(place) or self._likeliest(parts[2 * place + 1])

        def adjoins_next(place: int) -> bool:
            return 0 <= place < len(marked) - 1 and parts[2 * place + 2].isspace()

        word, reading, around = parts[2 * at + 1], reading_at(at), []
        if word.lower() in self._special:
            for side, place, gap in (("", at - 1, at - 1), (NEXT, at + 1, at)):
                if adjoins_next(gap):
                    other = reading_at(place)
                    around += [side + other.text.lower(), side + other.pos]
        if at not in chosen or chosen[at] is not _SETTLED:
            marked[at] = self._placed(word, reading, tuple(around)) or marked[at]
        for rule in self._counted:
            if rule.pattern.search(reading.text.lower()):
                place = at
                while adjoins_next(place) and place < at + _REACH:
                    place += 1
                    if counted := self._after_counter(
                        parts[2 * place + 1], self._counted.index(rule)
                    ):
                        marked[place], chosen[place] = counted, _SETTLED
                    if counted or reading_at(place).pos not in _MODIFIERS:
                        break

    def _likeliest_reading(self, word: str) -> Reading:
        plain = self._plain(word[:MAX_WORD])
        return next(iter(self._morphology.analyze_many([plain])[0]), None) or bare(plain)

    def _counted_form(self, word: str, number: int) -> str:
        """Nothing unless the word may well be the noun that the rule of this number speaks of."""
        rule, readings = self._counted[number], self._readings(word)
        for reading in readings if readings and readings[0].pos not in _MODIFIERS else ():
            if fits(rule.features, reading) and reading.weight < readings[0].weight + _HOPELESS:
                if stress := self._words.in_cell(reading, rule.gives):
                    return self._written(word, reading, Found((stress,)))
        return ""

    def _in_place(self, word: str, reading: Reading, around: Sequence[str]) -> str:
        readings = self._readings(word)
        if not readings or self._vowels.count(reading.text) != self._vowels.count(readings[0].text):
            return ""
        found = self._words.of(reading, around)
        if found.is_guess:
            return ""
        if not self._style.doubtful and not found.is_doubtful:
            # Grammar cannot tell two words apart that stand in the same cell.
            alike = [r for r in readings if r[2:4] == reading[2:4] and r.lemma != reading.lemma]
            if any(self._words.of(other).best != found.best for other in alike):
                return word
        return self._written(word, reading, found)

    def _narrowed(self, token: str, readings: list[Reading]) -> list[Reading]:
        return self._words.narrowed(self._with_acute(token), readings)

    def _written(self, word: str, reading: Reading, found: Found) -> str:
        if found.is_doubtful and not self._style.doubtful:
            return word
        if self._style.restore and reading.source != "guess":
            word = self._restored(word, reading.text.lower())
        return self._with_marks(word, found.best)

    def _with_marks(self, word: str, stress: Stress) -> str:
        style, spans = self._style, self._vowels.typed_spans(word, self._lookalikes)
        if not stress or stress[-1] >= len(spans) or (len(spans) < 2 and not style.monosyllables):
            return word
        # Of two stresses in one part of a word, the first is the weaker or the rarer.
        parts = {len(_HYPHEN.findall(word, 0, spans[n][0])): spans[n] for n in stress}
        for start, end in reversed(parts.values()):
            letter = unicodedata.normalize("NFC", word[start:end]).lower()
            if style.mark != ACUTE or letter not in self._vowels.self_stressed:
                at = start if style.before else end
                word = word[:at] + style.mark + word[at:]
        return word

    def _restored(self, word: str, spelt: str) -> str:
        spans, vowels = self._vowels.typed_spans(word, {}), self._vowels.find(spelt)
        for (start, end), meant in zip(spans, vowels, strict=False):
            if self._alternates.get((typed := word[start:end]).lower()) == meant:
                word = word[:start] + (meant.upper() if typed.isupper() else meant) + word[end:]
        return word

    def _is_marked(self, word: str) -> bool:
        return has_mark(self._with_acute(word))

    def _with_acute(self, word: str) -> str:
        """The style's own marks count where they stand by a vowel."""
        mark = self._style.mark
        if mark == ACUTE or mark not in word:
            return word
        vowel, mark = f"([{re.escape(self._vowels.letters)}_])", re.escape(mark)
        pattern = mark + vowel if self._style.before else vowel + mark
        return re.sub(pattern, rf"\1{ACUTE}", word, flags=re.IGNORECASE)

    def _plain(self, word: str) -> str:
        return unmarked(self._with_acute(word))


def _windows(places: list[int], gaps: list[str], words: list[str]) -> list[tuple[int, int]]:
    """The stretches of sentences around these words. `gaps[n]` follows `words[n]`."""

    def ends_sentence(at: int) -> bool:
        if at + 1 == len(words):
            return True
        found = gaps[at] != " " and _SENTENCE_END.search(gaps[at])
        return bool(found) and ("\n" in gaps[at] or not words[at + 1][0].islower())

    windows: list[tuple[int, int]] = []
    for place in places:
        done = windows[-1][1] if windows else 0
        start, end = place, max(place, done - 1)
        while end < place + _REACH and not ends_sentence(end):
            end += 1
        while start > max(done, place - _REACH) and not ends_sentence(start - 1):
            start -= 1
        if windows and (start < done or (start == done and not ends_sentence(done - 1))):
            start = windows.pop()[0]
        windows.append((start, end + 1))
    return windows
