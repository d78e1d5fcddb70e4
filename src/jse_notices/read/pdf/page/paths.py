"""Sorts a page's paths into rules, filled areas, and shapes, which are all the rest."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise, repeat

import pypdfium2.raw as pdfium_c

from jse_notices.read.pdf.page import pdfium_batch
from jse_notices.read.pdf.page.geometry import Box, Matrix, ObjectBox, bounding_box, edges_of, transformed
from jse_notices.read.pdf.page.objects import GRADIENT, PATH, PICTURE, Colour, PageObjects

_Point = tuple[float, float]

_THICKEST_RULE = 4.5
_DASH_GAP = 2.5
_STRAIGHT = 0.6
_ROUNDED_CORNER = 20
TICK_BOX_SIDES = (5.5, 17)


@dataclass(slots=True, eq=False)
class Area(ObjectBox):
    """A painted rectangle. A gradient has no one `colour`."""

    colour: Colour | None


@dataclass(slots=True, eq=False)
class Rule(Box):
    """A thin line, level or upright, and the objects that draw it."""

    orders: list[int]


class Paths:
    """The rules, areas, tick boxes (`squares`), other shapes and pictures of one page.

    `horizontal` is sorted down the page, and `vertical` from left to right. The pieces of one rule are joined.
    """

    def __init__(self, objects: PageObjects) -> None:
        self._objects = objects
        self.horizontal: list[Rule] = []
        self.vertical: list[Rule] = []
        self.areas = [_painted(objects.box(order), None) for order in objects.orders(GRADIENT)]
        self.squares: list[ObjectBox] = []
        self.shapes: list[ObjectBox] = []
        pictures = [objects.box(order) for order in objects.orders(PICTURE)]
        strips = _strips(pictures)
        self.pictures = [picture for picture in pictures if picture in strips or not self._take_as_rule(picture)]
        wide: list[ObjectBox] = []
        # Word draws a speck at each corner of each cell, and the edges between them as well.
        for order in objects.orders(PATH):
            left, bottom, right, top = objects.edges[order]
            if (right - left > 1 or top - bottom > 1) and not self._take_as_rule(
                drawn := ObjectBox(left, bottom, right, top, order)
            ):
                wide.append(drawn)
        for drawn, matrix in zip(wide, objects.matrices([drawn.order for drawn in wide]), strict=True):
            self._classify(drawn, matrix)
        self.horizontal = _joined(sorted(self.horizontal, key=lambda rule: (-round(rule.bottom + rule.top), rule.left)))
        self.vertical = _joined(sorted(self.vertical, key=lambda rule: (round(rule.left + rule.right), rule.bottom)))

    def _take_as_rule(self, drawn: ObjectBox) -> bool:
        """Adds the object to the rules if it is thin enough, and returns whether it did."""
        width, height = drawn.right - drawn.left, drawn.top - drawn.bottom
        if width > _THICKEST_RULE < height:
            return False
        (self.horizontal if width >= height else self.vertical).append(
            Rule(drawn.left, drawn.bottom, drawn.right, drawn.top, [drawn.order])
        )
        return True

    def _classify(self, drawn: ObjectBox, matrix: Matrix) -> None:
        """Adds a path to the shapes, or its parts to the rules, areas and squares."""
        handle = self._objects.handles[drawn.order]
        ((filled, stroked),) = pdfium_batch.draw_modes([handle])
        subpaths = list(subpaths_of(handle, matrix))
        if not subpaths or not all(_is_boxy(points, curved, filled) for points, curved in subpaths):
            self.shapes.append(drawn)
            return
        reach = pdfium_batch.stroke_widths([handle])[0][0] * math.hypot(*matrix[:2]) / 2 if stroked else 0
        for points, _ in subpaths:
            box = ObjectBox(*edges_of(points), drawn.order)
            if stroked and len(points) > 3 and _is_tick_box(box):
                self.squares.append(box)
                continue
            if filled and not self._take_as_rule(box):
                self.areas.append(_painted(box, pdfium_batch.fill_colours([handle])[0][:3]))
            for side in pairwise(points) if stroked else ():
                left, bottom, right, top = edges_of(side)
                stroke = ObjectBox(left - reach, bottom - reach, right + reach, top + reach, drawn.order)
                if _is_straight(*side) and not self._take_as_rule(stroke):
                    self.areas.append(_painted(stroke, pdfium_batch.stroke_colours([handle])[0][:3]))


def _strips(pictures: list[ObjectBox]) -> set[ObjectBox]:
    """Finds the pictures that are slices of one, drawn edge to edge. Each alone may be as thin as a rule."""
    stacks: list[list[ObjectBox]] = []
    for picture in pictures:
        last = stacks[-1][-1] if stacks else None
        if last and last.overlaps(picture, -_STRAIGHT) and abs(last.width - picture.width) < 1 < picture.width / 8:
            stacks[-1].append(picture)
        else:
            stacks.append([picture])
    return {strip for stack in stacks if bounding_box(stack).height > _THICKEST_RULE and stack[1:] for strip in stack}


def _painted(drawn: ObjectBox, colour: Colour | None) -> Area:
    return Area(drawn.left, drawn.bottom, drawn.right, drawn.top, drawn.order, colour)


def subpaths_of(path: pdfium_batch.Handle, matrix: Matrix) -> Iterator[tuple[list[_Point], list[bool]]]:
    """Yields the points of each connected part of a path, and for each point whether a curve leads to it."""
    segments = pdfium_batch.handles(map(pdfium_batch.segment, repeat(path), range(pdfium_batch.count_segments(path))))
    points = [transformed(x, y, matrix) for x, y in pdfium_batch.points(segments)]
    kinds = list(map(pdfium_batch.segment_kind, segments))
    starts = [index for index, kind in enumerate(kinds) if kind == pdfium_c.FPDF_SEGMENT_MOVETO]
    for start, end in pairwise([*starts, len(points)]):
        if end - start > 1:
            yield points[start:end], [kind == pdfium_c.FPDF_SEGMENT_BEZIERTO for kind in kinds[start:end]]


def _is_straight(start: _Point, end: _Point) -> bool:
    return abs(start[0] - end[0]) < _STRAIGHT or abs(start[1] - end[1]) < _STRAIGHT


def _is_boxy(points: list[_Point], curved: list[bool], filled: bool) -> bool:
    """Whether the points make level and upright lines, a frame with round corners, or a rule with mitred ends."""
    box = Box(*edges_of(points))
    sides = list(zip(pairwise(points), curved[1:], strict=True))
    if any(curved):
        corners = [math.dist(*side) for side, curve in sides if curve]
        lines = [side for side, curve in sides if not curve]
        is_frame = len(corners) == 12 and max(corners) < _ROUNDED_CORNER and len(lines) >= 3
        return is_frame and max(box.width, box.height) > TICK_BOX_SIDES[0] and all(_is_straight(*s) for s in lines)
    if min(box.width, box.height) <= _THICKEST_RULE < max(box.width, box.height) / 3:
        return True
    if filled:
        return len(points) <= 6 and all(_is_straight(*side) for side in pairwise([*points, points[0]]))
    return all(_is_straight(*side) for side, _ in sides)


def _is_tick_box(box: Box) -> bool:
    return TICK_BOX_SIDES[0] < box.width < TICK_BOX_SIDES[1] and abs(box.width - box.height) < 1.5


def _joined(pieces: list[Rule]) -> list[Rule]:
    """Joins the dashes and segments that lie in one line. `pieces` are sorted along their lines."""
    rules: list[Rule] = []
    for piece in pieces:
        last = rules[-1] if rules else None
        in_line = last and (
            abs(last.top - piece.top) + abs(last.bottom - piece.bottom) < _STRAIGHT
            or abs(last.left - piece.left) + abs(last.right - piece.right) < _STRAIGHT
        )
        if last and in_line and last.overlaps(piece, -_DASH_GAP):
            last.right, last.top = max(last.right, piece.right), max(last.top, piece.top)
            last.orders += piece.orders
        else:
            rules.append(piece)
    return rules
