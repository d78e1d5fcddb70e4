"""Loads a page and its text through PDFium's own calls.

pypdfium2's page objects register finalizers and track their children, which adds a tenth to the cost of loading.
"""

import ctypes
from itertools import repeat

import pypdfium2 as pdfium
import pypdfium2.raw as pdfium_c

from jse_notices.read.pdf.page import pdfium_batch


class LoadedPage:
    """PDFium's handles for one page (`raw`) and for its text (`raw_text`). Close it before its document."""

    def __init__(self, document: pdfium.PdfDocument, index: int) -> None:
        self.raw = pdfium_c.FPDF_LoadPage(document.raw, index)
        if not self.raw:
            raise pdfium.PdfiumError("Failed to load the page.")
        self.raw_text = pdfium_c.FPDFText_LoadPage(self.raw)
        if not self.raw_text:
            pdfium_c.FPDF_ClosePage(self.raw)
            raise pdfium.PdfiumError("Failed to load the page's text.")

    def close(self) -> None:
        pdfium_c.FPDFText_ClosePage(self.raw_text)
        pdfium_c.FPDF_ClosePage(self.raw)

    def edges(self) -> tuple[float, ...]:
        """Returns the left, bottom, right and top of the part of the page that is displayed."""
        box = pdfium_c.FS_RECTF()
        if not pdfium_c.FPDF_GetPageBoundingBox(self.raw, box):
            raise pdfium.PdfiumError("Failed to get the page's box.")
        return box.left, box.bottom, box.right, box.top

    def displayed_size(self) -> tuple[float, float]:
        return pdfium_c.FPDF_GetPageWidthF(self.raw), pdfium_c.FPDF_GetPageHeightF(self.raw)

    def degrees_turned(self) -> int:
        """Returns the angle by which a viewer turns the page clockwise."""
        return int(90 * pdfium_c.FPDFPage_GetRotation(self.raw))

    def characters(self) -> str:
        """Returns a character for each of PDFium's indexes, so one beyond U+FFFF may be two surrogates."""
        count = pdfium_c.FPDFText_CountChars(self.raw_text)
        # PDFium's text leaves some characters out and spells others with two. Then each is asked for by itself.
        ends = [pdfium_c.FPDFText_GetTextIndexFromCharIndex(self.raw_text, index) for index in (0, count - 1)]
        if count > 0 and ends == [0, count - 1]:
            buffer = bytearray(2 * (count + 1))
            written = pdfium_c.FPDFText_GetText(self.raw_text, 0, count, ctypes.c_ushort.from_buffer(buffer))
            text = buffer[: 2 * max(written - 1, 0)].decode("utf-16-le", "ignore")
            if len(text) == count:
                return text
        codes = map(pdfium_batch.code_point, repeat(pdfium_batch.handle(self.raw_text)), range(count))
        return "".join(chr(code) if 0 <= code <= 0x10FFFF else "\0" for code in codes)

    def character_edges(self, index: int) -> tuple[float, ...]:
        """Returns the left, bottom, right and top of a character's ink."""
        left, bottom, right, top = (ctypes.c_double() for _ in range(4))
        if not pdfium_c.FPDFText_GetCharBox(self.raw_text, index, left, right, bottom, top):
            raise pdfium.PdfiumError("Failed to get a character's box.")
        return left.value, bottom.value, right.value, top.value
