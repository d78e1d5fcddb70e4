"""Stores and fetches sources and records. Whoever passes a connection holds its transaction."""

import hashlib
from collections.abc import Iterable
from datetime import date
from sqlite3 import Connection

import regex

from jse_notices.archive.summary import Settlement, Summary, summarise, unknown_sentences
from jse_notices.check.verdict import accepting
from jse_notices.model.findings import FindingCode
from jse_notices.model.options import Options
from jse_notices.model.parsed import Parsed
from jse_notices.model.record import Record
from jse_notices.model.text import Document

# These depend on the machine and the call, so a later run may clear them.
CIRCUMSTANTIAL: tuple[FindingCode, ...] = (
    "ocr_unavailable",
    "password_required",
    "worker_unavailable",
    "timed_out",
    "parser_failed",
    "file_unreadable",
)
_ID_LENGTH = 12
_WILL_NOT_REVERSE = regex.compile(r"\bnot\s+(?:be\s+)?rever[st]", regex.IGNORECASE)


def source_key(document: Document) -> str:
    return document.sha256 or hashlib.sha256(b"\0" + document.path.encode()).hexdigest()


def record_id(key: str, part: int) -> str:
    return key[:_ID_LENGTH] + (f"-{part}" if part > 1 else "")


def has_source(sql: Connection, key: str) -> bool:
    return sql.execute("SELECT 1 FROM sources WHERE key = ?", (key,)).fetchone() is not None


def circumstance(parsed: Parsed) -> FindingCode | None:
    codes = {finding.code for record in parsed.records for finding in record.findings}
    return next((code for code in CIRCUMSTANTIAL if code in codes), None)


def save_reading(sql: Connection, document: Document, parsed: Parsed, options: Options) -> None:
    """Adds a source, or replaces what was read from it. What a person decided stays."""
    key = source_key(document)
    sql.execute(
        "INSERT INTO sources (key, path, retry_when, timeout) VALUES (?1, ?2, ?3, ?4) ON CONFLICT DO UPDATE "
        "SET tries = iif(retry_when IS ?3, tries + 1, 1), retry_when = ?3, timeout = max(timeout, ?4)",
        (key, document.path, circumstance(parsed), options.timeout),
    )
    sql.executemany(
        "INSERT INTO contents VALUES (?1, ?2, ?3) ON CONFLICT DO UPDATE SET text = ?2 WHERE ?2 NOT IN (text, '')",
        [(key, parsed.text, document.data), *((digest, *file) for digest, file in parsed.attachments.items())],
    )
    fresh = {record_id(key, record.source.part): record for record in parsed.records}
    undecided = "SELECT record FROM summaries JOIN records ON id = record WHERE source = ? AND decided IS NULL"
    for (identity,) in sql.execute(undecided, (key,)).fetchall():
        sql.execute("DELETE FROM summaries WHERE record = ?", (identity,))
        sql.execute("DELETE FROM sentences WHERE record = ?", (identity,))
        sql.execute("DELETE FROM records WHERE id = ?", (identity,))
    for identity, record in fresh.items():
        (is_decided,) = sql.execute(
            "INSERT INTO records (id, parsed, closures) VALUES (?1, ?2, ?3) ON CONFLICT DO UPDATE SET parsed = ?2 "
            "RETURNING decided IS NOT NULL",
            (identity, record.model_dump_json(), _joined(options.closures)),
        ).fetchone()
        if not is_decided:
            _summarise(sql, identity, key, record)


def save_decided(sql: Connection, identity: str, record: Record) -> None:
    sql.execute("UPDATE records SET decided = ?, doubt = NULL WHERE id = ?", (record.model_dump_json(), identity))
    summarise_again(sql, identity)


def save_settlement(sql: Connection, identity: str, settlement: Settlement, closures: Iterable[date]) -> None:
    query = "UPDATE records SET settlement = ?, closures = ? WHERE id = ?"
    sql.execute(query, (settlement.model_dump_json(), _joined(closures), identity))


