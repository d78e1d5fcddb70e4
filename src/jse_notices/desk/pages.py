"""Renders the desk's pages. None of them changes the archive."""

from contextlib import suppress
from datetime import date, timedelta

from flask import request

from jse_notices.archive.review.views import EventHistory
from jse_notices.archive.review_archive import ReviewArchive
from jse_notices.archive.summary import summarise
from jse_notices.desk.calendar import Month, by_day
from jse_notices.desk.comparison import compare
from jse_notices.desk.forms import correction_form, factors_form, rights_form, rules_form, terms_form
from jse_notices.desk.originals import original_of
from jse_notices.desk.questions import question_for, settled_event
from jse_notices.desk.state import Desk
from jse_notices.desk.wordings import wording_choices
from jse_notices.errors import InputError
from jse_notices.model.record import Reviewable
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


def home(desk: Desk) -> str:
    today = date.today()
    with desk.open() as archive:
        events = archive.calendar(today - _RECENT)
        days = by_day(events)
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
        days = by_day(archive.calendar(month.first, month.last))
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
            originals=[original_of(archive, *pair, desk.password) for pair in zip(cases[:shown], marks, strict=False)],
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
