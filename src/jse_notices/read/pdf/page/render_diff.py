"""Settles whether something shows, by rendering its patch of the page with it and without it.

That covers every way of hiding at once: colour, opacity, covering, clipping, masks and layers. It costs as much as
reading a whole page does, so callers ask only about what geometry leaves in doubt.
"""

import math
from collections.abc import Iterable
from contextlib import closing
from typing import Any

import pypdfium2 as pdfium
import pypdfium2.raw as pdfium_c

from jse_notices.read.pdf.page import pdfium_batch
from jse_notices.read.pdf.page.drawing import Drawing
from jse_notices.read.pdf.page.geometry import Box, Matrix, chained

# A change of a colour's level, out of 255.
NOTICEABLE, LEGIBLE = 5, 30
_PIXELS_PER_POINT = 3
_MOST_PIXELS = 500_000


def scale_for(patch: Box) -> float:
    return min(_PIXELS_PER_POINT, math.sqrt(_MOST_PIXELS / ((patch.width + 1) * (patch.height + 1))))


def shows(drawing: Drawing, orders: Iterable[int], patch: Box) -> bool:
    patch = patch.cut_to(drawing.paper)
    return bool(patch.width and patch.height and contrast(drawing, orders, patch).max() >= NOTICEABLE)


def contrast(drawing: Drawing, orders: Iterable[int], patch: Box) -> Any:
    """By how much the objects change each pixel of the patch, in rows from the top."""
    handles = [drawing.handles[order] for order in orders]
    with_them = picture(drawing, patch).astype("int16")
    for handle in handles:
        pdfium_batch.set_active(handle, 0)
    change = abs(with_them - picture(drawing, patch))
    for handle in handles:
        pdfium_batch.set_active(handle, 1)
    return change[..., 0].clip(change[..., 1], None).clip(change[..., 2], None)


def picture(drawing: Drawing, patch: Box, *, annotations: bool = False) -> Any:
    """The patch as an array of blue, green and red."""
    scale = scale_for(patch)
    width, height = (max(1, math.ceil(side * scale)) for side in (patch.width, patch.height))
    to_pixels = (scale, 0, 0, -scale, -patch.left * scale, patch.top * scale)
    matrix = pdfium_c.FS_MATRIX(*chained(chained(_from_display(drawing.page), drawing.turn), to_pixels))
    flags = pdfium_c.FPDF_ANNOT if annotations else 0
    with closing(pdfium.PdfBitmap.new_native(width, height, pdfium_c.FPDFBitmap_BGR)) as bitmap:
        bitmap.fill_rect((255, 255, 255, 255), 0, 0, width, height)
        whole = pdfium_c.FS_RECTF(0, 0, width, height)
        pdfium_c.FPDF_RenderPageBitmapWithMatrix(bitmap, drawing.page, matrix, whole, flags)
        return bitmap.to_numpy().copy()


def _from_display(page: pdfium.PdfPage) -> Matrix:
    """Undoes the rotation and the crop that PDFium applies before it renders."""
    left, bottom, right, top = page.get_bbox()
    turned = {90: (0, 1, 1, 0, left, bottom), 180: (-1, 0, 0, 1, right, bottom), 270: (0, -1, -1, 0, right, top)}
    return turned.get(page.get_rotation(), (1, 0, 0, -1, left, top))
