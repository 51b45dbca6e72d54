"""The words that a command is given, from lists and documents as people keep them."""

from collections.abc import Iterable, Iterator, Sequence

import click

from slovoform.cli import input_text, options
from slovoform.io.word_lists import WordList
from slovoform.morphology import Morphology
from slovoform.text.tokenizer.characters import BREAKING_HYPHENS, SOFT_HYPHEN

_VERBATIM = "verbatim"
_HYPHENS_AT_LINE_ENDS = [hyphen + end for hyphen in BREAKING_HYPHENS for end in ("\n", " \n")]
"""A block with none of these has no broken word, and need not load the tokeniser."""
_SOFT_BREAK = SOFT_HYPHEN + "\n"

input_options = options.together(
    options.input_files,
    options.noted(
        "--from",
        input_text.SOURCE,
        type=click.Choice(["text", "markdown", "html"]),
        help="By default, by the file's name.",
    ),
    options.noted(
        "--verbatim", _VERBATIM, is_flag=True, help="Keep a list's punctuation, numbers and counts."
    ),
)


def is_known(morphology: Morphology, word: str) -> bool:
    """Tell whether it is a word of the grammar, and no guess, number or foreign word."""
    return any(
        reading.source == "lexicon" or (reading.source == "rule" and reading.morphemes)
        for reading in morphology.analyze_many([word])[0]
    )


def is_verbatim() -> bool:
    """Tell whether the running command was given --verbatim."""
    return bool(click.get_current_context().meta.get(_VERBATIM))


def word_list(morphology: Morphology | None) -> WordList:
    """Make a reader of word lists. With no grammar, it takes no word for a known one."""
    return WordList(lambda word: morphology is not None and is_known(morphology, word))


def batches(
    morphology: Morphology | None,
    arguments: Sequence[str],
    inputs: Sequence[str],
    encoding: str | None,
    *,
    as_words: bool = False,
) -> Iterator[list[str]]:
    """Give the arguments as they are, and then what the files hold, a block at a time.

    Args:
        inputs: The files. With neither these nor arguments, standard input is read.
        as_words: Whether to give a file's single words, and not the item on each line.
    """
    if arguments:
        text = "\n".join(arguments)
        yield text.split() if as_words and inputs else input_text.lines_of(text)
        if not inputs:
            return
    blocks = input_text.text_blocks((), inputs, encoding)
    listed = word_list(morphology)
    if is_verbatim():
        yield from map(str.split if as_words else input_text.lines_of, blocks)
    elif as_words and morphology:
        yield from map(listed.words, _unbroken(blocks, morphology))
    else:
        yield from map(listed.items, blocks)


def _unbroken(blocks: Iterable[str], morphology: Morphology) -> Iterator[str]:
    """Join the words that a margin broke, within a block or between two."""
    held = ""
    for block in blocks:
        block = held + block
        held = ""
        if any(ending in block for ending in _HYPHENS_AT_LINE_ENDS):
            from slovoform.text.tokenizer.wrapping import with_words_rejoined

            block = with_words_rejoined(block, lambda word: morphology.analyze_many([word])[0])
            block, held = _hold_back_broken_line(block)
        yield block.replace(_SOFT_BREAK, "")
    yield held


def _hold_back_broken_line(block: str) -> tuple[str, str]:
    """Cut off the last line if it has several words, and the last may go on in the next block."""
    start = block.rfind("\n", 0, -1) + 1
    last_line = block[start:]
    if block.rstrip(" \n").endswith(BREAKING_HYPHENS) and " " in last_line.strip():
        return block[:start], last_line
    return block, ""
