"""Extract the text of an HTML or Markdown file, and where each character stands in the file."""

import html
import re
from array import array
from html.parser import HTMLParser
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from markdown_it.token import Token

_PARAGRAPH_END = "\n\n"

_HIDDEN_TAGS = {"script", "style", "template", "noscript", "svg", "math", "rt"}
"""Their content is not part of the text."""
_INLINE_TAG = re.compile(
    "a|abbr|b|bd[io]|big|cite|code|data|del|dfn|em|font|i|img|ins|kbd|label|mark|nobr|q|ruby|s|samp"
    "|small|span|strike|strong|time|tt|u|var|wbr"
)
"""Such a tag may stand inside a word."""
_SEPARATOR_BY_TAG = {"br": "\n", "sup": " ", "sub": " "}
"""These end a word and not a paragraph. A footnote's number is no part of the word before it."""
_LONGEST_REFERENCE = 40
"""No character reference is longer, and Python refuses to read a number of thousands of digits."""

_FRONT_MATTER = re.compile(r"---\s*?\n(?=[\w-]+:).*?\n(?:---|\.\.\.)[ \t]*(?=[\r\n]|\Z)", re.DOTALL)
"""The YAML at the top of a Markdown file."""
_LINK_DESTINATION = re.compile(r"\](?:\((?:\\.|[^()\\]|\([^()]*+\))*+\)|\[[^\]]*+\])?")
"""What follows a link's text: `](address)`, `][label]` or a bare `]`."""
_FOOTNOTE_OR_CHECKBOX = re.compile(r"(\[\^[\w-]+\]:?|^\[[ xX]\] )")
"""`[^1]` and `[x]`, which the parser takes for text."""


class Extract:
    """Text that was taken out of a file. Its character n was `file[starts[n] : ends[n]]`."""

    def __init__(self) -> None:
        self._parts: list[str] = []
        self.starts = array("q")
        self.ends = array("q")

    @property
    def text(self) -> str:
        return "".join(self._parts)

    def copy(self, text: str, start: int) -> None:
        """Add text that stands in the file at `start`, character for character."""
        if text:
            self._parts.append(text)
            self.starts.extend(range(start, start + len(text)))
            self.ends.extend(range(start + 1, start + len(text) + 1))

    def substitute(self, text: str, start: int, end: int) -> None:
        """Add text that the file spells in another way, such as « for `&laquo;`."""
        if text:
            self._parts.append(text)
            self.starts.extend([start] * len(text))
            self.ends.extend([end] * len(text))

    def insert(self, text: str, position: int) -> None:
        """Add text that takes up no characters of the file."""
        self.substitute(text, position, position)

    def end_paragraph(self, position: int) -> None:
        """Add an empty line, unless no paragraph is open."""
        if not self.is_between_paragraphs():
            self.insert(_PARAGRAPH_END, position)

    def is_between_paragraphs(self) -> bool:
        return not self._parts or self._parts[-1] == _PARAGRAPH_END


def read(source: str, kind: str) -> Extract:
    """Extract the text of a file. An empty line ends each heading, paragraph, item and cell.

    Args:
        kind: "html" or "markdown".
    """
    extract = Extract()
    if kind == "html":
        _HtmlExtractor(source, extract).read()
    else:
        _MarkdownExtractor(source, extract).read()
    extract.end_paragraph(len(source))
    return extract


class _HtmlExtractor(HTMLParser):
    """Adds the text of HTML to an extract. The base class calls the `handle_` methods.

    Args:
        offset: Where the HTML starts in its file, if it is a block within Markdown.
    """

    def __init__(self, source: str, extract: Extract, offset: int = 0) -> None:
        super().__init__(convert_charrefs=False)
        self._source = source
        self._extract = extract
        self._offset_in_file = offset
        self._line_starts = [0, *(match.end() for match in re.finditer("\n", source))]
        self._open_hidden_tag: str | None = None
        self._is_preformatted = False

    def read(self) -> None:
        """Parse the whole source."""
        # The parser fails on a `<![` that it does not know, and browsers take it for a comment.
        # A last space lets it finish a reference that ends the file.
        self.feed(self._source.replace("<![", "<! ") + " ")
        self.close()

    def handle_starttag(self, tag: str, attrs: object) -> None:
        if tag in _HIDDEN_TAGS and not self._open_hidden_tag:
            self._open_hidden_tag = tag
        if tag == "pre":
            self._is_preformatted = True
        self._separate_at(tag)

    def handle_endtag(self, tag: str) -> None:
        self._separate_at(tag)
        if tag == "pre":
            self._is_preformatted = False
        if tag == self._open_hidden_tag:
            self._open_hidden_tag = None

    def handle_startendtag(self, tag: str, attrs: object) -> None:
        self._separate_at(tag)

    def handle_data(self, data: str) -> None:
        if self._open_hidden_tag:
            return
        if data.isspace() and self._extract.is_between_paragraphs():
            return
        if not self._is_preformatted:
            data = re.sub("[\r\n]", " ", data)
        self._extract.copy(data, self._position())

    def handle_entityref(self, name: str) -> None:
        self._add_reference(f"&{name}")

    def handle_charref(self, name: str) -> None:
        self._add_reference(f"&#{name}")

    def _position(self) -> int:
        """The offset in the file of what is being handled."""
        line, column = self.getpos()
        return self._offset_in_file + self._line_starts[line - 1] + column

    def _separate_at(self, tag: str) -> None:
        """End the word or the paragraph, if this tag does."""
        if self._open_hidden_tag or _INLINE_TAG.fullmatch(tag):
            return
        if tag in _SEPARATOR_BY_TAG:
            self._extract.insert(_SEPARATOR_BY_TAG[tag], self._position())
        else:
            self._extract.end_paragraph(self._position())

    def _add_reference(self, written: str) -> None:
        """Add the character that a reference stands for. An unknown one, as in AT&T, is text."""
        if self._open_hidden_tag:
            return
        start = self._position()
        if self._source.startswith(f"{written};", start - self._offset_in_file):
            written += ";"
        text = html.unescape(written) if len(written) <= _LONGEST_REFERENCE else written
        if text == written:
            self._extract.copy(written, start)
        else:
            self._extract.substitute(text, start, start + len(written))


