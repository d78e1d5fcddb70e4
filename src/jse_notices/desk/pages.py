"""Renders the desk's pages. None of them changes the archive."""

from calendar import SATURDAY, Calendar, monthrange
from collections.abc import Collection, Iterable
from contextlib import suppress
from datetime import date, datetime, timedelta
from typing import NamedTuple, Self

from flask import request

from jse_notices.archive.archive import Archive
from jse_notices.archive.models import Case, EventView
from jse_notices.archive.review.views import EventHistory
from jse_notices.archive.review_archive import ReviewArchive
from jse_notices.archive.summary import summarise
from jse_notices.desk.comparison import compare
from jse_notices.desk.forms import correction_form, factors_form, rights_form, rules_form, terms_form
from jse_notices.desk.pdf_pages import PageImage, PageMark, finding_marks, render_pages, text_marks
from jse_notices.desk.questions import question_for, settled_event
from jse_notices.desk.state import Desk
from jse_notices.desk.wordings import wording_choices
from jse_notices.errors import InputError
from jse_notices.model.record import Reviewable
from jse_notices.read.file_types import is_pdf
from jse_notices.report.marks import Marks
from jse_notices.report.views import record_row

_RECENT = timedelta(days=7)
_MOST_COMPARED = 4
_MOST_ORIGINALS = 2
# A bulk decision covers only the rows on the page, and nobody reads more than this at one go.
_MOST_IN_GROUP = 50
_MOST_GROUPS = 30
_MOST_SHARES = 10
_LOG_PAGE = 100

# The weeks of a month reach into the years on each side, which must exist.
_YEARS = range(date.min.year + 1, date.max.year)

_NOT_DRAWN = (
    "The PDF could not be drawn, so a stamp or a strike-through would not show here. "
    "Reload the page to try again. If the PDF is locked, start the desk with --password."
)


def home(desk: Desk) -> str:
    today = date.today()
    with desk.open() as archive:
        events = archive.calendar(today - _RECENT)
        days = _by_day(events)
        return desk.render(
            "home.html",
            groups=archive.queue(),
            coming={day: views for day, views in days.items() if day >= today},
            recent={day: views for day, views in reversed(days.items()) if day < today},
            status=archive.status(),
        )


def queue(desk: Desk) -> str:
    with desk.open() as archive:
        groups, shown = archive.queue(), []
        for group in groups[:_MOST_GROUPS]:
            cases = [archive.case(waiting.id) for waiting in group.records[:_MOST_IN_GROUP]]
            shown.append((group, cases, wording_choices(archive, group.wordings, desk.password, cases[0])))
    total = sum(len(group.records) for group in groups)
    return desk.render("queue.html", groups=shown, total=total, more=len(groups) - len(shown))


def calendar(desk: Desk) -> str:
    month = Month.named(request.args.get("month", ""))
    with desk.open() as archive:
        days = _by_day(archive.calendar(month.first, month.last))
        earlier = [] if days else archive.calendar(date.min, month.first)
        later = [] if days else archive.calendar(month.last)
    nearest = [view.day for view in (*earlier[-1:], *later[:1]) if view.day]
    return desk.render("calendar.html", month=month, days=days, weeks=month.weeks(days), nearest=nearest)


def search(desk: Desk) -> str:
    query = " ".join(request.args.get("q", "").split())
    shares: dict[str, list[EventHistory]] = {}
    with desk.open() as archive:
        for history in archive.history(query) if query else ():
            shares.setdefault(history.event.underlying.code or "", []).append(history)
        listed = {notice.record_id for events in shares.values() for event in events for notice in event.notices}
        others = [w.id for w in archive.waiting() if {query.upper(), *shares}.intersection(w.underlyings)]
        with suppress(InputError):
            others.append(archive.case(query).id)
        cases = [archive.case(identity) for identity in dict.fromkeys(others) if identity not in listed]
    codes = sorted(shares, key=lambda code: (code != query.upper(), code))
    shown = {code: shares[code] for code in codes[:_MOST_SHARES]}
    return desk.render("search.html", query=query, shares=shown, more=codes[_MOST_SHARES:], cases=cases)


