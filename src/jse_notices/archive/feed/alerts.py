"""Tells someone what the feed has gained, and what has started to wait, since they were last told."""

from collections.abc import Callable
from datetime import date

from jse_notices.archive.feed.publishing import last_cursor
from jse_notices.archive.models import Alert, AlertedEntry, FeedEntry, Waiting
from jse_notices.archive.review.waiting import list_waiting
from jse_notices.archive.storage.database import Database
from jse_notices.model.derived import key_date
from jse_notices.write.inert import one_line
from jse_notices.write.summaries import describe_event

Notify = Callable[[Alert], bool | None]

_MOST_LISTED = 20
_LONGEST_REASON = 300


def send_alert(database: Database, notify: Notify) -> bool:
    """False where `notify` says that it failed. Nothing counts as told until it has succeeded."""
    with database.transaction(write=False) as sql:
        (after,) = sql.execute("SELECT alerted_cursor FROM progress").fetchone()
        last, told = last_cursor(sql), dict(sql.execute("SELECT record, about FROM alerted"))
        waiting = [item for item in list_waiting(sql, date.today()) if told.get(item.id) != _about(item)]
        query = f"SELECT entry FROM feed WHERE cursor > ? ORDER BY cursor DESC LIMIT {_MOST_LISTED}"
        entries = [_brief(FeedEntry.model_validate_json(entry)) for (entry,) in sql.execute(query, (after,))][::-1]
    if not (entries or waiting):
        return True
    alert = Alert(
        summary=_summary(entries, last - after, waiting),
        fed=last - after,
        started_waiting=len(waiting),
        after=after,
        entries=entries,
        waiting=waiting[:_MOST_LISTED],
    )
    if notify(alert) is False:
        return False
    with database.transaction() as sql:
        sql.execute("UPDATE progress SET alerted_cursor = max(alerted_cursor, ?)", (last,))
        sql.executemany("INSERT OR REPLACE INTO alerted VALUES (?, ?)", ((item.id, _about(item)) for item in waiting))
    return True


def _about(item: Waiting) -> str:
    """A record that comes to concern another event is news again."""
    return " ".join(sorted({concern.notice for concern in item.concerns}))


def _brief(entry: FeedEntry) -> AlertedEntry:
    return AlertedEntry(
        cursor=entry.cursor,
        action=entry.action,
        notice=entry.notice.number,
        underlying=entry.event.underlying.code,
        ex_date=key_date(entry.event),
        reason=entry.reason or f"Notice {entry.notice.number}: {describe_event(entry.event)}.",
    )


def _summary(entries: list[AlertedEntry], fed: int, waiting: list[Waiting]) -> str:
    """The most urgent record that waits, or else the latest entry, and then the counts."""
    if waiting:
        first = waiting[0]
        what, day, state, reason = (
            " ".join(first.underlyings) or first.path,
            first.ex_date,
            "waits for a person",
            first.reason,
        )
    else:
        entry = entries[-1]
        what, day, state, reason = str(entry.underlying), entry.ex_date, entry.action, entry.reason
    reason = reason if len(reason) <= _LONGEST_REASON else f"{reason[:_LONGEST_REASON]}…"
    counts = f" In all: {len(waiting)} newly waiting, {fed} added to the feed." if fed + len(waiting) > 1 else ""
    return one_line(f"{what}, ex-date {day or 'unknown'}, {state}: {reason}{counts}")
