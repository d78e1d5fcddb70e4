"""Opens a carrier, which is an e-mail or a PDF with attached files, and skips the files that cannot be a notice."""

import warnings
from collections import Counter
from collections.abc import Generator, Iterable, Iterator
from contextlib import closing, suppress
from io import BytesIO
from pathlib import PurePosixPath
from typing import NamedTuple

import pypdfium2 as pdfium
import pypdfium2.raw as pdfium_c

from jse_notices.model import limits
from jse_notices.model.text import Document
from jse_notices.read.containers.unpack_budget import UnpackBudget
from jse_notices.read.containers.zips import ZipReader
from jse_notices.read.file_types import ZIP_MAGIC, is_pdf, too_large
from jse_notices.read.mail.message import AttachedFile, Mail, read_mail
from jse_notices.read.pdf.document import opened_pdf

# Any other type may be the notice, so it is read or reported.
_NEVER_A_NOTICE = (
    *(".xlsx", ".xls", ".csv"),
    *(".ics", ".vcf", ".p7s", ".asc", ".sig"),  # These are calendar entries, contact cards and signatures.
    *(".emz", ".wmz", ".mso", ".joboptions", ".xmp", ".ds_store"),  # Outlook, Distiller and macOS add these.
)
_PICTURE_FORMATS = ("PNG", "JPEG", "GIF", "BMP", "WEBP", "TIFF")
# A page is not legible in a picture that is narrower or lower than this.
_PAGE_PIXELS = 400
# A picture this many times as wide as it is high is a banner. A screenshot of a page is at most 16 by 9.
_BANNER_SHAPE = 1.9


class Carrier(NamedTuple):
    """The attachments to read, and how many were skipped. `mail` is None for a PDF."""

    mail: Mail | None
    documents: list[Document]
    skipped: int


def open_carrier(data: bytes, path: str, password: str | None, budget: UnpackBudget, depth: int) -> Carrier | None:
    """Return None for a file that carries no other. Raises Unreadable for one that is damaged or over a limit."""
    mail = read_mail(data, path, budget, depth)
    if not (mail or is_pdf(data)):
        return None
    # The generator is closed at once, since it holds PDFium's lock.
    with closing((file for file in mail.files) if mail else _files_in_pdf(data, password)) as files:
        found = list(_documents(files, path, budget, depth))
    documents = [document for document in found if document]
    return Carrier(mail, documents, len(found) - len(documents)) if mail or found else None


def _documents(files: Iterable[AttachedFile], path: str, budget: UnpackBudget, depth: int) -> Iterator[Document | None]:
    """Yield each distinct file as a document, or None where it is skipped."""
    names: Counter[str] = Counter()
    seen: set[bytes] = set()
    for file in files:
        budget.admit(1, len(file.data), depth)
        if file.data and file.data in seen:
            continue
        seen.add(file.data)
        name = PurePosixPath(file.name.replace("\\", "/")).name or "attachment"
        names[name] += 1
        inner_path = f"{path}/{name}" + (f" ({names[name]})" if names[name] > 1 else "")
        if len(file.data) > limits.DOCUMENT_BYTES:
            yield Document(inner_path, problem=too_large())
        elif not (_may_be_notice(name) or is_pdf(file.data)) or _is_decoration(file):
            yield None
        elif file.data.startswith(ZIP_MAGIC):
            for member in ZipReader(budget, _may_be_notice).documents(BytesIO(file.data), inner_path, depth + 1):
                # A ZIP of nothing but spreadsheets is skipped as they would be.
                yield None if member and member.problem and member.problem.code == "empty_file" else member
        else:
            yield Document(inner_path, file.data)


def _may_be_notice(name: str) -> bool:
    return not name.lower().endswith(_NEVER_A_NOTICE)


def _is_decoration(file: AttachedFile) -> bool:
    """Tell whether the file is a picture of the wrong size or shape for a page, such as a logo or a banner."""
    if is_pdf(file.data):
        return False
    from PIL import Image

    try:
        # Only the size is read, so Pillow's warning about a huge picture does not apply.
        with (
            warnings.catch_warnings(action="ignore"),
            Image.open(BytesIO(file.data), formats=_PICTURE_FORMATS) as image,
        ):
            width, height = image.size
    except (OSError, ValueError, Image.DecompressionBombError):
        return False
    shown_width, shown_height = file.shown_size
    if shown_width and not shown_height:
        shown_height = shown_width * height // max(width, 1)
    return min(width, height, shown_height or height) < _PAGE_PIXELS or width >= _BANNER_SHAPE * height


def _files_in_pdf(data: bytes, password: str | None) -> Generator[AttachedFile, None, None]:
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
