"""Sorts positioned pieces of text into lines, for the geometry reader and for OCR."""

from collections.abc import Iterable
from typing import NamedTuple

ORDINALS = ("st", "nd", "rd", "th")


class Piece(NamedTuple):
    """`baseline` grows down the page. `doubts` are the indexes of characters that OCR was unsure of."""

    text: str
    left: float
    right: float
    baseline: float
    size: float
    doubts: tuple[int, ...] = ()


def group_lines(pieces: Iterable[Piece]) -> list[list[Piece]]:
    """Lines from top to bottom, each from left to right."""
    lines: list[list[Piece]] = []
    anchor: Piece | None = None
    for piece in sorted(pieces, key=lambda piece: piece.baseline):
        if anchor is None or not _share_a_line(anchor, piece):
            lines.append([])
            anchor = piece
        elif piece.size > anchor.size:
            anchor = piece  # A superscript comes first, but the full-size text sets the line's level.
        lines[-1].append(piece)
    return [sorted(line, key=lambda piece: piece.left) for line in lines]


def _share_a_line(upper: Piece, lower: Piece) -> bool:
    reach = 0.65 if upper.size < 0.9 * lower.size else 0.5
    return lower.baseline - upper.baseline <= reach * min(max(upper.size, lower.size), 2 * min(upper.size, lower.size))
