"""Prepare the flag diacritics and wildcards of a machine whose input is the analysis."""

from slovoform.importers.att.text import FLAG, IDENTITY, UNKNOWN, Machine, Pair, symbols_in

_WILDCARDS = (IDENTITY, UNKNOWN)
_UNKNOWN_IN_LEMMA = "?"
_LATIN = range(0x20, 0x180)
_GREEK = range(0x386, 0x3CF)
_CYRILLIC = range(0x400, 0x460)
_BLOCK_SIZE = 128
"""Unicode gives most scripts a block of this many code points."""


def without_copied_flags(machine: Machine) -> Machine:
    """Drop the analysis side's flags for each feature that the written side has flags for.

    The two sides may have one flag on different arcs. Lookup tools obey the side that they read.
    """
    written_features = {
        _flag_feature(lower) for _, lower in machine.labels() if FLAG.fullmatch(lower)
    }
    if not written_features:
        return machine

    def without_copy(pair: Pair) -> Pair:
        upper, lower = pair
        if FLAG.fullmatch(upper) and _flag_feature(upper) in written_features:
            return "", lower
        return pair

    return machine.relabelled(without_copy)


def _flag_feature(flag: str) -> str:
    """The feature of a flag diacritic: `Case` for `@U.Case.Gen@`."""
    _operator, feature, *_ = flag.strip("@").split(".")
    return feature


def expand_wildcards(machine: Machine, alphabet: str) -> None:
    """Replace each arc that reads a wildcard by one arc for each character that it stands for.

    Args:
        alphabet: The letters that the grammar declares.
    """
    symbols = symbols_in(machine.labels())
    if symbols.isdisjoint(_WILDCARDS):
        return
    others = _unnamed_characters(symbols, alphabet)
    expansions = {pair: _expanded(pair, others) for pair in machine.labels()}
    for arcs in machine.arcs:
        arcs[:] = [
            (expansion, weight, target)
            for pair, weight, target in arcs
            for expansion in expansions[pair]
        ]


def _unnamed_characters(symbols: set[str], alphabet: str) -> list[str]:
    """The characters that are no symbols, in the common scripts and in the machine's own."""
    codes = {*_LATIN, *_GREEK, *_CYRILLIC}
    for symbol in symbols:
        if len(symbol) == 1:
            block_start = ord(symbol) - ord(symbol) % _BLOCK_SIZE
            codes.update(range(block_start, block_start + _BLOCK_SIZE))
    characters = set(filter(str.isprintable, map(chr, codes)))
    characters.update(alphabet)
    return sorted(characters - symbols)


def _expanded(pair: Pair, others: list[str]) -> list[Pair]:
    """The pairs with no wildcards that a pair stands for."""
    upper, lower = pair
    if upper == IDENTITY and lower in _WILDCARDS:
        return [(letter, letter) for letter in others]
    if upper in _WILDCARDS:
        upper = _UNKNOWN_IN_LEMMA
    if lower in _WILDCARDS:
        return [(upper, letter) for letter in others]
    return [(upper, lower)]
