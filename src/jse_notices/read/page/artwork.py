"""Accounts for a page's pictures and shapes. Whatever is not a known harmless kind is reported."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from jse_notices.read import ocr
from jse_notices.read.page import eye
from jse_notices.read.page.drawing import PICTURE, Drawing
from jse_notices.read.page.geometry import Box, Ink, Run, around
from jse_notices.read.page.margins import Margins
from jse_notices.read.page.paths import TICK_BOX_SIDES, Paths

_NEAR = 6
_DARK = 128
# PDFium gives this colour for a tiling pattern, which can spell anything.
_PATTERN = (191, 191, 191)
_LOGO_WIDTH, _LOGO_HEIGHT = 0.45, 130
_CAPTION_WIDTH = 0.4
_ABOUT_DERIVATIVES = re.compile(r"market\s+notice|futures|derivatives", re.I)
_JSE_NAME = re.compile(r"jse?|johannesburg|stock|exchange|clear|limited|[\W_]", re.I)
_STRAY_LETTERS = 2


@dataclass
class Figure:
    """Pictures and shapes that stand together."""

    box: Box
    orders: list[int]


@dataclass
class Stationery:
    """What the pages read so far tell about the next ones of the same document."""

    pages: int
    is_notice: bool = False
    logos: list[Box] = field(default_factory=list)


def drawn_tick_boxes(paths: Paths, runs: list[Run]) -> Iterator[Run]:
    """A small square as the character that it stands for, unless it has one typed in it."""
    for square in paths.squares:
        if not any(square.overlaps(run, 1) for run in runs):
            ticked = any(square.holds(ink, 4) and square.overlaps(ink, 1) for ink in paths.shapes + paths.areas)
            left, bottom, right, top = square.left, square.bottom, square.right, square.top
            yield Run(left, bottom, right, top, square.order, "☒ " if ticked else "☐ ", 0, -1, bottom + 1, top - bottom)


def unexplained(
    drawing: Drawing, paths: Paths, others: list[Ink], runs: list[Run], number: int, stationery: Stationery
) -> Iterator[tuple[Figure, bool]]:
    """Each figure to report, and whether it has a picture in it. `others` is more ink that spells no text."""
    if number == 1:
        stationery.is_notice = bool(paths.pictures or paths.shapes or stationery.pages > 1) and _is_notice(runs)
    shapes = paths.shapes + others + list(_blots(drawing, paths.areas, runs))
    for figure in [Figure(picture, [picture.order]) for picture in paths.pictures] + _figures(shapes):
        if _is_bullet(figure.box, runs) or any(_same_place(figure.box, logo) for logo in stationery.logos):
            continue
        if _is_stationery(drawing, figure, runs, number) or _is_logo(drawing, figure, runs, number, stationery):
            stationery.logos.append(figure.box)
        elif eye.shows(drawing, figure.orders, figure.box):
            yield figure, drawing.kinds[figure.orders[0]] == PICTURE


def _is_notice(runs: list[Run]) -> bool:
    return bool(_ABOUT_DERIVATIVES.search("".join(run.text for run in runs)))


def _blots(drawing: Drawing, areas: list[Ink], runs: list[Run]) -> Iterator[Ink]:
    """Areas that are no shading: a dark patch with nothing on it or beside it, or a sheet of pattern."""
    for area, colour in zip(areas, drawing.colours(areas), strict=True):
        if colour[:3] == _PATTERN and area.height > drawing.paper.height / 4:
            yield area
        elif sum(colour[:3]) < 3 * _DARK and min(area.width, area.height) >= 7:
            shades_text = any(area.overlaps(run, 1) for run in runs)
            if not shades_text and not any(other is not area and area.overlaps(other, -2) for other in areas):
                yield area


def _figures(shapes: list[Ink]) -> list[Figure]:
    figures: list[Figure] = []
    for shape in shapes:
        near = [figure for figure in figures if figure.box.overlaps(shape, -_NEAR)]
        figures = [figure for figure in figures if not figure.box.overlaps(shape, -_NEAR)]
        orders = [order for figure in near for order in figure.orders]
        figures.append(Figure(around([shape, *(figure.box for figure in near)]), [*orders, shape.order]))
    return figures


def _same_place(first: Box, second: Box) -> bool:
    return first.holds(second, 1) and second.holds(first, 1)


def _is_bullet(box: Box, runs: list[Run]) -> bool:
    """Or a tick box: small, and ahead of some text without touching any."""
    if max(box.width, box.height) > TICK_BOX_SIDES[1]:
        return False
    beside = [run for run in runs if run.bottom < box.top and box.bottom < run.top and run.text != "☒ "]
    in_the_way = any(run.left - 1 < box.right and box.left < run.right + _NEAR for run in beside)
    return not in_the_way and any(run.left > box.right for run in beside)


def _is_stationery(drawing: Drawing, figure: Figure, runs: list[Run], number: int) -> bool:
    """Drawn as part of the page, before the text, and with no ink where the body goes."""
    margins, order = Margins(drawing.paper), max(figure.orders)
    if margins.at_edge(figure.box) and any(run.order > order for run in runs):
        return True
    # At the head of a later page, a picture that comes first may be the rest of a table.
    if number > 1 and margins.in_head(figure.box, first_page=False):
        return False
    body = margins.inside(first_page=number == 1)
    if any(run.order < order and run.overlaps(body) for run in runs) or body.holds(figure.box):
        return False
    is_backdrop = figure.box.holds(body) and not eye.shows(drawing, figure.orders, body)
    return is_backdrop or not figure.box.overlaps(body)


def _is_logo(drawing: Drawing, figure: Figure, runs: list[Run], number: int, stationery: Stationery) -> bool:
    """Clear of the text, in a margin or among the closing lines. A stamp may be too, so in a notice it is read."""
    box, paper = figure.box, drawing.paper
    body = Margins(paper).inside(first_page=number == 1)
    if any(run.overlaps(box, run.size / 2) for run in runs):
        return False
    if box.overlaps(body):
        below = [run for run in runs if body.bottom < run.baseline < box.top]
        closes = number == stationery.pages and all(run.width < _CAPTION_WIDTH * paper.width for run in below)
        if not closes or box.width > _LOGO_WIDTH * paper.width or box.height > _LOGO_HEIGHT:
            return False
    if not stationery.is_notice:
        return True
    if not ocr.is_installed():
        return False
    words = ocr.words_in(eye.picture(drawing, box))
    return len(_JSE_NAME.sub("", words)) <= _STRAY_LETTERS and (not box.overlaps(body) or bool(words))
