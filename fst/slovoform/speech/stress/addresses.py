"""Find the e-mail and web addresses of a text, which a stress mark would break."""

import bisect
import itertools
import re
from collections.abc import Iterator

from slovoform.text.tokenizer.tokens import TokenizedText

_ADDRESS_MARK = re.compile(r"[@.:](?:[^\W\d]|(?<=@)\d|(?<=:)//)")
"""Every address has this. Few lines of prose do, and the search for it is quick."""

_NAME = r"[\w-]++"
_REST = r'[^\s<>"«»]*+'
_HOST = rf"{_NAME}(?:\.{_NAME})++"
_ADDRESS = re.compile(
    # An address starts only where a name does, which keeps time linear in the text.
    rf"""(?<![\w.+-])(?:
        (?:{_NAME}://|(?i:www)\.){_REST}
      | [\w.+-]*+@{_NAME}(?:\.{_NAME})*+
      | (?P<host>{_HOST})(?P<path>(?::\d++)?/{_REST})?
    )""",
    re.VERBOSE,
)
_LONGEST_DOMAIN = 3
"""The most letters of a bare host's last part, as in .com, unless they are ASCII."""


def token_indexes(text: str, tokenized: TokenizedText) -> Iterator[int]:
    """Give the index of each token of a text that is part of an address."""
    spans = list(_spans(text))
    if not spans:
        return
    lengths = (
        len(token + gap) for token, gap in zip(tokenized.tokens, tokenized.gaps, strict=True)
    )
    starts = list(itertools.accumulate(lengths, initial=len(tokenized.indent)))
    for start, end in spans:
        yield from range(bisect.bisect_left(starts, start), bisect.bisect_left(starts, end))


def _spans(text: str) -> Iterator[tuple[int, int]]:
    """Give the start and the end of each address. Only lines with a clue are searched."""
    line_end = 0
    while clue := _ADDRESS_MARK.search(text, line_end):
        line_start = text.rfind("\n", 0, clue.start()) + 1
        line_end = text.find("\n", clue.start())
        if line_end < 0:
            line_end = len(text)
        for address in _ADDRESS.finditer(text, line_start, line_end):
            if not address["host"] or _is_host(address["host"], bool(address["path"])):
                yield address.span()


def _is_host(name: str, has_path: bool) -> bool:
    """Tell a site's name from words with no space after a stop: г.Москва, "Moscow city"."""
    _, _, domain = name.rpartition(".")
    if len(domain) < 2 or not domain.isalpha() or domain.istitle():
        return False
    return has_path or domain.isascii() or len(domain) <= _LONGEST_DOMAIN
