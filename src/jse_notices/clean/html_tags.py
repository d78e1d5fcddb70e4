"""Removes the HTML that converters mix into Markdown, and records any tag that carries words or strikes them."""

import html
from collections.abc import Iterator

import regex

from jse_notices.clean.characters import CELL, LINE
from jse_notices.clean.footnotes import raised
from jse_notices.clean.mapped_text import MappedText
from jse_notices.model.text import PAGE_BREAK, Span
from jse_notices.read.mail.html_styles import Style, StyleSheet
from jse_notices.read.mail.html_tokens import attributes_in

_FLAGS = regex.I | regex.S
_ANY_TAG = regex.compile(r"<(?P<slash>/?)(?P<name>[a-z]\w*+)(?P<attributes>\s[^<>]{0,2000}+)?>", _FLAGS)
_STYLE_SHEET = regex.compile(
    r"<style(?:\s[^<>]{0,200}+)?>(?P<rules>(?:[^<{}]{0,200}+\{[^<{}]{0,500}+\}){0,50}+)\s*</style>", _FLAGS
)
_DEEPEST, _LONGEST_STRUCK = 50, 2000
# Some converters put a page's header and footer in a comment. Those words are judged as any stationery is.
_COMMENT = regex.compile(r"<!--(?:\s*page(?:header|footer)=)?(?P<words>.{0,2000}?)-->", _FLAGS)
# A converter's own comments only mark the place of a picture or of a page.
_CONVERTER_COMMENT = regex.compile(
    r"\s*(?:image|picture|figure|(?:start|end) of picture text|page ?(?:number)?(?:[\s\d=:|\"-]|page|of){0,20})?\s*",
    _FLAGS,
)
_PAGE_BREAK_COMMENT = regex.compile(r"<!--\s*page\W?break\s*-->", _FLAGS)
_RAISED_DIGITS = regex.compile(r"<sup>\**(?P<digits>\d{1,2}(?:, ?\d{1,2}){0,2})\**</sup>", _FLAGS)
_TAG = regex.compile(
    r"</?(?P<name>a|b|i|u|p|br|hr|h[1-6]|em|strong|su[bp]|span|div|font|mark|img|[ou]l|li|t[dhr]|table|thead|tbody|"
    r"col|colgroup|figure|html|head|body|center)(?P<attributes>\s[^<>]{0,500}+)?/?>",
    _FLAGS,
)
_ATTRIBUTE = regex.compile(
    r"""(?P<name>[\w:-]++)\s*=\s*(?:"(?P<value>[^"]*)"|'(?P<value>[^']*)'|(?P<value>\S+))|(?P<value>[^\s/][^=]*+$|[^\s/]+)"""
)
_LAYOUT_ATTRIBUTE = regex.compile(
    r"href|src|id|name|class|style|v?align|width|height|(?:col|row)?span|border|cell(?:padding|spacing)|lang|target|"
    r"rel|size|face|(?:bg)?color|type|start|scope|xmlns(?::\w+)?",
    _FLAGS,
)
_ENTITY = regex.compile(r"&(?:[a-z]{2,8}|#\d{1,6}|#x[\da-f]{1,5});", _FLAGS)
_CAPTION_WORD = (
    r"an?|the|of|and|with|on|jse|clear|johannesburg|stock|exchange|company|logo|icon|image|img|picture|figure|page|"
    r"black|white|text|background|description|automatically|generated|png|jpe?g|gif|emf|wmf|svg"
)
_PLAIN_CAPTION = regex.compile(rf"(?:[\s_.,:-]|\d|(?:{_CAPTION_WORD})(?![a-z]))*+", _FLAGS)
_LONG_FIGURE = regex.compile(r"\d{3}|\d[.,]\d")


def is_plain_caption(caption: str) -> bool:
    """Tells whether a picture's caption says only that it is a picture or a logo."""
    return bool(_PLAIN_CAPTION.fullmatch(caption)) and not (" " in caption and _LONG_FIGURE.search(caption))


def strip_html(text: MappedText) -> None:
    """Removes the known tags and decodes entities. An unknown tag stays, so that it fits no form."""
    if "<" in text.text:
        text.remove(list(_struck_or_hidden(text.text)), "struck", " ")
        # A style sheet is not applied here. One that could strike, hide or add text stays, so that it fits no form.
        sheets = (sheet for sheet in _STYLE_SHEET.finditer(text.text) if "/*" not in sheet[0])
        text.remove([Span(*sheet.span()) for sheet in sheets if StyleSheet([sheet["rules"]]).is_plain], "markup")
        _strip_comments(text)
        text.substitute(_RAISED_DIGITS, lambda match: raised(match["digits"]))
        _strip_tags(text)
    if "&" in text.text:
        text.substitute(_ENTITY, lambda match: html.unescape(match[0].lower()), "markup")


def _struck_or_hidden(text: str) -> Iterator[Span]:
    """Finds each element whose text is struck out or may not show. One that is never closed is only its tag."""
    opened, end = [("", Style())], 0
    for tag in _ANY_TAG.finditer(text):
        name = tag["name"].lower()
        if tag["slash"]:
            del opened[next((at for at in range(len(opened) - 1, 0, -1) if opened[at][0] == name), len(opened)) :]
        elif tag.start() >= end:
            style = opened[-1][1].then(StyleSheet([]).style_of(name, attributes_in(tag["attributes"] or "")))
            # A dark cell hides nothing by itself, since the text in it has a colour of its own.
            has_words = text[tag.end() : tag.end() + 80].partition("<")[0].strip()
            if (
                style.is_struck
                or style.is_hidden
                or (style.may_be_invisible and (has_words or style.background is None))
            ):
                closing = regex.compile(f"</{name}>", _FLAGS).search(text, tag.end(), tag.end() + _LONGEST_STRUCK)
                end = (closing or tag).end()
                yield Span(tag.start(), end)
            elif len(opened) < _DEEPEST:
                opened.append((name, style))


def _strip_comments(text: MappedText) -> None:
    text.substitute(_PAGE_BREAK_COMMENT, PAGE_BREAK, "markup")
    comments = _COMMENT.finditer(text.text)
    text.remove(
        [Span(*comment.span("words")) for comment in comments if not _CONVERTER_COMMENT.fullmatch(comment["words"])],
        "markup_words",
    )
    text.substitute(_COMMENT, "", "markup")


def _strip_tags(text: MappedText) -> None:
    text.remove([span for tag in _TAG.finditer(text.text) for span in _words_in_attributes(tag)], "markup_words")
    text.substitute(_TAG, _gap_for, "markup")


def _words_in_attributes(tag: regex.Match[str]) -> Iterator[Span]:
    """Finds all that a tag holds beside its layout: a caption, a title, or plain words that only look like a tag."""
    for attribute in _ATTRIBUTE.finditer(tag.string, *tag.span("attributes")) if tag["attributes"] else ():
        if not (_LAYOUT_ATTRIBUTE.fullmatch(attribute["name"] or "") or is_plain_caption(attribute["value"])):
            yield Span(*attribute.span("value"))


def _gap_for(tag: regex.Match[str]) -> str:
    name = tag["name"].lower()
    if name in ("td", "th"):
        return CELL
    return LINE if name in ("br", "p", "div", "tr", "li", "table", "figure") or name.startswith("h") else ""
