"""Reads a PDF page by page, with OCR for the pages that have no usable text."""

import threading
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager

import pypdfium2 as pdfium
import pypdfium2.raw as pdfium_c

from jse_notices.model import limits
from jse_notices.model.findings import Unreadable, error, warning
from jse_notices.model.text import PAGE_BREAK, SourceText, Span
from jse_notices.read.pdf import ocr
from jse_notices.read.pdf.legibility import is_garbage
from jse_notices.read.pdf.page.annotations import FormFields
from jse_notices.read.pdf.page.objects import LoadedPage
from jse_notices.read.pdf.page.reading import Page, read_page
from jse_notices.read.pdf.page.stationery import Stationery

# PDFium is not thread-safe, and a library user may call us from threads.
_PDFIUM_LOCK = threading.Lock()
# PDFium is quicker when it loads several pages in a row, with its code still in the processor's cache.
_PAGES_AT_ONCE = 4


def read_pdf(data: bytes, password: str | None) -> SourceText:
    """Returns the text of a PDF with the findings about its pages. Raises Unreadable if there is none to be had."""
    with opened_pdf(data, password) as document:
        count = len(document)
        if count > limits.PAGES:
            raise Unreadable("limit_exceeded", f"The PDF has over {limits.PAGES} pages. Split it into its notices.")
        stationery, form_fields = Stationery(), FormFields(document)
        pages: list[Page] = []
        try:
            for first in range(0, count, _PAGES_AT_ONCE):
                with ExitStack() as stack:
                    indexes = range(count)[first : first + _PAGES_AT_ONCE]
                    for page in [stack.enter_context(closing(LoadedPage(document, index))) for index in indexes]:
                        pages.append(read_page(page, len(pages) + 1, stationery, form_fields))
            _recognise_scans(document, pages)
        except pdfium.PdfiumError as cause:
            raise _damaged() from cause
    return _join(pages)


@contextmanager
def opened_pdf(data: bytes, password: str | None) -> Iterator[pdfium.PdfDocument]:
    """Opens a PDF, and holds the lock on PDFium until the block ends."""
    with _PDFIUM_LOCK, closing(_open(data, password)) as document:
        yield document


def _open(data: bytes, password: str | None) -> pdfium.PdfDocument:
    # A password that is given for a whole folder must not lock out the files that only restrict copying.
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


def _recognise_scans(document: pdfium.PdfDocument, pages: list[Page]) -> None:
    """Fills in the text of the pages that need OCR, or says why that cannot be done."""
    scans = [index for index, page in enumerate(pages) if page.needs_ocr]
    if not scans:
        return
    if len(scans) > limits.OCR_PAGES:
        raise Unreadable("limit_exceeded", f"Over {limits.OCR_PAGES} pages need OCR. Split the PDF into its notices.")
    if not ocr.is_installed():
        missing = ocr.unavailable([index + 1 for index in scans])
        if not any(page.text for page in pages):
            raise missing
        pages[scans[0]].findings.append(missing.finding)
        return
    for index in scans:
        page = pages[index]
        with closing(document[index]) as picture:
            scan = ocr.recognise(picture, index + 1)
        page.is_ocr = True
        if is_garbage(scan.text):
            message = f"Page {index + 1} is illegible, even with OCR. Get a better copy."
            page.findings.append(error("page_unreadable", message))
        else:
            page.text, page.doubts = scan.text, scan.doubts
            page.findings += scan.findings
    if not any(page.text for page in pages):
        raise Unreadable("page_unreadable", "No page has legible text, even with OCR. Get a better copy.")


def _join(pages: list[Page]) -> SourceText:
    scans = [str(number) for number, page in enumerate(pages, 1) if page.is_ocr]
    source = SourceText(PAGE_BREAK.join(page.text for page in pages), ocr=bool(scans))
    if scans:
        message = f"The text of page {', '.join(scans)} comes from OCR. Prefer the JSE's own PDF if you have it."
        source.findings.append(warning("ocr_used", message))
    offset = 0
    for number, page in enumerate(pages, 1):
        source.page_starts.append(offset)
        source.doubts += [Span(offset + start, offset + end) for start, end in page.doubts]
        # A letterhead that is on every page is reported once.
        seen = {finding.wording for finding in source.findings if finding.wording}
        source.findings += [f.model_copy(update={"page": number}) for f in page.findings if f.wording not in seen]
        offset += len(page.text) + len(PAGE_BREAK)
    return source
