"""Removes the LaTeX that converters write for formulas. A command that is not known stays, so that it fits no form."""

import regex

from jse_notices.clean.characters import LINE
from jse_notices.clean.footnotes import raised
from jse_notices.clean.mapped_text import Change, MappedText, delimiters
from jse_notices.model.text import Span

_BRACED = r"(?:[^{}]|\{(?:[^{}]|\{[^{}]{0,100}+\}){0,100}+\}){1,200}+"
_STRUCK = regex.compile(rf"\\(?:sout|xout|st|[bx]?cancel|[hv]?phantom)\s?\{{{_BRACED}\}}", regex.I)
_INLINE_MATH = regex.compile(r"(?<![\\\w$])\$(?=[^$\n]{0,300}[\\^=])[^$\n]{1,300}\$(?!\d)")
_FRACTION = regex.compile(rf"\\[dt]?frac\s?\{{(?P<top>{_BRACED})\}}\s?\{{(?P<bottom>{_BRACED})\}}", regex.I)
_OPERATOR = regex.compile(r"[-–+*/×÷]|\\(?:times|cdot|ast|div|[dt]?frac)")
_RAISED_DIGITS = regex.compile(r"\^(?:\{(?P<digits>\d{1,2})\}|(?P<digits>\d{1,2})(?!\d))")
# Only LaTeX's own braces go. Any others are the writer's, and may mark a term as provisional.
_GROUP = regex.compile(rf"(?:(?<=\\[a-z]{{2,20}} ?|[\^_])|(?=\{{(?:\\|[,.]\}})))\{{{_BRACED}\}}", regex.I)
_ALIGNMENT = regex.compile(r"\^|\$\$|&(?= ?=)|(?<== ?)&|\{\}")
_ENVIRONMENT = regex.compile(
    r"\\(?:begin|end)\{(?:align(?:ed)?|array|equation|gather(?:ed)?|split|tabular)\*?\}(?:\{[lcr|]{1,9}\})?|\\\\|\\[()]|"
    # Markdown escapes a square bracket in the same way, so these count only at the ends of a line.
    r"^[ \t]*\\\[(?=[^\]]{0,500}[=\\][^\]]{0,500}\\\])|\\\](?<=[=\\][^\[]{0,500}..)[ \t]*$",
    regex.I | regex.M,
)
_SPACE = regex.compile(r"\\[,;:! ]|\\q?quad", regex.I)
_SIGNS = {"times": " * ", "cdot": " * ", "ast": " * ", "div": " / ", "approx": " = ", "euro": "€", "pounds": "£"}
_COMMAND = regex.compile(
    rf"\\({'|'.join(_SIGNS)}|text(?:bf|it|rm|sf|normal|style)?|math(?:bf|it|rm|sf)|bf|rm|it|bm|emph|mbox|boxed|"
    r"underline|boldsymbol|operatorname|displaystyle|left|right|hline)(?![a-z])",
    regex.I,
)


def strip_latex(text: MappedText) -> None:
    """Leaves a formula's words, figures and operators as plain text."""
    if not any(sign in text.text for sign in "\\^$"):
        return
    text.substitute(_STRUCK, " ", "struck")
    text.remove(delimiters(_INLINE_MATH.finditer(text.text)), "markup")
    text.substitute(_RAISED_DIGITS, lambda match: raised(match["digits"]))
    text.replace([change for fraction in _FRACTION.finditer(text.text) for change in _on_one_line(fraction)], "markup")
    text.substitute(_ENVIRONMENT, LINE, "markup")
    # The braces go in the same pass as the commands, or the letters after a brace would lengthen its command.
    commands = [(Span(*match.span()), _SIGNS.get(match[1].lower(), "")) for match in _COMMAND.finditer(text.text)]
    braces = [(span, "") for span in delimiters(_GROUP.finditer(text.text, overlapped=True))]
    text.replace(sorted({*commands, *braces}), "markup")
    text.substitute(_SPACE, " ", "markup")
    text.substitute(_ALIGNMENT, "", "markup")


def _on_one_line(fraction: regex.Match[str]) -> list[Change]:
    """Writes a fraction with a slash, and with brackets round a part that is itself a sum."""
    top, bottom = Span(*fraction.span("top")), Span(*fraction.span("bottom"))
    top_pair, bottom_pair = ("()" if _OPERATOR.search(fraction[part]) else "  " for part in ("top", "bottom"))
    return [
        (Span(fraction.start(), top.start), f" {top_pair[0]}"),
        (Span(top.end, bottom.start), f"{top_pair[1]} / {bottom_pair[0]}"),
        (Span(bottom.end, fraction.end()), f"{bottom_pair[1]} "),
    ]
