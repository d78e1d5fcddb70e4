"""Tells someone what the feed has gained, and what has started to wait, since they were last told."""

from collections.abc import Callable
from datetime import date
from sqlite3 import Connection

from jse_notices.archive.feed.publishing import last_cursor
from jse_notices.archive.feed.reading import superseded_by
from jse_notices.archive.models import Alert, AlertedEntry, FeedEntry, Waiting
from jse_notices.archive.review.waiting import list_waiting
from jse_notices.archive.storage.database import Database
from jse_notices.archive.terms import differing_terms, term_label, terms_of
from jse_notices.model.derived import key_date
from jse_notices.write.inert import one_line
from jse_notices.write.words import describe_event, describe_with_day

Notify = Callable[[Alert], bool | None]

_MOST_LISTED = 20
_LONGEST_REASON = 300


def send_alert(database: Database, notify: Notify) -> bool:
    """Returns False where `notify` says that it failed. Nothing counts as told until it has succeeded."""
    with database.transaction(write=False) as sql:
        (after,) = sql.execute("SELECT alerted_cursor FROM progress").fetchone()
        last, told = last_cursor(sql), dict(sql.execute("SELECT record, about FROM alerted"))
        waiting = [item for item in list_waiting(sql, date.today()) if told.get(item.id) != _about(item)]
        entries = [_shortened(entry) for entry in _listed(sql, after, "cursor DESC")]
        # In a backfill, a withdrawal or an amendment must not be crowded out by new events.
        lines = [_entry_line(sql, entry) for entry in _listed(sql, after, "supersedes IS NULL, cursor DESC")]
    if not (entries or waiting):
        return True
    alert = Alert(
        summary=_summary(entries, last - after, waiting),
        text=_text(lines, last - after, waiting),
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
    """Returns the other notices that a record concerns. When they change, the record is news again."""
    return " ".join(sorted({concern.notice for concern in item.concerns} - {item.notice}))


def _listed(sql: Connection, after: int, priority: str) -> list[FeedEntry]:
    query = f"SELECT entry FROM feed WHERE cursor > ? ORDER BY {priority} LIMIT {_MOST_LISTED}"
    entries = (FeedEntry.model_validate_json(entry) for (entry,) in sql.execute(query, (after,)))
    return sorted(entries, key=lambda entry: entry.cursor)


def _shortened(entry: FeedEntry) -> AlertedEntry:
    return AlertedEntry(
        cursor=entry.cursor,
        action=entry.action,
        event_key=entry.event_key,
        cause=entry.cause,
        notice=entry.notice.number,
        underlying=entry.event.underlying.code,
        ex_date=key_date(entry.event),
        reason=entry.reason or f"Notice {entry.notice.number}: {describe_event(entry.event)}.",
    )


def _summary(entries: list[AlertedEntry], fed: int, waiting: list[Waiting]) -> str:
    """Names the most urgent record that waits, or else the latest entry, and then gives the counts."""
    if waiting:
        item = waiting[0]
        share, day, news = (
            " ".join(item.underlyings) or item.path,
            item.ex_date,
            f"waits for a person: {_cut(item.reason)}",
        )
    else:
        entry = entries[-1]
        share, day, news = str(entry.underlying), entry.ex_date, f"{entry.action}: {_cut(entry.reason)}"
    counts = f" In all: {len(waiting)} newly waiting, {fed} added to the feed." if fed + len(waiting) > 1 else ""
    return one_line(f"{share}, ex-date {day or 'unknown'}, {news}{counts}")


def _text(entry_lines: list[str], fed: int, waiting: list[Waiting]) -> str:
    lines = [_waiting_line(item) for item in waiting[:_MOST_LISTED]]
    if len(waiting) > _MOST_LISTED:
        lines.append(f"And {len(waiting) - _MOST_LISTED} more held. `jse-notices review list` shows them all.")
    lines += entry_lines
    if fed > len(entry_lines):
        lines.append(f"And {fed - len(entry_lines)} more added to the feed.")
    return "\n".join(map(one_line, lines))


def _waiting_line(item: Waiting) -> str:
    name = f"notice {item.notice}" if item.notice else item.path
    day = f"ex-date {item.ex_date}" if item.ex_date else None
    return f"Held: {', '.join(filter(None, (' '.join(item.underlyings), name, day)))}. {_cut(item.reason)}"


def _entry_line(sql: Connection, entry: FeedEntry) -> str:
    terms, earlier = describe_with_day(entry.event), superseded_by(sql, entry)
    cause = f" ({entry.cause.replace('_', ' ')})" if entry.cause else ""
    line = f"{entry.action.capitalize()}{cause}: {entry.event.underlying.code}, notice {entry.notice.number}, {terms}."
    if earlier is None or entry.action == "withdrawn":
        return f"{line} {_cut(entry.reason or '')}".strip()
    if describe_with_day(earlier.event) != terms:
        return f"{line} It was {describe_with_day(earlier.event)}."
    if changed := differing_terms(terms_of(earlier.event), terms_of(entry.event)):
        return f"{line} Changed: {', '.join(map(term_label, changed))}."
    return f"{line} {'It is back in force' if earlier.action == 'withdrawn' else 'Its terms are the same'}."


def _cut(reason: str) -> str:
    return reason if len(reason) <= _LONGEST_REASON else f"{reason[:_LONGEST_REASON]}…"
