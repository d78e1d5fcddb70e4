"""Opens an e-mail, or a PDF that carries files, and sorts out the attachments that can be no notice."""

import warnings
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import closing
from io import BytesIO
from pathlib import PurePosixPath
from typing import NamedTuple

from jse_notices.model import limits
from jse_notices.model.text import Document
from jse_notices.read.containers.pdf_attachments import files_in_pdf
from jse_notices.read.containers.unpack_budget import UnpackBudget
from jse_notices.read.containers.zips import ZipReader
from jse_notices.read.file_types import ZIP_MAGIC, is_pdf, too_large
from jse_notices.read.mail.message import AttachedFile, Mail, is_mail, read_mail
from jse_notices.read.mail.outlook import as_internet_mail, is_outlook

# Any other type may be the notice, so it is read or reported.
_NEVER_A_NOTICE = (
    *(".xlsx", ".xls", ".csv"),
    *(".ics", ".vcf", ".p7s", ".asc", ".sig"),  # Calendar entries, contact cards and digital signatures.
    *(".emz", ".wmz", ".mso", ".joboptions", ".xmp", ".ds_store"),  # Left behind by Outlook, Distiller and macOS.
)
_PICTURE_FORMATS = ("PNG", "JPEG", "GIF", "BMP", "WEBP", "TIFF")
# A page is not legible in a picture that is narrower or lower than this.
_PAGE_PIXELS = 400


class Carrier(NamedTuple):
    """`mail` is None for a PDF."""

    mail: Mail | None
    documents: list[Document]
    skipped: int


def open_carrier(data: bytes, path: str, password: str | None, budget: UnpackBudget, depth: int) -> Carrier | None:
    """None for a file that carries no other. Raises Unreadable for one that is damaged or over a limit."""
    mail = None
    if is_outlook(data, path):
        mail = read_mail(as_internet_mail(data, budget, depth))
    elif is_mail(data, path):
        mail = read_mail(data)
    elif not is_pdf(data):
        return None
    # Closed here, since a PDF's files are taken out under PDFium's lock.
    with closing((file for file in mail.files) if mail else files_in_pdf(data, password)) as files:
        found = list(_documents(files, path, budget, depth))
    documents = [document for document in found if document]
    return Carrier(mail, documents, len(found) - len(documents)) if mail or found else None


def _documents(files: Iterable[AttachedFile], path: str, budget: UnpackBudget, depth: int) -> Iterator[Document | None]:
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
    """Whether it is a picture too small to be a page, such as a logo or a signature."""
    if is_pdf(file.data):
        return False
    from PIL import Image

    try:
        # Only the size is read, so Pillow's warning about a huge picture does not apply.
        with (
            warnings.catch_warnings(action="ignore"),
            Image.open(BytesIO(file.data), formats=_PICTURE_FORMATS) as image,
        ):
            return min(*image.size, file.height or _PAGE_PIXELS) < _PAGE_PIXELS
    except (OSError, ValueError, Image.DecompressionBombError):
        return False
