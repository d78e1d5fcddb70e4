"""Lists the records that wait for a person."""

from datetime import date
from sqlite3 import Connection
from typing import Any

from jse_notices.archive.feed.reading import Filter
from jse_notices.archive.models import Concern, Waiting
from jse_notices.archive.storage.resolution_store import NEEDS_PERSON, relations_of
from jse_notices.archive.summary import RecordSummary
from jse_notices.archive.terms import day_of
from jse_notices.check.dates import LONGEST_NOTICE_DAYS

# The first finding of such a record is often an unknown sentence, but to accept that would not free it.
_NO_METHOD = "No method of adjustment was recognised. Read the notice, and give the method or the factors."
_QUERY = (
    "SELECT status, summary, standing, reason, path FROM standings JOIN summaries USING (record) "
    f"JOIN sources ON key = source WHERE {NEEDS_PERSON}"
)


def list_waiting(sql: Connection, today: date, wanted: Filter | None = None) -> list[Waiting]:
    """Returns the records with coming ex-dates, soonest first, then those with past ones, then those with none."""
    found = (_item(sql, today, *row) for row in sql.execute(_QUERY).fetchall())
    waiting = [item for item, summary in found if wanted is None or _may_match(item, summary, wanted)]
    return sorted(waiting, key=lambda item: (_urgency(item.ex_date, today), item.path, item.id))


def waiting_item(sql: Connection, identity: str) -> Waiting | None:
    """Returns why one record waits, or None where it does not."""
    row = sql.execute(f"{_QUERY} AND record = ?", (identity,)).fetchone()
    return _item(sql, date.today(), *row)[0] if row else None


def _item(sql: Connection, today: date, *row: Any) -> tuple[Waiting, RecordSummary]:
    status, text, standing, reason, path = row
    summary = RecordSummary.model_validate_json(text)
    relations = relations_of(sql, summary.id)
    days = [day_of(event.terms) for event in summary.events]
    if summary.replaces or not summary.has_whole_events:
        days = [concern.ex_date for concern in relations.concerns] + days
    kind = relations.kind or ("rival" if standing == "held" else summary.problem_kind)
    item = Waiting(
        id=summary.id,
        status=status,
        held=standing == "held",
        kind="new_reading" if summary.doubt and standing == "waiting" else kind,
        ex_date=min(days, key=lambda day: _urgency(day, today), default=None),
        notice=summary.number,
        underlyings=shares_touched(summary, relations.concerns),
        path=path,
        reason=_NO_METHOD if kind == "no_method" else reason or "",
        rivals=relations.rivals,
        concerns=relations.concerns,
        approvable=not summary.lacks_terms,
    )
    return item, summary


def shares_touched(summary: RecordSummary, concerns: list[Concern]) -> list[str]:
    """Returns the code of every share that a record may be about."""
    shares = [concern.underlying for concern in concerns]
    shares += [share for event in summary.events for share in event.shares]
    shares += summary.follow_up.underlyings if summary.follow_up else []
    return list(dict.fromkeys(filter(None, shares)))


def _urgency(day: date | None, today: date) -> tuple[int, int]:
    return (2, 0) if day is None else (day < today, abs((day - today).days))


def _may_match(item: Waiting, summary: RecordSummary, wanted: Filter) -> bool:
    types = {concern.type for concern in item.concerns} | {event.type for event in summary.events}
    return (
        (not wanted.underlying or not item.underlyings or wanted.underlying.upper() in item.underlyings)
        and (not wanted.type or not types or not types.isdisjoint((wanted.type, "other")))
        and _may_fall_within(summary, item.concerns, *wanted.days)
    )


def _may_fall_within(summary: RecordSummary, concerns: list[Concern], first: date, last: date) -> bool:
    says = summary.follow_up
    days = [day for event in summary.events for day in event.days] + [day for c in concerns for day in c.days]
    days += [says.ex_date] if says and says.ex_date else []
    if any(first <= day <= last for day in days):
        return True
    if concerns and not summary.has_whole_events:
        # It may move an event that is out of force to any day, unless it is known not to.
        is_open = not all(concern.in_force for concern in concerns) and (
            says is None or bool(says.ldt and not says.ex_date)
        )
    else:
        is_open = not days or not all(event.days for event in summary.events)
    if not is_open or summary.date is None:
        return is_open
    return summary.date <= last and (first - summary.date).days <= LONGEST_NOTICE_DAYS
