"""Read and write AT&T text, as HFST, foma, lttoolbox and OpenFst print it."""

import math
import re
from collections.abc import Iterable, Iterator

from slovoform.errors import GrammarError, Mistake, Place, Problem
from slovoform.importers.att.graph import Graph

Pair = tuple[str, str]
"""An input and an output symbol. Epsilon is the empty string."""
Machine = Graph[Pair]

IDENTITY = "@_IDENTITY_SYMBOL_@"
UNKNOWN = "@_UNKNOWN_SYMBOL_@"
FLAG = re.compile(r"@([PNU]\.[^.@]+\.[^@]+|[RDC]\.[^.@]+(?:\.[^@]+)?|[PN]\.[^.@]+)@")
"""A flag diacritic, such as `@U.Case.Gen@`. The group leaves out the two @ signs."""
HFST_EPSILON = "@0@"
HFST_SPACE = "@_SPACE_@"
EPSILONS = (HFST_EPSILON, "@_EPSILON_SYMBOL_@", "<eps>", "<epsilon>")
LTTOOLBOX_EPSILON = "ε"
GREEK_VOWELS = frozenset("αιο")
"""These show that a machine is for Greek, where ε may be a letter."""

_ESCAPES = {HFST_SPACE: " ", "@_TAB_@": "\t", "@_NEWLINE_@": "\n", "@_RETURN_@": "\r"}
"""These may be part of a longer symbol."""
_SYMBOL_NAMES = dict.fromkeys(EPSILONS, "") | {"<space>": " ", "<SPACE>": " ", "@_COLON_@": ":"}
"""These count only as whole symbols."""
_LIKE_FLAG = re.compile(r"@[A-Z]\..*@")
_MACHINE_SEPARATOR = "--"
_ARC_WITH_TWO_SYMBOLS = re.compile(r"^ *\d+[ \t]+\d+[ \t]+[^ \t\n]+[ \t]+\S", re.M)
_ARC_WITH_TRAILING_TAB = re.compile(r"^\d+\t\d+\t[^\t\n]+\t[^\t\n]+\t[^\t\n]+\t$", re.M)

# The kinds of line, by their number of cells.
_WEIGHTED_FINAL = 2
_ACCEPTOR_ARC = 3
_WEIGHTED_ARC = 5

_SAMPLED_CHARACTERS = 10_000
"""The first arcs of a file are enough to tell which tool printed it."""
_MAX_PROBLEMS = 10
"""A file of the wrong kind has a mistake in every line, and the first few say enough."""
_MAX_SHOWN_LENGTH = 30
"""A message quotes only this much of a cell."""
_MAX_STATE_DIGITS = 18
"""No tool numbers its states with more than 64 bits."""
_MAX_LABEL_DIGITS = 7
"""The highest code point has this many digits."""
_MAX_WEIGHT = 1e9
"""Sums of higher weights lose all their precision in 32 bits."""
_LAYOUT = (
    "An arc is a source, a target, an input, an output and perhaps a weight, separated by tabs. "
    "A final state is its number and perhaps a weight."
)


def symbol(spelt: str) -> str:
    """Decode the name of a symbol: `@0@` gives the empty string, and `@_SPACE_@` a space."""
    if spelt in _SYMBOL_NAMES:
        return _SYMBOL_NAMES[spelt]
    for escape, character in _ESCAPES.items():
        spelt = spelt.replace(escape, character)
    return spelt


def symbols_in(pairs: Iterable[Pair]) -> set[str]:
    """The symbols on both sides of these pairs."""
    return {side for pair in pairs for side in pair}


def is_from_lttoolbox(text: str) -> bool:
    """Tell whether lt-print wrote the text. No other tool ends an arc's line with a tab."""
    return bool(_ARC_WITH_TRAILING_TAB.search(text[:_SAMPLED_CHARACTERS]))


def are_numbers(pairs: Iterable[Pair]) -> bool:
    """Tell whether these are labels as fstprint gives them when it has no symbol table."""
    symbols = symbols_in(pairs)
    if not all(name.isdecimal() and len(name) <= _MAX_LABEL_DIGITS for name in symbols):
        return False
    # A machine with single digits alone is one that reads numbers.
    return any(len(name) > 1 for name in symbols)


def parse(text: str, name: str) -> Machine:
    """Parse the machines of a file, and leave their symbols as they are spelt.

    Raises:
        GrammarError: Some lines are malformed.
    """
    parser = _AttParser(is_acceptor=not _ARC_WITH_TWO_SYMBOLS.search(text))
    problems: list[Problem] = []
    for number, line in enumerate(text.split("\n"), 1):
        content = line.strip()
        if content == _MACHINE_SEPARATOR:
            parser.end_machine()
        elif content and len(problems) < _MAX_PROBLEMS:
            try:
                parser.add_line(line)
            except Mistake as mistake:
                problems.append(mistake.at(Place(name, number)))
    if problems:
        raise GrammarError(problems)
    parser.end_machine()
    return parser.machine


