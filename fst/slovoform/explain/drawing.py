"""Draw a stage of the cascade, or the lattice of one word, in Graphviz's DOT language.

An arc is labelled `input:output/weight`. One label stands alone if both sides have it, and a weight
of 0 is left out. Parallel arcs of equal weight are drawn as one edge.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence

from slovoform.archive import reader
from slovoform.compiler import automata
from slovoform.compiler.automata import Fst
from slovoform.errors import InputError
from slovoform.export import archive_members
from slovoform.labels import EPSILON, FIRST_SYMBOL, Kind, LabelTable
from slovoform.lookup.interface import Lookup

_MOST_LABELS = 12
"""An edge shows this many labels, and counts the others. It may stand for the whole alphabet."""
_LONGEST_INLINE_LABEL = 20
"""Labels that are longer than this, such as tags, are put on lines of their own."""


def draw_stage(morphology: Lookup, name: str) -> str:
    """Draw a constraint or a rule: the chain before it, a colon, and the chain after it."""
    archive = morphology.archive
    return _dot(name, archive_members.stage(archive, name), archive.labels)


def draw_word(morphology: Lookup, word: str) -> str:
    """Draw the lattice of a word's readings: written letters, a colon, and the analysis.

    Raises:
        InputError: The word has no reading.
    """
    readings = morphology.analyze(word)
    if not readings:
        raise InputError(f"{word!r} has no reading in {morphology.name}")
    archive = morphology.archive
    spellings = automata.strings(sorted({reading.text.lower() for reading in readings}))
    lattice = spellings @ archive_members.member(archive, reader.ANALYZE)
    sources = {reading.source for reading in readings}
    lattice = _without_other_fallbacks(lattice, sources, archive.labels)
    return _dot(word, automata.minimal(lattice), archive.labels)


def _without_other_fallbacks(lattice: Fst, sources: Collection[str], table: LabelTable) -> Fst:
    """Remove the paths through fallbacks, such as the guesser, that gave none of the readings."""
    outputs = {arc.olabel for state in lattice.states() for arc in lattice.arcs(state)}
    outputs.discard(EPSILON)
    for label, source in table.of_kind(Kind.SOURCE).items():
        if source not in sources:
            outputs.discard(label)
    return automata.compose(lattice, automata.any_of(sorted(outputs)))


def _dot(title: str, fst: Fst, table: LabelTable) -> str:
    """Write a transducer as a graph that runs from left to right."""
    lines = [f"digraph {_quoted(title)} {{", "  rankdir=LR; node [shape=circle];"]
    for state in fst.states():
        lines.append(_node(fst, state))
        lines += _edges(fst, state, table)
    lines.append("}")
    return "\n".join(lines) + "\n"


def _node(fst: Fst, state: int) -> str:
    """Write a state. The start is bold, and a final state has two circles and its weight."""
    style = "bold" if state == fst.start() else "solid"
    shape = "circle"
    label = str(state)
    if automata.is_final(fst, state):
        shape = "doublecircle"
        label += _weight_suffix(float(fst.final(state)))
    return f'  {state} [shape={shape}, style={style}, label="{label}"];'


def _edges(fst: Fst, state: int, table: LabelTable) -> Iterator[str]:
    """Write the arcs that leave a state, as one edge for each target and weight."""
    edges: dict[tuple[int, float], list[str]] = defaultdict(list)
    for arc in fst.arcs(state):
        read = _label_name(arc.ilabel, table)
        written = _label_name(arc.olabel, table)
        name = read if read == written else f"{read}:{written}"
        edges[arc.nextstate, float(arc.weight)].append(name)
    for (target, weight), names in edges.items():
        label = _abridged(names) + _weight_suffix(weight)
        yield f"  {state} -> {target} [label={_quoted(label)}];"


def _label_name(label: int, table: LabelTable) -> str:
    """Name a label. A head is shown by its class alone, as `+stem`."""
    if label == EPSILON:
        return "ε"
    if label >= FIRST_SYMBOL and table[label].kind == Kind.HEAD:
        kind, _, _ = table[label].text.partition(":")
        return f"+{kind}"
    return table.name(label)


def _abridged(names: Sequence[str]) -> str:
    """Join the first few distinct names, and say how many more there are."""
    distinct = list(dict.fromkeys(names))
    separator = "\n" if len(distinct[0]) > _LONGEST_INLINE_LABEL else " "
    text = separator.join(distinct[:_MOST_LABELS])
    if len(distinct) > _MOST_LABELS:
        text += f" … {len(distinct) - _MOST_LABELS} more"
    return text


def _weight_suffix(weight: float) -> str:
    """Write a weight as `/2.5`, or as nothing if it is 0."""
    return f"/{weight:.4g}" if weight else ""


def _quoted(text: str) -> str:
    """Write a text as a string of the DOT language."""
    escaped = text.replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n")
    return f'"{escaped}"'
