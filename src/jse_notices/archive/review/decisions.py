"""The decisions that people make on a record, and their log."""

from collections.abc import Generator, Mapping
from datetime import UTC, date, datetime
from sqlite3 import Connection
from typing import Any, NamedTuple

from jse_notices.archive.feed.publishing import publish
from jse_notices.archive.models import Decision
from jse_notices.archive.review.corrections import as_logged, rechecked, with_changes
from jse_notices.archive.storage import store
from jse_notices.archive.storage.database import Database
from jse_notices.archive.storage.lookup import find_copies, version_of
from jse_notices.archive.storage.resolution_store import record_with_standing, relations_of, standing_of
from jse_notices.check.completeness import missing_terms
from jse_notices.errors import InputError, RecordChanged
from jse_notices.model.record import Record, Review, Reviewable, Verdict


class Decider(NamedTuple):
    """Who decides and why, and the version of the record that they saw."""

    by: str
    reason: str
    version: str | None = None

    def review(self, verdict: Verdict) -> Review:
        return Review(decision=verdict, by=self.by.strip(), reason=self.reason.strip())

    def log(self, sql: Connection, **what: Any) -> None:
        if not self.by.strip() or not self.reason.strip():
            raise InputError("A decision needs a name and a reason. Give both.")
        decision = Decision(by=self.by.strip(), reason=self.reason.strip(), at=datetime.now(UTC), **what)
        sql.execute("INSERT INTO decisions (entry) VALUES (?)", (decision.model_dump_json(),))

    def choose(self, sql: Connection, wanted: str) -> list[str]:
        """The record meant, and then its like copies. Where copies differ, a number does not say which was seen."""
        copies = find_copies(sql, wanted)
        rivals = [copy for copy in copies if standing_of(sql, copy.id)[0] != "covered"]
        readings = [([e.terms for e in c.events], c.follow_up, c.is_marked, c.sentences) for c in rivals]
        if any(reading != readings[0] for reading in readings):
            ids = ", ".join(sorted(copy.id for copy in rivals))
            raise InputError(f"Notice {wanted} has several records that differ. Name one: {ids}.")
        if self.version is not None and self.version != version_of(sql, copies[0].id):
            raise RecordChanged(f"Record {copies[0].id} has changed since it was shown. Look at it again.")
        return [copy.id for copy in copies]


def approve(sql: Connection, wanted: str, decider: Decider) -> Record:
    identity = decider.choose(sql, wanted)[0]
    record = store.load_stored(sql, identity)
    _require_complete(identity, record, "Settle it" if relations_of(sql, identity).concerns else "Correct it first")
    _save(sql, identity, record, "approved", decider)
    return conclude(sql, identity)


def correct(
    sql: Connection, wanted: str, changes: Mapping[str, object], decider: Decider, closures: frozenset[date]
) -> Record:
    if not changes:
        raise InputError("A correction needs a change, such as events[0].ldt=2026-03-17.")
    identity, *copies = decider.choose(sql, wanted)
    logged = as_logged(changes)
    record = rechecked(with_changes(store.load_stored(sql, identity), logged), closures)
    _save(sql, identity, record, "corrected", decider, changes=logged)
    # They have the same fault, and would contradict the corrected record.
    for copy in copies:
        _save(sql, copy, store.load_stored(sql, copy), "dismissed", decider)
    return conclude(sql, identity)


def dismiss(sql: Connection, wanted: str, decider: Decider) -> Record:
    identities = decider.choose(sql, wanted)
    for identity in identities:
        _save(sql, identity, store.load_stored(sql, identity), "dismissed", decider)
    return conclude(sql, identities[0])


def _save(sql: Connection, identity: str, record: Record, verdict: Verdict, decider: Decider, **logged: Any) -> None:
    decider.log(sql, decision=verdict, record_id=identity, **logged)
    record.review = decider.review(verdict)
    store.save_decided(sql, identity, record)


def conclude(sql: Connection, identity: str) -> Record:
    publish(sql)
    return record_with_standing(sql, identity)


def _require_complete(identity: str, record: Record, way_out: str) -> None:
    """A person can vouch for a doubted term, but a consumer cannot use one that is not there."""
    missing = [] if record.notice.number else ["notice.number"]
    missing += [f"events[{index}].{name}" for index, event in enumerate(record.events) for name in missing_terms(event)]
    if missing:
        raise InputError(f"Record {identity} lacks {', '.join(missing)}. {way_out}, or dismiss it.")
    if len({event.id for event in record.events}) < len(record.events):
        raise InputError(f"Record {identity} gives one event twice. Correct it first.")


def list_decisions(sql: Connection) -> list[Decision]:
    return [Decision.model_validate_json(entry) for (entry,) in sql.execute("SELECT entry FROM decisions ORDER BY id")]


def all_records(database: Database) -> Generator[Reviewable, None, None]:
    """A transaction for each, so that a long report does not hold up an ingest."""
    query = "SELECT record FROM summaries JOIN sources ON key = source WHERE NOT retired ORDER BY path, record"
    with database.transaction(write=False) as sql:
        identities = sql.execute(query).fetchall()
    for (identity,) in identities:
        with database.transaction(write=False) as sql:
            record = record_with_standing(sql, identity)
            text, _ = store.load_contents(sql, identity, record)
            needs_person = standing_of(sql, identity)[0] in ("waiting", "held")
        yield Reviewable(record, text, needs_person, identity)