def record(desk: Desk) -> str:
    with desk.open() as archive:
        case = archive.case(request.args.get("id", "").strip())
        related = [*(concern.record_id for concern in case.concerns), *(case.waiting.rivals if case.waiting else ())]
        related = [identity for identity in dict.fromkeys(related) if identity != case.id]
        cases = [case, *map(archive.case, related[: _MOST_COMPARED - 1])]
        marks = [Marks(shown.record, f"{index}-") for index, shown in enumerate(cases)]
        comparison = compare([shown.record for shown in cases], marks)
        question = question_for(case)
        # A stamp needs the whole height of the screen, and the sound copy has nothing to add.
        shown = 1 if question.kind == "marked_copy" else _MOST_ORIGINALS
        row = record_row(Reviewable(case.record, case.text, case.waiting is not None), "", case.state)
        return desk.render(
            "record.html",
            case=case,
            record=case.record,
            row=row,
            question=question,
            cases=cases,
            marks=marks,
            comparison=comparison,
            not_compared=related[_MOST_COMPARED - 1 :],
            originals=[_original_of(archive, *pair, desk.password) for pair in zip(cases[:shown], marks, strict=False)],
            choices=wording_choices(archive, case.wordings, desk.password, case),
            forms={
                "correct": correction_form(case.record),
                "factors": factors_form(case.record),
                "rules": rules_form(case.record),
                "rights": rights_form(case.record),
                "terms": {c.event_id: terms_form(e) for c in case.concerns if (e := settled_event(case, c.event_id))},
            },
            has_whole_events=summarise(case.id, case.record).has_whole_events,
            queue=queue_order(archive),
        )


def sentences(desk: Desk) -> str:
    with desk.open() as archive:
        return desk.render(
            "sentences.html",
            unknown=wording_choices(archive, archive.wordings(), desk.password),
            accepted=wording_choices(archive, archive.wordings(accepted=True), desk.password),
        )


def log(desk: Desk) -> str:
    skipped = max(request.args.get("skip", 0, type=int), 0)
    with desk.open() as archive:
        decisions = archive.decisions()[::-1]
    shown = decisions[skipped : skipped + _LOG_PAGE]
    return desk.render("log.html", decisions=shown, skipped=skipped, page=_LOG_PAGE, total=len(decisions))


def queue_order(archive: ReviewArchive) -> list[str]:
    """Return the ids of the held records, in the order of the queue's page."""
    return [waiting.id for group in archive.queue() for waiting in group.records]


class Month(NamedTuple):
    """A month of the calendar, known by its first day."""

    first: date

    @classmethod
    def named(cls, name: str) -> Self:
        """Return the month that is written as 2024-10, or this month for an empty name."""
        try:
            day = datetime.strptime(name, "%Y-%m").date() if name else date.today()
        except ValueError:
            day = date.min
        if day.year not in _YEARS:
            raise InputError(f"“{name}” is no month. Open the calendar, and turn to the month that you want.")
        return cls(day.replace(day=1))

    @property
    def last(self) -> date:
        return self.first.replace(day=monthrange(self.first.year, self.first.month)[1])

    @property
    def neighbours(self) -> tuple[date, date]:
        """A day of the month before, and a day of the month after."""
        return self.first - timedelta(days=1), self.last + timedelta(days=1)

    def weeks(self, busy_days: Collection[date]) -> list[list[date]]:
        """Return the month's weeks. They leave out weekends, unless a held notice puts an event on one."""
        length = 7 if any(day.weekday() >= SATURDAY for day in busy_days) else 5
        weeks = [week[:length] for week in Calendar().monthdatescalendar(self.first.year, self.first.month)]
        return [week for week in weeks if any(day.month == self.first.month for day in week)]


def _by_day(events: Iterable[EventView]) -> dict[date, list[EventView]]:
    days: dict[date, list[EventView]] = {}
    for view in events:
        if view.day:
            days.setdefault(view.day, []).append(view)
    return days


class Original(NamedTuple):
    """A record's source. It has `pages` only if it is a PDF that could be drawn."""

    case: Case
    marks: Marks
    pages: list[tuple[PageImage, list[PageMark]]]
    note: str = ""


def _original_of(archive: Archive, case: Case, marks: Marks, password: str | None) -> Original:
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
