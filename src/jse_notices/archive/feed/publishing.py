"""Appends to the feed the difference between what is in force and what consumers were last told."""

import json
from sqlite3 import Connection
from typing import NamedTuple

from jse_notices.archive.models import FeedEntry, Superseded
from jse_notices.archive.resolution.event_state import Claim, Fate, Ground, Resolution
from jse_notices.archive.storage import resolution_store
from jse_notices.archive.storage.store import load_record


class _Published(NamedTuple):
    cursor: int
    in_force: bool
    claim: Claim


def publish(sql: Connection) -> int:
    """Returns the number of entries added. Inside one transaction, so each is added exactly once."""
    if not sql.execute("SELECT unpublished FROM progress").fetchone()[0]:
        return 0
    resolution = resolution_store.update(sql)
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
        _announce(sql, claim, earlier, _fate_of(claim, resolution))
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


def _fate_of(claim: Claim, resolution: Resolution) -> Fate:
    return resolution.fates.get(claim.notice, {}).get(claim.printed_id or claim.terms["id"]) or Fate()


def _announce(sql: Connection, claim: Claim, earlier: _Published | None, fate: Fate) -> None:
    record = load_record(sql, claim.record)
    index = [event.id for event in record.events].index(claim.printed_id)
    record = resolution_store.with_amendments(record, index, fate)
    follow_up = load_record(sql, fate.amendments[-1].record) if fate.amendments else None
    entry = FeedEntry(
        cursor=last_cursor(sql) + 1,
        action="amended" if earlier else "new",
        notice=record.notice,
        event=record.events[index],
        supersedes=_link(earlier) if earlier else None,
        reason=fate.amendments[-1].reason if follow_up else None,
        follow_up=follow_up.notice if follow_up else None,
        review=(follow_up.review if follow_up else None) or record.review,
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
    unexplained = Ground(f"Notice {claim.notice} no longer gives this event.")
    ground = resolution.grounds.get(claim.notice) or _fate_of(claim, resolution).ground or unexplained
    decided = ground.record or (claim.record if claim.record in resolution.standings else None)
    record = load_record(sql, decided) if decided else None
    reason, review = ground.reason, record.review if record else None
    if review and review.decision == "dismissed":
        reason = f"The record of notice {claim.notice} was dismissed."
    update = {"cursor": last_cursor(sql) + 1, "action": "withdrawn", "supersedes": _link(published)}
    follow_up = record.notice if record and ground.is_follow_up else None
    _append(sql, last.model_copy(update={**update, "reason": reason, "follow_up": follow_up, "review": review}), claim)


def _append(sql: Connection, entry: FeedEntry, claim: Claim) -> None:
    event = entry.event
    sql.execute(
        "INSERT INTO feed VALUES (?1, ?2, ?3, ?4, ?5, ?6, coalesce((SELECT origin FROM feed WHERE cursor = ?5), ?1))",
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
