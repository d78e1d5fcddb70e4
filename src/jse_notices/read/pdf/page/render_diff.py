"""Renders part of a page, and settles whether an object shows by rendering the part with it and without it.

That covers every way of hiding at once: colour, opacity, covering, clipping, masks and layers. It costs as much as
reading a whole page does, so callers ask only about what geometry leaves in doubt.
"""

import math
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager
from typing import Any

import pypdfium2 as pdfium
import pypdfium2.raw as pdfium_c

from jse_notices.read.pdf.page import pdfium_batch
from jse_notices.read.pdf.page.geometry import Box, Matrix, multiplied
from jse_notices.read.pdf.page.objects import FORM, PageObjects

# These are changes in a colour's level, out of 255.
NOTICEABLE, LEGIBLE = 5, 30
_PIXELS_PER_POINT = 3
_MOST_PIXELS = 500_000
_WHITE = (255, 255, 255)
# Fingerprints are made of thumbnails, so a change to either of these would undo every acceptance of a picture.
_THUMBNAIL_SIZE, _THUMBNAIL_BACKGROUND = (512, 256), (97, 131, 163)


def scale_for(patch: Box) -> float:
    """Returns the pixels per point at which `render` draws this patch of the page."""
    return min(_PIXELS_PER_POINT, math.sqrt(_MOST_PIXELS / ((patch.width + 1) * (patch.height + 1))))


def shows(objects: PageObjects, orders: Iterable[int], patch: Box) -> bool:
    """Whether the objects make any visible difference to the patch."""
    patch = patch.intersection(objects.paper)
    return bool(patch.width and patch.height and contrast(objects, orders, patch).max() >= NOTICEABLE)


def contrast(objects: PageObjects, orders: Iterable[int], patch: Box) -> Any:
    """Returns how much the objects change each pixel of the patch, in rows from the top."""
    with_them = render(objects, patch).astype("int16")
    with hidden(objects, orders):
        change = abs(with_them - render(objects, patch))
    return change[..., 0].clip(change[..., 1], None).clip(change[..., 2], None)


@contextmanager
def hidden(objects: PageObjects, orders: Iterable[int]) -> Iterator[None]:
    """Leaves the objects out of whatever is rendered inside the block."""
    handles = [objects.handles[order] for order in orders]
    for handle in handles:
        pdfium_batch.set_active(handle, 0)
    try:
        yield
    finally:
        for handle in handles:
            pdfium_batch.set_active(handle, 1)


def render(objects: PageObjects, patch: Box, *, annotations: bool = False, scale: float | None = None) -> Any:
    """Returns the patch as an array of blue, green and red."""
    scale = scale or scale_for(patch)
    width, height = (max(1, math.ceil(side * scale)) for side in (patch.width, patch.height))
    to_pixels = (scale, 0, 0, -scale, -patch.left * scale, patch.top * scale)
    return _pixels(objects, to_pixels, (width, height), _WHITE, pdfium_c.FPDF_ANNOT if annotations else 0)


def thumbnail(objects: PageObjects, orders: list[int], box: Box) -> bytes:
    """Renders the objects alone, stretched to a fixed size, on a colour against which white ink shows too."""
    width, height = _THUMBNAIL_SIZE
    # PDFium widens a picture to whole pixels. With its edges in mid-pixel, a rounding error cannot change its size.
    across, down = (width - 1) / box.width, (height - 1) / box.height
    to_pixels = (across, 0, 0, -down, 0.5 - box.left * across, 0.5 + box.top * down)
    others = {order for order, kind in enumerate(objects.kinds) if kind != FORM}.difference(orders)
    with hidden(objects, others):
        return bytes(_pixels(objects, to_pixels, _THUMBNAIL_SIZE, _THUMBNAIL_BACKGROUND, 0).tobytes())


def _pixels(objects: PageObjects, to_pixels: Matrix, size: tuple[int, int], paper: tuple[int, ...], flags: int) -> Any:
    matrix = pdfium_c.FS_MATRIX(*multiplied(objects.from_display(), to_pixels))
    with closing(pdfium.PdfBitmap.new_native(*size, pdfium_c.FPDFBitmap_BGR)) as bitmap:
        bitmap.fill_rect((*paper, 255), 0, 0, *size)
        pdfium_c.FPDF_RenderPageBitmapWithMatrix(
            bitmap, objects.page.raw, matrix, pdfium_c.FS_RECTF(0, 0, *size), flags
        )
        return bitmap.to_numpy().copy()
