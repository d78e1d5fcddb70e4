"""The boxes and matrices that describe a page. Lengths are in points, and heights grow up the page."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

Matrix = tuple[float, ...]
IDENTITY: Matrix = (1, 0, 0, 1, 0, 0)

# These are shares of the page's height, and at the sides of its width.
_HEAD, _FOOT, _EDGE = 0.22, 0.15, 0.09


def multiplied(first: Matrix, second: Matrix) -> Matrix:
    """Returns the matrix that applies the first and then the second."""
    a, b, c, d, e, f = first
    p, q, r, s, _, _ = second
    return (a * p + b * r, a * q + b * s, c * p + d * r, c * q + d * s, *transformed(e, f, second))


def inverted(matrix: Matrix) -> Matrix:
    """Returns the matrix that undoes this one."""
    a, b, c, d, e, f = matrix
    determinant = a * d - b * c
    return tuple(value / determinant for value in (d, -b, -c, a, c * f - d * e, b * e - a * f))


def transformed(x: float, y: float, matrix: Matrix) -> tuple[float, float]:
    a, b, c, d, e, f = matrix
    return a * x + c * y + e, b * x + d * y + f


def transformed_edges(edges: Sequence[float], matrix: Matrix) -> tuple[float, ...]:
    """Returns the left, bottom, right and top of the smallest box round a transformed box."""
    if matrix is IDENTITY:
        return tuple(edges)
    left, bottom, right, top = edges
    return edges_of([transformed(x, y, matrix) for x in (left, right) for y in (bottom, top)])


def edges_of(points: Sequence[tuple[float, float]]) -> tuple[float, float, float, float]:
    xs, ys = zip(*points, strict=True)
    return min(xs), min(ys), max(xs), max(ys)


@dataclass(slots=True, eq=False)
class Box:
    """A rectangle that is square to the page. `centre` is its middle from side to side, and `level` in height."""

    left: float
    bottom: float
    right: float
    top: float

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.top - self.bottom

    @property
    def centre(self) -> float:
        return (self.left + self.right) / 2

    @property
    def level(self) -> float:
        return (self.bottom + self.top) / 2

    def overlaps(self, other: "Box", depth: float = 0) -> bool:
        """Whether the boxes overlap by more than `depth`. A negative depth takes in near misses."""
        return (
            self.bottom + depth < other.top
            and other.bottom + depth < self.top
            and self.left + depth < other.right
            and other.left + depth < self.right
        )

    def contains(self, other: "Box", slack: float = 0) -> bool:
        """Whether the other box sticks out of this one by no more than `slack`."""
        return (
            self.bottom - slack <= other.bottom
            and other.top <= self.top + slack
            and self.left - slack <= other.left
            and other.right <= self.right + slack
        )

    def intersection(self, other: "Box") -> "Box":
        left, bottom = max(self.left, other.left), max(self.bottom, other.bottom)
        return Box(left, bottom, max(left, min(self.right, other.right)), max(bottom, min(self.top, other.top)))


def bounding_box(boxes: Sequence[Box]) -> Box:
    lefts, bottoms, rights, tops = zip(*((box.left, box.bottom, box.right, box.top) for box in boxes), strict=True)
    return Box(min(lefts), min(bottoms), max(rights), max(tops))


@dataclass(slots=True, eq=False)
class ObjectBox(Box):
    """The box of something drawn. `order` is its place in the page's drawing order."""

    order: int


@dataclass(slots=True, eq=False)
class Run(ObjectBox):
    """Text that was drawn in one go, with the white space after it.

    `start` and `end` index the page's characters. `end` is -1 for a single glyph, and for text that we made up, such as
    a drawn tick box.
    """

    text: str
    start: int
    end: int
    baseline: float
    size: float


class Margins(NamedTuple):
    """The head, the foot and the sides of a sheet of paper."""

    paper: Box

    @property
    def body(self) -> Box:
        """The part of the page that the margins leave."""
        return self._less(_HEAD, _FOOT)

    def strips(self) -> list[Box]:
        """Returns the head, the foot, and the two sides between them."""
        paper, body = self.paper, self.body
        return [
            Box(paper.left, body.top, paper.right, paper.top),
            Box(paper.left, paper.bottom, paper.right, body.bottom),
            Box(paper.left, body.bottom, body.left, body.top),
            Box(body.right, body.bottom, paper.right, body.top),
        ]

    def in_head(self, box: Box) -> bool:
        return box.bottom >= self.body.top

    def at_edge(self, box: Box) -> bool:
        """Whether the box is in the narrower margins where a word processor puts no body text by default."""
        return not box.overlaps(self._less(_EDGE, _EDGE))

    def _less(self, head: float, foot: float) -> Box:
        paper, side = self.paper, _EDGE * self.paper.width
        top, bottom = paper.top - head * paper.height, paper.bottom + foot * paper.height
        return Box(paper.left + side, bottom, paper.right - side, top)
