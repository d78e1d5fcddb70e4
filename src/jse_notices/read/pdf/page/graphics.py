"""Gathers a page's pictures and shapes into figures, and sets aside those that are bullets or tick boxes."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from jse_notices.read.pdf.page.geometry import Box, ObjectBox, Run, bounding_box
from jse_notices.read.pdf.page.paths import TICK_BOX_SIDES, Area, Paths

# PDFium gives this colour for a tiling pattern, which can spell anything.
PATTERN = (191, 191, 191)
# These are in points.
_TOUCHING, _NEAR, _BULLET_INDENT = 0.5, 6, 36
_DARK = 128


@dataclass(eq=False)
class Figure:
    """Objects that a person sees as one picture or one drawing. `orders` are their places in the drawing order."""

    box: Box
    orders: list[int]
    is_picture: bool


def drawn_tick_boxes(paths: Paths, runs: list[Run]) -> Iterator[Run]:
    """Yields each small square as the character that it stands for, unless a character is typed in it."""
    for square in paths.squares:
        if not any(square.overlaps(run, 1) for run in runs):
            ticked = any(_ticks(square, shape) for shape in [*paths.shapes, *paths.areas])
            left, bottom, right, top = square.left, square.bottom, square.right, square.top
            yield Run(left, bottom, right, top, square.order, "☒ " if ticked else "☐ ", 0, -1, bottom + 1, top - bottom)


def figures_on(paper: Box, paths: Paths, outlines: list[ObjectBox], runs: list[Run]) -> list[Figure]:
    """Returns the page's pictures and then its drawings. `outlines` is text that has no characters."""
    shapes = [
        shape
        for shape in (*paths.shapes, *outlines, *_dark_patches(paper, paths.areas, runs))
        if not any(_ticks(square, shape) for square in paths.squares)
    ]
    figures = _clustered(paths.pictures, _TOUCHING, is_picture=True) + _clustered(shapes, _NEAR, is_picture=False)
    return [figure for figure in figures if not _is_bullet(figure.box, runs)]


def merged(figures: list[Figure]) -> Figure:
    """Makes one figure of several of one kind."""
    orders = [order for figure in figures for order in figure.orders]
    return Figure(bounding_box([figure.box for figure in figures]), orders, figures[0].is_picture)


def _clustered(boxes: Iterable[ObjectBox], gap: float, *, is_picture: bool) -> list[Figure]:
    """Joins the objects that are within `gap` of each other. A printer driver cuts one picture into many strips."""
    figures: list[Figure] = []
    for box in boxes:
        # A picture that lies on another, as a logo does on a sheet of letterhead, is no strip of it.
        near = [f for f in figures if f.box.overlaps(box, -gap) and not (is_picture and f.box.overlaps(box, 1))]
        figures = [figure for figure in figures if figure not in near]
        figures.append(merged([*near, Figure(box, [box.order], is_picture)]))
    return figures


def _ticks(square: Box, shape: Box) -> bool:
    return square.contains(shape, 4) and square.overlaps(shape, 1)


def _dark_patches(paper: Box, areas: list[Area], runs: list[Run]) -> Iterator[ObjectBox]:
    """Yields the areas that are no shading: a dark patch with nothing on it or beside it, or a sheet of pattern."""
    for area in areas:
        if area.colour == PATTERN and area.height > paper.height / 4:
            yield area
        elif area.colour and sum(area.colour) < 3 * _DARK and min(area.width, area.height) >= 7:
            shades_text = any(area.overlaps(run, 1) for run in runs)
            if not shades_text and not any(other is not area and area.overlaps(other, -2) for other in areas):
                yield area


def _is_bullet(box: Box, runs: list[Run]) -> bool:
    """Whether the box is a bullet or a tick box: it is small, and stands ahead of some text without touching any."""
    if max(box.width, box.height) > TICK_BOX_SIDES[1]:
        return False
    beside = [run for run in runs if run.bottom < box.top and box.bottom < run.top]
    in_the_way = any(run.left - 1 < box.right and box.left < run.right + _NEAR for run in beside)
    return not in_the_way and any(0 < run.left - box.right < _BULLET_INDENT for run in beside)
