"""Sorts positioned pieces of text into lines, for the page reader and for OCR."""

from collections.abc import Iterable
from operator import attrgetter
from typing import Protocol, TypeVar


class _Placed(Protocol):
    """A piece of text with a place on the page. `baseline` grows up the page."""

    left: float
    baseline: float
    size: float


_Piece = TypeVar("_Piece", bound=_Placed)
_BASELINE, _LEFT = attrgetter("baseline"), attrgetter("left")
# This is a share of the font size.
_CLOSEST_LINES = 0.95


def group_lines(pieces: Iterable[_Piece]) -> list[list[_Piece]]:
    """Returns the lines from top to bottom, each from left to right."""
    lines: list[list[_Piece]] = []
    anchor: _Piece | None = None
    for piece in sorted(pieces, key=_BASELINE, reverse=True):
        if anchor is None or (piece.baseline != anchor.baseline and not _joins(lines[-1], anchor, piece)):
            lines.append([piece])
            anchor = piece
            continue
        if piece.size > anchor.size:
            anchor = piece  # A superscript comes first, but the full-size text sets the line's level.
        lines[-1].append(piece)
    for line in lines:
        line.sort(key=_LEFT)
    return lines


def _joins(line: list[_Piece], anchor: _Piece, piece: _Piece) -> bool:
    """Whether a piece that stands lower than the line's anchor is part of that line."""
    drop = anchor.baseline - piece.baseline
    if drop > anchor.size and drop > piece.size:
        return False
    reach = 0.65 if anchor.size < 0.9 * piece.size else 0.5
    if drop > reach * min(max(anchor.size, piece.size), 2 * min(anchor.size, piece.size)):
        return False
    # A large page number may be level with two lines of small print, which are still two lines.
    highest = line[0]
    return highest.baseline - piece.baseline <= _CLOSEST_LINES * max(highest.size, piece.size)
