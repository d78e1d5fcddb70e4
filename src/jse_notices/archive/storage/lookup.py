"""Finds stored records: by id or number, by the notice that they are about, or as the match of one from outside."""

import hashlib
import json
from collections.abc import Generator
from sqlite3 import Connection

from jse_notices.archive.models import FeedEntry
from jse_notices.archive.resolution.event_state import ActiveEvent
from jse_notices.archive.resolution.notice_records import NoticeRecords, rank
from jse_notices.archive.storage import store
from jse_notices.archive.storage.database import Database
from jse_notices.archive.storage.resolution_store import (
    NEEDS_PERSON,
    external_with_standing,
    record_with_standing,
    relations_of,
    standing_of,
)
from jse_notices.archive.summary import RecordSummary
from jse_notices.archive.terms import terms_of
from jse_notices.errors import InputError, RecordChanged
from jse_notices.model.findings import error
from jse_notices.model.record import Record, Reviewable

_RECORDS_ABOUT = (
    "SELECT record FROM summaries JOIN sources ON key = source WHERE number = ?1 AND NOT retired UNION "
    "SELECT record FROM relations, json_each(relations, '$.concerns') "
    "WHERE instr(relations, ?1) AND json_extract(value, '$.notice') = ?1"
)


def find_copies(sql: Connection, wanted: str) -> list[RecordSummary]:
    """Returns the record with this id, or those with this number, best first. Dismissed ones count only if all are."""
    found = _copies(sql, wanted)
    if not found:
        raise InputError(f"The archive has no record “{wanted}”. `review list` shows the ids.")
    return [summary for summary in found if summary.decision != "dismissed"] or found


def _copies(sql: Connection, wanted: str) -> list[RecordSummary]:
    query = (
        "SELECT summary FROM summaries JOIN sources ON key = source "
        "WHERE record = ?1 OR (number = upper(?1) AND NOT retired)"
    )
    return sorted((RecordSummary.model_validate_json(text) for (text,) in sql.execute(query, (wanted,))), key=rank)


def find_record(sql: Connection, wanted: str) -> str:
    """Returns the id of the record with this id, or of the one that speaks for the notice with this number."""
    return find_copies(sql, wanted)[0].id


def records_to_decide(sql: Connection, wanted: str, version: str | None) -> list[str]:
    """Returns the record that a decision names, and then its like copies.

    A notice's number is refused where its copies differ, since it does not say which of them the person saw.
    """
    copies = find_copies(sql, wanted)
    # To dismiss a settled copy along with the others would undo its settlement unnoticed.
    copies = [copy for copy in copies if not copy.copy_settlement] or copies
    rivals = [copy for copy in copies if standing_of(sql, copy.id)[0] != "covered"]
    readings = [([e.terms for e in c.events], c.follow_up, c.is_marked, c.wordings, c.additions) for c in rivals]
    if any(reading != readings[0] for reading in readings):
        ids = ", ".join(sorted(copy.id for copy in rivals))
        raise InputError(f"Notice {wanted} has several records that differ. Name one: {ids}.")
    if version is not None and version != version_of(sql, copies[0].id):
        name = f"The record of {copies[0].number}" if copies[0].number else f"Record {copies[0].id}"
        raise RecordChanged(f"{name} has changed since it was shown. Look at it again.")
    return [copy.id for copy in copies]


def records_to_settle(sql: Connection, wanted: str, version: str | None) -> list[str]:
    """Returns the record that a settlement names. A notice's number stands for its one marked copy, if it has one."""
    marked = [copy.id for copy in find_copies(sql, wanted) if relations_of(sql, copy.id).kind == "marked_copy"]
    if len(marked) > 1:
        raise InputError(f"Notice {wanted} has several marked copies. Name one: {', '.join(sorted(marked))}.")
    return records_to_decide(sql, marked[0] if marked else wanted, version)[:1]


def version_of(sql: Connection, identity: str) -> str:
    """Returns a hash of all that a person is shown of a record."""
    state = (record_with_standing(sql, identity), relations_of(sql, identity))
    text = json.dumps([*(part.model_dump(mode="json") for part in state), standing_of(sql, identity)])
    return hashlib.sha256(text.encode()).hexdigest()[:16]