class _AttParser:
    """Builds one graph from the lines of all the machines in a file."""

    def __init__(self, is_acceptor: bool) -> None:
        self.machine = Machine()
        self._is_acceptor = is_acceptor
        self._states: dict[int, int] = {}
        """The graph's state for each state number of the current machine."""
        self._pairs: dict[Pair, Pair] = {}
        """One checked copy of each pair, which all its arcs share."""

    def add_line(self, line: str) -> None:
        """Add the arc or the final state that a line describes."""
        cells = line.rstrip("\t").split("\t") if "\t" in line else line.split()
        source = self._state(cells[0])
        count = len(cells)
        if count > _WEIGHTED_ARC:
            message = f"the line has {count} columns, and at most {_WEIGHTED_ARC} are allowed"
            raise Mistake(message, _LAYOUT)
        if count == _ACCEPTOR_ARC and not self._is_acceptor:
            raise Mistake("the arc has one symbol, and others have two", _LAYOUT)
        weight = _weight(cells[-1]) if count in (_WEIGHTED_FINAL, _WEIGHTED_ARC) else 0.0
        if count >= _ACCEPTOR_ARC:
            self._add_arc(source, cells, weight)
        elif weight < math.inf:
            self.machine.finals[source] = weight

    def end_machine(self) -> None:
        """Record the start of the current machine. The next one numbers its states anew."""
        if self._states:
            self.machine.starts.append(self._start())
        self._states.clear()

    def _add_arc(self, source: int, cells: list[str], weight: float) -> None:
        """Add an arc, unless its weight is infinite."""
        if len(cells) == _ACCEPTOR_ARC:
            _, target_cell, upper = cells
            lower = upper
        else:
            _, target_cell, upper, lower = cells[:4]
        pair = (upper, lower)
        if pair not in self._pairs:
            _check_symbol(upper)
            _check_symbol(lower)
            self._pairs[pair] = pair
        target = self._state(target_cell)
        if weight < math.inf:
            self.machine.arcs[source].append((self._pairs[pair], weight, target))

    def _state(self, cell: str) -> int:
        """The state that a cell names. It is added if it is new."""
        cell = cell.strip()
        if not cell.isdecimal() or len(cell) > _MAX_STATE_DIGITS:
            raise Mistake(f"{cell[:_MAX_SHOWN_LENGTH]!r} is not the number of a state", _LAYOUT)
        number = int(cell)
        if number not in self._states:
            self._states[number] = self.machine.add_state()
        return self._states[number]

    def _start(self) -> int:
        """Choose the start: the first line's state for OpenFst, and state 0 for other tools."""
        first = next(iter(self._states.values()))
        zero = self._states.get(0, first)
        if zero == first or first in self.machine.reached_from(zero):
            return zero
        return first


def _check_symbol(spelt: str) -> None:
    """Raise a Mistake for an empty symbol or a malformed flag diacritic."""
    if not spelt or "\0" in spelt:
        raise Mistake("a symbol is empty", "Write epsilon as @0@, and a space as @_SPACE_@.")
    if _LIKE_FLAG.fullmatch(spelt) and not FLAG.fullmatch(spelt):
        hint = "Write P, N, R, D, C or U, a feature and a value, as in @U.Case.Gen@."
        raise Mistake(f"cannot read the flag diacritic {spelt}", hint)


def _weight(cell: str) -> float:
    """Read a weight, which may be negative or infinite, and may have a decimal comma."""
    try:
        weight = float(cell.replace(",", "."))
    except ValueError:
        weight = math.nan
    if abs(weight) < _MAX_WEIGHT or weight == math.inf:
        return weight
    raise Mistake(f"{cell[:_MAX_SHOWN_LENGTH]!r} is not a weight", _LAYOUT)


def with_decoded_symbols(machine: Machine, is_lttoolbox: bool = False) -> Machine:
    """Replace each tool's names for epsilon and the space by what they stand for."""
    names = symbols_in(machine.labels())
    meanings = {name: symbol(name) for name in names}
    is_greek = not is_lttoolbox and not names.isdisjoint(GREEK_VOWELS)
    if names.isdisjoint(EPSILONS) and not is_greek:
        meanings[LTTOOLBOX_EPSILON] = ""

    def decoded(pair: Pair) -> Pair:
        upper, lower = pair
        return meanings[upper], meanings[lower]

    return machine.relabelled(decoded)


def lines(machine: Machine) -> Iterator[str]:
    """Write the machines as HFST would print them."""
    escapes = str.maketrans({character: name for name, character in _ESCAPES.items()})
    cells = {}
    for pair in machine.labels():
        cells[pair] = "\t".join(side.translate(escapes) or HFST_EPSILON for side in pair)
    for index, start in enumerate(machine.starts):
        if index > 0:
            yield _MACHINE_SEPARATOR + "\n"
        yield from _lines_from(start, machine, cells)


def _lines_from(start: int, machine: Machine, cells: dict[Pair, str]) -> Iterator[str]:
    """Write one machine, with its states numbered breadth first from 0."""
    order = [start]
    numbers = {start: 0}
    for source, state in enumerate(order):  # The list grows as new states are found.
        for pair, weight, target in machine.arcs[state]:
            if target not in numbers:
                numbers[target] = len(order)
                order.append(target)
            yield f"{source}\t{numbers[target]}\t{cells[pair]}{_weight_cell(weight)}\n"
        if state in machine.finals:
            yield f"{source}{_weight_cell(machine.finals[state])}\n"


def _weight_cell(weight: float) -> str:
    """The end of a line that gives its weight. A weight of 0 is left out."""
    return f"\t{weight:.8g}" if weight else ""
