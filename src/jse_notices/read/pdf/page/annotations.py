"""Finds the annotations that a viewer draws over a page."""

import ctypes
from collections.abc import Iterator
from typing import NamedTuple

import pypdfium2.raw as pdfium_c

from jse_notices.read.pdf.page import render_diff
from jse_notices.read.pdf.page.geometry import Box, transformed_edges
from jse_notices.read.pdf.page.objects import PageObjects

# A pop-up only shows another annotation's comment, and an attached file is read as a document of its own.
_NO_INK = {pdfium_c.FPDF_ANNOT_POPUP, pdfium_c.FPDF_ANNOT_FILEATTACHMENT}
_EMPHASIS = {pdfium_c.FPDF_ANNOT_HIGHLIGHT, pdfium_c.FPDF_ANNOT_UNDERLINE}
_NAMES = {
    pdfium_c.FPDF_ANNOT_TEXT: "a sticky note",
    pdfium_c.FPDF_ANNOT_FREETEXT: "a typed comment",
    pdfium_c.FPDF_ANNOT_STAMP: "a stamp",
    pdfium_c.FPDF_ANNOT_WATERMARK: "a watermark",
    pdfium_c.FPDF_ANNOT_INK: "a drawing",
    pdfium_c.FPDF_ANNOT_REDACT: "a redaction",
    pdfium_c.FPDF_ANNOT_HIGHLIGHT: "a highlight",
    pdfium_c.FPDF_ANNOT_STRIKEOUT: "struck-out text",
}
_DARK = 90


class Annotation(NamedTuple):
    """A comment, stamp, form field or other annotation. `subtype` is PDFium's number for its kind."""

    subtype: int
    box: Box
    comment: str

    @property
    def name(self) -> str:
        return _NAMES.get(self.subtype, "an annotation")

    @property
    def is_field(self) -> bool:
        return bool(self.subtype == pdfium_c.FPDF_ANNOT_WIDGET)

    @property
    def strikes(self) -> bool:
        return bool(self.subtype == pdfium_c.FPDF_ANNOT_STRIKEOUT)


def visible_annotations(objects: PageObjects) -> Iterator[Annotation]:
    """Yields the annotations that show on screen or in print, except plain links, highlights and underlines."""
    for index in range(pdfium_c.FPDFPage_GetAnnotCount(objects.page.raw)):
        if raw := pdfium_c.FPDFPage_GetAnnot(objects.page.raw, index):
            annotation = _if_visible(objects, raw)
            pdfium_c.FPDFPage_CloseAnnot(raw)
            if annotation:
                yield annotation


def _if_visible(objects: PageObjects, raw: object) -> Annotation | None:
    subtype = pdfium_c.FPDFAnnot_GetSubtype(raw)
    if subtype in _NO_INK or (subtype == pdfium_c.FPDF_ANNOT_LINK and not pdfium_c.FPDFAnnot_GetObjectCount(raw)):
        return None
    if is_hidden(pdfium_c.FPDFAnnot_GetFlags(raw)):
        return None
    rect = pdfium_c.FS_RECTF()
    pdfium_c.FPDFAnnot_GetRect(raw, rect)
    (left, right), (bottom, top) = sorted((rect.left, rect.right)), sorted((rect.bottom, rect.top))
    box, comment = Box(*transformed_edges((left, bottom, right, top), objects.rotation)), _comment(raw)
    if not box.overlaps(objects.paper, -1):
        return None
    if subtype in _EMPHASIS and not comment and not _blacks_out(objects, box):
        return None
    return Annotation(subtype, box, comment)


def is_hidden(flags: int) -> bool:
    """Whether an annotation with these flags shows neither on screen nor in print."""
    unseen = flags & pdfium_c.FPDF_ANNOT_FLAG_NOVIEW and not flags & pdfium_c.FPDF_ANNOT_FLAG_PRINT
    return bool(unseen or flags & pdfium_c.FPDF_ANNOT_FLAG_HIDDEN)


def _comment(raw: object) -> str:
    length = pdfium_c.FPDFAnnot_GetStringValue(raw, b"Contents", None, 0)
    buffer = (ctypes.c_ushort * (length // 2))()
    pdfium_c.FPDFAnnot_GetStringValue(raw, b"Contents", buffer, length)
    return bytes(buffer).decode("utf-16-le", "replace").strip("\0 \r\n")


def _blacks_out(objects: PageObjects, box: Box) -> bool:
    """Whether a highlight is dark enough to hide the text under it."""
    patch = box.intersection(objects.paper)
    plain, marked = (
        render_diff.render(objects, patch, annotations=shown).max(axis=2) < _DARK for shown in (False, True)
    )
    return bool((marked & ~plain).mean() > 0.25)
