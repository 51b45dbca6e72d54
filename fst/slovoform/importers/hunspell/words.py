"""Compile a Hunspell dictionary: prefixes lead into tries of stems, and those into suffixes."""

import functools
import itertools
import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from slovoform.conventions import Conventions
from slovoform.errors import GrammarError, Mistake, Problem, suggest
from slovoform.grammar.imported import Imported
from slovoform.importers.hunspell.affixes import Affix, Affixes, Flags, read_affixes
from slovoform.importers.hunspell.conditions import Match
from slovoform.importers.hunspell.entries import Entry, read_entries
from slovoform.importers.hunspell.labels import Labels
from slovoform.importers.hunspell.spelling import Spelling
from slovoform.importers.hunspell.suffixes import Ending, Fit, Prefixed, Suffixes, Way
from slovoform.io import far
from slovoform.io.progress import Report
from slovoform.labels import EPSILON, LabelTable
from slovoform.network.trie_builder import Arc, Network

_PREFIX_WEIGHT = 2.0
_SMALL_WEIGHT = 0.5
"""A word that is typed with a capital is first of all the entry that has one."""
_ENTRIES_IN_A_REPORT = 20_000


def build(
    imported: Imported, table: LabelTable, conventions: Conventions, report: Report
) -> tuple[far.ConstFst, dict[str, list[str]]]:
    """The transducer and its features. Fills in the table and the conventions."""
    report("reading the dictionary", 0.0)
    affixes = _affixes_of(imported)
    entries = read_entries(imported.path, affixes)
    network, spelling = Network(), Spelling(affixes)
    has_pos = any(name == "po" for entry in entries for name, _ in entry.fields)
    labels = Labels(network, table, spelling, has_pos)
    words = _Words(affixes, network, labels)
    for number, entry in enumerate(entries):
        if not number % _ENTRIES_IN_A_REPORT:
            report("joining words to affixes", 0.1 + 0.8 * number / len(entries))
        words.add(entry)
    forbidden = map(spelling.written, _forbidden(entries, affixes))
    start = _without(network, words.start(), forbidden)
    if start is None or not network.has_path(start):
        hint = "Each of its entries is forbidden, lacks an affix or is only for compounds."
        raise GrammarError([Problem(imported.place, "the dictionary has no words", hint)])
    spelling.declare(labels.letters, conventions)
    return network.const_fst(start), labels.inventory()


def _affixes_of(imported: Imported) -> Affixes:
    try:
        for given, known in ((imported.files, "affixes"), (imported.settings, "encoding")):
            for key in sorted(given.keys() - {known}):
                hint = 'Hunspell takes the lines: affixes from "FILE", and: encoding NAME'
                raise Mistake(f"unknown key {key!r}", suggest(key, [known], hint))
        if "affixes" not in imported.files:
            raise Mistake("the affix file is not named", 'Add, indented: affixes from "FILE"')
        return read_affixes(imported.files["affixes"], imported.settings.get("encoding"))
    except Mistake as mistake:
        raise GrammarError([mistake.at(imported.place)]) from None


class _Group(NamedTuple):
    """Prefixes that are alike for the rest of the word, and so share a trie of stems."""

    rules: tuple[Affix, ...]
    strip: str
    prefix: Prefixed | None


_UNPREFIXED = _Group((), "", None)


