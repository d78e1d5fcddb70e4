"""Appends to the feed the difference between what is in force and what consumers were last told, and reads it back."""

import json
from collections.abc import Iterator
from datetime import date
from sqlite3 import Connection
from typing import NamedTuple

from jse_notices.archive.database import Database
from jse_notices.archive.models import FeedEntry, Superseded
from jse_notices.archive.resolution import Claim, Resolution, resolve
from jse_notices.archive.store import load_record
from jse_notices.archive.summary import load_summary

_PAGE = 500


class _Published(NamedTuple):
    cursor: int
    in_force: bool
    claim: Claim


def publish(sql: Connection) -> int:
    """Returns the number of entries added. Inside one transaction, so each is added exactly once."""
    if not sql.execute("SELECT unpublished FROM progress").fetchone()[0]:
        return 0
    live = sql.execute("SELECT summary FROM summaries JOIN sources ON key = source WHERE NOT retired")
    resolution = resolve(load_summary(text) for (text,) in live)
    sql.execute("DELETE FROM standings")
    sql.executemany("INSERT INTO standings VALUES (?, ?, ?)", ((id_, *s) for id_, s in resolution.standings.items()))
    published = {
        event: _Published(cursor, bool(in_force), Claim(*json.loads(claim)))
        for event, cursor, in_force, claim in sql.execute("SELECT event, cursor, in_force, claim FROM published")
    }
    before = last_cursor(sql)
    gone = {event: entry for event, entry in published.items() if event not in resolution.in_force}
    changes = []
    for claim in sorted(resolution.in_force.values(), key=lambda claim: (claim.date, claim.notice, claim.terms["id"])):
        earlier = published.get(claim.terms["id"]) or _take_predecessor(claim, gone)
        if not (
            earlier and earlier.in_force and (earlier.claim.notice, earlier.claim.terms) == (claim.notice, claim.terms)
        ):
            changes.append((claim, earlier))
    # Withdrawals first, so that a consumer never holds an old event and its rival at once.
    for entry in gone.values():
        if entry.in_force:
            _withdraw(sql, entry, resolution)
    for claim, earlier in changes:
        _announce(sql, claim, earlier)
    sql.execute("UPDATE progress SET unpublished = 0")
    return last_cursor(sql) - before


def last_cursor(sql: Connection) -> int:
    return int(sql.execute("SELECT coalesce(max(cursor), 0) FROM feed").fetchone()[0])


def _take_predecessor(claim: Claim, gone: dict[str, _Published]) -> _Published | None:
    """The fed event that this one amends under another id, as when a replacement moves the ex-date."""
    related = [
        (
            sum(entry.claim.terms.get(name) == claim.terms.get(name) for name in ("underlying", "type")),
            entry.cursor,
            event,
        )
        for event, entry in gone.items()
        if entry.claim.record == claim.record or not set(claim.family).isdisjoint(entry.claim.family)
    ]
    return gone.pop(max(related)[2]) if related else None


def _link(entry: _Published) -> Superseded:
    return Superseded(cursor=entry.cursor, event_id=entry.claim.terms["id"], notice=entry.claim.notice)


def _announce(sql: Connection, claim: Claim, earlier: _Published | None) -> None:
    record = load_record(sql, claim.record)
    entry = FeedEntry(
        cursor=last_cursor(sql) + 1,
        action="amended" if earlier else "new",
        notice=record.notice,
        event=next(event for event in record.events if event.id == claim.terms["id"]),
        supersedes=_link(earlier) if earlier else None,
        review=record.review,
        warnings=record.findings,
        record_id=claim.record,
        source=record.source,
    )
    if earlier:
        sql.execute("DELETE FROM published WHERE event = ?", (earlier.claim.terms["id"],))
    _append(sql, entry, claim)


def _withdraw(sql: Connection, published: _Published, resolution: Resolution) -> None:
    claim = published.claim
    last = FeedEntry.model_validate_json(
        sql.execute("SELECT entry FROM feed WHERE cursor = ?", (published.cursor,)).fetchone()[0]
    )
    reason, cause = resolution.reasons.get(claim.notice, (f"Notice {claim.notice} no longer gives this event.", None))
    decided = cause or (claim.record if claim.record in resolution.standings else None)
    review = load_record(sql, decided).review if decided else None
    if review and review.decision == "dismissed":
        reason = f"The record of notice {claim.notice} was dismissed."
    update = {"cursor": last_cursor(sql) + 1, "action": "withdrawn", "supersedes": _link(published)}
    _append(sql, last.model_copy(update={**update, "reason": reason, "review": review}), claim)


def _append(sql: Connection, entry: FeedEntry, claim: Claim) -> None:
    event = entry.event
    sql.execute(
        "INSERT INTO feed VALUES (?, ?, ?, ?, ?, ?)",
        (
            entry.cursor,
            event.underlying.code,
            event.type,
            claim.terms.get("date"),
            entry.supersedes.cursor if entry.supersedes else None,
            entry.model_dump_json(),
        ),
    )
    sql.execute(
        "INSERT OR REPLACE INTO published VALUES (?, ?, ?, ?)",
        (event.id, entry.cursor, entry.action != "withdrawn", json.dumps(claim)),
    )


def read_feed(
    database: Database,
    after: int,
    in_force: bool,
    underlying: str | None,
    kind: str | None,
    ex_dates: tuple[date, date],
) -> Iterator[FeedEntry]:
    fits = (
        "(:underlying IS NULL OR {0}.underlying = upper(:underlying)) AND (:type IS NULL OR {0}.type = :type) "
        "AND {0}.ex_date BETWEEN :first AND :last"
    )
    # An amendment that moves an event out of a filter still has to reach those who were given the event.
    wanted = (
        f"{fits.format('new')} AND new.cursor IN (SELECT cursor FROM published WHERE in_force)"
        if in_force
        else f"(({fits.format('new')}) OR ({fits.format('old')}))"
    )
    query = (
        "SELECT new.cursor, new.entry FROM feed AS new LEFT JOIN feed AS old ON old.cursor = new.supersedes "
        f"WHERE new.cursor > :after AND {wanted} ORDER BY new.cursor LIMIT {_PAGE}"
    )
    filters = {"underlying": underlying, "type": kind, "first": str(ex_dates[0]), "last": str(ex_dates[1])}
    # A page at a time, so that a slow consumer holds no lock.
    while True:
        with database.transaction(write=False) as sql:
            rows = sql.execute(query, {**filters, "after": after}).fetchall()
        yield from (FeedEntry.model_validate_json(entry) for _, entry in rows)
        if len(rows) < _PAGE:
            return
        after = rows[-1][0]
