"""Decides which of a page's pictures and drawings are stationery. Every other one that shows is a mark, to be reported.

A JSE logo is stationery wherever it is. So is whatever was drawn in a margin before the body, stays clear of the text,
and cannot be a word. A letterhead with unread words on it is a mark, because a stamp looks just the same.

A person accepts a picture by its fingerprint. That is an exact hash and no perceptual one, so that a picture with a
word added can never share it. It does not depend on where the picture stands or how large it is.
"""

import hashlib
import math
import re
from collections.abc import Iterator
from itertools import pairwise
from typing import Any, NamedTuple

from jse_notices.read.pdf.page import logos, render_diff
from jse_notices.read.pdf.page.geometry import Box, Margins, Run, bounding_box
from jse_notices.read.pdf.page.graphics import PATTERN, Figure, merged
from jse_notices.read.pdf.page.ink import inks_of
from jse_notices.read.pdf.page.objects import PATH, TEXT, PageObjects
from jse_notices.read.pdf.page.paths import Paths, subpaths_of

_MARKET_NOTICE = re.compile(
    r"market\s+notice|notice\s+(?:number|no)\b|relates\s+to:|single\s+stock|futures\s+(?:contract|position)", re.I
)
_ENOUGH_TO_TELL = 300
# These are in points. Ink that is lower than `_LOWEST_LOGO` may be part of a line of text.
_LOWEST_LOGO, _TALLEST_LOGO, _PADDING = 16, 130, 2
# These are shares of the page's width.
_WIDEST_LOGO, _WIDEST_CAPTION = 0.45, 0.4
_PIXELS_PER_POINT, _MOST_PIXELS, _MOST_ENLARGEMENT = 4, 300_000, 1.5

# A step shorter than this share of the drawing's size counts as no step.
_SHORTEST_STEP = 0.0004


class Mark(NamedTuple):
    """A figure that is no stationery. Only one in a margin has a fingerprint, by which a person can accept it."""

    figure: Figure
    fingerprint: str | None = None


class _Appearance(NamedTuple):
    """What a figure's ink is. `glyphs` are the boxes, in points, of the patches that may be letters."""

    is_logo: bool = False
    is_wordless: bool = False
    glyphs: tuple[Box, ...] = ()


# Nearly every notice has the same letterhead, so what was found is kept by its pixels. The PDFium lock guards this.
_appearances: dict[bytes, _Appearance] = {}
_MOST_REMEMBERED = 1000


class Stationery:
    """What the pages read so far tell about the next ones of the same document."""

    def __init__(self) -> None:
        self.has_text = False
        self.may_be_notice = True

    def note_text(self, number: int, text: str) -> None:
        """Takes in a page's text. A first page that is plainly no market notice spares its logos any examination."""
        self.has_text |= bool(text)
        if (number == 1 and len(text) > _ENOUGH_TO_TELL) or not self.may_be_notice:
            self.may_be_notice = bool(_MARKET_NOTICE.search(text))


