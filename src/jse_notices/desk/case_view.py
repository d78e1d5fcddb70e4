"""What the desk shows of one record: the review page's view, its PDF, and the records that it clashes with."""

from typing import NamedTuple

from jse_notices.archive.archive import Archive
from jse_notices.archive.models import Case
from jse_notices.desk.comparison import compare
from jse_notices.desk.forms import record_form, terms_form
from jse_notices.desk.pdf_marks import Mark, Remark, marks_on, remarks_on
from jse_notices.desk.pdf_pages import Painted, paint
from jse_notices.desk.proposals import concerned_events
from jse_notices.model.record import Reviewable
from jse_notices.read.file_types import is_pdf
from jse_notices.report.marks import Marks
from jse_notices.report.views import notice_view, row_of

_MOST_SIDE_BY_SIDE = 4


class Original(NamedTuple):
    case: Case
    marks: Marks
    pages: list[tuple[Painted, list[Mark], list[Remark]]]
    note: str = ""


def case_view(archive: Archive, case: Case, password: str | None) -> dict[str, object]:
    concerns = case.waiting.concerns if case.waiting else []
    others = [*(concern.record_id for concern in concerns), *(case.waiting.rivals if case.waiting else [])]
    others = [other for other in dict.fromkeys(others) if other != case.id]
    cases = [case, *map(archive.case, others[: _MOST_SIDE_BY_SIDE - 1])]
    marks = [Marks(shown.record, f"{index}-") for index, shown in enumerate(cases)]
    lines = compare([shown.record for shown in cases]) if others else []
    for line in lines:
        for own, cell in zip(marks, line.cells, strict=True):
            own.mark([cell.field] if cell and line.differs else [], "differs")
    item = Reviewable(case.record, case.text, case.waiting is not None, case.id)
    events = concerned_events(archive, case.id)
    return notice_view(item, marks[0]) | {
        "row": row_of(item, ""),
        "case": case,
        "originals": [_original(archive, shown, own, password) for shown, own in zip(cases, marks, strict=True)],
        "lines": lines,
        "not_shown": others[_MOST_SIDE_BY_SIDE - 1 :],
        "form": record_form(case.record),
        "concerns": [(c, terms_form(events[c.event_id]) if c.event_id in events else {}) for c in concerns],
    }


def _original(archive: Archive, case: Case, marks: Marks, password: str | None) -> Original:
    data = archive.source(case.id)
    if data is None or not is_pdf(data):
        return Original(case, marks, [])
    # A later notice of a file starts where its first words stand.
    pages = [evidence.page for evidence in case.record.evidence.values() if evidence.page]
    painting = paint(data, password, min(pages, default=1) if case.record.source.part > 1 else 1)
    if painting is None:
        note = "The PDF could not be drawn, so a stamp or a strike-through would not show. Is it damaged, or locked?"
        return Original(case, marks, [], note)
    is_whole = len(painting.pages) == painting.page_count
    note = "" if is_whole else f"Only {len(painting.pages)} of the PDF's {painting.page_count} pages are shown."
    marked = [
        (page, marks_on(page, case.text, marks.keys), remarks_on(page, case.record.findings)) for page in painting.pages
    ]
    return Original(case, marks, marked, note)
