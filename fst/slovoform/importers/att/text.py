"""Read and write AT&T text, as HFST, foma, lttoolbox and OpenFst print it."""

import math
import re
from collections.abc import Iterable, Iterator

from slovoform.errors import GrammarError, Mistake, Place, Problem
from slovoform.importers.att.graph import Graph

Pair = tuple[str, str]
"""An input and an output symbol. Epsilon is the empty string."""
Machine = Graph[Pair]
IDENTITY, UNKNOWN = "@_IDENTITY_SYMBOL_@", "@_UNKNOWN_SYMBOL_@"
FLAG = re.compile(r"@([PNU]\.[^.@]+\.[^@]+|[RDC]\.[^.@]+(?:\.[^@]+)?|[PN]\.[^.@]+)@")
EPSILONS = ("@0@", "@_EPSILON_SYMBOL_@", "<eps>", "<epsilon>")
_ESCAPES = {"@_SPACE_@": " ", "@_TAB_@": "\t", "@_NEWLINE_@": "\n", "@_RETURN_@": "\r"}
_SPELLINGS = dict.fromkeys(EPSILONS, "") | {"<space>": " ", "<SPACE>": " ", "@_COLON_@": ":"}
_LIKE_FLAG = re.compile(r"@[A-Z]\..*@")
_MOST_PROBLEMS = 10
_LAYOUT = (
    "An arc is a source, a target, an input, an output and perhaps a weight, parted by tabs. "
    "A final state is its number and perhaps a weight."
)


def symbol(spelt: str) -> str:
    if spelt in _SPELLINGS:
        return _SPELLINGS[spelt]
    for escape, character in _ESCAPES.items():
        spelt = spelt.replace(escape, character)
    return spelt


def is_from_lttoolbox(text: str) -> bool:
    """Only lt-print ends an arc's line with a tab."""
    return bool(re.search(r"^\d+\t\d+\t[^\t\n]+\t[^\t\n]+\t[^\t\n]+\t$", text[:10_000], re.M))


def parse(text: str, name: str) -> Machine:
    """The machines of a file, with their symbols still as they are spelt."""
    machine, problems = Machine(), list[Problem]()
    states: dict[int, int] = {}
    pairs: dict[Pair, Pair] = {}
    is_acceptor = not re.search(r"^ *\d+[ \t]+\d+[ \t]+[^ \t\n]+[ \t]+\S", text, re.M)

    def state(cell: str) -> int:
        if not (cell := cell.strip()).isdecimal() or len(cell) > 18:
            raise Mistake(f"{cell[:30]!r} is not the number of a state", _LAYOUT)
        if (number := int(cell)) not in states:
            states[number] = machine.add_state()
        return states[number]

    def add(cells: list[str]) -> None:
        source = state(cells[0])
        if len(cells) > 5:
            raise Mistake(f"the line has {len(cells)} columns, and at most 5 are allowed", _LAYOUT)
        if len(cells) == 3 and not is_acceptor:
            raise Mistake("the arc has one symbol, and others have two", _LAYOUT)
        weight = _weight(cells[-1]) if len(cells) in (2, 5) else 0.0
        if len(cells) > 2:
            spelt = cells[2], cells[2 if len(cells) == 3 else 3]
            pair, target = pairs.get(spelt) or pairs.setdefault(*_checked(spelt)), state(cells[1])
            if weight < math.inf:
                machine.arcs[source].append((pair, weight, target))
        elif weight < math.inf:
            machine.finals[source] = weight

    for number, line in enumerate([*text.split("\n"), "--"], 1):
        if line.strip() == "--":
            machine.starts += [_start(machine, states)] if states else []
            states.clear()
        elif line.strip() and len(problems) < _MOST_PROBLEMS:
            try:
                add(line.rstrip("\t").split("\t") if "\t" in line else line.split())
            except Mistake as mistake:
                problems.append(mistake.at(Place(name, number)))
    if problems:
        raise GrammarError(problems)
    return machine


def _checked(pair: Pair) -> tuple[Pair, Pair]:
    for spelt in pair:
        if not spelt or "\0" in spelt:
            raise Mistake("a symbol is empty", "Write epsilon as @0@, and a space as @_SPACE_@.")
        if _LIKE_FLAG.fullmatch(spelt) and not FLAG.fullmatch(spelt):
            hint = "Write P, N, R, D, C or U, a feature and a value, as in @U.Case.Gen@."
            raise Mistake(f"cannot read the flag diacritic {spelt}", hint)
    return pair, pair


def _weight(cell: str) -> float:
    try:
        weight = float(cell.replace(",", "."))
    except ValueError:
        weight = math.nan
    if not (abs(weight) < 1e9 or weight == math.inf):
        raise Mistake(f"{cell[:30]!r} is not a weight", _LAYOUT)
    return weight


def _start(machine: Machine, states: dict[int, int]) -> int:
    """For OpenFst it is the state of the first line, and for the other tools state 0."""
    first = next(iter(states.values()))
    zero = states.get(0, first)
    return zero if zero == first or first in machine.reached_from(zero) else first


def spelt_out(machine: Machine, is_lttoolbox: bool = False) -> Machine:
    """With each tool's names for epsilon and the space replaced by what they stand for."""
    spelt = {side for pair in machine.labels() for side in pair}
    is_greek = not is_lttoolbox and not spelt.isdisjoint("αιο")
    epsilon = "ε" if spelt.isdisjoint(EPSILONS) and not is_greek else ""
    meant = {name: "" if name == epsilon else symbol(name) for name in spelt}
    return machine.relabelled(lambda pair: (meant[pair[0]], meant[pair[1]]))


def lines(machine: Machine) -> Iterator[str]:
    """The text that HFST would print. A start state is numbered 0."""
    escapes = str.maketrans({character: name for name, character in _ESCAPES.items()})
    cells = {
        pair: "\t".join(side.translate(escapes) or EPSILONS[0] for side in pair)
        for pair in machine.labels()
    }
    for count, start in enumerate(machine.starts):
        yield "--\n" * bool(count)
        order, numbers = [start], {start: 0}
        for source, state in enumerate(order):
            for pair, weight, target in machine.arcs[state]:
                if target not in numbers:
                    numbers[target] = len(order)
                    order.append(target)
                yield f"{source}\t{numbers[target]}\t{cells[pair]}{_weight_cell(weight)}\n"
            if state in machine.finals:
                yield f"{source}{_weight_cell(machine.finals[state])}\n"


def _weight_cell(weight: float) -> str:
    return f"\t{weight:.8g}" if weight else ""


def are_numbers(pairs: Iterable[Pair]) -> bool:
    """Whether these are labels as fstprint gives them when it has no symbol table."""
    spelt = {side for pair in pairs for side in pair}
    is_numeric = all(side.isdecimal() and len(side) < 8 for side in spelt)
    return is_numeric and any(len(side) > 1 for side in spelt)
