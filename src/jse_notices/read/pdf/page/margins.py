"""The parts of a page where stationery stands. They are the same on every page."""

from typing import NamedTuple

from jse_notices.read.pdf.page.geometry import Box

# These are shares of the page's height, and at the sides of its width.
_HEAD, _FOOT, _EDGE = 0.22, 0.15, 0.09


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
