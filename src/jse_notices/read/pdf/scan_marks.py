"""Finds the ink on a scan that OCR does not report: a line through text, and marks that spell nothing."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from statistics import median
from typing import Any

from jse_notices.model.findings import Finding, error

# These are in pixels, on a page that is about 2,000 high.
_SHORTEST_RULE, _SMALLEST_MARK = 81, 48
_INK_CONTRAST = 28
_DARK = 140
_STRIKE_BAND = (0.38, 0.62)
_SHORTEST_STRIKE = 1.5
# The margins are left out, because logos, punched holes and the scanner's shadow are there.
_BODY_ROWS, _BODY_COLUMNS = (0.15, 0.88), (0.08, 0.92)
# Text that is far larger than the rest is a stamp, unless it is the logo or the title.
_TALLEST_LINE = 1.8
_TITLE = re.compile(r"\W*(?:js.?|(?:jse )?market notice)?\W*", re.I)


@dataclass
class Piece:
    """A line of text that OCR found. `doubts` are the indexes of the characters that the engine is unsure of."""

    text: str
    left: float
    right: float
    baseline: float
    size: float
    doubts: tuple[int, ...]
    corners: list[list[float]]
    picture: Any


def marks_on(page: Any, pieces: list[Piece], number: int) -> Iterator[Finding]:
    """Yields a finding for struck-out text on a scanned page, and one for a stamp or any other unread ink."""
    if struck := next((piece.text for piece in pieces if _is_struck(piece.picture)), None):
        yield error("struck_text", f"Page {number} has struck-out text, at “{struck}”. Look at the page.")
    tallest = _TALLEST_LINE * median([piece.size for piece in pieces] or [0])
    is_stamped = any(piece.size > tallest and not _TITLE.fullmatch(piece.text) for piece in pieces)
    if is_stamped or _has_unread_ink(page, pieces):
        yield error(
            "page_mark", f"Page {number} has a mark that is no line of text, such as a stamp. Look at the page."
        )


def _is_struck(line: Any) -> bool:
    """Whether a picture of a line of text has an unbroken stroke along its middle, longer than any letter."""
    import cv2
    import numpy

    height = len(line)
    band = line[round(_STRIKE_BAND[0] * height) : round(_STRIKE_BAND[1] * height) + 1].min(axis=2) < _DARK
    # Two rows are taken at a time, since a scanned line is never quite level.
    rows = (band[:-1] | band[1:]).astype("uint8")
    stroke = numpy.ones((1, round(_SHORTEST_STRIKE * height)), "uint8")
    return bool(rows.size and cv2.erode(rows, stroke, borderValue=0).any())


def _has_unread_ink(page: Any, pieces: list[Piece]) -> bool:
    """Whether the body of the page holds more than rules, shading, specks and the text that was read."""
    import cv2
    import numpy

    grey = cv2.medianBlur(page.min(axis=2), 3)
    ink = (grey < numpy.median(grey[::8, ::8]) - _INK_CONTRAST).astype("uint8")
    thickened, brush = cv2.dilate(ink, numpy.ones((3, 3), "uint8")), numpy.ones((7, 7), "uint8")
    for shape in ((1, _SHORTEST_RULE), (_SHORTEST_RULE, 1)):
        rules = cv2.morphologyEx(thickened, cv2.MORPH_OPEN, numpy.ones(shape, "uint8"))
        ink[cv2.dilate(rules, brush) > 0] = 0
    for piece in pieces:
        cv2.fillConvexPoly(ink, numpy.array(piece.corners, "int32"), 0)
    top, bottom = (round(share * ink.shape[0]) for share in _BODY_ROWS)
    left, right = (round(share * ink.shape[1]) for share in _BODY_COLUMNS)
    body = cv2.dilate(ink[top : bottom + 1, left : right + 1], brush)
    _, _, blots, _ = cv2.connectedComponentsWithStats(body)
    return bool((blots[1:, [cv2.CC_STAT_WIDTH, cv2.CC_STAT_HEIGHT]].min(axis=1) > _SMALLEST_MARK).any())
