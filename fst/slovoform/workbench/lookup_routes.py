"""The routes that read words with the grammar."""

from collections.abc import Iterator
from typing import Any

import flask

from slovoform.archive import companions
from slovoform.lookup import inflection
from slovoform.lookup.walker.tables import MAX_WORD
from slovoform.readings import Reading
from slovoform.text.tokenizer import tokens as tokenising
from slovoform.text.tokenizer.sentence_ends import Splitter
from slovoform.workbench import declension, layout, requests
from slovoform.workbench.live_lookup import Current
from slovoform.workbench.server_state import bench

routes = flask.Blueprint("lookup", __name__, url_prefix="/api")
_MOST_DERIVATIONS = 6


@routes.get("/info")
def info() -> dict[str, Any]:
    own, archive = bench(), bench().morphology.archive
    return {
        **{key: archive.metadata[key] for key in ("name", "about", "features", "sources")},
        "samples": archive.conventions.samples,
        "has_rules": bool(own.morphology.stages),
        "has_names": companions.has(archive, "names"),
        "has_stress": own.can_stress,
        "has_speech": own.can_speak,
        "has_register": own.store_path is not None,
        "store": own.store_path.name if own.store_path and own.editable else None,
    }


@routes.get("/analyze")
def analyze() -> dict[str, Any]:
    piece = tokenising.Piece(requests.text("text"), 0)
    with bench().current() as current:
        sentences = list(Splitter(bench().morphology).sentences(piece))
        spans = [span for own in sentences for span in own]
        # The whole text may be one word of the grammar: a compound or an analytic form.
        whole = (
            current.analyze(piece.text) if 1 < len(spans) < 5 and len(piece.text) < MAX_WORD else []
        )
        if whole and " " in piece.text and whole[0].pos != "X" and spans[0].text.isalpha():
            found = [(tokenising.Span(piece.text, 0, ""), whole)]
        else:
            found = [pair for own in sentences for pair in _in_context(current, own)]
    return {
        "tokens": [
            {"text": span.text, "start": span.start, "readings": [r.as_json() for r in readings]}
            for span, readings in found
        ]
    }


def _in_context(
    current: Current, sentence: list[tokenising.Span]
) -> Iterator[tuple[tokenising.Span, list[Reading]]]:
    """Each token's readings, with the store's edits, led by the one that its sentence calls for."""
    tagger, words = bench().morphology.tagger, [span.text for span in sentence]
    found = [current.analyze(word) if len(word) <= MAX_WORD else [] for word in words]
    chosen: list[Reading | None] = [None] * len(words)
    if sum(word[0].isalnum() for word in words) > 1:
        lattice = list(map(current.candidates, words, found, tagger.lattice(words)))
        chosen = list(tagger.choose(words, lattice))
    for span, best, readings in zip(sentence, chosen, found, strict=True):
        first = [best] if best and best.source != "none" else []
        yield span, first + [reading for reading in readings if reading != best]


@routes.get("/speech")
def speech() -> dict[str, str | None]:
    text, own = requests.text("text"), bench()
    spoken = own.morphology.verbalize(text) if own.can_speak else None
    if not own.can_stress:
        return {"stressed": None, "spoken": spoken}
    stress = own.morphology.stress
    return {"stressed": stress(text), "spoken": spoken and stress(spoken)}


@routes.get("/decline")
def decline() -> dict[str, Any]:
    text, gender = requests.text("text"), requests.text("gender", required=False)
    is_name, stress = bool(requests.flag("name")), bool(requests.flag("stress"))
    return {"columns": declension.columns(bench().morphology, text, is_name, gender, stress)}


@routes.get("/paradigm")
def paradigm() -> dict[str, Any]:
    """A word that is no known lemma is taken for a form of one."""
    word, morphology = requests.text("lemma"), bench().morphology
    with bench().current() as current:
        forms = current.paradigm(word)
        if not forms or forms[0].source not in ("lexicon", "rule"):
            best = next(iter(current.analyze(word)), None)
            if best and (not forms or best.source in ("lexicon", "rule")):
                word, forms = best.lemma, current.paradigm(best.lemma)
    conventions, inventory = morphology.archive.conventions, morphology.archive.metadata["features"]
    found = inflection.by_word(forms, conventions)
    found.sort(key=lambda own: morphology.fold(own[0].lemma) != morphology.fold(word))
    if requests.flag("stress"):
        found = [morphology.stressed(own) for own in found]
    return {"words": [layout.word_tables(own, conventions, inventory) for own in found]}


@routes.get("/explain")
def explain() -> dict[str, Any]:
    features = requests.text("features", required=False)
    found = bench().explainer.explain(requests.text("word"), features)
    return {"derivations": [item.as_json() for item in found[:_MOST_DERIVATIONS]]}
