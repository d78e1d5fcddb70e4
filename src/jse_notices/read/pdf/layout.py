"""Sorts positioned pieces of text into lines, for the page reader and for OCR."""

from collections.abc import Iterable
from operator import attrgetter
from typing import Protocol, TypeVar


class _Placed(Protocol):
    """`baseline` grows up the page."""

    left: float
    baseline: float
    size: float


_Piece = TypeVar("_Piece", bound=_Placed)
_BASELINE, _LEFT = attrgetter("baseline"), attrgetter("left")


def group_lines(pieces: Iterable[_Piece]) -> list[list[_Piece]]:
    """Lines from top to bottom, each from left to right."""
    lines: list[list[_Piece]] = []
    anchor: _Piece | None = None
    for piece in sorted(pieces, key=_BASELINE, reverse=True):
        if anchor is None or ((drop := anchor.baseline - piece.baseline) and not _shares_a_line(anchor, piece, drop)):
            lines.append([piece])
            anchor = piece
            continue
        if piece.size > anchor.size:
            anchor = piece  # A superscript comes first, but the full-size text sets the line's level.
        lines[-1].append(piece)
    for line in lines:
        line.sort(key=_LEFT)
    return lines


def _shares_a_line(upper: _Placed, lower: _Placed, drop: float) -> bool:
    if drop > upper.size and drop > lower.size:
        return False
    reach = 0.65 if upper.size < 0.9 * lower.size else 0.5
    return drop <= reach * min(max(upper.size, lower.size), 2 * min(upper.size, lower.size))
