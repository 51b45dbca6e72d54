"""spaCy pipelines that were saved before the component wrote a file of settings of its own."""

from pathlib import Path


def saved_lexicon(folder: Path, otherwise: list[str] | None) -> list[str] | None:
    """Return the lexicon that the component in this folder was saved with.

    Only the pipeline's config, beside the folder, names it. If that does not, return `otherwise`.
    """
    from spacy import util

    config_file = folder.with_name("config.cfg")
    if not config_file.exists():
        return otherwise
    components = util.load_config(config_file, interpolate=True).get("components", {})
    lexicon: list[str] | None = components.get(folder.name, {}).get("lexicon", otherwise)
    return lexicon
