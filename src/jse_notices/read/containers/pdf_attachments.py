"""Takes out the files that a PDF carries: its attachments, a portfolio's documents, and paper clips on its pages."""

from collections.abc import Generator, Iterator
from contextlib import closing, suppress

import pypdfium2 as pdfium
import pypdfium2.raw as pdfium_c

from jse_notices.model import limits
from jse_notices.read.mail.message import AttachedFile
from jse_notices.read.pdf.document import opened_pdf


def files_in_pdf(data: bytes, password: str | None) -> Generator[AttachedFile, None, None]:
    # A file's entry has the key /EF, in the open or in a compressed stream of objects. Most PDFs have neither.
    if b"/EF" not in data and b"/ObjStm" not in data:
        return
    with opened_pdf(data, password) as document:
        for index in range(document.count_attachments()):
            yield _file(pdfium.PdfAttachment(pdfium_c.FPDFDoc_GetAttachment(document, index), document))
        # Loading each page costs as much as reading it, so look for a sign first.
        if b"/EmbeddedFile" in data or b"/FileAttachment" in data:
            yield from _clipped_files(document)


def _clipped_files(document: pdfium.PdfDocument) -> Iterator[AttachedFile]:
    for number in range(min(len(document), limits.PAGES)):
        # The PDF's own reading reports a page that cannot be loaded.
        with suppress(pdfium.PdfiumError), closing(document[number]) as page:
            for index in range(pdfium_c.FPDFPage_GetAnnotCount(page)):
                annotation = pdfium_c.FPDFPage_GetAnnot(page, index)
                try:
                    if attachment := pdfium_c.FPDFAnnot_GetFileAttachment(annotation):
                        yield _file(pdfium.PdfAttachment(attachment, document))
                finally:
                    pdfium_c.FPDFPage_CloseAnnot(annotation)


def _file(attachment: pdfium.PdfAttachment) -> AttachedFile:
    name = "attachment"
    try:
        name = attachment.get_name() or name
        return AttachedFile(name, bytes(attachment.get_data()))
    except (pdfium.PdfiumError, UnicodeError):
        return AttachedFile(name, b"")  # It is then reported as empty.
