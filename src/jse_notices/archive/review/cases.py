"""Gathers all that a person needs in order to decide on one record."""

from sqlite3 import Connection

from jse_notices.archive.models import Case
from jse_notices.archive.review import settling, wordings
from jse_notices.archive.review.decision_log import read_decisions
from jse_notices.archive.review.events import events_of_notices
from jse_notices.archive.review.waiting import waiting_item
from jse_notices.archive.storage import lookup, resolution_store, store
from jse_notices.archive.summary import RecordSummary
from jse_notices.model.record import Record

_STATES_BY_STANDING = {"waiting": "held", "held": "held", "dismissed": "dismissed", "superseded": "replaced"}


def case_of(sql: Connection, identity: str) -> Case:
    """Returns the case of the record with this id."""
    record, summary = resolution_store.record_with_standing(sql, identity), store.load_summary(sql, identity)
    relations = resolution_store.relations_if_counted(sql, identity)
    concerns, settlement = relations.concerns, summary.settlement or summary.copy_settlement
    notices = {summary.number or identity, *(concern.notice for concern in concerns)}
    notices |= {store.load_summary(sql, rival).number or rival for rival in relations.rivals}
    return Case(
        id=identity,
        version=lookup.version_of(sql, identity),
        record=record,
        text=store.load_contents(sql, identity, record)[0],
        waiting=waiting_item(sql, identity),
        state=_state(record, summary, resolution_store.standing_of(sql, identity)[0]),
        concerns=concerns,
        outcomes=settling.possible_outcomes(sql, relations),
        settled=settlement.outcome if settlement and summary.decision != "dismissed" else None,
        new_terms=settling.new_terms(sql, settling.unsettled_record(sql, identity), concerns[0]) if concerns else {},
        events=events_of_notices(sql, notices),
        wordings=wordings.of_record(sql, identity),
        decisions=list(read_decisions(sql, record=identity).values()),
    )


def _state(record: Record, summary: RecordSummary, standing: str | None) -> str:
    if standing in _STATES_BY_STANDING:
        return _STATES_BY_STANDING[standing]
    if summary.settlement or summary.copy_settlement:
        return "settled"
    return "copy" if standing == "covered" else summary.decision or record.status.replace("_", " ")
