"""Removes what each page repeats: its header, its footer and its number, which can fall inside a sentence."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import regex

from jse_notices.clean.mapped_text import MappedText
from jse_notices.model.text import PAGE_BREAK, Span

# A page's header or footer lies within this many lines of its edge.
EDGE_LINES = 6
_LINE = re.compile(r"\S.*")
# Arithmetic, contract rows, their types and a notice's own header are never stationery, however often they repeat.
_CONTENT = regex.compile(
    r"=|\b(?:PHY|CSH|CFD|single stock|neutral|cents)\b|^(?:number|relates|date|subject)\b", regex.I
)
_is_content = lru_cache(maxsize=64)(_CONTENT.search)

# Word spaces out the letters of its stock page number. Its bar, as in "1 | Page", is a tab by now.
_PAGE = r"(?:P ?a ?g ?e|P ?A ?G ?E|page)"
_ROMAN = ("i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix")
_NUMERAL = rf"(?:\d{{1,3}}|(?<![A-Za-z])(?:{'|'.join(_ROMAN)})\b)"
_NUMBER = rf"(?P<number>{_NUMERAL})(?: {{0,3}}(?:of|OF|/) {{0,3}}(?P<total>{_NUMERAL}))?"
_CELL_START, _CELL_END = r"(?:(?<![^\n\f\t])|(?<=  ))", r"(?= *(?:[\n\f\t]|\Z)|  )"
# These say that they are page numbers, so they count wherever they stand.
_LABELLED = regex.compile(
    r"(?i:\bpage\s{1,3}(?P<number>\d{1,3})\s{0,3}(?:of|/)\s{0,3}(?P<total>\d{1,3})\b)|"
    rf"(?<![\w.,/]){_NUMBER} *(?:\t| [Il] ) *{_PAGE}\b(?![ \t]*\d)|"
    rf"{_CELL_START} ?(?:{_PAGE}(?: [Nn]o\.?)?[ \t:]*{_NUMBER}|{_NUMBER} *{_PAGE}){_CELL_END}"
)
_LABEL = re.compile(_PAGE)
_LABEL_REACH = 30
_NOTICE_NUMBER = re.compile(r"Market Notice(?<![^\n\f]Market Notice) (?:No\.? )?\d{1,4}[A-Z]?/\d{4}(?=[ \t]+Page)")
# These could also be a figure, so they count only where their place and their value say so.
_UNLABELLED = rf"(?P<whole>(?:(?P<left>[-–—~\[(] ?)|(?i:pg?\.? ?|page ))?{_NUMBER}(?(left) ?[-–—~\])]))"
_ALONE = re.compile(rf"[ \t]*{_UNLABELLED}[ \t]*")
_LINE_ALONE = re.compile(rf"^{_ALONE.pattern}$", re.M)
_ENDS_LINE = re.compile(rf"(?:(?P<apart>\t|  |(?<=[a-z)]\.) )|(?<=[\w)]) ){_UNLABELLED}[ \t]*$")
_STARTS_LINE = re.compile(rf"{_UNLABELLED}(?:\t|   )(?P<apart>)")
# A figure on the line below one of these carries on a sum.
_OPERATOR_AT_END = re.compile(r"\s[x×*/=+]\s+\Z")
_DASH_OPENS_LINE = re.compile(r"\n[ \t]*[-–—]")
_SHORTEST_PAGE = 60
_FOOTER_CHARACTERS = 200


def _lines_by_page(text: str) -> list[list[re.Match[str]]]:
    """Gives the lines of each page that has any."""
    pages, start = [], 0
    for page in text.split(PAGE_BREAK):
        pages.append(list(_LINE.finditer(text, start, start + len(page))))
        start += len(page) + 1
    return [lines for lines in pages if lines]


def strip_running_lines(text: MappedText) -> None:
    """Takes out the lines that repeat at the top or the foot of the pages, and records them as stationery."""
    if PAGE_BREAK not in text.text:
        return
    pages = _lines_by_page(text.text)
    heads = [lines[:EDGE_LINES] for lines in pages]
    feet = [lines[: -EDGE_LINES - 1 : -1] for lines in pages]
    # The first page keeps its head, which may hold the notice's title and number.
    first_head = {Span(*line.span()) for line in heads[0]} if heads else set()
    running = (set(_repeated(heads)) - first_head) | set(_repeated(feet))
    # Lines that follow each other are recorded as one block, since a sentence may run over them.
    blocks: list[Span] = []
    for start, end in sorted(running):
        runs_on = blocks and not text.text[blocks[-1].end : start].strip(" \t\n")
        blocks.append(Span(blocks.pop().start if runs_on else start, end))
    text.remove(blocks, "stationery")


def _repeated(edges: list[list[re.Match[str]]]) -> Iterator[Span]:
    """Finds the outermost lines that other pages have too. `edges` holds each page's lines from its edge inwards."""
    keys = [["".join(line[0].lower().split()) for line in lines] for lines in edges]
    counts = Counter(key for page in keys for key in set(page))
    enough = max(2, len(edges) // 2)
    for lines, page_keys in zip(edges, keys, strict=True):
        for line, key in zip(lines, page_keys, strict=True):
            if counts[key] < enough or _is_content(line[0]):
                break
            yield Span(*line.span())


class PageNumber(NamedTuple):
    """A printed page number, such as "Page 2 of 3", with its offset in the source."""

    number: int
    total: int | None
    offset: int


def strip_page_numbers(text: MappedText) -> list[PageNumber]:
    """Takes out the page numbers, and gives them in text order so that a missing page can be noticed."""
    _strip_notice_numbers(text)
    unlabelled = _at_page_edges if PAGE_BREAK in text.text else _counting_up
    matches: Sequence[re.Match[str] | regex.Match[str]] = (
        _labelled(text.text) or unlabelled(text.text) or _between_dashes(text.text)
    )
    spans = [Span(*match.span("whole" if "whole" in match.re.groupindex else 0)) for match in matches]
    printed = [
        PageNumber(_value(match["number"]), _value(match["total"] or "0") or None, text.source_span(span).start)
        for match, span in zip(matches, spans, strict=True)
    ]
    text.remove(spans, "page_number", " ")
    return printed


def _value(numeral: str) -> int:
    return int(numeral) if numeral.isdigit() else _ROMAN.index(numeral) + 1


def _strip_notice_numbers(text: MappedText) -> None:
    """Takes out the notice's number where it shares a line with a page number, unless that line may be its header."""
    if (header := text.text.find("Number:")) >= 0:
        text.remove([Span(*line.span()) for line in _NOTICE_NUMBER.finditer(text.text, header)], "stationery")


def _between_dashes(text: str) -> list[re.Match[str]]:
    """Finds each "- 2 -" that has a line to itself, which is a page number whatever its value."""
    if not _DASH_OPENS_LINE.search(f"\n{text}"):
        return []
    return [match for match in _LINE_ALONE.finditer(text) if (match["left"] or "").strip() in ("-", "–", "—")]


def _labelled(text: str) -> list[regex.Match[str]]:
    """Finds the page numbers that have the word "Page". Searching only near that word is many times quicker."""
    matches: list[regex.Match[str]] = []
    for label in _LABEL.finditer(text):
        start = max(matches[-1].end() if matches else 0, label.start() - _LABEL_REACH)
        match = _LABELLED.search(text, start, label.end() + _LABEL_REACH)
        if match and match.start() <= label.start() < match.end():
            matches.append(match)
    return matches


def _at_page_edges(text: str) -> list[re.Match[str]]:
    """Finds at most one number for each page, in its first or last lines."""
    pages = _lines_by_page(text)
    # A missing page or an unnumbered cover shifts the numbers, so lone numbers in the last lines need only rise.
    lone = [match for lines in pages if (match := _ALONE.fullmatch(text, *lines[-1].span()))]
    numbers = [_value(match["number"]) for match in lone]
    if len(lone) > 1 and len(lone) == len(pages) and numbers == sorted(set(numbers)) and numbers[-1] < 2 * len(pages):
        return lone
    found = [(number, match) for number, lines in enumerate(pages, 1) if (match := _own_number(text, lines, number))]
    every_page_has_one = len(found) > 1 and sum(number > 1 for number, _ in found) == len(pages) - 1
    return [match for number, match in found if every_page_has_one or _stands_out(match, pages[number - 1])]


def _own_number(text: str, lines: list[re.Match[str]], number: int) -> re.Match[str] | None:
    """Finds the page's own number: on a line of its own, or else level with one of the outermost lines."""
    numerals = (str(number), *_ROMAN[number - 1 : number])
    edges = [line for line in lines[: -EDGE_LINES - 1 : -1] + lines[:2] if _may_end_in(numerals, line[0])]
    alone = [_ALONE.fullmatch(text, *line.span()) for line in edges]
    level = [_ENDS_LINE.search(text, max(line.start(), line.end() - 20), line.end()) for line in edges]
    # Further in than the last line, a figure that only a space parts from its line is no page number.
    level = [match for match in level if match and (match["apart"] is not None or match.start() >= lines[-1].start())]
    candidates = [*alone, *level, _STARTS_LINE.match(text, *lines[-1].span())]
    return next((match for match in candidates if match and _value(match["number"]) == number), None)


def _may_end_in(numerals: tuple[str, ...], line: str) -> bool:
    last = line.rstrip(" \t-–—~])")[-1:]
    return (last.isdigit() or last in "ivx") and any(numeral in line for numeral in numerals)


def _stands_out(match: re.Match[str], lines: list[re.Match[str]]) -> bool:
    """Tells whether the number is in the page's first or last line, and clear of any words in it."""
    is_outermost = match.start() >= lines[-1].start() or match.end() <= lines[0].end()
    return is_outermost and (match.re is _ALONE or match["apart"] is not None)


def _counting_up(text: str) -> list[re.Match[str]]:
    """Finds the page numbers of a text that has lost its page breaks: lone numbers that count up, a page apart."""
    lone = [
        m for m in _LINE_ALONE.finditer(text) if not _OPERATOR_AT_END.search(text, max(0, m.start() - 9), m.start())
    ]
    # Beside digits, a lone "i" or "v" is a bullet.
    lone = [match for match in lone if match["number"].isdigit()] or lone
    numbers = [_value(match["number"]) for match in lone]
    if not lone or numbers[0] > 2 or numbers != list(range(numbers[0], numbers[0] + len(lone))):
        return []
    if any(second.start() - first.end() < _SHORTEST_PAGE for first, second in pairwise(lone)):
        return []
    # The figures of a ratio can count up too, but they never open or close the text.
    is_at_an_end = not text[: lone[0].start()].strip() or len(text) - lone[-1].end() < _FOOTER_CHARACTERS
    return lone if is_at_an_end or all(match["whole"] != match["number"] for match in lone) else []
