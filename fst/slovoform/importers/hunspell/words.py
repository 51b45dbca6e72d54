"""Compile a Hunspell dictionary: prefixes lead into tries of stems, and those into suffixes."""

import itertools
from collections import defaultdict
from collections.abc import Iterator

from slovoform.conventions import Conventions
from slovoform.errors import GrammarError, Mistake, Problem, suggest
from slovoform.grammar.imported import Imported
from slovoform.importers.hunspell import forbidden
from slovoform.importers.hunspell.affixes import read_affixes
from slovoform.importers.hunspell.conditions import Match
from slovoform.importers.hunspell.entries import DicEntry, read_entries
from slovoform.importers.hunspell.labels import POS_FIELD, PREFIX, Labels
from slovoform.importers.hunspell.model import Affix, Affixes, field_value
from slovoform.importers.hunspell.prefixes import PrefixClass, Prefixes, PrefixGroup, PrefixTraits
from slovoform.importers.hunspell.spelling import Spelling
from slovoform.importers.hunspell.suffix_rules import SuffixFit, SuffixRules, without_last
from slovoform.importers.hunspell.suffixes import FormPath, SubTrie, Suffixes
from slovoform.io import far
from slovoform.io.progress import Report
from slovoform.labels import EPSILON, LabelTable
from slovoform.network.trie_builder import Arc, Network

_PREFIX_WEIGHT = 2.0
"""More than a suffix weighs, so that a suffixed form ranks before a prefixed one."""
_LOWER_CASE_WEIGHT = 0.5
"""For an entry in small letters, so that `Bill` is the name first and `bill` second."""
_ENTRIES_PER_REPORT = 20_000
"""Often enough for a progress bar."""
_LEMMA_FIELD = "st"
_LEMMA_PREFIX_FIELD = "sp"
"""On a prefix, the letters that it adds to the lemma."""


def build(
    imported: Imported, table: LabelTable, conventions: Conventions, report: Report
) -> tuple[far.ConstFst, dict[str, list[str]]]:
    """Compile the dictionary, and fill in the label table and the conventions.

    Returns:
        The transducer, and the values of each feature.
    """
    report("reading the dictionary", 0.0)
    affixes = _affixes_of(imported)
    entries = read_entries(imported.path, affixes)
    network = Network()
    spelling = Spelling(affixes)
    has_pos = any(field.name == POS_FIELD for entry in entries for field in entry.fields)
    labels = Labels(network, table, spelling, has_pos)

    tries = _StemTries(affixes, network, labels)
    for number, entry in enumerate(entries):
        if number % _ENTRIES_PER_REPORT == 0:
            report("joining words to affixes", 0.1 + 0.8 * number / len(entries))
        tries.add(entry)

    unwanted = map(spelling.written, forbidden.forbidden_words(entries, affixes))
    start = forbidden.start_without(network, tries.build_start(), unwanted)
    if start is None or not network.has_path(start):
        hint = "Each of its entries is forbidden, lacks an affix or is only for compounds."
        raise GrammarError([Problem(imported.place, "the dictionary has no words", hint)])
    spelling.declare(labels.letters, conventions)
    return network.const_fst(start), labels.inventory()


def _affixes_of(imported: Imported) -> Affixes:
    """Check the lines under `words from`, and read the affix file that they name."""
    try:
        _refuse_other_keys(set(imported.files), "affixes")
        _refuse_other_keys(set(imported.settings), "encoding")
        if "affixes" not in imported.files:
            raise Mistake("the affix file is not named", 'Add, indented: affixes from "FILE"')
        return read_affixes(imported.files["affixes"], imported.settings.get("encoding"))
    except Mistake as mistake:
        raise GrammarError([mistake.at(imported.place)]) from None


def _refuse_other_keys(keys: set[str], known: str) -> None:
    """Raise a Mistake if there is any key but the known one."""
    if unknown := keys - {known}:
        key = min(unknown)
        hint = 'Hunspell takes the lines: affixes from "FILE", and: encoding NAME'
        raise Mistake(f"unknown key {key!r}", suggest(key, [known], hint))


