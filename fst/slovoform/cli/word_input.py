"""The words that a command is given, from lists and documents as people keep them."""

import re
from collections.abc import Iterable, Iterator, Sequence

import click

from slovoform.cli import options
from slovoform.io.word_lists import WordList
from slovoform.morphology import Morphology

_VERBATIM = "verbatim"
_BROKEN = re.compile(r"(?<![^\s(«\"])([^\W\d_][\w'’ʼ]*+)[-‐¬]\ *+\n\ *+([^\W\d_][\w'’ʼ]*+)")

input_options = options.together(
    options.input_files,
    options.noted(
        "--from",
        options.SOURCE,
        type=click.Choice(["text", "markdown", "html"]),
        help="By default, by the file's name.",
    ),
    options.noted(
        "--verbatim", _VERBATIM, is_flag=True, help="Keep a list's punctuation, numbers and counts."
    ),
)


def is_known(morphology: Morphology, word: str) -> bool:
    """Whether it is a word of the grammar, and no guess, number or foreign word."""
    return any(
        reading.source == "lexicon" or (reading.source == "rule" and reading.morphemes)
        for reading in morphology.analyze_many([word])[0]
    )


def is_verbatim() -> bool:
    return bool(click.get_current_context().meta.get(_VERBATIM))


def word_list(morphology: Morphology | None) -> WordList:
    return WordList(lambda word: bool(morphology and is_known(morphology, word)))


def batches(
    morphology: Morphology | None,
    arguments: Sequence[str],
    inputs: Sequence[str],
    encoding: str | None,
    *,
    as_words: bool = False,
) -> Iterator[list[str]]:
    """The arguments as they are, and then the items or single words of files or standard input."""
    if arguments:
        text = "\n".join(arguments)
        yield text.split() if as_words and inputs else options.lines_of(text)
    if arguments and not inputs:
        return
    blocks, listed = options.text_blocks((), inputs, encoding), word_list(morphology)
    if is_verbatim():
        yield from map(str.split if as_words else options.lines_of, blocks)
    elif as_words and morphology:
        yield from map(listed.words, _unbroken(blocks, morphology))
    else:
        yield from map(listed.items, blocks)


def _unbroken(blocks: Iterable[str], morphology: Morphology) -> Iterator[str]:
    """Join the words that a margin broke. A line of one word is an item, such as a prefix."""

    def join(match: re.Match[str]) -> str:
        from slovoform.text.tokenizer.wrapping import rejoined

        if match.start() == 0 or match.string[match.start() - 1] == "\n":
            return match[0]
        return rejoined(match[1], match[2], lambda w: morphology.analyze_many([w])[0]) or match[0]

    held = ""
    for block in blocks:
        block, held = held + block, ""
        if any(end in block for end in ("-\n", "- \n", "‐\n", "¬\n")):
            block = _BROKEN.sub(join, block)
            last = block.rfind("\n", 0, -1) + 1
            if block.rstrip(" \n").endswith(("-", "‐", "¬")) and " " in block[last:].strip():
                block, held = block[:last], block[last:]
        yield block.replace("\xad\n", "")
    yield held
