"""Turns HTML into text, with a line for each table row and tabs between its cells. No word is left out."""

from collections import Counter
from collections.abc import Mapping

import regex

from jse_notices.model.text import Span
from jse_notices.read.mail.body import Body, Mark, MarkKind, is_annotation
from jse_notices.read.mail.html_styles import Style, StyleSheet
from jse_notices.read.mail.html_tokens import CONDITIONAL, html_tokens

_WITHOUT_END = {"area", "base", "br", "col", "embed", "hr", "img", "input", "link", "meta", "source", "wbr"}
_ENDED_BY_NEXT = {"p", "li", "td", "th", "tr"}
_PICTURES = {"img", "svg", "object", "embed", "iframe", "v:imagedata"}
_GAPS = {
    **dict.fromkeys(("div", "li", "dt", "dd", "center", "caption", "section", "header", "footer"), "\n"),
    **dict.fromkeys(("article", "aside", "address", "figcaption", "summary", "main", "nav", "v:textbox"), "\n"),
    **dict.fromkeys(("p", "table", "blockquote", "pre", "hr", "ul", "ol", "h1", "h2", "h3", "h4", "h5", "h6"), "\n\n"),
}
_SUPERSCRIPTS = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
_SPACE = regex.compile(r"[ \t\r\n\f]+")
_WORDS = regex.compile(r"[\p{L}\p{N}]")
_PIXELS = regex.compile(r"[0-9]{1,5}(?=(?:px)?$)")
_SPACER_PIXELS = 4


def read_html(page: str) -> Body:
    tokens = list(html_tokens(page))
    styles = StyleSheet(token.value for token in tokens if token.kind == "style")
    writer = _TextWriter(styles)
    for words in styles.generated_text:
        writer.annotate(words)
    for kind, value, attributes in tokens:
        if kind == "start":
            writer.start_element(value, attributes)
        elif kind == "end":
            writer.end_element(value)
        elif kind == "comment":
            writer.annotate(value)
        elif kind == "text" and value:
            writer.write(value)
    return writer.body()


class _TextWriter:
    """Collects the text and its marks. White space is written only once the words after it are known."""

    def __init__(self, styles: StyleSheet) -> None:
        self._styles = styles
        self._pieces: list[str] = []
        self._length = 0
        self._marks: list[Mark] = []
        self._picture_sizes: dict[str, tuple[int, int]] = {}
        self._open = [("", Style())]
        self._open_counts: Counter[str] = Counter()
        self._is_conditional = False
        self._gap = ""
        self._row_start = 0
        self._is_cell_start = False

    def body(self) -> Body:
        text = "".join(self._pieces)
        marks = [mark._replace(words=mark.words or text[mark.span.start : mark.span.end]) for mark in self._marks]
        return Body(text, marks, picture_sizes=self._picture_sizes)

    def start_element(self, tag: str, attributes: Mapping[str, str]) -> None:
        if tag == CONDITIONAL:
            self._is_conditional = True
            return
        if tag in _ENDED_BY_NEXT and self._open[-1][0] == tag:
            self._close(tag)
        if tag not in _WITHOUT_END:
            self._open.append((tag, self._open[-1][1].then(self._styles.style_of(tag, attributes))))
            self._open_counts[tag] += 1
        for name in ("alt", "title", "value"):
            self.annotate(attributes.get(name, ""))
        if tag in _PICTURES:
            self._picture(attributes)
        elif tag == "tr":
            self._row_start = self._length
        elif tag in ("td", "th"):
            # Word puts a paragraph in each cell, which must not break the row.
            self._gap, self._is_cell_start = "\t" if self._length > self._row_start else "\n", True
        elif tag == "br":
            self._widen_gap("\n\n" if "\n" in self._gap else "\n")
        self._widen_gap(_GAPS.get(tag, ""))

    def end_element(self, tag: str) -> None:
        self._is_conditional &= tag != CONDITIONAL
        if self._open_counts[tag]:
            self._close(tag)
        self._is_cell_start &= tag != "table"
        self._widen_gap(_GAPS.get(tag, ""))

    def write(self, data: str) -> None:
        tag, style = self._open[-1]
        if not data.strip():
            self._widen_gap(data if style.keeps_lines else " ")
            return
        words = data if style.keeps_lines else _SPACE.sub(" ", data)
        self._widen_gap(" " if words.startswith(" ") else "")
        gap, before = self._gap if self._length else "", self._length
        self._gap, self._is_cell_start = " " if words.endswith(" ") else "", False
        words = words.strip(" ").translate(_SUPERSCRIPTS) if tag == "sup" else words.strip(" ")
        self._pieces += [gap, words]
        self._length += len(gap) + len(words)
        if style.is_struck:
            self._mark_words("struck", before, before + len(gap))
        elif (style.may_be_invisible or self._is_conditional) and _WORDS.search(words):
            self._mark_words("hidden", before, before + len(gap))

    def annotate(self, words: str) -> None:
        words = " ".join(words.split())
        if is_annotation(words):
            self._marks.append(Mark("annotation", Span(self._length, self._length), words))

    def _close(self, tag: str) -> None:
        """Close the innermost such element, with any that were left open inside it."""
        closed = None
        while closed != tag:
            closed, _ = self._open.pop()
            self._open_counts[closed] -= 1

    def _widen_gap(self, gap: str) -> None:
        if gap and not self._is_cell_start:
            self._gap = max(self._gap, gap, key=lambda space: (space.count("\n"), len(space)))

    def _mark_words(self, kind: MarkKind, last_end: int, start: int) -> None:
        if self._marks and self._marks[-1].kind == kind and self._marks[-1].span.end == last_end:
            start = self._marks.pop().span.start
        self._marks.append(Mark(kind, Span(start, self._length)))

    def _picture(self, attributes: Mapping[str, str]) -> None:
        sizes = [_PIXELS.match(attributes.get(side, "")) for side in ("width", "height")]
        width, height = (int(size[0]) if size else 0 for size in sizes)
        if width or height:
            self._picture_sizes[attributes.get("src", "")] = (width, height)
        if not sizes[1] or height > _SPACER_PIXELS:
            self._marks.append(Mark("picture", Span(self._length, self._length)))
