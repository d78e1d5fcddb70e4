"""Writes and reads the log of decisions."""

from datetime import UTC, datetime
from sqlite3 import Connection
from typing import Any, NamedTuple

from jse_notices.archive.models import Decision
from jse_notices.archive.review.changes import describe_changes
from jse_notices.archive.review.waiting import shares_touched
from jse_notices.archive.storage import store
from jse_notices.archive.storage.resolution_store import relations_of
from jse_notices.errors import InputError
from jse_notices.model.record import Review, Verdict
from jse_notices.model.wordings import is_picture


class Reviewer(NamedTuple):
    """Who makes a decision, and why."""

    by: str
    reason: str

    def review(self, verdict: Verdict) -> Review:
        """Returns the note that a decided record carries."""
        return Review(decision=verdict, by=self.by.strip(), reason=self.reason.strip())

    def log(self, sql: Connection, **fields: Any) -> None:
        """Adds a decision to the log. Call it before publishing, while the record still concerns what it did."""
        if not self.by.strip() or not self.reason.strip():
            raise InputError("A decision needs a name and a reason. Give both.")
        decision = Decision(by=self.by.strip(), reason=self.reason.strip(), at=datetime.now(UTC), **fields)
        sql.execute("INSERT INTO decisions (entry) VALUES (?)", (_described(sql, decision).model_dump_json(),))


def last_decision(sql: Connection) -> int:
    """Returns the row number of the latest decision, or 0."""
    return int(sql.execute("SELECT coalesce(max(id), 0) FROM decisions").fetchone()[0])


def read_decisions(sql: Connection, after: int = 0, record: str | None = None) -> dict[int, Decision]:
    """Returns the decisions by their row numbers, oldest first."""
    query = "SELECT id, entry FROM decisions WHERE id > ?1 AND (?2 IS NULL OR json_extract(entry, '$.record_id') = ?2)"
    rows = sql.execute(f"{query} ORDER BY id", (after, record)).fetchall()
    decisions = {row: Decision.model_validate_json(entry) for row, entry in rows}
    # Release 1.0.0 kept only the record's id.
    return {row: made if made.summary else _described(sql, made) for row, made in decisions.items()}


def save_effects(sql: Connection, row: int, decision: Decision, effects: list[str]) -> None:
    """Completes a new entry of the log with how its events stand after publishing."""
    entry = decision.model_copy(update={"effects": effects}).model_dump_json()
    sql.execute("UPDATE decisions SET entry = ? WHERE id = ?", (entry, row))


def _described(sql: Connection, decision: Decision) -> Decision:
    if decision.record_id is None:
        decision.summary = f"{decision.decision} a {'picture' if is_picture(decision.wording or '') else 'sentence'}"
        return decision
    summary, relations = store.load_summary(sql, decision.record_id), relations_of(sql, decision.record_id)
    related = {concern.notice for concern in relations.concerns}
    related |= {store.load_summary(sql, rival).number or rival for rival in relations.rivals}
    decision.notice = summary.number
    decision.underlyings = shares_touched(summary, relations.concerns)
    decision.related_notices = sorted(related - {summary.number})
    verb = f"settled as {decision.outcome.replace('_', ' ')}" if decision.outcome else decision.decision
    if decision.decision == "approved" and decision.changes:
        verb = "corrected and approved"
    changes = {} if decision.outcome == "confirmed" and len(decision.changes) == 1 else decision.changes
    decision.summary = f"{verb}: {describe_changes(changes)}" if changes else verb
    return decision
