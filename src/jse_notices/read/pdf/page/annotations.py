"""Finds the annotations that a viewer draws over a page, and reads its form fields with pdfplumber."""

import ctypes
import logging
from collections.abc import Iterator
from functools import cached_property
from io import BytesIO
from typing import TYPE_CHECKING, Any, NamedTuple

import pypdfium2 as pdfium
import pypdfium2.raw as pdfium_c

from jse_notices.model.findings import Unreadable
from jse_notices.read.pdf.page import render_diff
from jse_notices.read.pdf.page.geometry import Box, Matrix, transformed_edges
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

if TYPE_CHECKING:
    from pdfplumber.pdf import PDF

_PUSH_BUTTON = 1 << 16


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


class FormFields:
    """The form fields of one document. It is opened only when a page has some, since pdfplumber is slow to import."""

    def __init__(self, document: pdfium.PdfDocument) -> None:
        self._document = document

    def on_page(self, number: int, rotation: Matrix) -> list[tuple[Box, str | None]]:
        """Returns each tick box or filled-in field with its text. A button or a signature has None for its text."""
        try:
            return [
                (Box(*transformed_edges(edges, rotation)), text) for edges, text in _fields(self._pdf.pages[number - 1])
            ]
        except Exception as cause:  # pdfminer raises all kinds of built-in error on a damaged file.
            raise Unreadable("damaged_file", f"Page {number} is damaged. Download the PDF again.") from cause

    @cached_property
    def _pdf(self) -> "PDF":
        import pdfplumber

        logging.getLogger("pdfminer").setLevel(logging.CRITICAL)
        # PDFium decrypts and mends the copy, since it opens files that pdfminer cannot.
        copy = BytesIO()
        self._document.save(copy, flags=pdfium_c.FPDF_REMOVE_SECURITY)
        return pdfplumber.open(copy)


def _fields(page: Any) -> Iterator[tuple[tuple[float, ...], str | None]]:
    from pdfminer.pdftypes import resolve1
    from pdfminer.utils import decode_text

    for reference in resolve1(page.page_obj.annots) or []:
        widget = resolve1(reference)
        if not widget or getattr(resolve1(widget.get("Subtype")), "name", None) != "Widget":
            continue
        settings = {key: resolve1(value) for key, value in {**(resolve1(widget.get("Parent")) or {}), **widget}.items()}
        x0, y0, x1, y1 = (float(resolve1(edge)) for edge in settings["Rect"])
        if is_hidden(settings.get("F", 0)) or x0 == x1 or y0 == y1:
            continue
        edges = (min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1))
        kind, value = getattr(settings.get("FT"), "name", None), settings.get("AS", settings.get("V"))
        if kind == "Btn" and not settings.get("Ff", 0) & _PUSH_BUTTON:
            yield edges, "☐" if getattr(value, "name", "Off") == "Off" else "☒"
        elif isinstance(value, bytes):
            yield edges, " ".join(decode_text(value).split())
        elif value is not None or kind == "Btn":
            yield edges, None
