"""Reads a page's form fields with pdfplumber. They are no part of its text, and they inherit their settings."""

import logging
from collections.abc import Iterator
from functools import cached_property
from io import BytesIO
from typing import TYPE_CHECKING, Any

import pypdfium2 as pdfium
import pypdfium2.raw as pdfium_c

from jse_notices.model.findings import Unreadable
from jse_notices.read.pdf.page.annotations import is_hidden
from jse_notices.read.pdf.page.geometry import Box, Matrix, transformed_edges

if TYPE_CHECKING:
    from pdfplumber.pdf import PDF

_PUSH_BUTTON = 1 << 16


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