def save_doubt(sql: Connection, identity: str, doubt: str | None) -> None:
    if sql.execute("UPDATE records SET doubt = ?1 WHERE id = ?2 AND doubt IS NOT ?1", (doubt, identity)).rowcount:
        summarise_again(sql, identity)


def _joined(days: Iterable[date]) -> str:
    return " ".join(map(str, sorted(set(days))))


def summarise_again(sql: Connection, identity: str) -> None:
    _summarise(sql, identity, _source_of(sql, identity), load_stored(sql, identity))
    mark_unpublished(sql)


def summarise_all(sql: Connection) -> None:
    for identity, key in sql.execute("SELECT record, source FROM summaries").fetchall():
        _summarise(sql, identity, key, load_stored(sql, identity))


def _summarise(sql: Connection, identity: str, key: str, stored: Record) -> None:
    sql.execute("DELETE FROM sentences WHERE record = ?", (identity,))
    sql.executemany(
        "INSERT INTO sentences VALUES (?, ?, ?)", ((identity, *s) for s in unknown_sentences(stored).items())
    )
    record = with_acceptances(sql, stored)
    summary = summarise(identity, record)
    query = "SELECT settlement, doubt, closures, inherited FROM records, sources WHERE id = ? AND key = ?"
    settlement, summary.doubt, closures, inherited = sql.execute(query, (identity, key)).fetchone()
    summary.inherited = bool(inherited)
    summary.settlement = Settlement.model_validate_json(settlement) if settlement else None
    summary.closures = [date.fromisoformat(day) for day in closures.split()]
    for event, read in zip(summary.events, record.events, strict=True):
        # The first release did not read this, and a failed vote must not withdraw what the JSE adjusts anyway.
        if inherited and read.conditional and not read.adjusts_regardless:
            (text,) = sql.execute("SELECT text FROM contents WHERE source = ?", (key,)).fetchone()
            event.adjusts_regardless = bool(_WILL_NOT_REVERSE.search(text))
    sql.execute(
        "INSERT OR REPLACE INTO summaries VALUES (?, ?, ?, ?, ?)",
        (identity, key, record.status, record.notice.number, summary.model_dump_json()),
    )


def mark_unpublished(sql: Connection) -> None:
    sql.execute("UPDATE progress SET unpublished = 1 WHERE NOT unpublished")


def load_stored(sql: Connection, identity: str, as_read: bool = False) -> Record:
    """As a person left it, if any has. Accepted sentences are laid on top, so revoking one needs no new reading."""
    query = "SELECT iif(?, parsed, coalesce(decided, parsed)) FROM records WHERE id = ?"
    return Record.model_validate_json(sql.execute(query, (as_read, identity)).fetchone()[0])


def with_acceptances(sql: Connection, record: Record) -> Record:
    query = "SELECT 1 FROM wordings WHERE id = ? AND accepted"
    accepted = {text for id_, text in unknown_sentences(record).items() if sql.execute(query, (id_,)).fetchone()}
    return accepting(record, accepted) if accepted else record


def load_record(sql: Connection, identity: str) -> Record:
    return with_acceptances(sql, load_stored(sql, identity))


def load_summary(sql: Connection, identity: str) -> Summary:
    return Summary.model_validate_json(
        sql.execute("SELECT summary FROM summaries WHERE record = ?", (identity,)).fetchone()[0]
    )


def load_document(sql: Connection, key: str) -> Document:
    return Document(
        *sql.execute("SELECT path, data FROM sources JOIN contents ON source = key WHERE key = ?", (key,)).fetchone()
    )


def load_contents(sql: Connection, identity: str, record: Record) -> tuple[str, bytes | None]:
    """The text and the bytes of the attachment that gave the record, or else of its source."""
    query = "SELECT text, data FROM contents WHERE source IN (?1, ?2) ORDER BY source = ?2"
    text, data = sql.execute(query, (record.source.sha256, _source_of(sql, identity))).fetchone()
    return text, data


def _source_of(sql: Connection, identity: str) -> str:
    return str(sql.execute("SELECT source FROM summaries WHERE record = ?", (identity,)).fetchone()[0])
