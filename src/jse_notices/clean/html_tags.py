"""Removes the HTML that converters mix into Markdown, and records any tag that carries words or strikes them."""

import html
from collections.abc import Iterator

import regex

from jse_notices.clean.characters import CELL, LINE
from jse_notices.clean.footnotes import raised
from jse_notices.clean.mapped_text import MappedText
from jse_notices.model.text import PAGE_BREAK, Span

_FLAGS = regex.I | regex.S
_STRIKES_OR_HIDES = (
    r"line-through|display\s*:\s*none|visibility\s*:\s*(?:hidden|collapse)|(?:opacity|font-size)\s*:\s*0(?![.\d]*[1-9])"
)
_STRUCK = regex.compile(
    rf"<(?:(?P<tag>s|del|strike)(?:\s[^<>]{{0,500}}+)?|(?P<tag>\w++)\s(?=[^<>]{{0,500}}?(?:{_STRIKES_OR_HIDES}))[^<>]++)>"
    r"(?:.{0,2000}?</(?P=tag)>)?",
    _FLAGS,
)
# A style sheet is not applied here. One that could strike, hide or add text stays, so that it fits no form.
_PLAIN_STYLE_SHEET = regex.compile(
    rf"<style(?:\s[^<>]{{0,200}}+)?>(?![^<]{{0,5000}}?(?:{_STRIKES_OR_HIDES}|content\s*:|/\*))"
    r"(?:[^<{}]{0,200}+\{[^<{}]{0,500}+\}){0,50}+\s*</style>",
    _FLAGS,
)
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
        text.substitute(_STRUCK, " ", "struck")
        text.substitute(_PLAIN_STYLE_SHEET, "", "markup")
        _strip_comments(text)
        text.substitute(_RAISED_DIGITS, lambda match: raised(match["digits"]))
        _strip_tags(text)
    if "&" in text.text:
        text.substitute(_ENTITY, lambda match: html.unescape(match[0].lower()), "markup")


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
