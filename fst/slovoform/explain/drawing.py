"""Draw a stage of the cascade, or the paths of one word, in Graphviz's DOT language."""

from collections import defaultdict
from collections.abc import Sequence

from slovoform.archive import reader
from slovoform.compiler import automata
from slovoform.compiler.automata import Fst
from slovoform.errors import InputError
from slovoform.export import archive_members
from slovoform.labels import FIRST_SYMBOL, Kind, LabelTable
from slovoform.lookup.interface import Lookup

_MOST_LABELS = 12


def draw_stage(morphology: Lookup, name: str) -> str:
    return _dot(name, archive_members.stage(morphology.archive, name), morphology.archive.labels)


def draw_word(morphology: Lookup, word: str) -> str:
    """The lattice of a word's readings: written letters before the colon, the analysis after."""
    readings, table = morphology.analyze(word), morphology.archive.labels
    if not readings:
        raise InputError(f"{word!r} has no reading in {morphology.name}")
    spellings = automata.strings(sorted({reading.text.lower() for reading in readings}))
    lattice = spellings @ archive_members.member(morphology.archive, reader.ANALYZE)
    sources = {reading.source for reading in readings}
    unused = {
        label for label, source in table.of_kind(Kind.SOURCE).items() if source not in sources
    }
    used = [arc.olabel for state in lattice.states() for arc in lattice.arcs(state)]
    lattice = automata.compose(lattice, automata.any_of(sorted(set(used) - unused - {0})))
    return _dot(word, automata.minimal(lattice), table)


def _dot(title: str, fst: Fst, table: LabelTable) -> str:
    lines = [f"digraph {_quoted(title)} {{", "  rankdir=LR; node [shape=circle];"]
    for state in fst.states():
        shape = "circle" if fst.final(state) == automata.NEVER else "doublecircle"
        style = "bold" if state == fst.start() else "solid"
        final = "" if fst.final(state) == automata.NEVER else _weight(float(fst.final(state)))
        lines.append(f'  {state} [shape={shape}, style={style}, label="{state}{final}"];')
        edges: dict[tuple[int, float], list[str]] = defaultdict(list)
        for arc in fst.arcs(state):
            names = dict.fromkeys(_name(label, table) for label in (arc.ilabel, arc.olabel))
            edges[arc.nextstate, float(arc.weight)].append(":".join(names))
        for (target, weight), labels in edges.items():
            lines.append(
                f"  {state} -> {target} [label={_quoted(_few(labels) + _weight(weight))}];"
            )
    return "\n".join([*lines, "}", ""])


def _name(label: int, table: LabelTable) -> str:
    if label >= FIRST_SYMBOL and table[label].kind == Kind.HEAD:
        return f"+{table[label].text.partition(':')[0]}"
    return table.name(label) if label else "ε"


def _few(labels: Sequence[str]) -> str:
    distinct = list(dict.fromkeys(labels))
    more = f" … {len(distinct) - _MOST_LABELS} more" if len(distinct) > _MOST_LABELS else ""
    return ("\n" if len(distinct[0]) > 20 else " ").join(distinct[:_MOST_LABELS]) + more


def _weight(weight: float) -> str:
    return f"/{weight:.4g}" if weight else ""


def _quoted(text: str) -> str:
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n") + '"'
