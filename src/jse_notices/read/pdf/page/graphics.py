"""Accounts for a page's pictures and shapes. Whatever is not a known harmless kind is reported."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from jse_notices.read.pdf import ocr
from jse_notices.read.pdf.page import render_diff
from jse_notices.read.pdf.page.drawing import Drawing
from jse_notices.read.pdf.page.geometry import Box, Ink, Run, around
from jse_notices.read.pdf.page.margins import Margins
from jse_notices.read.pdf.page.paths import TICK_BOX_SIDES, Area, Paths

_NEAR, _BULLET_INDENT = 6, 36
_DARK = 128
# PDFium gives this colour for a tiling pattern, which can spell anything.
_PATTERN = (191, 191, 191)
_LOGO_WIDTH, _LOGO_HEIGHT = 0.45, 130
_LOWEST_LOGO, _WIDEST_LOGO_SHAPE = 20, 7
_BLEED = 25
_CAPTION_WIDTH = 0.4
_MARKET_NOTICE = re.compile(
    r"market\s+notice|notice\s+(?:number|no)\b|relates\s+to:|single\s+stock|futures\s+(?:contract|position)", re.I
)
_JSE_NAME = re.compile(r"jse?|johannesburg|stock|exchange|clear|limited|[\W_]", re.I)
_STRAY_LETTERS = 2


@dataclass(eq=False)
class Figure:
    box: Box
    orders: list[int]


@dataclass
class Stationery:
    """What the pages read so far tell about the next ones of the same document."""

    first_page: str = ""
    logos: list[Box] = field(default_factory=list)


def drawn_tick_boxes(paths: Paths, runs: list[Run]) -> Iterator[Run]:
    """A small square as the character that it stands for, unless it has one typed in it."""
    for square in paths.squares:
        if not any(square.overlaps(run, 1) for run in runs):
            ticked = any(_ticks(square, ink) for ink in [*paths.shapes, *paths.areas])
            left, bottom, right, top = square.left, square.bottom, square.right, square.top
            yield Run(left, bottom, right, top, square.order, "☒ " if ticked else "☐ ", 0, -1, bottom + 1, top - bottom)


def unexplained(drawing: Drawing, figures: list[Figure], runs: list[Run], number: int, known: Stationery) -> Box | None:
    """The first of the figures that shows and is of no harmless kind."""
    for figure in figures:
        if _is_bullet(figure.box, runs) or any(_same_place(figure.box, logo) for logo in known.logos):
            continue
        if runs and (_is_stationery(drawing, figure, runs, number) or _is_logo(drawing, figure, runs, number, known)):
            known.logos.append(figure.box)
        elif render_diff.shows(drawing, figure.orders, figure.box):
            return figure.box
    return None


def pictures(paths: Paths) -> list[Figure]:
    return [Figure(picture, [picture.order]) for picture in paths.pictures]


def drawings(paper: Box, paths: Paths, outlines: list[Ink], runs: list[Run]) -> list[Figure]:
    """The page's shapes, those near each other as one figure. `outlines` is text that has no characters."""
    figures: list[Figure] = []
    for shape in (*paths.shapes, *outlines, *_blots(paper, paths.areas, runs)):
        if not any(_ticks(square, shape) for square in paths.squares):
            near = [figure for figure in figures if figure.box.overlaps(shape, -_NEAR)]
            orders = [order for figure in near for order in figure.orders]
            figures = [figure for figure in figures if figure not in near]
            figures.append(Figure(around([shape, *(figure.box for figure in near)]), [*orders, shape.order]))
    return figures


def _ticks(square: Box, ink: Box) -> bool:
    return square.holds(ink, 4) and square.overlaps(ink, 1)


def _blots(paper: Box, areas: list[Area], runs: list[Run]) -> Iterator[Ink]:
    """Areas that are no shading: a dark patch with nothing on it or beside it, or a sheet of pattern."""
    for area in areas:
        if area.colour == _PATTERN and area.height > paper.height / 4:
            yield area
        elif area.colour and sum(area.colour) < 3 * _DARK and min(area.width, area.height) >= 7:
            shades_text = any(area.overlaps(run, 1) for run in runs)
            if not shades_text and not any(other is not area and area.overlaps(other, -2) for other in areas):
                yield area


def _same_place(first: Box, second: Box) -> bool:
    return first.holds(second, 1) and second.holds(first, 1)


def _is_bullet(box: Box, runs: list[Run]) -> bool:
    """Or a tick box: small, and ahead of some text without touching any."""
    if max(box.width, box.height) > TICK_BOX_SIDES[1]:
        return False
    beside = [run for run in runs if run.bottom < box.top and box.bottom < run.top]
    in_the_way = any(run.left - 1 < box.right and box.left < run.right + _NEAR for run in beside)
    return not in_the_way and any(0 < run.left - box.right < _BULLET_INDENT for run in beside)


def _is_stationery(drawing: Drawing, figure: Figure, runs: list[Run], number: int) -> bool:
    """Drawn as part of the page, before the text, and with no ink where the body goes."""
    margins, order = Margins(drawing.paper), max(figure.orders)
    is_outermost = margins.at_edge(figure.box) and any(run.order > order for run in runs)
    # At the head of a later page, a picture that comes first may be the rest of a table or a sum.
    if number > 1 and margins.in_head(figure.box, first_page=False):
        is_strip = figure.box.height < max(_LOWEST_LOGO, figure.box.width / _WIDEST_LOGO_SHAPE)
        return figure.box.top > drawing.paper.top - _BLEED or (is_outermost and not is_strip)
    if is_outermost:
        return True
    body = margins.inside(first_page=number == 1)
    if any(run.order < order and run.overlaps(body) for run in runs) or body.holds(figure.box):
        return False
    if not figure.box.overlaps(body):
        # A letterhead has no text above it.
        return figure.box.top < body.top or not any(run.bottom > figure.box.top for run in runs)
    is_backdrop = figure.box.holds(body) and any(run.overlaps(body) for run in runs)
    return is_backdrop and not render_diff.shows(drawing, figure.orders, body)


def _is_logo(drawing: Drawing, figure: Figure, runs: list[Run], number: int, known: Stationery) -> bool:
    """Clear of the text, in a margin or among the closing lines. A stamp may be too, so in a notice it is read."""
    box, paper = figure.box, drawing.paper
    body = Margins(paper).inside(first_page=number == 1)
    if any(run.overlaps(box, run.size / 2) for run in runs):
        return False
    if box.overlaps(body):
        below = [run for run in runs if body.bottom < run.baseline < box.top]
        closes = all(run.width < _CAPTION_WIDTH * paper.width for run in below)
        if not closes or box.width > _LOGO_WIDTH * paper.width or box.height > _LOGO_HEIGHT:
            return False
    if known.first_page and not _MARKET_NOTICE.search(known.first_page):
        return True
    if not ocr.is_installed():
        return False
    words = ocr.words_in(render_diff.picture(drawing, box))
    if "js" not in words.lower():
        return not words and not box.overlaps(body)
    return len(_JSE_NAME.sub("", words)) <= _STRAY_LETTERS
