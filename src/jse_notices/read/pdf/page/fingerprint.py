"""Works out the fingerprint by which a person accepts a picture or a drawing.

It is an exact hash and no perceptual one, so that a picture with a word added can never share it. It does not depend on
where the picture stands or how large it is.
"""

import hashlib
from itertools import pairwise

from jse_notices.read.pdf.page import render_diff
from jse_notices.read.pdf.page.geometry import bounding_box
from jse_notices.read.pdf.page.graphics import PATTERN, Figure
from jse_notices.read.pdf.page.objects import PATH, PageObjects
from jse_notices.read.pdf.page.paths import subpaths_of

# A step shorter than this share of the drawing's size counts as no step.
_SHORTEST_STEP = 0.0004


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