def records_about(sql: Connection, notice: str) -> list[str]:
    """Returns the ids of a notice's own records, and of those that concern its events."""
    return [record for (record,) in sql.execute(_RECORDS_ABOUT, (notice,))]


def waiting_about(sql: Connection, notice: str, own_record: str) -> list[str]:
    """Returns the ids of the records about a notice that wait for a person."""
    query = f"SELECT record FROM standings WHERE {NEEDS_PERSON} AND (record = ?2 OR record IN ({_RECORDS_ABOUT}))"
    return [record for (record,) in sql.execute(query, (notice, own_record))]


def last_notice_about(sql: Connection, notice: str) -> str:
    """Returns the number of the latest dated notice about this one's events, which may be its own."""
    summaries = (store.load_summary(sql, record) for record in records_about(sql, notice))
    dated = [NoticeRecords(summary.number or summary.id, [summary]) for summary in summaries if summary.date]
    return max(dated, key=lambda found: found.order).number if dated else notice


def notices_meant_by(sql: Connection, wanted: str) -> list[str]:
    """Returns the notice with this number or record id, and those whose events it concerns."""
    copies = _copies(sql, wanted)
    concerned = [concern.notice for copy in copies for concern in relations_of(sql, copy.id).concerns]
    return [*(copy.number or copy.id for copy in copies), *concerned]


def all_records(database: Database) -> Generator[Reviewable, None, None]:
    """Yields every record as it stands. Each has its own transaction, so that a long report holds up no ingest."""
    query = "SELECT record FROM summaries JOIN sources ON key = source WHERE NOT retired ORDER BY path, record"
    with database.transaction(write=False) as sql:
        identities = sql.execute(query).fetchall()
    for (identity,) in identities:
        with database.transaction(write=False) as sql:
            record = record_with_standing(sql, identity)
            text, _ = store.load_contents(sql, identity, record)
            needs_person = standing_of(sql, identity)[0] in ("waiting", "held")
        yield Reviewable(record, text, needs_person, identity)


def record_as_it_stands(sql: Connection, record: Record) -> Record:
    """Returns the archive's own record of the same bytes, or else the given one as it would stand here."""
    digest = record.source.sha256
    is_counted = not sql.execute("SELECT 1 FROM staged WHERE source = ?", (digest,)).fetchone()
    for summary in _copies(sql, record.notice.number or store.record_id(digest or "", record.source.part)):
        if is_counted and store.load_stored(sql, summary.id).source.sha256 == digest:
            is_covered = standing_of(sql, summary.id)[0] == "covered"
            return record_with_standing(sql, find_record(sql, summary.number or "") if is_covered else summary.id)
    return external_with_standing(sql, record)


def entry_as_it_stands(sql: Connection, entry: FeedEntry) -> Record:
    """Returns a record of the entry's one event, with an error unless the event is in force on just these terms."""
    record = Record(
        status="verified", source=entry.source, notice=entry.notice, events=[entry.event], findings=[*entry.warnings]
    )
    row = sql.execute("SELECT active FROM published WHERE event = ? AND in_force", (entry.event.id,)).fetchone()
    active = ActiveEvent(*json.loads(row[0])) if row else None
    if entry.action == "withdrawn":
        reason = f"This entry withdraws the event. {entry.reason}"
    elif active and (active.notice, active.terms) == (entry.notice.number, terms_of(entry.event)):
        known = record_with_standing(sql, find_record(sql, active.notice)).findings
        record.findings += [f for f in known if f.code == "follow_up" and f not in entry.warnings]
        return record
    elif _copies(sql, entry.notice.number or entry.record_id):
        reason = f"The archive does not have {entry.event.id} in force on these terms. {_last_news(sql, entry)}".strip()
    else:
        return external_with_standing(sql, record)
    record.findings.insert(0, error("superseded", reason))
    return record


def _last_news(sql: Connection, entry: FeedEntry) -> str:
    query = (
        "SELECT entry FROM feed WHERE cursor > ?1 AND origin = (SELECT origin FROM feed WHERE cursor = ?1 "
        "AND underlying = ?2) ORDER BY cursor DESC LIMIT 1"
    )
    row = sql.execute(query, (entry.cursor, entry.event.underlying.code)).fetchone()
    if row is None:
        return ""
    last = FeedEntry.model_validate_json(row[0])
    return f"It was {last.action} at cursor {last.cursor}. {last.reason or ''}"
