"""Appends to the feed the difference between what is in force and what consumers were last told."""

import json
from datetime import UTC, datetime
from sqlite3 import Connection
from typing import NamedTuple

from jse_notices.archive.feed.reading import entry_at
from jse_notices.archive.models import FeedEntry, Superseded, WithdrawalCause
from jse_notices.archive.resolution.event_state import ActiveEvent, EventOutcome, ExclusionReason, Resolution
from jse_notices.archive.storage import resolution_store
from jse_notices.archive.storage.store import load_record
from jse_notices.model.event import Event

_PUBLISHED = (
    "SELECT event, cursor, in_force, active, iif(in_force, NULL, json_extract(entry, '$.cause')) "
    "FROM published JOIN feed USING (cursor)"
)


class _Published(NamedTuple):
    """What the feed's last entry about an event told consumers."""

    cursor: int
    in_force: bool
    event: ActiveEvent
    cause: WithdrawalCause | None

    @property
    def link(self) -> Superseded:
        return Superseded(cursor=self.cursor, event_id=self.event.terms["id"], notice=self.event.notice)


def publish(sql: Connection) -> int:
    """Returns the number of entries added. All happens in the caller's transaction, so each is added exactly once."""
    if not sql.execute("SELECT unpublished FROM progress").fetchone()[0]:
        return 0
    resolution = resolution_store.update(sql)
    published = {
        event: _Published(cursor, bool(in_force), ActiveEvent(*json.loads(active)), cause)
        for event, cursor, in_force, active, cause in sql.execute(_PUBLISHED)
    }
    before = last_cursor(sql)
    gone = {event: entry for event, entry in published.items() if event not in resolution.in_force}
    changes = []
    for event in sorted(resolution.in_force.values(), key=lambda event: (event.date, event.notice, event.terms["id"])):
        last = published.get(event.terms["id"]) or _take_predecessor(event, gone)
        if not (last and last.in_force and (last.event.notice, last.event.terms) == (event.notice, event.terms)):
            changes.append((event, last))
    # Withdrawals first, so that a consumer never holds an old event and its rival at once.
    for last in gone.values():
        reason = _exclusion(last.event, resolution)
        # A consumer who was told that an event may return must also hear that it will not.
        if last.in_force or (last.cause == "held" and reason.cause != "held"):
            _withdraw(sql, last, reason)
    for event, last in changes:
        _announce(sql, event, last, resolution.outcomes.get(event.notice, {}).get(event.printed_id, EventOutcome()))
    sql.execute("UPDATE progress SET unpublished = 0")
    return last_cursor(sql) - before


def last_cursor(sql: Connection) -> int:
    """Returns the cursor of the feed's last entry, or 0."""
    return int(sql.execute("SELECT coalesce(max(cursor), 0) FROM feed").fetchone()[0])


def _take_predecessor(event: ActiveEvent, gone: dict[str, _Published]) -> _Published | None:
    """Finds the fed event that this one amends under another id, as when a replacement moves the ex-date."""
    related = [
        (sum(last.event.terms.get(name) == event.terms.get(name) for name in ("underlying", "type")), last.cursor, id_)
        for id_, last in gone.items()
        if last.event.record == event.record or not set(event.family).isdisjoint(last.event.family)
    ]
    return gone.pop(max(related)[2]) if related else None


def _exclusion(event: ActiveEvent, resolution: Resolution) -> ExclusionReason:
    reason = resolution.exclusion_of(event.notice, event.printed_id or event.terms["id"])
    standing = resolution.standings.get(event.record, ("",))[0]
    record = event.record if standing else None
    if reason:
        return reason._replace(record=reason.record or record)
    # A correction has taken the event out of its notice, or has changed the notice's number or the event's id.
    causes: dict[str, WithdrawalCause] = {"waiting": "held", "held": "held", "dismissed": "dismissed"}
    text = f"Notice {event.notice} no longer gives this event."
    return ExclusionReason(text, causes.get(standing, "replaced"), record)


def _announce(sql: Connection, event: ActiveEvent, last: _Published | None, outcome: EventOutcome) -> None:
    record = load_record(sql, event.record)
    index = [printed.id for printed in record.events].index(event.printed_id)
    record = resolution_store.with_amendments(record, index, outcome)
    follow_up = load_record(sql, outcome.amendments[-1].record) if outcome.amendments else None
    entry = FeedEntry(
        cursor=last_cursor(sql) + 1,
        action="amended" if last else "new",
        event_key=entry_at(sql, last.cursor).event_key if last else _new_key(sql, event.notice, record.events[index]),
        notice=record.notice,
        event=record.events[index],
        supersedes=last.link if last else None,
        reason=outcome.amendments[-1].reason if follow_up else None,
        follow_up=follow_up.notice if follow_up else None,
        review=(follow_up.review if follow_up else None) or record.review,
        warnings=record.findings,
        record_id=event.record,
        source=record.source,
    )
    if last:
        sql.execute("DELETE FROM published WHERE event = ?", (last.event.terms["id"],))
    _append(sql, entry, event)


def _new_key(sql: Connection, notice: str, event: Event) -> str:
    """Names an event by its share, type and first notice. The third migration spells old events' keys the same way."""
    query = "SELECT count(*) FROM feed WHERE notice = ? AND underlying IS ? AND type = ? AND origin = cursor"
    (earlier,) = sql.execute(query, (notice, event.underlying.code, event.type)).fetchone()
    return f"{event.underlying.code}:{event.type}:{notice}" + (f":{earlier + 1}" if earlier else "")


def _withdraw(sql: Connection, last: _Published, reason: ExclusionReason) -> None:
    record = load_record(sql, reason.record) if reason.record else None
    update = {
        "cursor": last_cursor(sql) + 1,
        "action": "withdrawn",
        "cause": reason.cause,
        "supersedes": last.link,
        "reason": reason.text,
        "follow_up": record.notice if record and reason.is_follow_up else None,
        "review": record.review if record else None,
    }
    _append(sql, entry_at(sql, last.cursor).model_copy(update=update), last.event)


def _append(sql: Connection, entry: FeedEntry, event: ActiveEvent) -> None:
    entry.fed_at = datetime.now(UTC).replace(microsecond=0)
    sql.execute(
        "INSERT INTO feed (cursor, underlying, type, ex_date, supersedes, entry, notice, origin) "
        "VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, coalesce((SELECT origin FROM feed WHERE cursor = ?5), ?1))",
        (
            entry.cursor,
            entry.event.underlying.code,
            entry.event.type,
            event.terms.get("date"),
            entry.supersedes.cursor if entry.supersedes else None,
            entry.model_dump_json(),
            event.notice,
        ),
    )
    sql.execute(
        "INSERT OR REPLACE INTO published VALUES (?, ?, ?, ?)",
        (entry.event.id, entry.cursor, entry.action != "withdrawn", json.dumps(event)),
    )
