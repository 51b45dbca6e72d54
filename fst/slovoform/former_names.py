"""Keep the modules of release 0.1.0 importable, since programs and pickles name them."""

import importlib
import sys
from collections.abc import Sequence
from importlib.machinery import ModuleSpec
from types import ModuleType

MOVED = {
    "archive.far": "io.far",
    "archive.labels": "labels",
    "cli.pipelines": "cli.text",
    "compiler.citation": "compiler.rule_word_links",
    "compiler.guessing": "compiler.stem_guesser",
    "compiler.heads": "compiler.chain_alphabet",
    "compiler.tagging": "compiler.path_tags",
    "decoding": "io.decoding",
    "files": "io.files",
    "grammar.cells": "grammar.table_cells",
    "grammar.phrases": "grammar.builders",
    "lexicon.analogy": "compiler.analogy_guesser",
    "lexicon.assembly": "lexicon.from_grammar",
    "lexicon.cellwise": "compiler.cell_guesser",
    "lexicon.deriving": "compiler.derived_words",
    "lexicon.discovery": "formation.discovery",
    "lexicon.entries": "lexicon.from_tables",
    "lexicon.estimation": "lexicon.weight_estimation",
    "lexicon.importing": "lexicon.from_dictionary",
    "lexicon.joining": "compiler.lexicon_tries",
    "lexicon.linking": "lexicon.word_links",
    "lexicon.network": "compiler.trie_builder",
    "lexicon.opencorpora": "importers.pymorphy",
    "lexicon.productivity": "formation.productivity",
    "lexicon.readings": "lexicon.reading_arrays",
    "lexicon.stems": "lexicon.stem_shapes",
    "lexicon.unimorph": "importers.unimorph",
    "lookup.analytic": "phrases.analytic_forms",
    "lookup.batches": "lookup.word_by_word",
    "lookup.formation": "formation.derivation",
    "lookup.morphology": "morphology",
    "lookup.overlay": "lookup.user_words",
    "lookup.phrases": "phrases.noun_phrases",
    "lookup.tables": "lookup.walker_tables",
    "lookup.twin": "lookup.python_walker",
    "pipelines.annotation": "text.annotation",
    "pipelines.drawing": "explain.drawing",
    "pipelines.equivalence": "explain.affix_classes",
    "pipelines.evaluation": "text.evaluation",
    "pipelines.explain": "explain.derivations",
    "pipelines.members": "export.archive_members",
    "pipelines.orthography": "export.orthography",
    "pipelines.parallel": "io.parallel",
    "pipelines.portable": "export.transducers",
    "pipelines.sentence_rules": "export.sentence_rules",
    "pipelines.tokenising": "text.tokenising",
    "pipelines.translation": "formation.translation",
    "progress": "io.progress",
    "treebanks": "io.treebanks",
    "workbench.bench": "workbench.server_state",
    "workbench.current": "workbench.live_lookup",
}
_DISSOLVED = "pipelines"


class _Finder:
    """Comes last among the finders, so it is asked only about modules that have no file."""

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        package, _, own = name.partition(".")
        if package != __package__ or own not in (*MOVED, _DISSOLVED):
            return None
        return ModuleSpec(name, self, is_package=own == _DISSOLVED)  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        if home := MOVED.get(module.__name__.partition(".")[2]):
            sys.modules[module.__name__] = importlib.import_module(f"{__package__}.{home}")


def install() -> None:
    sys.meta_path.append(_Finder())
