"""Stores and fetches sources and records. Whoever passes a connection holds its transaction."""

import hashlib
from collections.abc import Iterator, Sequence
from sqlite3 import Connection

from jse_notices.archive.database import Database
from jse_notices.archive.summary import summarise
from jse_notices.errors import InputError
from jse_notices.model.findings import FindingCode
from jse_notices.model.parsed import Parsed
from jse_notices.model.record import Record
from jse_notices.model.text import Document

_CURABLE: tuple[FindingCode, ...] = ("ocr_unavailable", "password_required")
_ID_LENGTH = 12


def source_key(document: Document) -> str:
    return document.sha256 or hashlib.sha256(b"\0" + document.path.encode()).hexdigest()


def record_id(key: str, part: int) -> str:
    return key[:_ID_LENGTH] + (f"-{part}" if part > 1 else "")


def has_source(sql: Connection, key: str) -> bool:
    return sql.execute("SELECT 1 FROM sources WHERE key = ?", (key,)).fetchone() is not None


def save_reading(sql: Connection, document: Document, parsed: Parsed) -> None:
    """Adds a source, or replaces what was read from it. What a person decided stays."""
    key = source_key(document)
    codes = {finding.code for record in parsed.records for finding in record.findings}
    retry_when = next((code for code in _CURABLE if code in codes and document.data), None)
    sql.execute(
        "INSERT INTO sources (key, path, retry_when) VALUES (?1, ?2, ?3) ON CONFLICT DO UPDATE SET retry_when = ?3",
        (key, document.path, retry_when),
    )
    sql.execute(
        "INSERT INTO contents VALUES (?1, ?2, ?3) ON CONFLICT DO UPDATE SET text = ?2 WHERE text != ?2",
        (key, parsed.text, document.data),
    )
    undecided = "SELECT record FROM summaries JOIN records ON id = record WHERE source = ? AND decided IS NULL"
    for stale in sql.execute(undecided, (key,)).fetchall():
        sql.execute("DELETE FROM summaries WHERE record = ?", stale)
        sql.execute("DELETE FROM records WHERE id = ?", stale)
    for record in parsed.records:
        identity = record_id(key, record.source.part)
        sql.execute(
            "INSERT INTO records (id, parsed) VALUES (?1, ?2) ON CONFLICT DO UPDATE SET parsed = ?2",
            (identity, record.model_dump_json()),
        )
        sql.execute(
            "INSERT OR IGNORE INTO summaries VALUES (?, ?, ?, ?, ?)",
            (identity, key, record.status, record.notice.number, summarise(identity, record).dump()),
        )
    mark_unpublished(sql)


def save_decided(sql: Connection, identity: str, record: Record) -> None:
    sql.execute("UPDATE records SET decided = ? WHERE id = ?", (record.model_dump_json(), identity))
    sql.execute(
        "UPDATE summaries SET status = ?, number = ?, summary = ? WHERE record = ?",
        (record.status, record.notice.number, summarise(identity, record).dump(), identity),
    )
    mark_unpublished(sql)


def mark_unpublished(sql: Connection) -> None:
    sql.execute("UPDATE progress SET unpublished = 1 WHERE NOT unpublished")


def load_record(sql: Connection, identity: str) -> Record:
    row = sql.execute("SELECT coalesce(decided, parsed) FROM records WHERE id = ?", (identity,)).fetchone()
    return Record.model_validate_json(row[0])


def load_document(sql: Connection, key: str) -> Document:
    return Document(
        *sql.execute("SELECT path, data FROM sources JOIN contents ON source = key WHERE key = ?", (key,)).fetchone()
    )


def stored_documents(database: Database, key_query: str, parameters: Sequence[str | None] = ()) -> Iterator[Document]:
    """Takes its own transactions, one for each document, so that the caller may write between them."""
    with database.transaction(write=False) as sql:
        keys = sql.execute(key_query, parameters).fetchall()
    for (key,) in keys:
        with database.transaction(write=False) as sql:
            document = load_document(sql, key)
        yield document


def find_record(sql: Connection, wanted: str) -> str:
    """The id of the one record that has this id or this notice number."""
    query = (
        "SELECT record FROM summaries JOIN sources ON key = source WHERE record = ?1 OR (number = upper(?1) "
        "AND NOT retired)"
    )
    found: list[str] = sorted(row[0] for row in sql.execute(query, (wanted,)))
    if not found:
        raise InputError(f"The archive has no record “{wanted}”. `review list` shows the ids.")
    if len(found) > 1:
        raise InputError(f"Notice {wanted} has several records. Name one: {', '.join(found)}.")
    return found[0]
