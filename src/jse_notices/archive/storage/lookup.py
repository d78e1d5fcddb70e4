"""Finds stored records: by id or number, or as the counterpart of one given from outside."""

import hashlib
import json
from sqlite3 import Connection

from jse_notices.archive.models import Case, FeedEntry
from jse_notices.archive.resolution.event_state import Claim
from jse_notices.archive.resolution.notice_records import rank
from jse_notices.archive.review.waiting import waiting_item
from jse_notices.archive.storage import store
from jse_notices.archive.storage.resolution_store import (
    outsider_with_standing,
    record_with_standing,
    relations_of,
    standing_of,
)
from jse_notices.archive.summary import Summary, terms_of
from jse_notices.errors import InputError
from jse_notices.model.findings import error
from jse_notices.model.record import Record


def find_copies(sql: Connection, wanted: str) -> list[Summary]:
    """The record with this id, or those of this notice number, best first. Dismissed ones only if all are."""
    found = _copies(sql, wanted)
    if not found:
        raise InputError(f"The archive has no record “{wanted}”. `review list` shows the ids.")
    return [summary for summary in found if summary.decision != "dismissed"] or found


def _copies(sql: Connection, wanted: str) -> list[Summary]:
    query = (
        "SELECT summary FROM summaries JOIN sources ON key = source "
        "WHERE record = ?1 OR (number = upper(?1) AND NOT retired)"
    )
    return sorted((Summary.model_validate_json(text) for (text,) in sql.execute(query, (wanted,))), key=rank)


def find_record(sql: Connection, wanted: str) -> str:
    return find_copies(sql, wanted)[0].id


def version_of(sql: Connection, identity: str) -> str:
    state = (record_with_standing(sql, identity), relations_of(sql, identity))
    text = json.dumps([*(part.model_dump(mode="json") for part in state), standing_of(sql, identity)])
    return hashlib.sha256(text.encode()).hexdigest()[:16]


def case_of(sql: Connection, identity: str) -> Case:
    record = record_with_standing(sql, identity)
    text, _ = store.load_contents(sql, identity, record)
    return Case(
        id=identity, version=version_of(sql, identity), record=record, text=text, waiting=waiting_item(sql, identity)
    )


def counterpart(sql: Connection, record: Record) -> Record:
    """The archive's own record of the same bytes, or else the given one as it would stand here."""
    digest = record.source.sha256
    is_counted = not sql.execute("SELECT 1 FROM staged WHERE source = ?", (digest,)).fetchone()
    for summary in _copies(sql, record.notice.number or store.record_id(digest or "", record.source.part)):
        if is_counted and store.load_stored(sql, summary.id).source.sha256 == digest:
            is_covered = standing_of(sql, summary.id)[0] == "covered"
            return record_with_standing(sql, find_record(sql, summary.number or "") if is_covered else summary.id)
    return outsider_with_standing(sql, record)


def entry_as_it_stands(sql: Connection, entry: FeedEntry) -> Record:
    """A record of the entry's one event, barred unless the event is in force on just these terms."""
    record = Record(
        status="verified", source=entry.source, notice=entry.notice, events=[entry.event], findings=[*entry.warnings]
    )
    row = sql.execute("SELECT claim FROM published WHERE event = ? AND in_force", (entry.event.id,)).fetchone()
    claim = Claim(*json.loads(row[0])) if row else None
    if entry.action == "withdrawn":
        reason = f"This entry withdraws the event. {entry.reason}"
    elif claim and (claim.notice, claim.terms) == (entry.notice.number, terms_of(entry.event)):
        known = record_with_standing(sql, find_record(sql, claim.notice)).findings
        record.findings += [f for f in known if f.code == "follow_up" and f not in entry.warnings]
        return record
    elif _copies(sql, entry.notice.number or entry.record_id):
        reason = f"The archive does not have {entry.event.id} in force on these terms. {_last_word(sql, entry)}".strip()
    else:
        return outsider_with_standing(sql, record)
    record.findings.insert(0, error("superseded", reason))
    return record


def _last_word(sql: Connection, entry: FeedEntry) -> str:
    query = (
        "SELECT entry FROM feed WHERE cursor > ?1 AND origin = (SELECT origin FROM feed WHERE cursor = ?1 "
        "AND underlying = ?2) ORDER BY cursor DESC LIMIT 1"
    )
    row = sql.execute(query, (entry.cursor, entry.event.underlying.code)).fetchone()
    if row is None:
        return ""
    last = FeedEntry.model_validate_json(row[0])
    return f"It was {last.action} at cursor {last.cursor}. {last.reason or ''}"