class _StemTries:
    """Gathers the stems of all entries: those with no prefix, and those of each prefix group.

    A stem is the part of a word that no suffix changes. Its last arc leads into its suffixes.
    """

    def __init__(self, affixes: Affixes, network: Network, labels: Labels) -> None:
        self._affixes = affixes
        self._network = network
        self._labels = labels
        self._prefixes = Prefixes(affixes)
        self._suffix_rules = SuffixRules(affixes)
        self._suffixes = Suffixes(self._suffix_rules, network, labels)
        self._derived_or_not = (False, True) if self._suffix_rules.any_derives else (False,)
        self._stems: dict[tuple[Affix, ...], list[tuple[str, Arc]]] = defaultdict(list)
        """The paths of the stems that follow each group of prefixes, or no prefix."""

    def add(self, entry: DicEntry) -> None:
        """Add all the forms of an entry."""
        has = self._affixes.has
        flags = entry.flags
        if not entry.word or has("FORBIDDENWORD", flags) or has("ONLYINCOMPOUND", flags):
            return
        fit = self._suffix_rules.fit(entry.word, flags)
        self._add_shared(entry, None, fit, has_bare_form=not has("NEEDAFFIX", flags))
        for prefix_class in self._prefixes.classes_for(flags):
            self._add_prefixed(entry, prefix_class, fit)

    def build_start(self) -> int:
        """Build the tries of stems and the prefixes that lead to them. Return the start state."""
        paths = []
        for prefixes, stems in self._stems.items():
            trie = SubTrie(*self._network.trie(set(stems)))
            if not prefixes:
                paths.append(("", trie.arc_into()))
            for prefix in prefixes:
                paths.append((self._prefix_key(prefix), trie.arc_into(_PREFIX_WEIGHT)))
        # A start state has no weight of its own, so the trie's goes back onto its first arcs.
        lowest_weight, root = self._network.trie(set(paths))
        arcs = [
            (upper, lower, weight + lowest_weight, target)
            for upper, lower, weight, target in self._network.states[root]
        ]
        return self._network.add_state(arcs)

    def _prefix_key(self, prefix: Affix) -> str:
        """The key of a prefix: its part of the lemma, its letters and its features."""
        key = self._labels.deleted(field_value(prefix.fields, _LEMMA_PREFIX_FIELD, ""))
        key += self._labels.inserted(prefix.text)
        return key + self._labels.of_affix(prefix, PREFIX)

    def _add_prefixed(self, entry: DicEntry, prefix_class: PrefixClass, fit: SuffixFit) -> None:
        """Add the forms with a prefix of one class. `fit` is that of the entry with no prefix."""
        widest = fit
        if prefix_class.granted:
            widest = self._suffix_rules.fit(entry.word, entry.flags | prefix_class.granted)
        match = prefix_class.start.read(without_last(entry.word, widest.changed))
        if match.pending:
            self._add_form_by_form(entry, prefix_class)
            return
        for group in self._prefixes.groups_in(match, prefix_class.is_on_entry):
            own_fit = self._fit_after(group.traits, entry) if prefix_class.granted else fit
            self._add_shared(entry, group, own_fit, group.traits.allows_no_suffix())

    def _fit_after(self, prefix: PrefixTraits, entry: DicEntry) -> SuffixFit:
        """Find the suffixes of an entry, with those that its prefix grants."""
        return self._suffix_rules.fit(entry.word, entry.flags | prefix.granted)

    def _add_shared(
        self, entry: DicEntry, group: PrefixGroup | None, fit: SuffixFit, has_bare_form: bool
    ) -> None:
        """Add the entry's stem, and join it to suffixes that it shares with other words."""
        features = self._labels.of_entry(entry.fields)
        stem = without_last(entry.word, fit.changed)
        prefix = group.traits if group else None
        for derived in self._derived_or_not:
            is_bare = has_bare_form and not derived
            if suffixes := self._suffixes.trie_for(fit, is_bare, prefix, features, derived):
                self._add_stem(entry, group, stem, suffixes, stem if derived else None)

    def _add_form_by_form(self, entry: DicEntry, prefix_class: PrefixClass) -> None:
        """Add a word so short that its suffixes change the letters that a prefix looks at."""
        start, is_on_entry, _ = prefix_class
        features = self._labels.of_entry(entry.fields)
        distinct_traits = dict.fromkeys(
            self._prefixes.traits_of(rule, is_on_entry) for rule in start.possible_rules()
        )
        for traits, derived in itertools.product(distinct_traits, self._derived_or_not):
            for path, lemma in self._decided_paths(entry, start, traits, derived):
                for group in self._prefixes.groups_in(start.read(path.written), is_on_entry):
                    if group.traits == traits:
                        end = SubTrie(*self._network.trie([(features + path.key, path.arc)]))
                        self._add_stem(entry, group, path.written, end, lemma if derived else None)

    def _decided_paths(
        self, entry: DicEntry, start: Match, prefix: PrefixTraits, derived: bool
    ) -> Iterator[tuple[FormPath, str]]:
        """Give the forms, spelt just far enough to tell which prefixes they take.

        Each comes with the lemma that it has if it is derived.
        """
        for path in self._paths(entry, prefix, derived):
            if start.read(path.written).pending:
                yield from self._suffixes.completed(path)
            else:
                yield path, path.written

    def _paths(self, entry: DicEntry, prefix: PrefixTraits, derived: bool) -> Iterator[FormPath]:
        """Give the forms that go with a prefix, spelt as far as their first suffix."""
        if prefix.allows_no_suffix() and not derived:
            yield FormPath(entry.word, "", self._labels.final_arc())
        for match in self._fit_after(prefix, entry).matches:
            yield from self._suffixes.paths(match, entry.word, prefix, derived)

    def _add_stem(
        self,
        entry: DicEntry,
        group: PrefixGroup | None,
        stem: str,
        suffixes: SubTrie,
        derived_lemma: str | None,
    ) -> None:
        """Add the path that spells a stem and leads into its suffixes.

        Args:
            derived_lemma: The start of the lemma, if the forms have a derivational suffix.
        """
        lemma = derived_lemma
        if lemma is None:
            lemma = field_value(entry.fields, _LEMMA_FIELD, entry.word)
        strip = group.strip if group else ""
        stripped_from_lemma = strip if lemma.startswith(strip) else ""
        key, tail = self._labels.stem(stem[len(strip) :], lemma[len(stripped_from_lemma) :])
        if derived_lemma is None:
            tail_label = self._labels.tail(tail)
        else:
            # A tail label ends a lemma, and the suffixes may add to a derived one.
            tail_label = EPSILON
            key += self._labels.deleted(tail)
        weight = suffixes.weight
        if entry.word.islower():
            weight += _LOWER_CASE_WEIGHT
        key = self._labels.deleted(stripped_from_lemma) + key
        prefixes = group.rules if group else ()
        self._stems[prefixes].append((key, (tail_label, EPSILON, weight, suffixes.state)))
