"""Finds the signs in HTML and CSS that text is struck out or may not be visible.

This is no model of CSS, and it never decides which words are read. A sign only sends a notice to a person, so a rule
is taken to apply wherever it might.
"""

from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import NamedTuple

import regex

_STRIKING_TAGS = ("s", "strike", "del")
_RULE = regex.compile(r"(?<![^{}])([^{}]++)\{([^{}]*+)\}")
_CSS_COMMENT = regex.compile(r"/\*.*?(?:\*/|\Z)|<!--|-->", regex.S)
_SELECTOR_EXTRAS = regex.compile(r"\[[^\[\]]*+\]|\([^()]*+\)|:[\w-]*+")
_SELECTOR_NAME = regex.compile(r"[.#]?[\w-]++|\*")
_GENERATED_TEXT = regex.compile(r"""(?<![\w-])content\s*+:\s*+(?:"([^"]*+)"|'([^']*+)')""", regex.I)
_ZERO = r"0(?:\.0*+)?(?![.\d])"
_HIDING = regex.compile(
    rf"display:none|visibility:(?:hidden|collapse)|mso-hide:(?:all|screen)|;opacity:0?(?:\.0|(?![.\d]))|;clip(?:-path)?:|"
    rf";(?:text-indent|(?:margin-)?(?:left|top)):-\d{{3}}|scale\({_ZERO}|;max-(?:height|width):{_ZERO}"
)
_NO_ROOM = regex.compile(rf";(?:height|width):(?:{_ZERO}|1px)")
_COLOUR = regex.compile(r";color:([^;!]++)")
_BACKGROUND = regex.compile(r";(?:background(?:-color|-image)?|bgcolor):(?!transparent|none|inherit|initial)([^;!]++)")
_FONT_SIZE = regex.compile(rf";font(?:-size)?:(?:({_ZERO}|[0-2](?:\.\d++)?p[xt])|(?!inherit|[\d.]++(?:em|%)))")
_COLOUR_VALUE = regex.compile(r"#[\da-f]{6}|#[\da-f]{3}|(?:rgb|hsl)a?\([^()]*+\)|[\da-f]{6}$|[a-z]+")
_WHITE, _LEAST_CONTRAST = 255, 24
# Stands for the brightness of a picture or an unknown colour. Any text shows against it.
_UNKNOWN = -1000


class Style(NamedTuple):
    """What is said about an element's text. Colours are a brightness from 0 to 255, and None means not said."""

    is_struck: bool = False
    is_hidden: bool = False
    keeps_lines: bool = False
    is_tiny: bool | None = None
    colour: int | None = None
    background: int | None = None

    def then(self, later: "Style") -> "Style":
        """Add a later rule or an inner element. Nothing takes back a strike or a hiding."""
        if later == _PLAIN:
            return self
        return Style(
            self.is_struck or later.is_struck,
            self.is_hidden or later.is_hidden,
            self.keeps_lines or later.keeps_lines,
            self.is_tiny if later.is_tiny is None else later.is_tiny,
            self.colour if later.colour is None else later.colour,
            self.background if later.background is None else later.background,
        )

    @property
    def may_be_invisible(self) -> bool:
        background = _WHITE if self.background is None else self.background
        is_faint = self.colour != _UNKNOWN and abs((self.colour or 0) - background) < _LEAST_CONTRAST
        return self.is_hidden or bool(self.is_tiny) or is_faint


_PLAIN = Style()


class StyleSheet:
    """The rules of a page's style elements, each filed under the last class or id that it names, or else its tag."""

    def __init__(self, sources: Iterable[str]) -> None:
        self._rules: dict[str, Style] = {}
        self.generated_text: list[str] = []
        for source in sources:
            for selectors, declarations in _RULE.findall(_CSS_COMMENT.sub(" ", source)):
                self.generated_text += map("".join, _GENERATED_TEXT.findall(declarations))
                style = _declared(declarations)
                for selector in selectors.lower().rpartition(";")[2].split(","):
                    if key := _key(selector):
                        self._rules[key] = self._rules.get(key, _PLAIN).then(style)

    @property
    def is_plain(self) -> bool:
        """Tell whether no rule adds, strikes or may hide any text."""
        return not (self.generated_text or any(s.is_struck or s.may_be_invisible for s in self._rules.values()))

    def style_of(self, tag: str, attributes: Mapping[str, str]) -> Style:
        style = Style(tag in _STRIKING_TAGS, "hidden" in attributes or tag == "template", tag == "pre")
        classes = [f".{name}" for name in attributes.get("class", "").lower().split()]
        for key in ("*", tag, *classes, f"#{attributes.get('id', '').lower()}"):
            style = style.then(self._rules.get(key, _PLAIN))
        old_style = [
            f"{name}:{attributes[name]}" for name in ("color", "bgcolor", "background") if attributes.get(name)
        ]
        return style.then(_declared(";".join([*old_style, attributes.get("style", "")])))


def _key(selector: str) -> str | None:
    # Rules for Word's pages and lists, and for text that CSS itself adds, say nothing of the element's own text.
    if selector.lstrip().startswith("@") or regex.search(r":(?:before|after|hover)", selector):
        return None
    selector = regex.sub(r"""\[class\W?=["']?([\w-]++)["']?\]""", r".\1", selector)
    names: list[str] = _SELECTOR_NAME.findall(_SELECTOR_EXTRAS.sub(" ", selector))
    return next((name for name in reversed(names) if name[0] in ".#"), names[-1] if names else None)


@lru_cache(maxsize=256)
def _declared(declarations: str) -> Style:
    css = ";" + "".join(_CSS_COMMENT.sub("", declarations).lower().split())
    sizes, colours, backgrounds = _FONT_SIZE.findall(css), _COLOUR.findall(css), _BACKGROUND.findall(css)
    is_clipped = "overflow:hidden" in css and _NO_ROOM.search(css)
    is_clear = regex.search(rf";color:(?:transparent|(?:rgba|hsla)\([^()]*,{_ZERO}\))", css)
    return Style(
        is_struck="line-through" in css,
        is_hidden=bool(_HIDING.search(css) or is_clipped or is_clear),
        keeps_lines="white-space:pre" in css,
        is_tiny=bool(sizes[-1]) if sizes else None,
        colour=_brightness(colours[-1]) if colours and colours[-1] != "inherit" else None,
        background=_brightness(backgrounds[-1]) if backgrounds else None,
    )


def _brightness(value: str) -> int:
    from PIL import ImageColor

    match = _COLOUR_VALUE.match(value)
    name = regex.sub(r"^(?=[\da-f]{6}$)", "#", match[0] if match else "")
    try:
        red, green, blue, *_ = ImageColor.getrgb(regex.sub(r"a(\(.*),[^,]*\)", r"\1)", name))
    except ValueError:
        return _UNKNOWN
    return (299 * red + 587 * green + 114 * blue) // 1000
