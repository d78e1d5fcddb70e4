"""Removes page headers, footers, page numbers and logo debris, which fall in the middle of sentences and tables."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

import regex

from jse_notices.clean.mapped_text import MappedText
from jse_notices.model.text import PAGE_BREAK, Span

_EDGE_LINES = 6
_LINE = regex.compile(r"\S[^\n\f]*+")
_PAGE_LABEL = regex.compile(r"page(?<!\w{5})\s{1,3}(\d{1,3})\s{0,3}(?:of|/)\s{0,3}(\d{1,3})\b", regex.I)
_PAGE_NUMBER = regex.compile(r"page\W{0,3}\d{1,3}(?:(?:of|/)\d{1,3})?|\d{1,3}\W{0,3}page")
_LONE_PAGE_NUMBER = regex.compile(r"(?:page\s|[-–]\s?)?(\d{1,3})(?:\s?(?:/|of)\s?(\d{1,3}))?(?:\s?[-–])?\s*", regex.I)
# Never furniture, however often it repeats: arithmetic, contract rows and their types, and a notice's own header.
_CONTENT = regex.compile(
    r"=|\b(?:PHY|CSH|CFD|single stock|neutral|cents)\b|^(?:number|relates|date|subject)\b", regex.I
)
_ROUTINE_FOOTNOTE = regex.compile(
    r"\n[¹²³1-9a-c*†] ?(?:(?:Gross|Before|Subject to) [\w ]{0,30}tax(?: of \d\d ?%)?|(?:As announced|"
    r"Source)[\w :]{0,30}SENS)"
    r"\.?(?=(?:\n[^\n\f]*+){0,4}\f)"
)
_PHONE = r"\+27[\s\d()-]{9,16}\d"
_EXCHANGE = r"(?:Johannesburg\sStock\sExchange\s)?"
# Each with a stem that it needs, so that most texts skip it.
_LETTERHEAD = [
    (stem, regex.compile(wording, regex.I | regex.M))
    for stem, wording in [
        ("js", r"JS[≣≡Ξ]"),
        ("page", _PAGE_LABEL.pattern),
        ("reg", r"JSE\s(?:Limited|Ltd)\.?\sReg(?:istration)?\.?\s?(?:No|Number)\.?:?\s?[\d/]{8,16}"),
        ("federation", r"Member\sof\sthe\sWorld\sFederation\sof\sExchanges"),
        ("tel:", rf"{_EXCHANGE}Tel:\s?{_PHONE}\swww\.jse\.co\.za"),
        ("square", rf"{_EXCHANGE}One\sExchange\sSquare[\w\s,.:+()]{{0,170}}?jse\.co\.za"),
        ("director", r"^(?:(?:non-)?executive|alternate)\sdirectors?:[^\n\v]{0,400}$"),
        ("secretary", r"^(?:group\s)?company\ssecretary:[^\n\v]{0,400}$"),
    ]
]


class PageLabel(NamedTuple):
    """A printed "Page 2 of 3", with its offset in the source."""

    number: int
    total: int | None
    offset: int


def page_labels(text: MappedText) -> list[PageLabel]:
    labels = [(match, match.start()) for match in _PAGE_LABEL.finditer(text.text)]
    if not labels and PAGE_BREAK in text.text:
        feet = (lines[-1] for lines in _pages(text.text) if lines)
        labels = [(match, foot.start()) for foot in feet if (match := _LONE_PAGE_NUMBER.fullmatch(foot[0]))]
    return [
        PageLabel(int(match[1]), int(match[2]) if match[2] else None, text.source_span(Span(at, at + 1)).start)
        for match, at in labels
    ]


def strip_routine_footnotes(text: MappedText) -> None:
    """Drop a footnote on tax or on a source. Any other may matter, and stays for the rules to account for."""
    if PAGE_BREAK in text.text:
        text.substitute(_ROUTINE_FOOTNOTE, "")


def strip_running_lines(text: MappedText) -> None:
    """Drop the lines that repeat at the top or the foot of the pages."""
    if PAGE_BREAK not in text.text:
        return
    pages = [lines for lines in _pages(text.text) if lines]
    heads = [lines[:_EDGE_LINES] for lines in pages]
    feet = [lines[: -_EDGE_LINES - 1 : -1] for lines in pages]
    # The first page keeps its head, which may hold the notice's title and number.
    first_head = {line.span() for line in heads[0]} if heads else set()
    doomed = (set(_running(heads)) - first_head) | set(_running(feet))
    text.replace((Span(*span), "") for span in sorted(doomed))


def _pages(text: str) -> Iterator[list[regex.Match[str]]]:
    start = 0
    for page in text.split(PAGE_BREAK):
        yield list(_LINE.finditer(text, start, start + len(page)))
        start += len(page) + 1


def _running(edges: list[list[regex.Match[str]]]) -> Iterator[tuple[int, int]]:
    """`edges` holds each page's lines from its edge inwards."""
    keys = [[_key(line[0], number) for line in lines] for number, lines in enumerate(edges, 1)]
    counts = Counter(key for page in keys for key in set(page))
    enough = max(2, len(edges) // 2)
    for index, lines in enumerate(edges):
        for line, key in zip(lines, keys[index], strict=True):
            lone = _LONE_PAGE_NUMBER.fullmatch(line[0])
            is_page_number = lone and int(lone[1]) == index + 1
            if not is_page_number and (counts[key] < enough or _CONTENT.search(line[0])):
                break
            yield line.span()


def _key(line: str, page_number: int) -> str:
    *words, last = line.lower().split()
    key = "".join(words if last == str(page_number) and "page" not in words else [*words, last])
    return _PAGE_NUMBER.sub("", key) if "page" in key else key


def strip_letterhead(text: MappedText) -> None:
    """Drop the JSE's own letterhead wherever it stands, since saved text has lost its page breaks."""
    lower = text.text.lower()
    for stem, letterhead in _LETTERHEAD:
        if stem in lower:
            text.substitute(letterhead, " ")
