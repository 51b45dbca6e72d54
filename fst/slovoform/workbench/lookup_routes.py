"""The routes that read words with the grammar. docs/workbench.md lists their parameters."""

from typing import Any

import flask

from slovoform.archive import companions
from slovoform.features import NO_POS
from slovoform.lookup import inflection
from slovoform.lookup.walker.tables import MAX_WORD
from slovoform.readings import Reading
from slovoform.text.tokenizer.pieces import Piece
from slovoform.text.tokenizer.sentence_ends import Splitter
from slovoform.text.tokenizer.tokens import Span
from slovoform.workbench import declension, layout, requests
from slovoform.workbench.live_lookup import SURE_SOURCES, LiveLookup
from slovoform.workbench.server_state import bench

routes = flask.Blueprint("lookup", __name__, url_prefix="/api")

_MOST_DERIVATIONS = 6
_MOST_TOKENS_IN_ONE_FORM = 4
"""A longer text is not tried as an analytic form or a compound."""


@routes.get("/info")
def info() -> dict[str, Any]:
    """Describe the grammar, so that the page knows which views to offer."""
    state = bench()
    archive = state.morphology.archive
    edited_store = state.store_path if state.editable else None
    return {
        **{key: archive.metadata[key] for key in ("name", "about", "features", "sources")},
        "samples": archive.conventions.samples,
        "has_rules": bool(state.morphology.stages),
        "has_names": companions.has(archive, "names"),
        "has_stress": state.can_stress,
        "has_speech": state.can_speak,
        "has_register": state.store_path is not None,
        "store": edited_store.name if edited_store else None,
    }


@routes.get("/analyze")
def analyze() -> dict[str, Any]:
    """Split a text into tokens, and give each one's readings, the one for its sentence first."""
    text = requests.text("text")
    sentences = list(Splitter(bench().morphology).sentences(Piece(text, 0)))
    spans = [span for sentence in sentences for span in sentence]
    with bench().live_lookup() as lookup:
        if readings := _readings_as_one_form(lookup, text, spans):
            return {"tokens": [_token(text, 0, readings)]}
        tokens = []
        for sentence in sentences:
            tokens += _tokens_in_context(lookup, sentence)
    return {"tokens": tokens}


def _token(text: str, start: int, readings: list[Reading]) -> dict[str, Any]:
    return {"text": text, "start": start, "readings": [reading.as_json() for reading in readings]}


def _readings_as_one_form(lookup: LiveLookup, text: str, spans: list[Span]) -> list[Reading]:
    """Read a text of a few words as one form, such as an analytic future, if it is one."""
    is_short = 1 < len(spans) <= _MOST_TOKENS_IN_ONE_FORM and len(text) < MAX_WORD
    if not is_short or " " not in text or not spans[0].text.isalpha():
        return []
    readings = lookup.analyze(text)
    if readings and readings[0].pos == NO_POS:
        return []
    return readings


def _tokens_in_context(lookup: LiveLookup, sentence: list[Span]) -> list[dict[str, Any]]:
    """Read each token with the store's edits, and put the reading that the tagger picks first."""
    words = [span.text for span in sentence]
    readings = [lookup.analyze(word) if len(word) <= MAX_WORD else [] for word in words]
    chosen = _chosen_readings(lookup, words, readings)
    tokens = []
    for span, best, own_readings in zip(sentence, chosen, readings, strict=True):
        ranked = [reading for reading in own_readings if reading != best]
        if best and best.source != "none":
            ranked.insert(0, best)
        tokens.append(_token(span.text, span.start, ranked))
    return tokens


def _chosen_readings(
    lookup: LiveLookup, words: list[str], readings: list[list[Reading]]
) -> list[Reading | None]:
    """Have the tagger pick a reading for each token. A word alone has no context, and gets none."""
    without_punctuation = [word for word in words if word[0].isalnum()]
    if len(without_punctuation) < 2:
        return [None] * len(words)
    tagger = bench().morphology.tagger
    lattice = list(map(lookup.candidates, words, readings, tagger.lattice(words)))
    return list(tagger.choose(words, lattice))


@routes.get("/speech")
def speech() -> dict[str, str | None]:
    """Give a text with its stress, and as it is read aloud, as far as the grammar can."""
    text = requests.text("text")
    state = bench()
    spoken = state.morphology.verbalize(text) if state.can_speak else None
    stressed = None
    if state.can_stress:
        stressed = state.morphology.stress(text)
        if spoken:
            spoken = state.morphology.stress(spoken)
    return {"stressed": stressed, "spoken": spoken}


@routes.get("/decline")
def decline() -> dict[str, Any]:
    """Put a name or a phrase into every case."""
    columns = declension.columns(
        bench().morphology,
        text=requests.text("text"),
        gender=requests.text("gender", required=False),
        is_name=bool(requests.flag("name")),
        stress=bool(requests.flag("stress")),
    )
    return {"columns": columns}


@routes.get("/paradigm")
def paradigm() -> dict[str, Any]:
    """Lay out the forms of each word with this lemma, or of the word that this is a form of."""
    word = requests.text("lemma")
    morphology = bench().morphology
    conventions = morphology.archive.conventions
    inventory = morphology.archive.metadata["features"]
    with bench().live_lookup() as lookup:
        lemma, forms = _lemma_and_forms(lookup, word)

    words = inflection.by_word(forms, conventions)
    # Words with this very lemma come before those that are only formed from it.
    words.sort(key=lambda own: morphology.fold(own[0].lemma) != morphology.fold(lemma))
    if requests.flag("stress"):
        words = [morphology.stressed(own) for own in words]
    return {"words": [layout.word_tables(own, conventions, inventory) for own in words]}


def _lemma_and_forms(lookup: LiveLookup, word: str) -> tuple[str, list[Reading]]:
    """Take a word for a lemma, unless it is better known as a form of another."""
    forms = lookup.paradigm(word)
    if forms and forms[0].source in SURE_SOURCES:
        return word, forms
    readings = lookup.analyze(word)
    if readings and (readings[0].source in SURE_SOURCES or not forms):
        lemma = readings[0].lemma
        return lemma, lookup.paradigm(lemma)
    return word, forms


@routes.get("/explain")
def explain() -> dict[str, Any]:
    """Show how the rules build a word, or which constraints block it."""
    features = requests.text("features", required=False)
    derivations = bench().explainer.explain(requests.text("word"), features)
    return {"derivations": [item.as_json() for item in derivations[:_MOST_DERIVATIONS]]}
