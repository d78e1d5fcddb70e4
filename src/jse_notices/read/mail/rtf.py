"""Converts the RTF body of an Outlook message to HTML, so that one reader judges both formats.

That RTF usually wraps the sender's HTML (Microsoft's MS-OXRTFEX). Otherwise its text and formatting are converted.
"""

import html
from dataclasses import dataclass, replace

from jse_notices.read.mail.rtf_text import Control, rtf_tokens

# A group that opens with one of these holds settings. `*` marks any further kind of group as safe to skip.
_NOT_TEXT = {
    "*", "fonttbl", "colortbl", "stylesheet", "info", "pict", "fldinst", "nonshppict", "shprslt", "nonesttables",
    "listtable", "listoverridetable", "revtbl", "sp",
}  # fmt: skip
# Text boxes and comments are marked with `*` too, but a reader sees them.
_TEXT = {"shptxt", "dptxbxtext", "annotation"}
_CHARACTERS = {
    **dict.fromkeys(("par", "line", "\n", "\r", "row", "nestrow", "page", "sect", *_TEXT), "\n"),
    **dict.fromkeys(("tab", "cell", "nestcell"), "\t"),
    **dict.fromkeys(("~", "emspace", "enspace", "qmspace"), " "),
    "_": "-", "endash": "–", "emdash": "—", "bullet": "•", "lquote": "‘", "rquote": "’", "ldblquote": "“",
    "rdblquote": "”",
}  # fmt: skip
_STYLES = {
    **dict.fromkeys(("strike", "striked", "deleted"), "text-decoration:line-through"),
    "v": "display:none",
}
_COLOURS = {"cf": "color", "highlight": "background", "cb": "background", "chcbpat": "background"}
_CHARACTER_FORMATS = {*_STYLES, *_COLOURS, "fs", "super"}


@dataclass
class _Group:
    formats: dict[str, int]
    """The number of each character format in force, by its control word. It is replaced, never changed."""
    is_text: bool = True
    is_html_tag: bool = False
    is_rtf_only: bool = False
    is_colour_table: bool = False
    is_in_table: bool = False
    paragraph_shading: int = 0


def html_of_rtf(rtf: bytes) -> str:
    """Raises ValueError if the RTF is cut short."""
    converter = _Converter()
    for token in rtf_tokens(rtf):
        if isinstance(token, str):
            converter.write(token)
        else:
            converter.follow(token)
    page = ("" if converter.wraps_html else "<pre>") + "".join(converter.pieces)
    # A character past U+FFFF comes as two halves.
    return page.encode("utf-16", "surrogatepass").decode("utf-16", "replace")


class _Converter:
    def __init__(self) -> None:
        self.pieces: list[str] = []
        self.wraps_html = False
        self._groups = [_Group({})]
        self._colours: list[dict[str, int]] = [{}]
        self._cell_shadings = [0]
        self._cell = 0
        self._opening = ""

    def follow(self, control: Control) -> None:
        name, group = control.name, self._groups[-1]
        number = 1 if control.number is None else control.number
        if name == "{":
            self._groups.append(replace(group))
        elif name == "}" and len(self._groups) > 1:
            self._groups.pop()
        elif name in _CHARACTER_FORMATS:
            group.formats = {**group.formats, name: number}
        elif name in ("plain", "nosupersub"):
            group.formats = {} if name == "plain" else {**group.formats, "super": 0}
        elif name in ("red", "green", "blue"):
            self._colours[-1][name] = number
        elif name == "htmlrtf":
            group.is_rtf_only = bool(number)
        else:
            self._follow_destination(name, group)
            self._follow_shading(name, number, group)
            self.write(_CHARACTERS.get(name, ""))

    def write(self, text: str) -> None:
        group = self._groups[-1]
        if group.is_colour_table:
            self._colours += [{} for _ in range(text.count(";"))]
        elif group.is_html_tag and not group.is_rtf_only:
            self.pieces.append(text)
        elif text and group.is_text and not group.is_rtf_only:
            # In wrapped HTML the tags carry the formatting.
            opening = "" if self.wraps_html else self._opening_tag(group)
            if opening != self._opening:
                self.pieces += [f"</{self._opening.split()[0][1:]}>" if self._opening else "", opening]
                self._opening = opening
            self.pieces.append(html.escape(text, quote=False))

    def _follow_destination(self, name: str, group: _Group) -> None:
        self.wraps_html |= name == "fromhtml"
        if name in ("pict", "objattph") and not self.wraps_html:
            self.pieces.append("<img>")
        if name == "htmltag":
            group.is_html_tag, group.is_rtf_only = True, False
        elif name in _NOT_TEXT or name in _TEXT:
            group.is_text, group.is_colour_table = name in _TEXT, name == "colortbl"

    def _follow_shading(self, name: str, number: int, group: _Group) -> None:
        """A row lists the shading of all its cells before their text."""
        if name in ("pard", "cbpat"):
            group.paragraph_shading = number if name == "cbpat" else 0
            group.is_in_table &= name != "pard"
        elif name == "intbl":
            group.is_in_table = True
        elif name in ("trowd", "row"):
            self._cell_shadings = [0] if name == "trowd" else self._cell_shadings
            self._cell = 0
        elif name == "clcbpat":
            self._cell_shadings[-1] = number
        elif name == "cellx":
            self._cell_shadings.append(0)
        elif name == "cell":
            self._cell += 1

    def _opening_tag(self, group: _Group) -> str:
        formats = {name: number for name, number in group.formats.items() if number or name == "fs"}
        cell_shading = self._cell_shadings[min(self._cell, len(self._cell_shadings) - 1)] if group.is_in_table else 0
        colours = [("background", cell_shading), ("background", group.paragraph_shading)]
        colours += [(_COLOURS[name], number) for name, number in formats.items() if name in _COLOURS]
        styles = [f"{name}:{colour}" for name, number in colours if (colour := self._colour(number))]
        styles += [_STYLES[name] for name in formats if name in _STYLES]
        styles += [f"font-size:{formats['fs'] / 2}pt"] if "fs" in formats else []
        return f'<{"sup" if "super" in formats else "span"} style="{";".join(styles)}">'

    def _colour(self, index: int) -> str | None:
        """Return None for the automatic colour, which the table leaves blank."""
        parts = self._colours[index] if 0 <= index < len(self._colours) else {}
        return f"rgb({parts.get('red', 0)},{parts.get('green', 0)},{parts.get('blue', 0)})" if parts else None
