"""Removes what PDF converters and e-mail add: HTML, LaTeX, Markdown and quoting."""

import html

import regex

from jse_notices.clean.characters import CELL, LINE
from jse_notices.clean.mapped_text import MappedText, Replacement
from jse_notices.model.text import Span

_LATEX_SIGNS = {"times": " * ", "cdot": " * ", "ast": " * ", "div": " / ", "approx": " = ", "euro": "€", "pounds": "£"}
_INLINE_MATH = regex.compile(r"(?<![\\\w$])\$(?=[^$\n]{0,300}[\\^=])[^$\n]{1,300}\$(?!\d)")
_ITALIC = regex.compile(r"(?<![\w*)\\])([*_])(?=[\w(])[^*_\n]{1,300}(?<=\S)\1(?![\w*(])")


def _html_tag(match: regex.Match[str]) -> str:
    name = match[1].lower()
    if name in ("td", "th"):
        return CELL
    return LINE if name in ("br", "p", "div", "tr", "li", "table") or name.startswith("h") else ""


def _fraction(match: regex.Match[str]) -> str:
    return f" ({match['top']}) / ({match['bottom']}) "


_BRACED = r"(?:[^{}]|\{[^{}]{0,100}\}){1,200}+"

# Each rule names a character that it needs, so that plain text skips it.
_MARKUP: list[tuple[str, str, Replacement]] = [
    (">", r"^(?:[ \t]{0,3}>)++", ""),
    # Struck-out words are no longer what the notice says. The sign left in their place fits no form, so a person looks.
    ("~", r"~~[^~]{1,500}+~~", " ~ "),
    ("<", r"<(s|del|strike)>[^<]{0,5000}+</\1>", " ~ "),
    ("<", r"<(style|script)>[^<]{0,5000}+</\1>|<sup>[\d ,*]{1,6}</sup>|<!--[^>]{0,500}+>", ""),
    (
        "<",
        r"</?(a|b|i|u|p|br|hr|h[1-6]|em|strong|su[bp]|span|div|font|mark|img|[ou]l|li|t[dhr]|table|thead|tbody|"
        r"html|head|body|center)(?:\s[^<>]{0,500}+)?/?>",
        _html_tag,
    ),
    ("&", r"&(?:[a-z]{2,8}|#\d{1,6}|#x[\da-f]{1,5});", lambda match: html.unescape(match[0].lower())),
    ("\\", rf"\\[dt]?frac\s?\{{(?P<top>{_BRACED})\}}\s?\{{(?P<bottom>{_BRACED})\}}", _fraction),
    ("^", r"\[\^\d{1,2}\]|\^\{?\d{1,2}\}?|\^", ""),
    ("\\", r"\\(?:begin|end)\{[a-z*]{1,20}\}(?:\{[lcr]{1,9}\})?|\\\\|\\[\[\]()]", LINE),
    ("\\", r"\\[,;:! ]|\\q?quad", " "),
    ("\\", r"\\([a-z]{2,20})", lambda match: _LATEX_SIGNS.get(match[1].lower(), "")),
    ("$$", r"\$\$", ""),
    *((sign, regex.escape(sign), "") for sign in "{}`"),
    ("&", r"&(?= ?=)|(?<== ?)&", ""),
    (
        "]",
        r"!\[[^\]\n]{0,100}+\]\([^)\n]{0,300}+\)|\[(?=[^\]\n]{1,200}+\]\((?:http|mailto))|\]\((?:http|mailto)[^)\s]{0,500}+\)",
        "",
    ),
    ("*", r"\*(?:\*+|(?<=\d\*)(?=\s?(?:cents|per)\b))", ""),
    ("_", r"_{2,}", ""),
    ("#", r"(?<!\S)#{1,6}(?=\s)", ""),
    ("\\", r"\\(?=[^\w\s]|_)", ""),
    ("--", r"(?<![\w-]):?-{3,}+:?|(?<=\| ?)--(?= ?\|)", ""),
    ("===", r"={3,}", ""),
    ("|", r"\|", CELL),
]
_RULES = [(needs, regex.compile(wording, regex.I | regex.M), new) for needs, wording, new in _MARKUP]


def strip_markup(text: MappedText) -> None:
    if "$" in text.text:
        _drop_delimiters(text, _INLINE_MATH)
    for needs, pattern, replacement in _RULES:
        if needs in text.text:
            text.substitute(pattern, replacement)
    if "*" in text.text or "_" in text.text:
        _drop_delimiters(text, _ITALIC)


def _drop_delimiters(text: MappedText, pair: regex.Pattern[str]) -> None:
    edges = [edge for match in pair.finditer(text.text) for edge in (match.start(), match.end() - 1)]
    text.replace((Span(edge, edge + 1), "") for edge in edges)
