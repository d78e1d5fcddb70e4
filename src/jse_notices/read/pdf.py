"""Reads a PDF, choosing for each page the cheapest reader that gets it right."""

import threading
from contextlib import closing
from dataclasses import dataclass, field

import pypdfium2 as pdfium
import pypdfium2.raw as pdfium_c

from jse_notices.model import limits
from jse_notices.model.findings import Finding, Unreadable, error, warning
from jse_notices.model.text import PAGE_BREAK, SourceText, Span
from jse_notices.read import ocr
from jse_notices.read.legibility import is_garbage
from jse_notices.read.pdf_fast import text_in_reading_order
from jse_notices.read.pdf_geometry import GeometryReader

# PDFium is not thread-safe, and a library user may call us from threads.
_PDFIUM_LOCK = threading.Lock()

# A scan may carry a stamp or a typed footer of about this much real text.
_STAMP_CHARACTERS = 300
_SCAN_SHARE_OF_PAGE = 0.3
# Letters drawn as outlines make many more paths than rules and logos do.
_OUTLINED_TEXT_OBJECTS = 100


@dataclass
class _Page:
    text: str = ""
    needs_ocr: bool = False
    doubts: list[Span] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)


def read_pdf(data: bytes, password: str | None) -> SourceText:
    with _PDFIUM_LOCK, closing(_open(data, password)) as document:
        if len(document) > limits.PAGES:
            raise Unreadable("limit_exceeded", f"The PDF has over {limits.PAGES} pages. Split it into its notices.")
        geometry = GeometryReader(document)
        try:
            pages = [_read_page(document, index, geometry) for index in range(len(document))]
            used_ocr = _recognise_scans(document, pages)
        except pdfium.PdfiumError as cause:
            raise _damaged() from cause
    return _join(pages, used_ocr)


def _open(data: bytes, password: str | None) -> pdfium.PdfDocument:
    # No password first: one given for a whole folder must not lock out the files that only restrict copying.
    for attempt in dict.fromkeys((None, password)):
        try:
            return pdfium.PdfDocument(data, password=attempt)
        except pdfium.PdfiumError as cause:
            if cause.err_code not in (pdfium_c.FPDF_ERR_PASSWORD, pdfium_c.FPDF_ERR_SECURITY):
                raise _damaged() from cause
    problem = "The password does not open this PDF" if password else "The PDF needs a password"
    raise Unreadable("password_required", f"{problem}. Give the right one with --password.")


def _damaged() -> Unreadable:
    return Unreadable("damaged_file", "The PDF is damaged or cut short. Download it again.")


def _read_page(document: pdfium.PdfDocument, index: int, geometry: GeometryReader) -> _Page:
    with closing(document[index]) as page, closing(page.get_textpage()) as text_page:
        drawn = text_page.get_text_range()
        if is_garbage(drawn) or _is_picture(page, drawn):
            return _Page(needs_ocr=True)
        if not drawn.strip():
            return _Page()
        if (text := text_in_reading_order(page, text_page, drawn)) is not None:
            return _Page(text)
    text, aslant = geometry.read(index)
    if is_garbage(text) or not text.strip():
        return _Page(needs_ocr=True)
    return _Page(text, findings=[_stray_text(aslant, index + 1)] if aslant else [])


def _is_picture(page: pdfium.PdfPage, drawn: str) -> bool:
    if len(drawn) > _STAMP_CHARACTERS:
        return False
    width, height = page.get_size()
    objects = list(page.get_objects())
    boxes = [item.get_bounds() for item in objects if item.type == pdfium_c.FPDF_PAGEOBJ_IMAGE]
    pictured = sum((right - left) * (top - bottom) for left, bottom, right, top in boxes)
    if not drawn.strip():
        return bool(boxes) or len(objects) > _OUTLINED_TEXT_OBJECTS
    return bool(pictured > _SCAN_SHARE_OF_PAGE * width * height)


def _stray_text(words: str, number: int) -> Finding:
    message = f"Page {number} has text at an angle to the rest, which was left out: “{words[:120]}”. Look at the page."
    letters = words.lower().replace(" ", "")
    matters = len(words) > 80 or any(stem in letters for stem in ("draft", "withdraw", "cancel", "supersed", "replac"))
    return error("stray_text", message) if matters else warning("stray_text", message)


def _recognise_scans(document: pdfium.PdfDocument, pages: list[_Page]) -> bool:
    scans = [index for index, page in enumerate(pages) if page.needs_ocr]
    if not scans:
        return False
    if len(scans) > limits.OCR_PAGES:
        raise Unreadable("limit_exceeded", f"Over {limits.OCR_PAGES} pages need OCR. Split the PDF into its notices.")
    if not ocr.is_installed():
        missing = ocr.unavailable([index + 1 for index in scans])
        if not any(page.text for page in pages):
            raise missing
        pages[scans[0]].findings.append(missing.finding)
        return False
    for index in scans:
        with closing(document[index]) as scan:
            page = pages[index]
            page.text, page.doubts = ocr.recognise(scan, index + 1)
        if is_garbage(page.text):
            message = f"Page {index + 1} is illegible, even with OCR. Get a better copy."
            pages[index] = _Page(findings=[error("page_unreadable", message)])
    if not any(page.text for page in pages):
        raise Unreadable("page_unreadable", "No page has legible text, even with OCR. Get a better copy.")
    message = f"OCR read page {', '.join(str(index + 1) for index in scans)}. Prefer the JSE's own PDF if you have it."
    pages[scans[0]].findings.append(warning("ocr_used", message))
    return True


def _join(pages: list[_Page], used_ocr: bool) -> SourceText:
    source = SourceText(PAGE_BREAK.join(page.text for page in pages), ocr=used_ocr)
    offset = 0
    for page in pages:
        source.page_starts.append(offset)
        source.doubts += [Span(offset + start, offset + end) for start, end in page.doubts]
        source.findings += page.findings
        offset += len(page.text) + len(PAGE_BREAK)
    return source
