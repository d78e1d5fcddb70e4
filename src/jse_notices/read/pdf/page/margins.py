"""The parts of a page where stationery stands, as shares of its height and width."""

from typing import NamedTuple

from jse_notices.read.pdf.page.geometry import Box

_LETTERHEAD, _HEAD, _FOOT, _EDGE = 0.22, 0.15, 0.15, 0.09


class Margins(NamedTuple):
    paper: Box

    def inside(self, *, first_page: bool) -> Box:
        """The part that is left for the body."""
        return self._less(_LETTERHEAD if first_page else _HEAD, _FOOT)

    def in_head(self, box: Box, *, first_page: bool) -> bool:
        return box.bottom >= self.inside(first_page=first_page).top

    def at_edge(self, box: Box) -> bool:
        """Outside the margins that a word processor starts with."""
        return not box.overlaps(self._less(_EDGE, _EDGE))

    def _less(self, head: float, foot: float) -> Box:
        paper, side = self.paper, _EDGE * self.paper.width
        top, bottom = paper.top - head * paper.height, paper.bottom + foot * paper.height
        return Box(paper.left + side, bottom, paper.right - side, top)