class MarkFinder:
    """Sorts the figures of one page into stationery and marks."""

    def __init__(self, objects: PageObjects, paths: Paths, runs: list[Run], known: Stationery) -> None:
        self._objects, self._paths, self._runs, self._known = objects, paths, runs, known
        self._margins = Margins(objects.paper)
        self._body = self._margins.body

    def marks(self, figures: list[Figure]) -> list[Mark]:
        """Returns the figures that show and are no stationery."""
        objects = self._objects
        in_body: list[Mark] = []
        head: list[Figure] = []
        foot: list[Figure] = []
        for figure in figures:
            if not self._known.may_be_notice and self._stands_like_a_logo(figure):
                continue
            # A page of outlined text has hundreds of figures, and one mark in the body holds it already.
            if self._body.contains(figure.box) and any(mark.figure.is_picture == figure.is_picture for mark in in_body):
                in_body.append(Mark(figure))
            elif not self._is_sheet(figure) and self._appearance(figure, figure.box).is_logo:
                continue
            elif render_diff.shows(objects, figure.orders, figure.box.intersection(self._body)):
                in_body.append(Mark(figure))
            elif render_diff.shows(objects, figure.orders, figure.box):
                (head if figure.box.level > self._body.level else foot).append(figure)
        return [*in_body, *self._marks_in_margin(head), *self._marks_in_margin(foot)]

    def _is_sheet(self, figure: Figure) -> bool:
        """Whether the figure is too tall for a logo, as a whole sheet of letterhead is."""
        return figure.box.height > self._objects.paper.height / 3

    def _marks_in_margin(self, figures: list[Figure]) -> Iterator[Mark]:
        inks = {figure: self._unknown_ink(figure) for figure in figures}
        plain = [figure for figure in figures if self._is_plain_stationery(figure, inks[figure])]
        # The letters of a word may each be a figure of their own.
        if sum(len(part.glyphs) for figure in plain for part in inks[figure]) > logos.MOST_PLAIN_GLYPHS:
            plain = []
        unknown = [figure for figure in figures if inks[figure] and figure not in plain]
        drawings = [figure for figure in unknown if not figure.is_picture]
        pictures = [figure for figure in unknown if figure.is_picture]
        for figure in pictures + ([merged(drawings)] if drawings else []):
            # What lies on the text may cross it out in one notice and miss it in the next, so it cannot be accepted.
            parts = [part for piece in ([figure] if figure.is_picture else drawings) for part in inks[piece]]
            covers_text = self._touches([run for run in self._runs if run.order < max(figure.orders)], parts)
            yield Mark(figure, None if covers_text else fingerprint(self._objects, figure))

    def _unknown_ink(self, figure: Figure) -> list[_Appearance]:
        """Examines the figure, a margin at a time if it is a whole sheet, and leaves out the JSE's logos."""
        parts = [figure.box]
        if self._is_sheet(figure):
            strips = (figure.box.intersection(strip) for strip in self._margins.strips())
            parts = [strip for strip in strips if render_diff.shows(self._objects, figure.orders, strip)]
        return [found for part in parts if not (found := self._appearance(figure, part)).is_logo]

    def _is_plain_stationery(self, figure: Figure, parts: list[_Appearance]) -> bool:
        earlier = [run for run in self._runs if run.order < max(figure.orders)]
        if not all(part.is_wordless for part in parts) or any(run.overlaps(self._body) for run in earlier):
            return False
        inner_text = [run for run in self._runs if not self._margins.at_edge(run)]
        if self._touches(inner_text, parts) or any(run.overlaps(figure.box, 1) for run in earlier):
            return False
        # Further in than the edge, a small sign may belong to the text, and so may a picture that has text above it.
        inner = [box for part in parts for box in part.glyphs if not self._margins.at_edge(box)]
        is_under_text = self._margins.in_head(figure.box) and any(
            run.bottom > figure.box.top for run in inner_text if run in earlier
        )
        return not inner or (max(box.height for box in inner) >= _LOWEST_LOGO and not is_under_text)

    @staticmethod
    def _touches(runs: list[Run], parts: list[_Appearance]) -> bool:
        return any(run.overlaps(box, 1) for part in parts for box in part.glyphs for run in runs)

    def _stands_like_a_logo(self, figure: Figure) -> bool:
        """Whether the figure is in a margin, or is small and stands among the closing lines, clear of the text."""
        box, paper = figure.box, self._objects.paper
        if not box.overlaps(self._body):
            return not any(run.order < max(figure.orders) and run.overlaps(box, run.size / 2) for run in self._runs)
        if any(run.overlaps(box, run.size / 2) for run in self._runs) or not is_logo_sized(box, paper):
            return False
        below = (run for run in self._runs if self._body.bottom < run.baseline < box.top)
        return all(run.width < _WIDEST_CAPTION * paper.width for run in below)

    def _appearance(self, figure: Figure, part: Box) -> _Appearance:
        """Renders part of a figure without the text and rules that cross it, and examines its ink."""
        objects, shown = self._objects, part.intersection(self._objects.paper)
        patch = Box(shown.left - _PADDING, shown.bottom - _PADDING, shown.right + _PADDING, shown.top + _PADDING)
        scale = min(_PIXELS_PER_POINT, math.sqrt(_MOST_PIXELS / (patch.width * patch.height)))
        if figure.is_picture:
            # Enlarging a coarse picture would spread its blur and its compression noise, until they looked like ink.
            stored = sum(map(objects.pixel_count, figure.orders)) / (figure.box.width * figure.box.height)
            scale = min(scale, max(_MOST_ENLARGEMENT * math.sqrt(stored), 1))
        rules = [order for rule in self._paths.horizontal + self._paths.vertical for order in rule.orders]
        with render_diff.hidden(objects, {*objects.orders(TEXT), *rules}.difference(figure.orders)):
            pixels = render_diff.render(objects, patch, scale=scale)
        key = hashlib.sha256(repr((patch, scale)).encode() + pixels.tobytes()).digest()
        if key not in _appearances:
            if len(_appearances) >= _MOST_REMEMBERED:
                _appearances.clear()
            _appearances[key] = _examined(pixels, patch, scale)
        return _appearances[key]


def _examined(pixels: Any, patch: Box, scale: float) -> _Appearance:
    """Ink that cannot be taken apart counts as one glyph that fills the patch, and as no logo."""
    found = _Appearance(glyphs=(patch,))
    for ink in inks_of(pixels):
        corners = (
            (patch.left + glyph.left / scale, patch.top - glyph.top / scale, glyph) for glyph in ink.possible_letters
        )
        boxes = tuple(Box(x, y - glyph.height / scale, x + glyph.width / scale, y) for x, y, glyph in corners)
        if logos.is_jse_logo(ink):
            return _Appearance(is_logo=True)
        if not found.is_wordless:
            found = _Appearance(is_wordless=logos.is_wordless(ink), glyphs=boxes)
    return found


def is_logo_sized(box: Box, paper: Box) -> bool:
    """Whether the box is too small to hold a page's text."""
    return box.width <= _WIDEST_LOGO * paper.width and box.height <= _TALLEST_LOGO


def fingerprint(objects: PageObjects, figure: Figure) -> str:
    """Returns a hash of the figure in hexadecimal digits."""
    orders = sorted(set(figure.orders))
    boxes = [objects.box(order) for order in orders]
    colours = objects.colours(boxes)
    if all(objects.kinds[order] == PATH for order in orders) and all(colour[:3] != PATTERN for colour in colours):
        content = repr((colours, _directions(objects, orders, figure))).encode()
    else:
        content = render_diff.thumbnail(objects, orders, bounding_box(boxes))
    return hashlib.sha256(content).hexdigest()


def _directions(objects: PageObjects, orders: list[int], figure: Figure) -> list[tuple[int, ...]]:
    """Lists which way each step of the outlines goes. Their pixels would change with every shift on the page."""
    shortest = _SHORTEST_STEP * max(figure.box.width, figure.box.height)
    points = [
        point
        for order, matrix in zip(orders, objects.matrices(orders), strict=True)
        for subpath, _ in subpaths_of(objects.handles[order], matrix)
        for point in subpath
    ]
    steps = ((x2 - x1, y2 - y1) for (x1, y1), (x2, y2) in pairwise(points))
    return [tuple((length > shortest) - (length < -shortest) for length in step) for step in steps]
