"""Shows events as they now stand: those of a record to decide on, those of some days, and a share's history."""

import json
from collections.abc import Iterable
from contextlib import suppress
from datetime import date
from sqlite3 import Connection

from jse_notices.archive.models import Case, Decision, EventView, FeedEntry
from jse_notices.archive.resolution.event_state import EventRow
from jse_notices.archive.review import settling, wordings
from jse_notices.archive.review.decision_log import read_decisions
from jse_notices.archive.review.views import EventHistory, NoticeView, Role
from jse_notices.archive.review.waiting import waiting_item
from jse_notices.archive.storage import lookup, resolution_store, store
from jse_notices.archive.summary import RecordSummary
from jse_notices.check.completeness import missing_terms
from jse_notices.errors import InputError
from jse_notices.model.derived import key_date
from jse_notices.model.record import Record, serial_and_year

_STATES_BY_STANDING = {"waiting": "held", "held": "held", "dismissed": "dismissed", "superseded": "replaced"}

_FEED_OF_EVENT = "FROM feed WHERE notice = ? AND underlying IS ? AND type = ?"


def case_of(sql: Connection, identity: str) -> Case:
    """Returns the case of the record with this id."""
    record, summary = resolution_store.record_with_standing(sql, identity), store.load_summary(sql, identity)
    relations = resolution_store.relations_if_counted(sql, identity)
    concerns, settlement = relations.concerns, summary.settlement or summary.copy_settlement
    notices = {summary.number or identity, *(concern.notice for concern in concerns)}
    notices |= {store.load_summary(sql, rival).number or rival for rival in relations.rivals}
    return Case(
        id=identity,
        version=lookup.version_of(sql, identity),
        record=record,
        text=store.load_contents(sql, identity, record)[0],
        waiting=waiting_item(sql, identity),
        state=_state(record, summary, resolution_store.standing_of(sql, identity)[0]),
        concerns=concerns,
        outcomes=settling.possible_outcomes(sql, relations),
        settled=settlement.outcome if settlement and summary.decision != "dismissed" else None,
        new_terms=settling.new_terms(sql, settling.unsettled_record(sql, identity), concerns[0]) if concerns else {},
        events=events_of_notices(sql, notices),
        wordings=wordings.of_record(sql, identity),
        decisions=list(read_decisions(sql, record=identity).values()),
    )


def _state(record: Record, summary: RecordSummary, standing: str | None) -> str:
    if standing in _STATES_BY_STANDING:
        return _STATES_BY_STANDING[standing]
    if summary.settlement or summary.copy_settlement:
        return "settled"
    return "copy" if standing == "covered" else summary.decision or record.status.replace("_", " ")


def events_of_notices(sql: Connection, notices: Iterable[str]) -> list[EventView]:
    """Returns the events of these notices. A notice with no number is named by its record's id."""
    rows = _rows(sql, "notice IN (SELECT value FROM json_each(?))", json.dumps(sorted(notices)))
    return [view for row in rows if (view := _view(sql, row))]


def calendar(sql: Connection, first: date, last: date) -> list[EventView]:
    """Returns the events of these days in order, without those that were replaced, or dismissed before being fed."""
    rows = _rows(sql, "day BETWEEN ? AND ? AND successor IS NULL", str(first), str(last))
    return [view for row in rows if (view := _view(sql, row)) and (view.was_fed or view.state != "dismissed")]


def history(sql: Connection, query: str) -> list[EventHistory]:
    """Returns the events of the share with this code, or else of this notice or of names that contain the words."""
    wanted = " ".join(query.split())
    if not wanted:
        return []
    rows = _rows(sql, "underlying = upper(?)", wanted)
    if not rows:
        numbers = json.dumps(lookup.notices_meant_by(sql, wanted))
        condition = "instr(names, ?) OR notice IN (SELECT value FROM json_each(?))"
        rows = _rows(sql, condition, wanted.casefold(), numbers)
    # A replaced notice is shown in the history of the event that took its place.
    shown = {(row.notice, row.underlying) for row in rows}
    rows = [row for row in rows if (row.successor, row.underlying) not in shown]
    decisions = list(read_decisions(sql).values())
    return [_history(sql, row, view, decisions) for row in reversed(rows) if (view := _view(sql, row))]


def _rows(sql: Connection, condition: str, *parameters: str) -> list[EventRow]:
    query = f"SELECT * FROM events WHERE {condition} ORDER BY day, underlying, notice, printed_id"
    return [EventRow(*row) for row in sql.execute(query, parameters)]


def _view(sql: Connection, row: EventRow) -> EventView | None:
    """Returns None for half an event in a dismissed record, which was most likely a follow-up."""
    record = store.load_record(sql, row.record)
    index = next((index for index, event in enumerate(record.events) if event.id == row.printed_id), None)
    if index is None:
        # An ingest that is still running has read the source again.
        return None
    if outcome := resolution_store.outcomes_of(sql, row.notice).get(row.printed_id):
        with suppress(InputError):
            record = resolution_store.with_amendments(record, index, outcome)
    event = record.events[index]
    was_fed = sql.execute(f"SELECT 1 {_FEED_OF_EVENT}", (row.notice, row.underlying, row.type)).fetchone() is not None
    if row.status == "dismissed" and not was_fed and (event.type == "other" or missing_terms(event)):
        return None
    return EventView(
        event=event,
        notice=record.notice.number,
        record_id=row.record,
        day=key_date(event),
        state=row.status,
        reason=row.reason,
        was_fed=was_fed,
        waiting=lookup.waiting_about(sql, row.notice, row.record),
    )


def _history(sql: Connection, row: EventRow, view: EventView, decisions: list[Decision]) -> EventHistory:
    replaced = {notice for (notice,) in sql.execute("SELECT notice FROM events WHERE successor = ?", (row.notice,))}
    numbers = {row.notice, *replaced}
    own = [d for d in decisions if d.record_id == row.record or not numbers.isdisjoint((d.notice, *d.related_notices))]
    # A dismissed follow-up concerns nothing any longer, so only the log still ties it to the event.
    records = {row.record, *(decision.record_id for decision in own if decision.record_id)}
    records.update(record for number in numbers for record in lookup.records_about(sql, number))
    notices = [_notice_view(sql, identity, row, replaced) for identity in sorted(records)]
    query = f"SELECT entry FROM feed WHERE origin IN (SELECT origin {_FEED_OF_EVENT}) ORDER BY cursor"
    entries = sql.execute(query, (row.notice, row.underlying, row.type))
    return EventHistory(
        **dict(view),
        notices=sorted(notices, key=lambda n: (n.date or date.max, serial_and_year(n.number) or (), n.role == "copy")),
        decisions=own,
        entries=[FeedEntry.model_validate_json(entry) for (entry,) in entries],
    )


def _notice_view(sql: Connection, identity: str, row: EventRow, replaced: set[str]) -> NoticeView:
    record = store.load_stored(sql, identity)
    notice = record.notice
    role: Role = "copy" if notice.number == row.notice else "replaced" if notice.number in replaced else "later notice"
    return NoticeView(
        record_id=identity,
        number=notice.number,
        date=notice.date,
        subject=notice.subject,
        path=record.source.path,
        role="treatment" if identity == row.record else role,
    )
