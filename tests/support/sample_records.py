"""Invented records for the archive's tests, so that they depend on no wording. None of this is the JSE's text."""

from contextlib import contextmanager
from datetime import date
from functools import cache
from unittest import mock

from jse_notices import Record
from jse_notices.archive.review.views import Proposal
from jse_notices.archive.review_archive import ReviewArchive
from jse_notices.batch import pool
from jse_notices.batch.answer import answer_of
from jse_notices.model.findings import Finding
from jse_notices.model.parsed import Parsed
from jse_notices.model.record import FollowUp, Notice, Source
from support.samples import dividend, parse

WHO = {"by": "Operations desk", "reason": "Checked with the JSE"}


def october(day):
    return date(2024, 10, day)


@cache
def _sound(code, cents, ldt):
    return parse(dividend(code=code, cents=cents, ldt=ldt))


def treatment(number=901, code="KRC", cents=60, ldt=date(2024, 10, 15), dated=date(2024, 10, 9), event=(), **notice):
    """Returns a sound special dividend that goes ex the day after `ldt`."""
    record = _sound(code, cents, ldt).model_copy(deep=True)
    record.notice = record.notice.model_copy(update={"number": f"{number}/2024", "date": dated, **notice})
    record.events[0] = record.events[0].model_copy(update=dict(event))
    return record


def later(outcome=None, number=950, dated=date(2024, 10, 11), subject="NEWS", cites=("901/2024",), notice=(), **says):
    """Returns a notice with no event. Without an `outcome`, it was not understood."""
    header = Notice(number=f"{number}/2024", date=dated, subject=subject, cites=list(cites), **dict(notice))
    follow_up = FollowUp(outcome=outcome, **says) if outcome else None
    return Record(status="no_event", source=Source(path="-"), notice=header, follow_up=follow_up)


def doubted(record, code="unknown_wording", wording=None, **fields):
    """Returns the record with an error that holds it."""
    message = f"Not understood: {wording or code}."
    finding = Finding(code=code, severity="error", message=message, wording=wording, **fields)
    return record.model_copy(update={"status": "needs_review", "findings": [*record.findings, finding]})


def half_event(**fields):
    """Returns a follow-up that was taken for a treatment, and so has half an event."""
    record = doubted(later(**fields), "missing_field")
    record.events = [FIRST.events[0].model_copy(update={"ldt": None, "dividends": []})]
    return record


FIRST = treatment()
CONDITIONAL = treatment(event={"conditional": True, "condition": "A vote"})
REGARDLESS = treatment(event={"conditional": True, "adjusts_regardless": True})
NAMED = {"cites": (), "subject": "KAROO COAL LTD (KRC) – NEWS"}
AS_PRINTED, MOVED, NONE = [("KRC", "2024-10-16")], [("KRC", "2024-10-23")], []
NOBODY, PERSON = [], ["950/2024"]


class Clerk:
    """Files records in an archive. Each file holds its record as JSON, so that no notice need be parsed."""

    def __init__(self, archive, folder):
        self.archive, self.folder, self.count = archive, folder, 0

    def file(self, record):
        self.count += 1
        path = self.folder / f"{self.count}.txt"
        path.write_text(record.model_dump_json())
        return path

    def take(self, *records):
        for record in records:
            self.archive.ingest(self.file(record))
        return self

    def in_force(self):
        return sorted(
            (entry.event.underlying.code, str(entry.event.ex_date)) for entry in self.archive.events(in_force=True)
        )

    def actions(self):
        return [entry.action for entry in self.archive.events()]

    def waiting(self, **filters):
        return sorted(item.notice for item in self.archive.waiting(**filters))


def _read(_worker, document, _options):
    record = Record.model_validate_json(document.data)
    record.source = Source(path=document.path, sha256=document.sha256)
    return answer_of(Parsed([record]))


@contextmanager
def clerk_in(folder):
    folder.mkdir(exist_ok=True)
    with mock.patch.object(pool.WorkerProcess, "parse", _read), ReviewArchive(folder / "a.db", create=True) as archive:
        archive._database.sql.execute("PRAGMA synchronous = OFF")
        yield Clerk(archive, folder)


def proposal(verb, *records, **details):
    return Proposal(verb=verb, records=dict.fromkeys(records), **details)
