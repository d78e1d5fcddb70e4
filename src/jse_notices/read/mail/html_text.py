"""The text of an HTML e-mail as a person sees it: a line for each table row, with tabs between its cells."""

from html.parser import HTMLParser
from typing import NamedTuple

import regex

from jse_notices.model.findings import Finding, error

_MACHINERY = {"script", "style", "title", "xml", "template"}
_STRIKING = {"s", "strike", "del"}
_WITHOUT_END = {"area", "base", "br", "col", "embed", "hr", "img", "input", "link", "meta", "source", "wbr"}
_ENDED_BY_NEXT = {"p", "li", "td", "th", "tr"}
_GAPS = {
    **dict.fromkeys(("div", "li", "dt", "dd", "center", "caption", "section", "header", "footer"), "\n"),
    **dict.fromkeys(("p", "table", "blockquote", "pre", "hr", "ul", "ol", "h1", "h2", "h3", "h4", "h5", "h6"), "\n\n"),
}
_SUPERSCRIPTS = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
_WHITE = r"(?:white|#fff(?:fff)?\b|rgb\(255,255,255\))"
_HIDING = regex.compile(r"display:none|visibility:hidden|mso-hide:all|(?<![\w-])opacity:0(?![.\d])")
_COLOUR = regex.compile(rf"(?<![\w-])color:({_WHITE})?")
_GROUND = regex.compile(rf"(?:background(?:-color|-image)?|bgcolor):(?!transparent|none)({_WHITE})?")
_FONT_SIZE = regex.compile(r"font-size:(0(?![.\d]))?")
_MEDIA_RULE = regex.compile(r"@media[^{]*+\{(?:[^{}]*+\{[^{}]*+\})*+")
_STYLE_RULE = regex.compile(r"(?<![^{}])([^{}]++)\{([^{}]*+)\}")
_SPACE = regex.compile(r"[ \t\r\n\f]+")
_SPACER_PIXELS = 4


class Mark(NamedTuple):
    """Something that stood at this offset of the text, and is not in it."""

    offset: int
    finding: Finding


class Shown(NamedTuple):
    text: str
    marks: list[Mark]
    heights: dict[str, int]
    """The height in pixels that the page gives a picture, by the picture's address."""


class _Look(NamedTuple):
    """An open element, and how it makes text appear."""

    tag: str = ""
    is_machinery: bool = False
    is_hidden: bool = False
    is_struck: bool = False
    is_white: bool = False
    is_on_white: bool = True
    has_no_size: bool = False
    keeps_lines: bool = False


def read_html(html: str) -> Shown:
    page = _Page()
    page.feed(html)
    page.close()
    return Shown(page.text, page.marks, page.heights)


class _Page(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.text = ""
        self.marks: list[Mark] = []
        self.heights: dict[str, int] = {}
        self._open = [_Look()]
        self._rules: dict[str, str] = {}
        self._gap = ""
        self._row_start = 0
        self._is_cell_start = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        given = {name: value or "" for name, value in attrs}
        if tag in _ENDED_BY_NEXT and self._open[-1].tag == tag:
            self._open.pop()
        if tag not in _WITHOUT_END:
            self._open.append(self._look(tag, given))
        if tag == "img":
            self._picture(given)
        elif tag == "tr":
            self._row_start = len(self.text)
        elif tag in ("td", "th"):
            # Word puts a paragraph in each cell, which must not break the row.
            self._gap, self._is_cell_start = "\t" if len(self.text) > self._row_start else "\n", True
        elif tag == "br":
            self._widen_gap("\n\n" if "\n" in self._gap else "\n")
        self._widen_gap(_GAPS.get(tag, ""))

    def handle_endtag(self, tag: str) -> None:
        depth = next((at for at in range(len(self._open) - 1, 0, -1) if self._open[at].tag == tag), None)
        if depth:
            del self._open[depth:]
        self._is_cell_start &= tag != "table"
        self._widen_gap(_GAPS.get(tag, ""))

    def handle_data(self, data: str) -> None:
        look = self._open[-1]
        if look.tag == "style":
            for selectors, style in _STYLE_RULE.findall(_MEDIA_RULE.sub("}", data)):
                for selector in selectors.lower().replace("<!--", "").split(","):
                    self._rules[selector.strip()] = f"{self._rules.get(selector.strip(), '')};{style}"
        elif not data.strip():
            self._widen_gap(data if look.keeps_lines else " ")
        elif look.is_machinery:
            return
        elif look.is_hidden or look.has_no_size or (look.is_white and look.is_on_white):
            self._mark(
                error("hidden_text", f"The e-mail hides “{data.strip()[:120]}”, which was left out. Look at it.")
            )
        elif look.is_struck:
            self._mark(error("struck_text", f"The e-mail strikes out “{data.strip()[:120]}”. Look at it."))
        else:
            self._write(data.translate(_SUPERSCRIPTS) if look.tag == "sup" else data, look)

    def _write(self, data: str, look: _Look) -> None:
        words = data if look.keeps_lines else _SPACE.sub(" ", data)
        self._widen_gap(" " if words.startswith(" ") else "")
        self.text += (self._gap if self.text else "") + words.strip(" ")
        self._gap, self._is_cell_start = " " if words.endswith(" ") else "", False

    def _widen_gap(self, gap: str) -> None:
        if not self._is_cell_start:
            self._gap = max(self._gap, gap, key=lambda space: (space.count("\n"), len(space)))

    def _mark(self, finding: Finding) -> None:
        self.marks.append(Mark(len(self.text), finding))

    def _picture(self, given: dict[str, str]) -> None:
        height = regex.match(r"[0-9]{1,5}(?=(?:px)?$)", given.get("height", ""))
        if height:
            self.heights[given.get("src", "")] = int(height[0])
        if not height or int(height[0]) > _SPACER_PIXELS:
            self._mark(error("unread_picture", "The notice in the e-mail has a picture in it. Look at the e-mail."))

    def _look(self, tag: str, given: dict[str, str]) -> _Look:
        names = [f".{name}" for name in given.get("class", "").lower().split()] + [f"#{given.get('id', '').lower()}"]
        selectors = [tag, *names, *(tag + name for name in names)]
        styles = [f"{name}:{given[name]}" for name in ("color", "bgcolor", "background") if name in given]
        styles += [*(self._rules.get(selector, "") for selector in selectors), given.get("style", "")]
        style = "".join(";".join(styles).lower().split())
        outer = self._open[-1]
        return _Look(
            tag,
            is_machinery=outer.is_machinery or tag in _MACHINERY,
            is_hidden=outer.is_hidden or "hidden" in given or bool(_HIDING.search(style)),
            is_struck=outer.is_struck or tag in _STRIKING or "line-through" in style,
            is_white=_last_setting(_COLOUR, style, outer.is_white),
            is_on_white=_last_setting(_GROUND, style, outer.is_on_white),
            has_no_size=_last_setting(_FONT_SIZE, style, outer.has_no_size),
            keeps_lines=outer.keeps_lines or tag == "pre" or "white-space:pre" in style,
        )


def _last_setting(setting: regex.Pattern[str], style: str, inherited: bool) -> bool:
    """Whether the property's last value is the one that the pattern captures."""
    values = setting.findall(style)
    return bool(values[-1]) if values else inherited
