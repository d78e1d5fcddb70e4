"""Removes the markup that converters and e-mail add: Markdown and quoting here, HTML and LaTeX in their own modules."""

import regex

from jse_notices.clean.characters import CELL
from jse_notices.clean.footnotes import raised
from jse_notices.clean.html_tags import is_plain_caption, strip_html
from jse_notices.clean.latex import strip_latex
from jse_notices.clean.mapped_text import MappedText, delimiters
from jse_notices.model.text import Span

# Below a line that is not quoted, the sign in ">100" means "more than".
_QUOTING = regex.compile(r"(?<![^\n\f])(?!>\d(?<=(?:^|\n)[^>\n]{1,200}\n>\d))(?:[ \t]{0,3}>)++")
_STRUCK = regex.compile(r"~~[^~]{1,2000}+~~")
_FOOTNOTE_MARK = regex.compile(r"\[\^(?P<digits>\d{1,2})\]:?")
_TITLE = r"""(?:\s+["'](?P<words>[^"'\n]{0,300}+)["'])?"""
_PICTURE = regex.compile(rf"!\[(?P<words>[^\]]{{0,500}}+)\]\([^)\s]*+{_TITLE}\)")
_LINK = regex.compile(
    rf"(?P<open>\[)[^\[\]]{{1,300}}+(?P<close>\]\((?:https?:|mailto:|tel:|www\.|#)[^)\s]{{0,500}}+{_TITLE}\))", regex.I
)
_ITALIC = regex.compile(r"(?<![\w*)\\])([*_])(?=[\w(])[^*_\n]{1,300}(?<=\S)\1(?![\w*(])")

# Each rule names a string that it needs, so that plain text skips the rule.
_SIGNS = [
    (needed, regex.compile(wording, regex.I | regex.M), gap)
    for needed, wording, gap in (
        ("`", r"^[ \t]*```[a-z]{0,9}(?<=`|text|markdown|md)$|`", ""),
        ("*", r"\*(?:\*+|(?<=\d\*)(?=\s?(?:cents|per)\b))", ""),
        # These are the notes that PyMuPDF4LLM leaves in the place of a picture and of a page break.
        ("==>", r"==> picture \[\d+ x \d+\] intentionally omitted <==", ""),
        ("--- ", r"-{3,9} (?:(?:start|end) of picture text|end of page[a-z._]{0,12}=\d+) -{3,9}", ""),
        ("_", r"_{2,}|(?<!\S)_(?!\S)", ""),
        ("#", r"(?<!\S)#{1,6}(?=\s)", ""),
        ("\\", r"\\(?=[^\w\s]|_|$)", ""),
        ("--", r"(?<![\w-]):?-{3,}+:?|(?<=\| ?:?)--?:?(?= ?\|)", ""),
        ("===", r"={3,}", ""),
        ("|", r"\|", CELL),
        # A bullet before a section's number would read as a minus sign.
        ("- ", r"(?<=\n[ \t]*\n[ \t]*)- (?=\d\. +\p{L})", ""),
    )
]


def strip_markup(text: MappedText) -> None:
    """Takes out all known markup. Whatever carries words or strikes them is recorded under a reason of its own."""
    if ">" in text.text:
        text.substitute(_QUOTING, "", "markup")
    if "~~" in text.text:
        text.substitute(_STRUCK, " ", "struck")
    strip_html(text)
    if "]" in text.text:
        text.substitute(_FOOTNOTE_MARK, lambda match: raised(match["digits"]))
        _strip_pictures_and_links(text)
    strip_latex(text)
    for needed, pattern, gap in _SIGNS:
        if needed in text.text:
            text.substitute(pattern, gap, "markup")
    if "*" in text.text or "_" in text.text:
        text.remove(delimiters(_ITALIC.finditer(text.text)), "markup")


def _strip_pictures_and_links(text: MappedText) -> None:
    """Keeps only the text of a link. A picture's caption and a link's title are recorded as words in markup."""
    _strip_captions(text, _PICTURE)
    text.substitute(_PICTURE, "", "markup")
    _strip_captions(text, _LINK)
    links = _LINK.finditer(text.text)
    text.remove([Span(*link.span(part)) for link in links for part in ("open", "close")], "markup")


def _strip_captions(text: MappedText, pattern: regex.Pattern[str]) -> None:
    captions = [Span(*span) for match in pattern.finditer(text.text) for span in match.spans("words")]
    text.remove([span for span in captions if not is_plain_caption(text.text[span.start : span.end])], "markup_words")
