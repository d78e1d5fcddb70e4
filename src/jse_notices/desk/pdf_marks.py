"""Finds the words of a source text on the picture of their page."""

from collections.abc import Iterator, Mapping
from itertools import accumulate, takewhile
from typing import NamedTuple

import regex

from jse_notices.desk.pdf_pages import Box, Painted, letters_of
from jse_notices.model.findings import Finding
from jse_notices.model.text import PAGE_BREAK, Span

# A PDF may draw a table column by column, so each cell and line is looked for by itself.
_PIECE = regex.compile(r"[^\n\t]+")
_ABOUT_PAGE = regex.compile(r"Page (?P<number>[0-9]+)\b[^“]*(?:“(?P<words>[^”]*))?")
_CONTEXT, _TELLING_CONTEXT = 40, 8


class Mark(NamedTuple):
    key: str
    box: Box | None
    """None where the words are on this page, but it is in doubt where, as on a scan."""


class Remark(NamedTuple):
    """A finding about a page, such as a stamp, with the place of the words that it quotes."""

    finding: Finding
    boxes: list[Box]


def remarks_on(page: Painted, findings: list[Finding]) -> list[Remark]:
    """Their words were left out of the text, so they have no evidence to go by."""
    remarks = []
    for finding in findings:
        about = _ABOUT_PAGE.match(finding.message)
        if about and finding.field is None and int(about["number"]) == page.number:
            words = letters_of(about["words"] or "")
            places = _places(words, page.letters) if words else []
            remarks.append(
                Remark(finding, list(_lines(page.boxes[places[0] :][: len(words)])) if len(places) == 1 else [])
            )
    return remarks


def marks_on(page: Painted, text: str, keys: Mapping[Span, str]) -> list[Mark]:
    """The widest first, so that a narrower one lies on top."""
    pages = text.split(PAGE_BREAK)
    if page.number > len(pages):
        return []
    words, origin = pages[page.number - 1], sum(len(before) + 1 for before in pages[: page.number - 1])
    spelt = [letters_of(character) for character in words]
    letters, offsets = "".join(spelt), [0, *accumulate(map(len, spelt))]
    marks = []
    for span in sorted(keys, key=lambda span: span.start - span.end):
        for piece in _PIECE.finditer(words, max(span.start - origin, 0), max(span.end - origin, 0)):
            own = Span(offsets[piece.start()], offsets[piece.end()])
            at = _find(letters, own, page.letters) if own.end > own.start else None
            if at is None:
                marks.append(Mark(keys[span], None))
            else:
                marks += [Mark(keys[span], box) for box in _lines(page.boxes[at : at + own.end - own.start])]
    return marks


def _find(read: str, own: Span, drawn: str) -> int | None:
    """Among several, the one with the same neighbours, or else the one with the same rank."""
    wanted = read[own.start : own.end]
    in_read, in_drawn = (_places(wanted, letters) for letters in (read, drawn))
    before, after = read[: own.start][: -_CONTEXT - 1 : -1], read[own.end :][:_CONTEXT]

    def likeness(at: int) -> int:
        pairs = (before, drawn[:at][: -_CONTEXT - 1 : -1]), (after, drawn[at + len(wanted) :][:_CONTEXT])
        return sum(sum(takewhile(bool, map(str.__eq__, *pair))) for pair in pairs)

    scores = list(map(likeness, in_drawn))
    if max(scores, default=0) >= _TELLING_CONTEXT and scores.count(max(scores)) == 1:
        return in_drawn[scores.index(max(scores))]
    return in_drawn[in_read.index(own.start)] if len(in_read) == len(in_drawn) else None


def _places(wanted: str, letters: str) -> list[int]:
    return [match.start() for match in regex.finditer(regex.escape(wanted), letters, overlapped=True)]


def _lines(boxes: list[Box]) -> Iterator[Box]:
    """Joins letters that run on, across the page or, where it is turned, down it."""
    line = boxes[0]
    for box in boxes[1:]:
        same_row = abs(box.top - line.top) + abs(box.bottom - line.bottom) < box.bottom - box.top
        same_column = abs(box.left - line.left) + abs(box.right - line.right) < (box.right - box.left) / 2
        if same_row or same_column:
            line = Box(*map(min, line[:2], box[:2]), *map(max, line[2:], box[2:]))
        else:
            yield line
            line = box
    yield line
