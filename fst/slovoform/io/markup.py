"""The text of an HTML or Markdown file, with the place in the file of each of its characters."""

import html
import re
from array import array
from html.parser import HTMLParser
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from markdown_it.token import Token

_PARAGRAPH_END = "\n\n"
_UNSEEN = {"script", "style", "template", "noscript", "svg", "math", "rt"}
_INLINE = re.compile(
    "a|abbr|b|bd[io]|big|cite|code|data|del|dfn|em|font|i|img|ins|kbd|label|mark|nobr|q|ruby|s|samp"
    "|small|span|strike|strong|time|tt|u|var|wbr"
)
_SPACED = ("sup", "sub")
"""A footnote's number is no part of the word before it."""
_FRONT_MATTER = re.compile(r"---\s*?\n(?=[\w-]+:).*?\n(?:---|\.\.\.)[ \t]*(?=[\r\n]|\Z)", re.DOTALL)
_DESTINATION = re.compile(r"\](?:\((?:\\.|[^()\\]|\([^()]*+\))*+\)|\[[^\]]*+\])?")
_NOTE_OR_BOX = re.compile(r"(\[\^[\w-]+\]:?|^\[[ xX]\] )")


class Extract:
    """Text that was taken out of a file. Its character n was `file[starts[n] : ends[n]]`."""

    def __init__(self) -> None:
        self._parts: list[str] = []
        self.starts, self.ends = array("q"), array("q")

    @property
    def text(self) -> str:
        return "".join(self._parts)

    def copy(self, text: str, start: int) -> None:
        """Add text that is as long in the file."""
        if text:
            self._parts.append(text)
            self.starts.extend(range(start, start + len(text)))
            self.ends.extend(range(start + 1, start + len(text) + 1))

    def put(self, text: str, start: int, end: int) -> None:
        """Add text that the file spells in another way."""
        if text:
            self._parts.append(text)
            self.starts.extend([start] * len(text))
            self.ends.extend([end] * len(text))

    def end_paragraph(self, at: int) -> None:
        if self._parts and self._parts[-1] != _PARAGRAPH_END:
            self.put(_PARAGRAPH_END, at, at)

    def is_between_paragraphs(self) -> bool:
        return not self._parts or self._parts[-1] == _PARAGRAPH_END


def read(source: str, kind: str) -> Extract:
    """`kind` is "html" or "markdown". An empty line ends each heading, paragraph, item and cell."""
    extract = Extract()
    if kind == "html":
        _Html(source, extract).read()
    else:
        _Markdown(source, extract).read()
    extract.end_paragraph(len(source))
    return extract


class _Html(HTMLParser):
    def __init__(self, source: str, extract: Extract, start: int = 0) -> None:
        super().__init__(convert_charrefs=False)
        self._source, self._extract, self._start = source, extract, start
        self._lines = [0, *(match.end() for match in re.finditer("\n", source))]
        self._unseen, self._keeps_lines = "", False

    def read(self) -> None:
        # The parser fails on a `<![` that it does not know, and browsers take it for a comment.
        # A last space lets it finish a reference that ends the file.
        self.feed(self._source.replace("<![", "<! ") + " ")
        self.close()

    @property
    def _here(self) -> int:
        line, column = self.getpos()
        return self._start + self._lines[line - 1] + column

    def handle_starttag(self, tag: str, attrs: object) -> None:
        if tag in _UNSEEN and not self._unseen:
            self._unseen = tag
        self._keeps_lines |= tag == "pre"
        self._part_at(tag)

    def handle_endtag(self, tag: str) -> None:
        self._part_at(tag)
        self._keeps_lines &= tag != "pre"
        if tag == self._unseen:
            self._unseen = ""

    def handle_startendtag(self, tag: str, attrs: object) -> None:
        self._part_at(tag)

    def _part_at(self, tag: str) -> None:
        if self._unseen or _INLINE.fullmatch(tag):
            return
        if tag == "br" or tag in _SPACED:
            self._extract.put("\n" if tag == "br" else " ", self._here, self._here)
        else:
            self._extract.end_paragraph(self._here)

    def handle_data(self, data: str) -> None:
        if not self._unseen and not (data.isspace() and self._extract.is_between_paragraphs()):
            self._extract.copy(
                data if self._keeps_lines else re.sub("[\r\n]", " ", data), self._here
            )

    def handle_entityref(self, name: str) -> None:
        self._reference(f"&{name}")

    def handle_charref(self, name: str) -> None:
        self._reference(f"&#{name}")

    def _reference(self, written: str) -> None:
        written += ";" * self._source.startswith(f"{written};", self._here - self._start)
        if self._unseen:
            return
        if len(written) > 40 or (text := html.unescape(written)) == written:
            self._extract.copy(written, self._here)
        else:
            self._extract.put(text, self._here, self._here + len(written))


class _Markdown:
    """The parser gives the lines of a block only, so each run of text is looked for in them."""

    def __init__(self, source: str, extract: Extract) -> None:
        if matter := _FRONT_MATTER.match(source):
            source = re.sub("[^\r\n]", " ", matter[0]) + source[matter.end() :]
        self._source, self._extract = source, extract
        self._at = self._end = 0

    def read(self) -> None:
        from markdown_it import MarkdownIt

        parser = MarkdownIt("commonmark").enable(["table", "strikethrough"]).disable("text_join")
        lines = [0, *(m.end() for m in re.finditer(r"\r\n?|\n", self._source)), len(self._source)]
        for block in parser.parse(self._source):
            if block.map:
                self._at, self._end = max(self._at, lines[block.map[0]]), lines[block.map[1]]
            if block.type == "html_block":
                _Html(self._source[self._at : self._end], self._extract, self._at).read()
            elif block.type == "list_item_open":
                self._pass(block.info + block.markup)
            for token in block.children or ():
                self._inline(token)
            self._extract.end_paragraph(self._at)

    def _inline(self, token: "Token") -> None:
        if token.type in ("text", "code_inline"):
            for index, part in enumerate(_NOTE_OR_BOX.split(token.content)):
                if index % 2:
                    self._pass(part)
                else:
                    self._copy(part)
        elif token.type == "text_special":
            self._extract.put(token.content, self._pass(token.markup), self._at)
        elif token.type in ("softbreak", "hardbreak"):
            is_in_a_word = self._source[self._at - 1] == "-"
            is_kept = is_in_a_word or token.type == "hardbreak"
            self._extract.put("\n" if is_kept else " ", self._at, self._at)
        elif token.type == "html_inline":
            for word in token.content.split():
                self._pass(word)
            if token.content.lower().startswith("<br"):
                self._extract.put("\n", self._at, self._at)
        elif token.type in ("link_close", "image") and token.markup != "autolink":
            if token.type == "image":
                self._pass(f"![{token.content}")
            if match := _DESTINATION.search(self._source, self._at, self._end):
                self._at = match.end()

    def _copy(self, text: str) -> None:
        """Word by word, since the parser may have changed the spaces."""
        for part in re.findall(r"\s+|\S+", text):
            if part.isspace():
                self._extract.put(part, self._at, self._at)
            elif (start := self._pass(part)) < self._at:
                self._extract.copy(part, start)
            else:
                self._extract.put(part, start, start)

    def _pass(self, text: str) -> int:
        """Move past the text, if it is there, and return where it starts."""
        if (start := self._source.find(text, self._at, self._end)) < 0:
            return self._at
        self._at = start + len(text)
        return start
