"""Sentences with the ways to read them aloud, and the judge of a reading."""

import re
from pathlib import Path


def words(text):
    return re.findall(r"[\w']+", re.sub("[’ʼ`]", "'", text.lower().replace("\u0301", "")))


def sentence_pattern(spoken):
    parts = re.split("[{}]", spoken)
    return "".join(
        f"(?:{'|'.join(map(re.escape, part.split('|')))})" if at % 2 else re.escape(part)
        for at, part in enumerate(parts)
    )


def is_right(item, result):
    """An accepted form must stand between the number's neighbours, where those stay as they are."""
    if "spoken" in item:
        return bool(re.fullmatch(sentence_pattern(item["spoken"]), re.sub("[’ʼ]", "'", result)))
    text, start, said = item["text"], item["start"], words(result)
    before, after = words(text[:start])[-1:], words(text[start + len(item["written"]) :])[:1]
    before, after = ([word for word in side if word in said] for side in (before, after))
    return any(
        f" {' '.join([*before, *words(form), *after])} " in f" {' '.join(said)} "
        for form in item["accepted"]
    )


def read_sentences(path):
    """The rows of a table of `text` and `spoken`, in which `{a|b}` allows either."""
    lines = Path(path).read_text(encoding="utf-8").splitlines()
    return [dict(zip(("text", "spoken"), line.split("\t"), strict=True)) for line in lines[1:]]