class _Words:
    def __init__(self, affixes: Affixes, network: Network, labels: Labels) -> None:
        self._affixes, self._network, self._labels = affixes, network, labels
        self._suffixes = Suffixes(affixes, network, labels)
        self._prefixes = {
            flag: Match.start(rules, False, affixes.full_strip)
            for flag, rules in affixes.prefixes.items()
        }
        self._continuations = {
            flag: frozenset[str]().union(*(rule.continuation for rule in rules))
            for flag, rules in affixes.suffixes.items()
        }
        self._grantable = frozenset[str]().union(*self._continuations.values())
        self._granted = {
            flag: frozenset[str]().union(*(self._prefixed(rule, True).granted for rule in rules))
            for flag, rules in affixes.prefixes.items()
        }
        self._kinds_of_lemma = (False, True) if self._suffixes.derive else (False,)
        self._stems: dict[tuple[Affix, ...], list[tuple[str, Arc]]] = defaultdict(list)
        self._prefix_classes = functools.cache(self._prefix_classes_of)
        self._reached = functools.cache(self._reached_from)
        self._groups = functools.cache(self._groups_of)

    def start(self) -> int:
        paths = []
        for rules, stems in self._stems.items():
            arc = weight, state = self._network.trie(set(stems))
            if not rules:
                paths.append(("", (EPSILON, EPSILON, *arc)))
            for rule in rules:
                # The field `sp` makes a prefix part of the lemma.
                key = self._labels.deleted(dict(rule.fields).get("sp", ""))
                key += self._labels.inserted(rule.text) + self._labels.of_affix(rule, "Prefix")
                paths.append((key, (EPSILON, EPSILON, weight + _PREFIX_WEIGHT, state)))
        weight, root = self._network.trie(set(paths))
        arcs = self._network.states[root]
        return self._network.add_state([(a, b, own + weight, to) for a, b, own, to in arcs])

    def add(self, entry: Entry) -> None:
        word, flags, _ = entry
        has = self._affixes.has
        if not word or has("FORBIDDENWORD", flags) or has("ONLYINCOMPOUND", flags):
            return
        fit = self._suffixes.fit(word, flags)
        self._add_shared(entry, _UNPREFIXED, fit, not has("NEEDAFFIX", flags))
        for start, is_own, granted in self._prefix_classes(flags):
            widest = self._suffixes.fit(word, flags | granted) if granted else fit
            stem = word[: len(word) - widest.cut]
            match = start.read(stem)
            if match.pending:
                self._add_form_by_form(entry, start, is_own)
                continue
            for group in self._groups(match, is_own):
                own = self._fit(entry, group) if granted else fit
                self._add_shared(entry, group, own, _stands_alone(group))

    def _fit(self, entry: Entry, group: _Group) -> Fit:
        granted = group.prefix.granted if group.prefix else frozenset[str]()
        return self._suffixes.fit(entry.word, entry.flags | granted)

    def _add_shared(self, entry: Entry, group: _Group, fit: Fit, is_bare: bool) -> None:
        features = self._labels.of_entry(entry.fields)
        stem = entry.word[: len(entry.word) - fit.cut]
        for derived in self._kinds_of_lemma:
            way = self._suffixes.way(fit, is_bare and not derived, group.prefix, features, derived)
            if way:
                self._add_stem(entry, group, stem, way, stem if derived else None)

    def _add_form_by_form(self, entry: Entry, start: Match, is_own: bool) -> None:
        """For a word so short that its suffixes change the letters that a prefix looks at."""
        features = self._labels.of_entry(entry.fields)
        prefixes = dict.fromkeys(self._prefixed(rule, is_own) for rule in _all_rules(start))
        for prefix, derived in itertools.product(prefixes, self._kinds_of_lemma):
            for ending, lemma in self._settled(entry, start, _Group((), "", prefix), derived):
                for group in self._groups(start.read(ending.written), is_own):
                    if group.prefix == prefix:
                        way = self._network.trie([(features + ending.key, ending.arc)])
                        own = lemma if derived else None
                        self._add_stem(entry, group, ending.written, way, own)

    def _settled(
        self, entry: Entry, start: Match, group: _Group, derived: bool
    ) -> Iterator[tuple[Ending, str]]:
        """The forms, spelt just far enough to tell which prefixes they take."""
        for ending in self._endings(entry, group, derived):
            if start.read(ending.written).pending:
                yield from self._suffixes.completed(ending)
            else:
                yield ending, ending.written

    def _endings(self, entry: Entry, group: _Group, derived: bool) -> Iterator[Ending]:
        if _stands_alone(group) and not derived:
            yield Ending(entry.word, "", self._labels.closing())
        for match in self._fit(entry, group).matches:
            yield from self._suffixes.endings(match, entry.word, group.prefix, derived)

    def _add_stem(
        self, entry: Entry, group: _Group, stem: str, way: Way, derived: str | None
    ) -> None:
        """`derived` starts a derived lemma. Its suffixes may go on with it, so it has no tail."""
        lemma = dict(entry.fields).get("st", entry.word) if derived is None else derived
        stripped = group.strip if lemma.startswith(group.strip) else ""
        key, tail = self._labels.stem(stem[len(group.strip) :], lemma[len(stripped) :])
        weight = way[0] + _SMALL_WEIGHT * entry.word.islower()
        if derived is not None:
            key += self._labels.deleted(tail)
        arc = self._labels.tail(tail) if derived is None else EPSILON, EPSILON, weight, way[1]
        self._stems[group.rules].append((self._labels.deleted(stripped) + key, arc))

    def _prefix_classes_of(self, flags: Flags) -> list[tuple[Match, bool, Flags]]:
        """Each class, whether the entry itself has its flag, and the suffixes that it may grant."""
        return [
            (self._prefixes[flag], flag in flags, granted - flags)
            for flag, granted in self._granted.items()
            if flag in self._reached(flags | granted)
        ]

    def _reached_from(self, flags: Flags) -> Flags:
        """With those that up to two suffixes grant."""
        for _ in range(2):
            flags = flags.union(*(self._continuations.get(flag, ()) for flag in flags))
        return flags

    def _groups_of(self, match: Match, is_own: bool) -> list[_Group]:
        alike = defaultdict(list)
        for rule in match.fitting:
            if not self._affixes.has("ONLYINCOMPOUND", rule.continuation):
                alike[rule.strip, self._prefixed(rule, is_own)].append(rule)
        return [_Group(tuple(rules), *key) for key, rules in alike.items()]

    def _prefixed(self, rule: Affix, is_own: bool) -> Prefixed:
        return Prefixed(
            rule.crosses,
            rule.flag if rule.flag in self._grantable else None,
            not is_own,
            frozenset(flag for flag in rule.continuation if flag in self._continuations),
            self._affixes.has("CIRCUMFIX", rule.continuation),
            self._affixes.has("NEEDAFFIX", rule.continuation),
        )


