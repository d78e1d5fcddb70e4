"""Gets pictures of a PDF's pages, and finds the words of a source text on them."""

import pickle
import subprocess
import sys
import unicodedata
from collections.abc import Iterator
from functools import lru_cache
from itertools import accumulate, takewhile
from typing import Literal, NamedTuple

import regex

from jse_notices.model.findings import Finding
from jse_notices.model.text import PAGE_BREAK, Span
from jse_notices.report.marks import Marks, Tone

_MOST_PAGES = 10
_SECONDS = 20
_COMMAND = (sys.executable, "-P", "-m", "jse_notices.desk.pdf_renderer")

# A PDF may draw a table column by column, so each cell and line is looked for by itself.
_PIECE = regex.compile(r"[^\n\t]+")
# This many letters on each side are compared, and this many must agree to tell one place from another.
_CONTEXT, _LEAST_AGREEMENT = 40, 8


class Box(NamedTuple):
    """A rectangle on a drawn page, in pixels from the top left."""

    left: int
    top: int
    right: int
    bottom: int


class PageImage(NamedTuple):
    """A drawn page, with its letters in the order in which the PDF gives them."""

    number: int
    width: int
    height: int
    jpeg: str
    """The picture, in base 64."""
    letters: str
    boxes: list[Box]
    """The place of each of the letters."""


class Rendering(NamedTuple):
    """The pages that were drawn, and how many the whole file has."""

    pages: list[PageImage]
    page_count: int


def letters_of(text: str) -> str:
    """Keep only letters and digits, which are the same however a reader spaces, wraps or punctuates them."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", text).casefold()))


def render_pages(data: bytes, password: str | None, first: int, count: int = _MOST_PAGES) -> Rendering | None:
    """Draw up to `count` pages from page `first`. Return None where the file cannot be drawn."""
    try:
        return _render_in_subprocess(data, password, first, count)
    except (subprocess.SubprocessError, OSError, pickle.UnpicklingError, EOFError):
        return None


# The cache keeps no exception, so a page that timed out on a busy machine is tried again at the next request.
@lru_cache(maxsize=16)
def _render_in_subprocess(data: bytes, password: str | None, first: int, count: int) -> Rendering:
    task = pickle.dumps((data, password, first, count))
    answer = subprocess.run(_COMMAND, input=task, capture_output=True, timeout=_SECONDS, check=True).stdout
    rendering: Rendering = pickle.loads(answer)
    return rendering


class PageMark(NamedTuple):
    """A highlight on a drawn page, with the key by which a field or a finding points to it."""

    key: str
    box: Box | None
    """None where the page is known but the place is not, as on a scan."""
    tone: Tone | Literal["area"] | None


def finding_marks(page: PageImage, findings: list[Finding], marks: Marks) -> list[PageMark]:
    """Outline what the findings report on this page. A stamp is left out of the text, so it has no evidence."""
    return [
        PageMark(marks.of_finding(finding) or "", area_on(page, finding), "area")
        for finding in findings
        if finding.page == page.number
    ]


def area_on(page: PageImage, finding: Finding) -> Box | None:
    """Turn a finding's area, which is in thousandths of the page, into pixels."""
    sizes = (page.width, page.height) * 2
    return Box(*(side * size // 1000 for side, size in zip(finding.area, sizes, strict=True))) if finding.area else None


def text_marks(page: PageImage, text: str, marks: Marks) -> list[PageMark]:
    """Find each marked span of the text on this page. The widest comes first, so that a narrower one lies on top."""
    pages = text.split(PAGE_BREAK)
    if page.number > len(pages):
        return []
    words, origin = pages[page.number - 1], sum(len(before) + 1 for before in pages[: page.number - 1])
    spelt = [letters_of(character) for character in words]
    letters, offsets = "".join(spelt), [0, *accumulate(map(len, spelt))]
    found = []
    for span, key in sorted(marks.keys.items(), key=lambda item: item[0].start - item[0].end):
        for piece in _PIECE.finditer(words, max(span.start - origin, 0), max(span.end - origin, 0)):
            own = Span(offsets[piece.start()], offsets[piece.end()])
            at = _find(letters, own, page.letters) if own.end > own.start else None
            boxes = [None] if at is None else _join_into_lines(page.boxes[at : at + own.end - own.start])
            found += [PageMark(key, box, marks.tone([key])) for box in boxes]
    return found


def _find(read: str, own: Span, drawn: str) -> int | None:
    """Return where a span of the letters that were read stands among those that were drawn.

    Where the words occur several times, take the place with the same neighbours, or else the same occurrence.
    """
    wanted = read[own.start : own.end]
    in_read, in_drawn = (_places(wanted, letters) for letters in (read, drawn))
    before, after = read[: own.start][: -_CONTEXT - 1 : -1], read[own.end :][:_CONTEXT]

    def likeness(at: int) -> int:
        pairs = (before, drawn[:at][: -_CONTEXT - 1 : -1]), (after, drawn[at + len(wanted) :][:_CONTEXT])
        return sum(sum(takewhile(bool, map(str.__eq__, *pair))) for pair in pairs)

    scores = list(map(likeness, in_drawn))
    if max(scores, default=0) >= _LEAST_AGREEMENT and scores.count(max(scores)) == 1:
        return in_drawn[scores.index(max(scores))]
    return in_drawn[in_read.index(own.start)] if len(in_read) == len(in_drawn) else None


def _places(wanted: str, letters: str) -> list[int]:
    return [match.start() for match in regex.finditer(regex.escape(wanted), letters, overlapped=True)]


def _join_into_lines(boxes: list[Box]) -> Iterator[Box]:
    """Join the boxes of letters that stand in one row, or in one column where the page is turned."""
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