class _MarkdownExtractor:
    """Adds the text of Markdown to an extract.

    The parser tells only which lines a block takes. So a cursor moves through those lines, and
    each piece of text is looked for after it.
    """

    def __init__(self, source: str, extract: Extract) -> None:
        self._source = _with_blank_front_matter(source)
        self._extract = extract
        self._cursor = 0
        self._block_end = 0

    def read(self) -> None:
        """Parse the whole source."""
        from markdown_it import MarkdownIt

        # Without text_join, an escape or a reference stays a token of its own.
        parser = MarkdownIt("commonmark").enable(["table", "strikethrough"]).disable("text_join")
        line_ends = (match.end() for match in re.finditer(r"\r\n?|\n", self._source))
        line_starts = [0, *line_ends, len(self._source)]
        for block in parser.parse(self._source):
            if block.map:
                first_line, end_line = block.map
                self._cursor = max(self._cursor, line_starts[first_line])
                self._block_end = line_starts[end_line]
            self._add_block(block)

    def _add_block(self, block: "Token") -> None:
        if block.type == "html_block":
            source = self._source[self._cursor : self._block_end]
            _HtmlExtractor(source, self._extract, self._cursor).read()
        elif block.type == "list_item_open":
            self._skip(block.info + block.markup)  # Its number and stop, or its bullet.
        for token in block.children or ():
            self._add_inline(token)
        self._extract.end_paragraph(self._cursor)

    def _add_inline(self, token: "Token") -> None:
        """Add the text of a token within a block, and move the cursor past its markup."""
        if token.type in ("text", "code_inline"):
            self._add_text(token.content)
        elif token.type == "text_special":  # An escape or a character reference.
            start = self._skip(token.markup)
            self._extract.substitute(token.content, start, self._cursor)
        elif token.type == "hardbreak":
            self._extract.insert("\n", self._cursor)
        elif token.type == "softbreak":
            # After a hyphen the break is kept, so that the tokeniser can join a broken word.
            follows_hyphen = self._source[self._cursor - 1] == "-"
            self._extract.insert("\n" if follows_hyphen else " ", self._cursor)
        elif token.type == "html_inline":
            self._skip_tag(token.content)
        elif token.type == "image":
            self._skip(f"![{token.content}")
            self._skip_link_destination()
        elif token.type == "link_close" and token.markup != "autolink":
            self._skip_link_destination()

    def _add_text(self, text: str) -> None:
        """Add a run of text, without its footnote marks and checkboxes."""
        for index, part in enumerate(_FOOTNOTE_OR_CHECKBOX.split(text)):
            is_mark = index % 2 == 1  # `split` puts the matches between the other parts.
            if is_mark:
                self._skip(part)
            else:
                self._add_words(part)

    def _add_words(self, text: str) -> None:
        """Add text word by word, since the parser may have changed the spaces."""
        for part in re.findall(r"\s+|\S+", text):
            if part.isspace():
                self._extract.insert(part, self._cursor)
                continue
            start = self._skip(part)
            was_found = start < self._cursor
            if was_found:
                self._extract.copy(part, start)
            else:
                self._extract.insert(part, start)

    def _skip_tag(self, tag: str) -> None:
        """Move past an HTML tag. `<br>` breaks the line."""
        for word in tag.split():
            self._skip(word)
        if tag.lower().startswith("<br"):
            self._extract.insert("\n", self._cursor)

    def _skip_link_destination(self) -> None:
        if match := _LINK_DESTINATION.search(self._source, self._cursor, self._block_end):
            self._cursor = match.end()

    def _skip(self, text: str) -> int:
        """Move the cursor past the text and return where it starts. If it is absent, stay."""
        start = self._source.find(text, self._cursor, self._block_end)
        if start < 0:
            return self._cursor
        self._cursor = start + len(text)
        return start


def _with_blank_front_matter(source: str) -> str:
    """Replace a Markdown file's front matter by spaces, so that all offsets stay the same."""
    match = _FRONT_MATTER.match(source)
    if not match:
        return source
    return re.sub("[^\r\n]", " ", match[0]) + source[match.end() :]