def _all_rules(start: Match) -> list[Affix]:
    return [*start.fitting, *(rule for rule, _ in start.pending)]


def _stands_alone(group: _Group) -> bool:
    """Whether these prefixes make a word with no suffix."""
    prefix = group.prefix
    return not (prefix and (prefix.is_awaited or prefix.is_circumfix or prefix.needs_affix))


def _forbidden(entries: list[Entry], affixes: Affixes) -> list[str]:
    """As in Hunspell, the first of several entries with one spelling decides."""
    if "FORBIDDENWORD" not in affixes.marks:
        return []
    firsts = {entry.word: entry.flags for entry in reversed(entries)}
    return [word for word, flags in firsts.items() if affixes.has("FORBIDDENWORD", flags)]


def _without(network: Network, start: int, words: Iterable[str]) -> int | None:
    """A start from which these words are not written. Only the states on their paths are copied."""
    barred = set(words)
    beginnings = {word[:end] for word in barred for end in range(len(word) + 1)}
    arcs_of = functools.cache(network.states.__getitem__)

    @functools.cache
    def copied(state: int, written: str) -> int | None:
        arcs = []
        for upper, lower, weight, target in arcs_of(state):
            longer = written + chr(lower) if lower else written
            if (kept := copied(target, longer) if longer in beginnings else target) is not None:
                arcs.append((upper, lower, weight, kept))
        own = network.states.final_weight(state)
        final = math.inf if written in barred else own
        if not arcs and final == math.inf:
            return None
        is_same = final == own and tuple(arcs) == arcs_of(state)
        return state if is_same else network.add_state(arcs, final)

    return copied(start, "") if barred else start
