"""Prints the feed for people, as a table or as a spreadsheet."""

import sys
from collections.abc import Iterable

from jse_notices.archive.models import FeedEntry, Waiting
from jse_notices.cli.console import counted, output_console, say
from jse_notices.model.derived import key_date
from jse_notices.write.csv_output import EVENT_COLUMNS, RULE_COLUMNS, event_cells, not_a_date, rule_cells, write_rows
from jse_notices.write.terminal import table_of
from jse_notices.write.words import describe_event

_MOST_MENTIONED = 10


def print_table(entries: Iterable[FeedEntry]) -> None:
    """Prints the entries by ex-date, with each event's entries together and in their order."""
    histories: dict[int, list[FeedEntry]] = {}
    for entry in entries:
        earlier = histories.pop(entry.supersedes.cursor, []) if entry.supersedes else []
        histories[entry.cursor] = [*earlier, entry]
    rows = [
        (key_date(e.event), e.event.underlying.code, _action(e), e.notice.number, e.cursor, _terms(e))
        for history in sorted(histories.values(), key=lambda h: (str(key_date(h[-1].event)), h[-1].event.id))
        for e in history
    ]
    if rows:
        output_console().print(table_of(("Ex-date", "Share", "Action", "Notice", "Cursor", "Terms"), rows, whole=5))
    else:
        say("No event in the feed matches.")


def _action(entry: FeedEntry) -> str:
    return f"{entry.action} ({entry.cause.replace('_', ' ')})" if entry.cause else entry.action


def _terms(entry: FeedEntry) -> str:
    terms = describe_event(entry.event)
    if entry.action == "withdrawn":
        return entry.reason or terms
    return f"{terms}. {entry.reason}" if entry.reason else terms


def print_csv(entries: Iterable[FeedEntry]) -> None:
    """Prints a row for each entry. New columns go last, so that a reader that counts columns goes on working."""
    columns = ["cursor", "action", "supersedes", "notice_number", "notice_date", *EVENT_COLUMNS, "follow_up", "reason"]
    columns += ["event_key", "cause", "fed_at", *RULE_COLUMNS]
    rows = (
        {
            "cursor": entry.cursor,
            "action": entry.action,
            "supersedes": entry.supersedes and entry.supersedes.cursor,
            "notice_number": not_a_date(entry.notice.number),
            "notice_date": entry.notice.date,
            **event_cells(entry.event),
            "follow_up": entry.follow_up and not_a_date(entry.follow_up.number),
            "reason": entry.reason,
            **rule_cells(entry.event),
            "event_key": entry.event_key,
            "cause": entry.cause,
            "fed_at": entry.fed_at and f"{entry.fed_at:%Y-%m-%dT%H:%M:%SZ}",
        }
        for entry in entries
    )
    write_rows(columns, rows, sys.stdout)


def mention_waiting(waiting: list[Waiting]) -> None:
    """Names on standard error the records that may match, but are not in the feed because they wait."""
    if not waiting:
        return
    sys.stdout.flush()
    say(f"Not shown, and waiting for a person: {counted(len(waiting), 'record')} that may match.")
    for item in waiting[:_MOST_MENTIONED]:
        name = f"Notice {item.notice}" if item.notice else item.path
        shares = " ".join(item.underlyings) or "share unknown"
        say(f"- {name}, {shares}, ex-date {item.ex_date or 'unknown'}: {item.reason}")
    if len(waiting) > _MOST_MENTIONED:
        say("`jse-notices review list` shows them all.")
