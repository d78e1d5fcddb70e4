"""Removes page headers, footers, page numbers and logo debris, which fall in the middle of sentences and tables.

What is removed is handed on, so that its words can still be accounted for.
"""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple

import regex

from jse_notices.clean.mapped_text import MappedText
from jse_notices.model.text import PAGE_BREAK, Span

_EDGE_LINES = 6
_LINE = re.compile(r"\S.*")
_PAGE_LABEL = regex.compile(r"page(?<!\w{5})\s{1,3}(\d{1,3})\s{0,3}(?:of|/)\s{0,3}(\d{1,3})\b", regex.I)
_PAGE_NUMBER = regex.compile(r"page\W{0,3}\d{1,3}(?:(?:of|/)\d{1,3})?|\d{1,3}\W{0,3}page")
_LONE_PAGE_NUMBER = regex.compile(r"(?:page\s|[-–]\s?)?(\d{1,3})(?:\s?(?:/|of)\s?(\d{1,3}))?(?:\s?[-–])?\s*", regex.I)
# Never furniture, however often it repeats: arithmetic, contract rows and their types, and a notice's own header.
_CONTENT = regex.compile(
    r"=|\b(?:PHY|CSH|CFD|single stock|neutral|cents)\b|^(?:number|relates|date|subject)\b", regex.I
)
_is_content = lru_cache(maxsize=64)(_CONTENT.search)
_ROUTINE_FOOTNOTE = regex.compile(
    r"\n[¹²³1-9a-c*†] ?(?:(?:Gross|Before|Subject to) [\w ]{0,30}tax(?: of \d\d ?%)?|(?:As announced|"
    r"Source)[\w :]{0,30}SENS)"
    r"\.?(?=(?:\n[^\n\f]*+){0,4}\f)"
)
_PHONE = r"\+27[\s\d()-]{9,16}\d"
_EXCHANGE = r"(?:Johannesburg\sStock\sExchange\s)?"
_TITLE = r"(?:(?:Dr|Prof|Mrs?|Ms|Adv)\.?\s)?"
_SURNAME = r"(?:(?:van|der|den|de|du|le|la|von)\s){0,2}\p{L}[\p{L}'-]++"
# With initials, one surname follows. A name in full needs a mark or a line's end to close it.
_PERSON = (
    rf"{_TITLE}(?:(?:\p{{Lu}}[\p{{L}}.'-]*+ ){{1,3}}{_SURNAME}(?=\*? ?[,(\n\v]|$)|(?:\p{{L}}\.?){{1,4}}\s{_SURNAME})"
    r"(?:\s?\([\p{L}\s&,-]{2,50}\))?\**"
)
_OFFICERS = r"(?:(?:non[-\s]\s?)?executive|alternate)\sdirectors?|(?:group\s)?company\ssecretary"
_LETTERHEAD = [
    regex.compile(wording, regex.I)
    for wording in (
        _PAGE_LABEL.pattern,
        r"JSE\s(?:Limited|Ltd)\.?\sReg(?:istration)?\.?\s?(?:No|Number)\.?:?\s?[\d/]{8,16}",
        r"Member\sof\sthe\sWorld\sFederation\sof\sExchanges",
        rf"{_EXCHANGE}Tel:\s?{_PHONE}\swww\.jse\.co\.za",
        rf"{_EXCHANGE}One\sExchange\sSquare[\w\s,.:+()]{{0,170}}?jse\.co\.za",
        rf"\b(?:{_OFFICERS})\s?:\s{_PERSON}(?:(?:,|\sand)\s(?!{_OFFICERS}){_PERSON}){{0,30}}",
    )
]
_LOGO = regex.compile(r"JS[≣≡Ξ]", regex.I)


class SetAside(NamedTuple):
    text: str
    in_source: Span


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


def strip_routine_footnotes(text: MappedText) -> list[SetAside]:
    """Drop a footnote on tax or on a source. Any other may matter, and stays for the rules to account for."""
    return _strip(text, _spans(_ROUTINE_FOOTNOTE, text), "") if PAGE_BREAK in text.text else []


def strip_running_lines(text: MappedText) -> list[SetAside]:
    """Drop the lines that repeat at the top or the foot of the pages."""
    if PAGE_BREAK not in text.text:
        return []
    pages = [lines for lines in _pages(text.text) if lines]
    heads = [lines[:_EDGE_LINES] for lines in pages]
    feet = [lines[: -_EDGE_LINES - 1 : -1] for lines in pages]
    # The first page keeps its head, which may hold the notice's title and number.
    first_head = {line.span() for line in heads[0]} if heads else set()
    doomed = (set(_running(heads)) - first_head) | set(_running(feet))
    return _strip(text, sorted(doomed), "")


def _pages(text: str) -> Iterator[list[re.Match[str]]]:
    start = 0
    for page in text.split(PAGE_BREAK):
        yield list(_LINE.finditer(text, start, start + len(page)))
        start += len(page) + 1


def _running(edges: list[list[re.Match[str]]]) -> Iterator[tuple[int, int]]:
    """`edges` holds each page's lines from its edge inwards."""
    keys = [[_key(line[0], number) for line in lines] for number, lines in enumerate(edges, 1)]
    counts = Counter(key for page in keys for key in set(page))
    enough = max(2, len(edges) // 2)
    for index, lines in enumerate(edges):
        for line, key in zip(lines, keys[index], strict=True):
            lone = _LONE_PAGE_NUMBER.fullmatch(line[0])
            is_page_number = lone and int(lone[1]) == index + 1
            if not is_page_number and (counts[key] < enough or _is_content(line[0])):
                break
            yield line.span()


@lru_cache(maxsize=256)
def _key(line: str, page_number: int) -> str:
    *words, last = line.lower().split()
    key = "".join(words if last == str(page_number) and "page" not in words else [*words, last])
    return _PAGE_NUMBER.sub("", key) if "page" in key else key


def strip_letterhead(text: MappedText) -> list[SetAside]:
    """Drop the JSE's own letterhead wherever it stands, since saved text has lost its page breaks."""
    text.substitute(_LOGO, " ")
    return [line for letterhead in _LETTERHEAD for line in _strip(text, _spans(letterhead, text), " ")]


def _spans(wording: regex.Pattern[str], text: MappedText) -> list[tuple[int, int]]:
    return [match.span() for match in wording.finditer(text.text)]


def _strip(text: MappedText, spans: Iterable[tuple[int, int]], gap: str) -> list[SetAside]:
    """Lines that follow each other on a page are one, since a sentence may run over them."""
    joined: list[Span] = []
    for start, end in spans:
        runs_on = joined and not text.text[joined[-1].end : start].strip(" \t\n")
        joined.append(Span(joined.pop().start if runs_on else start, end))
    lines = [SetAside(text.text[start:end], text.source_span(Span(start, end))) for start, end in joined]
    text.replace((span, gap) for span in joined)
    return lines
