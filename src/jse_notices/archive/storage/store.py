"""Stores and fetches sources and records. The caller holds the transaction."""

import hashlib
import json
from collections.abc import Iterable, Mapping
from datetime import date
from functools import lru_cache
from sqlite3 import Connection

import regex

from jse_notices.archive.summary import RecordSummary, Settlement, summarise, wording_findings
from jse_notices.check.verdict import accepting
from jse_notices.model.findings import Finding, FindingCode
from jse_notices.model.options import Options
from jse_notices.model.parsed import Parsed
from jse_notices.model.record import Record
from jse_notices.model.text import Document
from jse_notices.model.wordings import spellings_of, wording_id

# These failures depend on the machine and the call, so a later run may clear them.
_TEMPORARY_FAILURES: tuple[FindingCode, ...] = (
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
    """Returns the hash of a document's bytes, or of its path where they could not be read."""
    return document.sha256 or hashlib.sha256(b"\0" + document.path.encode()).hexdigest()


def record_id(key: str, part: int) -> str:
    """Returns the id of a source's first, second or later record."""
    return key[:_ID_LENGTH] + (f"-{part}" if part > 1 else "")


def has_source(sql: Connection, key: str) -> bool:
    return sql.execute("SELECT 1 FROM sources WHERE key = ?", (key,)).fetchone() is not None


def temporary_failure(parsed: Parsed) -> FindingCode | None:
    """Returns the code of a failure in this reading that a later run may clear."""
    codes = {finding.code for record in parsed.records for finding in record.findings}
    return next((code for code in _TEMPORARY_FAILURES if code in codes), None)


def save_reading(sql: Connection, document: Document, parsed: Parsed, options: Options) -> None:
    """Adds a source, or replaces what was read from it. What a person decided stays."""
    key = source_key(document)
    sql.execute(
        "INSERT INTO sources (key, path, retry_when, timeout) VALUES (?1, ?2, ?3, ?4) ON CONFLICT DO UPDATE "
        "SET tries = iif(retry_when IS ?3, tries + 1, 1), retry_when = ?3, timeout = max(timeout, ?4)",
        (key, document.path, temporary_failure(parsed), options.timeout),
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
    """Stores the record as a person left it. No later reading replaces that."""
    query = "UPDATE records SET decided = ?, doubt = NULL, doubt_findings = NULL WHERE id = ?"
    sql.execute(query, (record.model_dump_json(), identity))
    summarise_again(sql, identity)


def save_settlement(sql: Connection, identity: str, settlement: Settlement | None, closures: Iterable[date]) -> None:
    """Stores or clears a settlement. Follow it with `save_decided`, which brings the summary up to date."""
    query = "UPDATE records SET settlement = ?, closures = ? WHERE id = ?"
    sql.execute(query, (settlement and settlement.model_dump_json(), _joined(closures), identity))


def save_doubt(sql: Connection, identity: str, doubt: str | None, findings: list[Finding]) -> None:
    """Stores or clears what a new reading has against a fed record. To accept all the `findings` lifts the doubt."""
    query = (
        "UPDATE records SET doubt = ?1, doubt_findings = ?2 "
        "WHERE id = ?3 AND (doubt IS NOT ?1 OR doubt_findings IS NOT ?2)"
    )
    listed = json.dumps([finding.model_dump(mode="json") for finding in findings]) if findings else None
    if sql.execute(query, (doubt, listed, identity)).rowcount:
        summarise_again(sql, identity)


def load_doubt_findings(sql: Connection, identity: str) -> list[Finding]:
    """Returns the unknown sentences and pictures that are all that a new reading has against a fed record."""
    (listed,) = sql.execute("SELECT doubt_findings FROM records WHERE id = ?", (identity,)).fetchone()
    return [Finding.model_validate(finding) for finding in json.loads(listed or "[]")]


def _joined(days: Iterable[date]) -> str:
    return " ".join(map(str, sorted(set(days))))


def summarise_again(sql: Connection, identity: str) -> None:
    """Brings a record's summary up to date after a change to the record or to what is accepted."""
    _summarise(sql, identity, _source_of(sql, identity), load_stored(sql, identity))
    mark_unpublished(sql)


def summarise_all(sql: Connection) -> None:
    """Writes every summary anew, as a migration must."""
    for identity, key in sql.execute("SELECT record, source FROM summaries").fetchall():
        _summarise(sql, identity, key, load_stored(sql, identity))


def _summarise(sql: Connection, identity: str, key: str, stored: Record) -> None:
    sql.execute("DELETE FROM sentences WHERE record = ?", (identity,))
    doubted = wording_findings(load_doubt_findings(sql, identity))
    found = doubted | wording_findings(stored.findings)
    wordings = ((identity, id_, finding.wording, finding.wording_group) for id_, finding in found.items())
    sql.executemany("INSERT INTO sentences VALUES (?, ?, ?, ?)", wordings)
    record = with_acceptances(sql, stored)
    summary = summarise(identity, record)
    query = (
        "SELECT settlement, doubt, closures, stored_format, followed_by FROM sources, records "
        "LEFT JOIN fed_at_upgrade ON record = id WHERE id = ? AND key = ?"
    )
    row = sql.execute(query, (identity, key)).fetchone()
    settled, summary.doubt, closures, summary.stored_format, followed_by = row
    summary.fed_at_upgrade, summary.followed_at_upgrade = followed_by is not None, json.loads(followed_by or "[]")
    if doubted and doubted.keys() <= accepted_ids(sql).keys():
        summary.doubt = None
    if settled and (settlement := Settlement.model_validate_json(settled)).is_of_copy:
        summary.copy_settlement = settlement
    elif settled:
        summary.settlement = settlement
    summary.closures = [date.fromisoformat(day) for day in closures.split()]
    for event, read in zip(summary.events, record.events, strict=True):
        # The first release did not read this, and a failed vote must not withdraw what the JSE adjusts anyway.
        if summary.stored_format == 1 and read.conditional and not read.adjusts_regardless:
            (text,) = sql.execute("SELECT text FROM contents WHERE source = ?", (key,)).fetchone()
            event.adjusts_regardless = bool(_WILL_NOT_REVERSE.search(text))
    sql.execute(
        "INSERT OR REPLACE INTO summaries VALUES (?, ?, ?, ?, ?)",
        (identity, key, record.status, record.notice.number, summary.model_dump_json()),
    )


def mark_unpublished(sql: Connection) -> None:
    """Notes that the feed may be behind the records."""
    sql.execute("UPDATE progress SET unpublished = 1 WHERE NOT unpublished")


def load_stored(sql: Connection, identity: str, as_read: bool = False) -> Record:
    """Returns a record as a person left it, or else as it was read. Accepted wordings are not applied to it."""
    query = "SELECT iif(?, parsed, coalesce(decided, parsed)) FROM records WHERE id = ?"
    return Record.model_validate_json(sql.execute(query, (as_read, identity)).fetchone()[0])


def with_acceptances(sql: Connection, record: Record) -> Record:
    """Clears the findings about accepted wordings. Records are stored with them, so revoking needs no new reading."""
    findings = wording_findings(record.findings)
    cleared = accepted_ids(sql) if findings else {}
    accepted = {finding.wording for id_, finding in findings.items() if finding.wording and id_ in cleared}
    return accepting(record, accepted) if accepted else record


def accepted_ids(sql: Connection) -> Mapping[str, str]:
    """Maps the id of every wording that is cleared to the id of the accepted wording that clears it."""
    return _ids_cleared_by(tuple(sql.execute("SELECT id, text FROM wordings WHERE accepted")))


@lru_cache(maxsize=1)
def _ids_cleared_by(accepted: tuple[tuple[str, str], ...]) -> Mapping[str, str]:
    by_spelling = {wording_id(spelling): id_ for id_, text in accepted for spelling in spellings_of(text)}
    return by_spelling | {id_: id_ for id_, _ in accepted}


def load_record(sql: Connection, identity: str) -> Record:
    """Returns a record with decisions and acceptances applied, but not what other notices say of it."""
    return with_acceptances(sql, load_stored(sql, identity))


def load_summary(sql: Connection, identity: str) -> RecordSummary:
    return RecordSummary.model_validate_json(
        sql.execute("SELECT summary FROM summaries WHERE record = ?", (identity,)).fetchone()[0]
    )


def load_document(sql: Connection, key: str) -> Document:
    """Returns a stored source, ready to be parsed again."""
    return Document(
        *sql.execute("SELECT path, data FROM sources JOIN contents ON source = key WHERE key = ?", (key,)).fetchone()
    )


def load_contents(sql: Connection, identity: str, record: Record) -> tuple[str, bytes | None]:
    """Returns the text and the bytes of the attachment that gave the record, or else of its source."""
    query = "SELECT text, data FROM contents WHERE source IN (?1, ?2) ORDER BY source = ?2"
    text, data = sql.execute(query, (record.source.sha256, _source_of(sql, identity))).fetchone()
    return text, data


def _source_of(sql: Connection, identity: str) -> str:
    return str(sql.execute("SELECT source FROM summaries WHERE record = ?", (identity,)).fetchone()[0])
