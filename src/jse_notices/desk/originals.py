"""Prepares a notice as it was received, to be shown beside what was read from it."""

from typing import NamedTuple

from jse_notices.archive.archive import Archive
from jse_notices.archive.models import Case
from jse_notices.desk.pdf_marks import PageMark, finding_marks, text_marks
from jse_notices.desk.pdf_pages import PageImage, render_pages
from jse_notices.read.file_types import is_pdf
from jse_notices.report.marks import Marks

_NOT_DRAWN = (
    "The PDF could not be drawn, so a stamp or a strike-through would not show here. "
    "Reload the page to try again. If the PDF is locked, start the desk with --password."
)


class Original(NamedTuple):
    """A record's source. It has `pages` only if it is a PDF that could be drawn."""

    case: Case
    marks: Marks
    pages: list[tuple[PageImage, list[PageMark]]]
    note: str = ""


def original_of(archive: Archive, case: Case, marks: Marks, password: str | None) -> Original:
    data, record = archive.source(case.id), case.record
    if data is None or not is_pdf(data):
        return Original(case, marks, [])
    # Where a file holds several notices, each is shown from the page of its first words.
    numbers = [evidence.page for evidence in record.evidence.values() if evidence.page]
    rendering = render_pages(data, password, min(numbers, default=1) if record.source.part > 1 else 1)
    if rendering is None:
        return Original(case, marks, [], _NOT_DRAWN)
    shown, count = len(rendering.pages), rendering.page_count
    pages = [
        (page, text_marks(page, case.text, marks) + finding_marks(page, record.findings, marks))
        for page in rendering.pages
    ]
    return Original(case, marks, pages, "" if shown == count else f"Only {shown} of the PDF's {count} pages are shown.")
