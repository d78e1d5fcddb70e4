"""The review queue, and the decisions that people make on it."""

from collections.abc import Generator, Mapping
from datetime import UTC, date, datetime
from sqlite3 import Connection

from pydantic import JsonValue

from jse_notices.archive import store
from jse_notices.archive.corrections import corrected
from jse_notices.archive.database import Database
from jse_notices.archive.feed import publish
from jse_notices.archive.models import Decision, Waiting
from jse_notices.archive.summary import load_summary
from jse_notices.check.completeness import missing_terms
from jse_notices.errors import InputError
from jse_notices.model.findings import error
from jse_notices.model.record import Record, Review, Reviewable, Verdict


def list_waiting(sql: Connection, today: date) -> list[Waiting]:
    """Coming ex-dates first, soonest at the top. Then past ones, latest at the top. Then records with none."""
    query = (
        "SELECT status, summary, standing, reason, path FROM standings JOIN summaries USING (record) "
        "JOIN sources ON key = source WHERE standing IN ('waiting', 'held')"
    )
    waiting = []
    for status, text, standing, reason, path in sql.execute(query):
        summary = load_summary(text)
        days = [date.fromisoformat(terms["date"]) for terms in summary.events if "date" in terms]
        waiting.append(
            Waiting(
                id=summary.id,
                status=status,
                held=standing == "held",
                ex_date=min(days, default=None),
                notice=summary.number,
                underlyings=list(
                    dict.fromkeys(terms["underlying"] for terms in summary.events if "underlying" in terms)
                ),
                path=path,
                reason=reason or "",
            )
        )
    return sorted(waiting, key=lambda item: (_urgency(item.ex_date, today), item.path, item.id))


def _urgency(day: date | None, today: date) -> tuple[int, int]:
    return (2, 0) if day is None else (day < today, abs((day - today).days))


def record_with_standing(sql: Connection, identity: str) -> Record:
    """The record, with a finding where other records keep it out of force."""
    record = store.load_record(sql, identity)
    row = sql.execute("SELECT standing, reason FROM standings WHERE record = ?", (identity,)).fetchone()
    if row and row[0] in ("held", "superseded"):
        record.findings.insert(0, error(row[0], row[1]))
        record.status = "needs_review" if row[0] == "held" else record.status
    return record


def decide(
    sql: Connection,
    wanted: str,
    verdict: Verdict,
    by: str,
    reason: str,
    changes: Mapping[str, object],
    closures: frozenset[date],
) -> Record:
    if not by.strip() or not reason.strip():
        raise InputError("A decision needs a name and a reason. Give both.")
    identity = store.find_record(sql, wanted)
    record = store.load_record(sql, identity)
    logged: dict[str, JsonValue] = {}
    if verdict == "corrected":
        record, logged = corrected(record, changes, closures)
    elif verdict == "approved":
        _require_complete(identity, record)
    record.review = Review(decision=verdict, by=by.strip(), reason=reason.strip())
    store.save_decided(sql, identity, record)
    decision = Decision(**record.review.model_dump(), record_id=identity, at=datetime.now(UTC), changes=logged)
    sql.execute("INSERT INTO decisions (entry) VALUES (?)", (decision.model_dump_json(),))
    publish(sql)
    return record_with_standing(sql, identity)


def _require_complete(identity: str, record: Record) -> None:
    """A person can vouch for a doubted term, but a consumer cannot use one that is not there."""
    missing = [] if record.notice.number else ["notice.number"]
    missing += [f"events[{index}].{name}" for index, event in enumerate(record.events) for name in missing_terms(event)]
    if missing:
        raise InputError(f"Record {identity} lacks {', '.join(missing)}. Correct it first, or dismiss it.")
    if len({event.id for event in record.events}) < len(record.events):
        raise InputError(f"Record {identity} gives one event twice. Correct it first.")


def list_decisions(sql: Connection) -> list[Decision]:
    return [Decision.model_validate_json(entry) for (entry,) in sql.execute("SELECT entry FROM decisions ORDER BY id")]


def all_records(database: Database) -> Generator[Reviewable, None, None]:
    query = (
        "SELECT record, source, standing IN ('waiting', 'held') FROM summaries JOIN sources ON key = source "
        "LEFT JOIN standings USING (record) WHERE NOT retired ORDER BY path, record"
    )
    with database.transaction(write=False) as sql:
        for identity, key, needs_person in sql.execute(query).fetchall():
            (text,) = sql.execute("SELECT text FROM contents WHERE source = ?", (key,)).fetchone()
            yield Reviewable(record_with_standing(sql, identity), text, bool(needs_person), identity)
